"""A smooth formula that gives every legible cell of annex 1 of GOST 3900-85 within one last digit.

It is a cross-check and a source of slopes. The legal result is always the look-up.
"""

from collections.abc import Callable
from functools import cache

from tripoint.engine.petroleum import annex1, data

Formula = Callable[[float, float], float]


def smooth_density20_g_cm3(reading_g_cm3: float, t_c: float) -> float:
    """The range is that of the table."""
    annex1.look_up(reading_g_cm3, t_c)
    return smooth_near(reading_g_cm3, t_c)(reading_g_cm3, t_c)


def smooth_near(reading_g_cm3: float, t_c: float) -> Formula:
    """The formula with the coefficients of this point, so that no step between two bands spoils a slope.

    The coefficients go by the result, so they are found by repetition.
    """
    bands, result = _bands(), reading_g_cm3
    for _ in range(8):
        formula = next((formula for top, formula in bands if result <= top), bands[-1][1])
        before, result = result, formula(reading_g_cm3, t_c)
        if result == before:
            break
    return formula


def expansion_g_cm3_per_c(density_g_cm3: float) -> float:
    """How fast a product of this density gets lighter near 20 °C; beyond the table, as at its edge."""
    reading = min(max(density_g_cm3, 0.5), 1.1)
    formula = smooth_near(reading, 20.0)
    return formula(reading / _glass(20.5), 20.5) - formula(reading / _glass(19.5), 19.5)


@cache
def _bands() -> list[tuple[float, Formula]]:
    rows = data.rows("annex1_formula_coefficients")
    return [(float(row[1]), _formula(*(float(text) * 1e-6 for text in row[2:]))) for row in rows]


def _formula(a1: float, a2: float, b1: float, b2: float) -> Formula:
    at_20, scale = 8 * a1 + 64 * b1, 1 + 8 * a2 + 64 * b2
    p1 = 1.8 * 0.999042 * (a1 + 16 * b1 - at_20 * (a2 + 16 * b2) / scale)
    p2 = 1.8 * (a2 + 16 * b2) / scale
    p3 = 3.24 * 0.999042 * (b1 - at_20 * b2 / scale)
    p4 = 3.24 * b2 / scale

    def density20_g_cm3(reading_g_cm3: float, t_c: float) -> float:
        d, glass = t_c - 20, _glass(t_c) / _glass(20)
        return glass * (reading_g_cm3 - p1 * d - p3 * d**2) / (1 + p2 * d + p4 * d**2)

    return density20_g_cm3


def _glass(t_c: float) -> float:
    over_60f = t_c - 140 / 9
    return 1 - 23e-6 * over_60f - 2e-8 * over_60f**2
