"""The readings of one measurement as a list: typing one in, and striking one out."""

from functools import lru_cache

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from tripoint.engine.job import TYPED, Entry
from tripoint.engine.numbers import fixed, localised
from tripoint.engine.text import current_language, tr
from tripoint.engine.thermometry.session.measurement import READING_KEYS
from tripoint.gui.pages.standard_prts.entry import even_digits, submit
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import button, fill, row
from tripoint.gui.widgets.fields import NumberField
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.workspace import Workspace
from tripoint.records.measurement_log import MeasurementLog


class Readings(QWidget):
    """`stale` asks for the measurement as it is now, before a reading is checked against it."""

    stale = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._log: MeasurementLog | None = None
        self._entries: list[Entry] = []
        self.form = Form()
        self.form.add("minute", tr("Minute"), NumberField("min", tr("now")))
        self._reading = self.form.add("r", "R", NumberField("Ω"))
        self.form.finished.connect(self._add)
        self.add_button, self.strike_button = button(tr("Add"), self._add), button(tr("Strike out…"), self._strike)
        self.table = TextTable(["min", tr("Reading"), tr("Note")], "rrl", tr("No reading yet."))
        fill(self, self.form, row(self.add_button, self.strike_button), (self.table, 1))

    def show_log(self, log: MeasurementLog, *, typing: bool, striking: bool) -> None:
        if self._log is None or self._log.measurement.key != log.measurement.key:
            self._clear()
        self._log, measurement = log, log.measurement
        meter = log.setup.meter
        keys = {f"{measurement.key}.{suffix}" for suffix in (*READING_KEYS, "r2", "n", "n2")}
        entries = [entry for entry in log.work.job.entries if entry.key in keys]
        if entries != self._entries:
            self._entries, evenly = entries, even_digits(entries)
            rows = [
                (_minutes(entry.elapsed_s or 0, current_language()), evenly(entry), self._note(entry))
                for entry in entries
            ]
            self.table.set_rows(rows, {place for place, entry in enumerate(entries) if entry.strike})
        hints = {"r+": tr("current +"), "r-": tr("current −")}
        self._reading.editor.setPlaceholderText(hints.get(measurement.next_direction, ""))
        self._reading.unit.setText("/ Rw" if meter.kind == "ratio" else "Ω")
        self.form.setEnabled(typing)
        self.add_button.setEnabled(typing)
        self.strike_button.setEnabled(striking and any(entry.strike is None for entry in entries))

    def focus_entry(self) -> None:
        self._reading.setFocus()

    def _note(self, entry: Entry) -> str:
        source = tr("typed") if entry.source == TYPED else tr("simulated") if entry.simulated else tr("bridge")
        return entry.strike.reason if entry.strike else source + {"+": " +", "-": " −"}.get(entry.key[-1], "")

    def _clear(self) -> None:
        for field in self.form.fields.values():
            field.set_value("")
        self.form.show_problems({})

    def _add(self) -> None:
        self.stale.emit()
        assert self._log
        log = self._log
        submit(self.form, self._workspace, "r", lambda values: log.type_reading(values["r"], values["minute"]))

    def _strike(self) -> None:
        assert self._log
        work = self._log.work
        standing = [entry for entry in self._entries if entry.strike is None]
        chosen = [entry for place in self.table.chosen() if (entry := self._entries[place]).strike is None]
        entries = chosen or standing[-1:]
        title = tr("Strike out: {readings}", readings=", ".join(localised(e.value) for e in entries[:3]))
        more = "…" if entries[3:] else ""
        dialogs.ask_reason(self, title + more, tr("Strike out"), lambda reason: work.strike(entries, reason))


@lru_cache(maxsize=4096)  # the list is made anew at each reading
def _minutes(elapsed_s: float, language: str) -> str:
    return fixed(elapsed_s / 60, 1)
