"""A comparison in steam, a liquid gas or a bath: starting it, following its sequence, and accepting it."""

from contextlib import closing

import numpy as np
from PySide6.QtWidgets import QWidget

from tripoint.devices.bench import SimulatedBench
from tripoint.devices.comparison_bench import Scanner, reads_barometer, real_scanner, scan, simulated_scanner
from tripoint.devices.reading import Reading
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.comparison import Comparison, Series
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.engine.thermometry.session.sequence import Slot
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.standard_prts.bridge import bench_for, current_note, has_bridge
from tripoint.gui.pages.standard_prts.conditions import Conditions
from tripoint.gui.pages.standard_prts.live import LivePanel
from tripoint.gui.pages.standard_prts.runner import Run
from tripoint.gui.pages.standard_prts.sequence import SequenceEntry, SequenceTable
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, onward_button, row, say, scrolling
from tripoint.gui.widgets.fields import CheckField, NumberField
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.plot import Plot
from tripoint.gui.widgets.task import Task
from tripoint.records.comparison_log import ComparisonLog
from tripoint.records.open_job import CORRECTED


class Companions(QWidget):
    """The other jobs whose sensors could share this bath."""

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[int, CheckField] = {}
        self._jobs: list[Job] = []
        self._hint = label(role="muted")
        self._lines = fill(self, self._hint, spacing=4)

    def offer(self, jobs: list[Job]) -> None:
        self._jobs = jobs
        for job in sorted(jobs, key=lambda job: job.id):
            if job.id not in self.boxes:
                self.boxes[job.id] = CheckField(job.header.item.serial)
                self._lines.addWidget(self.boxes[job.id])
        for job_id, box in self.boxes.items():
            box.setVisible(any(job.id == job_id for job in jobs))
        alone = tr("Up to two more sensors can share the bath, once their jobs have reached it too.")
        self._hint.setText(tr("Also in this bath:") if jobs else alone)

    def chosen(self) -> list[Job]:
        return sorted((job for job in self._jobs if self.boxes[job.id].value()), key=lambda job: job.id)


class ComparisonPanel(LivePanel):
    def __init__(self, session: JobSession, step: Step) -> None:
        super().__init__(session, step.key)
        self._search, self._searched = Task(self), False
        self.start_form, self.companions = Form(), Companions()
        self.start_form.add("minutes_ago", tr("In place for"), NumberField("min"), "0")
        self.read_button = button(tr("Read the bridge"), self.read_bridge, primary=True)
        self.type_button = button(tr("Type the readings"), self._begin_typing)
        self.conditions, self.entry, self.table = Conditions(session, step.key), SequenceEntry(session), SequenceTable()
        self.entry.stale.connect(self._catch_up)
        self.strike_button = button(tr("Strike out…"), self._strike)
        self.series_button = button(tr("Repeat the series…"), self._repeat_series)
        self.hand_button = button(tr("Hand to the other jobs"), self._hand_over)
        self.accept_button = onward_button(tr("Accept"), self.accept)
        self.plot = Plot(tr("Drift"), tr("Time, min"), "Δt, mK", legend=True)
        self.series = label(role="muted", selectable=True)
        self.current_note = label(role="warn")
        self._drawn: list[str] = []

        starters = (self.start_form, self.companions, self.read_button, self.stop_button, self.type_button)
        side = scrolling(
            column(*starters, self.current_note, self.conditions, self.entry, self.strike_button, self.series, STRETCH)
        )
        side.setFixedWidth(ems(self, 28))
        middle = row(side, (column((self.plot, 1), (self.table, 1)), 1), spacing=12)
        closers = row((self.status, 1), self.series_button, self.hand_button, self.repeat_button, self.accept_button)
        fill(self, self.trouble, (middle, 1), closers)

    def show_step(self, assessment: Assessment, step: Step) -> None:
        assert step.comparison
        comparison, logging = step.comparison, bool(self.logger.key)
        self._log = log = ComparisonLog(self._session.work, comparison)
        begun, changeable = comparison.immersed is not None, not self._session.job.closed
        active = changeable and not step.done and (begun or assessment.due == step)
        reading = active and not logging and bool(comparison.open_slots)
        sharing = active and not begun and comparison.way == "bath"
        if sharing and not self._searched:
            self._search.start(log.candidates, self.companions.offer, self._workspace.problem.emit)
        self._searched = sharing
        barometer = comparison.setup.scheme.barometer if comparison.way == "barometer" else None
        self.conditions.show_for(comparison.meter, barometer, comparison.problems, active=active)
        self.entry.show_log(log)
        self.table.show_comparison(comparison)
        self._draw(comparison)
        say(self.series, "\n".join(map(_series_line, comparison.series)))
        for widget, visible in (
            (self.start_form, active and not begun),
            (self.type_button, active and not begun),
            (self.companions, sharing),
            (self.read_button, reading and has_bridge(self._workspace) and comparison.meter.kind != "compensator"),
            (self.stop_button, logging),
            (self.entry, reading and begun),
            (self.strike_button, active and not logging and comparison.last_s is not None),
            (self.series_button, active and comparison.faulty_series is not None),
            (self.hand_button, changeable and bool(log.to_hand_over()) and (comparison.faulty or step.done)),
            (self.repeat_button, changeable and begun),
            (self.accept_button, changeable and not step.done),
        ):
            widget.setVisible(visible)
        self.accept_button.setEnabled(active and comparison.r_ohm is not None)
        say(self.current_note, current_note(self._workspace, comparison.current_ma) if active else "")
        say(self.trouble, self.logger.notice)
        text = comparison.status if begun or active else tr("Finish the earlier steps first.")
        if comparison.r_ohm is not None and comparison.t_c is not None:
            text = f"R = {fixed(comparison.r_ohm, 6)} Ω, t₆₈ = {fixed(comparison.t_c, 4)} °C. {text}"
        say(self.status, text, "bad" if comparison.faulty else "info" if comparison.r_ohm is None else "good")

    def reload(self) -> None:
        self._searched = False

    def shut_down(self) -> None:
        super().shut_down()
        self._search.shut_down()

    def read_bridge(self) -> None:
        with self._workspace.reporting():
            bench = bench_for(self._session, self._log.comparison.setup, self._key)
            if not self._immerse():
                return
            log, jobs, instruments = self._log, self._log.sensors(), self._workspace.instruments
            if isinstance(bench, SimulatedBench):
                scanner = simulated_scanner(bench, log.comparison, jobs)
            else:
                if reads_barometer(instruments.station, log.comparison):
                    instruments.join("pressure", log.work)
                scanner = real_scanner(
                    instruments.station, log.comparison, jobs, log.comparison.elapsed_s(log.work.now())
                )
            self.logger.launch(self._key, lambda run: _scan(run, scanner, log), simulated=scanner.simulated)

    def accept(self) -> None:
        self._catch_up()
        if self._log.comparison.r_ohm is not None:
            with self._workspace.reporting():
                self._log.accept()
                self._hand_over()
                self.accepted.emit()

    def _hand_over(self) -> None:
        with self._workspace.reporting():
            self._log.hand_over()

    def _draw(self, comparison: Comparison) -> None:
        traces = comparison.traces()
        names = [comparison.name(channel) for channel in traces]
        if names[: len(self._drawn)] != self._drawn:
            self.plot.clear()
        self._drawn = names
        for colour, (name, (times_s, kelvins)) in enumerate(zip(names, traces.values(), strict=True)):
            self.plot.draw(name, np.array(times_s) / 60, 1000 * np.array(kelvins), colour, symbol="o")
            self.plot.curve(name).setSymbolSize(4)

    def _immerse(self) -> bool:
        self._catch_up()
        if self._log.comparison.immersed is None:
            with self._workspace.reporting():
                try:
                    self._log.immerse(self.start_form.values()["minutes_ago"], self.companions.chosen())
                    self.start_form.show_problems({})
                except InputError as error:
                    self.start_form.show_problems({"minutes_ago": str(error)}, insist=True)
            self._catch_up()
        return self._log.comparison.immersed is not None

    def _begin_typing(self) -> None:
        if self._immerse():
            self.entry.value.setFocus()

    def _ask_to_strike(self, slots: list[Slot]) -> None:
        def strike(reason: str) -> None:
            self.logger.stop()
            self._catch_up()
            self._log.strike(slots, reason)

        numbers = "–".join(dict.fromkeys(str(slot.number) for slot in (slots[0], slots[-1])))
        dialogs.ask_reason(self, tr("Strike out: {readings}", readings=numbers), tr("Strike out"), strike)

    def _strike(self) -> None:
        entries = self._log.comparison.entries
        chosen = [slot for place in self.table.chosen() if entries[slot := list(entries)[place]]]
        self._ask_to_strike(chosen or [slot for slot, found in entries.items() if found][-1:])

    def _repeat_series(self) -> None:
        comparison = self._log.comparison
        self._ask_to_strike([slot for slot in comparison.entries if slot.series == comparison.faulty_series])


def _series_line(series: Series) -> str:
    rate = fixed(1000 * series.rate_k_per_min, 2, signed=True)
    return f"{tr('Series')} {series.number}: {fixed(series.t_c, 4)} °C, {rate} mK/min"


def _scan(run: Run, scanner: Scanner, log: ComparisonLog) -> None:
    def save(slot: Slot, elapsed_s: float, reading: Reading) -> None:
        run.save(
            lambda: log.save_reading(slot, elapsed_s, reading.value, reading.source, reading.raw, reading.simulated)
        )

    def note(suffix: str, reading: Reading) -> None:
        details = {"source": reading.source, "raw": reading.raw, "simulated": reading.simulated}
        run.save(lambda: log.work.set(f"{log.comparison.key}.{suffix}", reading.text, CORRECTED, **details))

    with closing(scanner):
        scan(scanner, log.comparison, run.stop, save, note, run.interrupted)
