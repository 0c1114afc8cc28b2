"""Input fields. Each holds its value as text, as the book does."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QCompleter, QLineEdit, QPlainTextEdit, QWidget

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import localised, parse_number
from tripoint.gui.theme import set_role
from tripoint.gui.widgets.basic import STRETCH, ems, fill, label, literal


class Field(QWidget):
    """`edited` comes with each keystroke, `committed` when the technician has finished, `entered` on Enter.

    `set_value` sends none of them. `noted` carries a remark to show under the field, and whether it is a problem.
    """

    edited = Signal()
    committed = Signal()
    entered = Signal()
    noted = Signal(str, bool)

    def value(self) -> str:
        return ""

    def set_value(self, value: str) -> None:
        """Show a value."""

    def mark(self, faulty: bool) -> None:
        """Outline the field, where it has an outline."""

    def ancestors(self) -> Iterator[QWidget]:
        widget = self.parentWidget()
        while widget is not None:
            yield widget
            widget = widget.parentWidget()

    def _changed(self) -> None:
        self.edited.emit()
        self.committed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.entered.emit()
        else:
            super().keyPressEvent(event)


class TextField(Field):
    def __init__(self, placeholder: str = "", suggestions: Iterable[str] = ()) -> None:
        super().__init__()
        self.editor = QLineEdit()
        self.editor.setPlaceholderText(placeholder)
        self.editor.textEdited.connect(self.edited)
        self.editor.editingFinished.connect(self.committed)
        if known := list(suggestions):
            completer = QCompleter(known, self)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            self.editor.setCompleter(completer)
            self.editor.returnPressed.connect(self._leave_suggestions)
        self.setFocusProxy(self.editor)
        self.parts = fill(self, (self.editor, 100), across=True, spacing=6)

    def value(self) -> str:
        return self.editor.text().strip()

    def set_value(self, value: str) -> None:
        if value != self.value():
            self.editor.setText(value)

    def mark(self, faulty: bool) -> None:
        set_role(self.editor, "problem" if faulty else "")

    def _leave_suggestions(self) -> None:
        """Their list would keep the Enter that closes it."""
        if (popup := self.editor.completer().popup()) and popup.isVisible():
            QTimer.singleShot(0, self, self.entered.emit)


class NumberField(TextField):
    """The one number field. It takes a comma or a point in any locale, and never replaces unreadable text.
    A value typed with another unit, such as 750 mmHg, is converted.

    `value` is the number with a point and all its digits, or else the text as typed. `role` names the instrument
    that could supply it: temperature, pressure, weight, resistance, air_temperature or humidity. The window gives
    such a field a button that takes the reading, for as long as an instrument has that role.
    `taken` follows such a reading, and says whether a simulator gave it.
    """

    taken = Signal(bool)

    def __init__(self, unit: str = "", placeholder: str = "", role: str = "") -> None:
        super().__init__(placeholder)
        self.role, self._equipped = role, False
        self.unit = label(unit, "muted", wrap=False)
        self.editor.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.editor.setMinimumWidth(ems(self, 5))
        self.editor.setMaximumWidth(ems(self, 12))
        self.editor.editingFinished.connect(self._show_converted)
        self.parts.addWidget(self.unit)
        self.parts.addStretch(1)

    def value(self) -> str:
        try:
            return format(self._number(), "f")
        except InputError:
            return super().value()

    def _number(self) -> Decimal:
        text = self.editor.text()
        try:
            return parse_number(text)
        except InputError:
            from tripoint.devices.reading import untranslated
            from tripoint.engine.units import in_unit

            unit = untranslated(self.unit.text())
            number = in_unit(text, unit)
            # Only a thermometer's field is surely a temperature; elsewhere 1 K may be an interval of 1 °C.
            if "temperature" in self.role or number == in_unit(text, unit, difference=True):
                return number
            raise

    def _show_converted(self) -> None:
        """What was typed in another unit gives way to the value that is stored."""
        try:
            parse_number(self.editor.text())
        except InputError:
            with suppress(InputError):
                self.editor.setText(localised(format(self._number(), "f")))

    def set_value(self, value: str) -> None:
        if value != self.value():
            try:
                self.editor.setText(localised(format(parse_number(value), "f")))
            except InputError:
                self.editor.setText(value)

    def number(self, key: str = "") -> float | None:
        """None if empty; InputError, naming `key`, if unreadable."""
        return float(parse_number(self.value(), key)) if self.value() else None

    def showEvent(self, event: QShowEvent) -> None:
        if self.role and not self._equipped:
            for widget in self.ancestors():
                if equip := getattr(widget, "equip", None):
                    self._equipped = True
                    equip(self)
        super().showEvent(event)


class _Combo(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a page must not change an entry

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + ems(self, 3))  # a narrow box cuts its choices
        super().showPopup()


class ChoiceField(Field):
    """`options` map value to label. With no value, nothing is chosen."""

    def __init__(self, options: Mapping[str, str], placeholder: str = "") -> None:
        super().__init__()
        self.editor = _Combo()
        self.editor.setPlaceholderText(placeholder)
        self.editor.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.editor.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.editor.setMinimumContentsLength(10)
        self.set_options(options)
        self.editor.activated.connect(self._changed)
        self.setFocusProxy(self.editor)
        fill(self, self.editor)

    def set_options(self, options: Mapping[str, str]) -> None:
        """The choice stays if it is still offered."""
        offered = [(self.editor.itemData(i), self.editor.itemText(i)) for i in range(self.editor.count())]
        if list(options.items()) != offered:
            chosen = self.value()
            self.editor.clear()
            for value, text in options.items():
                self.editor.addItem(text, value)
            self.set_value(chosen)

    def value(self) -> str:
        return str(self.editor.currentData() or "")

    def set_value(self, value: str) -> None:
        self.editor.setCurrentIndex(self.editor.findData(value))


class CheckField(Field):
    """Its value is "yes" or empty."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.editor = QCheckBox(literal(text))
        self.editor.clicked.connect(self._changed)
        self.setFocusProxy(self.editor)
        fill(self, self.editor, STRETCH, across=True)

    def value(self) -> str:
        return "yes" if self.editor.isChecked() else ""

    def set_value(self, value: str) -> None:
        self.editor.setChecked(value == "yes")


class _ShortLines(QPlainTextEdit):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.insertPlainText("\n")
        else:
            event.ignore()


class LinesField(Field):
    """A few lines of text. Tab leaves it, and with `enter_leaves` so does Enter; it is read when its dialog is
    accepted."""

    def __init__(self, lines: int = 3, placeholder: str = "", *, enter_leaves: bool = False) -> None:
        super().__init__()
        self.editor = _ShortLines() if enter_leaves else QPlainTextEdit()
        self.editor.setTabChangesFocus(True)
        self.editor.setPlaceholderText(placeholder)
        self.editor.setFixedHeight(self.fontMetrics().lineSpacing() * lines + 14)
        self.setFocusProxy(self.editor)
        fill(self, self.editor)

    def value(self) -> str:
        return self.editor.toPlainText().strip()

    def set_value(self, value: str) -> None:
        self.editor.setPlainText(value)
