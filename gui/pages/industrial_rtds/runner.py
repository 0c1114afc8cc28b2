"""Running the scanner and the bath off the GUI thread."""

from contextlib import closing
from threading import Event

from PySide6.QtCore import QObject, Signal

from tripoint.devices.rtd_run import RtdBench, RtdRun, unattended_sheets
from tripoint.devices.rtd_simulation import SimulatedRtdBench
from tripoint.devices.station import SIMULATOR
from tripoint.engine.errors import InputError, TripointError
from tripoint.engine.numbers import brief
from tripoint.engine.text import tr
from tripoint.engine.thermometry.rtd.procedure import assess
from tripoint.engine.thermometry.rtd.sheets import Sheet
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.widgets.task import Task

_SPEED = 60.0  # of a simulator that was chosen on the Instruments page, outside the demo


class Runner(QObject):
    """`status` says what is going on, or how the last run ended, and `role` is its look. `key` is the sheet in hand."""

    changed = Signal()
    _news = Signal(str, str)

    def __init__(self, session: JobSession, parent: QObject) -> None:
        super().__init__(parent)
        self.status, self.role, self.key = "", "info", ""
        self._session, self._task, self._stop, self._reminder = session, Task(self), Event(), ""
        self._news.connect(self._hear)

    @property
    def running(self) -> bool:
        return self._task.running

    def start(self, sheet: Sheet | None) -> None:
        """Read one sheet or, with None, every series that the bath can be set to."""
        session, self._stop = self._session, Event()
        try:
            bench = self._bench()
            run = RtdRun(bench, session.work, self._stop, self._news.emit)
            todo = [sheet] if sheet else unattended_sheets(bench.station, assess(session.job, budgets=False))
            if not todo:
                raise InputError(tr("The connected bath can take none of the series due now. Read them one at a time."))
            run.check(todo, unattended=sheet is None)
        except TripointError as error:
            self._end(str(error), "bad")
            return

        def work() -> list[str]:
            with closing(bench):
                return run.one(sheet) if sheet else run.unattended()

        self._task.start(work, self._done, lambda cause: self._end(cause, "bad"))
        self._hear(tr("Starting…"), todo[0].key)

    def stop(self) -> None:
        self._stop.set()

    def shut_down(self) -> None:
        self.stop()
        self._task.shut_down()

    def _bench(self) -> RtdBench:
        workspace, work = self._session.workspace, self._session.work
        instrument = workspace.instruments.station.connection("resistance").instrument
        setup, self._reminder = assess(work.job, budgets=False).setup, ""
        assert setup, "there is no sheet without a set-up"
        if instrument.port.port == SIMULATOR:
            return SimulatedRtdBench(work.job, setup, workspace.simulation_speed or _SPEED)
        if not setup.meter.compensator:
            workspace.instruments.join("resistance", work)
        if not (instrument.driver.any_current or instrument.driver.currents_ma):
            text = tr(
                "Tripoint cannot set the current of {name}. Make sure that it is the registration's {current} mA."
            )
            self._reminder = text.format(name=instrument.name, current=brief(setup.current_ma))
        return RtdBench(workspace.instruments.station)

    def _hear(self, text: str, key: str) -> None:
        if self.running:
            self.status, self.role, self.key = f"{text} {self._reminder}".strip(), "info", key
            self.changed.emit()

    def _done(self, notes: list[str]) -> None:
        ending = (
            tr("Stopped. The readings taken so far are saved.") if self._stop.is_set() else tr("The run has ended.")
        )
        self._end("\n".join([ending, *notes[:4], *(["…"] if notes[4:] else [])]), "warn" if notes else "good")

    def _end(self, text: str, role: str) -> None:
        self.status, self.role, self.key = text, role, ""
        self.changed.emit()
