"""A fixed-point measurement whose readings take several indications each, or need the standard resistor (§31)."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from tripoint.engine.numbers import fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.meter import INDICATIONS, moments
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.standard_prts.entry import even_digits, submit
from tripoint.gui.pages.standard_prts.measurement import MeasurementPanel
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import button, ems, fill, row
from tripoint.gui.widgets.fields import NumberField
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.table import TextTable
from tripoint.records.indication_log import type_indications
from tripoint.records.measurement_log import MeasurementLog

_FIELDS = {
    "r+": ("R +", "Ω"),
    "r-": ("R −", "Ω"),
    "n": ("R / Rw", ""),
    "n+": ("R / Rw +", ""),
    "n-": ("R / Rw −", ""),
    "uw+": ("Uw +", "mV"),
    "u+": ("Ux +", "mV"),
    "u-": ("Ux −", "mV"),
    "uw-": ("Uw −", "mV"),
}


class Indications(QWidget):
    """`stale` asks for the measurement as it is now, before a reading is checked against it."""

    stale = Signal()

    def __init__(self, session: JobSession) -> None:
        super().__init__()
        self._session, self.form = session, Form()
        self.form.add("minute", tr("Minute"), NumberField("min", tr("now")))
        for suffix, (title, unit) in _FIELDS.items():
            self.form.add(suffix, title, NumberField(unit))
        self.form.finished.connect(self._add)
        self.add_button, self.strike_button = button(tr("Add"), self._add), button(tr("Strike out…"), self._strike)
        self.table = TextTable(["min", tr("Indications")], "rl", tr("No reading yet."))
        self.table.setMinimumHeight(ems(self, 9))
        fill(self, self.form, row(self.add_button, self.strike_button), (self.table, 1))

    def show_log(self, log: MeasurementLog, *, typing: bool, striking: bool) -> None:
        self._log, self._rows = log, moments(log.work.job, log.measurement.key, INDICATIONS)
        for suffix in _FIELDS:
            self.form.set_visible(suffix in log.setup.meter.typed, suffix)
        evenly = even_digits(entry for found in self._rows.values() for entry in found.values())
        self.table.set_rows(
            [
                (fixed(time_s / 60, 1), "  ".join(evenly(found[s]) for s in ("r", *_FIELDS) if s in found))
                for time_s, found in self._rows.items()
            ]
        )
        self.form.setVisible(typing)
        self.add_button.setEnabled(typing)
        self.strike_button.setEnabled(striking and bool(self._rows))

    def focus_entry(self) -> None:
        self.form.fields[self._log.setup.meter.typed[0]].setFocus()

    def _add(self) -> None:
        def write(values: dict[str, str]) -> None:
            type_indications(self._log, {suffix: values[suffix] for suffix in typed}, values["minute"])

        self.stale.emit()
        typed = self._log.setup.meter.typed
        submit(self.form, self._session.workspace, typed[0], write)

    def _strike(self) -> None:
        times = list(self._rows)
        chosen = [times[place] for place in self.table.chosen()] or times[-1:]
        entries = [entry for time_s in chosen for entry in self._rows[time_s].values()]
        title = tr("Strike out: {readings}", readings=", ".join(f"{fixed(at / 60, 1)} min" for at in chosen[:3]))
        dialogs.ask_reason(self, title, tr("Strike out"), lambda reason: self._session.work.strike(entries, reason))


class MeteredPanel(MeasurementPanel):
    def __init__(self, session: JobSession) -> None:
        super().__init__(session)
        self.indications = Indications(session)
        self.indications.stale.connect(self._catch_up)
        self.side.addWidget(self.indications, 1)

    def show_step(self, assessment: Assessment, step: Step) -> None:
        super().show_step(assessment, step)
        assert assessment.setup and step.measurement
        meter, active = assessment.setup.meter, self.active
        self.readings.setVisible(not meter.typed)
        self.indications.setVisible(bool(meter.typed))
        if meter.typed:
            self.indications.show_log(self._log, typing=self.readings.form.isEnabled(), striking=active)
        if meter.kind == "compensator":
            self.read_button.hide()

    def _begin_typing(self) -> None:
        super()._begin_typing()
        if self.indications.isVisible():
            self.indications.focus_entry()
