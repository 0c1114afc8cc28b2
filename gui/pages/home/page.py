"""Open jobs, and what falls due."""

from datetime import timedelta

from tripoint.engine.text import tr
from tripoint.gui.jobs.listing import JobTable
from tripoint.gui.pages import Page
from tripoint.gui.widgets.basic import STRETCH, button, fill, label, row
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.workspace import Workspace

_NOTICE_DAYS = 60


class HomePage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._title = label(role="title")
        self._welcome = row(
            (
                label(tr("This book is new. Begin with the laboratory's name, which heads every certificate."), "info"),
                1,
            ),
            button(tr("Laboratory details…"), lambda: workspace.page_requested.emit("laboratory"), primary=True),
        )
        self.jobs = JobTable(workspace, tr("No job is open. Choose a bench on the left to register one."))
        nothing = tr("Nothing falls due in the next {days} days.", days=_NOTICE_DAYS)
        self.due = TextTable([tr("Valid until"), tr("Reference equipment"), tr("State")], empty=nothing)
        fill(
            self,
            self._title,
            self._welcome,
            row(label(tr("Open jobs"), "heading"), STRETCH, button(tr("Open the job"), self.jobs.open_chosen)),
            (self.jobs, 3),
            label(tr("Falling due"), "heading"),
            (self.due, 2),
        )

    def refresh(self) -> None:
        book, today = self.workspace.book, self.workspace.today()
        name = book.registers.laboratory().name
        self._title.setText(name or "Tripoint")
        self._welcome.setVisible(not name)
        self.jobs.set_jobs(book.jobs.listing(open_only=True))
        soon = [record for record in book.registers.equipment() if not record.valid_on(today + timedelta(_NOTICE_DAYS))]
        self.due.set_rows(
            sorted(
                (str(record.valid_until), record.title, tr("expires soon") if record.valid_on(today) else tr("expired"))
                for record in soon
            )
        )


build = HomePage
