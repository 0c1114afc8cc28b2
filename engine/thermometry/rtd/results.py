"""A sensor's resistance at one point, from its series (§§18 to 21 and 24), and the uncertainty of that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import fmean

from tripoint.engine.text import tr
from tripoint.engine.thermometry.rtd import rules
from tripoint.engine.thermometry.rtd.sensors import Sensor
from tripoint.engine.thermometry.rtd.series import Series
from tripoint.engine.thermometry.rtd.setup import MEDIA, Point, Setup
from tripoint.engine.uncertainty import sources
from tripoint.engine.uncertainty.budget import Budget, Model

OF_TEMPERATURE = ("reference", "meter_reference", "medium")  # the sources that make up the error of a temperature
_EXACT: Mapping[str, float] = {}


@dataclass(frozen=True)
class Run:
    """A series at the point. Eq. 2 needs `zero`, the series at 0 °C of the same cycle."""

    series: Series
    zero: Series | None = None


@dataclass(frozen=True)
class PointResult:
    """`series_ohm` has each series that counts so far, by cycle. The leads are subtracted from all these values."""

    point: Point
    series_ohm: dict[int, float]
    r_ohm: float
    nominal_ohm: float
    slope_ohm_per_k: float
    budget: Budget | None = None

    @property
    def deviation_ohm(self) -> float:
        return self.r_ohm - self.nominal_ohm

    @property
    def deviation_k(self) -> float:
        return self.deviation_ohm / self.slope_ohm_per_k

    @property
    def expanded_k(self) -> float | None:
        return self.budget.expanded / self.slope_ohm_per_k if self.budget and self.budget.expanded else None


def _metered_ohm(series: Series, r_ohm: float, errors: Mapping[str, float], of: str) -> float:
    """A measured resistance, were the meter wrong by `errors`."""
    if not errors or series.standard_ohm is None:
        return r_ohm + errors.get(of, 0.0)
    u_standard = series.indications["un"]
    u_mv = r_ohm / series.standard_ohm * u_standard
    return rules.r_from_voltages(
        u_mv + errors[of], u_standard + errors["meter_standard"], series.standard_ohm * (1 + 1e-6 * errors["resistor"])
    )


def _temperature_error_k(series: Series, errors: Mapping[str, float]) -> float:
    if not errors:
        return 0.0
    error_k = errors["medium"] + errors["sensor"] + errors.get("reference", 0.0) * series.k_per_reference_unit
    if series.reference_ohm:
        r_ohm, slope = series.reference_ohm
        error_k += (_metered_ohm(series, r_ohm, errors, "meter_reference") - r_ohm) / slope
    return error_k


def at_point_ohm(setup: Setup, sensor: Sensor, run: Run, errors: Mapping[str, float] = _EXACT) -> list[float]:
    """Each measurement of a series, carried to the point by eq. 2 or eq. 4, without the leads of eq. 3.

    Eq. 2 carries the leads to 100 °C with the sensor. The slope of eq. 4 is the element's alone, so there they come
    off at the temperature of the measurement.
    """
    series, point = run.series, run.series.sheet.point
    error_k, slope = _temperature_error_k(series, errors), setup.slope(point.t_c)
    pairs = [
        (_metered_ohm(series, r_ohm, errors, "meter"), t_c + error_k)
        for r_ohm, t_c in zip(series.r_ohm[sensor.row], series.t_c, strict=True)
    ]
    leads_ohm = partial(sensor.leads_ohm, error_ohm=errors.get("leads", 0.0))
    if run.zero:
        r0_ohm = fmean(at_point_ohm(setup, sensor, Run(run.zero))) + sensor.leads_ohm(0.0)
        return [rules.r100_ohm(r_ohm, t_c, r0_ohm, setup.curve.metal) - leads_ohm(point.t_c) for r_ohm, t_c in pairs]
    return [rules.reduced_ohm(r_ohm - leads_ohm(t_c), t_c, point.t_c, slope) for r_ohm, t_c in pairs]


def _reduction_error_ohm(setup: Setup, run: Run) -> float:
    """By how much eq. 2 or eq. 4 would miss the point for a sensor on the nominal curve."""
    point_c, t_c, curve = run.series.sheet.point.t_c, fmean(run.series.t_c), setup.curve
    if not curve.low_c <= t_c <= curve.high_c:  # the curve bends alike on the other side
        t_c = 2 * point_c - t_c
    r_ohm = curve.resistance_ohm(t_c, setup.r0_ohm)
    if run.zero:
        return rules.r100_ohm(r_ohm, t_c, setup.r0_ohm, curve.metal) - setup.nominal_ohm(point_c)
    return rules.reduced_ohm(r_ohm, t_c, point_c, setup.slope(point_c)) - setup.nominal_ohm(point_c)


def unedited_model(setup: Setup, sensor: Sensor, runs: Sequence[Run]) -> Model:
    """The errors of equipment and medium are common to all series, so the mean does not lessen them.

    The job's own uncertainties are not put in yet.
    """
    point, meter = runs[0].series.sheet.point, setup.meter
    scatter = [value for run in runs for value in at_point_ohm(setup, sensor, run)]
    unit = "mV" if meter.compensator else "Ω"
    listed = [
        sources.repeated("scatter", tr("Scatter of the measurements"), "Ω", scatter, in_time=True),
        sources.certified("meter", tr("Meter, on the sensor"), unit, meter.record, meter.record.kind),
    ]
    if meter.resistor:
        listed += [
            sources.certified("meter_standard", tr("Meter, on the standard resistor"), unit, meter.record),
            sources.certified("resistor", tr("Standard resistor"), "ppm", meter.resistor),
        ]
    if reference := point.reference:
        record, label = reference.record, tr("Reference: {name}", name=reference.record.title)
        stated_in = "hPa" if reference.barometer else "mK" if reference.platinum else "°C"
        listed.append(sources.certified("reference", label, stated_in, record, f"reference.{record.id}"))
        if reference.platinum:
            label = tr("Meter, on the reference")
            listed.append(sources.certified("meter_reference", label, unit, meter.record))
    medium = tr("{medium} at {point}: uniformity and stability", medium=tr(MEDIA[point.medium]), point=point.title)
    listed += [
        sources.estimated("medium", medium, "°C", f"{point.medium}.{point.t_c:g}"),
        sources.estimated("sensor", tr("Self-heating and immersion"), "°C"),
    ]
    if sensor.lead_ohm:
        listed.append(sources.estimated("leads", tr("Resistance of the leads"), "Ω"))
    label = tr("Reduction to the point")
    reduction = sources.uncorrected("reduction", label, "Ω", fmean(_reduction_error_ohm(setup, run) for run in runs))
    if reduction.u:
        listed.append(reduction)

    def mean_ohm(errors: Mapping[str, float]) -> float:
        mean = fmean(fmean(at_point_ohm(setup, sensor, run, errors)) for run in runs)
        return mean + errors["scatter"] + errors.get("reduction", 0.0)

    return Model(listed, mean_ohm)


def point_result(setup: Setup, sensor: Sensor, runs: Sequence[Run]) -> PointResult:
    """From the series that count so far."""
    point = runs[0].series.sheet.point
    series_ohm = {run.series.sheet.cycle: fmean(at_point_ohm(setup, sensor, run)) for run in runs}
    r_ohm = fmean(series_ohm.values())
    return PointResult(point, series_ohm, r_ohm, setup.nominal_ohm(point.t_c), setup.slope(point.t_c))
