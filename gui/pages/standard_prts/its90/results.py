"""The results of the ITS-90 procedures: figures, plots, the uncertainty, and the sensor file."""

import numpy as np
from PySide6.QtWidgets import QTabWidget

from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.comparison import Compared, ComparisonAssessment
from tripoint.engine.thermometry.its90.conversion_job import ConversionAssessment
from tripoint.engine.thermometry.its90.sensor import Its90Sensor
from tripoint.engine.thermometry.its90.session.procedure import Its90Assessment
from tripoint.engine.thermometry.its90.session.results import deviation_mk
from tripoint.engine.thermometry.sensor_file import sensor_to_json
from tripoint.engine.thermometry.session.procedure import Assessment
from tripoint.gui.jobs.budget import BudgetPanel
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.standard_prts.setup import AssessmentPanel
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, column, fill, row, scrolling
from tripoint.gui.widgets.plot import Plot
from tripoint.gui.widgets.result import ResultPanel
from tripoint.records.files import safe_name, write_file

T90 = "t₉₀, °C"


def residual_plot() -> Plot:
    return Plot(tr("Residuals"), T90, tr("Curve less reference, mK"))


def draw_residuals(plot: Plot, compared: Compared | None) -> None:
    t_c, residual_mk = (compared.fit.t_c, compared.fit.residual_mk) if compared else (np.empty(0), np.empty(0))
    plot.draw(tr("Fitted curve"), compared.fit.range_c if compared else [], [0.0, 0.0] if compared else [])
    plot.draw(tr("Residuals"), t_c, residual_mk, 1, line=False, symbol="o")


class SensorResults(AssessmentPanel):
    """`draw` fills the plots. It returns whether there was anything to draw, and the sensor that can be saved."""

    def __init__(self, session: JobSession, plots: list[Plot], budget: BudgetPanel | None = None) -> None:
        super().__init__()
        self._session, self.plots = session, plots
        self.sensor: Its90Sensor | None = None
        self.save_button = button(tr("Save the sensor file…"), self._save)
        self.result, self.tabs = ResultPanel(1, [row(self.save_button, STRETCH)]), QTabWidget()
        self._plots = column(*plots)
        self.tabs.addTab(row((scrolling(self.result), 1), (self._plots, 1), margin=8, spacing=16), tr("Results"))
        self.budget = budget
        if self.budget:
            self.tabs.addTab(column(self.budget, margin=8), tr("Uncertainty"))
        self.tabs.setTabBarAutoHide(True)
        fill(self, self.tabs)

    def draw(self, assessment: Assessment) -> tuple[bool, Its90Sensor | None]:
        return False, None

    def show_assessment(self, assessment: Assessment) -> None:
        self.result.show_outcome(assessment.outcome)
        if self.budget:
            self.budget.show_outcome(assessment.outcome)
        drawn, self.sensor = self.draw(assessment)
        self._plots.setVisible(drawn)
        self.save_button.setVisible(self.sensor is not None)

    def _save(self) -> None:
        job = self._session.job
        path = dialogs.save_path(self, f"{safe_name(job.header.item.serial)}.json", "JSON (*.json)")
        if path and self.sensor:
            notes = {"serial": job.header.item.serial} | ({"simulated": True} if job.simulated else {})
            with self._session.workspace.reporting():
                write_file(path, sensor_to_json(self.sensor, **notes).encode())


class FixedPointResults(SensorResults):
    def __init__(self, session: JobSession) -> None:
        plots = [
            Plot("W(t)", T90, f"W = R / {tr('R(0.01 °C)')}"),
            Plot(tr("Deviation from the reference"), T90, "W − Wr, mK"),
        ]
        super().__init__(session, plots, BudgetPanel(session, rule=True))

    def draw(self, assessment: Assessment) -> tuple[bool, Its90Sensor | None]:
        assert isinstance(assessment, Its90Assessment)
        if (calibration := assessment.result) is None:
            return False, None
        if calibration.sensor is self.sensor:  # only the budget has changed
            return True, self.sensor
        t_c, w = calibration.curve()
        at_c, at_w = np.array([(0.01, 1.0), *((e.ratio.t_c, e.ratio.w) for e in calibration.realized.values())]).T
        shown = ((w, at_w), (deviation_mk(t_c, w), deviation_mk(at_c, at_w)))
        for plot, (along, at) in zip(self.plots, shown, strict=True):
            plot.draw(tr("Characteristic"), t_c, along)
            plot.draw(tr("Measured"), at_c, at, 1, line=False, symbol="o")
        return True, calibration.sensor


class ComparisonResults(SensorResults):
    def __init__(self, session: JobSession) -> None:
        super().__init__(session, [Plot("R(t)", T90, "R, Ω"), residual_plot()], BudgetPanel(session))
        self._drawn: object = None

    def draw(self, assessment: Assessment) -> tuple[bool, Its90Sensor | None]:
        assert isinstance(assessment, ComparisonAssessment)
        if (compared := assessment.result) is None:
            return False, None
        points = compared.fit.t_c.tolist(), compared.r_ohm.tolist(), compared.fit.residual_mk.tolist()
        if points == self._drawn:  # only the budget has changed
            return True, compared.fit.sensor
        self._drawn, t_c = points, np.linspace(*compared.fit.range_c, 200)
        self.plots[0].draw(tr("Fitted curve"), t_c, compared.fit.resistance_ohm(t_c))
        self.plots[0].draw(tr("Measured"), compared.fit.t_c, compared.r_ohm, 1, line=False, symbol="o")
        draw_residuals(self.plots[1], compared)
        return True, compared.fit.sensor


class ConversionResults(SensorResults):
    def __init__(self, session: JobSession) -> None:
        super().__init__(session, [Plot(tr("Gap to the old curve, converted"), T90, "Δt, mK")])

    def draw(self, assessment: Assessment) -> tuple[bool, Its90Sensor | None]:
        assert isinstance(assessment, ConversionAssessment)
        if (conversion := assessment.result) is None:
            return False, None
        self.plots[0].draw("Δt", conversion.t_c, conversion.gap_mk)
        return True, conversion.sensor
