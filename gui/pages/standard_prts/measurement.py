"""One measurement at a fixed point: starting it, watching it, and accepting it."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.meter import Meter
from tripoint.engine.thermometry.session.procedure import Assessment, Step, assess
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.standard_prts.bridge import bench_for, current_note, has_bridge
from tripoint.gui.pages.standard_prts.conditions import Conditions
from tripoint.gui.pages.standard_prts.curve import LiveCurve
from tripoint.gui.pages.standard_prts.logger import BridgeLogger
from tripoint.gui.pages.standard_prts.readings import Readings
from tripoint.gui.pages.standard_prts.setup import StepPanel
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import button, ems, fill, label, onward_button, row, say, scrolling
from tripoint.gui.widgets.fields import NumberField
from tripoint.gui.widgets.form import Form
from tripoint.records.measurement_log import MeasurementLog


class MeasurementPanel(StepPanel):
    """One panel serves all measurements of a job; the logger goes on while another step is looked at."""

    accepted = Signal()

    def __init__(self, session: JobSession, readings: Readings | None = None) -> None:
        super().__init__()
        self._session, self._workspace = session, session.workspace
        self._key = ""
        self.conditions: dict[str, Conditions] = {}
        self.logger = BridgeLogger(self)
        self.curve, self.readings = LiveCurve(), readings or Readings(self._workspace)
        self.curve.marked.connect(lambda start_s, end_s: self._mark((start_s, end_s)))
        self.readings.stale.connect(self._catch_up)

        self.start_form = Form()
        self.start_form.add("minutes_ago", tr("In the cell for"), NumberField("min"), "0")
        self.start_form.finished.connect(self.focusNextChild)
        self.read_button = button(tr("Read the bridge"), self.read_bridge, primary=True)
        self.stop_button = button(tr("Stop"), self.logger.stop)
        self.type_button = button(tr("Type the readings"), self._begin_typing)
        self.bridge_button = button(tr("Instruments…"), lambda: self._workspace.page_requested.emit("instruments"))
        self._clock, self.trouble, self.status = label(role="muted"), label(role="bad"), label(selectable=True)
        self.current_note = label(role="warn")
        self.automatic_button = button(tr("Automatic plateau"), lambda: self._mark(None))
        self.repeat_button = button(tr("Repeat…"), self._repeat)
        self.accept_button = onward_button(tr("Accept"), self.accept)

        starters = row((self.read_button, 1), (self.stop_button, 1), self.bridge_button)
        inputs = QWidget()
        self.side = fill(
            inputs, self.start_form, starters, self.type_button, self.current_note, self._clock, (self.readings, 1)
        )
        self.side_area = side = scrolling(inputs)
        closers = row((self.status, 1), self.automatic_button, self.repeat_button, self.accept_button)
        fill(self, self.trouble, (row(side, (self.curve, 1), spacing=12), 1), closers)
        self._workspace.instruments.changed.connect(self._catch_up)
        ticking = QTimer(self, interval=5000)
        ticking.timeout.connect(self._tell_time)
        ticking.start()

    def show_step(self, assessment: Assessment, step: Step) -> None:
        assert step.measurement and assessment.setup
        measurement, self._key = step.measurement, step.key
        self._log = MeasurementLog(self._session.work, assessment.setup, measurement)
        begun, logging = measurement.immersed is not None, self.logger.key == step.key
        changeable = not self._session.job.closed
        # The order of §10 holds: only the step that is due can begin.
        self.active = active = changeable and not step.done and (begun or assessment.due == step)
        self.curve.show_measurement(measurement, movable=active)
        self.readings.show_log(self._log, typing=active and begun and not logging, striking=active)

        self.start_form.setVisible(active and not begun)
        self.type_button.setVisible(active and not begun)
        self.read_button.setVisible(active and not logging and has_bridge(self._workspace))
        self.read_button.setEnabled(not self.logger.key)
        say(self.current_note, current_note(self._workspace, assessment.setup.current_ma) if active else "")
        self.stop_button.setVisible(logging)
        self.bridge_button.setVisible(active and not logging and not self._workspace.simulation_speed)
        self.automatic_button.setVisible(active and measurement.marked_s is not None)
        self.repeat_button.setVisible(changeable and begun)
        self.accept_button.setVisible(changeable and not step.done)
        self.accept_button.setEnabled(active and measurement.r_ohm is not None)
        say(self.trouble, self.logger.notice)
        text = measurement.status if begun or active else tr("Finish the earlier steps first.")
        if measurement.r_ohm is not None:
            text = f"R = {fixed(measurement.r_ohm, 6)} Ω. {text}"
        say(self.status, text, "bad" if measurement.faulty else "info" if measurement.r_ohm is None else "good")
        self._show_conditions(assessment.setup.meter, measurement.problems)
        self._tell_time()

    def busy(self) -> bool:
        return bool(self.logger.key)

    def shut_down(self) -> None:
        self.logger.shut_down()

    def read_bridge(self) -> None:
        with self._workspace.reporting():
            bench = bench_for(self._session, self._log.setup, self._key)
            if self._immerse():
                self.logger.start(bench, self._log, self._log.measurement.elapsed_s(self._session.work.now()))

    def accept(self) -> None:
        self._session.save()
        if self.logger.key == self._key:
            self.logger.stop()
        self._catch_up()  # a last reading may have come in since the screen was drawn
        if self._log.measurement.r_ohm is not None:
            with self._workspace.reporting():
                self._log.accept()
                self.accepted.emit()

    def _show_conditions(self, meter: Meter, problems: dict[str, str]) -> None:
        self.side_area.setFixedWidth(ems(self, 24 if meter.kind == "bridge" else 30))
        if meter.kind != "bridge" and self._key not in self.conditions:
            self.conditions[self._key] = Conditions(self._session, self._key)
            self.side.insertWidget(self.side.indexOf(self._clock) + 1, self.conditions[self._key])
        for key, form in self.conditions.items():
            if key == self._key:
                form.show_for(meter, None, problems, active=self.active)
            else:
                form.hide()

    def _assess(self) -> Assessment:
        return assess(self._session.job, budgets=False)

    def _catch_up(self) -> None:
        assessment = self._assess()
        if step := assessment.step(self._key):
            self.show_step(assessment, step)

    def _immerse(self) -> bool:
        self._catch_up()
        if self._log.measurement.immersed is None:
            with self._workspace.reporting():
                try:
                    self._log.immerse(self.start_form.values()["minutes_ago"])
                except InputError as error:
                    self.start_form.show_problems({"minutes_ago": str(error)}, insist=True)
                    return False
            self.start_form.fields["minutes_ago"].set_value("0")
            self.start_form.show_problems({})
            self._catch_up()
        return self._log.measurement.immersed is not None

    def _begin_typing(self) -> None:
        if self._immerse():
            self.readings.focus_entry()

    def _mark(self, span_s: tuple[float, float] | None) -> None:
        with self._workspace.reporting():
            self._log.mark_plateau(span_s)

    def _repeat(self) -> None:
        log = self._log

        def strike(reason: str) -> None:
            if self.logger.key == log.measurement.key:
                self.logger.stop()
            log.repeat(reason)

        dialogs.ask_reason(self, tr("Strike this measurement out and make it again"), tr("Strike out"), strike)

    def _tell_time(self) -> None:
        measurement = self._log.measurement if self._key else None
        live = measurement and measurement.immersed and not measurement.accepted and not self._session.job.closed
        if measurement and live and not any(entry.simulated for entry in measurement.readings[:1]):
            minutes = fixed(measurement.elapsed_s(self._session.work.now()) // 60, 0)
            say(self._clock, tr("The sensor has been in the cell for {minutes} min.", minutes=minutes))
        else:
            say(self._clock, "")
