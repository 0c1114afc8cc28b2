"""The Instruments page: what is connected, who has which role, and the free logger."""

from PySide6.QtWidgets import QTabWidget

from tripoint.engine.text import tr
from tripoint.gui.pages import Page
from tripoint.gui.pages.instruments.connections import ConnectionsTab
from tripoint.gui.pages.instruments.logger import LoggerTab
from tripoint.gui.pages.instruments.roles import RolesTab
from tripoint.gui.widgets.basic import fill, label
from tripoint.gui.workspace import Workspace


class InstrumentsPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.connections, self.roles, self.logger = ConnectionsTab(workspace), RolesTab(workspace), LoggerTab(workspace)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.connections, tr("Connections"))
        self.tabs.addTab(self.roles, tr("Roles"))
        self.tabs.addTab(self.logger, tr("Logger"))
        fill(self, label(tr("Instruments"), "title"), (self.tabs, 1))

    def refresh(self) -> None:
        self.connections.find_ports()
        self.roles.refresh()

    def busy(self) -> bool:
        return self.logger.run is not None

    def shut_down(self) -> None:
        self.connections.shut_down()
        self.logger.shut_down()


build = InstrumentsPage
