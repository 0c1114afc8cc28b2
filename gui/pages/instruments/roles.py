"""Which instrument has which role, on which channel, and under which equipment record."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from tripoint.devices.connection import Link
from tripoint.devices.station import ROLES, Duty, roles_of
from tripoint.engine.equipment import Equipment
from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.gui.jobs.equipment_dialog import edit_equipment
from tripoint.gui.pages.instruments.channels import one_channel
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, say, scrolling
from tripoint.gui.widgets.fields import ChoiceField, TextField
from tripoint.gui.workspace import Workspace


class RoleRow:
    def __init__(self, role: str, workspace: Workspace, parent: QWidget) -> None:
        self._role, self._workspace, self._instruments = role, workspace, workspace.instruments
        self._records: dict[str, Equipment] = {}
        self.instrument, self.channel, self.record = ChoiceField({}), TextField(), ChoiceField({})
        self.channel.setFixedWidth(ems(parent, 5))
        kinds = [ROLES[role].equipment]
        self.new_button = button(tr("New record…"), partial(edit_equipment, parent, workspace, kinds, self._tie))
        self.note = label(role="problem")
        self.instrument.committed.connect(self._choose_instrument)
        self.channel.committed.connect(self._choose_channel)
        self.record.committed.connect(lambda: self._tie(self._records.get(self.record.value())))

    def refresh(self) -> None:
        layout, kind = self._instruments.layout, ROLES[self._role].equipment
        duty, instrument = layout.roles.get(self._role), self._instruments.station.instrument(self._role)
        able = {each.name: each.name for each in layout.instruments if self._role in roles_of(each.driver)}
        self.instrument.set_options({"": tr("none: typed by hand")} | able)
        self.instrument.set_value(duty.instrument if duty else "")
        channels = instrument.driver.channels if instrument else ()
        chosen = channels[0] if duty and duty.channel is None else duty and duty.channel
        self.channel.set_value(str(chosen) if len(channels) > 1 else "")
        self.channel.setEnabled(len(channels) > 1)
        self._records = {str(each.id): each for each in self._workspace.book.registers.equipment(kind)}
        self.record.set_options({"": tr("not tied")} | {key: each.title for key, each in self._records.items()})
        self.record.setEnabled(duty is not None)
        self.new_button.setEnabled(duty is not None)
        try:
            record = self._instruments.record(duty.equipment if duty else None, kind)
        except InputError as error:
            self.record.editor.setCurrentIndex(-1)
            say(self.note, str(error))
            return
        self.record.set_value(str(record.id) if record else "")
        note = ""
        if record and not record.valid_on(self._workspace.today()):
            note = tr("The certificate of {name} expired on {day}.", name=record.title, day=record.valid_until)
        say(self.note, note)

    def _choose_instrument(self) -> None:
        name, old = self.instrument.value(), self._instruments.layout.roles.get(self._role)
        if name != (old.instrument if old else ""):  # the old instrument's record does not pass to the new one
            self._assign(Duty(name) if name else None)

    def _choose_channel(self) -> None:
        if instrument := self._instruments.station.instrument(self._role):
            old = self._instruments.layout.roles[self._role]
            try:
                number = one_channel(self.channel.value(), instrument.driver)
            except InputError as error:
                say(self.note, str(error))
                return
            usual = old.channel is None and number == instrument.driver.channels[0]
            self._assign(old if usual else Duty(old.instrument, number, old.equipment))

    def _tie(self, record: Equipment | None) -> None:
        old = self._instruments.layout.roles[self._role]
        self._assign(Duty(old.instrument, old.channel, Link(record.id, record.serial) if record else None))

    def _assign(self, duty: Duty | None) -> None:
        with self._workspace.reporting():
            self._instruments.assign(self._role, duty)


class RolesTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.rows = {role: RoleRow(role, workspace, self) for role in ROLES}
        table = QWidget()
        grid = QGridLayout(table)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(12)
        for place, title in enumerate([tr("Role"), tr("Instrument"), tr("Channel"), tr("Equipment record")]):
            grid.addWidget(label(title, "heading", wrap=False), 0, place)
        for line, (role, row) in enumerate(self.rows.items(), 1):
            caption = label(tr(ROLES[role].label), wrap=False)
            for place, widget in enumerate([caption, row.instrument, row.channel, row.record, row.new_button]):
                grid.addWidget(widget, 2 * line - 1, place)
                (widget.focusProxy() or widget).setAccessibleName(caption.text())
            grid.addWidget(row.note, 2 * line, 1, 1, 4)
        grid.setColumnStretch(1, 1)
        grid.setColumnStretch(3, 1)
        hint = tr(
            "Wherever a form asks for one of these, its Read button reads the instrument chosen here. The equipment "
            "record then joins the job: its corrections apply, and the certificate lists it."
        )
        fill(self, scrolling(column(label(hint, "info"), table, STRETCH, spacing=14)), margin=12)
        workspace.instruments.changed.connect(self.refresh)

    def refresh(self) -> None:
        for row in self.rows.values():
            row.refresh()
