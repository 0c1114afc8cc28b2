"""One batch on the page: what to do next, and a tab for each part of the work."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTabWidget

from tripoint.engine.text import tr
from tripoint.engine.thermometry.rtd.procedure import assess
from tripoint.gui.jobs.budget import BudgetPanel
from tripoint.gui.jobs.certificate import CertificatePanel
from tripoint.gui.jobs.page import JobView
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.industrial_rtds.grids import SensorsTab
from tripoint.gui.pages.industrial_rtds.readings import ReadingsTab
from tripoint.gui.pages.industrial_rtds.results import ResultsTab
from tripoint.gui.pages.industrial_rtds.runner import Runner
from tripoint.gui.pages.industrial_rtds.setup import SetupTab
from tripoint.gui.widgets.basic import column, fill, label, onward_button, row, say
from tripoint.gui.widgets.focus import focus_first

_ROLES = {"incomplete": "info", "passed": "good", "refused": "bad"}
_REDRAW_MS = 250  # while readings stream in


class BatchView(JobView):
    def __init__(self, session: JobSession) -> None:
        super().__init__(session)
        self.runner = Runner(session, self)
        self.setup, self.sensors, self.readings = (
            SetupTab(session),
            SensorsTab(session),
            ReadingsTab(session, self.runner),
        )
        self.results, self.budget = ResultsTab(), BudgetPanel(session, rule=True)
        self.certificate = CertificatePanel(session)
        self.summary, self.next_button = (
            label(selectable=True),
            onward_button(tr("Go there"), self.go_on, primary=False),
        )
        self._budget_tab, self._documents_tab = column(self.budget, margin=8), column(self.certificate, margin=8)
        self.tabs = QTabWidget()
        for tab, title in (
            (self.setup, tr("Set-up")),
            (self.sensors, tr("Sensors")),
            (self.readings, tr("Readings")),
            (self.results, tr("Results")),
            (self._budget_tab, tr("Uncertainty")),
            (self._documents_tab, tr("Documents")),
        ):
            self.tabs.addTab(tab, title)
        fill(self, row((self.summary, 1), self.next_button), (self.tabs, 1))
        self._timer = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._timer.timeout.connect(self.refresh)
        self._following = ""
        for signal in (session.changed, self.runner.changed, session.workspace.instruments.changed):
            signal.connect(self._changed)
        self.tabs.currentChanged.connect(self._tab_changed)
        self.setup.points.finished.connect(self.next_button.setFocus)
        self._opened = False

    def reload(self) -> None:
        self.setup.equipment.reload()
        self.refresh()
        if not self._opened:
            self._opened = True
            self.go_on() if assess(self.session.typed, budgets=False).due else self.tabs.setCurrentWidget(self.results)

    def take_keyboard(self) -> None:
        self.readings.focus() if self.readings.isVisible() else focus_first(self.tabs.currentWidget())

    def busy(self) -> bool:
        return self.runner.running

    def shut_down(self) -> None:
        self._finish_editing()
        self._timer.stop()
        self.runner.shut_down()
        self.certificate.shut_down()

    def go_on(self) -> None:
        """Show the step that is due."""
        batch = assess(self.session.typed, budgets=False)
        tabs = {"setup": self.setup, "sensors": self.sensors, "budget": self._budget_tab, "": self._documents_tab}
        self.tabs.setCurrentWidget(tabs.get(batch.due, self.readings))
        if batch.due == "sensors":
            lacking = (key for key in batch.outcome.problems if key.startswith("sensor."))
            self.sensors.grid.go_to(next(lacking, ""))
            self.sensors.setFocus()
        elif batch.due not in tabs:
            self.readings.choose(batch.due)
            self.readings.focus()
        elif batch.due:
            focus_first(self.tabs.currentWidget())
        else:
            self.certificate.take_keyboard()

    def refresh(self) -> None:
        """Only the tab in sight is brought up to date."""
        job, running, tab = self.session.typed, self.runner.running, self.tabs.currentWidget()
        batch = assess(job, budgets=tab in (self.results, self._budget_tab))
        say(self.summary, batch.outcome.summary, _ROLES[batch.outcome.verdict])
        self.next_button.setText(tr("Go there") if batch.due else tr("Go on to the documents"))
        self.next_button.setVisible(not job.closed and not running and tab is not self._documents_tab)
        self.setup.setEnabled(not running)
        self.sensors.grid.locked = self.readings.sheet.grid.locked = job.closed or running
        if self.runner.key != self._following:
            self._following = self.runner.key
            self.readings.key = self.runner.key or self.readings.key
        if tab is self.setup:
            self.setup.refresh(job, batch.outcome.problems)
        elif tab is self.sensors:
            self.sensors.refresh(job, batch)
        elif tab is self.readings:
            self.readings.refresh(job, batch)
        elif tab is self.results:
            self.results.refresh(batch)
        elif tab is self._budget_tab:
            self.budget.show_outcome(batch.outcome)

    def _changed(self) -> None:
        if not self.runner.running or not self.sensors.grid.locked:
            self.refresh()
        elif not self._timer.isActive():
            self._timer.start()

    def _tab_changed(self) -> None:
        self._finish_editing()
        self.refresh()

    def _finish_editing(self) -> None:
        self.sensors.grid.finish_editing()
        self.readings.sheet.grid.finish_editing()
