"""Starting the window."""

import logging
import signal
import sys
from contextlib import suppress
from logging.handlers import RotatingFileHandler

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

from tripoint.engine.errors import TripointError
from tripoint.gui.theme import apply_theme
from tripoint.gui.widgets.dialogs import message_box
from tripoint.gui.window import MainWindow
from tripoint.gui.workspace import Workspace, explain
from tripoint.records.book import Book
from tripoint.records.files import data_folder
from tripoint.records.settings import Settings
from tripoint.resources import FOLDER


def run(location: str, job_id: int | None = None, simulation_speed: float | None = None) -> int:
    """Open the window on the book at `location`, and return the exit status once it is closed."""
    _log_to_file()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow Ctrl+C; all that is shown is saved
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Tripoint")
    application.setWindowIcon(QIcon(str(FOLDER / "icon.svg")))
    settings = Settings()
    apply_theme(application, settings.get("theme", str) or "system")
    try:
        book = Book(location)
    except TripointError as error:
        print(error, file=sys.stderr)
        if application.platformName() != "offscreen":
            message_box(None, str(error), QMessageBox.Icon.Critical).exec()
        return 2
    with book:
        workspace = Workspace(book, settings, simulation_speed)
        sys.excepthook = lambda kind, error, traceback: workspace.problem.emit(explain(error))
        window = MainWindow(workspace)
        if job_id is not None:
            window.open_job(job_id)
        window.show()
        return application.exec()


def _log_to_file() -> None:
    with suppress(OSError):  # a read-only data folder must not stop start-up
        data_folder().mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(data_folder() / "tripoint.log", "a", 1_000_000, 2, "utf-8")
        logging.basicConfig(handlers=[handler], format="%(asctime)s %(levelname)s %(name)s: %(message)s")
