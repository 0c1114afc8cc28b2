"""Starting the window, and starting it anew in another language or on a restored book."""

import importlib
import logging
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

from PySide6.QtCore import QLibraryInfo, QLocale, QObject, QTimer, QTranslator
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox, QProgressDialog

from tripoint.engine.errors import TripointError
from tripoint.engine.text import set_language, tr
from tripoint.gui.menus import WINDOW_LANGUAGES
from tripoint.gui.pages.home.page import HomePage
from tripoint.gui.theme import apply_theme
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.task import Task
from tripoint.gui.window import MainWindow
from tripoint.gui.workspace import Workspace, explain
from tripoint.records.book import Book
from tripoint.records.book.database import BookDamaged
from tripoint.records.files import data_folder
from tripoint.records.settings import Settings
from tripoint.resources import FOLDER

_SETTLED_MS = 1500


class Desk(QObject):
    """Holds the one window on a book, and replaces it when asked to."""

    def __init__(self, book: Book, settings: Settings, simulation_speed: float | None = None) -> None:
        super().__init__()
        self._book, self._settings, self._speed = book, settings, simulation_speed
        self._task, self._chores, self._translator = Task(self), Task(self), QTranslator(self)
        self.window = self._open("home")
        with self.window.workspace.reporting():  # a damaged row must leave the way to a restore open
            if not book.registers.laboratory().name and isinstance(home := self.window.show_page("home"), HomePage):
                QTimer.singleShot(0, home, home.welcome)
        QTimer.singleShot(_SETTLED_MS, self, self.do_chores)
        hourly = QTimer(self, interval=3_600_000)
        hourly.timeout.connect(self.do_chores)
        hourly.start()

    def do_chores(self) -> None:
        """The daily backup; and loading the library that the first budget would otherwise wait for."""

        def chores() -> None:
            from tripoint.records.book.backups import back_up_daily

            importlib.import_module("GTC")
            if self._book.jobs.listing(limit=1) and not self._book.registers.laboratory().sample:
                back_up_daily(self._book.database)

        self._chores.start(chores, lambda nothing: None, lambda cause: self.window.show_notice(cause))

    def shut_down(self) -> None:
        self._chores.shut_down(600)

    def _open(self, page: str) -> MainWindow:
        choose_language(self._settings, self._translator)
        workspace = Workspace(self._book, self._settings, self._speed)
        workspace.restart_requested.connect(self._restart)
        window = MainWindow(workspace)
        window.show_page(page)
        window.show()
        return window

    def _restart(self, work: Callable[[], str] | None) -> None:
        """`work` runs while no page is open, so that nothing half typed can reach a book that it has replaced."""
        old = self.window
        QApplication.setQuitOnLastWindowClosed(False)
        if not old.close():
            QApplication.setQuitOnLastWindowClosed(True)
            return
        waiting = QProgressDialog(tr("Working on the book…"), "", 0, 0, minimumDuration=0)
        waiting.setCancelButton(None)

        def reopen(notice: str, role: str = "good") -> None:
            self.window = self._open(old.page_name)
            self.window.setGeometry(old.geometry())
            if notice:
                self.window.show_notice(notice, role)
            waiting.deleteLater()
            old.deleteLater()
            QApplication.setQuitOnLastWindowClosed(True)

        self._task.start(work or str, reopen, lambda cause: reopen(cause, "bad"))


def choose_language(settings: Settings, translator: QTranslator) -> None:
    """The one chosen, or else the system's if the window has it. `translator` gets Qt's own texts."""
    wanted = settings.get("language", str) or QLocale.system().name()[:2]
    code = wanted if wanted in WINDOW_LANGUAGES else "en"
    set_language(code)
    QApplication.removeTranslator(translator)
    if code != "en" and translator.load(f"qtbase_{code}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
        QApplication.installTranslator(translator)


def open_book(location: str) -> Book:
    """A damaged book is left untouched, unless the technician chooses to set it aside for its latest backup."""
    try:
        return Book(location)
    except BookDamaged as error:
        from tripoint.records.book import backups

        path = Path(location).expanduser()
        latest = next(iter(backups.listing(backups.beside(path))), None)
        offer = tr("Set the damaged file aside and go on with the backup {name}?", name=latest and latest.name)
        if latest is None or not dialogs.confirm(None, f"{error}\n\n{offer}", tr("Restore")):
            raise
        backups.replace_damaged(path, latest)
        return Book(location)


def run(location: str, job_id: int | None = None, simulation_speed: float | None = None) -> int:
    """Open the window on the book at `location`, and return the exit status once it is closed."""
    _log_to_file()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow Ctrl+C; all that is shown is saved
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Tripoint")
    application.setWindowIcon(QIcon(str(FOLDER / "icon.svg")))
    settings = Settings()
    apply_theme(application, settings.get("theme", str) or "system")
    choose_language(settings, QTranslator())
    try:
        book = open_book(location)
    except TripointError as error:
        print(error, file=sys.stderr)
        if application.platformName() != "offscreen":
            dialogs.message_box(None, str(error), QMessageBox.Icon.Critical).exec()
        return 2
    with book:
        desk = Desk(book, settings, simulation_speed)
        sys.excepthook = lambda kind, error, traceback: desk.window.show_notice(explain(error))
        if job_id is not None:
            desk.window.open_job(job_id)
        status = application.exec()
        desk.shut_down()
        return status


def _log_to_file() -> None:
    with suppress(OSError):  # a read-only data folder must not stop start-up
        data_folder().mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(data_folder() / "tripoint.log", "a", 1_000_000, 2, "utf-8")
        logging.basicConfig(handlers=[handler], format="%(asctime)s %(levelname)s %(name)s: %(message)s")
