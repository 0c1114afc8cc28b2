"""The lists that the laboratory keeps."""

from PySide6.QtWidgets import QWidget

from tripoint.engine.equipment import Equipment, equipment_kinds
from tripoint.engine.limits import limit_defaults
from tripoint.engine.text import tr
from tripoint.gui.jobs.equipment_dialog import edit_equipment
from tripoint.gui.jobs.limits_dialog import review_limits
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, fill, row
from tripoint.gui.widgets.fields import TextField
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.workspace import Workspace


class EquipmentTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._records: list[Equipment] = []
        header = [tr("Kind"), tr("Name and number"), tr("Certificate"), tr("Valid until"), tr("State")]
        self.table = TextTable(header, empty=tr("No equipment is registered yet."))
        self.table.opened.connect(lambda place: self._edit(self._records[place]))
        self.add_button = button(tr("Add equipment…"), lambda: self._edit(None))
        self.change_button = button(tr("Change…"), self._change)
        self.retire_button = button(tr("Retire"), self._retire)
        fill(self, row(self.add_button, self.change_button, self.retire_button, STRETCH), (self.table, 1), margin=12)

    def refresh(self) -> None:
        self._records, today = self._workspace.book.registers.equipment(), self._workspace.today()
        self.table.set_rows(
            [
                (
                    tr(equipment_kinds()[record.kind].label),
                    record.title,
                    record.certificate,
                    str(record.valid_until or ""),
                    "" if record.valid_on(today) else tr("expired"),
                )
                for record in self._records
            ]
        )
        self.table.choose_first()

    def _chosen(self) -> list[Equipment]:
        return [self._records[place] for place in self.table.chosen()[:1]]

    def _edit(self, record: Equipment | None) -> None:
        edit_equipment(self, self._workspace, list(equipment_kinds()), lambda saved: self.refresh(), record)

    def _change(self) -> None:
        for record in self._chosen():
            self._edit(record)

    def _retire(self) -> None:
        for record in self._chosen():
            question = tr("Retire {name}? Jobs that used it keep their copy of its record.", name=record.title)
            if dialogs.confirm(self, question, tr("Retire")):
                with self._workspace.reporting():
                    self._workspace.book.registers.save_equipment(record, self._workspace.operator(), active=False)
                    self.refresh()


class OperatorsTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.table = TextTable([tr("Operator")], empty=tr("An operator is also added by naming one in a new job."))
        self.add_button, self.retire_button = button(tr("Add…"), self._add), button(tr("Retire"), self._retire)
        fill(self, row(self.add_button, self.retire_button, STRETCH), (self.table, 1), margin=12)

    def refresh(self) -> None:
        self.table.set_rows([(name,) for name in self._workspace.book.registers.operators()])

    def _add(self) -> None:
        def save(values: dict[str, str]) -> None:
            self._workspace.book.registers.set_operator(values["operator"])
            self.refresh()

        dialog = dialogs.FormDialog(self, tr("Operator"), tr("Save"), save)
        dialog.form.add("operator", tr("Operator"), TextField())
        dialog.open()

    def _retire(self) -> None:
        with self._workspace.reporting():
            for place in self.table.chosen():
                self._workspace.book.registers.set_operator(self.table.rows[place][0], active=False)
            self.refresh()


class LimitsTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.table = TextTable([tr("Limits"), tr("State")])
        self.table.opened.connect(self._review)
        self.review_button = button(tr("Review the limits…"), lambda: self._review(next(iter(self.table.chosen()), 0)))
        fill(self, row(self.review_button, STRETCH), (self.table, 1), margin=12)

    def refresh(self) -> None:
        rows = []
        for name, defaults in limit_defaults().items():
            limits = self._workspace.book.registers.limits(name)
            confirmed = tr("confirmed by {name} on {day}", name=limits.confirmed_by, day=limits.confirmed_on)
            rows.append((tr(defaults.label), confirmed if limits.confirmed_by else tr("not confirmed")))
        self.table.set_rows(rows)
        self.table.choose_first()

    def _review(self, place: int) -> None:
        review_limits(self, self._workspace, list(limit_defaults())[place], lambda limits: self.refresh())
