"""Adding or changing an instrument, with a Try button."""

from collections.abc import Callable, Sequence

from msgspec import structs
from PySide6.QtWidgets import QBoxLayout, QWidget

from tripoint.devices.connection import PROFILE, Connection, Instrument, Link
from tripoint.devices.driver import driver_for, model_names
from tripoint.devices.drivers.fluke7341 import LIMITS_C
from tripoint.devices.ports import PortInfo, PortSettings
from tripoint.devices.profile import load_profile
from tripoint.devices.reading import Channel
from tripoint.devices.station import SIMULATOR, connection_for, roles_of
from tripoint.engine.errors import InputError, TripointError
from tripoint.engine.numbers import localised
from tripoint.engine.text import tr
from tripoint.gui.pages.instruments import setting_fields as fields
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, ems, label, row, say
from tripoint.gui.widgets.fields import ChoiceField, NumberField, TextField
from tripoint.gui.widgets.task import Task
from tripoint.gui.workspace import Workspace
from tripoint.records.files import safe_name, write_file

_PROFILES = "TOML (*.toml)"


class InstrumentDialog(dialogs.FormDialog):
    """`then` gets the name of the instrument as saved."""

    def __init__(
        self,
        parent: QWidget,
        workspace: Workspace,
        ports: Sequence[PortInfo],
        then: Callable[[str], None],
        old: Instrument | None = None,
    ) -> None:
        super().__init__(parent, tr("Instrument"), tr("Save"), self._store)
        self._instruments, self._old, self._then = workspace.instruments, old, then
        self._task, self._trying = Task(workspace), list[Connection]()
        self._resistors = {str(each.id): each for each in workspace.book.registers.equipment("resistor")}
        self._labels = {model: driver_for(model).label for model in model_names()}
        models = dict(sorted(self._labels.items(), key=lambda pair: pair[1])) | {PROFILE: tr("Any other: a profile")}
        found = {port.name: f"{port.name}  {port.description}".strip() for port in ports}
        form = self.form
        form.add("model", tr("Model"), ChoiceField(models, tr("Choose one.")), old.model if old else "")
        form.add("name", tr("Name"), TextField(), old.name if old else "")
        offered = ChoiceField(found | {SIMULATOR: tr("Built-in simulator")}, tr("Choose one, or type it below"))
        form.add("found", tr("Ports found"), offered, old.port.port if old else "")
        form.add("port", tr("Port"), TextField("COM3, /dev/ttyUSB0, socket://…"), old.port.port if old else "")
        fields.add_profile_fields(form)
        fields.add_port_fields(form)
        form.add("reference", tr("Reference channel"), NumberField("", "204"), str(old.reference or "") if old else "")
        resistors = {"": tr("none: read ohms")} | {key: each.title for key, each in self._resistors.items()}
        resistor = str(old.resistor.id) if old and old.resistor else ""
        form.add("resistor", tr("Read ratios to"), ChoiceField(resistors), resistor)
        low_c, high_c = old.limits_c if old else LIMITS_C
        form.add("low_c", tr("Lowest set point"), NumberField("°C"), f"{low_c:g}")
        form.add("high_c", tr("Highest set point"), NumberField("°C"), f"{high_c:g}")
        fields.show_port(form, old.port if old else PortSettings())
        if old and old.profile:
            fields.show_profile(form, old.profile)

        self.try_button, self.outcome = button(tr("Try"), lambda: self._guarded(self._try)), label(selectable=True)
        self.load_button = button(tr("Open a profile…"), lambda: self._guarded(self._load))
        self.write_button = button(tr("Save the profile…"), lambda: self._guarded(self._write))
        layout = self.layout()
        assert isinstance(layout, QBoxLayout)
        layout.insertWidget(1, row(self.try_button, self.load_button, self.write_button, STRETCH))
        layout.insertWidget(2, self.outcome)
        self.outcome.hide()
        form.committed.connect(self._chosen)
        self.finished.connect(self._end_try)
        self._adapt()

    def open(self) -> None:
        """With room for the fields that a model may add."""
        super().open()
        self.resize(ems(self, 54), min(ems(self, 58), self.screen().availableSize().height() - 60))

    def _chosen(self, key: str) -> None:
        values, name = self.form.values(), self.form.fields["name"]
        if key == "found":
            self.form.fields["port"].set_value(values["found"])
        elif key == "model":
            if values["name"] in ("", *self._labels.values()):
                name.set_value(self._labels.get(values["model"], ""))
            if values["model"] != PROFILE:
                fields.show_port(self.form, driver_for(values["model"]).port)
            self._adapt()

    def _adapt(self) -> None:
        model = self.form.values()["model"]
        driver = driver_for(model) if model in self._labels else None
        self.form.set_visible(model == PROFILE, *fields.PROFILE_KEYS)
        self.form.set_visible(bool(driver and driver.takes_reference), "reference")
        self.form.set_visible(bool(driver and driver.reads_ratio), "resistor")
        self.form.set_visible(bool(driver and "bath" in roles_of(driver)), "low_c", "high_c")
        self.load_button.setVisible(model == PROFILE)
        self.write_button.setVisible(model == PROFILE)

    def _instrument(self) -> Instrument:
        values, old = self.form.values(), self._old
        for key in ("model", "name", "port"):
            if not values[key]:
                raise InputError(tr("Choose one.") if key == "model" else tr("Enter a value."), key)
        profile = fields.read_profile(values) if values["model"] == PROFILE else None
        if profile and values["port"] == SIMULATOR:
            raise InputError(tr("A profile has no simulator."), "port")
        new = Instrument(values["name"], values["model"], fields.read_port(values), profile)
        if new.driver.takes_reference and values["reference"]:
            new = structs.replace(new, reference=int(fields.number(values, "reference", 1, 999, whole=True)))
        if new.driver.reads_ratio and (resistor := self._resistors.get(values["resistor"])):
            if new.driver.takes_reference and not new.reference:
                raise InputError(tr("Enter the channel that the standard resistor is on."), "reference")
            new = structs.replace(new, resistor=Link(resistor.id, resistor.serial))
        if "bath" in roles_of(new.driver):
            low_c = fields.number(values, "low_c", *LIMITS_C)
            new = structs.replace(new, limits_c=(low_c, fields.number(values, "high_c", low_c, LIMITS_C[1])))
        if old and old.model == new.model and SIMULATOR not in (old.port.port, new.port.port):
            adapter = old.adapter if old.port.port == new.port.port else ""
            new = structs.replace(new, identity=old.identity, adapter=adapter)
        return new

    def _store(self, values: dict[str, str]) -> None:
        new = self._instrument()
        self._instruments.save_instrument(new, self._old.name if self._old else "")
        self._then(new.name)

    def _guarded(self, action: Callable[[], None]) -> None:
        self.form.show_problems({})
        say(self.outcome, "")
        try:
            action()
        except TripointError as error:
            if isinstance(error, InputError) and error.field in self.form.fields:
                self.form.show_problems({error.field: str(error)}, insist=True)
                self.form.fields[error.field].setFocus()
            else:
                say(self.outcome, str(error), "bad")

    def _try(self) -> None:
        self._end_try()
        instrument, instruments = self._instrument(), self._instruments
        resistor = instruments.record(instrument.resistor, "resistor")
        channel = Channel(standard_ohm=resistor.number("r_ohm") if resistor else None)
        if self._old and self._old.port.port != SIMULATOR:
            instruments.release(instruments.station.named(self._old.name))
        connection = connection_for(instrument)
        self._trying.append(connection)

        def read() -> tuple[str, str]:
            instruments.wait_until_released()
            with connection:
                reading = connection.read(channel)
            return f"{localised(reading.text)} {reading.unit}", reading.raw

        def done(answer: tuple[str, str]) -> None:
            say(self.outcome, tr("{value}, from the reply {reply}", value=answer[0], reply=ascii(answer[1])), "good")

        say(self.outcome, tr("Reading {name}…", name=instrument.name), "info")
        self._task.start(read, done, lambda cause: say(self.outcome, cause, "bad"))

    def _end_try(self) -> None:
        self._task.forget()
        self._instruments.release(*self._trying)
        self._trying.clear()

    def _load(self) -> None:
        if path := dialogs.open_path(self, _PROFILES):
            profile = load_profile(path)
            self.form.fields["name"].set_value(profile.name)
            fields.show_profile(self.form, profile)
            fields.show_port(self.form, profile.port)

    def _write(self) -> None:
        profile = fields.read_profile(self.form.values())
        if path := dialogs.save_path(self, f"{safe_name(profile.name)}.toml", _PROFILES):
            write_file(path, profile.to_toml().encode())
