"""Finding and judging the plateau of a freezing curve (Instruction no. 5, §§14.5 and 20.1).

The curve is cut into its longest flat stretches. A stretch is a freeze unless it lies at the wrong temperature, is
part of a steady ramp, is a melt, or follows the end of a freeze.
"""

from collections import deque
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.text import tr

LEAST_DURATION_S = 20 * 60.0
LONGEST_INTERVAL_S = 2 * 60.0 + 5  # §14.5, with a few seconds for the hand that types
_LEAST_STRETCH_S = 4 * 60.0
_CLEAR_OF_PLATEAU_K = 0.3
_MELT_RANGE_MK = 10.0

Phase = Literal["waiting", "heating", "cooling", "supercool", "recovery", "plateau", "run-off", "flat"]
Fault = Literal["temperature", "ramp", "melt", "frozen", "early", "range", "short"]


@dataclass(frozen=True)
class Curve:
    """Readings in time order. `gaps_s` are moments at which the log was interrupted."""

    time_s: tuple[float, ...]
    r_ohm: tuple[float, ...]
    gaps_s: tuple[float, ...] = ()


@dataclass(frozen=True)
class Criteria:
    """The plateau lies within `window_k` of `expected_ohm`, after `wait_s`, and spans at most `range_mk`."""

    expected_ohm: float
    ohm_per_k: float
    window_k: float
    range_mk: float
    supercool_k: float
    wait_s: float = 0.0


@dataclass(frozen=True)
class Stretch:
    """Readings `first` to `last` inclusive. `duration_s` leaves out gaps; `scatter_mk` is about the fitted line."""

    first: int
    last: int
    start_s: float
    end_s: float
    duration_s: float
    r_ohm: float
    offset_k: float
    range_mk: float
    slope_mk_per_min: float
    scatter_mk: float
    supercool_k: float | None
    supercool_s: float | None
    fault: Fault | None


@dataclass(frozen=True)
class Analysis:
    """`stretch` is the plateau or, failing that, the best candidate. Slope and scatter are of the latest readings."""

    phase: Phase
    stretch: Stretch | None = None
    slope_mk_per_min: float | None = None
    scatter_mk: float | None = None

    @property
    def plateau(self) -> Stretch | None:
        return self.stretch if self.stretch and self.stretch.fault is None else None


def trend(time_s: Array, values: Array) -> tuple[float, float]:
    """The slope per minute of a straight line through the values, and their standard deviation about it."""
    minutes, centred = (time_s - time_s.mean()) / 60, values - values.mean()
    slope = float(minutes @ centred / (minutes @ minutes)) if minutes.any() else 0.0
    return slope, float(np.sqrt(((centred - slope * minutes) ** 2).sum() / max(len(values) - 2, 1)))


@lru_cache(maxsize=32)  # a job is assessed again at each new reading, its finished freezes included
def analyse(curve: Curve, criteria: Criteria, chosen_s: tuple[float, float] | None = None) -> Analysis:
    """Find the plateau, or judge the span `chosen_s` that the technician marked."""
    if len(curve.time_s) < 3:
        return Analysis("waiting")
    search = _Search(curve, criteria)
    stretch = search.best() if chosen_s is None else search.chosen(*chosen_s)
    recent = slice(min(int(np.searchsorted(search.t, search.t[-1] - 180)), len(search.t) - 3), None)
    slope, scatter = trend(search.t[recent], 1000 * search.y[recent])
    return Analysis(search.phase(stretch, slope), stretch, slope, scatter)


def melt_ohm(curve: Curve, freeze_ohm: float, ohm_per_k: float) -> float | None:
    """The mean of the last flat stretch near the freeze from which the curve went on to the liquid, if it has one."""
    if len(curve.time_s) < 3:
        return None
    search = _Search(curve, Criteria(freeze_ohm, ohm_per_k, _CLEAR_OF_PLATEAU_K, _MELT_RANGE_MK, 0.0))
    for first, last in reversed(search.flats):
        if abs(search.y[first]) < _CLEAR_OF_PLATEAU_K < search.y[last:].max():
            return float(search.r[first : last + 1].mean())
    return None


def explain(stretch: Stretch | None, criteria: Criteria) -> str:
    """The verdict on a stretch, in words."""
    if stretch is None:
        return tr(
            "No plateau yet: it takes 20 minutes within {limit} mK, with a reading at least every 2 minutes.",
            limit=brief(criteria.range_mk),
        )
    minutes, span, limit = fixed(stretch.duration_s // 6 / 10, 1), fixed(stretch.range_mk, 2), brief(criteria.range_mk)
    match stretch.fault:
        case "temperature":
            return tr(
                "The flat stretch lies {offset} K from the freezing point expected for this sensor, so it is not the "
                "plateau. Check the cell, the furnace and the sensor's W(100 °C) in the registration.",
                offset=fixed(stretch.offset_k, 2, signed=True),
            )
        case "ramp":
            slope = fixed(stretch.slope_mk_per_min, 2, signed=True)
            return tr("This is a steady ramp of {slope} mK/min, not a plateau.", slope=slope)
        case "melt":
            return tr("This flat stretch looks like the melt. The measurement is made while the metal freezes (§14.5).")
        case "frozen":
            return tr("This flat stretch follows the end of the freeze, so it is not the plateau.")
        case "early":
            return tr("The marked stretch begins before the waiting time is over (§13).")
        case "range":
            return tr("The marked stretch spans {span} mK; §20.1 allows {limit} mK.", span=span, limit=limit)
        case "short":
            return tr("The plateau has {minutes} of the 20 minutes that §20.1 requires.", minutes=minutes)
        case None:
            return tr(
                "The plateau meets §20.1: {minutes} minutes within {span} mK (limit {limit} mK).",
                minutes=minutes,
                span=span,
                limit=limit,
            )


class _Search:
    """`y` is the curve in kelvins from the expected freezing point; `counted` is time without the gaps."""

    def __init__(self, curve: Curve, criteria: Criteria) -> None:
        self.criteria, self.limit_k = criteria, criteria.range_mk / 1000
        self.t, self.r = np.array(curve.time_s), np.array(curve.r_ohm)
        self.y = (self.r - criteria.expected_ohm) / criteria.ohm_per_k
        intervals = np.diff(self.t)
        intervals[intervals > LONGEST_INTERVAL_S] = 0
        interrupted = np.searchsorted(self.t, curve.gaps_s) - 1
        intervals[interrupted[(interrupted >= 0) & (interrupted < len(intervals))]] = 0
        self.counted = np.concatenate([[0.0], np.cumsum(intervals)])
        self.flats = self._flat_stretches()

    def best(self) -> Stretch | None:
        stretches = [self._judge(first, last) for first, last in self.flats]
        for stretch in stretches:
            if stretch.fault is None:
                return self._trimmed(stretch)
        growing = [stretch for stretch in stretches if stretch.fault == "short"]
        return max(growing, key=lambda stretch: stretch.duration_s) if growing else next(reversed(stretches), None)

    def chosen(self, start_s: float, end_s: float) -> Stretch | None:
        inside = np.flatnonzero((self.t >= start_s) & (self.t <= end_s))
        return self._judge(int(inside[0]), int(inside[-1]), chosen=True) if len(inside) > 2 else None

    def phase(self, stretch: Stretch | None, slope_mk_per_min: float) -> Phase:
        steady = abs(slope_mk_per_min) < self.criteria.range_mk / 2
        if stretch and stretch.fault in (None, "short"):
            drop_k = stretch.offset_k - self.y[-1]
            if drop_k > self.limit_k:
                return "run-off"
            if drop_k > -self.limit_k:
                return "plateau"
        liquid = np.flatnonzero(self.y > self.criteria.window_k)
        since = self.y[liquid[-1] :] if len(liquid) else self.y[:0]
        if len(since) > 1 and not steady:
            if since[-1] > since.min() + self.limit_k:
                return "recovery"
            if since[-1] < 0:
                return "supercool"
        return "flat" if steady else "heating" if slope_mk_per_min > 0 else "cooling"

    def _flat_stretches(self) -> list[tuple[int, int]]:
        """The longest runs within the limit that do not overlap, in time order."""
        y, begin = self.y.tolist(), int(np.searchsorted(self.t, self.criteria.wait_s - 1e-6))
        starts = np.arange(len(y))
        highs: deque[int] = deque()
        lows: deque[int] = deque()
        start = begin
        for end in range(begin, len(y)):
            while highs and y[highs[-1]] <= y[end]:
                highs.pop()
            while lows and y[lows[-1]] >= y[end]:
                lows.pop()
            highs.append(end)
            lows.append(end)
            while not at_most(y[highs[0]] - y[lows[0]], self.limit_k):
                start = (highs if highs[0] < lows[0] else lows).popleft() + 1
            starts[end] = start
        flats: list[tuple[int, int]] = []
        while True:
            durations = self.counted - self.counted[starts]
            last = int(durations.argmax())
            if durations[last] < _LEAST_STRETCH_S:
                return sorted(flats)
            first = int(starts[last])
            flats.append((first, last))
            starts[first : last + 1] = np.arange(first, last + 1)
            starts[last + 1 :] = np.maximum(starts[last + 1 :], last + 1)

    def _trimmed(self, stretch: Stretch) -> Stretch:
        """Drop the tail of the recovery and the start of the run-off, which would pull the mean down."""
        first, last = stretch.first, stretch.last
        y = self.y[first : last + 1]
        noise = float(np.median(np.abs(np.diff(y))))
        floor = float(np.median(y)) - max(3 * noise, 0.0002)
        while min(self.y[first], self.y[last]) < floor:
            shorter = (first + 1, last) if self.y[first] < self.y[last] else (first, last - 1)
            if self.counted[shorter[1]] - self.counted[shorter[0]] < LEAST_DURATION_S:
                break
            first, last = shorter
        return self._describe(first, last, None)

    def _judge(self, first: int, last: int, *, chosen: bool = False) -> Stretch:
        return self._describe(first, last, self._fault(first, last, chosen))

    def _fault(self, first: int, last: int, chosen: bool) -> Fault | None:
        y = self.y[first : last + 1]
        level = float(y.mean())
        if not at_most(float(np.ptp(y)), self.limit_k):
            return "range"
        if abs(level) > self.criteria.window_k:
            return "temperature"
        if self.t[first] < self.criteria.wait_s - 1e-6:
            return "early"
        depth, _, from_liquid = self._dip(first, level)
        if self._after_a_freeze(first, level):
            return "frozen"
        if not (depth and from_liquid):
            away = np.flatnonzero(np.abs(self.y[last:] - level) > _CLEAR_OF_PLATEAU_K)
            if len(away) and self.y[last + away[0]] > level:
                return "melt"
            if not depth and self._on_a_ramp(first, last):
                return "ramp"
        # A cold sensor put into a freezing cell comes up from below too, so the technician may overrule this.
        if depth > self.criteria.supercool_k and not chosen:
            return "melt"
        return None if at_most(LEAST_DURATION_S, self.counted[last] - self.counted[first]) else "short"

    def _dip(self, first: int, level: float) -> tuple[float, int, bool]:
        """How far the curve was below `level` since it last was above, at which reading, and whether it was above."""
        above = np.flatnonzero(self.y[:first] > level + 5 * self.limit_k)
        begin = int(above[-1]) if len(above) else 0
        lowest = begin + int(self.y[begin : first + 1].argmin())
        depth = level - float(self.y[lowest])
        return (depth if depth > self.limit_k else 0.0), lowest, bool(len(above))

    def _after_a_freeze(self, first: int, level: float) -> bool:
        """Whether the metal has frozen, with a supercool, and run off since it last was liquid."""
        for earlier, end in self.flats:
            earlier_level = float(self.y[earlier : end + 1].mean())
            if end >= first or abs(earlier_level) > self.criteria.window_k:
                continue
            depth, _, from_liquid = self._dip(earlier, earlier_level)
            between = self.y[end : first + 1] - earlier_level
            ran_off = level < earlier_level - 2 * self.limit_k or between.min() < -_CLEAR_OF_PLATEAU_K
            if depth and from_liquid and ran_off and between.max() < _CLEAR_OF_PLATEAU_K:
                return True
        return False

    def _on_a_ramp(self, first: int, last: int) -> bool:
        """Whether the stretch is only as much of a steady drift as fits inside the limit, or a piece of that."""
        first, last = self._widened(first, last)
        slope, _ = trend(self.t[first : last + 1], self.y[first : last + 1])
        span_s = self.t[last] - self.t[first]
        before = int(np.searchsorted(self.t, self.t[first] - span_s / 2))
        after = int(np.searchsorted(self.t, self.t[last] + span_s / 2, side="right"))
        sides = [side for side in (slice(before, first + 1), slice(last, after)) if side.stop - side.start > 2]
        if not sides or abs(slope) * span_s / 60 < self.limit_k / 2:
            return False
        return all(0.5 < trend(self.t[side], self.y[side])[0] / slope < 2 for side in sides)

    def _widened(self, first: int, last: int) -> tuple[int, int]:
        """The stretch with as many of its neighbours as keep it within the limit."""

        def fitting(y: Array) -> int:
            return int((np.maximum.accumulate(y) - np.minimum.accumulate(y) <= self.limit_k).sum())

        last = max(last, first + fitting(self.y[first:]) - 1)
        return min(first, last - fitting(self.y[last::-1]) + 1), last

    def _describe(self, first: int, last: int, fault: Fault | None) -> Stretch:
        span = slice(first, last + 1)
        level = float(self.y[span].mean())
        slope, scatter = trend(self.t[span], 1000 * self.y[span])
        depth, lowest, _ = self._dip(first, level)
        supercooled = 0 < depth <= self.criteria.supercool_k
        return Stretch(
            first=first,
            last=last,
            start_s=float(self.t[first]),
            end_s=float(self.t[last]),
            duration_s=float(self.counted[last] - self.counted[first]),
            r_ohm=float(self.r[span].mean()),
            offset_k=level,
            range_mk=1000 * float(np.ptp(self.y[span])),
            slope_mk_per_min=slope,
            scatter_mk=scatter,
            supercool_k=depth if supercooled else None,
            supercool_s=float(self.t[lowest]) if supercooled else None,
            fault=fault,
        )
