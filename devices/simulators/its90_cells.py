"""A standard thermometer with hidden ITS-90 constants, in simulated cells from argon to silver.

Each cell has the hydrostatic head and the gas pressure that the job states. The supercools, slopes, noise and
self-heating are working values of the right order, not measurements of any real cell.
"""

import math
import random
from dataclasses import dataclass, field

import numpy as np

from tripoint.devices.simulators.cells import Freeze
from tripoint.engine.thermometry.its90.reference import reference_w
from tripoint.engine.thermometry.its90.session.setup import Cell

_SUPERCOOL_K = {"ag": 0.4, "al": 0.6, "zn": 0.15, "sn": 4.0, "in": 0.7, "ga": 3.0, "hg": 3.0}
_SENSOR_LAG_MIN = 0.8
_HEATING_LAG_S = 6.0


def melt_offset_k(minutes: float) -> float:
    """A frozen cell is warmed, melts for 45 minutes, and runs off upwards. Impurities depress the start most."""
    if minutes < 16:
        return float(np.interp(minutes, [0.0, 16.0], [-2.0, -0.002]))
    melting = minutes - 16
    liquid, over = min(0.01 + melting / 45, 1.0), max(melting - 45, 0.0)
    return -2e-5 / liquid + 2.0 * (1 - math.exp(-(over**2) / (over + 8) / 15))


@dataclass
class SimulatedSprt:
    """Its W − Wr is `impurity`·(1 − Wr) with a little curvature. `self_heating_k` is for 25 µW, and goes as I²R."""

    r_tpw_ohm: float
    impurity: float = 2.4e-4
    noise_k: float = 3e-5
    self_heating_k: float = 1e-3
    noise: random.Random = field(default_factory=lambda: random.Random(0))
    _warmed: tuple[float, float] = (math.inf, 0.0)  # when it was last read, and how warm the current had made it

    @classmethod
    def like(cls, serial: str, nominal_ohm: float, w_ga: float | None = None) -> "SimulatedSprt":
        """The same sensor for the same serial number; a good one, unless `w_ga` says otherwise."""
        seeded, usual = random.Random(serial), reference_w(29.7646)
        r_tpw_ohm, impurity = nominal_ohm * seeded.uniform(0.995, 1.02), seeded.uniform(1e-4, 3.5e-4)
        return cls(r_tpw_ohm, impurity if w_ga is None else (usual - w_ga) / (usual - 1), noise=seeded)

    def true_ohm(self, t_c: float) -> float:
        """At zero power. Beyond the scale's ends the curve goes on straight, for a furnace that overshoots."""
        within_c = min(max(t_c, -260.0), 962.0)
        rise = reference_w(within_c) - 1 + (t_c - within_c) * (0.0028 if t_c > 0 else 1e-5)
        return self.r_tpw_ohm * (1 + rise * (1 - self.impurity - 1.2e-5 * rise))

    def resistance_ohm(self, cell: Cell, elapsed_s: float, current_ma: float) -> float:
        """A reading, `elapsed_s` after the sensor went into the cell, having been brought near its temperature."""
        minutes, t_c = elapsed_s / 60, cell.t_c + cell.head_k + cell.pressure_k
        if cell.way == "freeze":
            t_c += Freeze(_SUPERCOOL_K.get(cell.point, 0.2)).offset_k(minutes)
        elif cell.way == "melt":
            t_c += melt_offset_k(minutes)
        t_c += math.copysign(5.0, 20 - t_c) * math.exp(-minutes / _SENSOR_LAG_MIN)
        settled_k, (then_s, was_k) = self.self_heating_k * current_ma**2 * self.true_ohm(t_c) / 25, self._warmed
        heating_k = settled_k + (was_k - settled_k) * (
            math.exp((then_s - elapsed_s) / _HEATING_LAG_S) if then_s < elapsed_s else 0.0
        )
        self._warmed = (elapsed_s, heating_k)
        return self.true_ohm(t_c + heating_k + self.noise.gauss(0.0, self.noise_k))
