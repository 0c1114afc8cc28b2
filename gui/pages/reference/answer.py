"""An answer on screen: figures, table, warnings, chart, and where it all comes from."""

import math
from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QSizePolicy, QWidget

from tripoint.engine.fluids.desk.model import Answer, Chart
from tripoint.engine.numbers import brief
from tripoint.gui.widgets.basic import STRETCH, ems, fill, label, say
from tripoint.gui.widgets.plot import Plot
from tripoint.gui.widgets.result import Figures
from tripoint.gui.widgets.table import TextTable


def _log_ticks() -> list[list[tuple[float, str]]]:
    """Labels at the decades alone: pyqtgraph's own run into each other."""
    powers = range(-12, 7)
    between = [(power + math.log10(digit), "") for power in powers for digit in range(2, 10)]
    return [[(power, brief(10.0**power)) for power in powers], between]


class AnswerView(QWidget):
    def __init__(self, large: int) -> None:
        super().__init__()
        self.problem, self.warnings = label(role="bad", selectable=True), label(role="warn", selectable=True)
        self.notes, self.provenance = label(role="muted", selectable=True), label(role="muted", selectable=True)
        self.figures = Figures(large)
        self.table: TextTable | None = None
        self.plot: Plot | None = None
        self._header: Sequence[str] = ()
        self._table_place, self._plot_place = QWidget(), QWidget()
        self._tables, self._plots = fill(self._table_place), fill(self._plot_place)
        parts = (self.problem, self.figures, self._table_place, self.warnings, self.notes)
        fill(self, *parts, (self._plot_place, 100), self.provenance, STRETCH)

    def show_answer(self, answer: Answer) -> None:
        say(self.problem, answer.problems.get("", ""))
        say(self.warnings, "\n".join(dict.fromkeys(answer.warnings)))
        say(self.notes, " ".join(answer.notes))
        say(self.provenance, "\n".join(f"{line.label}: {line.text}" for line in answer.provenance))
        self.figures.set_figures(answer.figures)
        self.figures.setVisible(bool(answer.figures))
        self._table_place.setVisible(bool(answer.table))
        self._plot_place.setVisible(answer.chart is not None)
        if answer.table:
            self._show_table(answer.table[0], answer.table[1:], answer.align)
        if answer.chart:
            self._show_chart(answer.chart)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._colour_legend()
        super().changeEvent(event)

    def _colour_legend(self) -> None:
        if self.plot is not None:
            self.plot.item.legend.setLabelTextColor(self.palette().text().color())
            for _, name in self.plot.item.legend.items:
                name.setText(name.text)

    def _show_table(self, header: Sequence[str], rows: Sequence[Sequence[str]], align: str) -> None:
        if self.table is None or header != self._header:
            if self.table is not None:
                self.table.hide()
                self.table.deleteLater()
            self.table, self._header = TextTable(header, align), header
            self.table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            self.table.verticalHeader().setDefaultSectionSize(round(1.45 * self.fontMetrics().height()))
            self._tables.addWidget(self.table)
        self.table.set_rows(rows)
        columns = self.table.horizontalHeader()
        if align.endswith("r"):  # numbers share the spare room; only text may take it all in the last column
            columns.setStretchLastSection(False)
            for place in range(len(header)):
                wanted = max(self.table.sizeHintForColumn(place), columns.sectionSizeHint(place))
                columns.resizeSection(place, max(wanted + ems(self, 0.5), ems(self, 11 if len(header) < 7 else 6)))
        frame = self.table.horizontalHeader().sizeHint().height() + self.table.horizontalScrollBar().sizeHint().height()
        self.table.setFixedHeight(self.table.verticalHeader().length() + frame + 2)

    def _show_chart(self, chart: Chart) -> None:
        if self.plot is None:
            self.plot = Plot(chart.title, chart.x_title, chart.y_title)
            self.plot.view.setMinimumHeight(ems(self, 20))
            self.plot.view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            self.plot.item.setLogMode(chart.log_x, chart.log_y)
            legend = self.plot.item.legend = pg.LegendItem(colCount=6)
            self.plot.item.layout.addItem(legend, 4, 1)  # below the axis, where it hides no curve
            for side, log in (("bottom", chart.log_x), ("left", chart.log_y)):
                if log:
                    self.plot.item.getAxis(side).setTicks(_log_ticks())
            self._plots.addWidget(self.plot)
            self._colour_legend()
        self.plot.heading.setText(chart.title)
        self.plot.clear()
        for curve in chart.curves:
            symbol = "o" if curve.marker else None
            self.plot.draw(curve.name, curve.x, curve.y, curve.colour, line=not curve.marker, symbol=symbol)
            self.plot.curve(curve.name).setSymbolSize(11)
        self.plot.item.enableAutoRange()
