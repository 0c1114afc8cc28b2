"""One heat of the annealing: its programme, and the furnace's log against it."""

from contextlib import ExitStack

from tripoint.devices.acquisition import Schedule, acquire
from tripoint.devices.clock import Clock, SteadyClock
from tripoint.devices.comparison_bench import simulated_furnace
from tripoint.devices.reading import Reading
from tripoint.devices.station import SIMULATOR
from tripoint.engine.numbers import fixed, localised
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.annealing import read_heat
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.pages.standard_prts.entry import submit
from tripoint.gui.pages.standard_prts.live import LivePanel
from tripoint.gui.pages.standard_prts.runner import Run
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import button, column, ems, fill, row, say, scrolling
from tripoint.gui.widgets.fields import CheckField, NumberField
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.plot import Plot
from tripoint.gui.widgets.table import TextTable
from tripoint.records.comparison_log import HeatLog

_ROLE = "temperature"


class AnnealingPanel(LivePanel):
    def __init__(self, session: JobSession, step: Step) -> None:
        super().__init__(session, step.key)
        self.form, self.entry = EntryForm(session), Form()
        self.form.add(f"{step.key}.done", "", CheckField(tr("The sensor has been annealed in this way")))
        self.entry.add("minute", tr("Minute"), NumberField("min", tr("now")))
        self.entry.add("t", tr("Furnace"), NumberField("°C"))
        self.entry.finished.connect(self._add)
        self.read_button = button(tr("Log the furnace"), self.read_bridge, primary=True)
        self.add_button, self.strike_button = button(tr("Add"), self._add), button(tr("Strike out…"), self._strike)
        self.table = TextTable(["min", "t, °C"], "rr", tr("No reading yet."))
        self.plot = Plot(tr("Annealing programme"), tr("Time, min"), "t, °C", legend=True)
        buttons = row(self.add_button, self.strike_button)
        side = scrolling(column(self.read_button, self.stop_button, self.entry, buttons, (self.table, 1)))
        side.setFixedWidth(ems(self, 24))
        closers = row((self.status, 1), self.repeat_button)
        fill(self, self.trouble, (row(side, (self.plot, 1), spacing=12), 1), closers, self.form)

    def show_step(self, assessment: Assessment, step: Step) -> None:
        assert step.heat
        heat, logging = step.heat, bool(self.logger.key)
        self._log = HeatLog(self._session.work, heat)
        active = not self._session.job.closed and not step.done and (assessment.due == step or bool(heat.readings))
        self.form.refresh({})
        self.plot.draw(tr("Programme"), *heat.programme(), 2)
        self.plot.draw(tr("Furnace"), *heat.log(), line=False, symbol="o")
        self.plot.curve(tr("Furnace")).setSymbolSize(4)
        self.table.set_rows([(fixed((e.elapsed_s or 0) / 60, 1), localised(e.value)) for e in heat.readings])
        self.read_button.setVisible(active and not logging and self._workspace.instruments.has(_ROLE))
        self.stop_button.setVisible(logging)
        for widget in (self.entry, self.add_button):
            widget.setEnabled(active and not logging)
        self.strike_button.setEnabled(active and bool(heat.readings))
        self.repeat_button.setVisible(not self._session.job.closed and bool(heat.readings))
        say(self.trouble, self.logger.notice)
        say(self.status, heat.status, "bad" if heat.faulty else "good" if heat.complete else "info")

    def read_bridge(self) -> None:
        with self._workspace.reporting():
            self._log.begin()
            self._catch_up()
            log, station = self._log, self._workspace.instruments.station
            simulated = station.connection(_ROLE).instrument.port.port == SIMULATOR
            clock: Clock = SteadyClock(log.heat.elapsed_s(log.work.now()) + 0.001)
            if simulated:
                station, clock = simulated_furnace(log.heat, self._workspace.simulation_speed or 1.0)

            def work(run: Run) -> None:
                def save(place: int, elapsed_s: float, reading: Reading) -> None:
                    run.save(
                        lambda: log.save_reading(
                            elapsed_s, reading.value, reading.source, reading.raw, reading.simulated
                        )
                    )
                    if read_heat(log.work.job, self._key, log.heat.t_c, log.heat.hold_min).complete:
                        run.finish()

                with ExitStack() as closing:
                    if simulated:
                        closing.enter_context(station)
                    schedule, reads = Schedule(240.0 if simulated else 60.0), [lambda: station.read(_ROLE)]
                    acquire(reads, clock, schedule, run.stop, save, lambda place, at_s, error: run.interrupted(error))

            self.logger.launch(self._key, work, simulated=simulated)

    def accept(self) -> None:
        self._catch_up()
        if self._log.heat.complete:
            with self._workspace.reporting():
                self._session.work.set(f"{self._key}.done", "yes")
                self.accepted.emit()

    def _add(self) -> None:
        self._catch_up()
        submit(self.entry, self._workspace, "t", lambda values: self._log.type_reading(values["t"], values["minute"]))

    def _strike(self) -> None:
        readings = self._log.heat.readings
        entries = [readings[place] for place in self.table.chosen()] or readings[-1:]
        title = tr("Strike out: {readings}", readings=", ".join(f"{localised(e.value)} °C" for e in entries[:3]))
        dialogs.ask_reason(self, title, tr("Strike out"), lambda reason: self._session.work.strike(entries, reason))
