"""The laboratory's pycnometers: adding one, and finding its water number or calibration line."""

from collections.abc import Callable

from msgspec import structs
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from tripoint.engine.equipment import Equipment, equipment_kinds
from tripoint.engine.outcome import Outcome
from tripoint.engine.petroleum.methods import calibration
from tripoint.engine.petroleum.methods.calibration import BICAPILLARY, CAPILLARY
from tripoint.engine.text import mark, tr
from tripoint.gui.jobs.equipment_dialog import edit_equipment
from tripoint.gui.pages.petroleum.forms import add_fields, show_asked
from tripoint.gui.pages.petroleum.line_plot import LinePlot
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, row, say, scrolling
from tripoint.gui.widgets.dialogs import Dialog
from tripoint.gui.widgets.fields import ChoiceField, NumberField
from tripoint.gui.widgets.focus import focus_first
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.result import ResultPanel
from tripoint.gui.workspace import Workspace
from tripoint.records import pycnometers
from tripoint.records.book.database import now_utc

_STEPS = {
    CAPILLARY: mark("Fill it three times with freshly boiled distilled water, for 30 minutes in the bath each time."),
    BICAPILLARY: mark("Weigh it with distilled water at 20 °C at a low, a middle and a high level of its scales."),
}


class PycnometerDialog(Dialog):
    """Each weighing goes to the book as it is entered, so the dialog may be closed while the bath does its work.

    `then` gets a record whose calibration has just been kept.
    """

    def __init__(
        self,
        parent: QWidget,
        workspace: Workspace,
        then: Callable[[Equipment], None],
        kinds: tuple[str, ...] = (CAPILLARY, BICAPILLARY),
        record_id: int = 0,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Pycnometers"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace, self._then, self._kinds = workspace, then, kinds
        self.record: Equipment | None = None
        self._simulated = ""
        self.chooser = ChoiceField({}, tr("No pycnometer yet"))
        self.chooser.committed.connect(lambda: self._choose(int(self.chooser.value())))
        self.add_button = button(tr("Add…"), lambda: self._edit(None))
        self.change_button = button(tr("Change…"), lambda: self._edit(self.record))
        self.keep_button = button(tr("Keep with the pycnometer"), self._keep, primary=True)
        self.status, self.form, self.plot = label(), Form(), LinePlot()
        self.result_panel, self._inputs = ResultPanel(1, [self.plot]), scrolling(QWidget())
        fill(
            self,
            row((self.chooser, 1), self.add_button, self.change_button),
            self.status,
            (row((self._inputs, 1), (scrolling(self.result_panel), 1), spacing=14), 1),
            row(STRETCH, self.keep_button, button(tr("Close"), self.reject)),
            margin=14,
        )
        self._choose(record_id)
        room = self.screen().availableSize()
        self.resize(min(ems(self, 86), room.width() - 40), min(ems(self, 52), room.height() - 60))

    def reject(self) -> None:
        if self._save():
            super().reject()

    def _choose(self, record_id: int) -> None:
        book = self._workspace.book
        if not self._save() and self.record:
            self.chooser.set_value(str(self.record.id))
            return
        records = {record.id: record for record in book.registers.equipment(*self._kinds)}
        self.record = record = records.get(record_id) or next(iter(records.values()), None)
        self.chooser.set_options(
            {str(one.id): f"{one.title} ({tr(equipment_kinds()[one.kind].label)})" for one in records.values()}
        )
        self.change_button.setEnabled(record is not None)
        self.keep_button.setEnabled(False)
        if record is None:
            say(self.status, tr("Press “Add…” to register a pycnometer."), "info")
            self.result_panel.show_outcome(Outcome(verdict="incomplete", summary=""))
            return
        self.chooser.set_value(str(record.id))
        stands = pycnometers.standing(book, record, self._workspace.today())
        say(self.status, stands.text, "warn" if stands.due else "info")
        self.form = form = Form()
        form.add_heading(tr("New water number") if record.kind == CAPILLARY else tr("New calibration line"))
        corrected = tr("Enter the values with the corrections of the balance and the thermometer applied.")
        form.add_widget(label(f"{tr(_STEPS[record.kind])} {corrected}", "muted"))
        add_fields(form, calibration.INPUTS[record.kind])
        draft = pycnometers.draft(book, record)
        self._simulated = draft.get(calibration.SIMULATED, "")
        for key, field in form.fields.items():
            field.set_value(draft.get(key, ""))
            if isinstance(field, NumberField):
                field.taken.connect(self._taken)
        form.edited.connect(self._refresh)
        form.committed.connect(self._save)
        form.finished.connect(self.keep_button.setFocus)
        self._inputs.setWidget(column(form, STRETCH))
        self._refresh()

    def _refresh(self) -> None:
        """While nothing new is entered, the right side shows the calibration in force."""
        assert self.record
        record, entered = self.record, self.form.values()
        judge = calibration.water_number if record.kind == CAPILLARY else calibration.line
        sheet, found = judge(entered)
        outcome = sheet.outcome
        show_asked(self.form, calibration.INPUTS[record.kind], sheet.asked)
        self.form.show_problems(outcome.problems)
        self.keep_button.setEnabled(outcome.verdict != "incomplete")
        if not any(entered.values()) and (when := calibration.calibrated_utc(record)):
            sheet, found = judge(calibration.weighings(record))
            kept = tr("Kept on {day}. {verdict}", day=when.date(), verdict=sheet.outcome.summary)
            outcome = structs.replace(sheet.outcome, summary=kept)
        self.result_panel.show_outcome(outcome)
        self.plot.show_line(found if isinstance(found, calibration.Line) else None)

    def _taken(self, simulated: bool) -> None:
        if simulated:
            self._simulated = "yes"

    def _values(self) -> dict[str, str]:
        values = self.form.values()
        return values | {calibration.SIMULATED: self._simulated if any(values.values()) else ""}

    def _save(self) -> bool:
        with self._workspace.reporting():
            if self.record:
                pycnometers.save_draft(self._workspace.book, self.record, self._values(), self._workspace.operator())
            return True
        say(self.status, tr("The book did not take the last entry. It is still in its field."), "bad")
        return False

    def _edit(self, record: Equipment | None) -> None:
        def saved(new: Equipment) -> None:
            self._choose(new.id)
            focus_first(self.form)

        edit_equipment(self, self._workspace, self._kinds, saved, record)

    def _keep(self) -> None:
        assert self.record
        workspace = self._workspace
        with workspace.reporting():
            values = self._values()
            saved = pycnometers.keep_calibration(workspace.book, self.record, values, workspace.operator(), now_utc())
            self.record = None  # its draft is finished, and must not be saved again
            self._choose(saved.id)
            self._then(saved)
