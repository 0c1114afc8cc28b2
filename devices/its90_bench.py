"""The benches of the ITS-90 session, which change the measuring current within a measurement."""

from dataclasses import replace

from tripoint.devices.bench import ROLE, RealBench, SimulatedBench, channel_for
from tripoint.devices.clock import Clock, FastClock
from tripoint.devices.driver import Driver
from tripoint.devices.reading import Channel
from tripoint.devices.simulators.its90_cells import SimulatedSprt
from tripoint.devices.station import simulated_station
from tripoint.engine.job import Job
from tripoint.engine.thermometry.its90.session.measurement import Its90Measurement
from tripoint.engine.thermometry.its90.session.setup import Its90Setup
from tripoint.engine.thermometry.session.measurement import Measurement
from tripoint.engine.thermometry.session.setup import Setup


def can_set(driver: type[Driver], current_ma: float) -> bool:
    return driver.any_current or any(abs(current_ma - each) < 0.005 for each in driver.currents_ma)


class Switching:
    _channel: Channel
    current_ma = 1.0

    def use(self, current_ma: float) -> None:
        """Read at this current from now on. Where Tripoint cannot set it, the technician has."""
        self.current_ma = current_ma
        if self._channel.current_ma is not None:
            self._channel = replace(self._channel, current_ma=current_ma)


class RealCells(Switching, RealBench):
    pass


class SimulatedCells(Switching, SimulatedBench):
    def begin(self, job: Job, setup: Setup, measurement: Measurement, elapsed_s: float) -> Clock:
        assert isinstance(setup, Its90Setup) and isinstance(measurement, Its90Measurement)
        times = [
            entry.elapsed_s for entry in job.entries if entry.key.startswith(f"{measurement.key}.") and not entry.strike
        ]
        clock = FastClock(
            max((time_s + self.interval_s for time_s in times if time_s is not None), default=0.0), self.speed
        )
        sensor = SimulatedSprt.like(job.header.item.serial, setup.nominal_ohm, setup.w_ga)
        sensor.noise.seed(f"{job.header.item.serial} {measurement.key} {len(times)}")
        self.station = simulated_station(
            {ROLE: self.model},
            lambda channel: sensor.resistance_ohm(
                measurement.cell, clock.now_s(), channel.current_ma or self.current_ma
            ),
            clock,
        )
        self._channel = channel_for(self.station, job, setup)
        return clock
