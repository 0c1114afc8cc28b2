"""Dilution and blending, beside the work and without a job."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from tripoint.engine.alcohol import blend_sheet
from tripoint.engine.text import tr
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, row, scrolling
from tripoint.gui.widgets.dialogs import Dialog
from tripoint.gui.widgets.fields import ChoiceField, NumberField
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.result import ResultPanel


class BlendingDialog(Dialog):
    """`values` are the first entries, such as the strength that has just been measured."""

    def __init__(self, parent: QWidget, values: Mapping[str, str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Dilution and blending"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.form, self.outcome = Form(), ResultPanel(large=2)
        self._numbers: dict[str, NumberField] = {}
        start = blend_sheet.DEFAULTS | dict(values)
        for key, title in blend_sheet.LABELS.items():
            if key in blend_sheet.CHOICES:
                options = {value: tr(text) for value, text in blend_sheet.CHOICES[key].items()}
                self.form.add(key, tr(title), ChoiceField(options), start[key])
            else:
                self._numbers[key] = self.form.add(key, tr(title), NumberField(), start.get(key, ""))
        hint = tr(
            "An addition of strength 0 is water; a stronger one fortifies. Each volume is a true volume at its own "
            "temperature. Nothing here is saved in the book."
        )
        inputs = scrolling(column(self.form, label(hint, "muted"), STRETCH, spacing=14))
        close = button(tr("Close"), self.reject)
        fill(self, (row((inputs, 1), (scrolling(self.outcome), 1), spacing=18), 1), row(STRETCH, close), margin=14)
        self.form.edited.connect(self._refresh)
        self._refresh()
        room = self.screen().availableSize()
        self.resize(min(ems(self, 84), room.width() - 60), min(ems(self, 46), room.height() - 70))
        self._numbers["first.amount" if "first.strength" in values else "first.strength"].setFocus()

    def _refresh(self) -> None:
        values = self.form.values()
        units = {
            "strength": tr(blend_sheet.CHOICES["scale"][values["scale"]]),
            "t": "°C",
            "amount": "kg" if values["unit"] == "kg" else "dm³",
        }
        for key, field in self._numbers.items():
            self.form.set_visible(key not in blend_sheet.UNUSED[values["task"]], key)
            field.unit.setText(units[key.partition(".")[2]])
        outcome = blend_sheet.evaluate(values)
        self.form.show_problems(outcome.problems)
        self.outcome.show_outcome(outcome)
