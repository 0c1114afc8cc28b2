"""The main window: the sidebar, the page in view, and the notice bar."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QDialog, QListWidget, QMainWindow, QStackedWidget, QWidget

from tripoint.engine.text import tr
from tripoint.gui.menus import add_menus
from tripoint.gui.pages import Page, build_page, page_specs
from tripoint.gui.theme import set_role
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import button, column, label, row, say, scrolling_if_cramped
from tripoint.gui.widgets.fields import NumberField
from tripoint.gui.widgets.focus import order_tabs, reveal
from tripoint.gui.workspace import Workspace

if TYPE_CHECKING:
    from tripoint.gui.manual import Manual


class MainWindow(QMainWindow):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self._specs = workspace, page_specs()
        self.manual: Manual | None = None
        self._pages: dict[str, Page] = {}
        self._stack = QStackedWidget()
        self.sidebar = QListWidget()
        set_role(self.sidebar, "sidebar")
        self.sidebar.addItems([tr(spec.title) for spec in self._specs.values()])
        self.sidebar.ensurePolished()
        self.sidebar.setFixedWidth(self.sidebar.sizeHintForColumn(0) + 12)
        self.notice = label(role="bad", selectable=True)
        self._notice_bar = row((self.notice, 1), button(tr("Dismiss"), lambda: self._notice_bar.hide()))
        self._notice_bar.hide()
        self._areas: dict[str, QWidget] = {}
        self.setCentralWidget(row(self.sidebar, (column(self._notice_bar, (self._stack, 1), margin=12), 1), spacing=0))
        add_menus(self)

        simulated = f" — {tr('demo with simulated instruments')}" if workspace.simulation_speed else ""
        self.setWindowTitle(f"Tripoint{simulated}")
        room = self.screen().availableSize()
        self.resize(min(1366, room.width()), min(800, room.height() - 30))
        workspace.problem.connect(self.show_notice)
        workspace.job_requested.connect(self.open_job)
        workspace.page_requested.connect(self.show_page)
        workspace.new_job_requested.connect(lambda name: self.show_page(name).new_job())
        self.sidebar.currentRowChanged.connect(self._turn_to)
        self.sidebar.setCurrentRow(0)
        for keys, step in (("Ctrl+PgDown", 1), ("Ctrl+PgUp", -1)):
            QShortcut(QKeySequence(keys), self, partial(self._turn_part, step))
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_keyboard)
        application.focusChanged.connect(self._offer_help)

    @property
    def page_name(self) -> str:
        return list(self._specs)[self.sidebar.currentRow()]

    def show_page(self, name: str) -> Page:
        self.sidebar.setCurrentRow(list(self._specs).index(name))
        return self._pages[name]

    def enter_page(self, name: str) -> None:
        """Show a page, with the keyboard in its first field."""
        self.show_page(name).take_keyboard()

    def focusNextPrevChild(self, forward: bool) -> bool:
        order_tabs(self)
        return super().focusNextPrevChild(forward)

    def open_job(self, job_id: int) -> None:
        with self.workspace.reporting():
            procedure = self.workspace.book.jobs.load(job_id).procedure
            name = next(name for name, spec in self._specs.items() if procedure in spec.procedures)
            page = self.show_page(name)
            page.open_job(job_id)
            page.take_keyboard()

    def show_notice(self, text: str, role: str = "bad") -> None:
        say(self.notice, text, role)
        self._notice_bar.show()

    def show_help(self) -> None:
        from tripoint.gui.manual import Manual

        if modal := QApplication.activeModalWidget():  # it blocks every window but its own children
            manual = modal.findChild(Manual) or Manual(modal, self.size())
        else:
            manual = self.manual = self.manual or Manual(self, self.size())
        manual.turn_to(self._specs[self.page_name].manual or f"{self.page_name.replace('_', '-')}.md")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._notice_bar.hide()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.sidebar.hasFocus():
            self.enter_page(self.page_name)
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        question = tr("A measurement is running. Stop it and quit? Every reading shown is in the book.")
        if any(page.busy() for page in self._pages.values()) and not dialogs.confirm(self, question, tr("Quit")):
            event.ignore()
            return
        self.shut_down()
        event.accept()

    def shut_down(self) -> None:
        for page in self._pages.values():
            page.shut_down()
        self.workspace.shut_down()

    def equip(self, field: NumberField) -> None:
        """A field with a role asks for this when it is first shown."""
        from tripoint.gui.instruments.take import TakeButton

        field.parts.insertWidget(2, TakeButton(field, self.workspace))

    def _follow_keyboard(self, old: QWidget | None, new: QWidget | None) -> None:
        """Nothing scrolls away under a click."""
        if old and new and QApplication.mouseButtons() == Qt.MouseButton.NoButton:
            reveal(new)

    def _offer_help(self) -> None:
        """A modal dialog cuts the menu's keys off, so it gets an F1 of its own."""
        modal = QApplication.activeModalWidget()
        if modal and not modal.property("has_help") and modal in self.findChildren(QDialog):
            modal.setProperty("has_help", True)
            QShortcut(QKeySequence("F1"), modal).activated.connect(self.show_help)

    def _turn_part(self, step: int) -> None:
        self._pages[self.page_name].turn(step)

    def _turn_to(self, place: int) -> None:
        name = list(self._specs)[place]
        if name not in self._pages:
            self._pages[name] = build_page(name, self.workspace)
            self._areas[name] = scrolling_if_cramped(self._pages[name])
            self._stack.addWidget(self._areas[name])
        self._stack.setCurrentWidget(self._areas[name])
        with self.workspace.reporting():
            self._pages[name].refresh()
