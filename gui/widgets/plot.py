"""A plot with labelled axes, a cursor read-out, and export to PNG and CSV."""

import csv
import html
import io
import math
from pathlib import Path
from typing import Any

import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QBuffer, QEvent, QPointF, Qt
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from tripoint.engine.numbers import fixed, localised
from tripoint.engine.text import tr
from tripoint.gui.theme import SERIES
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, ems, fill, label, row
from tripoint.records.files import safe_name, write_file


class _Axis(pg.AxisItem):  # type: ignore[misc]
    """Ticks with all the digits that tell them apart, and the language's decimal mark."""

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.logMode:
            return [localised(f"{10**value:.3g}") for value in values]
        decimals = next((n for n in range(12) if abs(round(spacing, n) - spacing) < spacing * 1e-6), 12)
        return [fixed(float(value), decimals) for value in values]


class Plot(QWidget):
    """`item` is the pyqtgraph PlotItem, for whatever this class does not offer. Axis titles include their unit."""

    def __init__(self, title: str, x_title: str, y_title: str, *, legend: bool = False) -> None:
        super().__init__()
        self.view = pg.PlotWidget(axisItems={side: _Axis(side) for side in ("left", "bottom")}, enableMenu=False)
        self.view.setMinimumHeight(ems(self, 11))
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.item: Any = self.view.getPlotItem()
        self.item.showGrid(True, True, 0.15)
        self.item.hideButtons()
        self._legend = self.item.addLegend(offset=(-10, 10)) if legend else None
        self._curves: dict[str, Any] = {}
        self.heading, self.read_out = label(title, "heading", wrap=False), label(role="muted", wrap=False)
        self.read_out.setMinimumWidth(1)
        self.set_axis_titles(x_title, y_title)

        self.menu, tools = QMenu(self), QToolButton()
        self.menu.addAction(tr("Show everything"), lambda: self.item.enableAutoRange())
        self.menu.addAction(tr("Save as PNG…"), lambda: self._export("png"))
        self.menu.addAction(tr("Save as CSV…"), lambda: self._export("csv"))
        tools.setText(tr("Plot"))
        tools.setMenu(self.menu)
        tools.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        fill(self, row(self.heading, STRETCH, self.read_out, tools), (self.view, 1), spacing=2)
        self.view.scene().sigMouseMoved.connect(self._follow)
        self._paint()

    def set_axis_titles(self, x_title: str, y_title: str) -> None:
        self._titles = (x_title, y_title)
        for side, text in zip(("bottom", "left"), self._titles, strict=True):
            self.item.getAxis(side).enableAutoSIPrefix(False)
            self.item.setLabel(side, html.escape(text))

    def curve(self, name: str, colour: int = 0, *, line: bool = True, symbol: str | None = None) -> Any:
        """The pyqtgraph curve of this name, made on first use. `colour` counts through the theme's series."""
        if name not in self._curves:
            ink = SERIES[colour % len(SERIES)]
            marks = {"symbol": symbol, "symbolSize": 7, "symbolBrush": ink, "symbolPen": None} if symbol else {}
            self._curves[name] = self.item.plot(
                name=html.escape(name), pen=pg.mkPen(ink, width=1.5) if line else None, antialias=True, **marks
            )
        return self._curves[name]

    def draw(
        self, name: str, x: ArrayLike, y: ArrayLike, colour: int = 0, *, line: bool = True, symbol: str | None = None
    ) -> None:
        self.curve(name, colour, line=line, symbol=symbol).setData(x, y)

    def clear(self) -> None:
        for curve in self._curves.values():
            self.item.removeItem(curve)
        self._curves.clear()

    def save(self, path: Path) -> None:
        """The picture or, if the name ends in .csv, the points of every curve."""
        if path.suffix.lower() != ".csv":
            buffer = QBuffer()
            self.view.grab().save(buffer, "PNG")
            write_file(path, bytes(buffer.data().data()))
            return
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow([tr("Curve"), *self._titles])
        for name, curve in self._curves.items():
            x, y = curve.getOriginalDataset()
            if x is not None:
                inert = f"'{name}" if name.startswith(("=", "+", "-", "@")) else name
                writer.writerows((inert, *point) for point in zip(x.tolist(), y.tolist(), strict=True))
        write_file(path, text.getvalue().encode("utf-8-sig"))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange) and hasattr(self, "menu"):
            self._paint()
        super().changeEvent(event)

    def _export(self, suffix: str) -> None:
        name = f"{safe_name(self.heading.text())}.{suffix}"
        if path := dialogs.save_path(self, name, f"{suffix.upper()} (*.{suffix})"):
            self.save(path if path.suffix.lower() == f".{suffix}" else path.with_name(f"{path.name}.{suffix}"))

    def _paint(self) -> None:
        palette = self.palette()
        self.view.setBackground(palette.base().color())
        for side in ("left", "bottom"):
            self.item.getAxis(side).setPen(palette.placeholderText().color())
            self.item.getAxis(side).setTextPen(palette.text().color())
        if self._legend is not None:
            self._legend.setLabelTextColor(palette.text().color())

    def _follow(self, position: QPointF) -> None:
        box, parts = self.item.getViewBox(), []
        if box.sceneBoundingRect().contains(position):
            point = box.mapSceneToView(position)
            for side, title, value, (low, high) in zip(
                ("bottom", "left"), self._titles, (point.x(), point.y()), box.viewRange(), strict=True
            ):
                decimals = min(max(3 - math.floor(math.log10(high - low or 1)), 0), 12)
                shown = localised(f"{10**value:.4g}") if self.item.getAxis(side).logMode else fixed(value, decimals)
                parts.append(f"{title}: {shown}")
        self.read_out.setText("    ".join(parts))
