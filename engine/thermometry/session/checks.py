"""The check of a reference thermometer before use, and of a cell with it (§§21, 24.4)."""

from dataclasses import replace

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.engine.thermometry import plateau
from tripoint.engine.thermometry.session.measurement import Expectation, Measurement, measure
from tripoint.engine.thermometry.session.reference import Reference
from tripoint.engine.thermometry.session.rules import RULES, W_PER_MK
from tripoint.engine.thermometry.session.setup import Setup


def check_reference(job: Job, setup: Setup, order: str, reference: Reference) -> Measurement:
    """The example of §35 holds the change to row 2 of table 3; a reference standard is judged as order I."""
    expected = Expectation(reference.r0_ohm, reference.r0_ohm, 5.0)
    setup = replace(setup, meter=setup.meter.on_reference(reference.r0_ohm))
    found = replace(measure(job, f"reference.{reference.id}", setup.water, setup, order, expected), reference=reference)
    if found.r_ohm is None:
        return found
    change, limit = found.r0_ohm / reference.r0_ohm - 1, RULES.get(reference.grade, RULES["I"]).one_cycle
    line = Figure(tr("R(0 °C) against its certificate"), fixed(change / W_PER_MK, 2, signed=True), "mK", "§§21, 24.4")
    advice = tr("Use another reference thermometer, or have this one calibrated.")
    return _held(found, line, change / W_PER_MK, limit / W_PER_MK, advice)


def check_cell(job: Job, setup: Setup, order: str, point: str, r0_ohm: float) -> Measurement:
    """The first reference thermometer, whose R(0 °C) is now `r0_ohm`, through a freeze. `t_c` is what it shows."""
    reference, nominal_c = setup.scheme.references[0], setup.scheme.nominal_c(point)
    expected = Expectation(r0_ohm, r0_ohm * reference.w(nominal_c), 0.3)
    setup = replace(setup, meter=setup.meter.on_reference(r0_ohm))
    found = replace(measure(job, f"cell.{point}.{reference.id}", point, setup, order, expected), reference=reference)
    if found.r_ohm is None:
        return found
    try:
        t_c, clause = reference.temperature_c(found.r_ohm / r0_ohm)
    except InputError as error:
        return replace(found, r_ohm=None, status=str(error), faulty=True)
    shown = Figure(tr("Freezing temperature"), fixed(t_c, 4), "°C", clause)
    found = replace(found, t_c=t_c, working=(*found.working, shown, *_melt(found)))
    if point == "na" and setup.scheme.sodium_c is None:
        return replace(found, status=f"{found.status} {shown.label}: {shown.shown}.")
    deviation_mk = 1000 * (t_c - nominal_c)
    line = Figure(tr("Deviation of the cell"), fixed(deviation_mk, 2, signed=True), "mK", "§21")
    return _held(found, line, deviation_mk, RULES[order].cell_mk, tr("This cell cannot be used for this order."))


def _held(found: Measurement, line: Figure, value_mk: float, limit_mk: float, advice: str) -> Measurement:
    verdict = tr("{what}: {value}; the limit is {limit} mK.", what=line.label, value=line.shown, limit=brief(limit_mk))
    if at_most(abs(value_mk), limit_mk):
        return replace(found, working=(*found.working, line), status=f"{found.status} {verdict}")
    return replace(found, r_ohm=None, faulty=True, status=f"{verdict} {advice}")


def _melt(found: Measurement) -> list[Figure]:
    """§21 compares the melt with the freeze, and sets no limit."""
    assert found.analysis and found.analysis.plateau
    freeze = found.analysis.plateau
    before = found.readings[: freeze.first]
    curve = plateau.Curve(tuple(e.elapsed_s or 0 for e in before), tuple(float(e.value) for e in before))
    melt_ohm = plateau.melt_ohm(curve, freeze.r_ohm, found.ohm_per_k)
    label = tr("Melt less freeze")
    if melt_ohm is None:
        return [Figure(label, tr("the melt was not logged"), "", "§21")]
    return [Figure(label, fixed(1000 * (melt_ohm - freeze.r_ohm) / found.ohm_per_k, 1, signed=True), "mK", "§21")]
