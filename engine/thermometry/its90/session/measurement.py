"""One measurement of the ITS-90 session: a freeze, a melt or steady readings, perhaps at two currents.

It has the entries that `thermometry.session.measurement` describes, and these:

    .r2 .n2     a reading at the second current, in ohms or as a ratio
    .second     that current, as it was then
    .settling   a reading just after the current was changed, which is not used
"""

from dataclasses import dataclass, replace
from decimal import Decimal
from statistics import fmean

import numpy as np
from msgspec import structs

from tripoint.engine.job import Entry, Job
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry import plateau
from tripoint.engine.thermometry.its90.points import POINTS, resembling, zero_power_ohm
from tripoint.engine.thermometry.its90.reference import slope_at
from tripoint.engine.thermometry.its90.session import plateaus
from tripoint.engine.thermometry.its90.session.setup import Cell, Its90Setup
from tripoint.engine.thermometry.memory import Last, of_step
from tripoint.engine.thermometry.session.measurement import Expectation, Measurement, changed_setting, metered, unusable
from tripoint.engine.thermometry.session.meter import readings_in_ohms

STEADY_READINGS = 10
SECOND_READINGS = 5
_LEAST_SECOND_READINGS = 3
_NEIGHBOURS_S = 300.0
_FURNACE_K = 35.0


@dataclass(frozen=True, kw_only=True)
class Its90Measurement(Measurement):
    """`r_ohm` has the meter's corrections and, with two currents, is at zero power.

    `rises_ohm` are the readings at the second current, less what the first gave at the same moments.
    `at_second` sends the next reading to the second current. `digit_ohm` is what the readings' last digit is worth.
    """

    cell: Cell
    first_ma: float
    second_ma: float | None
    second: tuple[Entry, ...] = ()
    rises_ohm: tuple[float, ...] = ()
    heating_ohm: float | None = None
    at_second: bool = False
    digit_ohm: float = 0.0

    @property
    def freezes(self) -> bool:
        """Whether it is followed as a curve, which a melt is too."""
        return self.cell.way != "steady"

    @property
    def next_direction(self) -> str:
        return "r2" if self.at_second else "r"

    @property
    def run_its_course(self) -> bool:
        return self.faulty or (self.analysis.phase == "run-off" if self.analysis else self.r_ohm is not None)

    @property
    def second_due(self) -> bool:
        """Whether to read at the second current now: half-way through, so that the first current brackets it."""
        stretch = self.analysis.stretch if self.analysis else None
        if not self.second_ma or self.faulty:
            return False
        if stretch:
            growing = stretch.fault in (None, "short") and stretch.last >= len(self.readings) - 2
            if not growing or stretch.duration_s < plateau.LEAST_DURATION_S / 2:
                return False
        elif self.freezes or len(self.used) < STEADY_READINGS / 2:
            return False
        since_s = stretch.start_s if stretch else self.wait_s
        return sum(_time(entry) >= since_s for entry in self.second) < SECOND_READINGS

    def other_point(self, w: float) -> str:
        other = resembling(w)
        return POINTS[other].name if other and other != self.point else ""

    def too_early(self, elapsed_s: float) -> str:
        template = tr("The sensor must settle for {wait} minutes first; {left} to go.")
        return template.format(wait=brief(self.wait_s / 60), left=fixed(-((elapsed_s - self.wait_s) // 60), 0))


def _time(entry: Entry) -> float:
    return entry.elapsed_s or 0.0


def _decimals(value: str) -> int:
    return len(value.partition(".")[2])


def second_setting(setup: Its90Setup) -> str:
    """The value of the entry `.second`, which is made with the first reading at the second current."""
    return f"{setup.second_ma or 0:g} mA"


_measured = Last[Its90Measurement]()


def measure(job: Job, key: str, cell: Cell, setup: Its90Setup, expected: Expectation) -> Its90Measurement:
    inputs = of_step(job, key), job.header.equipment, cell, setup, expected
    return _measured.get(inputs, lambda: _measure(job, key, cell, setup, expected), key)


def _measure(job: Job, key: str, cell: Cell, setup: Its90Setup, expected: Expectation) -> Its90Measurement:
    meter = setup.meter
    first = sorted(readings_in_ohms(job, key, meter, merged=True), key=_time)
    second = sorted(job.series(f"{key}.{meter.suffix}2"), key=_time)
    longest = max((entry.value for entry in job.series(f"{key}.{meter.suffix}")), key=_decimals, default="0")
    start = Its90Measurement(
        key=key,
        point=cell.point,
        expected=expected,
        ohm_per_k=expected.r0_ohm * slope_at(cell.t_c),
        wait_s=setup.wait_s,
        immersed=next(iter(job.series(f"{key}.immersed")), None),
        readings=tuple(first),
        accepted=bool(job.text(f"{key}.accepted")),
        cell=cell,
        first_ma=setup.current_ma,
        second_ma=setup.second_ma,
        second=tuple(structs.replace(e, value=f"{float(e.value) * meter.standard_ohm:.12g}") for e in second),
        digit_ohm=meter.standard_ohm * 10.0 ** int(Decimal(longest).as_tuple().exponent),
    )
    if halted := unusable(job, start, setup):
        return halted
    if second and setup.second_ma and (then := job.text(f"{key}.second")) != second_setting(setup):
        return replace(start, status=changed_setting(then, second_setting(setup)), faulty=True)
    limit_mk = setup.limits.number("plateau_mk")
    result = _curve(job, start, limit_mk) if start.freezes else _steady(start, limit_mk)
    if result.r_ohm is not None and setup.second_ma:
        result = _at_zero_power(result, setup.second_ma)
    return metered(job, result, setup)


def _steady(start: Its90Measurement, limit_mk: float) -> Its90Measurement:
    used = tuple(entry for entry in start.readings if _time(entry) >= start.wait_s)
    if start.readings and not used:
        return replace(start, status=start.too_early(_time(start.readings[-1])))
    values, result = [float(entry.value) for entry in used], replace(start, used=used)
    template = tr(
        "The readings span {span} mK, more than the limit of {limit} mK; {r} Ω lies furthest out. Strike a "
        "wrong reading out, or repeat the measurement."
    )
    if problem := start.unsteady(values, limit_mk, template):
        return replace(result, status=problem, faulty=True)
    if len(used) < STEADY_READINGS:
        return replace(
            result, status=tr("{count} of {needed} readings are in.", count=len(used), needed=STEADY_READINGS)
        )
    return replace(result, r_ohm=fmean(values), status=tr("The {count} readings agree.", count=len(used)))


def _curve(job: Job, start: Its90Measurement, limit_mk: float) -> Its90Measurement:
    curve, marked_s, expected = start.curve(job), start.marked(job), start.expected
    criteria = plateau.Criteria(expected.r_ohm, start.ohm_per_k, expected.window_k, limit_mk, 0.0, start.wait_s)
    analysis = plateaus.analyse(curve, criteria, start.cell, marked_s)
    stretch, status = analysis.stretch, plateaus.explain(analysis.stretch, limit_mk, start.cell)
    if analysis.plateau and stretch:
        used = start.readings[stretch.first : stretch.last + 1]
        return replace(start, analysis=analysis, marked_s=marked_s, status=status, r_ohm=stretch.r_ohm, used=used)
    faulty = bool(marked_s) or bool(stretch and stretch.fault == "short" and analysis.phase == "run-off")
    if stretch and stretch.fault == "temperature" and (elsewhere := start.implausible(stretch.r_ohm, _FURNACE_K / 2)):
        status, faulty = elsewhere, True
    elif curve.time_s and curve.time_s[-1] < start.wait_s:
        status = start.too_early(curve.time_s[-1])
    return replace(start, analysis=analysis, marked_s=marked_s, status=status, faulty=faulty)


def _at_zero_power(result: Its90Measurement, second_ma: float) -> Its90Measurement:
    """A line through the neighbouring readings at the first current takes the plateau's slope out of the rise."""
    assert result.r_ohm is not None
    time_s, r_ohm = np.array([(_time(entry), float(entry.value)) for entry in result.used]).T
    low_s, high_s = (time_s[0], time_s[-1]) if result.freezes else (result.wait_s, np.inf)
    second = [entry for entry in result.second if low_s <= _time(entry) <= high_s]
    if len(second) < _LEAST_SECOND_READINGS:
        status = tr(
            "Self-heating needs {needed} readings at {current} mA among those used; {count} are in.",
            needed=_LEAST_SECOND_READINGS,
            current=brief(second_ma),
            count=len(second),
        )
        return replace(result, r_ohm=None, status=status)
    at_s = np.array([_time(entry) for entry in second])
    baseline = np.full_like(at_s, result.r_ohm)
    near = np.abs(time_s[:, None] - at_s).min(axis=1) <= _NEIGHBOURS_S
    if result.freezes and near.sum() > 2:
        slope_per_min, _ = plateau.trend(time_s[near], r_ohm[near])
        baseline = r_ohm[near].mean() + slope_per_min * (at_s - time_s[near].mean()) / 60
    rises = np.array([float(entry.value) for entry in second]) - baseline
    zero_ohm = zero_power_ohm(result.r_ohm, result.first_ma, result.r_ohm + float(rises.mean()), second_ma)
    heating_mk, scatter_mk = 1000 * np.array([result.r_ohm - zero_ohm, np.ptp(rises)]) / result.ohm_per_k
    if not -0.5 <= heating_mk <= 200 or scatter_mk > 2 + abs(heating_mk):
        status = tr(
            "The readings at {current} mA give a self-heating of {mk} mK and span {span} mK, which cannot be right. "
            "Strike the wrong ones out.",
            current=brief(second_ma),
            mk=fixed(heating_mk, 2),
            span=fixed(scatter_mk, 2),
        )
        return replace(result, r_ohm=None, status=status, faulty=True)
    status = f"{tr('At zero power; the self-heating was {mk} mK.', mk=fixed(heating_mk, 2))} {result.status}"
    heating_ohm = result.r_ohm - zero_ohm
    return replace(result, r_ohm=zero_ohm, heating_ohm=heating_ohm, rises_ohm=tuple(rises.tolist()), status=status)
