"""The session's measurement panel, with a second current."""

import numpy as np

from tripoint.devices.bench import ROLE
from tripoint.devices.its90_bench import RealCells, SimulatedCells, can_set
from tripoint.engine.job import Entry
from tripoint.engine.numbers import brief
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.session.procedure import assess
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.standard_prts.bridge import bench_for
from tripoint.gui.pages.standard_prts.its90.logger import Logging
from tripoint.gui.pages.standard_prts.measurement import MeasurementPanel
from tripoint.gui.pages.standard_prts.readings import Readings
from tripoint.gui.widgets.basic import say
from tripoint.gui.widgets.fields import ChoiceField
from tripoint.gui.widgets.form import Form
from tripoint.gui.workspace import Workspace
from tripoint.records.its90_log import Its90Log
from tripoint.records.measurement_log import MeasurementLog


class TwoCurrentReadings(Readings):
    """`current` says which current the next reading is at."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.chooser = Form()
        self.current = self.chooser.add("current", tr("Current"), ChoiceField({}))
        self.current.committed.connect(self.stale)
        self._second = ""

    def show_log(self, log: MeasurementLog, *, typing: bool, striking: bool) -> None:
        if self._log is None or self._log.measurement.key != log.measurement.key:
            self.current.set_value("r")
        own = Its90Log.of(log, second=self.current.value() == "r2")
        currents = {"r": own.setup.current_ma, "r2": own.setup.second_ma}
        titles = {key: f"{brief(current_ma)} mA" for key, current_ma in currents.items() if current_ma}
        self.current.set_options(titles)
        self.current.set_value(own.measurement.next_direction)
        self._second = titles.get("r2", tr("second current"))
        super().show_log(own, typing=typing, striking=striking)
        self.chooser.setVisible(len(titles) > 1 and typing)

    def _note(self, entry: Entry) -> str:
        return self._second if entry.key.endswith("2") and entry.strike is None else super()._note(entry)


class Its90MeasurementPanel(MeasurementPanel):
    readings: TwoCurrentReadings

    def __init__(self, session: JobSession) -> None:
        super().__init__(session, TwoCurrentReadings(session.workspace))
        self.side.insertWidget(self.side.indexOf(self.readings), self.readings.chooser)

    def show_step(self, assessment: Assessment, step: Step) -> None:
        super().show_step(assessment, step)
        measurement = Its90Log.of(self._log, second=False).measurement
        instrument = self._workspace.instruments.station.instrument(ROLE)
        if self.active and measurement.second_ma and instrument and not self._automatic():
            offered = ", ".join(f"{brief(current_ma)} mA" for current_ma in instrument.driver.currents_ma)
            text = tr("Tripoint cannot change this instrument's current. Stop, set it there, choose it here, and read.")
            only = tr("This instrument has only these currents: {currents}.", currents=offered)
            say(self.current_note, only if offered else text)
        points = np.array([(entry.elapsed_s or 0.0, float(entry.value)) for entry in measurement.second]).reshape(-1, 2)
        if measurement.readings:  # the close-up's zero is wherever it has put the first reading
            first_mk = self.curve.close_up.curve("Δt").getOriginalDataset()[1][0]
            points[:, 1] = (
                first_mk + 1000 * (points[:, 1] - float(measurement.readings[0].value)) / measurement.ohm_per_k
            )
        shown = points if measurement.readings else points[:0]
        self.curve.close_up.draw(tr("second current"), shown[:, 0] / 60, shown[:, 1], 1, line=False, symbol="d")

    def read_bridge(self) -> None:
        with self._workspace.reporting():
            station, speed = self._workspace.instruments.station, self._workspace.simulation_speed or 1.0
            simulated = bench_for(self._session, self._log.setup, self._key).simulated
            model = station.connection(ROLE).instrument.model
            bench = SimulatedCells(speed, model=model) if simulated else RealCells(station)
            if self._immerse():
                log = Its90Log.of(self._log, second=self.readings.current.value() == "r2")
                elapsed_s = log.measurement.elapsed_s(self._session.work.now())
                Logging(bench, log, automatic=self._automatic()).start(self.logger, elapsed_s)

    def _automatic(self) -> bool:
        setup, instrument = (
            Its90Log.of(self._log, second=False).setup,
            self._workspace.instruments.station.instrument(ROLE),
        )
        currents = (setup.current_ma, setup.second_ma or 0.0)
        return bool(instrument and setup.second_ma and all(can_set(instrument.driver, each) for each in currents))

    def _assess(self) -> Assessment:
        return assess(self._session.job, budgets=False)
