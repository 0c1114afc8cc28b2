"""The results of the session, with W(t) and its deviation from the reference."""

import numpy as np
from PySide6.QtWidgets import QTabWidget

from tripoint.engine.text import tr
from tripoint.engine.thermometry.points import POINTS
from tripoint.engine.thermometry.session.procedure import Assessment
from tripoint.engine.thermometry.session.results import Calibration, deviation_mk
from tripoint.gui.jobs.budget import BudgetPanel
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.standard_prts.setup import AssessmentPanel
from tripoint.gui.widgets.basic import column, fill, row, scrolling
from tripoint.gui.widgets.plot import Plot
from tripoint.gui.widgets.result import ResultPanel


class ResultsPanel(AssessmentPanel):
    def __init__(self, session: JobSession) -> None:
        super().__init__()
        self._drawn: Calibration | None = None
        self.result = ResultPanel(large=2)
        self.w_plot = Plot("W(t)", "t68, °C", "W = R / R(0 °C)")
        self.deviation_plot = Plot(tr("Deviation from the reference"), "t68, °C", "ΔW, mK")
        self._plots = column(self.w_plot, self.deviation_plot)
        self.budget, self.tabs = BudgetPanel(session, rule=True), QTabWidget()
        self.tabs.addTab(row((scrolling(self.result), 1), (self._plots, 1), margin=8, spacing=16), tr("Results"))
        self.tabs.addTab(column(self.budget, margin=8), tr("Uncertainty"))
        fill(self, self.tabs)

    def show_assessment(self, assessment: Assessment) -> None:
        self.result.show_outcome(assessment.outcome)
        self.budget.show_outcome(assessment.outcome)
        calibration = assessment.calibration
        self._plots.setVisible(calibration is not None)
        if calibration is None or calibration is self._drawn:
            return
        self._drawn = calibration
        points, curve = list(calibration.w_by_cycle), calibration.curve()
        measured = np.array([0.0, *(POINTS[p].t_c for p in points)]), np.array([1.0, *map(calibration.w, points)])
        for plot, along, at in (
            (self.w_plot, curve[1], measured[1]),
            (self.deviation_plot, deviation_mk(*curve), deviation_mk(*measured)),
        ):
            plot.draw(tr("Characteristic"), curve[0], along)
            plot.draw(tr("Measured"), measured[0], at, 1, line=False, symbol="o")
