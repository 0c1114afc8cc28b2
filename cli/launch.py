"""Opening the window from the command line."""

from tripoint.cli import system_libraries
from tripoint.engine.errors import TripointError
from tripoint.records.files import data_folder


def book_location(given: str | None) -> str:
    return given or str(data_folder() / "book.sqlite")


def require_screen() -> None:
    if not system_libraries.has_display():
        raise TripointError("There is no display to open the window on. Try: tripoint demo --headless")
    if not system_libraries.ensure():
        raise TripointError("The window cannot open without those libraries.")


def open_window(location: str) -> int:
    require_screen()
    from tripoint.gui.application import run

    return run(location)
