"""Labelled fields, each with its problem beside it."""

from collections.abc import Mapping
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QLabel, QScrollArea, QWidget

from tripoint.gui.widgets.basic import column, label, say
from tripoint.gui.widgets.fields import Field

AnyField = TypeVar("AnyField", bound=Field)


class Form(QWidget):
    """Fields are known by key. Enter moves on to the next one; in the last, it sends `finished`."""

    edited = Signal(str)
    committed = Signal(str)
    finished = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.fields: dict[str, Field] = {}
        self._problems: dict[str, QLabel] = {}
        self._notes: dict[str, QLabel] = {}
        self._rows: dict[str, QWidget] = {}
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setHorizontalSpacing(14)
        self._layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self._layout.setLabelAlignment(Qt.AlignmentFlag.AlignLeft)

    def add(self, key: str, title: str, field: AnyField, value: str = "") -> AnyField:
        """Without a title, the field takes the whole width."""
        self.fields[key], self._problems[key] = field, label(role="problem")
        self._problems[key].hide()
        self._rows[key] = column(field, self._problems[key], spacing=2)
        if title:
            caption = label(title, wrap=False)
            caption.setFixedHeight(min(field.sizeHint().height(), 2 * self.fontMetrics().height()))
            (field.focusProxy() or field).setAccessibleName(title)
            self._layout.addRow(caption, self._rows[key])
        else:
            self._layout.addRow(self._rows[key])
        field.set_value(value)
        field.edited.connect(lambda: self.edited.emit(key))
        field.committed.connect(lambda: self.committed.emit(key))
        field.entered.connect(lambda: self._move_on(key))
        field.noted.connect(lambda text, faulty: self._show_note(key, text, faulty))
        return field

    def add_widget(self, widget: QWidget, key: str = "") -> None:
        """Anything across the whole width. With a key, it can be hidden as a field can."""
        self._layout.addRow(widget)
        if key:
            self._rows[key] = widget

    def add_heading(self, text: str, key: str = "") -> None:
        heading = label(text, "heading")
        heading.setContentsMargins(0, 8 if self._layout.rowCount() else 0, 0, 0)
        self.add_widget(heading, key)

    def set_visible(self, visible: bool, *keys: str) -> None:
        for key in keys:
            if self._layout.isRowVisible(self._rows[key]) != visible:
                self._layout.setRowVisible(self._rows[key], visible)

    def values(self) -> dict[str, str]:
        return {key: field.value() for key, field in self.fields.items()}

    def problem(self, key: str) -> str:
        return self._problems[key].text()

    def note(self, key: str) -> str:
        return self._notes[key].text() if key in self._notes else ""

    def show_problems(self, problems: Mapping[str, str], *, insist: bool = False) -> None:
        """A field that is merely still empty gets a quiet hint, unless `insist`."""
        for key, field in self.fields.items():
            faulty = key in problems and (insist or bool(field.value()))
            say(self._problems[key], problems.get(key, ""), "problem" if faulty else "muted")
            field.mark(faulty)

    def _show_note(self, key: str, text: str, faulty: bool) -> None:
        if key not in self._notes and text and (layout := self._rows[key].layout()):
            self._notes[key] = label()
            layout.addWidget(self._notes[key])
        if key in self._notes:
            say(self._notes[key], text, "problem" if faulty else "muted")

    def _move_on(self, key: str) -> None:
        keys = list(self.fields)
        for field in (self.fields[later] for later in keys[keys.index(key) + 1 :]):
            if field.isVisibleTo(self) and field.isEnabled():
                field.setFocus(Qt.FocusReason.TabFocusReason)
                for area in field.ancestors():
                    if isinstance(area, QScrollArea):
                        area.ensureWidgetVisible(field, 0, 3 * field.height())
                return
        self.finished.emit()
