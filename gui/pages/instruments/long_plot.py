"""The logger's plot of the channels that share a unit."""

import math

import pyqtgraph as pg
from PySide6.QtCore import Signal

from tripoint.engine.text import tr
from tripoint.gui.pages.instruments.trace import Trace
from tripoint.gui.theme import SERIES
from tripoint.gui.widgets.plot import Plot


class LongPlot(Plot):
    """Its curves hold only outlines, so the menu's CSV asks the owner, by `csv_wanted`, for the log itself."""

    csv_wanted = Signal()

    def __init__(self, title: str, unit: str) -> None:
        super().__init__(title, tr("Time, min"), unit)
        self.item.getAxis("left").setWidth(self.fontMetrics().horizontalAdvance("0" * 13))
        self._legend = self.item.legend = pg.LegendItem(colCount=4)
        self.item.layout.removeItem(self.item.titleLabel)  # the legend takes its row, where it hides no curve
        self.item.layout.addItem(self.item.legend, 0, 1)
        self._paint()
        self._traces: dict[str, Trace] = {}
        self._drawn: dict[str, tuple[float, float, int, int]] = {}

    def follow(self, name: str, trace: Trace, colour: int) -> None:
        self._traces[name] = trace
        rows = math.ceil(len(self._traces) / self.item.legend.columnCount)
        self.item.layout.setRowFixedHeight(0, rows * (self.fontMetrics().height() + 8) + 10)
        curve = self.curve(name, colour)
        curve.opts["antialias"] = False
        curve.setPen(pg.mkPen(SERIES[colour % len(SERIES)], width=1))  # a wider pen takes Qt's slow path

    def redraw(self) -> None:
        """Draw anew each curve that has grown or been zoomed."""
        box = self.item.getViewBox()
        start, end = (-math.inf, math.inf) if box.autoRangeEnabled()[0] else box.viewRange()[0]
        bins = max(self.view.width() // 2, 100)
        for name, trace in self._traces.items():
            if self._drawn.get(name) != (state := (start, end, bins, len(trace.x))):
                self._drawn[name] = state
                x, y, joined = trace.outline(start, end, bins)
                self.curve(name).setData(x, y, connect="all" if joined.all() else joined)

    def _export(self, suffix: str) -> None:
        if suffix == "csv":
            self.csv_wanted.emit()
        else:
            super()._export(suffix)
