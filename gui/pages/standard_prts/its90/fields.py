"""A number field for constants that certificates print with an exponent."""

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import localised, parse_number
from tripoint.gui.widgets.basic import ems
from tripoint.gui.widgets.fields import NumberField


class CoefficientField(NumberField):
    """It shows a stored value as 2.57e-14: written out, its sign and first digits would scroll out of sight."""

    def __init__(self, unit: str = "", placeholder: str = "") -> None:
        super().__init__(unit, placeholder)
        self.editor.setMaximumWidth(ems(self, 17))

    def set_value(self, value: str) -> None:
        try:
            number = parse_number(value)
        except InputError:
            super().set_value(value)
            return
        if format(number, "f") != self.value():
            self.editor.setText(localised(format(number, "e" if number else "f")))
            self.editor.setCursorPosition(0)
