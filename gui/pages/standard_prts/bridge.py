"""Which bridge the session reads, and the dialog that says so."""

from collections.abc import Callable

from msgspec import structs
from PySide6.QtWidgets import QWidget

from tripoint.devices.bench import Bench, BridgeSettings, RealBench, SimulatedBench
from tripoint.devices.line import PortSettings, port_names
from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.gui.widgets.basic import label
from tripoint.gui.widgets.dialogs import FormDialog
from tripoint.gui.widgets.fields import CheckField, NumberField, TextField
from tripoint.gui.workspace import Workspace

_SECTION = "bridge"


def current_bench(workspace: Workspace) -> Bench | None:
    if workspace.simulation_speed:
        return SimulatedBench(workspace.simulation_speed)
    settings = workspace.settings.get(_SECTION, BridgeSettings)
    return RealBench(settings) if settings and settings.port.port else None


def set_up_bridge(parent: QWidget, workspace: Workspace, then: Callable[[], None]) -> None:
    old = workspace.settings.get(_SECTION, BridgeSettings) or BridgeSettings(PortSettings(""))

    def save(values: dict[str, str]) -> None:
        for key in ("baud", "channel", "reference"):
            if not values[key].isdecimal() or not 0 < int(values[key]) < 10**7:
                raise InputError(tr("Enter a whole number above zero."), key)
        port = structs.replace(old.port, port=values["port"], baud=int(values["baud"]))
        new = BridgeSettings(port, int(values["channel"]), int(values["reference"]), bool(values["ratio"]))
        workspace.settings.set(_SECTION, new)
        then()

    dialog, found = FormDialog(parent, "Isotech microK", tr("Save"), save), port_names()
    form = dialog.form
    form.add("port", tr("Port"), TextField(tr("empty: no bridge, readings are typed"), found), old.port.port)
    form.add_widget(label(tr("Ports found: {names}", names=", ".join(found) or "—"), "muted"))
    form.add("baud", tr("Baud rate"), NumberField(), str(old.port.baud))
    form.add("channel", tr("Sensor's channel"), NumberField(), str(old.channel))
    form.add("reference", tr("Reference channel"), NumberField(), str(old.reference))
    ratio = CheckField(tr("Read the ratio to the job's standard resistor"))
    form.add("ratio", "", ratio, "yes" if old.ratio else "")
    dialog.open()
