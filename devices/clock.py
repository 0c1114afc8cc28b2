"""The time axis of a measurement, in seconds."""

import math
import time
from threading import Event
from typing import Protocol


class Clock(Protocol):
    def now_s(self) -> float: ...

    def wait_until(self, time_s: float, stop: Event) -> None:
        """Return at `time_s`, or as soon as `stop` is set."""


class SteadyClock:
    """Real time, counted on from `start_s`. Setting the computer's clock does not move it."""

    def __init__(self, start_s: float = 0.0) -> None:
        self._origin = time.monotonic() - start_s

    def now_s(self) -> float:
        return time.monotonic() - self._origin

    def wait_until(self, time_s: float, stop: Event) -> None:
        stop.wait(max(0.0, time_s - self.now_s()))


class FastClock:
    """Simulated time, up to `speed` times as fast as real time. It moves only in waits, so load opens no gaps."""

    def __init__(self, start_s: float = 0.0, speed: float = math.inf) -> None:
        self._now_s, self._start_s, self._speed, self._began = start_s, start_s, speed, time.monotonic()

    def now_s(self) -> float:
        return self._now_s

    def wait_until(self, time_s: float, stop: Event) -> None:
        stop.wait(max(0.0, self._began + (time_s - self._start_s) / self._speed - time.monotonic()))
        self._now_s = max(self._now_s, time_s)
