"""The Standard PRTs page."""

from tripoint.engine.text import tr
from tripoint.gui.jobs.page import JobPage
from tripoint.gui.pages.standard_prts.history import HistoryDialog
from tripoint.gui.pages.standard_prts.its90.reference import ReferenceDialog
from tripoint.gui.pages.standard_prts.methods import methods
from tripoint.gui.pages.standard_prts.view import SessionView
from tripoint.gui.widgets.basic import button
from tripoint.gui.workspace import Workspace


def build(workspace: Workspace) -> JobPage:
    known = methods()
    kinds = tuple(method.kind for method in known.values())
    page = JobPage(
        workspace, tr("Standard PRTs"), kinds, lambda session: SessionView(session, known[session.job.procedure])
    )

    def show_history() -> None:
        HistoryDialog(page, workspace, page.view.session.job.header.item.serial if page.view else "").open()

    def edit_references() -> None:
        dialog = ReferenceDialog(page, workspace)
        dialog.saved.connect(page.refresh)
        dialog.open()

    assert page.tools
    page.tools.addWidget(button(tr("ITS-90 references…"), edit_references))
    page.tools.addWidget(button(tr("History…"), show_history))
    return page
