"""The laboratory's details, operators, reference equipment and limits."""

from PySide6.QtWidgets import QTabWidget

from tripoint.engine.text import tr
from tripoint.gui.pages import Page
from tripoint.gui.pages.laboratory.details import DetailsTab
from tripoint.gui.pages.laboratory.registers import EquipmentTab, LimitsTab, OperatorsTab
from tripoint.gui.widgets.basic import fill, label
from tripoint.gui.workspace import Workspace


class LaboratoryPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.details, self.equipment = DetailsTab(workspace), EquipmentTab(workspace)
        self.operators, self.limits = OperatorsTab(workspace), LimitsTab(workspace)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.details, tr("Details"))
        self.tabs.addTab(self.equipment, tr("Reference equipment"))
        self.tabs.addTab(self.operators, tr("Operators"))
        self.tabs.addTab(self.limits, tr("Limits"))
        fill(self, label(tr("Laboratory"), "title"), (self.tabs, 1))

    def refresh(self) -> None:
        for tab in (self.details, self.equipment, self.operators, self.limits):
            tab.refresh()

    def shut_down(self) -> None:
        self.details.save()


build = LaboratoryPage
