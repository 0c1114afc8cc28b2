"""A boiler, a cold bath, a stirred bath and an annealing furnace, with the thermometers that stand in them.

Offsets, drifts and noise are working values of the right order, not measurements of any real apparatus.
"""

import random
from dataclasses import dataclass, replace

import numpy as np

from tripoint.devices.simulators.cells import SimulatedThermometer
from tripoint.engine.thermometry import boiling
from tripoint.engine.thermometry.ipts68 import REFERENCE, b4_of
from tripoint.engine.thermometry.reduction import cold_w, usual_w
from tripoint.engine.thermometry.session.annealing import Heat
from tripoint.engine.thermometry.session.comparison import Comparison
from tripoint.engine.thermometry.session.reference import Reference
from tripoint.engine.thermometry.session.sequence import Slot
from tripoint.engine.thermometry.steam import Mercury, steam_pressure

E4_PER_K4 = 2e-14  # of every simulated sensor; the sample certificates have 1.7e-14 and 2.6e-14
_WEATHER_HPA = 1001.3
_OFF_POINT_K = {"bath": -0.7, "gas": 0.15}
_DRIFT_K_PER_READING = {"bath": 1.2e-4, "gas": 2e-5, "steam": 1e-5, "barometer": 0.0}
_FURNACE_COOLS_K_PER_MIN, _HOLDS_LONGER_MIN = 1.8, 4.0


@dataclass
class SimulatedReference(SimulatedThermometer):
    """Near one temperature it reads as its certificate says, where W is `anchor_w` at `anchor_c`."""

    anchor_c: float = 0.0
    anchor_w: float = 1.0

    @classmethod
    def certified(cls, reference: Reference, t_c: float) -> "SimulatedReference":
        true = replace(REFERENCE, r0_ohm=reference.r0_ohm * (1 + 2e-6))
        anchor = (t_c, reference.w(t_c)) if abs(t_c) > 1 else (100.0, usual_w(100.0))
        return cls(true, noise=random.Random(reference.id), anchor_c=anchor[0], anchor_w=anchor[1])

    def settled_ohm(self, t_c: float, current_ma: float) -> float:
        return self.true.r0_ohm * (1 + (usual_w(t_c) - 1) * (self.anchor_w - 1) / (usual_w(self.anchor_c) - 1))


def bath_ohm(thermometer: SimulatedThermometer, t_c: float, current_ma: float) -> float:
    """A reading at any temperature down to that of liquid nitrogen."""
    t_c += thermometer.noise.gauss(0.0, thermometer.noise_k)
    if t_c >= 0 or isinstance(thermometer, SimulatedReference):
        return thermometer.settled_ohm(t_c, current_ma)
    t_c += thermometer.self_heating_k * current_ma**2 * usual_w(t_c)
    return thermometer.true.r0_ohm * cold_w(t_c, b4_of(1 + 100 * thermometer.true.alpha), E4_PER_K4)


def bath_c(comparison: Comparison, slot: Slot) -> float:
    """The true temperature at a reading. A stirred bath turns from rising to falling half way."""
    way = comparison.way
    start_c = comparison.nominal_c + _OFF_POINT_K[way] if way in _OFF_POINT_K else boiling.boiling_c(_WEATHER_HPA)
    readings = len(comparison.entries) - slot.number if comparison.falling(slot) else slot.number
    return start_c + _DRIFT_K_PER_READING[way] * readings


def barometer_reading(comparison: Comparison, certificate_hpa: float, mercury_c: float) -> float:
    """What the job's barometer shows in the simulated weather, in its own unit."""
    barometer = comparison.setup.scheme.barometer
    assert barometer
    per_hpa = boiling.NORMAL[barometer.unit] / boiling.NORMAL["hPa"]
    reading = true = _WEATHER_HPA * per_hpa
    for _ in range(3):
        corrected = steam_pressure(
            reading,
            barometer.unit,
            certificate=certificate_hpa * per_hpa,
            mercury=Mercury(mercury_c, *barometer.site) if barometer.site else None,
            sensor_above_m=barometer.sensor_above_m,
        )
        reading += true - corrected.p
    return reading


def furnace_c(heat: Heat, elapsed_s: float) -> float:
    minutes, t_c = heat.programme(_FURNACE_COOLS_K_PER_MIN)
    minutes[2:] += _HOLDS_LONGER_MIN
    beyond_k = max(elapsed_s / 60 - minutes[-1], 0.0) * _FURNACE_COOLS_K_PER_MIN
    return max(float(np.interp(elapsed_s / 60, minutes, t_c)) - beyond_k, float(t_c[0]))
