"""The pycnometer with a capillary stopper or a mark: GOST 3900-85, 2.2."""

from dataclasses import dataclass
from decimal import Decimal
from statistics import fmean
from typing import Any

import numpy as np

from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Job
from tripoint.engine.numbers import at_most, brief, fixed, rounded, scientific
from tripoint.engine.outcome import Figure
from tripoint.engine.petroleum import pycnometer
from tripoint.engine.petroleum.methods import budget, calibration, consignment, conversion, precision, uses, vessel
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
from tripoint.engine.petroleum.smooth import expansion_g_cm3_per_c
from tripoint.engine.text import mark, tr
from tripoint.engine.uncertainty.plan import Errors, Plan
from tripoint.engine.uncertainty.sources import repeated, uncorrected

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
    """`alpha_per_c` is zero if the test is at the temperature of the water number. Below 0 °C there is no water.

    The budget needs two things that the formulas pass over: the glass's own expansion, if it is known, and how far
    the bath was from the temperature that it is taken to have.
    """

    number: WaterNumber
    t_c: float
    alpha_per_c: float
    water_kg_m3: float
    test_water_kg_m3: float | None
    glass_per_c: float
    off_c: float = 0.0


@dataclass(frozen=True)
class _Found:
    """The density by the standard's formula, and the exact one, which differs only from formula (5)."""

    density_kg_m3: float
    exact_kg_m3: float
    weighings_g: dict[str, float]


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
    found = [one for n in DETERMINATIONS if (one := _determination(sheet, n, state, bath))]
    uncounted = [n for n in DETERMINATIONS if record and number and not _counted(sheet, job, n, record)]
    limits, result, measured = precision.PRECISION.get(state), None, None
    values = [rounded(one.density_kg_m3 / 1000, 5) for one in found]
    if (
        bath
        and len(found) == 2
        and vessel.PROBLEM not in sheet.problems
        and precision.repeatable(sheet, values, limits)
    ):
        stated = _state(sheet, bath, found, state)
        result, measured = stated[0], _budget(sheet, Plan(job, arrays=True), bath, found, stated)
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
    water, alpha = vessel.water(sheet, number.t_c), GLASS_PER_C.get(record.details.get("glass", ""))
    if at_most(abs(t_c - number.t_c), BATH_C):
        return _Bath(number, number.t_c, 0.0, water, water, alpha or 0.0, round(t_c - number.t_c, 9))
    if alpha is None:
        sheet.problems["t_c"] = tr(
            "The water number is for {t} °C. For another temperature, name the glass in the pycnometer's record.",
            t=brief(number.t_c),
        )
        return None
    sheet.step(tr("Cubical expansion of the glass"), scientific(alpha, -6, 0), "1/°C", "2.2.4.5")
    with sheet.blaming("t_c"):
        test_water = vessel.water(sheet, t_c) if t_c >= 0 or state == "solid" else None
        return _Bath(number, t_c, alpha, water, test_water, alpha)
    return None


def _determination(sheet: Sheet, n: int, state: str, bath: _Bath | None) -> _Found | None:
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
        return _Found(found, exact, dict(zip(names, (empty, filled, topped or 0.0), strict=False)))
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


def _state(sheet: Sheet, bath: _Bath, found: list[_Found], state: str) -> list[Decimal]:
    """The density; then, where they are stated, the relative density and the exact one."""
    mean_kg_m3, t = fmean(one.density_kg_m3 for one in found), at_least(bath.t_c, 0, 2)
    stated = [four_figures(mean_kg_m3 / 1000)]
    conversion.state(sheet, tr("Density at {t} °C", t=t), stated[0], "2.2.4.4")
    if bath.test_water_kg_m3:
        stated.append(four_figures(mean_kg_m3 / bath.test_water_kg_m3))
        sheet.results.append(Figure(tr("Relative density {t}/{t} °C", t=t), digits(stated[-1]), clause="2.2.4.3"))
    if state == "solid" and bath.alpha_per_c:
        stated.append(four_figures(fmean(one.exact_kg_m3 for one in found) / 1000))
        sheet.results.append(Figure(tr("Exact density"), digits(stated[-1]), tr(G_CM3)))
    return stated


def _budget(sheet: Sheet, plan: Plan, bath: _Bath, found: list[_Found], stated: list[Decimal]) -> consignment.Measured:
    """The results are for the temperature stated, so an error of the bath acts through the product's expansion."""
    number, figures = bath.number, [sheet.results[0], *sheet.results[2:]]
    plan.add(repeated("water_number", tr("Water number"), tr(G), number.masses_g, in_time=False))
    budget.weighings(plan, {name: tr(WEIGHINGS[name].label) for name in found[0].weighings_g})
    if bath.alpha_per_c:
        plan.estimated("glass", tr("Expansion of the glass"), "× 10⁻⁶/°C")
    measured = plan.temperature()
    if bath.off_c:
        plan.add(uncorrected("bath", tr("Bath off the temperature stated"), "°C", bath.off_c))
    scatter = plan.repeatability("repeatability", tr(G_CM3), [one.density_kg_m3 / 1000 for one in found])
    exact, slopes = fmean(one.exact_kg_m3 for one in found), [budget.water_slope(t) for t in (number.t_c, bath.t_c)]
    expansion = expansion_g_cm3_per_c(exact / 1000)
    if len(stated) == 3:
        difference = (fmean(one.density_kg_m3 for one in found) - exact) / 1000
        source = uncorrected("formula", tr("Formula (5) against the exact density"), tr(G_CM3), difference)
        plan.add(source, unless=[figures[2].label])
    for n, (figure, value) in enumerate(zip(figures, stated, strict=True)):
        source = budget.last_digit(f"rounding.{n}", tr("Rounding of the result"), figure.unit, value)
        plan.add(source, [figure.label] if n else (), unless=[] if n else [other.label for other in figures[1:]])

    def warmer(errors: Errors) -> Any:
        return measured(errors) + errors.get("bath", 0.0)

    def again(one: _Found, errors: Errors) -> Any:
        weighed = [grams + errors[f"balance.{name}"] for name, grams in one.weighings_g.items()]
        water_g = number.water_g + errors["water_number"] + errors["balance.water"] - errors["balance.tare"]
        water = bath.water_kg_m3 + slopes[0] * errors["water_t"]
        glass = bath.glass_per_c + 1e-6 * errors.get("glass", 0.0), number.t_c + errors["water_t"]
        if len(weighed) == 2:
            ratio = (weighed[1] - weighed[0]) / water_g
            return pycnometer.density_kg_m3(ratio, water, *glass, bath.t_c + warmer(errors))
        top_up = bath.test_water_kg_m3 + slopes[1] * warmer(errors)
        solid = np.vectorize(pycnometer.exact_solid_density_kg_m3, otypes=[float])
        return solid(*weighed, water_g, water, top_up, *glass, bath.t_c + warmer(errors))

    def results(errors: Errors) -> list[Any]:
        kg_m3 = sum(again(one, errors) for one in found) / len(found) - exact
        kg_m3 += (1 - exact / bath.water_kg_m3) * errors["air"]
        shift = kg_m3 / 1000 + expansion * warmer(errors) + scatter(errors)
        by_formula = shift + errors.get("formula", 0.0)
        shifts = by_formula, by_formula * 1000 / (bath.test_water_kg_m3 or 1.0), shift
        return [float(value) + shifts[n] + errors[f"rounding.{n}"] for n, value in enumerate(stated)]

    plan.results([(figure.label, figure.unit) for figure in figures], results)
    sheet.plan, density = plan, float(1000 * stated[0])
    return consignment.Measured(density, bath.t_c, 0.0, lambda errors: (1000 * results(errors)[0], bath.t_c, 0.0))
