"""Reading the bridge for one measurement, off the GUI thread."""

from contextlib import closing
from threading import Event, Lock, Thread

from PySide6.QtCore import QObject, Signal

from tripoint.devices.acquisition import acquire
from tripoint.devices.bench import Bench, schedule_for
from tripoint.devices.errors import DeviceError
from tripoint.devices.reading import Reading
from tripoint.engine.thermometry.session.procedure import assess
from tripoint.gui.workspace import explain
from tripoint.records.measurement_log import MeasurementLog

_LONGEST_SIMULATED_S = 150 * 60


class BridgeLogger(QObject):
    """`key` is the measurement being logged, if any; `trouble` says why nothing is coming in.

    `ended` follows a run that came to its end by itself, with the measurement's key.
    """

    changed = Signal()
    ended = Signal(str)
    _news = Signal(object, str, bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.key, self.trouble = "", ""
        self._stop, self._saving = Event(), Lock()
        self._threads: list[Thread] = []
        self._news.connect(self._hear)

    def start(self, bench: Bench, log: MeasurementLog, elapsed_s: float) -> None:
        self.stop()
        measurement, stop = log.measurement, Event()
        clock = bench.begin(log.work.job, log.setup, measurement, elapsed_s)
        if measurement.readings:  # whatever happened since the last reading went unseen
            log.mark_gap(clock.now_s(), "resumed")
        complete, troubled = Event(), Event()

        def save(place: int, elapsed_s: float, reading: Reading) -> None:
            with self._saving:
                if stop.is_set():
                    return
                log.save_reading(elapsed_s, reading.value, reading.source, reading.raw, simulated=reading.simulated)
            if troubled.is_set():
                troubled.clear()
                self._news.emit(stop, "", False)
            if bench.simulated and measurement.freezes and _frozen(log):  # a real freeze is the technician's to end
                complete.set()
                stop.set()

        def interrupted(place: int, elapsed_s: float, error: DeviceError) -> None:
            cause = str(error)
            with self._saving:
                if stop.is_set():
                    return
                log.mark_gap(elapsed_s, cause)
            troubled.set()
            self._news.emit(stop, cause, False)

        def run() -> None:
            cause = ""
            try:
                with closing(bench):
                    acquire([bench.read], clock, schedule_for(bench, measurement), stop, save, interrupted)
            except Exception as error:  # the thread's edge: the technician hears of every failure
                cause = explain(error)
            if complete.is_set() or not stop.is_set():
                self._news.emit(stop, cause, True)

        self.key, self.trouble, self._stop = measurement.key, "", stop
        thread = Thread(target=run, name="bridge", daemon=True)
        thread.start()
        if bench.simulated:  # a real port's wait is not waited for: closing the station ends it
            self._threads = [*filter(Thread.is_alive, self._threads), thread]
        self.changed.emit()

    def stop(self) -> None:
        """Returns at once; no reading is saved after that, though the port may still be waiting for a reply."""
        with self._saving:
            self._stop.set()
        self.key, self.trouble, self._stop = "", "", Event()
        self.changed.emit()

    def shut_down(self) -> None:
        self.stop()
        for thread in self._threads:
            thread.join(15)

    def _hear(self, run: Event, trouble: str, over: bool) -> None:
        if run is not self._stop:
            return
        key, self.trouble = self.key, trouble
        if over:
            self.key = ""
        self.changed.emit()
        if over:
            self.ended.emit(key)


def _frozen(log: MeasurementLog) -> bool:
    step = assess(log.work.job).step(log.measurement.key)
    measurement = step.measurement if step else None
    if measurement is None or measurement.analysis is None:
        return True
    if measurement.marked_s:  # the phase is judged against the marked stretch, which may lie anywhere
        return (measurement.readings[-1].elapsed_s or 0) > _LONGEST_SIMULATED_S
    return measurement.run_its_course
