"""The bench of a fixed-point session: a real instrument in real time, or a simulated one with its cells."""

import math
from dataclasses import dataclass, field, replace
from typing import Protocol

from tripoint.devices.acquisition import Schedule
from tripoint.devices.clock import Clock, FastClock, SteadyClock
from tripoint.devices.connection import Instrument
from tripoint.devices.reading import Channel, Reading
from tripoint.devices.simulators.baths import SimulatedReference
from tripoint.devices.simulators.cells import Freeze, SimulatedThermometer
from tripoint.devices.station import SIMULATOR, Station, simulated_station
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.measurement import Measurement
from tripoint.engine.thermometry.session.meter import RESISTOR_KEYS
from tripoint.engine.thermometry.session.rules import WATER_READINGS
from tripoint.engine.thermometry.session.setup import Setup

ROLE = "resistance"


class Bench(Protocol):
    simulated: bool
    interval_s: float

    def begin(self, job: Job, setup: Setup, measurement: Measurement, elapsed_s: float) -> Clock:
        """Get ready for a measurement that is `elapsed_s` old by the computer's clock; return its time axis."""

    def read(self) -> Reading: ...

    def close(self) -> None:
        """The measurement is over."""


def schedule_for(bench: Bench, measurement: Measurement) -> Schedule:
    if measurement.freezes:
        return Schedule(bench.interval_s)
    return Schedule(bench.interval_s, max(WATER_READINGS - len(measurement.used), 1), measurement.wait_s)


def standard_ohm(station: Station, job: Job) -> float | None:
    """The job's standard resistor, if the resistance instrument reads ratios."""
    if station.connection(ROLE).instrument.resistor is None:
        return None
    if len(resistors := job.equipment("resistor")) != 1:
        raise InputError(tr("To read ratios, choose exactly one standard resistor in the registration."))
    return resistors[0].number("r_ohm")


def require_ratios(instrument: Instrument, setup: Setup) -> None:
    """The resistor's temperature is corrected for only where the readings do depend on that resistor."""
    able = instrument.driver.reads_ratio if instrument.port.port == SIMULATOR else instrument.resistor is not None
    if setup.meter.kind == "ratio" and not able:
        raise InputError(tr("The registration asks for ratios. Give the bridge its resistor on the Instruments page."))


def channel_for(station: Station, job: Job, setup: Setup) -> Channel:
    """One range for every point of a job, so that its error cancels in W. A simulator is given the job's resistor."""
    instrument = station.connection(ROLE).instrument
    require_ratios(instrument, setup)
    largest_ohm = max([setup.nominal_ohm, *(reference.r0_ohm for reference in setup.scheme.references)])
    ratio_to = standard_ohm(station, job)
    if setup.meter.kind == "ratio" and instrument.port.port == SIMULATOR:
        ratio_to = station.simulator(ROLE).standard_ohm = setup.meter.standard_ohm
    return Channel(
        current_ma=setup.current_ma if instrument.driver.any_current or instrument.driver.currents_ma else None,
        range_ohm=125.0 if largest_ohm <= 40 else 4 * largest_ohm,
        standard_ohm=ratio_to,
    )


def simulated_resistor(job: Job, setup: Setup, key: str) -> dict[str, str]:
    """The entries still lacking for a simulated resistor, which stays at the temperature of its certificate."""
    if setup.meter.kind != "ratio":
        return {}
    t_c = f"{job.equipment('resistor')[0].number('t_c'):.2f}"
    return {f"{key}.{suffix}": t_c for suffix in RESISTOR_KEYS if not job.text(f"{key}.{suffix}")}


class RealBench:
    """It reads whichever instrument had the role when the measurement began, and leaves it open for other pages."""

    simulated = False
    interval_s = 10.0

    def __init__(self, station: Station) -> None:
        self._station = station

    def begin(self, job: Job, setup: Setup, measurement: Measurement, elapsed_s: float) -> Clock:
        reference, channel = measurement.reference, channel_for(self._station, job, setup)
        number = job.number(f"scanner.ref{setup.scheme.references.index(reference) + 1}" if reference else "scanner.x")
        self._channel, self._duty = (
            replace(channel, number=int(number) if number else None),
            self._station.layout.roles[ROLE],
        )
        return SteadyClock(elapsed_s + 0.001)

    def read(self) -> Reading:
        if self._station.layout.roles.get(ROLE) != self._duty:
            raise InputError(tr("The resistance instrument has been changed, so the reading has stopped."))
        return self._station.read(ROLE, self._channel)

    def close(self) -> None:
        """The station's owner closes the port."""


@dataclass
class SimulatedBench:
    """A simulated `model` on a real port. Each job's sensor gets hidden constants from its serial number."""

    speed: float = math.inf
    thermometers: dict[str, SimulatedThermometer] = field(default_factory=dict)
    simulated: bool = True
    interval_s: float = 30.0
    model: str = "microk"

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
        thermometer = self.thermometer(job, setup)
        if measurement.reference:
            thermometer = SimulatedReference.certified(measurement.reference, setup.scheme.nominal_c(measurement.point))
        thermometer.noise.seed(f"{job.header.item.serial} {measurement.key} {last_s}")
        thermometer.freezes.setdefault("na", Freeze(0.5))
        self.station = simulated_station(
            {ROLE: self.model},
            lambda channel: thermometer.resistance_ohm(measurement.point, clock.now_s(), channel.current_ma or 1.0),
            clock,
        )
        self._channel = channel_for(self.station, job, setup)
        return clock

    def read(self) -> Reading:
        return self.station.read(ROLE, self._channel)

    def close(self) -> None:
        self.station.close()
