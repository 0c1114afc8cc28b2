"""The nominal characteristics of industrial platinum, copper and nickel sensors, both ways."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import polynomial

from tripoint.engine.arrays import Array, Values, checked, like
from tripoint.engine.errors import InputError
from tripoint.engine.text import tr

SCALES = {"ipts68": "IPTS-68", "its90": "ITS-90"}
_BLOCK = 16_384  # values at a time: the intermediate arrays then stay in the processor's cache
_END_OF_TABLE = 5.1e-5  # of R0: a table printed to 0.01 Ω in 100 Ω may round its first or last row outwards


@dataclass(frozen=True)
class RtdCurve:
    """R/R0 is the polynomial `below` under `seam_c`, and `above` from there on; coefficients ascend in t/°C.

    >>> round(rtd_curve("pt385").resistance_ohm(100.0), 4)
    138.5055
    """

    label: str
    metal: str
    scale: str
    low_c: float
    high_c: float
    below: tuple[float, ...]
    above: tuple[float, ...]
    seam_c: float = 0.0

    def resistance_ohm(self, t_c: Values, r0_ohm: float = 100.0) -> Values:
        return like(t_c, _checked_r0(r0_ohm) * self._either(self._checked(t_c), self.below, self.above))

    def slope_ohm_per_k(self, t_c: Values, r0_ohm: float = 100.0) -> Values:
        slopes = _derivative(self.below), _derivative(self.above)
        return like(t_c, _checked_r0(r0_ohm) * self._either(self._checked(t_c), *slopes))

    def temperature_c(self, r_ohm: Values, r0_ohm: float = 100.0) -> Values:
        low, high = (_checked_r0(r0_ohm) * w for w in self._ends)
        given = checked(r_ohm, low, high, "R", "Ω", margin=_END_OF_TABLE * r0_ohm)
        flat, t_c = given.ravel(), np.empty(given.size)
        seam = float(polynomial.polyval(self.seam_c, self.above)) - 1
        for start in range(0, given.size, _BLOCK):
            rise = flat[start : start + _BLOCK] / r0_ohm - 1
            block = t_c[start : start + _BLOCK]
            block[:] = _root(self.above, rise)
            if self.below != self.above and (under := np.flatnonzero(rise < seam)).size:
                block[under] = _root(self.below, rise[under])
        return like(r_ohm, t_c.reshape(given.shape))

    @cached_property
    def _ends(self) -> tuple[float, float]:
        return self.resistance_ohm(self.low_c, 1.0), self.resistance_ohm(self.high_c, 1.0)

    def _checked(self, t_c: Values) -> Array:
        return checked(t_c, self.low_c, self.high_c, "t", "°C", margin=1e-9)

    def _either(self, t_c: Array, below: tuple[float, ...], above: tuple[float, ...]) -> Array:
        return np.where(t_c < self.seam_c, _horner(below, t_c), _horner(above, t_c))


def _checked_r0(r0_ohm: float) -> float:
    if not (math.isfinite(r0_ohm) and 1e-6 <= r0_ohm <= 1e9):
        raise InputError(tr("R0 must be a resistance above zero."), "r0")
    return r0_ohm


def _derivative(coefficients: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(power * coefficient for power, coefficient in enumerate(coefficients))[1:]


def _horner(coefficients: tuple[float, ...], t_c: Array) -> Array:
    total = np.full_like(t_c, coefficients[-1])
    for coefficient in coefficients[-2::-1]:
        total *= t_c
        total += coefficient
    return total


def _root(coefficients: tuple[float, ...], rise: Array) -> Array:
    """Solve R/R0 − 1 = rise: the quadratic part in closed form, free of cancellation, then Newton's steps.

    The higher terms move no curve by more than 7 K, and from there three steps reach the last bit.
    """
    _, a, b, *higher = coefficients
    t_c: Array = rise / (a / 2 + np.sqrt(a * a / 4 + b * rise))
    for _ in range(3 if higher else 0):
        t_c -= (_horner((0.0, *coefficients[1:]), t_c) - rise) / _horner(_derivative(coefficients), t_c)
    return t_c


def _platinum(label: str, scale: str, a: float, b: float, c: float) -> RtdCurve:
    """Callendar-Van Dusen: 1 + At + Bt², and below 0 °C also C(t − 100)t³."""
    return RtdCurve(label, "pt", scale, -200.0, 850.0, (1.0, a, b, -100 * c, c), (1.0, a, b))


_CU426 = (1.0, 4.26e-3, 0.0)
_NI6180 = (1.0, 5.485e-3, 6.650e-6, 0.0, 2.805e-11, 0.0, -2.000e-17)
CURVES = {
    "pt385": _platinum("Pt 385, IEC 60751", "its90", 3.9083e-3, -5.775e-7, -4.183e-12),
    "pt385-1983": _platinum("Pt 385, IEC 751:1983", "ipts68", 3.90802e-3, -5.802e-7, -4.2735e-12),
    "pt391": _platinum("Pt 391, GOST 6651-2009", "its90", 3.9690e-3, -5.841e-7, -4.330e-12),
    # Below 0 °C: 1 + At + Bt(t + 6.7) + Ct³.
    "cu428": RtdCurve(
        "Cu 428, GOST 6651-2009",
        "cu",
        "its90",
        -180.0,
        200.0,
        (1.0, 4.28e-3 - 6.7 * 6.2032e-7, -6.2032e-7, 8.5154e-10),
        (1.0, 4.28e-3, 0.0),
    ),
    "cu426": RtdCurve("Cu 426", "cu", "its90", -50.0, 200.0, _CU426, _CU426),
    # Above 100 °C: 1 + At + Bt² + C(t − 100)t².
    "ni617": RtdCurve(
        "Ni 617, GOST 6651-2009",
        "ni",
        "its90",
        -60.0,
        180.0,
        (1.0, 5.4963e-3, 6.7556e-6),
        (1.0, 5.4963e-3, 6.7556e-6 - 100 * 9.2004e-9, 9.2004e-9),
        seam_c=100.0,
    ),
    "ni6180": RtdCurve("Ni 6180, DIN 43760", "ni", "ipts68", -60.0, 250.0, _NI6180, _NI6180),
}


def rtd_curve(name: str) -> RtdCurve:
    """One of pt385, pt385-1983, pt391, cu428, cu426, ni617 and ni6180."""
    if name not in CURVES:
        raise InputError(
            tr("“{name}” is not known; choose from: {known}.", name=name, known=", ".join(CURVES)), "curve"
        )
    return CURVES[name]
