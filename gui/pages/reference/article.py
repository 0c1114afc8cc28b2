"""One calculator: its inputs on the left, its answer on the right."""

import re
from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QFormLayout, QWidget

from tripoint.engine.fluids.desk import CALCULATORS
from tripoint.engine.fluids.desk.model import Answer, Calculator, Input
from tripoint.engine.text import tr
from tripoint.gui.pages.reference.answer import AnswerView
from tripoint.gui.pages.reference.solutes import SolutesField
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, row, scrolling
from tripoint.gui.widgets.fields import CheckField, ChoiceField, Field, NumberField, TextField
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.table import for_spreadsheet
from tripoint.gui.workspace import Workspace


def _field(one: Input) -> Field:
    match one.kind:
        case "number":
            return NumberField(one.unit, one.hint, one.role)
        case "choice":
            field = ChoiceField(one.choices())
            field.editor.setMaxVisibleItems(25)
            return field
        case "check":
            return CheckField(tr(one.label))
        case "solutes":
            return SolutesField()
        case "text":
            return TextField(one.hint)


class Article(QWidget):
    """`followed` asks for another calculator, with the values to carry over to it."""

    followed = Signal(str, dict)

    def __init__(self, workspace: Workspace, calculator: Calculator) -> None:
        super().__init__()
        self._workspace, self.calculator, self.answer = workspace, calculator, Answer()
        self.form, self.view = Form(), AnswerView(calculator.large)
        layout = self.form.layout()
        assert isinstance(layout, QFormLayout)
        layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        for one in calculator.inputs:
            self.form.add(one.key, "" if one.kind == "check" else tr(one.label), _field(one), one.example)
        self.form.edited.connect(self._compute)
        self.form.committed.connect(self._compute)

        self.copy_button = button(tr("Copy"), self._copy)
        self.tables_button = button(tr("Printed table…"), self._show_tables)
        self.links = {key: button(tr(CALCULATORS[key].title), partial(self._follow, key)) for key in calculator.related}
        actions = (self.copy_button, self.tables_button) if calculator.tables else (self.copy_button,)
        hint = [label(tr("A number may carry another unit, such as 68 °F or 750 mmHg."), "muted")]
        has_units = any(one.unit for one in calculator.inputs)
        inputs = column(self.form, *hint[:has_units], *self.links.values(), STRETCH)
        inputs.setContentsMargins(0, 0, 2, 0)
        left = scrolling(inputs)
        left.setFixedWidth(max(ems(self, calculator.input_ems), inputs.minimumSizeHint().width() + ems(self, 1)))
        top = row((label(tr(calculator.title), "title"), 1), *actions)
        fill(self, top, (row(left, (scrolling(self.view), 1), spacing=14), 1))

    def set_values(self, values: Mapping[str, str]) -> None:
        for key, value in values.items():
            self.form.fields[key].set_value(value)
        self._compute()

    def _compute(self) -> None:
        values = self.form.values()
        for one in self.calculator.inputs:
            self.form.set_visible(one.shown(values), one.key)
        self.answer = Answer()
        with self._workspace.reporting():
            self.answer = self.calculator.answer(values)
        self.form.show_problems(self.answer.problems)
        self.view.show_answer(self.answer)
        self.copy_button.setEnabled(bool(self.answer.figures or self.answer.table))

    def _follow(self, key: str) -> None:
        self.followed.emit(key, {"substance": self.form.values()["substance"]})

    def _show_tables(self) -> None:
        from tripoint.gui.files.table_view import show_tables

        show_tables(self, self._workspace, self.calculator.tables)

    def _copy(self) -> None:
        """The inputs, the answer and its source, as cells for a spreadsheet."""
        values, answer = self.form.values(), self.answer
        lines = [[tr(self.calculator.title)]]
        for one in self.calculator.inputs:
            if (value := values[one.key]) and one.shown(values) and one.kind != "solutes":
                field = self.form.fields[one.key]
                text = field.editor.text() if isinstance(field, TextField) else one.choices().get(value, "✓")
                lines.append(
                    [tr(one.label), text, one.unit if re.fullmatch(r"[-+−.,\d ]+(?:[eE][-+]?\d+)?", text) else ""]
                )
        lines += [[figure.label, figure.text, figure.unit] for figure in answer.figures] + answer.table
        lines += [[text] for text in dict.fromkeys(answer.warnings + answer.notes)]
        lines += [[line.label, line.text] for line in answer.provenance]
        QApplication.clipboard().setText("\n".join("\t".join(map(for_spreadsheet, line)).rstrip() for line in lines))
