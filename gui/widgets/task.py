"""Slow work off the GUI thread."""

from collections.abc import Callable
from threading import Thread
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal

from tripoint.gui.workspace import explain

Result = TypeVar("Result")


class Task(QObject):
    """Runs one function at a time for its owner. Starting another makes the answer of the earlier one void."""

    _ended = Signal(int, object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._turn, self.running = 0, False
        self._threads: list[Thread] = []
        self._ended.connect(self._deliver)

    def start(self, work: Callable[[], Result], done: Callable[[Result], None], failed: Callable[[str], None]) -> None:
        """`done` and `failed` are called in the GUI thread; `failed` gets the cause in words."""
        self._turn += 1
        turn, self.running = self._turn, True

        def run() -> None:
            try:
                answer: tuple[Any, Any] = (done, work())
            except Exception as error:  # the thread's edge: the technician hears of every failure
                answer = (failed, explain(error))
            if turn == self._turn:
                self._ended.emit(turn, *answer)

        self._threads = [*filter(Thread.is_alive, self._threads), Thread(target=run, daemon=True)]
        self._threads[-1].start()

    def forget(self) -> None:
        """Let the work end unheard."""
        self._turn, self.running = self._turn + 1, False

    def shut_down(self, wait_s: float = 15.0) -> None:
        self.forget()
        for thread in self._threads:
            thread.join(wait_s)

    def _deliver(self, turn: int, receiver: Callable[[Any], None], answer: object) -> None:
        if turn == self._turn:
            self.running = False
            receiver(answer)
