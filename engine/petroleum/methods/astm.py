"""A density converted by ASTM D1250-04: a method of its own, which shares nothing with annex 1 of GOST 3900-85."""

from collections.abc import Callable
from decimal import ROUND_HALF_EVEN
from typing import Any

from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed, rounded, scientific
from tripoint.engine.outcome import Figure
from tripoint.engine.petroleum import d1250
from tripoint.engine.petroleum.methods import consignment
from tripoint.engine.petroleum.methods.hydrometer import HYDROMETER
from tripoint.engine.petroleum.methods.sheet import KG_M3, KPA, Input, Sheet, digits, temperature
from tripoint.engine.text import mark, tr
from tripoint.engine.uncertainty.plan import Errors, Plan

_SOURCES = {
    "true": mark("True density: density meter or pycnometer"),
    "glass15": mark("Glass hydrometer graduated at 15 °C"),
    "glass20": mark("Glass hydrometer graduated at 20 °C"),
    "glass60f": mark("Glass hydrometer graduated at 60 °F"),
    "base15": mark("Known density at 15 °C"),
    "base20": mark("Known density at 20 °C"),
    "base60f": mark("Known density at 60 °F"),
}
_GRADUATED_C = {"glass15": 15.0, "glass20": 20.0, "glass60f": d1250.T60F_C}
_BASE_C = {"base15": 15.0, "base20": 20.0, "base60f": d1250.T60F_C}
INPUTS = {
    **consignment.COMMODITY,
    "source": Input(mark("Source of the density"), options=_SOURCES),
    "density_kg_m3": Input(mark("Density or reading"), KG_M3),
    "correction_kg_m3": Input(mark("Hydrometer correction"), KG_M3, -10, 10),
    "t_c": temperature(mark("Temperature of the liquid")),
    "p_kpa": Input(mark("Gauge pressure"), KPA, -101.325, d1250.HIGHEST_KPA),
    **consignment.INPUTS,
}


def assess(job: Job) -> Sheet:
    sheet = Sheet(INPUTS, job.text, job.header.equipment)
    commodity, source = sheet.condition("commodity"), sheet.condition("source")
    glass, record = source in _GRADUATED_C, sheet.instrument(HYDROMETER)
    certified = record if glass and record and record.corrections else None
    density, t_c = sheet.reading("density_kg_m3"), sheet.corrected("t_c", "thermometer")
    correction = sheet.optional("correction_kg_m3") if glass and not certified else 0.0
    p_kpa = sheet.reading("p_kpa") if not glass and sheet.text("p_kpa") else 0.0  # a hydrometer floats in the open
    measured = None
    with sheet.blaming("density_kg_m3"):
        d1250.check_unit(density or 0.0)
        known = commodity and source and "equipment" not in sheet.problems
        if known and density is not None and t_c is not None and p_kpa is not None and correction is not None:
            if glass:
                correction = 1000 * sheet.correction(certified, density / 1000) if certified else correction
                density = _true_density(sheet, density, correction, t_c, _GRADUATED_C[source])
            found = _converted(commodity, source, density, t_c, p_kpa)
            _state(sheet, commodity, found, t_c, p_kpa)
            disturbed = _budget(sheet, Plan(job, arrays=True), commodity, source, (density, t_c, p_kpa))
            measured = consignment.Measured(found.density_kg_m3, t_c, p_kpa, disturbed)
            sheet.conclude(
                "passed",
                tr("Converted by ASTM D1250-04. The hydrometer's glass is corrected for, once.")
                if glass
                else tr("Converted by ASTM D1250-04. A true density takes no glass correction."),
            )
    consignment.quantities(sheet, measured, commodity)
    return sheet


def _converted(commodity: str, source: str, density_kg_m3: Any, t_c: Any, p_kpa: Any) -> d1250.VolumeCorrection[Any]:
    if source in _BASE_C:
        return d1250.from_base(commodity, density_kg_m3, _BASE_C[source], t_c, p_kpa)
    return d1250.from_observed(commodity, density_kg_m3, t_c, p_kpa)


def _budget(
    sheet: Sheet, plan: Plan, commodity: str, source: str, given: tuple[float, float, float]
) -> Callable[[Errors], tuple[Any, Any, Any]]:
    """For every figure but the name of the constants. Gives the observed density and conditions, with their errors."""
    (density, t_c, p_kpa), figures = given, sheet.results[:-1]
    if source in _GRADUATED_C:
        plan.certified(HYDROMETER)
        plan.estimated("reading", tr("Reading, meniscus and drift"), tr(KG_M3))
    else:
        key, label = ("known", tr("Known density")) if source in _BASE_C else ("density", tr("Measured density"))
        plan.estimated(key, label, tr(KG_M3))
    warmer = plan.temperature()
    if p_kpa > 0:
        plan.estimated("pressure", tr("Gauge pressure"), tr(KPA))
    plan.estimated("expansion", tr(consignment.EXPANSION), "%")

    def moved(errors: Errors) -> tuple[Any, Any, Any]:
        more = 1000 * errors.get(HYDROMETER, 0.0) + sum(errors.get(key, 0.0) for key in ("reading", "known", "density"))
        true, t = density + more, t_c + warmer(errors)
        if graduated_c := _GRADUATED_C.get(source):
            true = true * (d1250.glass_factor(t, graduated_c) / d1250.glass_factor(t_c, graduated_c))
        return true, t, p_kpa + errors.get("pressure", 0.0)

    def densities(errors: Errors) -> tuple[list[Any], Any]:
        """At 15 °C, 20 °C, 60 °F and as observed; and CPL."""
        true, *conditions = moved(errors)
        found = _converted(commodity, source, true, *conditions)
        observed = found.density_kg_m3 if source in _BASE_C else true
        every = (found.density15_kg_m3, found.density20_kg_m3, found.density60f_kg_m3, observed)
        cpl = consignment.expanded_more(1.0, found.cpl, errors)
        return [consignment.expanded_more(true, one, errors) for one in every], cpl

    def results(errors: Errors) -> list[Any]:
        (*bases, observed), cpl = densities(errors)
        relative, ctpl = bases[2] / d1250.WATER_60F_KG_M3, [observed / base for base in bases]
        factors = [*(one / cpl for one in ctpl), *([cpl, *ctpl] if p_kpa > 0 else [])]
        return [*bases, observed, 141.5 / relative - 131.5, relative, *factors]

    def disturbed(errors: Errors) -> tuple[Any, Any, Any]:
        true, t, p = moved(errors)
        return densities(errors)[0][3] if source in _BASE_C else true, t, p

    # Without a pressure, CPL is 1 exactly.
    plan.results([(figure.label, figure.unit) for figure in figures if p_kpa > 0 or figure.label != "CPL"], results)
    sheet.plan = plan
    return disturbed


def true_density_kg_m3(reading_kg_m3: float, correction_kg_m3: float, t_c: float, graduated_c: float) -> float:
    return (reading_kg_m3 + correction_kg_m3) * d1250.glass_factor(t_c, graduated_c)


def _true_density(sheet: Sheet, reading: float, correction: float, t_c: float, graduated_c: float) -> float:
    if correction:
        sheet.step(tr("Hydrometer correction"), fixed(correction, 2, signed=True), KG_M3, listed=1)
    factor = fixed(d1250.glass_factor(t_c, graduated_c), 6)
    sheet.step(tr("Glass factor"), factor, "", tr("outside the standard"), listed=1)
    return true_density_kg_m3(reading, correction, t_c, graduated_c)


def _state(sheet: Sheet, commodity: str, found: d1250.VolumeCorrection[float], t_c: float, p_kpa: float) -> None:
    def even(value: float, decimals: int) -> str:
        return digits(rounded(value, decimals, ROUND_HALF_EVEN))

    observed = tr("True density at {t} °C", t=brief(round(t_c, 3))) + (f", {brief(p_kpa)} {tr(KPA)}" * (p_kpa > 0))
    densities = {
        tr("Density at 15 °C"): (found.density15_kg_m3, "11.1.7"),
        tr("Density at 20 °C"): (found.density20_kg_m3, "11.1.7"),
        tr("Density at 60 °F"): (found.density60f_kg_m3, "11.1.6"),
        observed: (found.density_kg_m3, "11.1.6"),
    }
    sheet.step(tr("Expansion coefficient at 60 °F"), scientific(found.alpha60_per_f, -6, 3), "1/°F", "11.1.6")
    for label, (value, clause) in densities.items():
        sheet.results.append(Figure(label, even(value, 1), tr(KG_M3), clause))
        sheet.step(label, fixed(value, 6), KG_M3, clause)
    sheet.results += [
        Figure(tr("API gravity"), even(found.api_gravity, 1), "°API"),
        Figure(tr("Relative density 60/60 °F"), even(found.relative_density60f, 4)),
    ]
    bases = {"15 °C": found.ctl15, "20 °C": found.ctl20, "60 °F": found.ctl60f}
    factors = {f"CTL, {base}": ctl for base, ctl in bases.items()} | {"CPL": found.cpl}
    if p_kpa > 0:
        factors |= {f"CTPL, {base}": ctl * found.cpl for base, ctl in bases.items()}
    for label, factor in factors.items():
        sheet.results.append(Figure(label, even(factor, 5)))
        sheet.step(label, fixed(factor, 12), "", "11.1.6" if label.endswith(("F", "CPL")) else "11.1.7")
    sheet.results.append(Figure(tr("Constants used"), d1250.group_name(commodity, found.density60f_kg_m3)))
    if p_kpa < 0:
        sheet.note(tr("A negative gauge pressure counts as zero."))
    if found.on_boundary:
        sheet.note(tr("The density lies on the boundary of two groups of products; the last value found is given."))
