"""The acquisition loop. It needs no window: the caller gives it a thread and the callbacks."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from threading import Event
from typing import Protocol

from tripoint.devices.clock import Clock
from tripoint.devices.line import DeviceError

_RETRY_S = 5.0


class Instrument(Protocol):
    @property
    def identity(self) -> str: ...

    def read(self) -> tuple[float, str]:
        """The value and the raw reply, or DeviceError."""


@dataclass(frozen=True)
class Reading:
    elapsed_s: float
    value: float
    source: str
    raw: str


@dataclass(frozen=True)
class Schedule:
    """A reading every `interval_s`; with a `count`, the loop ends after that many from `count_from_s` on."""

    interval_s: float
    count: int | None = None
    count_from_s: float = 0.0


def acquire(
    connect: Callable[[], AbstractContextManager[Instrument]],
    clock: Clock,
    schedule: Schedule,
    stop: Event,
    save: Callable[[Reading], None],
    interrupted: Callable[[float, str], None],
) -> None:
    """Read until stopped or done. After a fault, `interrupted` gets its time and cause and the port is opened anew."""
    counted = 0
    while not stop.is_set():
        try:
            with connect() as instrument:
                while not stop.is_set():
                    began_s = clock.now_s()
                    value, raw = instrument.read()
                    save(Reading(began_s, value, instrument.identity, raw))
                    counted += began_s >= schedule.count_from_s
                    if schedule.count is not None and counted >= schedule.count:
                        return
                    clock.wait_until(began_s + schedule.interval_s, stop)
        except DeviceError as error:
            interrupted(clock.now_s(), str(error))
            clock.wait_until(clock.now_s() + _RETRY_S, stop)
