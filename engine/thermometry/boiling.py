"""The boiling temperature of water from a barometer: Instruction no. 5 of 22 April 1986, §33 and annex 1."""

import math
from typing import Literal

from tripoint.engine.arrays import Values, checked, like
from tripoint.engine.text import tr

Unit = Literal["hPa", "mmHg"]
NORMAL: dict[Unit, float] = {"hPa": 1013.25, "mmHg": 760.0}
# §33 names no range. Within this one, eq. 3 follows today's vapour pressure of water to 2 mK.
RANGE: dict[Unit, tuple[float, float]] = {"hPa": (880.0, 1140.0), "mmHg": (660.0, 855.0)}
HPA_PER_MMHG = NORMAL["hPa"] / NORMAL["mmHg"]
HPA_PER_MM_WATER = 0.0980665  # table 5

_G_NORMAL = 9.80665
_MERCURY_PER_K, _BRASS_PER_K = 181.8e-6, 18.4e-6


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
