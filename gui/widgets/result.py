"""A result on screen: the verdict in words, the figures, and the working beneath."""

from collections.abc import Sequence

from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from tripoint.engine.outcome import Figure, Outcome
from tripoint.engine.text import tr
from tripoint.gui.widgets.basic import button, column, ems, fill, label, row, say
from tripoint.gui.widgets.table import TextTable

_ROLES = {"incomplete": "info", "passed": "good", "refused": "bad"}


class Figures(QWidget):
    """The first `large` figures are shown large. Values can be selected and copied."""

    def __init__(self, large: int = 1) -> None:
        super().__init__()
        self._large = large
        self._lines: list[tuple[QLabel, QLabel]] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(16)
        self._grid.setColumnStretch(0, 2)
        self._grid.setColumnStretch(1, 3)

    def shown(self) -> dict[str, str]:
        return {name.text(): value.text() for name, value in self._lines if name.text()}

    def set_figures(self, figures: Sequence[Figure]) -> None:
        while (place := len(self._lines)) < len(figures):
            role = "figure" if place < self._large else ""
            self._lines.append((label(role="muted"), label(role=role, wrap=not role, selectable=True)))
            for side, widget in enumerate(self._lines[-1]):
                self._grid.addWidget(widget, place, side)
        for place, (name, value) in enumerate(self._lines):
            say(name, figures[place].label if place < len(figures) else "")
            say(value, figures[place].shown if place < len(figures) else "")


class Working(QWidget):
    """Each intermediate value with its clause; folded until asked for."""

    def __init__(self) -> None:
        super().__init__()
        self.table = TextTable([tr("Step"), tr("Value"), tr("Clause")], "lrl")
        self.table.setMinimumHeight(ems(self, 20))
        self.table.hide()
        self.toggle = button(tr("Show the working"), lambda: self.table.setVisible(self.toggle.isChecked()))
        self.toggle.setCheckable(True)
        fill(self, row(self.toggle, None), (self.table, 1))

    def set_lines(self, lines: Sequence[Figure]) -> None:
        self.table.set_rows([(line.label, line.shown, line.clause) for line in lines])
        self.setVisible(bool(lines))


class ResultPanel(QWidget):
    """`extras`, such as a plot, stand between the figures and the working."""

    def __init__(self, large: int = 1, extras: Sequence[QWidget] = ()) -> None:
        super().__init__()
        self.verdict, self.reasons = label(selectable=True), label(role="warn", selectable=True)
        self.figures, self.working = Figures(large), Working()
        fill(self, column(self.verdict, self.reasons, self.figures, *extras, self.working), None)

    def show_outcome(self, outcome: Outcome) -> None:
        say(self.verdict, outcome.summary, _ROLES[outcome.verdict])
        say(self.reasons, "\n".join(outcome.reasons))
        self.figures.set_figures(outcome.figures)
        self.working.set_lines(outcome.working)
