"""The window's one station, its settings, and its ties to the equipment register."""

from collections.abc import Callable
from functools import partial
from threading import Thread

from msgspec import structs
from PySide6.QtCore import QObject, Signal

from tripoint.devices.connection import Connection, Instrument, Link
from tripoint.devices.reading import Channel, Reading
from tripoint.devices.station import ROLES, SIMULATOR, Duty, Layout, Station, roles_of
from tripoint.engine.equipment import Equipment
from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.gui.instruments.demo import demo_station
from tripoint.gui.workspace import Workspace
from tripoint.records.open_job import OpenJob

_SECTION = "instruments"


class Instruments(QObject):
    """`changed` follows each change of the layout. The demo has a layout of its own, which is never saved.

    `station` waits on ports: read from it in a thread, never in the window's.
    """

    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._closing: list[Thread] = []
        if workspace.simulation_speed:
            self.station = demo_station(workspace.book)
        else:
            self.station = Station(_usable(workspace.settings.get(_SECTION, Layout) or Layout()))

    @property
    def layout(self) -> Layout:
        return self.station.layout

    def has(self, role: str) -> bool:
        return self.station.instrument(role) is not None

    def save_instrument(self, new: Instrument, old_name: str = "") -> None:
        """Add an instrument or replace the one named. A new one takes those of its roles that are free."""
        others = [each for each in self.layout.instruments if each.name != old_name]
        if not new.name or new.name in [each.name for each in others]:
            raise InputError(tr("Give the instrument a name of its own."), "name")
        instruments = [new if each.name == old_name else each for each in self.layout.instruments]
        roles = {
            role: structs.replace(duty, instrument=new.name) if duty.instrument == old_name else duty
            for role, duty in self.layout.roles.items()
        }
        if any(each.name == old_name and each.model != new.model for each in self.layout.instruments):
            roles = {role: Duty(new.name) if duty.instrument == new.name else duty for role, duty in roles.items()}
        if not old_name:
            instruments.append(new)
            roles.setdefault(roles_of(new.driver)[0], Duty(new.name))
        self._arrange(Layout(tuple(instruments), roles))

    def remember(self) -> None:
        """Keep the identities and ports found, so that an instrument swapped overnight is noticed too."""
        if self.station.learn():
            self._arrange(self.layout)

    def forget_identity(self, instrument: Instrument) -> None:
        """Accept whichever instrument is on the port now. The old one's equipment records do not pass to it."""
        new = structs.replace(instrument, identity="", adapter="")
        roles = {
            role: structs.replace(duty, equipment=None) if duty.instrument == new.name else duty
            for role, duty in self.layout.roles.items()
        }
        self._arrange(Layout(tuple(new if each.name == new.name else each for each in self.layout.instruments), roles))

    def remove(self, name: str) -> None:
        self._arrange(Layout(tuple(each for each in self.layout.instruments if each.name != name), self.layout.roles))

    def assign(self, role: str, duty: Duty | None) -> None:
        roles = {name: each for name, each in self.layout.roles.items() if name != role}
        self._arrange(Layout(self.layout.instruments, roles | ({role: duty} if duty else {})))

    def record(self, link: Link | None, kind: str) -> Equipment | None:
        """The record that a link names. One that has gone is an error, since its corrections would be missed."""
        if link is None:
            return None
        for record in self._workspace.book.registers.equipment(kind):
            if (record.id, record.serial) == (link.id, link.serial):
                return record
        raise InputError(tr("The instrument's equipment record is not in this book. Tie it on the Instruments page."))

    def records(self, role: str) -> list[Equipment]:
        """The record of the instrument in a role, and that of its standard resistor, as far as it has them."""
        instrument = self.station.connection(role).instrument
        own = self.record(self.layout.roles[role].equipment, ROLES[role].equipment)
        resistor = self.record(instrument.resistor, "resistor") if role == "resistance" else None
        return [record for record in (own, resistor) if record]

    def join(self, role: str, work: OpenJob) -> None:
        """Give the job its copies of the role's records. A job that names another of the same kind is refused, since
        that one's corrections would be applied to this instrument."""
        used, instrument = work.job.header.equipment, self.station.connection(role).instrument
        correcting = [record for record in work.job.equipment(ROLES[role].equipment) if record.corrections]
        if correcting and self.layout.roles[role].equipment is None and instrument.port.port != SIMULATOR:
            message = tr(
                "This job applies the corrections of {used}. If {name} is that instrument, tie the two on the "
                "Instruments page.",
                used=correcting[0].title,
                name=instrument.name,
            )
            raise InputError(message)
        new = [record for record in self.records(role) if record.id not in [each.id for each in used]]
        for record in new:
            if rivals := work.job.equipment(record.kind):
                message = tr(
                    "This job uses {used}, but the instrument is {connected}. Change the job's equipment, or the "
                    "role on the Instruments page.",
                    used=rivals[0].title,
                    connected=record.title,
                )
                raise InputError(message)
        work.change_header(equipment=tuple(sorted([*used, *new], key=lambda record: record.id)) if new else used)

    def reader(self, name: str, number: int | None = None, quantity: str = "") -> Callable[[], Reading]:
        """A function for a thread, which reads one channel as the instrument shows it."""
        resistor = self.record(self.station.named(name).instrument.resistor, "resistor")
        standard_ohm = resistor.number("r_ohm") if resistor and quantity in ("", "resistance") else None
        return partial(self._read, name, Channel(number, quantity, standard_ohm=standard_ohm))

    def release(self, *connections: Connection) -> None:
        """Close ports without waiting for them."""
        threads = [Thread(target=connection.close, name="closing", daemon=True) for connection in connections]
        self._closing = [*filter(Thread.is_alive, self._closing), *threads]
        for thread in threads:
            thread.start()

    def wait_until_released(self) -> None:
        for thread in self._closing:
            thread.join(15)

    def shut_down(self) -> None:
        with self._workspace.reporting():
            self.remember()
        self.station.close()
        self.wait_until_released()

    def _read(self, name: str, channel: Channel) -> Reading:
        return self.station.named(name).read(channel)

    def _arrange(self, layout: Layout) -> None:
        layout = _usable(layout)
        if not self._workspace.simulation_speed:
            self._workspace.settings.set(_SECTION, layout)
        self.release(*self.station.rearrange(layout))
        self.changed.emit()


def _usable(layout: Layout) -> Layout:
    """Without the models that this release lacks, and the roles that their instruments cannot have."""
    possible = {}
    for instrument in layout.instruments:
        try:
            possible[instrument.name] = roles_of(instrument.driver)
        except InputError:
            continue
    return Layout(
        tuple(each for each in layout.instruments if each.name in possible),
        {role: duty for role, duty in layout.roles.items() if role in possible.get(duty.instrument, ())},
    )
