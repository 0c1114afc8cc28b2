"""A calibration by comparison: a least-squares fit to the sensor's resistance at measured temperatures.

fit, below, above     cvd, or its90 with a sub-range on either side of 0.01 °C
reference             what the column `ref` holds: "t" for temperatures, "r" for a reference thermometer's ohms
reference.r_tpw_ohm   that thermometer's latest R(0.01 °C), if not its certificate's
row.N.ref row.N.r     one point
row.N.ref.taken …     the single readings, where a point is the mean of an instrument's
scanner.x scanner.ref1   the channels of the sensor and of the reference
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from msgspec import structs

from tripoint.engine.arrays import Array
from tripoint.engine.equipment import Equipment
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.outcome import Figure, Outcome
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.its90 import certificate
from tripoint.engine.thermometry.its90.least_squares import Fit, fit_cvd, fit_deviation
from tripoint.engine.thermometry.its90.reference import reference_slope
from tripoint.engine.thermometry.its90.report import coefficient_figures, coefficient_text, resistance_text
from tripoint.engine.thermometry.its90.rows import cell_key, filled_rows
from tripoint.engine.thermometry.its90.subranges import subrange
from tripoint.engine.thermometry.session.entries import Reader
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.engine.thermometry.session.setup import check_channels
from tripoint.engine.uncertainty.budget import Model
from tripoint.engine.uncertainty.sources import Source, as_edited, certified, estimated

FITS = {"cvd": mark("Callendar-Van Dusen"), "its90": mark("ITS-90 deviation function")}
REFERENCES = {"t": mark("Temperatures, on ITS-90"), "r": mark("Resistances of a reference thermometer")}
COLUMNS = ("ref", "r")
_UNITS = {"A": "°C⁻¹", "B": "°C⁻²", "C": "°C⁻⁴"}
_MOST_RESULTS = 12
_DRIFT_K = 0.1  # further than this from its certificate, a reference's R(0.01 °C) is a slip


@dataclass(frozen=True)
class Compared:
    """`rows` are the points' numbers. `reference_ohm` is the reference's R(0.01 °C), where its ohms were read."""

    rows: tuple[int, ...]
    r_ohm: Array
    fit: Fit
    reference_ohm: float | None
    sources: tuple[Source, ...]

    def model(self, t_c: Array, *, in_mk: bool = False) -> Model:
        """The curve's resistance at each temperature or, `in_mk`, the error of the temperature that it gives there.

        The scatter acts on each point alone; every other error acts on all points alike.
        """
        fit = self.fit
        influence, ohm_per_k = fit.influence(t_c), fit.ohm_per_k(t_c)
        alike = influence.sum(axis=1) / 1000
        k_per_unit = {
            "scatter": np.linalg.norm(influence, axis=1) / 1000,
            "thermometer": 1000 * alike,
            "bridge": influence @ (1 / fit.ohm_per_k(fit.t_c)),
            "bridge.reference": influence @ (1 / reference_slope(fit.t_c)) / (self.reference_ohm or 1.0),
        }
        r_ohm = fit.resistance_ohm(t_c)

        def results(errors: Mapping[str, float]) -> Array:
            error_k = np.sum([error * k_per_unit.get(key, alike) for key, error in errors.items()], axis=0)
            return np.asarray(1000 * error_k if in_mk else r_ohm + ohm_per_k * error_k)

        return Model(self.sources, results)

    def stated_c(self) -> Array:
        """Whole degrees near the points, or failing that tenths, at which the results are stated."""
        low_c, high_c = self.fit.range_c
        near = np.round(self.fit.t_c)
        inside = np.clip(near, np.ceil(10 * low_c - 0.09) / 10, np.floor(10 * high_c + 0.09) / 10)
        found = np.unique(inside) + 0.0
        return np.asarray(found[np.unique(np.linspace(0, len(found) - 1, _MOST_RESULTS).round().astype(int))])


@dataclass(frozen=True, kw_only=True)
class ComparisonAssessment(Assessment):
    result: Compared | None = None


def assess(job: Job, *, budgets: bool = True) -> ComparisonAssessment:
    reader, compared = Reader(job), None
    advice = tr("Choose the fit, and enter or paste the points.")
    try:
        compared = _compare(reader)
        outcome = Outcome(verdict="incomplete", summary=advice, problems=reader.problems)
        if compared:
            outcome = structs.replace(_outcome(compared, budgets), reasons=_other_current(job, compared))
    except InputError as error:
        problems = reader.problems | {error.field: str(error)}
        outcome = Outcome(verdict="incomplete", summary=str(error), problems=problems)
    step = Step("setup", "setup", tr("Comparison data"), advice, outcome.verdict != "incomplete")
    return ComparisonAssessment(outcome, (step,), None, None, None, None, False, result=compared)


def _other_current(job: Job, compared: Compared) -> tuple[str, ...]:
    """Coefficients hold for one current, and the reference's self-heating is not known here."""
    record = reference_record(job)
    if not (compared.reference_ohm and record and record.details.get("current_ma")):
        return ()
    if (certified_ma := record.number("current_ma")) == job.number("current_ma"):
        return ()
    text = tr(
        "{name} is certified for {certified} mA. If it was read at another current, its self-heating is not "
        "corrected: allow for it in the budget.",
        name=record.title,
        certified=brief(certified_ma),
    )
    return (text,)


def _only(job: Job, *kinds: str) -> Equipment | None:
    records = [record for kind in kinds for record in job.equipment(kind)]
    if len(records) > 1:
        names = "; ".join(record.title for record in records)
        raise InputError(tr("Choose only one of these: {names}.", names=names), "equipment")
    return next(iter(records), None)


def reference_record(job: Job) -> Equipment | None:
    return _only(job, certificate.KIND, "thermometer")


def _thermometer(reader: Reader, record: Equipment | None) -> tuple[Callable[[float], float], float | None]:
    """From the column `ref` to t90."""
    if reader.choice("reference", REFERENCES) != "r":
        return (lambda t_c: t_c + record.correction(t_c) if record else t_c), None
    if record is None or record.kind != certificate.KIND:
        raise InputError(tr("Choose the reference thermometer, with its ITS-90 coefficients."), "equipment")
    sensor = certificate.reference_sensor(record)
    slack = _DRIFT_K * reference_slope(0.01) * sensor.r_tpw_ohm
    latest = reader.optional("reference.r_tpw_ohm", sensor.r_tpw_ohm - slack, sensor.r_tpw_ohm + slack)
    sensor = replace(sensor, r_tpw_ohm=latest or sensor.r_tpw_ohm)
    return sensor.temperature_c, sensor.r_tpw_ohm


def _compare(reader: Reader) -> Compared | None:
    job, kind = reader.job, reader.choice("fit", FITS)
    numbers = [subrange(job.text(side)).number for side in ("below", "above") if job.text(side, "none") != "none"]
    if kind == "its90" and not numbers:
        reader.problems["above"] = tr("Choose at least one sub-range.")
    reader.number("current_ma", 0.001, 30)
    check_channels(reader)
    bridge, record = _only(job, "bridge"), reference_record(job)
    temperature_c, reference_ohm = _thermometer(reader, record)

    def corrected(r_ohm: float) -> float:
        return r_ohm + bridge.correction(r_ohm) if bridge else r_ohm

    rows, points = filled_rows(job, COLUMNS), []
    for number in rows:
        point = []
        for column, low, convert in (
            ("ref", -273.15, lambda value: temperature_c(corrected(value) if reference_ohm else value)),
            ("r", 1e-5, corrected),
        ):
            value = reader.number(key := cell_key(number, column), low, 1e6)
            try:
                point.append(value if key in reader.problems else convert(value))
            except InputError as error:
                reader.problems[key] = str(error)
        points.append(point)
    if reader.problems or not rows:
        return None
    t_c, r_ohm = np.array(points).T
    fit = fit_cvd(t_c, r_ohm) if kind == "cvd" else fit_deviation(t_c, r_ohm, numbers)
    return Compared(tuple(rows), r_ohm, fit, reference_ohm, _sources(job, fit, bridge, record, bool(reference_ohm)))


def _sources(job: Job, fit: Fit, bridge: Equipment | None, record: Equipment | None, ohms: bool) -> tuple[Source, ...]:
    scatter = estimated("scatter", tr("Scatter about the curve"), "mK")
    if fit.scatter_mk is not None:
        origin = tr("{count} points, {unknowns} constants", count=len(fit.t_c), unknowns=fit.unknowns)
        scatter = Source(
            key="scatter", label=scatter.label, unit="mK", u=fit.scatter_mk, type="A", dof=fit.dof, origin=origin
        )
    key, unit = ("thermometer", "°C") if record and record.kind == "thermometer" else ("reference", "mK")
    sources = [
        scatter,
        certified(key, tr("Reference thermometer"), unit, record),
        estimated("drift", tr("Reference thermometer: drift"), "mK"),
        estimated("bath", tr("Bath: uniformity and stability"), "mK"),
        estimated("sensor", tr("Sensor: immersion, self-heating, hysteresis"), "mK"),
        certified("bridge", tr("Bridge, reading the sensor"), "Ω", bridge),
    ]
    if ohms:
        sources.append(certified("bridge.reference", tr("Bridge, reading the reference"), "Ω", bridge))
    return tuple(as_edited(job, sources))


def constants(fit: Fit) -> list[Figure]:
    if fit.sensor:
        return [Figure(tr("R(0.01 °C)"), resistance_text(fit.sensor.r_tpw_ohm), "Ω"), *coefficient_figures(fit.sensor)]
    return [
        Figure(name, coefficient_text(value, 6), _UNITS[name])
        if name in _UNITS
        else Figure("R(0 °C)", resistance_text(value), "Ω")
        for name, value in fit.constants.items()
    ]


def _outcome(compared: Compared, budgeted: bool) -> Outcome:
    fit, stated_c = compared.fit, compared.stated_c()
    figures = constants(fit)
    summary = tr("The curve goes through all {count} points, so nothing checks it.", count=len(fit.t_c))
    if fit.scatter_mk is not None:
        worst = int(np.abs(fit.residual_mk).argmax())
        summary = tr("The curve is fitted to {count} points.", count=len(fit.t_c))
        label = tr("Largest residual (row {row})", row=compared.rows[worst])
        figures.append(Figure(tr("Scatter about the curve"), fixed(fit.scatter_mk, 2), "mK"))
        figures.append(Figure(label, fixed(fit.residual_mk[worst], 2, signed=True), "mK"))
    working = [
        Figure(tr("Row {row}: residual at {t} °C", row=number, t=fixed(t_c, 4)), fixed(mk, 2, signed=True), "mK")
        for number, t_c, mk in zip(compared.rows, fit.t_c, fit.residual_mk, strict=True)
    ]
    outcome = Outcome(verdict="passed", summary=summary, figures=tuple(figures), working=tuple(working))
    if not budgeted:
        return outcome
    budgets = compared.model(stated_c).budgets([(f"R({brief(t_c)} °C)", "Ω") for t_c in stated_c])
    span_c = np.linspace(*fit.range_c, 41)
    curve = compared.model(span_c, in_mk=True).curve("t₉₀, °C", "U, mK", span_c.tolist())
    return structs.replace(outcome, budgets=tuple(budgets), curve=curve)
