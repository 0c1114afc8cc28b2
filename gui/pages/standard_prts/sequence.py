"""The reading sequence of a comparison: the list of its slots, and typing into the next one."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import fixed, localised
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.comparison import Comparison
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.standard_prts.entry import even_digits, submit
from tripoint.gui.widgets.basic import button, fill, label, row
from tripoint.gui.widgets.dialogs import FormDialog
from tripoint.gui.widgets.fields import LinesField, NumberField
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.table import TextTable
from tripoint.records.comparison_log import ComparisonLog


class SequenceTable(TextTable):
    """A row for every slot, read or not."""

    def __init__(self) -> None:
        super().__init__([tr("No."), tr("Series"), tr("Thermometer"), "min", tr("Reading")], "lllll")

    def show_comparison(self, comparison: Comparison) -> None:
        rows, evenly = [], even_digits(entry for found in comparison.entries.values() for entry in found.values())
        for slot, found in comparison.entries.items():
            arrow = ("↓" if comparison.falling(slot) else "↑") if comparison.way == "bath" else ""
            minute = next((fixed((entry.elapsed_s or 0) / 60, 1) for entry in found.values()), "")
            shown = "   ".join(f"{evenly(e)} {comparison.meter.unit} {localised(d)}" for d, e in found.items())
            rows.append((str(slot.number), f"{slot.series} {arrow}", comparison.name(slot.channel), minute, shown))
        if rows != self.rows:
            self.set_rows(rows)
            due = comparison.open_slots
            self.scrollTo(self.model().index(due[0].number - 1 if due else len(rows) - 1, 0))


class SequenceEntry(QWidget):
    """`stale` asks for the comparison as it is now, before a reading is checked against it."""

    stale = Signal()

    def __init__(self, session: JobSession) -> None:
        super().__init__()
        self._session = session
        self.due, self.form = label(role="heading"), Form()
        self.form.add("minute", tr("Minute"), NumberField("min", tr("now")))
        self.value = self.form.add("value", tr("Reading"), NumberField("Ω"))
        self.form.finished.connect(self._add)
        self.add_button, self.list_button = button(tr("Add"), self._add), button(tr("Enter a list…"), self._ask_list)
        fill(self, self.due, self.form, row(self.add_button, self.list_button))

    def show_log(self, log: ComparisonLog) -> None:
        self._log, comparison = log, log.comparison
        self.value.unit.setText(comparison.meter.unit)
        self.value.role = "resistance" if comparison.meter.kind == "bridge" else ""
        for slot in comparison.open_slots[:1]:
            parts = [tr("No. {number}", number=slot.number), comparison.name(slot.channel)]
            if comparison.meter.by_hand or comparison.entries[slot]:
                parts.append(tr("current +") if comparison.next_direction(slot) == "+" else tr("current −"))
            if comparison.way == "bath":
                parts.append(tr("bath falling") if comparison.falling(slot) else tr("bath rising"))
            self.due.setText(" · ".join(parts))

    def _add(self) -> None:
        def write(values: dict[str, str]) -> None:
            self._log.type_readings([values["value"]] if values["value"] else [], values["minute"])

        self.stale.emit()
        submit(self.form, self._session.workspace, "value", write)

    def _ask_list(self) -> None:
        def save(values: dict[str, str]) -> None:
            for key in ("minute", "last"):
                if not values[key]:
                    raise InputError(tr("Enter the minutes since the immersion."), key)
            self.stale.emit()
            self._log.type_readings(values["value"].split(), values["minute"], values["last"])

        dialog = FormDialog(self, tr("Enter a list of readings"), tr("Add"), save)
        hint = tr(
            "Type or paste the readings in the order of the sequence. They are taken to be evenly spaced in time."
        )
        dialog.form.add_widget(label(f"{hint}\n{self.due.text()}", "muted"))
        dialog.form.add("minute", tr("Minute of the first"), NumberField("min"))
        dialog.form.add("last", tr("Minute of the last"), NumberField("min"))
        dialog.form.add("value", tr("Readings"), LinesField(12))
        dialog.open()
