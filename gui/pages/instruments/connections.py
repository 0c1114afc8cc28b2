"""The list of instruments, the computer's ports, and beside them the chosen instrument."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget, QWidget

from tripoint.devices import ports
from tripoint.devices.connection import Instrument
from tripoint.devices.station import ROLES
from tripoint.engine.text import tr
from tripoint.gui.pages.instruments.dialog import InstrumentDialog
from tripoint.gui.pages.instruments.monitor import Monitor
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, column, fill, label, row
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.widgets.task import Task
from tripoint.gui.workspace import Workspace


class ConnectionsTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._instruments = workspace, workspace.instruments
        self._ports: list[ports.PortInfo] = []
        self._finding, self._name = Task(self), ""
        self.table = TextTable([tr("Name"), tr("Port"), tr("Roles")], empty=tr("No instrument has been added yet."))
        self.table.selectionModel().selectionChanged.connect(self._selected)
        self.table.opened.connect(lambda place: self._edit(self._instruments.layout.instruments[place]))
        self.add_button = button(tr("Add an instrument…"), lambda: self._edit(None), primary=True)
        self.change_button = button(tr("Change…"), lambda: self._edit(self._chosen()))
        self.remove_button = button(tr("Remove"), self._remove)
        self.ports = TextTable([tr("Port"), tr("Description")], empty=tr("This computer shows no serial port."))
        self.monitor, self._stack = Monitor(workspace), QStackedWidget()
        blank = label(tr("Add an instrument, then test its connection here."), "muted")
        blank.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack.addWidget(blank)
        self._stack.addWidget(self.monitor)
        left = column(
            row(self.add_button, self.change_button, self.remove_button, STRETCH),
            (self.table, 2),
            row(label(tr("Ports found"), "heading", wrap=False), STRETCH, button(tr("Look again"), self.find_ports)),
            (self.ports, 1),
        )
        fill(self, (left, 1), (self._stack, 1), across=True, margin=12, spacing=18)
        self._instruments.changed.connect(self._list)
        self._list()

    def find_ports(self) -> None:
        def found(present: list[ports.PortInfo]) -> None:
            self._ports = present
            self.ports.set_rows([(port.name, port.description) for port in present])

        self._finding.start(ports.list_ports, found, self._workspace.problem.emit)

    def choose(self, name: str) -> None:
        self._name = name
        self._list()

    def shut_down(self) -> None:
        self._finding.shut_down()
        self.monitor.shut_down()

    def _chosen(self) -> Instrument | None:
        return next((each for each in self._instruments.layout.instruments if each.name == self._name), None)

    def _list(self) -> None:
        layout = self._instruments.layout
        names = [each.name for each in layout.instruments]
        roles = [(tr(ROLES[role].label), duty.instrument) for role, duty in layout.roles.items()]
        self.table.set_rows(
            [
                (each.name, each.port.port, ", ".join(role for role, name in roles if name == each.name))
                for each in layout.instruments
            ]
        )
        self._name = self._name if self._name in names else next(iter(names), "")
        if names:
            self.table.selectRow(names.index(self._name))
        self._show_chosen()

    def _selected(self) -> None:
        for place in self.table.chosen()[:1]:
            self._name = self.table.rows[place][0]
            self._show_chosen()

    def _show_chosen(self) -> None:
        chosen = self._chosen()
        self.monitor.show_instrument(chosen)
        self._stack.setCurrentIndex(chosen is not None)
        self.change_button.setEnabled(chosen is not None)
        self.remove_button.setEnabled(chosen is not None)

    def _edit(self, old: Instrument | None) -> None:
        self.monitor.watching.set_value("")
        InstrumentDialog(self, self._workspace, self._ports, self.choose, old).open()

    def _remove(self) -> None:
        question = tr("Remove {name} with its settings and roles? Its readings stay.", name=self._name)
        if dialogs.confirm(self, question, tr("Remove")):
            with self._workspace.reporting():
                self._instruments.remove(self._name)
