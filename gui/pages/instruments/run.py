"""A run of the free logger: a thread for each instrument, so that a slow or lost one holds up no other."""

from collections import deque
from collections.abc import Callable, Sequence
from threading import Event, Lock, Thread

from tripoint.devices.acquisition import Schedule, acquire
from tripoint.devices.clock import SteadyClock
from tripoint.devices.errors import DeviceError
from tripoint.devices.reading import Reading
from tripoint.gui.workspace import explain
from tripoint.records.free_log import LogRow, LogWriter


class LogRun:
    """`reads` has each channel's instrument and its reader. A row comes into `stored` once it is on disk.
    `failure` says why the run has stopped by itself, if it has."""

    def __init__(self, log: LogWriter, reads: Sequence[tuple[str, Callable[[], Reading]]], interval_s: float) -> None:
        self.log, self.stored, self.failure = log, deque[LogRow](), ""
        self._reads, self._schedule, self._clock = reads, Schedule(interval_s), SteadyClock()
        self._stop, self._saving = Event(), Lock()
        self._statuses: dict[int, str] = {}
        for name in dict.fromkeys(name for name, _ in reads):
            Thread(target=self._run, args=(name,), name="logger", daemon=True).start()

    def stop(self) -> None:
        """Nothing is stored after this, though a port may still be waiting for its reply."""
        with self._saving:
            self._stop.set()
            self.log.close()

    def _run(self, instrument: str) -> None:
        channels = [place for place, (name, _) in enumerate(self._reads) if name == instrument]

        def save(place: int, at_s: float, got: Reading) -> None:
            self._store(LogRow(channels[place], at_s, got.text, "ok", got.source, got.raw, got.simulated))

        def interrupted(place: int, at_s: float, error: DeviceError) -> None:
            if self._statuses.get(channels[place]) != error.status:  # one row for a cause, however long it lasts
                self._store(LogRow(channels[place], at_s, None, error.status, raw=str(error)))

        try:
            reads = [self._reads[channel][1] for channel in channels]
            acquire(reads, self._clock, self._schedule, self._stop, save, interrupted)
        except Exception as error:  # the thread's edge: the technician hears of every failure
            self.failure = explain(error)

    def _store(self, row: LogRow) -> None:
        with self._saving:
            if not self._stop.is_set():
                self.log.add(row)
                self._statuses[row.channel] = row.status
                self.stored.append(row)
