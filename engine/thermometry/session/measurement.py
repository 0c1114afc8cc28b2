"""One measurement at one fixed point: its entries, and whether they satisfy §§13, 14 and 20.

The entries of a measurement share its key as a prefix:

    .immersed   minutes that the sensor had been in place when this was entered; starts the time axis
    .setting    the point and the measuring current, as they were then
    .r          a reading of an instrument that needs no reversal, or the mean of both directions
    .r+ .r-     a reading with the current in one direction
    .gap        the log was interrupted here
    .plateau    the stretch that the technician marked: two times in seconds
    .accepted   the technician closed the measurement

A bridge with a standard resistor, or a compensator, adds the entries that `meter` describes.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import lru_cache
from statistics import fmean, median
from typing import TypeVar

from tripoint.engine.errors import InputError
from tripoint.engine.job import Entry, Job
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.engine.thermometry import plateau
from tripoint.engine.thermometry.ipts68 import REFERENCE, circuit_fault, r0_from_triple_point, sensitivity_per_k
from tripoint.engine.thermometry.memory import Last, of_step
from tripoint.engine.thermometry.points import POINTS, resembling
from tripoint.engine.thermometry.session.entries import Missing
from tripoint.engine.thermometry.session.meter import METERS, foreign_meter, readings_in_ohms, voltages
from tripoint.engine.thermometry.session.reference import Reference
from tripoint.engine.thermometry.session.rules import RULES, WATER_READINGS
from tripoint.engine.thermometry.session.setup import Setup

READING_KEYS = ("r", "r+", "r-")


@dataclass(frozen=True)
class Expectation:
    """Where a reading at this point should lie: within `window_k` of `r_ohm`, for a sensor of about `r0_ohm`."""

    r0_ohm: float
    r_ohm: float
    window_k: float


@dataclass(frozen=True)
class Measurement:
    """`r_ohm` is set once the readings suffice, with the corrections of §31. `status` says how things stand.

    Where a `reference` thermometer is read instead of the sensor, `t_c` is the temperature that it shows.
    """

    key: str
    point: str
    expected: Expectation
    ohm_per_k: float
    wait_s: float
    immersed: Entry | None
    readings: tuple[Entry, ...]
    status: str = ""
    faulty: bool = False
    r_ohm: float | None = None
    correction_ohm: float = 0.0
    used: tuple[Entry, ...] = ()
    accepted: bool = False
    analysis: plateau.Analysis | None = None
    marked_s: tuple[float, float] | None = None
    working: tuple[Figure, ...] = ()
    problems: dict[str, str] = field(default_factory=dict)
    reference: Reference | None = None
    t_c: float | None = None

    @property
    def freezes(self) -> bool:
        return POINTS[self.point].supercool_k is not None

    @property
    def done(self) -> bool:
        return self.accepted and self.r_ohm is not None

    @property
    def run_its_course(self) -> bool:
        """Whether more readings would add nothing: the count is reached, the freeze is over, or something is wrong."""
        if self.analysis is None:
            return self.faulty or self.r_ohm is not None
        return self.faulty or self.analysis.phase == "run-off"

    @property
    def result_ohm(self) -> float:
        assert self.r_ohm is not None, "asked of a finished measurement only"
        return self.r_ohm

    @property
    def r0_ohm(self) -> float:
        """R(0 °C), from a finished measurement at the triple point or in ice."""
        return self.result_ohm if self.point == "ice" else r0_from_triple_point(self.result_ohm)

    @property
    def next_direction(self) -> str:
        """The key suffix for the next typed reading."""
        if self.freezes:
            return "r"
        keys = [entry.key for entry in self.readings if (entry.elapsed_s or 0) >= self.wait_s]
        return "r-" if keys.count(f"{self.key}.r+") > keys.count(f"{self.key}.r-") else "r+"

    def elapsed_s(self, now: datetime) -> float:
        """Time since immersion. It never runs behind the last reading, even if the clock has been set back."""
        return max([time_since(self.immersed, now), *(entry.elapsed_s or 0 for entry in self.readings)])

    def check_typed(self, r_ohm: float, elapsed_s: float) -> None:
        """Refuse a typed reading that cannot belong here, before it reaches the book."""
        if not 0 <= elapsed_s <= 14 * 86400:
            raise InputError(tr("Enter the minutes since the immersion."), "minute")
        if self.freezes and any(entry.elapsed_s == elapsed_s for entry in self.readings):
            raise InputError(tr("There is a reading at this minute already; strike it out first."), "minute")
        if not self.freezes and elapsed_s < self.wait_s:
            raise InputError(self.too_early(elapsed_s), "minute")
        problem = self.implausible(r_ohm, 35.0 if self.freezes else self.expected.window_k)  # §19.3: up to 31 K above
        if problem:
            raise InputError(problem, "r")

    def implausible(self, r_ohm: float, window_k: float) -> str:
        """Why this resistance is not one of this point, if it is not."""
        if abs(r_ohm - self.expected.r_ohm) <= window_k * self.ohm_per_k:
            return ""
        hint = circuit_fault(r_ohm, self.expected.r0_ohm)
        if other := self.other_point(r_ohm / self.expected.r0_ohm):
            hint = tr("It would fit another point: {point}. Are the points swapped?", point=other)
        message = tr(
            "{r} Ω does not fit this point, where about {expected} Ω is expected.",
            r=brief(r_ohm),
            expected=fixed(self.expected.r_ohm, 2 if self.expected.r_ohm >= 1 else 3),
        )
        return f"{message} {hint}".strip()

    def other_point(self, w: float) -> str:
        """The name of another point that has about this W, if there is one."""
        other = resembling(w)
        return POINTS[other].name if other and abs(POINTS[other].t_c - POINTS[self.point].t_c) > 1 else ""

    def unsteady(self, values: Sequence[float], limit_mk: float, template: str) -> str:
        """Why these are not steady readings at this point, if they are not. `template` words too wide a span."""
        if not values:
            return ""
        centre = median(values)
        furthest = max(values, key=lambda value: abs(value - centre))
        span_mk = 1000 * (max(values) - min(values)) / self.ohm_per_k
        problem = self.implausible(furthest, self.expected.window_k)
        if problem or at_most(span_mk, limit_mk):
            return problem
        return template.format(span=fixed(span_mk, 1), limit=brief(limit_mk), r=brief(furthest))

    def too_early(self, elapsed_s: float) -> str:
        return too_early(self.wait_s, elapsed_s)

    def curve(self, job: Job) -> plateau.Curve:
        return plateau.Curve(
            tuple(entry.elapsed_s or 0.0 for entry in self.readings),
            tuple(float(entry.value) for entry in self.readings),
            tuple(entry.elapsed_s or 0.0 for entry in job.series(f"{self.key}.gap")),
        )

    def marked(self, job: Job) -> tuple[float, float] | None:
        times = [float(time) for time in job.text(f"{self.key}.plateau").split()]
        return (times[0], times[1]) if times else None


AnyMeasurement = TypeVar("AnyMeasurement", bound=Measurement)


def time_since(immersed: Entry | None, now: datetime) -> float:
    """Seconds on the time axis that an `.immersed` entry starts."""
    if immersed is None:
        return 0.0
    return max((now - immersed.time_utc).total_seconds(), 0.0) + 60 * float(immersed.value)


def too_early(wait_s: float, elapsed_s: float) -> str:
    return tr(
        "The sensor must settle for {wait} minutes first (§13); {left} to go.",
        wait=brief(wait_s / 60),
        left=fixed(-((elapsed_s - wait_s) // 60), 0),
    )


def changed_setting(then: str, now: str) -> str:
    return tr(
        "This was measured as “{then}”, but the registration now asks for “{now}”. Repeat the measurement.",
        then=then,
        now=now,
    )


def awaiting() -> str:
    return tr("The readings are complete. See to the fields that are marked.")


def setting(point: str, current_ma: float) -> str:
    """The value of a measurement's `.setting` entry."""
    return f"{point} {current_ma:g} mA"


@lru_cache(maxsize=64)
def _reference_w(t_c: float) -> float:
    return REFERENCE.w(t_c)


def expectation(point: str, setup: Setup, r0_ohm: float | None, w_zinc: float | None) -> Expectation:
    """What is known so far narrows the search: a measured W(Zn) most, then the sensor's W(100 °C)."""
    if r0_ohm is None:
        return Expectation(setup.nominal_ohm, setup.nominal_ohm, 25.0)  # a tenth of the nominal resistance
    if point in ("tpw", "ice"):
        return Expectation(r0_ohm, r0_ohm * _reference_w(POINTS[point].t_c), 5.0)
    t_c = setup.scheme.nominal_c(point)
    if w_zinc is not None:
        purity, window_k = (w_zinc - 1) / (_reference_w(POINTS["zn"].t_c) - 1), 0.25
    elif setup.w100 is not None:
        purity, window_k = (setup.w100 - 1) / (_reference_w(100.0) - 1), 0.3
    else:
        purity, window_k = 1.0, 0.9  # W(100 °C) from 1.3918 to 1.3934
    return Expectation(r0_ohm, r0_ohm * (1 + purity * (_reference_w(t_c) - 1)), window_k)


_measured = Last[Measurement]()


def measure(job: Job, key: str, point: str, setup: Setup, order: str, expected: Expectation) -> Measurement:
    inputs = of_step(job, key), job.header.equipment, point, setup, order, expected
    return _measured.get(inputs, lambda: _measure(job, key, point, setup, order, expected), key)


def _measure(job: Job, key: str, point: str, setup: Setup, order: str, expected: Expectation) -> Measurement:
    readings = readings_in_ohms(job, key, setup.meter, merged=POINTS[point].supercool_k is not None)
    start = Measurement(
        key=key,
        point=point,
        expected=replace(expected, r_ohm=expected.r_ohm + setup.meter.leads_ohm),  # the readings include the leads
        ohm_per_k=expected.r0_ohm * sensitivity_per_k(POINTS[point].t_c),
        wait_s=setup.wait_s,
        immersed=next(iter(job.series(f"{key}.immersed")), None),
        readings=tuple(sorted(readings, key=lambda entry: (entry.elapsed_s or 0, entry.id))),
        accepted=bool(job.text(f"{key}.accepted")),
    )
    if halted := unusable(job, start, setup):
        return halted
    return metered(job, _freeze(job, start, order) if start.freezes else _water(start, order), setup)


def unusable(job: Job, start: AnyMeasurement, setup: Setup) -> AnyMeasurement | None:
    """The measurement with its reason, if it has not begun or was made under another registration."""
    if start.immersed is None:
        return replace(start, status=tr("Not started."))
    if (then := job.text(f"{start.key}.setting")) != (now := setting(start.point, setup.current_ma)):
        return replace(start, status=changed_setting(then, now), faulty=True)
    if foreign := foreign_meter(job, start.key, setup.meter):
        return replace(start, status=changed_setting(tr(METERS[foreign]), tr(METERS[setup.meter.kind])), faulty=True)
    return None


def metered(job: Job, result: AnyMeasurement, setup: Setup) -> AnyMeasurement:
    """With the corrections of the meter, and of the standard resistor at its temperature."""
    if result.r_ohm is None:
        return result
    key, mean, uw_mv = result.key, result.r_ohm, 0.0
    try:
        if setup.meter.kind == "compensator":
            used = {entry.elapsed_s for entry in result.used}
            ux, uw = zip(*(both for time_s, both in voltages(job, key).items() if time_s in used), strict=True)
            setup.meter.check_current(uw, setup.current_ma)
            mean, uw_mv = fmean(ux), fmean(uw)
        found = setup.meter.resistance(job, key, mean, uw_mv)
    except InputError as error:
        problems = {error.field: str(error)} if error.field.startswith(f"{key}.") else {}
        status = awaiting() if problems else str(error)
        return replace(result, r_ohm=None, status=status, problems=problems, faulty=not isinstance(error, Missing))
    return replace(result, r_ohm=found.r_ohm, correction_ohm=found.r_ohm - result.r_ohm, working=found.working)


def _water(start: Measurement, order: str) -> Measurement:
    used = tuple(entry for entry in start.readings if (entry.elapsed_s or 0) >= start.wait_s)
    plain, forward, reverse = ([float(e.value) for e in used if e.key == f"{start.key}.{k}"] for k in READING_KEYS)
    limit_mk = RULES[order].error_mk[start.point]
    template = tr(
        "The readings span {span} mK, more than the {limit} mK of table 2; {r} Ω lies furthest out. "
        "Strike a wrong reading out, or repeat the measurement."
    )
    for values in (plain, forward, reverse):
        if problem := start.unsteady(values, limit_mk, template):
            return replace(start, used=used, status=problem, faulty=True)
    paired = 2 * min(len(forward), len(reverse))
    count = len(plain) + paired
    if start.readings and not used:
        return replace(start, status=start.too_early(start.readings[-1].elapsed_s or 0))
    if count < WATER_READINGS:
        status = tr("{count} of the {needed} readings of §14.4 are in.", count=len(used), needed=WATER_READINGS)
        return replace(start, used=used, status=status)
    both_ways = (fmean(forward) + fmean(reverse)) / 2 if paired else 0.0  # §31.1
    status = tr("The {count} readings meet §14.4.", count=len(used))
    return replace(start, used=used, status=status, r_ohm=(sum(plain) + paired * both_ways) / count)


def _freeze(job: Job, start: Measurement, order: str) -> Measurement:
    curve, marked_s = start.curve(job), start.marked(job)
    criteria = plateau.Criteria(
        expected_ohm=start.expected.r_ohm,
        ohm_per_k=start.ohm_per_k,
        window_k=start.expected.window_k,
        range_mk=RULES[order].freezing_range_mk,
        supercool_k=POINTS[start.point].supercool_k or 0.0,
        wait_s=start.wait_s,
    )
    analysis = plateau.analyse(curve, criteria, marked_s)
    stretch = analysis.stretch
    result = replace(start, analysis=analysis, marked_s=marked_s, status=plateau.explain(stretch, criteria))
    if stretch and stretch.fault is None:
        return replace(result, r_ohm=stretch.r_ohm, used=start.readings[stretch.first : stretch.last + 1])
    if stretch and stretch.fault == "temperature" and (elsewhere := start.implausible(stretch.r_ohm, 35.0)):
        return replace(result, status=elsewhere, faulty=True)
    if curve.time_s and curve.time_s[-1] < start.wait_s:
        return replace(result, status=start.too_early(curve.time_s[-1]))
    if stretch is None or marked_s:
        return replace(result, faulty=bool(marked_s))
    return replace(result, faulty=stretch.fault == "short" and analysis.phase == "run-off")
