"""The bench of a fixed-point session: a real bridge in real time, or a simulated one with its cells."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Protocol

from msgspec import Struct

from tripoint.devices.acquisition import Instrument, Schedule
from tripoint.devices.clock import Clock, FastClock, SteadyClock
from tripoint.devices.drivers.microk import MicroK
from tripoint.devices.line import PortSettings, open_line
from tripoint.devices.simulators.cells import SimulatedThermometer
from tripoint.devices.simulators.microk import MicroKSimulator
from tripoint.devices.simulators.server import serve
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.measurement import Measurement
from tripoint.engine.thermometry.session.rules import WATER_READINGS
from tripoint.engine.thermometry.session.setup import Setup


class BridgeSettings(Struct, frozen=True):
    """With `ratio`, the job's standard resistor is on channel `reference`."""

    port: PortSettings
    channel: int = 1
    reference: int = 204
    ratio: bool = False


class Bench(Protocol):
    simulated: bool
    interval_s: float

    def begin(self, job: Job, setup: Setup, measurement: Measurement, elapsed_s: float) -> Clock:
        """Get ready for a measurement that is `elapsed_s` old by the computer's clock; return its time axis."""

    @contextmanager
    def connect(self) -> Iterator[Instrument]: ...


def schedule_for(bench: Bench, measurement: Measurement) -> Schedule:
    if measurement.freezes:
        return Schedule(bench.interval_s)
    return Schedule(bench.interval_s, max(WATER_READINGS - len(measurement.used), 1), measurement.wait_s)


def _range_ohm(setup: Setup) -> float:
    """One range for every point of a job, so that its error cancels in W."""
    return 125.0 if setup.nominal_ohm <= 40 else 4 * setup.nominal_ohm


class RealBench:
    simulated = False
    interval_s = 10.0

    def __init__(self, settings: BridgeSettings) -> None:
        self._settings = settings

    def begin(self, job: Job, setup: Setup, measurement: Measurement, elapsed_s: float) -> Clock:
        self._setup, self._standard_ohm = setup, None
        if self._settings.ratio:
            resistors = job.equipment("resistor")
            if len(resistors) != 1:
                raise InputError(tr("To read ratios, choose exactly one standard resistor in the registration."))
            self._standard_ohm = resistors[0].number("r_ohm")
        return SteadyClock(elapsed_s + 0.001)

    @contextmanager
    def connect(self) -> Iterator[Instrument]:
        settings, setup = self._settings, self._setup
        with open_line(settings.port) as line:
            yield MicroK(
                line, settings.channel, settings.reference, _range_ohm(setup), setup.current_ma, self._standard_ohm
            )


@dataclass
class SimulatedBench:
    """A simulated microK on a real port. Each job's sensor gets hidden constants from its serial number."""

    speed: float = math.inf
    thermometers: dict[str, SimulatedThermometer] = field(default_factory=dict)
    simulated: bool = True
    interval_s: float = 30.0

    def thermometer(self, job: Job, setup: Setup) -> SimulatedThermometer:
        serial = job.header.item.serial
        if serial not in self.thermometers:
            last_r0_ohm = setup.last.r0_ohm if setup.last else None
            self.thermometers[serial] = SimulatedThermometer.like(serial, setup.nominal_ohm, last_r0_ohm)
        return self.thermometers[serial]

    def begin(self, job: Job, setup: Setup, measurement: Measurement, elapsed_s: float) -> Clock:
        """Simulated time stands still while nothing is read, so a resumed freeze goes on where it stopped."""
        last_s = max((entry.elapsed_s or 0.0 for entry in measurement.readings), default=None)
        clock = FastClock(0.0 if last_s is None else last_s + self.interval_s, self.speed)
        thermometer, self._setup = self.thermometer(job, setup), setup
        self._bridge = MicroKSimulator(
            lambda current_ma: thermometer.resistance_ohm(measurement.point, clock.now_s(), current_ma)
        )
        return clock

    @contextmanager
    def connect(self) -> Iterator[Instrument]:
        with serve(self._bridge) as port, open_line(PortSettings(port)) as line:
            yield MicroK(line, range_ohm=_range_ohm(self._setup), current_ma=self._setup.current_ma)
