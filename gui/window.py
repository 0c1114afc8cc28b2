"""The main window: the sidebar, the page in view, and the notice bar."""

from functools import partial

from PySide6.QtGui import QActionGroup, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QListWidget, QMainWindow, QStackedWidget

from tripoint.engine.text import tr
from tripoint.gui.pages import Page, build_page, page_specs
from tripoint.gui.theme import THEMES, apply_theme, set_role
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import button, column, label, row
from tripoint.gui.widgets.fields import NumberField
from tripoint.gui.workspace import Workspace


class MainWindow(QMainWindow):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self._specs = workspace, page_specs()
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
        self.setCentralWidget(row(self.sidebar, (column(self._notice_bar, (self._stack, 1), margin=12), 1), spacing=0))
        self._add_menus()

        simulated = f" — {tr('demo with simulated instruments')}" if workspace.simulation_speed else ""
        self.setWindowTitle(f"Tripoint{simulated}")
        room = self.screen().availableSize()
        self.resize(min(1366, room.width()), min(800, room.height() - 30))
        workspace.problem.connect(self._show_problem)
        workspace.job_requested.connect(self.open_job)
        workspace.page_requested.connect(self.show_page)
        self.sidebar.currentRowChanged.connect(self._turn_to)
        self.sidebar.setCurrentRow(0)

    def show_page(self, name: str) -> Page:
        self.sidebar.setCurrentRow(list(self._specs).index(name))
        return self._pages[name]

    def open_job(self, job_id: int) -> None:
        with self.workspace.reporting():
            procedure = self.workspace.book.jobs.load(job_id).procedure
            name = next(name for name, spec in self._specs.items() if procedure in spec.procedures)
            self.show_page(name).open_job(job_id)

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

    def _turn_to(self, place: int) -> None:
        name = list(self._specs)[place]
        if name not in self._pages:
            self._pages[name] = build_page(name, self.workspace)
            self._stack.addWidget(self._pages[name])
        self._stack.setCurrentWidget(self._pages[name])
        with self.workspace.reporting():
            self._pages[name].refresh()

    def _show_problem(self, text: str) -> None:
        self.notice.setText(text)
        self._notice_bar.show()

    def _add_menus(self) -> None:
        self.menuBar().addMenu(tr("&File")).addAction(tr("Quit"), QKeySequence("Ctrl+Q"), self.close)
        view = self.menuBar().addMenu(tr("&View"))
        for number, (name, spec) in enumerate(self._specs.items(), 1):
            view.addAction(tr(spec.title), QKeySequence(f"Ctrl+{number}"), partial(self.show_page, name))
        view.addSection(tr("Theme"))
        themes, current = QActionGroup(self), self.workspace.settings.get("theme", str) or "system"
        for name, title in THEMES.items():
            action = themes.addAction(view.addAction(tr(title), partial(self._set_theme, name)))
            action.setCheckable(True)
            action.setChecked(name == current)

    def _set_theme(self, name: str) -> None:
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        apply_theme(application, name)
        with self.workspace.reporting():
            self.workspace.settings.set("theme", name)
