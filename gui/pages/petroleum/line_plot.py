"""The calibration line of a bicapillary pycnometer, with the axes that GOST 3900-85 (2.3.2.2) gives it."""

from tripoint.engine.petroleum.methods.calibration import MOST_DIVISIONS, Line
from tripoint.engine.text import tr
from tripoint.gui.widgets.basic import ems
from tripoint.gui.widgets.plot import Plot


class LinePlot(Plot):
    def __init__(self) -> None:
        super().__init__(tr("Calibration line"), tr("Water number, g"), tr("Sum of the scales, Σ"))
        self.line: Line | None = None
        self.view.setFixedHeight(ems(self, 20))
        self.hide()

    def show_line(self, line: Line | None) -> None:
        """The points, the line, and on both sides of it the limit of two small divisions."""
        self.setVisible(line is not None)
        if line and line != self.line:
            ends = [min(line.sums), max(line.sums)]
            masses, band = [line.water_g(end) for end in ends], MOST_DIVISIONS * line.division
            self.draw(tr("Upper limit"), masses, [end + band for end in ends], 7)
            self.draw(tr("Lower limit"), masses, [end - band for end in ends], 7)
            self.draw(tr("Calibration line"), masses, ends, 0)
            self.draw(tr("Weighings"), line.masses_g, line.sums, 1, line=False, symbol="o")
        self.line = line
