"""A smooth formula that gives every legible cell of annex 1 of GOST 3900-85 within one last digit.

It is a cross-check and a source of slopes. The legal result is always the look-up.
"""

from tripoint.engine.petroleum import annex1, data


def smooth_density20_g_cm3(reading_g_cm3: float, t_c: float) -> float:
    """The coefficients go by the result, so they are found by repetition. The range is that of the table."""
    annex1.look_up(reading_g_cm3, t_c)
    d, glass, result = t_c - 20, _glass(t_c) / _glass(20), reading_g_cm3
    for _ in range(8):
        band = next(row for row in data.rows("annex1_formula_coefficients") if result <= float(row[1]))
        a1, a2, b1, b2 = (float(text) * 1e-6 for text in band[2:])
        at_20, scale = 8 * a1 + 64 * b1, 1 + 8 * a2 + 64 * b2
        p1 = 1.8 * 0.999042 * (a1 + 16 * b1 - at_20 * (a2 + 16 * b2) / scale)
        p2 = 1.8 * (a2 + 16 * b2) / scale
        p3 = 3.24 * 0.999042 * (b1 - at_20 * b2 / scale)
        p4 = 3.24 * b2 / scale
        before, result = result, glass * (reading_g_cm3 - p1 * d - p3 * d**2) / (1 + p2 * d + p4 * d**2)
        if result == before:
            break
    return result


def _glass(t_c: float) -> float:
    over_60f = t_c - 140 / 9
    return 1 - 23e-6 * over_60f - 2e-8 * over_60f**2
