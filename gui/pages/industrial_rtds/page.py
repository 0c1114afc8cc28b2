"""The Industrial RTDs page."""

from tripoint.engine.text import tr
from tripoint.gui.jobs.page import JobPage
from tripoint.gui.pages.industrial_rtds.setup import KINDS
from tripoint.gui.pages.industrial_rtds.view import BatchView
from tripoint.gui.workspace import Workspace


def build(workspace: Workspace) -> JobPage:
    return JobPage(workspace, tr("Industrial RTDs"), KINDS, BatchView)
