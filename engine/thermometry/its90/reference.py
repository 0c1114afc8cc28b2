"""The two reference functions of ITS-90 (eqs. 9a and 10a), and their exact inverses.

The scale's own inverses (eqs. 9b and 10b) are good to 0.13 mK; here they only start Newton's method.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from numpy.polynomial.polynomial import polyder

from tripoint.engine.arrays import Array, Values, checked, like
from tripoint.engine.thermometry.ipts68 import END_MARGIN_K, TRIPLE_C, ZERO_K

LOWEST_C, HIGHEST_C = -259.3467, 961.78
_TRIPLE_K = 273.16
_BEYOND_K = 2.5  # the actual temperature of a point at either end of the scale may lie outside it

# fmt: off
_A = (
    -2.13534729, 3.1832472, -1.80143597, 0.71727204, 0.50344027, -0.61899395, -0.05332322,
    0.28021362, 0.10715224, -0.29302865, 0.04459872, 0.11868632, -0.05248134,
)
_B = (
    0.183324722, 0.240975303, 0.209108771, 0.190439972, 0.142648498, 0.077993465, 0.012475611, -0.032267127,
    -0.075291522, -0.05647067, 0.076201285, 0.123893204, -0.029201193, -0.091173542, 0.001317696, 0.026025526,
)
_C = (
    2.78157254, 1.64650916, -0.1371439, -0.00649767, -0.00234444,
    0.00511868, 0.00187982, -0.00204472, -0.00046122, 0.00045724,
)
_D = (439.932854, 472.41802, 37.684494, 7.472018, 2.920828, 0.005184, -0.963864, -0.188732, 0.191203, 0.049025)
# fmt: on
_A_SLOPE, _C_SLOPE = polyder(_A).tolist(), polyder(_C).tolist()


def _horner(x: Array, coefficients: Sequence[float]) -> Array:
    total = x * coefficients[-1]
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    return total + coefficients[0]


def _cold_argument(t_c: Array) -> Array:
    return np.log((t_c + ZERO_K) / _TRIPLE_K) / 1.5 + 1


def cold_wr(t_c: Array) -> Array:
    """Eq. 9a, unchecked."""
    return np.exp(_horner(_cold_argument(t_c), _A))


def warm_wr(t_c: Array) -> Array:
    """Eq. 10a, unchecked."""
    return _horner(t_c / 481 - 1, _C)


def cold_t90(wr: Array) -> Array:
    """Eq. 9a solved for t90, unchecked."""
    log_wr = np.log(wr)
    x = np.log(_horner((np.exp(log_wr / 6) - 0.65) / 0.35, _B)) / 1.5 + 1
    slope = _horner(x, _A_SLOPE)
    for _ in range(2):
        x -= (_horner(x, _A) - log_wr) / slope
    return _TRIPLE_K * np.exp(1.5 * (x - 1)) - ZERO_K


def warm_t90(wr: Array) -> Array:
    """Eq. 10a solved for t90, unchecked. One step leaves 3e-12 K."""
    x = _horner((wr - 2.64) / 1.64, _D) / 481 - 1
    x -= (_horner(x, _C) - wr) / _horner(x, _C_SLOPE)
    return 481 * (x + 1)


def _either(values: Array, seam: float, cold: Callable[[Array], Array], warm: Callable[[Array], Array]) -> Array:
    return np.where(values < seam, cold(np.minimum(values, seam)), warm(np.maximum(values, seam)))


def _on_scale(t_c: Values) -> Array:
    return checked(t_c, LOWEST_C, HIGHEST_C, "t₉₀", "°C", _BEYOND_K)


def reference_w(t_c: Values) -> Values:
    """Wr at t90: eq. 9a below 0.01 °C, and eq. 10a from there on.

    >>> round(reference_w(419.527), 8)
    2.5689173
    """
    return like(t_c, _either(_on_scale(t_c), TRIPLE_C, cold_wr, warm_wr))


def reference_t90(wr: Values) -> Values:
    """The inverse of `reference_w`."""
    low, high = reference_w(LOWEST_C - END_MARGIN_K), reference_w(HIGHEST_C + END_MARGIN_K)
    return like(wr, _either(checked(wr, low, high, "Wr"), reference_w(TRIPLE_C), cold_t90, warm_t90))


def reference_slope(t_c: Values) -> Values:
    """dWr/dT, per kelvin."""

    def cold(t: Array) -> Array:
        return cold_wr(t) * _horner(_cold_argument(t), _A_SLOPE) / (1.5 * (t + ZERO_K))

    return like(t_c, _either(_on_scale(t_c), TRIPLE_C, cold, lambda t: _horner(t / 481 - 1, _C_SLOPE) / 481))


@lru_cache(maxsize=256)
def w_at(t_c: float) -> float:
    """Wr at one of the few temperatures that a session keeps asking about."""
    return reference_w(t_c)


@lru_cache(maxsize=256)
def slope_at(t_c: float) -> float:
    return reference_slope(t_c)
