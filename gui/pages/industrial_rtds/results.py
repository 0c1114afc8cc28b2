"""The Results tab: each sensor's deviations inside the tolerance bands, its class, and its working."""

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from tripoint.engine.numbers import fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.rtd.classes import ToleranceClass
from tripoint.engine.thermometry.rtd.judging import Judgement
from tripoint.engine.thermometry.rtd.procedure import Batch
from tripoint.engine.thermometry.rtd.setup import Setup
from tripoint.engine.thermometry.rtd.working import working
from tripoint.gui.pages.industrial_rtds.grids import verdict_cell
from tripoint.gui.theme import SERIES
from tripoint.gui.widgets.basic import column, ems, fill, label, say
from tripoint.gui.widgets.grid import Cell, EditGrid
from tripoint.gui.widgets.plot import Plot
from tripoint.gui.widgets.result import Working

_SYMBOLS = ("o", "s", "t1", "d")


def _colour(setup: Setup, grade: ToleranceClass) -> int:
    """A sensor has the colour of its class's band; red is kept for the rejected."""
    return (2, 0, 1, 4)[setup.classes.index(grade)]


class ResultsTab(QWidget):
    """The sensor chosen in the table stands out in the plot, and has its reasons and working beneath the table."""

    def __init__(self) -> None:
        super().__init__()
        self._batch: Batch | None = None
        self._labels: list[pg.TextItem] = []
        self._drawn: object = None
        self.table, self.reasons, self.doubts, self.working = (
            EditGrid(),
            label(selectable=True),
            label(role="warn"),
            Working(),
        )
        self.working.table.setMinimumHeight(ems(self, 12))
        self.plot = Plot(tr("Deviations and tolerances"), "t, °C", tr("Deviation, °C"))
        self.table.selectionModel().currentRowChanged.connect(lambda: self._show_chosen())
        left = column((self.table, 1), self.reasons, self.doubts, self.working)
        fill(self, (left, 6), (self.plot, 5), across=True, margin=8, spacing=12)

    def refresh(self, batch: Batch) -> None:
        self._batch, setup = batch, batch.setup
        points = sorted(setup.points, key=lambda point: point.t_c) if setup else []

        def line(setup: Setup, judgement: Judgement) -> list[Cell]:
            r0, ratio, change = judgement.at("zero"), judgement.ratio, judgement.change_ohm
            texts = [
                setup.mean_text(r0.r_ohm) if r0 else "",
                fixed(ratio, 4) if ratio else "",
                *(fixed(one.deviation_k, 3, signed=True) if (one := judgement.at(p.key)) else "" for p in points),
                *(["" if change is None else setup.series_text(change)] if setup.ageing else []),
            ]
            return [verdict_cell(judgement), *(Cell(text, kind="number") for text in texts)]

        titles = [tr("Verdict"), "R0, Ω", "R100/R0", *(f"Δt({point.title})" for point in points)]
        self.table.set_cells(
            [each.sensor.serial for each in batch.judgements],
            [*titles, *(["ΔR0, Ω"] if setup and setup.ageing else [])],
            [line(setup, each) for each in batch.judgements] if setup else [],
        )
        if batch.judgements and not self.table.currentIndex().isValid():
            self.table.selectRow(0)
        say(self.doubts, "\n".join(batch.outcome.reasons[:3]))
        self._show_chosen()

    def _show_chosen(self) -> None:
        batch, place = self._batch, self.table.currentIndex().row()
        chosen = batch.judgements[place] if batch and 0 <= place < len(batch.judgements) else None
        text = " ".join([f"{chosen.sensor.serial}: {chosen.verdict}.", *chosen.reasons]) if chosen else ""
        say(self.reasons, text, (verdict_cell(chosen).tone if chosen else "") or "info")
        self.working.set_lines(working(batch.setup, chosen, batch.series) if batch and batch.setup and chosen else ())
        if batch and (drawn := (batch.judgements, batch.setup and batch.setup.classes, place)) != self._drawn:
            self._drawn = drawn
            self._draw(batch, chosen)

    def _draw(self, batch: Batch, chosen: Judgement | None) -> None:
        plot, setup = self.plot, batch.setup
        plot.clear()
        while self._labels:
            plot.item.removeItem(self._labels.pop())
        if setup is None:
            return
        tested = [point.t_c for point in setup.points]
        margin = 0.12 * (max(tested) - min(tested))
        for grade in setup.classes[: setup.classes.index(setup.acceptable[-1]) + 1]:
            low, high = max(grade.low_c, min(tested) - margin), min(grade.high_c, max(tested) + margin)
            t_c, ink = [low, 0.0, high], SERIES[_colour(setup, grade)]
            tolerances = [grade.tolerance_k(t) or 0.0 for t in t_c]
            for sign, mark in ((1, "+"), (-1, "−")):
                band = plot.curve(f"{tr('Class {name}', name=grade.name)} {mark}")
                band.setData(t_c, [sign * tolerance for tolerance in tolerances])
                band.setPen(pg.mkPen(ink, width=1.2, style=Qt.PenStyle.DashLine))
                self._labels.append(pg.TextItem(grade.name, ink, anchor=(1, (1 + sign) / 2)))
                self._labels[-1].setPos(high, sign * tolerances[-1])
                plot.item.addItem(self._labels[-1])
        for place, judgement in enumerate(batch.judgements):
            if judgement.points:
                colour = _colour(setup, judgement.grade) if judgement.grade else 3 if judgement.reasons else -1
                curve = plot.curve(judgement.sensor.serial, colour, symbol=_SYMBOLS[place % len(_SYMBOLS)])
                curve.setData(
                    [one.point.t_c for one in judgement.points], [one.deviation_k for one in judgement.points]
                )
                curve.setPen(pg.mkPen(SERIES[colour], width=3.5 if judgement is chosen else 1))
                curve.setSymbolSize(11 if judgement is chosen else 6)
