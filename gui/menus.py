"""The menu bar. What an action needs is imported when it is chosen, to keep start-up short."""

from collections.abc import Callable, Mapping
from functools import partial
from importlib.metadata import version
from typing import TYPE_CHECKING

from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from tripoint.engine.text import LANGUAGES, current_language, tr
from tripoint.gui.pages import page_specs
from tripoint.gui.theme import THEMES, apply_theme

if TYPE_CHECKING:
    from tripoint.gui.window import MainWindow

WINDOW_LANGUAGES = ("en", "pl")


def add_menus(window: "MainWindow") -> None:
    bar, workspace = window.menuBar(), window.workspace
    file = bar.addMenu(tr("&File"))
    file.addAction(tr("Calculate a file…"), QKeySequence("Ctrl+I"), partial(_import, window))
    file.addAction(tr("Tables…"), QKeySequence("Ctrl+T"), partial(_tables, window))
    file.addAction(tr("Verify a certificate…"), partial(_verify, window))
    file.addSeparator()
    file.addAction(tr("Make a desktop shortcut"), partial(_shortcut, window))
    file.addSeparator()
    file.addAction(tr("Quit"), QKeySequence("Ctrl+Q"), window.close)

    view = bar.addMenu(tr("&View"))
    for number, (name, spec) in enumerate(page_specs().items(), 1):
        view.addAction(tr(spec.title), QKeySequence(f"Ctrl+{number}"), partial(window.enter_page, name))
    view.addSeparator()
    themes = {name: tr(title) for name, title in THEMES.items()}
    _choices(
        view.addMenu(tr("Theme")), themes, workspace.settings.get("theme", str) or "system", partial(_theme, window)
    )
    languages = {code: LANGUAGES[code] for code in WINDOW_LANGUAGES}
    _choices(view.addMenu("Language / Język"), languages, current_language(), partial(_language, window))

    help_menu = bar.addMenu(tr("&Help"))
    help_menu.addAction(tr("Manual"), QKeySequence("F1"), window.show_help)
    help_menu.addAction(tr("About Tripoint"), partial(_about, window))


def _choices(menu: QMenu, options: Mapping[str, str], current: str, choose: Callable[[str], None]) -> None:
    group = QActionGroup(menu)
    for value, title in options.items():
        action = group.addAction(menu.addAction(title, partial(choose, value)))
        action.setCheckable(True)
        action.setChecked(value == current)


def _import(window: "MainWindow") -> None:
    from tripoint.gui.files.import_dialog import import_file

    import_file(window, window.workspace)


def _tables(window: "MainWindow") -> None:
    from tripoint.gui.files.table_view import show_tables

    show_tables(window, window.workspace, ())


def _verify(window: "MainWindow") -> None:
    from tripoint.gui.jobs.verify_dialog import verify_certificate

    verify_certificate(window)


def _shortcut(window: "MainWindow") -> None:
    from tripoint.gui.shortcut import make_shortcut

    workspace = window.workspace
    with workspace.reporting():
        path = make_shortcut(["demo"] if workspace.simulation_speed else ["--book", workspace.book.database.location])
        window.show_notice(tr("Saved as {path}.", path=path), "good")


def _theme(window: "MainWindow", name: str) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    apply_theme(application, name)
    with window.workspace.reporting():
        window.workspace.settings.set("theme", name)


def _language(window: "MainWindow", code: str) -> None:
    with window.workspace.reporting():
        window.workspace.settings.set("language", code)
        window.workspace.restart_requested.emit(None)


def _about(window: "MainWindow") -> None:
    about = tr("Tripoint {version}, bench software for a legal-metrology laboratory.", version=version("tripoint"))
    window.show_notice(f"{about} {tr('The Polish and Russian texts are model-translated.')}", "info")
