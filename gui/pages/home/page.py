"""Open jobs, and what falls due."""

from functools import partial

from PySide6.QtCore import QTimer

from tripoint.engine.text import tr
from tripoint.gui.jobs.listing import JobTable
from tripoint.gui.pages import Page, page_specs
from tripoint.gui.pages.home.welcome import ask_laboratory
from tripoint.gui.widgets.basic import STRETCH, button, fill, label, row
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.widgets.task import Task
from tripoint.gui.workspace import Workspace
from tripoint.records.due import NOTICE_DAYS, Due, falling_due


class HomePage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._title, self._task = label(role="title"), Task(self)
        self._due: list[Due] = []
        self._drawn = QTimer(self, singleShot=True, interval=50)  # the search waits until the page is on screen
        self._drawn.timeout.connect(self._find_due)
        advice = tr("This book is new. Begin with the laboratory's details, which head every certificate.")
        self._welcome = row((label(advice, "info"), 1), button(tr("Laboratory details…"), self.welcome, primary=True))
        self.starters = {
            name: button(f"{tr(spec.title)}…", partial(workspace.new_job_requested.emit, name))
            for name, spec in page_specs().items()
            if spec.procedures
        }
        # The benches' titles, since the methods' own would load every engine before the window shows.
        benches = {name: tr(spec.title) for spec in page_specs().values() for name in spec.procedures}
        self.jobs = JobTable(workspace, tr("No job is open. Register one with a button above."), tr("Bench"), benches)
        self.due = TextTable([tr("Valid until"), tr("Kind"), tr("Name and number"), tr("State")])
        self.due.opened.connect(self._open_due)
        fill(
            self,
            self._title,
            self._welcome,
            row(label(tr("New job"), "heading", wrap=False), *self.starters.values(), STRETCH),
            row(
                label(tr("Open jobs"), "heading", wrap=False),
                STRETCH,
                button(tr("Open the job"), self.jobs.open_chosen),
            ),
            (self.jobs, 3),
            label(tr("Falling due"), "heading"),
            (self.due, 2),
        )

    def refresh(self) -> None:
        book = self.workspace.book
        name = book.registers.laboratory().name
        self._title.setText(name or "Tripoint")
        self._welcome.setVisible(not name)
        self.jobs.set_jobs(book.jobs.listing(open_only=True, limit=200))
        self._drawn.start()

    def welcome(self) -> None:
        """Ask for the laboratory's details, then for the first job."""
        ask_laboratory(self, self.workspace, self.refresh)

    def shut_down(self) -> None:
        self._drawn.stop()
        self._task.shut_down()

    def _find_due(self) -> None:
        book, today = self.workspace.book, self.workspace.today()
        self._task.start(lambda: falling_due(book, today), self._show_due, self.workspace.problem.emit)

    def _show_due(self, due: list[Due]) -> None:
        self._due, self.due.empty = due, tr("Nothing falls due in the next {days} days.", days=NOTICE_DAYS)
        self.due.viewport().update()
        self.due.set_rows([(str(one.day or ""), one.kind, one.name, one.state) for one in due])

    def _open_due(self, place: int) -> None:
        if job_id := self._due[place].job_id:
            self.workspace.job_requested.emit(job_id)
        else:
            self.workspace.page_requested.emit("laboratory")


build = HomePage
