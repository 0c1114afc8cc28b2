"""The pycnometer with a capillary stopper or a mark: GOST 3900-85, 2.2."""

from dataclasses import dataclass
from decimal import Decimal
from statistics import fmean

from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Job
from tripoint.engine.numbers import at_most, brief, fixed, rounded, scientific
from tripoint.engine.outcome import Figure
from tripoint.engine.petroleum import pycnometer
from tripoint.engine.petroleum.methods import calibration, consignment, conversion, precision, uses, vessel
from tripoint.engine.petroleum.methods.calibration import CAPILLARY, MOST_USES, WaterNumber
from tripoint.engine.petroleum.methods.sheet import (
    DETERMINATIONS,
    G_CM3,
    KG_M3,
    G,
    Input,
    Sheet,
    at_least,
    digits,
    of_both,
    temperature,
    weighing,
)
from tripoint.engine.text import mark, tr

BATH_C = 0.1  # 2.2.1: a bath this near the temperature of the water number is at that temperature
GLASS_PER_C = {  # 2.2.4.5
    "soda-lime": 25e-6,
    "borosilicate": 10e-6,
    "borosilicate-14": 14e-6,
    "borosilicate-19": 19e-6,
}
WEIGHINGS = {
    "empty_g": calibration.EMPTY,
    "filled_g": weighing(mark("With the sample")),
    "topped_g": weighing(mark("Topped up with water")),
}
INPUTS = {
    "state": Input(mark("State of the product"), options={"liquid": mark("Liquid"), "solid": mark("Solid or viscous")}),
    "t_c": temperature(mark("Test temperature"), -25, 100),
    **of_both(WEIGHINGS),
    **precision.INPUTS,
    **consignment.INPUTS,
    **consignment.COMMODITY,
}


@dataclass(frozen=True)
class _Bath:
    """`alpha_per_c` is zero if the test is at the temperature of the water number. Below 0 °C there is no water."""

    number: WaterNumber
    t_c: float
    alpha_per_c: float
    water_kg_m3: float
    test_water_kg_m3: float | None


def four_figures(value: float) -> Decimal:
    """2.2.4.4, for a value near 1."""
    return rounded(value, 3 if rounded(value, 4) >= 1 else 4)


def assess(job: Job) -> Sheet:
    sheet = Sheet(INPUTS, job.text, job.header.equipment)
    record = vessel.chosen(sheet, CAPILLARY)
    number = _water_number(sheet, record) if record else None
    state, t_c = sheet.condition("state"), sheet.corrected("t_c", "thermometer")
    for cells in sheet.readings.values():
        cells[2] = cells[1]  # one bath serves both determinations
    bath = _bath(sheet, record, number, t_c, state) if record and number and t_c is not None else None
    found = [pair for n in DETERMINATIONS if (pair := _determination(sheet, n, state, bath))]
    uncounted = [n for n in DETERMINATIONS if record and number and not _counted(sheet, job, n, record)]
    limits, result, measured = precision.PRECISION.get(state), None, None
    values = [rounded(by_formula / 1000, 5) for by_formula, _ in found]
    if (
        bath
        and len(found) == 2
        and vessel.PROBLEM not in sheet.problems
        and precision.repeatable(sheet, values, limits)
    ):
        mean, exact = map(fmean, zip(*found, strict=True))
        result = _state(sheet, bath, mean, exact, state)
        measured = consignment.Measured(float(1000 * result), bath.t_c)
    if uncounted and sheet.verdict != "incomplete":
        sheet.conclude("incomplete", tr("Save the weighings, so that the book counts this use of the pycnometer."))
    precision.compare(sheet, result, limits)
    consignment.quantities(sheet, measured)
    return sheet


def _water_number(sheet: Sheet, record: Equipment) -> WaterNumber | None:
    (own, number), when = calibration.water_number(calibration.weighings(record)), calibration.calibrated_utc(record)
    if number is None or when is None:
        sheet.problems[vessel.PROBLEM] = tr("{name} has no water number yet. Determine it first.", name=record.title)
        return None
    sheet.notes += own.notes
    sheet.step(tr("Water number"), fixed(number.water_g, 5), G, "(1)")
    told = tr("{mass} g at {t} °C, found on {day}", mass=fixed(number.water_g, 4), t=brief(number.t_c), day=when.date())
    sheet.conditions.append(Figure(tr("Water number"), told))
    return number


def _bath(sheet: Sheet, record: Equipment, number: WaterNumber, t_c: float, state: str) -> _Bath | None:
    water = vessel.water(sheet, number.t_c)
    if at_most(abs(t_c - number.t_c), BATH_C):
        return _Bath(number, number.t_c, 0.0, water, water)
    alpha = GLASS_PER_C.get(record.details.get("glass", ""))
    if alpha is None:
        sheet.problems["t_c"] = tr(
            "The water number is for {t} °C. For another temperature, name the glass in the pycnometer's record.",
            t=brief(number.t_c),
        )
        return None
    sheet.step(tr("Cubical expansion of the glass"), scientific(alpha, -6, 0), "1/°C", "2.2.4.5")
    with sheet.blaming("t_c"):
        return _Bath(number, t_c, alpha, water, vessel.water(sheet, t_c) if t_c >= 0 or state == "solid" else None)
    return None


def _determination(sheet: Sheet, n: int, state: str, bath: _Bath | None) -> tuple[float, float] | None:
    """The density by the standard's formula, and the exact one, which differs only from formula (5)."""
    solid, prefix = state == "solid", f"d{n}."
    names = list(WEIGHINGS)[: 3 if solid else 2]
    empty, filled, topped, *_ = [sheet.corrected(prefix + name, "balance", n) for name in names] + [None]
    if empty is None or filled is None:
        return None
    with sheet.blaming(prefix + names[-1], prefix):
        pycnometer.contents_g(empty, filled)
        if bath is None or not state or (solid and topped is None) or "equipment" in sheet.problems:
            return None
        water_g, glass = bath.number.water_g, (bath.alpha_per_c, bath.number.t_c, bath.t_c)
        if topped is None:
            ratio, formula = pycnometer.liquid_ratio(empty, filled, water_g), "(3)" if bath.alpha_per_c else "(2)"
        else:
            ratio = pycnometer.solid_ratio(empty, filled, topped, water_g)
            formula = "(5)" if bath.alpha_per_c else "(4)"
        exact = found = vessel.density(sheet, n, ratio, formula, bath.water_kg_m3, *glass)
        if formula == "(5)":
            assert topped and bath.test_water_kg_m3
            waters = (water_g, bath.water_kg_m3, bath.test_water_kg_m3)
            exact = pycnometer.exact_solid_density_kg_m3(empty, filled, topped, *waters, *glass)
            sheet.step(tr("Exact density"), fixed(exact, 2), KG_M3, tr("outside the standard"), n, listed=n)
            sheet.note(
                tr(
                    "Formula (5) ignores that the top-up water has another density at the test temperature; the "
                    "exact density allows for it. It is better to find the water number at the test temperature."
                )
            )
        sheet.details.append(Figure(tr("Determination {n}", n=n), fixed(found / 1000, 5), tr(G_CM3)))
        return found, exact
    return None


def _counted(sheet: Sheet, job: Job, n: int, record: Equipment) -> bool:
    count = uses.held_count(job, n, record)
    if count is not None:
        told = tr("{count} of {most}", count=count, most=MOST_USES)
        sheet.step(tr("Use since the water number"), told, "", "2.2.2.2", n, listed=n)
        if count > MOST_USES:
            sheet.problems[vessel.PROBLEM] = tr(
                "{name} has had its {most} determinations. Determine a new water number.",
                name=record.title,
                most=MOST_USES,
            )
    return count is not None


def _state(sheet: Sheet, bath: _Bath, mean_kg_m3: float, exact_kg_m3: float, state: str) -> Decimal:
    result, t = four_figures(mean_kg_m3 / 1000), at_least(bath.t_c, 0, 2)
    conversion.state(sheet, tr("Density at {t} °C", t=t), result, "2.2.4.4")
    if bath.test_water_kg_m3:
        relative = digits(four_figures(mean_kg_m3 / bath.test_water_kg_m3))
        sheet.results.append(Figure(tr("Relative density {t}/{t} °C", t=t), relative, clause="2.2.4.3"))
    if state == "solid" and bath.alpha_per_c:
        sheet.results.append(Figure(tr("Exact density"), digits(four_figures(exact_kg_m3 / 1000)), tr(G_CM3)))
    return result
