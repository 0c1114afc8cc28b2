"""The button beside a number field that takes the reading from the instrument with the field's role.

A certificate correction is applied exactly once. A job keeps the indication and its procedure corrects it from the
job's copy of the record. Where no procedure will (outside a job, and for the air sensors) it is added here.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QToolButton

from tripoint.devices.bench import standard_ohm
from tripoint.devices.reading import UNITS, Channel, Reading, convert, untranslated
from tripoint.devices.station import ROLES, Duty
from tripoint.engine.errors import TripointError
from tripoint.engine.numbers import fixed, rounded
from tripoint.engine.text import tr
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.widgets.fields import NumberField
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.task import Task
from tripoint.gui.workspace import Workspace

_CORRECTED_HERE = ("air_temperature", "humidity")


class TakeButton(QToolButton):
    def __init__(self, field: NumberField, workspace: Workspace) -> None:
        super().__init__(field)
        self._field, self._workspace, self._instruments = field, workspace, workspace.instruments
        self._task = Task(workspace)  # it outlives a dialog that is closed while the instrument is still thinking
        self.destroyed.connect(self._task.forget)
        self.setText(tr("Read"))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # Tab and Enter go from field to field
        self.clicked.connect(self.take)
        QShortcut(QKeySequence("F5"), field.editor, self.take, context=Qt.ShortcutContext.WidgetShortcut)
        field.editor.textChanged.connect(self._overtaken)
        self._instruments.changed.connect(self._follow)
        self._follow()

    def take(self) -> None:
        role, session = self._field.role, self._session()
        if self._task.running or not self._instruments.has(role):
            return
        station = self._instruments.station
        duty = station.layout.roles[role]
        try:
            convert(Decimal(0), UNITS[ROLES[role].quantity], untranslated(self._field.unit.text()))
            read: Callable[[], Reading]
            if session:
                self._instruments.join(role, session.work)
            if session and role == "resistance":
                read = partial(station.read, role, Channel(standard_ohm=standard_ohm(station, session.job)))
            else:
                read = self._instruments.reader(duty.instrument, duty.channel, ROLES[role].quantity)
        except TripointError as error:
            self._failed(str(error))
            return
        self.setEnabled(False)
        self._field.noted.emit(tr("Reading {name}…", name=duty.instrument), False)
        self._task.start(read, partial(self._arrived, duty), self._failed)

    def _arrived(self, duty: Duty, reading: Reading) -> None:
        field, session = self._field, self._session()
        self.setEnabled(True)
        try:
            correction = self._correction(duty, reading, session)
            value = format(convert(reading.number + correction, reading.unit, untranslated(field.unit.text())), "f")
            source = f"{reading.source}, correction {correction:+f} {reading.unit}" if correction else reading.source
            form = next((each for each in field.ancestors() if isinstance(each, EntryForm)), None)
            key = next((key for key, each in form.fields.items() if each is field), "") if form else ""
            if session and key:
                session.record(key, value, source, reading.raw, simulated=reading.simulated)
            elif session:  # the page will store the value as if typed, so this is the trace of where it came from
                details = {"source": source, "raw": reading.raw, "simulated": reading.simulated}
                session.work.add(f"instrument.{field.role}", value, **details)
        except TripointError as error:
            self._failed(str(error))
            return
        field.set_value(value)
        field.taken.emit(reading.simulated)
        field.edited.emit()
        field.committed.emit()
        notes = [tr("Read from {name}.", name=duty.instrument), tr("Simulated.") if reading.simulated else ""]
        if correction:
            added = f"{fixed(correction, -int(correction.as_tuple().exponent), signed=True)} {reading.unit}"
            notes.append(tr("The certificate's correction of {correction} is included.", correction=added))
        field.noted.emit(" ".join(filter(None, notes)), False)

    def _correction(self, duty: Duty, reading: Reading, session: JobSession | None) -> Decimal:
        role = self._field.role
        if session and role not in _CORRECTED_HERE:
            return Decimal(0)
        kind = ROLES[role].equipment
        copies = session.job.equipment(kind) if session else []
        own = [each for each in copies if duty.equipment and each.id == duty.equipment.id]
        record = own[0] if own else self._instruments.record(duty.equipment, kind)
        decimals = 1 - min(int(reading.number.as_tuple().exponent), -1)
        return rounded(record.correction(reading.value), decimals).normalize() if record else Decimal(0)

    def _failed(self, cause: str) -> None:
        self.setEnabled(True)
        if any(isinstance(each, Form) and self._field in each.fields.values() for each in self._field.ancestors()):
            self._field.noted.emit(cause, True)
        else:
            self._workspace.problem.emit(cause)

    def _overtaken(self) -> None:
        """A new value is not overwritten by a reading that is still on its way, nor described by an old note."""
        self._task.forget()
        self.setEnabled(True)
        self._field.noted.emit("", False)

    def _session(self) -> JobSession | None:
        sessions = (getattr(each, "session", None) for each in self._field.ancestors())
        return next((each for each in sessions if isinstance(each, JobSession)), None)

    def _follow(self) -> None:
        self.setVisible(self._instruments.has(self._field.role))
        self.setToolTip(tr("Take the reading from the instrument (F5)"))
