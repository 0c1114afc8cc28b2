"""The acquisition loop. It needs no window: the caller gives it a thread and the callbacks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from threading import Event

from tripoint.devices.clock import Clock
from tripoint.devices.errors import DeviceError, NoValue
from tripoint.devices.reading import Reading


@dataclass(frozen=True)
class Schedule:
    """A round of readings every `interval_s`; with a `count`, the loop ends after that many whole rounds from
    `count_from_s` on. A lost connection is tried again after `retry_s`."""

    interval_s: float
    count: int | None = None
    count_from_s: float = 0.0
    retry_s: float = 2.0


def acquire(
    reads: Sequence[Callable[[], Reading]],
    clock: Clock,
    schedule: Schedule,
    stop: Event,
    save: Callable[[int, float, Reading], None],
    interrupted: Callable[[int, float, DeviceError], None],
) -> None:
    """Call each of `reads` in turn, until stopped or done. Both callbacks get its place and the time.

    A fault goes to `interrupted` and stops no other channel; the connection mends itself on the next call.
    """
    counted, due_s = 0, clock.now_s()
    while not stop.is_set():
        began_s, faults = clock.now_s(), list[DeviceError]()
        for place, read in enumerate(reads):
            if stop.is_set():
                return
            try:
                reading = read()
            except DeviceError as error:
                faults.append(error)
                interrupted(place, clock.now_s(), error)
            else:
                save(place, clock.now_s(), reading)
        counted += not faults and began_s >= schedule.count_from_s
        if schedule.count is not None and counted >= schedule.count:
            return
        if len(faults) == len(reads) and not any(isinstance(fault, NoValue) for fault in faults):
            due_s = clock.now_s() + schedule.retry_s
        else:
            due_s = max(due_s + schedule.interval_s, clock.now_s())
        clock.wait_until(due_s, stop)
