"""A field for any number of solutes."""

from PySide6.QtWidgets import QWidget

from tripoint.engine.text import tr
from tripoint.gui.widgets.basic import fill, row
from tripoint.gui.widgets.fields import Field, NumberField, TextField


class SolutesField(Field):
    """A row for each solute, and always an empty one below. Its value has lines of formula, tab, concentration."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[tuple[TextField, NumberField]] = []
        self._layout = fill(self, spacing=4)
        self._grow()
        self.setFocusProxy(self.lines[0][0])

    def value(self) -> str:
        pairs = [(" ".join(name.value().split()), " ".join(amount.value().split())) for name, amount in self.lines]
        return "\n".join("\t".join(pair) for pair in pairs if any(pair))

    def set_value(self, value: str) -> None:
        given = [line.split("\t") for line in value.splitlines()]
        while len(self.lines) <= len(given):
            self._grow()
        for place, line in enumerate(self.lines):
            for field, text in zip(line, given[place] if place < len(given) else ("", ""), strict=True):
                field.set_value(text)

    def _grow(self) -> None:
        name, amount = TextField(tr("Formula")), NumberField(placeholder=tr("Value"))
        name.editor.setAccessibleName(tr("Formula"))
        amount.editor.setAccessibleName(tr("Value"))
        amount.unit.hide()
        self._layout.addWidget(row((name, 1), (amount, 1), spacing=4))
        if self.lines:
            QWidget.setTabOrder(self.lines[-1][1].editor, name.editor)
        QWidget.setTabOrder(name.editor, amount.editor)
        self.lines.append((name, amount))
        for field in (name, amount):
            field.edited.connect(self._edited)
            field.entered.connect(self.focusNextChild)

    def _edited(self) -> None:
        if any(field.value() for field in self.lines[-1]):
            self._grow()
        self.edited.emit()
