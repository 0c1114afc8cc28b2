"""What all pages share: the book, this computer's settings, and the way to tell the technician of a problem."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from tripoint.engine.errors import TripointError
from tripoint.engine.text import tr
from tripoint.records.book import Book
from tripoint.records.book.database import now_utc
from tripoint.records.settings import Settings

if TYPE_CHECKING:
    from tripoint.gui.instruments.hub import Instruments

logger = logging.getLogger(__name__)


class Workspace(QObject):
    """With a `simulation_speed`, as in the demo, the instruments are simulated and their clock runs that fast."""

    problem = Signal(str)
    job_requested = Signal(int)
    page_requested = Signal(str)
    new_job_requested = Signal(str)  # the bench's page
    restart_requested = Signal(object)  # None, or what to do between the two windows; that returns a notice

    def __init__(self, book: Book, settings: Settings, simulation_speed: float | None = None) -> None:
        super().__init__()
        self.book, self.settings, self.simulation_speed = book, settings, simulation_speed

    @cached_property
    def instruments(self) -> "Instruments":
        """Loaded when first needed, to keep start-up short."""
        from tripoint.gui.instruments.hub import Instruments

        return Instruments(self)

    def shut_down(self) -> None:
        if "instruments" in vars(self):
            self.instruments.shut_down()

    def today(self) -> date:
        return now_utc().astimezone().date()

    def operator(self) -> str:
        """Who last worked at this computer, or else anybody whom the book knows."""
        known, last = self.book.registers.operators(), self.settings.get("operator", str)
        return last if last and last in known else next(iter(known), "")

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Show a failure of the block in the window's notice bar, instead of raising it."""
        try:
            yield
        except TripointError as error:
            self.problem.emit(str(error))


def explain(error: BaseException) -> str:
    """An error in words for the technician. One that the program did not expect is logged too."""
    if isinstance(error, TripointError):
        return str(error)
    logger.error("Unexpected error", exc_info=error)
    return tr(
        "Something went wrong inside Tripoint ({why}). What was saved is safe; the details are in tripoint.log in "
        "the data folder.",
        why=f"{type(error).__name__}: {error}"[:200],
    )
