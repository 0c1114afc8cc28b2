"""The jobs of every bench, newest first."""

from tripoint.engine.text import tr
from tripoint.gui.jobs.listing import JobTable
from tripoint.gui.pages import Page
from tripoint.gui.widgets.basic import STRETCH, button, fill, label, row
from tripoint.gui.workspace import Workspace


class BookPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.jobs = JobTable(workspace, tr("The book has no job yet."))
        top = row(label(tr("Book"), "title"), STRETCH, button(tr("Open the job"), self.jobs.open_chosen))
        fill(self, top, (self.jobs, 1), label(workspace.book.database.location, "muted", selectable=True))

    def refresh(self) -> None:
        self.jobs.set_jobs(self.workspace.book.jobs.listing())


build = BookPage
