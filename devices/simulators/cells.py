"""A thermometer with hidden true constants, in fixed-point cells that follow §19 of Instruction no. 5.

The sizes of the supercool, the recovery, the slope, the noise and the self-heating are working values of the right
order, not measurements of any real cell.
"""

import math
import random
from dataclasses import dataclass, field

import numpy as np

from tripoint.engine.thermometry.ipts68 import Ipts68Sensor
from tripoint.engine.thermometry.points import POINTS

_ROOM_C = 20.0
_SENSOR_LAG_MIN = 0.8


@dataclass(frozen=True)
class Freeze:
    """One melt and freeze. The plateau sinks by `depression_k` divided by the fraction that is still liquid."""

    supercool_k: float
    melt_min: float = 12.0
    plateau_min: float = 45.0
    recovery_min: float = 1.0
    depression_k: float = 3e-5
    furnace_k: float = 2.0

    def offset_k(self, minutes: float) -> float:
        """The metal's temperature, less its freezing point."""
        legs = (  # minutes taken, and the offset reached
            (6.0, -0.003),
            (self.melt_min, 0.0),
            (10.0, 10.0),
            (15.0, 10.0),
            (10.5, 0.5),
            ((0.5 + self.supercool_k) / (0.15 if self.supercool_k < 1 else 0.8), -self.supercool_k),
        )
        times = np.cumsum([0.0, *(taken for taken, _ in legs)])
        if minutes <= times[-1]:
            return float(np.interp(minutes, times, [-6.0, *(reached for _, reached in legs)]))
        freezing = minutes - float(times[-1])
        liquid = max(1 - freezing / self.plateau_min, 0.01)
        solid_min = max(freezing - self.plateau_min, 0.0)
        recovery = self.supercool_k * math.exp(-freezing / self.recovery_min)
        run_off = self.furnace_k * (1 - math.exp(-(solid_min**2) / (solid_min + 8) / 15))
        return -recovery - self.depression_k / liquid - run_off


@dataclass
class SimulatedThermometer:
    """`true` is the curve at zero current. `self_heating_k` is the warming at 1 mA and 0 °C; it goes as I²R."""

    true: Ipts68Sensor
    noise_k: float = 4e-5
    self_heating_k: float = 1e-3
    freezes: dict[str, Freeze] = field(default_factory=lambda: {"zn": Freeze(0.15), "sn": Freeze(4.0)})
    noise: random.Random = field(default_factory=lambda: random.Random(0))

    @classmethod
    def like(cls, serial: str, nominal_ohm: float, last_r0_ohm: float | None = None) -> "SimulatedThermometer":
        """A good sensor, the same for the same serial number; it reads about 2 mK above its last certificate."""
        seeded = random.Random(serial)
        r0_ohm = nominal_ohm * seeded.uniform(0.995, 1.02)
        alpha, delta = seeded.uniform(3.9261e-3, 3.9272e-3), seeded.uniform(1.4960, 1.4968)
        return cls(Ipts68Sensor(last_r0_ohm * (1 + 4e-6) if last_r0_ohm else r0_ohm, alpha, delta), noise=seeded)

    def settled_ohm(self, t_c: float, current_ma: float) -> float:
        """What a perfect bridge would read in a bath at `t_c`."""
        return self.true.resistance_ohm(t_c + self.self_heating_k * current_ma**2 * self.true.w(t_c))

    def resistance_ohm(self, point: str, elapsed_s: float, current_ma: float) -> float:
        """A reading, `elapsed_s` after the sensor came from the room into the cell."""
        minutes = elapsed_s / 60
        t_c = POINTS[point].t_c + (self.freezes[point].offset_k(minutes) if point in self.freezes else 0.0)
        t_c += (_ROOM_C - t_c) * math.exp(-minutes / _SENSOR_LAG_MIN)
        return self.settled_ohm(t_c + self.noise.gauss(0.0, self.noise_k), current_ma)
