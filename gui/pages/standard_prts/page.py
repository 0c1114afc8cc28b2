"""The Standard PRTs page."""

from tripoint.engine.text import tr
from tripoint.gui.jobs.page import JobPage
from tripoint.gui.pages.standard_prts.setup import KIND
from tripoint.gui.pages.standard_prts.view import SessionView
from tripoint.gui.workspace import Workspace


def build(workspace: Workspace) -> JobPage:
    return JobPage(workspace, tr("Standard PRTs"), (KIND,), SessionView)
