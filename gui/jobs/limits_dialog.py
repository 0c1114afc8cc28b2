"""Reviewing and confirming a set of limits."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from tripoint.engine.limits import LimitSet, limit_defaults
from tripoint.engine.text import tr
from tripoint.gui.widgets.basic import ems, label
from tripoint.gui.widgets.dialogs import FormDialog
from tripoint.gui.widgets.fields import NumberField, TextField
from tripoint.gui.workspace import Workspace


def review_limits(parent: QWidget, workspace: Workspace, name: str, then: Callable[[LimitSet], None]) -> None:
    registers, defaults = workspace.book.registers, limit_defaults()[name]
    current = registers.limits(name)

    def save(values: dict[str, str]) -> None:
        then(registers.confirm_limits(name, values, values["operator"], workspace.today()))

    dialog = FormDialog(parent, tr(defaults.label), tr("Confirm these limits"), save)
    advice = tr(
        "The method leaves these limits to a text that Tripoint does not have. Compare each with the regulation in "
        "force and correct it. No certificate is issued on them until you have confirmed them once."
    )
    dialog.form.add_widget(label(advice, "warn"))
    for key, limit in defaults.limits.items():
        field = dialog.form.add(key, tr(limit.label), NumberField(tr(limit.unit)), current.values[key])
        field.editor.setMinimumWidth(ems(field, 9))  # beside a long caption, or it would hide the first digit
        origin = label(tr(limit.origin), "muted")
        origin.setContentsMargins(16, 0, 0, 6)
        dialog.form.add_widget(origin)
    dialog.form.add("operator", tr("Confirmed by"), TextField(suggestions=registers.operators()), workspace.operator())
    dialog.width_ems = 64
    dialog.open()
