"""One instrument on its port: opened when first needed, and found, checked and set up again after a fault."""

import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from threading import Condition, Event
from typing import Self, TypeVar

from msgspec import Struct, structs

from tripoint.devices import ports
from tripoint.devices.driver import Driver, driver_for
from tripoint.devices.drivers.fluke7341 import LIMITS_C, Fluke7341
from tripoint.devices.errors import DeviceError, NoValue, PortError
from tripoint.devices.line import Line
from tripoint.devices.ports import PortSettings
from tripoint.devices.profile import Profile, profile_driver
from tripoint.devices.reading import Channel, Reading
from tripoint.engine.arrays import checked
from tripoint.engine.errors import InputError
from tripoint.engine.text import tr

PROFILE = "profile"
Result = TypeVar("Result")


class Link(Struct, frozen=True):
    """An equipment record. Its serial number guards against another book, where the same id is something else."""

    id: int
    serial: str = ""


class Instrument(Struct, frozen=True):
    """`model` is a driver's name, or PROFILE. `identity` and `adapter` are what was found when it was last tested.

    A bridge measures against its input `reference`; with a `resistor` there, it reads ratios to that. A bath is set
    only within `limits_c`, which its liquid may narrow.
    """

    name: str
    model: str
    port: PortSettings
    profile: Profile | None = None
    identity: str = ""
    adapter: str = ""
    reference: int | None = None
    resistor: Link | None = None
    limits_c: tuple[float, float] = LIMITS_C

    @property
    def driver(self) -> type[Driver]:
        return profile_driver(self.profile) if self.profile else driver_for(self.model)

    @classmethod
    def usual(cls, model: str, port: str) -> "Instrument":
        """With the model's usual port settings."""
        driver = driver_for(model)
        return cls(driver.label, model, structs.replace(driver.port, port=port))


class Connection:
    """Threads may share one; they are served in turn. A failed call raises DeviceError and repeats nothing, so the
    caller can mark the gap; the next call mends the connection. `traffic` holds time, direction and bytes."""

    def __init__(self, instrument: Instrument) -> None:
        self.instrument, self.identity, self.adapter = instrument, instrument.identity, instrument.adapter
        self.port, self.simulated, self.ready = instrument.port.port, False, False
        self.traffic: deque[tuple[float, str, bytes]] = deque(maxlen=300)
        self._driver: Driver | None = None
        self._open, self._cancelled = False, Event()
        self._others: set[str] | None = None
        self._turns, self._queue = Condition(), deque[object]()

    def connect(self) -> str:
        """Returns the identity, which is empty if the model cannot tell it. Nothing is started or measured."""
        return self._use(lambda driver: self.identity)

    def read(self, channel: Channel | None = None) -> Reading:
        channel = channel or Channel()
        if self.instrument.resistor and channel.standard_ohm is None and channel.quantity in ("", "resistance"):
            raise InputError(tr("To read ratios, choose exactly one standard resistor in the registration."))
        channel = replace(channel, reference=channel.reference or self.instrument.reference)
        return self._use(lambda driver: replace(driver.read(channel), simulated=self.simulated))

    def set_point_c(self) -> float:
        return float(self._use(lambda driver: _bath(driver).set_point_c()))

    def change_set_point(self, t_c: float) -> float:
        """Set a bath, within its limits; returns the set point as read back."""
        checked(t_c, *self.instrument.limits_c, tr("Set point"), "°C")
        return float(self._use(lambda driver: _bath(driver).change_set_point(t_c)))

    def close(self) -> None:
        """End any wait, give the front panel back and free the port. A later call opens it again."""
        self._cancelled.set()
        self._in_turn(self._shut)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _shut(self) -> None:
        if self._driver and self._open:
            with suppress(DeviceError):
                if self._driver.identity == self.identity:
                    self._driver.release()
        self._drop()
        self._cancelled.clear()

    def _in_turn(self, work: Callable[[], Result]) -> Result:
        """A plain lock would let a busy logger starve the other callers."""
        ticket = object()
        try:
            with self._turns:
                self._queue.append(ticket)
                self._turns.wait_for(lambda: self._queue[0] is ticket)
            return work()
        finally:
            with self._turns:
                self._queue.remove(ticket)
                self._turns.notify_all()

    def _use(self, work: Callable[[Driver], Result]) -> Result:
        def guarded() -> Result:
            try:
                driver = self._driver if self._driver and self._open else self._find()
                if not self.ready:
                    self._greet(driver)
                return work(driver)
            except DeviceError as error:
                self.ready = self.ready and isinstance(error, NoValue)
                if isinstance(error, PortError):
                    self._drop()
                raise

        return self._in_turn(guarded)

    def _find(self) -> Driver:
        """Open its last port or, failing that, the one that it has moved to.

        No command goes to a port that may be another instrument's: only the same adapter is tried and, for a model
        that tells its serial number, ports that have appeared since.
        """
        present = ports.list_ports()
        moved = [port.name for port in present if self.adapter and port.adapter == self.adapter]
        if len(moved) > 1:  # an adapter with several sockets does not say which one it is
            moved = []
        names = moved or [self.port]
        if self.identity and self.instrument.driver.unique and self._others is not None:
            names += [port.name for port in present if port.name not in {*self._others, *names}]
        failures = []
        for name in names:
            adapter = next((port.adapter for port in present if port.name == name), "")
            try:
                numbered = self.adapter and adapter and "@" not in self.adapter
                if numbered and adapter != self.adapter and not self.instrument.driver.unique:
                    raise self._stranger(name, adapter, self.adapter)
                driver = self._attach(name)
                self._greet(driver)
            except DeviceError as error:
                failures.append(error)
                self._drop()
                continue
            self.port, self.adapter = name, adapter
            self._others = {port.name for port in present} - {name}
            return driver
        raise failures[0]

    def _attach(self, name: str) -> Driver:
        settings = structs.replace(self.instrument.port, port=name)
        port, self.simulated = ports.open_port(settings)
        line = Line(port, settings)
        line.cancelled = self._cancelled
        line.watch = lambda direction, data: self.traffic.append((time.time(), direction, data[:200]))
        if self._driver:  # it remembers which results are old, and a reply may still be on its way
            line.unanswered, self._driver.line = min(self._driver.line.unanswered, 2), line
        self._driver, self._open = self._driver or self.instrument.driver(line), True
        return self._driver

    def _greet(self, driver: Driver) -> None:
        driver.identity = driver.identify()
        if self.identity and driver.identity != self.identity:
            raise self._stranger(driver.line.name, driver.identity, self.identity)
        self.identity = driver.identity
        driver.set_up()
        self.ready = True

    def _stranger(self, port: str, found: str, expected: str) -> PortError:
        message = tr(
            "{port}: this is another instrument ({found} instead of {expected}). If that is meant, test the "
            "connection on the Instruments page.",
            port=port,
            found=found,
            expected=expected,
        )
        return PortError(message, "another instrument")

    def _drop(self) -> None:
        if self._driver and self._open:
            self._driver.line.close()
        self._open = self.ready = False


def _bath(driver: Driver) -> Fluke7341:
    if not isinstance(driver, Fluke7341):
        raise InputError(tr("{model} is not a bath.", model=driver.label))
    return driver
