"""One instrument: testing its connection, its live value, its traffic, and a bath's set point."""

from datetime import UTC, datetime

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from tripoint.devices.connection import Connection, Instrument
from tripoint.devices.errors import DeviceError
from tripoint.devices.reading import Reading
from tripoint.devices.simulators.base import LINE_FAULTS
from tripoint.devices.station import SimulatedConnection, roles_of
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import fixed, localised, parse_number
from tripoint.engine.text import tr
from tripoint.gui.pages.instruments.channels import one_channel, quantity_options
from tripoint.gui.widgets.basic import STRETCH, button, fill, label, row, say
from tripoint.gui.widgets.fields import CheckField, ChoiceField, NumberField, TextField
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.widgets.task import Task
from tripoint.gui.workspace import Workspace


class Monitor(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._instruments = workspace, workspace.instruments
        self._connection: Connection | None = None
        self._reading, self._setting = Task(self), Task(self)
        self.heading, self.identity = label(role="heading"), label(role="muted", selectable=True)
        self.value, self.status = label("—", "figure", selectable=True), label(selectable=True)
        self.test_button = button(tr("Test the connection"), self.test, primary=True)
        self.disconnect_button = button(tr("Disconnect"), self._disconnect)
        self.adopt_button = button(tr("Use the instrument that is connected now"), self._adopt)
        self.watching = CheckField(tr("Keep reading"))
        self.form = Form()
        self._quantity = self.form.add("quantity", tr("Quantity"), ChoiceField({}))
        self.form.add("channel", tr("Channel"), TextField())
        set_point = self.form.add("set_point", tr("Set point"), NumberField("°C"))
        self.set_button = button(tr("Set"), self._set_bath)
        set_point.parts.insertWidget(2, self.set_button)
        self._fault = self.form.add("fault", tr("Simulated fault"), ChoiceField({}))
        self.form.committed.connect(self._changed)
        self.traffic = TextTable([tr("Time"), "", tr("Traffic")], empty=tr("Nothing has been sent yet."))
        buttons = row(self.test_button, self.disconnect_button, self.watching, STRETCH)
        top = (self.heading, self.identity, buttons, self.form, self.value, self.status, self.adopt_button)
        fill(self, *top, (self.traffic, 1))
        self._timer = QTimer(self, interval=500)
        self._timer.timeout.connect(self._tick)
        self._timer.start()

    def show_instrument(self, instrument: Instrument | None) -> None:
        connection = self._instruments.station.named(instrument.name) if instrument else None
        if connection is self._connection:
            return
        self._connection = connection
        self._clear()
        if instrument is None:
            return
        driver = instrument.driver
        self.heading.setText(instrument.name)
        self._quantity.set_options(quantity_options(driver))
        self._quantity.set_value(driver.quantities[0])
        self.form.fields["channel"].set_value(str(driver.channels[0]))
        self.form.fields["set_point"].set_value("")
        self.form.set_visible(len(driver.quantities) > 1, "quantity")
        self.form.set_visible(len(driver.channels) > 1, "channel")
        self.form.set_visible("bath" in roles_of(driver), "set_point")
        self.form.set_visible(isinstance(connection, SimulatedConnection), "fault")
        if isinstance(connection, SimulatedConnection):
            faults = LINE_FAULTS + connection.simulator.own_faults
            self._fault.set_options({"": tr("none")} | {name: name for name in faults})
            self._fault.set_value(min(connection.simulator.faults, default=""))
        self._show_state()

    def test(self) -> None:
        """Identify the instrument and read one value."""
        assert self._connection
        instrument, values = self._connection.instrument, self.form.values()
        self.form.show_problems({})
        try:
            number = one_channel(values["channel"], instrument.driver)
            read = self._instruments.reader(instrument.name, number, values["quantity"])
        except InputError as error:
            self._failed(str(error))
            return

        def attempt() -> Reading | DeviceError:
            self._instruments.wait_until_released()
            try:
                return read()
            except DeviceError as error:
                return error

        if not self.watching.value():
            self.value.setText("—")
            say(self.status, tr("Reading {name}…", name=instrument.name), "info")
        self._reading.start(attempt, self._answered, self._failed)

    def shut_down(self) -> None:
        self._timer.stop()
        self._clear()

    def _answered(self, answer: Reading | DeviceError) -> None:
        self.adopt_button.setVisible(isinstance(answer, DeviceError) and answer.status == "another instrument")
        if isinstance(answer, DeviceError):
            self._failed(str(answer))
        else:
            self.value.setText(f"{localised(answer.text)} {answer.unit}")
            text = tr("Read at {time}, with no correction added.", time=f"{datetime.now(UTC).astimezone():%H:%M:%S}")
            say(self.status, f"{text} {tr('Simulated.')}" if answer.simulated else text, "good")
        with self._workspace.reporting():
            self._instruments.remember()
        self._show_state()

    def _failed(self, cause: str) -> None:
        self.value.setText("—")
        say(self.status, cause, "bad")

    def _clear(self) -> None:
        self._reading.forget()
        self._setting.forget()
        self.watching.set_value("")
        self.value.setText("—")
        self.form.show_problems({})
        self.adopt_button.hide()
        say(self.status, "")

    def _changed(self, key: str) -> None:
        if key == "fault" and isinstance(self._connection, SimulatedConnection):
            self._connection.simulator.faults = {self._fault.value()}
        elif key == "quantity" or (key == "channel" and not self._reading.running):
            self._reading.forget()
            self.value.setText("—")

    def _tick(self) -> None:
        if self._connection and self.isVisible():
            if self.watching.value() and not self._reading.running:
                self.test()
            self._show_state()

    def _show_state(self) -> None:
        assert self._connection
        connection = self._connection
        state = tr("connected") if connection.ready else tr("not connected")
        parts = [connection.instrument.driver.label, connection.identity, connection.port, state]
        self.identity.setText("  ·  ".join(filter(None, parts)))
        newest_first = connection.traffic.copy()
        newest_first.reverse()
        self.traffic.set_rows(
            [
                (f"{datetime.fromtimestamp(at, UTC).astimezone():%H:%M:%S.%f}"[:-3], direction, repr(data)[2:-1])
                for at, direction, data in newest_first
            ]
        )

    def _disconnect(self) -> None:
        assert self._connection
        self._clear()
        self._instruments.release(self._connection)

    def _adopt(self) -> None:
        assert self._connection
        with self._workspace.reporting():
            self._instruments.forget_identity(self._connection.instrument)
            self.test()

    def _set_bath(self) -> None:
        assert self._connection
        connection = self._connection
        self.form.show_problems({})

        def problem(text: str) -> None:
            self.form.show_problems({"set_point": text}, insist=True)

        try:
            t_c = float(parse_number(self.form.values()["set_point"]))
        except InputError as error:
            problem(str(error))
            return

        def done(found_c: float) -> None:
            say(self.status, tr("The bath confirms the set point of {t} °C.", t=fixed(found_c, 2)), "good")

        self._setting.start(lambda: connection.change_set_point(t_c), done, problem)
