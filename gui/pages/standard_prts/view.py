"""A fixed-point session: its steps on the left, and the chosen one on the right."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QListWidget, QStackedWidget, QWidget

from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.procedure import Step
from tripoint.gui.jobs.certificate import CertificatePanel
from tripoint.gui.jobs.page import JobView
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.standard_prts.live import LivePanel
from tripoint.gui.pages.standard_prts.measurement import MeasurementPanel
from tripoint.gui.pages.standard_prts.methods import Method
from tripoint.gui.pages.standard_prts.setup import QuestionPanel, StepPanel
from tripoint.gui.theme import set_role
from tripoint.gui.widgets.basic import button, column, ems, fill, label, onward_button, row, say
from tripoint.gui.widgets.focus import focus_first

RESULTS, CERTIFICATE = "results", "certificate"
_REDRAW_MS = 100


class SessionView(JobView):
    """`key` is the step in sight."""

    def __init__(self, session: JobSession, method: Method) -> None:
        super().__init__(session)
        self._method = method
        self.assessment = method.assess(session.job, budgets=False)
        self.key = CERTIFICATE if session.job.closed else self._due()
        if self.key == "inspection":  # a known sensor brings its registration along, and that wants a look first
            self.key = "setup"
        self._keys: list[str] = []
        self._unattended = False
        self.setup, self.measurement = method.setup(session), method.measurement(session)
        self.results, self.certificate = method.results(session), CertificatePanel(session)
        self.questions: dict[str, StepPanel] = {}
        self._stack = QStackedWidget()
        for panel in (self.setup, self.measurement, self.results, self.certificate):
            self._stack.addWidget(panel)

        self.steps = QListWidget()
        set_role(self.steps, "steps")
        self.steps.setWordWrap(True)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.currentRowChanged.connect(lambda place: self.go_to(self._keys[place]))
        self.run_button = button(tr("Run the simulated session"), self._run_unattended, primary=True)
        self.advice = label(role="info")
        self.next_button = onward_button(tr("Next step"), self._next)
        left = column(self.run_button, (self.steps, 1))
        left.setFixedWidth(ems(self, 20))
        fill(
            self, left, (column(row((self.advice, 1), self.next_button), (self._stack, 1)), 1), across=True, spacing=12
        )

        # While the bridge is read, the screen is redrawn on a timer instead of for each reading.
        self._redraw = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._redraw.timeout.connect(self.refresh)
        session.changed.connect(self._changed)
        self._follow(self.measurement)

    def hasHeightForWidth(self) -> bool:
        return False  # or the page would scroll to give the plots the height that they wish for

    def reload(self) -> None:
        for panel in self._panels():
            panel.reload()
        self.refresh()

    def busy(self) -> bool:
        return any(panel.busy() for panel in self._panels())

    def shut_down(self) -> None:
        self._unattended = False
        for panel in self._panels():
            panel.shut_down()
        self.certificate.shut_down()
        self._redraw.stop()

    def take_keyboard(self) -> None:
        if self.key == CERTIFICATE:
            self.certificate.take_keyboard()
        elif self.run_button.isVisible() and self.run_button.isEnabled():
            self.run_button.setFocus()
        elif self.key == RESULTS and self.next_button.isVisible():
            self.next_button.setFocus()
        else:
            self.steps.setFocus()  # where it stays if the step has nothing to enter
            focus_first(self._stack)

    def go_to(self, key: str) -> None:
        self.session.save()
        self.key = key
        self.refresh()

    def refresh(self) -> None:
        self._redraw.stop()
        self.assessment = assessment = self._method.assess(self.session.typed, budgets=self.key == RESULTS)
        step = assessment.step(self.key)
        if step is None and self.key not in (RESULTS, CERTIFICATE):
            self.key = self._due()
            self.refresh()
            return
        self._list_steps()
        panel: QWidget = self.certificate
        if step:
            panel = shown = self._panel(step)
            shown.show_step(assessment, step)
        elif self.key == RESULTS:
            panel = self.results
            self.results.show_assessment(assessment)
        self._stack.setCurrentWidget(panel)

        finished = tr("Check the results, then go on to the document.") if not assessment.due else ""
        say(self.advice, step.advice if step else finished if self.key == RESULTS else "")
        self.next_button.setVisible(step.done if step else bool(finished) and self.key == RESULTS)
        due = assessment.due
        simulated = bool(self.session.workspace.simulation_speed and due and self._readable(due))
        self.run_button.setVisible(simulated)
        self.run_button.setEnabled(not self.busy())

    def _panels(self) -> list[StepPanel]:
        return [self.setup, self.measurement, *self.questions.values()]

    def _follow(self, panel: MeasurementPanel | LivePanel) -> None:
        panel.logger.changed.connect(self.refresh)
        panel.logger.ended.connect(self._logged)
        panel.stop_button.clicked.connect(self._attend)
        panel.accepted.connect(self._go_on)

    def _readable(self, step: Step) -> bool:
        """Whether instruments can do this step. A compensator is balanced by hand."""
        setup = self.assessment.setup
        by_hand = setup is not None and setup.meter.kind == "compensator"
        return bool(step.heat or ((step.measurement or step.comparison) and not by_hand))

    def _reader(self, key: str) -> MeasurementPanel | LivePanel:
        return panel if isinstance(panel := self.questions.get(key), LivePanel) else self.measurement

    def _changed(self) -> None:
        if not self.busy():
            self.refresh()
        elif not self._redraw.isActive():
            self._redraw.start()

    def _due(self) -> str:
        return self.assessment.due.key if self.assessment.due else RESULTS

    def _next(self) -> None:
        self.go_to(CERTIFICATE if self.key == RESULTS else self._due())
        self.take_keyboard()

    def _go_on(self) -> None:
        self.go_to(self._due())
        if not self._unattended:
            self.take_keyboard()

    def _panel(self, step: Step) -> StepPanel:
        if step.kind in ("setup", "measurement"):
            return self.setup if step.kind == "setup" else self.measurement
        if step.key not in self.questions:
            self.questions[step.key] = self._method.question(self.session, step)
            self._stack.addWidget(panel := self.questions[step.key])
            if isinstance(panel, LivePanel):
                self._follow(panel)
            elif isinstance(panel, QuestionPanel):
                panel.form.finished.connect(self.next_button.setFocus)
        return self.questions[step.key]

    def _list_steps(self) -> None:
        closed = self.session.job.closed
        lines = {step.key: (step.done, step.title) for step in self.assessment.steps}
        lines |= {RESULTS: (self.assessment.outcome.verdict != "incomplete", tr("Results"))}
        lines |= {CERTIFICATE: (closed, tr("Certificate"))}
        due = self.assessment.due.key if self.assessment.due else CERTIFICATE
        self._keys = list(lines)
        self.steps.blockSignals(True)
        while self.steps.count() > len(lines):
            self.steps.takeItem(self.steps.count() - 1)
        self.steps.addItems([""] * (len(lines) - self.steps.count()))
        for place, (key, (done, title)) in enumerate(lines.items()):
            self.steps.item(place).setText(f"{'✓' if done else '▶' if key == due else '○'}  {title}")
        self.steps.setCurrentRow(self._keys.index(self.key))
        self.steps.blockSignals(False)

    def _run_unattended(self) -> None:
        """Only for the simulated bench, where no hand has to move the sensor from cell to cell."""
        self.go_to(self._due())
        self._unattended = bool(self.assessment.due and self._readable(self.assessment.due))
        if self._unattended:
            self._reader(self.key).read_bridge()

    def _attend(self) -> None:
        self._unattended = False

    def _logged(self, key: str) -> None:
        if not self._unattended:
            return
        self.go_to(key)
        self._reader(key).accept()
        self._unattended = False
        if self.key != key:
            self._run_unattended()
        if not self._unattended and self.isVisible():
            self.take_keyboard()
