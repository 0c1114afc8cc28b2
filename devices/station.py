"""The instruments of one computer, and the role that each has at the bench.

    station.read("resistance", Channel(10, current_ma=1.414))
    station.connection("bath").change_set_point(60.0)

A simulated station needs no settings, and measures whatever its callback says:

    station = simulated_station({"resistance": "millik", "bath": "fluke7341"}, measure, FastClock())
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from threading import Lock
from typing import Literal, Self

from msgspec import Struct, structs

from tripoint.devices.clock import Clock
from tripoint.devices.connection import Connection, Instrument, Link
from tripoint.devices.driver import Driver, driver_for
from tripoint.devices.drivers.fluke7341 import Fluke7341
from tripoint.devices.reading import Channel, Reading
from tripoint.devices.simulators.base import Measure, Simulator, simulator_for
from tripoint.devices.simulators.server import Server
from tripoint.engine.errors import InputError
from tripoint.engine.text import mark, tr

SIMULATOR = "simulator"  # as a port's name, it stands for the model's own simulator


@dataclass(frozen=True)
class Role:
    """`equipment` is the kind of record that an instrument in this role is tied to."""

    label: str
    quantity: str
    equipment: str


ROLES = {
    "resistance": Role(mark("Resistance"), "resistance", "bridge"),
    "temperature": Role(mark("Temperature"), "temperature", "thermometer"),
    "pressure": Role(mark("Pressure"), "pressure", "barometer"),
    "weight": Role(mark("Weight"), "weight", "balance"),
    "air_temperature": Role(mark("Air temperature"), "air_temperature", "air_thermometer"),
    "humidity": Role(mark("Humidity"), "humidity", "hygrometer"),
    "bath": Role(mark("Bath"), "temperature", "furnace"),
}


class Duty(Struct, frozen=True):
    """Who has a role: an instrument by name, its channel, and the record whose corrections apply there."""

    instrument: str
    channel: int | None = None
    equipment: Link | None = None


class Layout(Struct, frozen=True):
    """All that is remembered of a station."""

    instruments: tuple[Instrument, ...] = ()
    roles: dict[str, Duty] = {}
    format: Literal[1] = 1


def roles_of(driver: type[Driver]) -> list[str]:
    """A bath's control probe is no reference thermometer."""
    if issubclass(driver, Fluke7341):
        return ["bath"]
    return [name for name, role in ROLES.items() if role.quantity in driver.quantities and name != "bath"]


class SimulatedConnection(Connection):
    """A connection that serves its own simulator on a real port, for as long as it is open."""

    def __init__(self, instrument: Instrument, simulator: Simulator) -> None:
        super().__init__(instrument)
        self.simulator, self._server = simulator, Server(simulator)

    def _find(self) -> Driver:
        self.port = self._server.port or self._server.plug()
        return super()._find()

    def _shut(self) -> None:
        super()._shut()
        self._server.unplug()


def connection_for(instrument: Instrument, measure: Measure | None = None, clock: Clock | None = None) -> Connection:
    if instrument.port.port == SIMULATOR:
        return SimulatedConnection(instrument, simulator_for(instrument.model)(measure, clock))
    return Connection(instrument)


class Station:
    """It opens no port until something is asked. `measure` and `clock` are for the instruments on SIMULATOR."""

    def __init__(self, layout: Layout, measure: Measure | None = None, clock: Clock | None = None) -> None:
        self.layout, self._measure, self._clock = layout, measure, clock
        self._connections: dict[str, Connection] = {}
        self._lock = Lock()

    def instrument(self, role: str) -> Instrument | None:
        duty = self.layout.roles.get(role)
        return next((each for each in self.layout.instruments if duty and each.name == duty.instrument), None)

    def connection(self, role: str) -> Connection:
        if (instrument := self.instrument(role)) is None:
            message = tr("No instrument has the role “{role}”. Give it one on the Instruments page.", role=_title(role))
            raise InputError(message)
        return self.named(instrument.name)

    def named(self, name: str) -> Connection:
        with self._lock:
            instrument = next((each for each in self.layout.instruments if each.name == name), None)
            if instrument is None:
                raise InputError(tr("There is no instrument named “{name}”.", name=name))
            if name not in self._connections:
                self._connections[name] = connection_for(instrument, self._measure, self._clock)
            return self._connections[name]

    def simulator(self, role: str) -> Simulator:
        """The simulator behind a role, to switch a fault on or to ask a simulated bath for its temperature."""
        connection = self.connection(role)
        assert isinstance(connection, SimulatedConnection), "asked of a simulated station only"
        return connection.simulator

    def read(self, role: str, channel: Channel | None = None) -> Reading:
        """Read the instrument that has the role: on the role's own channel, unless `channel` has a number."""
        connection, channel = self.connection(role), channel or Channel()
        number = self.layout.roles[role].channel if channel.number is None else channel.number
        return connection.read(replace(channel, number=number, quantity=ROLES[role].quantity))

    def learn(self) -> bool:
        """Take into the layout what the connections have found: identities, adapters and new port names."""
        with self._lock:
            for each in self._connections.values():
                if (each.ready or each.identity or each.adapter) and not isinstance(each, SimulatedConnection):
                    port = structs.replace(each.instrument.port, port=each.port)
                    found = {"identity": each.identity, "adapter": each.adapter, "port": port}
                    each.instrument = structs.replace(each.instrument, **found)
            known = {name: each.instrument for name, each in self._connections.items()}
            old = self.layout
            self.layout = structs.replace(old, instruments=tuple(known.get(i.name, i) for i in old.instruments))
            return self.layout != old

    def rearrange(self, layout: Layout) -> list[Connection]:
        """Take a new layout. Returns the connections that no longer fit it, for the caller to close."""
        with self._lock:
            self.layout = layout
            old = [name for name, each in self._connections.items() if each.instrument not in layout.instruments]
            return [self._connections.pop(name) for name in old]

    def close(self) -> None:
        for connection in list(self._connections.values()):
            connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def simulated_layout(models: Mapping[str, str]) -> Layout:
    """`models` gives a model for each role. Roles with the same model share one instrument."""
    instruments = tuple(Instrument.usual(model, SIMULATOR) for model in dict.fromkeys(models.values()))
    return Layout(instruments, {role: Duty(driver_for(model).label) for role, model in models.items()})


def simulated_station(models: Mapping[str, str], measure: Measure | None = None, clock: Clock | None = None) -> Station:
    """`measure` is called, in a simulator's thread, for each reading but a bath's, which follows its set point."""
    return Station(simulated_layout(models), measure, clock)


def _title(role: str) -> str:
    return tr(ROLES[role].label) if role in ROLES else role
