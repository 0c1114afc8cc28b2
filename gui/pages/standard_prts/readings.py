"""The readings of one measurement as a list: typing one in, and striking one out."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from tripoint.engine.errors import InputError
from tripoint.engine.job import TYPED, Entry
from tripoint.engine.numbers import fixed, localised
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.measurement import READING_KEYS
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
        self._rows: dict[tuple[int, bool], tuple[str, str, str]] = {}
        self.form = Form()
        self._minute = self.form.add("minute", tr("Minute"), NumberField("min", tr("now")))
        self._reading = self.form.add("r", "R", NumberField("Ω"))
        self.form.finished.connect(self._add)
        self.add_button, self.strike_button = button(tr("Add"), self._add), button(tr("Strike out…"), self._strike)
        self.table = TextTable(["min", "R, Ω", tr("Note")], "rrl", tr("No reading yet."))
        fill(self, self.form, row(self.add_button, self.strike_button), (self.table, 1))

    def show_log(self, log: MeasurementLog, *, typing: bool, striking: bool) -> None:
        if self._log is None or self._log.measurement.key != log.measurement.key:
            self._clear()
        self._log, measurement = log, log.measurement
        keys = {f"{measurement.key}.{suffix}" for suffix in READING_KEYS}
        self._entries = [entry for entry in log.work.job.entries if entry.key in keys]
        struck = {place for place, entry in enumerate(self._entries) if entry.strike}
        self.table.set_rows([self._row(entry) for entry in self._entries], struck)
        directions = {"r": "", "r+": tr("current +"), "r-": tr("current −")}
        self._reading.editor.setPlaceholderText(directions[measurement.next_direction])
        self.form.setEnabled(typing)
        self.add_button.setEnabled(typing)
        self.strike_button.setEnabled(striking and bool(measurement.readings))

    def focus_entry(self) -> None:
        self._reading.setFocus()

    def _row(self, entry: Entry) -> tuple[str, str, str]:
        key = (entry.id, entry.strike is None)
        if key not in self._rows:
            source = tr("typed") if entry.source == TYPED else tr("simulated") if entry.simulated else tr("bridge")
            direction = {"+": " +", "-": " −"}.get(entry.key[-1], "")
            note = entry.strike.reason if entry.strike else source + direction
            self._rows[key] = (fixed((entry.elapsed_s or 0) / 60, 1), localised(entry.value), note)
        return self._rows[key]

    def _clear(self) -> None:
        for field in self.form.fields.values():
            field.set_value("")
        self.form.show_problems({})

    def _add(self) -> None:
        self.stale.emit()
        assert self._log
        timed = bool(self._minute.value())
        with self._workspace.reporting():
            try:
                self._log.type_reading(self._reading.value(), self._minute.value())
            except InputError as error:
                self.form.show_problems({error.field or "r": str(error)}, insist=True)
                return
            self._clear()
            (self._minute if timed else self._reading).setFocus()

    def _strike(self) -> None:
        assert self._log
        work = self._log.work
        standing = [entry for entry in self._entries if entry.strike is None]
        chosen = [entry for place in self.table.chosen() if (entry := self._entries[place]).strike is None]
        entries = chosen or standing[-1:]
        title = tr("Strike out: {readings}", readings=", ".join(f"{localised(e.value)} Ω" for e in entries[:3]))
        more = "…" if entries[3:] else ""
        dialogs.ask_reason(self, title + more, tr("Strike out"), lambda reason: work.strike(entries, reason))
