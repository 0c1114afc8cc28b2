"""Reading instruments for one step, off the GUI thread."""

from collections.abc import Callable
from threading import Event, Lock, Thread

from PySide6.QtCore import QObject, Signal

from tripoint.engine.text import tr
from tripoint.gui.workspace import explain


class Run:
    """What the thread is given. `stop` ends it; `finish` does so because its work is complete."""

    def __init__(self, tell: Callable[["Run", str, bool], None]) -> None:
        self.stop, self.saving, self.complete = Event(), Lock(), False
        self._tell, self._troubled = tell, False

    def save(self, write: Callable[[], None], trouble: str = "") -> None:
        """Write to the book, unless the run has been stopped. `trouble` says why there is no reading to write."""
        with self.saving:
            if self.stop.is_set():
                return
            write()
        if trouble or self._troubled:
            self._troubled = bool(trouble)
            self._tell(self, trouble, False)

    def interrupted(self, error: Exception) -> None:
        self.save(lambda: None, str(error))

    def finish(self) -> None:
        self.complete = True
        self.stop.set()


class Runner(QObject):
    """`key` is the step being read, if any; `trouble` says why nothing is coming in.

    `ended` follows a run that came to its end by itself, with the step's key.
    """

    changed = Signal()
    ended = Signal(str)
    _news = Signal(object, str, bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.key, self.trouble = "", ""
        self._run: Run | None = None
        self._threads: list[Thread] = []
        self._news.connect(self._hear)

    @property
    def notice(self) -> str:
        again = f" {tr('Trying again; the readings so far are saved.')}" if self.key else ""
        return self.trouble and self.trouble + again

    def launch(self, key: str, work: Callable[[Run], None], *, simulated: bool) -> None:
        self.stop()
        run = Run(self._news.emit)

        def guarded() -> None:
            cause = ""
            try:
                work(run)
            except Exception as error:  # the thread's edge: the technician hears of every failure
                cause = explain(error)
            if run.complete or not run.stop.is_set():
                self._news.emit(run, cause, True)

        self.key, self._run = key, run
        thread = Thread(target=guarded, name="bridge", daemon=True)
        thread.start()
        if simulated:  # a real port's wait is not waited for: closing the station ends it
            self._threads = [*filter(Thread.is_alive, self._threads), thread]
        self.changed.emit()

    def stop(self) -> None:
        """Returns at once; no reading is saved after that, though the port may still be waiting for a reply."""
        if self._run:
            with self._run.saving:
                self._run.stop.set()
        self.key, self.trouble, self._run = "", "", None
        self.changed.emit()

    def shut_down(self) -> None:
        self.stop()
        for thread in self._threads:
            thread.join(15)

    def _hear(self, run: Run, trouble: str, over: bool) -> None:
        if run is not self._run:
            return
        key, self.trouble = self.key, trouble
        if over:
            self.key = ""
        self.changed.emit()
        if over:
            self.ended.emit(key)
