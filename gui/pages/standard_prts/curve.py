"""The live curve of one measurement: resistance above, millikelvins about the plateau below."""

import math
from functools import partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from tripoint.engine.numbers import fixed
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.session.measurement import Measurement
from tripoint.gui.theme import SERIES
from tripoint.gui.widgets.basic import ems, fill, label, row, say
from tripoint.gui.widgets.plot import Plot

_PHASES = {
    "waiting": mark("Waiting"),
    "heating": mark("Heating"),
    "cooling": mark("Cooling"),
    "supercool": mark("Supercool"),
    "recovery": mark("Recovery"),
    "plateau": mark("Plateau"),
    "run-off": mark("Run-off"),
    "flat": mark("Steady"),
}
_NEAR_K = 13.0  # the melt and the hold of §19 lie within this of the point
_CLOSE_MK = 6.0


class LiveCurve(QWidget):
    """`marked` gives the span in seconds to which the technician has dragged the shaded plateau."""

    marked = Signal(float, float)

    def __init__(self) -> None:
        super().__init__()
        self.whole = Plot(tr("Resistance"), tr("Time, min"), "R, Ω")
        self.close_up = Plot(tr("Close-up"), tr("Time, min"), "Δt, mK")
        self._key, self._following, self._dragging = "", True, False
        self._measurement: Measurement | None = None
        self.region = pg.LinearRegionItem(brush=pg.mkBrush(46, 158, 99, 50), pen=pg.mkPen(SERIES[2], width=2))
        self._shade = pg.LinearRegionItem(brush=pg.mkBrush(46, 158, 99, 50), pen=pg.mkPen(None), movable=False)
        self._supercool = pg.TextItem(color=SERIES[1], anchor=(-0.08, 0.5))
        for plot, item in ((self.close_up, self.region), (self.whole, self._shade), (self.whole, self._supercool)):
            plot.item.addItem(item, ignoreBounds=True)
        for plot in (self.whole, self.close_up):
            plot.item.getAxis("left").setWidth(ems(self, 7.5))
            plot.item.getViewBox().sigYRangeChanged.connect(partial(_space_ticks, plot))
            plot.item.getViewBox().sigRangeChangedManually.connect(self._let_go)
            plot.menu.actions()[0].triggered.connect(self._let_go)
            plot.menu.insertAction(plot.menu.actions()[0], plot.menu.addAction(tr("Follow the readings"), self._follow))
        self.region.sigRegionChanged.connect(self._drag)
        self.region.sigRegionChangeFinished.connect(self._drop)

        self.latest, self.phase = label(role="figure", wrap=False, selectable=True), label(role="heading")
        self.trend = label(role="muted")
        fill(
            self,
            row(self.latest, (self.phase, 1), spacing=20),
            self.trend,
            (self.whole, 1),
            (self.close_up, 1),
            spacing=4,
        )

    def show_measurement(self, measurement: Measurement, *, movable: bool) -> None:
        if measurement.key != self._key:
            self._key, self._following = measurement.key, True
        self._measurement, analysis = measurement, measurement.analysis
        stretch = analysis.stretch if analysis else None
        candidate = stretch if stretch and (stretch.fault in (None, "short") or measurement.marked_s) else None
        minutes = np.array([(entry.elapsed_s or 0) / 60 for entry in measurement.readings])
        r_ohm = np.array([float(entry.value) for entry in measurement.readings])
        level_ohm = candidate.r_ohm if candidate else float(np.median(r_ohm[-5:])) if len(r_ohm) else 0.0
        self.whole.draw("R", minutes, r_ohm)
        self.close_up.draw("Δt", minutes, 1000 * (r_ohm - level_ohm) / measurement.ohm_per_k, symbol="o")
        self.close_up.curve("Δt").setSymbolSize(4)
        self.close_up.heading.setText(
            tr("About {level} Ω", level=fixed(level_ohm, 6)) if len(r_ohm) else tr("Close-up")
        )

        used = measurement.used
        span = measurement.marked_s or (candidate and (candidate.start_s, candidate.end_s))
        if not measurement.freezes and used:
            span = (used[0].elapsed_s or 0, used[-1].elapsed_s or 0)
        movable = movable and measurement.freezes and len(minutes) > 2
        self._place((span and (span[0] / 60, span[1] / 60)) or None, minutes[-1] if movable else None)
        self._mark_supercool(measurement, level_ohm)
        self.latest.setText(f"{fixed(r_ohm[-1], 6)} Ω" if len(r_ohm) else "— Ω")
        self.phase.setText(tr(_PHASES[analysis.phase]) if analysis else "")
        say(self.trend, _trend(measurement))
        if self._following and not self._dragging and len(r_ohm):
            self._frame(measurement, minutes, r_ohm, span or None)

    def _place(self, span: tuple[float, float] | None, last_minute: float | None) -> None:
        """With no plateau found, the region waits unshaded at the end, so that there is something to drag."""
        self._shade.setVisible(span is not None)
        self._shade.setRegion(span or (0, 0))
        self.region.setVisible(span is not None or last_minute is not None)
        self.region.setMovable(last_minute is not None)
        self.region.setOpacity(1.0 if span else 0.3)
        if not self._dragging:
            self.region.blockSignals(True)
            self.region.setRegion(span or (max((last_minute or 0) - 20, 0), last_minute or 0))
            self.region.blockSignals(False)

    def _mark_supercool(self, measurement: Measurement, level_ohm: float) -> None:
        stretch = measurement.analysis.stretch if measurement.analysis else None
        found = stretch is not None and stretch.fault in (None, "short") and stretch.supercool_k is not None
        self._supercool.setVisible(found)
        at: tuple[list[float], list[float]] = ([], [])
        if found and stretch and stretch.supercool_k and stretch.supercool_s:
            at = ([stretch.supercool_s / 60], [level_ohm - stretch.supercool_k * measurement.ohm_per_k])
            self._supercool.setText(tr("supercool {depth} K", depth=fixed(stretch.supercool_k, 2)))
            self._supercool.setPos(at[0][0], at[1][0] - 1.2 * measurement.ohm_per_k)
        self.whole.draw(tr("Supercool"), *at, 1, line=False, symbol="t1")

    def _frame(
        self, measurement: Measurement, minutes: np.ndarray, r_ohm: np.ndarray, span: tuple[float, float] | None
    ) -> None:
        end = max(minutes[-1], minutes[0] + 5)
        self.whole.item.setXRange(minutes[0], end, padding=0.02)
        near = r_ohm[np.abs(r_ohm - measurement.expected.r_ohm) < _NEAR_K * measurement.ohm_per_k]
        shown = np.append(near if measurement.freezes else r_ohm, r_ohm[-1])
        least = 0.002 * measurement.ohm_per_k
        self.whole.item.setYRange(shown.min() - least, shown.max() + least, padding=0.08)
        begin = span[0] / 60 - 8 if span else end - 30
        self.close_up.item.setXRange(max(begin, minutes[0]), end, padding=0.03)
        spread_mk = 1000 * np.ptp([float(e.value) for e in measurement.used] or [0]) / measurement.ohm_per_k
        half_mk = max(_CLOSE_MK / 2 if measurement.freezes else 0.5, 1.5 * spread_mk)
        self.close_up.item.setYRange(-half_mk, half_mk, padding=0)

    def _let_go(self) -> None:
        self._following = False

    def _follow(self) -> None:
        self._following = True
        if self._measurement:
            self.show_measurement(self._measurement, movable=self.region.movable)

    def _drag(self) -> None:
        self._dragging = True

    def _drop(self) -> None:
        self._dragging = False
        start, end = self.region.getRegion()
        self.marked.emit(60 * start, 60 * end)


def _space_ticks(plot: Plot, box: object, ends: tuple[float, float]) -> None:
    """One level of ticks, so that all have the same digits."""
    least = (ends[1] - ends[0]) / 6
    if 0 < least < math.inf:
        decade = 10.0 ** math.floor(math.log10(least))
        step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= least * 0.999)
        plot.item.getAxis("left").setTickSpacing(levels=[(step, 0)])


def _trend(measurement: Measurement) -> str:
    analysis = measurement.analysis
    if analysis is None or analysis.slope_mk_per_min is None or analysis.scatter_mk is None:
        return ""
    latest = tr(
        "Last 3 min: slope {slope} mK/min, scatter {scatter} mK",
        slope=fixed(analysis.slope_mk_per_min, 2, signed=True),
        scatter=fixed(analysis.scatter_mk, 2),
    )
    if (plateau := analysis.plateau) is None:
        return f"{latest}\n"
    whole = tr(
        "Plateau: slope {slope} mK/min, scatter {scatter} mK",
        slope=fixed(plateau.slope_mk_per_min, 3, signed=True),
        scatter=fixed(plateau.scatter_mk, 2),
    )
    return f"{latest}\n{whole}"
