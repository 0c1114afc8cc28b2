"""The boiling temperature of water from a barometer: Instruction no. 5 of 22 April 1986, §33 and annex 1."""

import math
from dataclasses import dataclass
from typing import Literal

from tripoint.engine.arrays import Values, checked, like
from tripoint.engine.numbers import at_most, fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.text import mark, tr

Unit = Literal["hPa", "mmHg"]
NORMAL: dict[Unit, float] = {"hPa": 1013.25, "mmHg": 760.0}
# §33 names no range. Within this one, eq. 3 follows today's vapour pressure of water to 2 mK.
RANGE: dict[Unit, tuple[float, float]] = {"hPa": (880.0, 1140.0), "mmHg": (660.0, 855.0)}
HPA_PER_MMHG = NORMAL["hPa"] / NORMAL["mmHg"]
HPA_PER_MM_WATER = 0.0980665  # table 5

_G_NORMAL = 9.80665
_MERCURY_PER_K, _BRASS_PER_K = 181.8e-6, 18.4e-6
_LEVEL_IGNORED_M = 0.3
_CORRECTIONS = (
    mark("Δp₁, from the barometer's certificate"),
    mark("Δp₂, for the barometer's temperature"),
    mark("Δp₃, for the latitude"),
    mark("Δp₄, for the altitude"),
    mark("Δp₅, for the difference of levels"),
    mark("Δp₆, for the overpressure of the steam"),
)


def boiling_c(p: Values, unit: Unit = "hPa") -> Values:
    """t68 of boiling water at a true pressure, eq. 3.

    >>> round(boiling_c(749.945, "mmHg"), 3)
    99.627
    """
    x = checked(p, *RANGE[unit], "p", unit) / NORMAL[unit] - 1
    return like(p, 100 + x * (28.0216 + x * (-11.642 + 7.1 * x)))


def boiling_slope(p: float, unit: Unit = "hPa") -> float:
    """The derivative of eq. 3, in kelvins per `unit`."""
    x = float(checked(p, *RANGE[unit], "p", unit)) / NORMAL[unit] - 1
    return (28.0216 + x * (-2 * 11.642 + 3 * 7.1 * x)) / NORMAL[unit]


def temperature_correction(reading: Values, t_c: float) -> Values:
    """Δp2 of a mercury barometer with a brass scale, in the reading's unit. It reproduces table 2 of annex 1."""
    checked(t_c, 0.0, 45.0, tr("The barometer's temperature"), "°C")
    return reading * (-(_MERCURY_PER_K - _BRASS_PER_K) * t_c / (1 + _MERCURY_PER_K * t_c))


def latitude_correction(reading: Values, latitude_deg: float) -> Values:
    """Δp3. Table 3 of annex 1 was not at hand; this customary formula reproduces the example of §33."""
    checked(latitude_deg, -90.0, 90.0, tr("Latitude"), "°")
    cosine = math.cos(math.radians(2 * latitude_deg))
    return reading * (9.80616 * (1 - 0.0026373 * cosine + 0.0000059 * cosine**2) / _G_NORMAL - 1)


def altitude_correction(reading: Values, altitude_m: float) -> Values:
    """Δp4. Table 4 of annex 1 was not at hand; the free-air gradient of gravity reproduces the example of §33."""
    checked(altitude_m, -450.0, 5000.0, tr("Altitude"), "m")
    return reading * (-3.086e-6 * altitude_m / _G_NORMAL)


@dataclass(frozen=True)
class Mercury:
    """What the reading of a mercury barometer depends on: its temperature, and the gravity where it hangs."""

    t_c: float
    latitude_deg: float
    altitude_m: float


@dataclass(frozen=True)
class SteamPressure:
    """`corrections` are Δp1 to Δp6, in `unit` like the reading."""

    reading: float
    unit: Unit
    corrections: tuple[float, ...]
    mercury: bool

    @property
    def p(self) -> float:
        return self.reading + sum(self.corrections)

    @property
    def t_c(self) -> float:
        return boiling_c(self.p, self.unit)

    def working(self) -> list[Figure]:
        lines = [Figure(tr("Barometer reading"), fixed(self.reading, 3), self.unit, "§33.2")]
        lines += [
            Figure(tr(label), fixed(value, 3, signed=True), self.unit, "§33.2")
            for number, (label, value) in enumerate(zip(_CORRECTIONS, self.corrections, strict=True), 1)
            if self.mercury or number not in (2, 3, 4)
        ]
        return [
            *lines,
            Figure(tr("Pressure of the steam"), fixed(self.p, 3), self.unit, "§33.2"),
            Figure(tr("Boiling temperature"), fixed(self.t_c, 4), "°C", "§33.3 (3)"),
        ]


def steam_pressure(
    reading: float,
    unit: Unit = "hPa",
    *,
    certificate: float = 0.0,
    mercury: Mercury | None = None,
    sensor_above_m: float = 0.0,
    overpressure_mm_water: float = 0.0,
) -> SteamPressure:
    """A barometer's reading with the corrections of §33.2, each applied to the sum before it.

    `certificate` is Δp1, in `unit`. Without `mercury` the barometer shows true pressure, and Δp2 to Δp4 are zero.
    §33 gives Δp5 no sign: the pressure is taken to be lower where the sensor stands above the barometer.

    >>> round(steam_pressure(752.25, "mmHg", certificate=-0.1, mercury=Mercury(21.5, 52.25, 130)).t_c, 3)
    99.627
    """
    checked(reading, *RANGE[unit], tr("Barometer reading"), unit)
    checked(certificate, -20.0, 20.0, "Δp₁", unit)
    checked(sensor_above_m, -50.0, 50.0, tr("Difference of levels"), "m")
    checked(overpressure_mm_water, 0.0, 100.0, tr("Overpressure"), "mmH₂O")
    terms = [certificate, 0.0, 0.0, 0.0]
    if mercury:
        terms[1] = temperature_correction(reading + sum(terms), mercury.t_c)
        terms[2] = latitude_correction(reading + sum(terms), mercury.latitude_deg)
        terms[3] = altitude_correction(reading + sum(terms), mercury.altitude_m)
    terms.append(0.0 if at_most(abs(sensor_above_m), _LEVEL_IGNORED_M) else -0.1 * sensor_above_m)
    terms.append(overpressure_mm_water * HPA_PER_MM_WATER * NORMAL[unit] / NORMAL["hPa"])
    pressure = SteamPressure(reading, unit, tuple(terms), mercury is not None)
    checked(pressure.p, *RANGE[unit], "p", unit)
    return pressure
