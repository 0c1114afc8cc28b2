"""The parts of an uncertainty budget that the petroleum methods share. Errors come as arrays."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from statistics import fmean
from typing import Any

from tripoint.engine.petroleum.annexes import water_density_kg_m3
from tripoint.engine.petroleum.d1250 import glass_factor
from tripoint.engine.petroleum.methods import conversion
from tripoint.engine.petroleum.methods.consignment import EXPANSION, Measured, Test
from tripoint.engine.petroleum.methods.sheet import G_CM3, KG_M3, Sheet
from tripoint.engine.petroleum.smooth import smooth_near
from tripoint.engine.text import tr
from tripoint.engine.uncertainty.plan import Errors, Plan
from tripoint.engine.uncertainty.sources import Source, rectangular, uncorrected


def last_digit(key: str, label: str, unit: str, value: Decimal) -> Source:
    half = float(Decimal(5).scaleb(int(value.as_tuple().exponent) - 1))
    return rectangular(key, label, unit, half, tr("half the last digit"), editable=False)


def weighings(plan: Plan, titles: Mapping[str, str]) -> None:
    """What both pycnometers have: each weighing, two more for the water, that water's temperature, and the air."""
    for name, title in (*titles.items(), ("tare", tr("Empty, for the water")), ("water", tr("With water"))):
        plan.certified("balance", name, title)
    plan.estimated("water_t", tr("Temperature of the water calibration"), "°C")
    plan.estimated("air", tr("Air density"), tr(KG_M3))


def water_slope(t_c: float) -> float:
    """In kg/m³ per °C; over a whole degree, since annex 3 is rounded."""
    low = min(max(t_c - 0.5, 0.0), 99.0)
    return water_density_kg_m3(low + 1) - water_density_kg_m3(low)


def by_annex1(
    sheet: Sheet, plan: Plan, points: Sequence[tuple[float, float]], more: Callable[[Errors], Sequence[Any]]
) -> Measured:
    """The budget of a density at 20 °C. `points` are the readings in g/cm³ with their temperatures, and `more` gives
    what the method's own errors add to each reading. The value is the look-up's; the slopes are the smooth formula's.
    """
    figure, found = sheet.results[0], list(sheet.look_ups.values())
    result, smooth = conversion.mean(sheet), [smooth_near(*point) for point in points]
    exact = [formula(*point) for formula, point in zip(smooth, points, strict=True)]
    stepped = [
        formula(float(cell.column_g_cm3), float(cell.row_t_c)) + reading - float(cell.column_g_cm3)
        for formula, cell, (reading, _) in zip(smooth, found, points, strict=True)
    ]
    warmer, scatter = plan.temperature(), plan.repeatability("repeatability", tr(G_CM3), exact)
    plan.estimated("expansion", tr(EXPANSION), "%")
    plan.add(uncorrected("look_up", tr("Nearest row and column of annex 1"), tr(G_CM3), fmean(stepped) - fmean(exact)))
    plan.add(last_digit("cell", tr("Rounding of the cell of annex 1"), tr(G_CM3), result))
    plan.add(last_digit("rounding", tr("Rounding of the result"), tr(G_CM3), result))
    converted = fmean(exact) - fmean(reading for reading, _ in points)

    def moved(errors: Errors) -> list[tuple[Any, Any]]:
        pairs = zip(points, more(errors), strict=True)
        return [(reading + added + scatter(errors), t_c + warmer(errors)) for (reading, t_c), added in pairs]

    def at_20(errors: Errors) -> Any:
        again = sum(formula(*point) for formula, point in zip(smooth, moved(errors), strict=True)) / len(points)
        table = errors["look_up"] + errors["cell"] + errors["rounding"] + converted * errors["expansion"] / 100
        return float(result) + (again - fmean(exact)) + table

    plan.results([(figure.label, figure.unit)], lambda errors: [at_20(errors)])
    sheet.plan = plan
    true_kg_m3 = fmean(1000 * reading * glass_factor(t_c, 20) for reading, t_c in points)
    test = Test(true_kg_m3, fmean(t_c for _, t_c in points), 1000 * fmean(exact))
    return Measured(float(1000 * result), 20.0, 0.0, lambda errors: (1000 * at_20(errors), 20.0, 0.0), test)
