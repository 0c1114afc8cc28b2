"""A measurement at a temperature that must itself be measured: in steam, a liquid gas or a bath (§§22 to 29).

Its entries share its key as a prefix. Beside `.immersed`, `.setting`, `.accepted` and those of the resistor:

    .7.ref1 .7.ref1+ .7.ref1-   the reading of slot 7 in the meter's unit: the mean, or one direction of the current
    .x1 .x2 .x3                 the serial numbers of the sensors that share a bath
    .place                      which of those this job's sensor is
    .p_start .p_end             the barometer
    .tb_start_c .tb_end_c       the temperature of its mercury
    .overpressure_mm            the water manometer of the boiler
"""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from statistics import fmean

from tripoint.engine.errors import InputError
from tripoint.engine.job import Entry, Job
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import circuit_fault
from tripoint.engine.thermometry.reduction import usual_slope_per_k, usual_w
from tripoint.engine.thermometry.session import sequence
from tripoint.engine.thermometry.session.measurement import setting, time_since, too_early
from tripoint.engine.thermometry.session.meter import Meter
from tripoint.engine.thermometry.session.reference import Reference
from tripoint.engine.thermometry.session.sequence import MOST_SENSORS, RISING_SERIES, Slot
from tripoint.engine.thermometry.session.setup import Setup

_WINDOW_K = 6.0  # steam at the lowest pressure of eq. 3, and the least pure sensor


@dataclass(frozen=True)
class Taken:
    """A slot that has its reading: the mean of both directions, in the meter's unit."""

    slot: Slot
    time_s: float
    value: float


@dataclass(frozen=True)
class Series:
    """What the first reference thermometer saw, and by how much the sensor read above the references."""

    number: int
    t_c: float
    change_k: float
    rate_k_per_min: float
    excess_k: float


@dataclass(frozen=True)
class Comparison:
    """`r0_ohm` has R(0 °C) by channel, where it is known. `r_ohm` at `t_c` is the result, once there is one."""

    key: str
    point: str
    way: str
    setup: Setup
    references: tuple[Reference, ...]
    r0_ohm: dict[str, float]
    serials: tuple[str, ...]
    own: str
    immersed: Entry | None
    entries: dict[Slot, dict[str, Entry]]
    accepted: bool
    status: str = ""
    faulty: bool = False
    faulty_series: int | None = None
    problems: dict[str, str] = field(default_factory=dict)
    series: tuple[Series, ...] = ()
    r_ohm: float | None = None
    t_c: float | None = None
    working: tuple[Figure, ...] = ()

    @property
    def meter(self) -> Meter:
        return self.setup.meter

    @property
    def nominal_c(self) -> float:
        return self.setup.scheme.nominal_c(self.point)

    @property
    def current_ma(self) -> float:
        return self.setup.scheme.cold_current_ma if self.way == "gas" else self.setup.current_ma

    @property
    def setting(self) -> str:
        """What must stay as it was for the readings to count."""
        way = self.setup.scheme.gas if self.way == "gas" else self.way
        references = "".join(f" #{reference.id}" for reference in self.references)
        return f"{setting(self.point, self.current_ma)} {way} {self.meter.kind}{references}"

    @property
    def done(self) -> bool:
        return self.accepted and self.r_ohm is not None

    @property
    def result_ohm(self) -> float:
        assert self.r_ohm is not None, "asked of a finished comparison only"
        return self.r_ohm

    @cached_property
    def taken(self) -> tuple[Taken, ...]:
        complete = ((slot, found.values()) for slot, found in self.entries.items() if _complete(found))
        return tuple(
            Taken(slot, fmean(e.elapsed_s or 0 for e in both), fmean(float(e.value) for e in both))
            for slot, both in complete
        )

    @property
    def open_slots(self) -> list[Slot]:
        return [slot for slot, found in self.entries.items() if not _complete(found)]

    @property
    def last_s(self) -> float | None:
        return max((e.elapsed_s or 0 for found in self.entries.values() for e in found.values()), default=None)

    def falling(self, slot: Slot) -> bool:
        return self.way == "bath" and slot.series > RISING_SERIES

    def entry_key(self, slot: Slot, direction: str = "") -> str:
        return f"{self.key}.{slot.number}.{slot.channel}{direction}"

    def next_direction(self, slot: Slot) -> str:
        return "-" if "+" in self.entries[slot] else "+"

    def elapsed_s(self, now: datetime) -> float:
        return max(time_since(self.immersed, now), self.last_s or 0.0)

    def name(self, channel: str) -> str:
        if channel == "uw":
            return tr("Standard resistor")
        place = int(channel[-1]) - 1
        return self.references[place].title if channel.startswith("ref") else self.serials[place]

    def rough_ohm(self, value: float) -> float:
        uw = [taken.value for taken in self.taken if taken.slot.channel == "uw"]
        return self.meter.rough_ohm(value, fmean(uw or [self.current_ma * self.meter.standard_ohm]))

    def traces(self) -> dict[str, tuple[list[float], list[float]]]:
        """For each thermometer, the times of its readings and the kelvins by which they exceed its first."""
        traces: dict[str, tuple[list[float], list[float]]] = {}
        for taken in self.taken:
            if taken.slot.channel != "uw":
                times, values = traces.setdefault(taken.slot.channel, ([], []))
                times.append(taken.time_s)
                values.append(taken.value)
        kelvins = usual_w(self.nominal_c) / usual_slope_per_k(self.nominal_c)
        return {name: (times, [kelvins * (v / each[0] - 1) for v in each]) for name, (times, each) in traces.items()}

    def check(self, slot: Slot, value: float, elapsed_s: float) -> None:
        """Refuse a reading that cannot belong here, before it reaches the book."""
        if not 0 <= elapsed_s <= 14 * 86400:
            raise InputError(tr("Enter the minutes since the immersion."), "minute")
        if elapsed_s < self.setup.wait_s:
            raise InputError(too_early(self.setup.wait_s, elapsed_s), "minute")
        if problem := self.implausible(slot.channel, value):
            raise InputError(problem, "value")

    def implausible(self, channel: str, value: float) -> str:
        if channel == "uw":
            try:
                self.meter.check_current([value], self.current_ma)
            except InputError as error:
                return str(error)
            return ""
        r_ohm, w = self.rough_ohm(value) - self.meter.leads_ohm, usual_w(self.nominal_c)
        if channel not in self.r0_ohm:  # another job's sensor, which that job judges
            return "" if 4 < r_ohm / w < 250 else tr("{r} Ω is no reading of a standard thermometer.", r=brief(r_ohm))
        r0_ohm = self.r0_ohm[channel]
        if abs(r_ohm / r0_ohm - w) <= _WINDOW_K * usual_slope_per_k(self.nominal_c):
            return ""
        text = tr(
            "{r} Ω does not fit {name}, which should read about {expected} Ω here.",
            r=brief(round(r_ohm, 6)),
            name=self.name(channel),
            expected=fixed(r0_ohm * w, 2),
        )
        return f"{text} {circuit_fault(r_ohm, r0_ohm)}".strip()


def _complete(directions: dict[str, Entry]) -> bool:
    return "" in directions or len(directions) == 2


def gather(job: Job, key: str, point: str, setup: Setup, r0_ohm: float, checked_r0: dict[int, float]) -> Comparison:
    """The comparison as the job holds it, not yet judged. `checked_r0` has the references' present R(0 °C) by id."""
    way, references = setup.scheme.way(point), setup.scheme.references_at(point)
    serials = tuple(filter(None, (job.text(f"{key}.x{place}") for place in range(1, MOST_SENSORS + 1))))
    serials = serials or (job.header.item.serial,)
    own = f"x{job.text(f'{key}.place', '1')}"
    r0_by_channel = {f"ref{place}": checked_r0.get(r.id, r.r0_ohm) for place, r in enumerate(references, 1)}
    entries = {
        slot: {
            direction: entry
            for direction in ("", "+", "-")
            for entry in job.series(f"{key}.{slot.number}.{slot.channel}{direction}")
        }
        for slot in sequence.slots(way, len(references), len(serials), compensator=setup.meter.kind == "compensator")
    }
    immersed, accepted = next(iter(job.series(f"{key}.immersed")), None), bool(job.text(f"{key}.accepted"))
    return Comparison(
        key, point, way, setup, references, r0_by_channel | {own: r0_ohm}, serials, own, immersed, entries, accepted
    )
