"""Taking a point of a comparison from the instruments."""

from contextlib import closing
from functools import partial

from PySide6.QtWidgets import QWidget

from tripoint.devices.bench import ROLE
from tripoint.devices.point_bench import SEQUENCE, PointBench, real_point_bench, roles_needed, simulated_point_bench
from tripoint.devices.station import SIMULATOR
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import localised, parse_number
from tripoint.engine.text import tr
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.standard_prts.bridge import current_note
from tripoint.gui.pages.standard_prts.runner import Run, Runner
from tripoint.gui.widgets.basic import STRETCH, button, fill, label, row, say
from tripoint.gui.widgets.fields import NumberField
from tripoint.gui.widgets.form import Form
from tripoint.records.point_log import PointLog


class PointReader(QWidget):
    """In sight while instruments have the roles that the job's first column needs."""

    def __init__(self, session: JobSession) -> None:
        super().__init__()
        self._session, self._instruments = session, session.workspace.instruments
        self.runner, self.form, self.status = Runner(self), Form(), label()
        self.bath = self.form.add("bath", tr("Simulated bath"), NumberField("°C"), "50")
        self.form.finished.connect(self._read)
        self.read_button = button(tr("Read a point"), self._read, primary=True)
        self.stop_button = button(tr("Stop"), self._stop)
        fill(self, row(self.form, self.read_button, self.stop_button, STRETCH), self.status)
        say(self.status, "")
        self.runner.changed.connect(self.refresh)
        self.runner.ended.connect(self._ended)
        self._instruments.changed.connect(self.refresh)

    def refresh(self) -> None:
        job, reading = self._session.typed, bool(self.runner.key)
        self.setVisible(reading or (not job.closed and all(map(self._instruments.has, roles_needed(job)))))
        self.form.setVisible(bool(self._simulated_model()))
        self.read_button.setEnabled(not reading)
        self.stop_button.setVisible(reading)

    def _simulated_model(self) -> str:
        instrument = self._instruments.station.instrument(ROLE)
        return instrument.model if instrument and instrument.port.port == SIMULATOR else ""

    def _bench(self) -> PointBench:
        session = self._session
        if model := self._simulated_model():
            return simulated_point_bench(model, session.job, float(parse_number(self.bath.value())))
        for role in roles_needed(session.job):
            self._instruments.join(role, session.work)
        return real_point_bench(self._instruments.station, session.job)

    def _read(self) -> None:
        if self.runner.key or not self._session.save():
            return
        with self._session.workspace.reporting():
            try:
                bench, self._log = self._bench(), PointLog(self._session.work)
            except InputError as error:
                say(self.status, str(error), "bad")
                return
            self._note = current_note(self._session.workspace, self._session.job.number("current_ma") or 0.0)
            say(self.status, tr("Reading row {row}…", row=self._log.row), "info")
            self.runner.launch("point", partial(_take, bench, self._log), simulated=bool(self._simulated_model()))

    def _stop(self) -> None:
        self.runner.stop()
        say(self.status, "")

    def _ended(self) -> None:
        job = self._session.job
        if self.runner.trouble:
            say(self.status, self.runner.trouble, "bad")
            return
        change = localised(format(self._log.change("ref"), "+f")) + (" Ω" if job.text("reference") == "r" else " °C")
        text = tr("Row {row} is read. Meanwhile the reference moved by {change}.", row=self._log.row, change=change)
        say(self.status, f"{text} {self._note}".strip(), "info")


def _take(bench: PointBench, log: PointLog, run: Run) -> None:
    """A fault ends the point: tried again later, the sequence would no longer be symmetric in time."""
    with closing(bench):
        for column in SEQUENCE:
            if run.stop.is_set():
                return
            reading = bench.reads[column]()
            run.save(partial(log.save_reading, column, reading.text, reading.source, reading.raw, reading.simulated))
        run.save(log.finish)
