"""IPTS-68 from 90.188 K to 630.74 °C, as Instruction no. 5 of 22 April 1986 gives it (§§32, 35, 40, 41, annex 2).

t' is the temperature of the Callendar equation (eqs. 11, 12); eq. 13 turns it into t68.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import NDArray

from tripoint.engine.arrays import Array, Values, checked, first_outside, like
from tripoint.engine.errors import InputError, OutOfRange
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import tr

ZERO_K = 273.15
OXYGEN_C = -182.962
TRIPLE_C = 0.01
TIN_C = 231.9681
TIN_PRIME_C = 231.9292
ZINC_C = 419.58
TOP_C = 630.74

W_TRIPLE = 1.0000398  # eq. 1
W_CCT_STEAM = 1.39259668  # eq. 21
W_CCT_OXYGEN = 0.24379909  # within eq. 22

# A reading taken at the very end of a range scatters about it. This is table 2's tightest error of one measurement.
END_MARGIN_K = 0.01

# fmt: off
A_J = np.array([  # annex 6
    38.59276, 43.44837, 39.10887, 38.69352, 32.56883, 24.70158, 53.03828, 77.35767, -95.75103, -223.52892, 239.50285,
    524.64944, -319.79981, -787.60686, 179.54782, 700.42832, 29.48666, -335.24378, -77.25660, 66.76292, 24.44911,
])
# fmt: on
_A_J_SLOPE = polynomial.polyder(A_J)
# Eq. 20 holds lower than a thermometer's range does; a liquid nitrogen bath needs it down to here.
_W_CCT_LOW, _T_CCT_LOW_K = 0.17, 73.15


def r0_from_triple_point(r_tpw_ohm: Values, *, equation: int = 1) -> Values:
    """R(0 °C) from R(0.01 °C) by eq. 1, or by eq. 2, which differs by 0.05 mK."""
    if equation not in (1, 2):
        raise InputError(tr("R0 follows from equation 1 or 2."))
    r = checked(r_tpw_ohm, 0.01, 1e5, "R(0.01 °C)", "Ω")
    return like(r_tpw_ohm, r / W_TRIPLE if equation == 1 else 0.99996 * r)


def influence(t_prime_c: Values, points_c: tuple[float, float, float]) -> tuple[Values, Values, Values]:
    """The influence functions φ1, φ2, φ3 of three calibration points, given as t' (annex 2, eqs. 1 to 3)."""
    t = checked(t_prime_c, 0.0, TOP_C, "t'", "°C", END_MARGIN_K)
    first, second, third = (like(t_prime_c, (t - b) * (t - c) / ((a - b) * (a - c))) for a, b, c in _turns(points_c))
    return first, second, third


def influence_slope(t_prime_c: Values, points_c: tuple[float, float, float]) -> tuple[Values, Values, Values]:
    """Their derivatives, per °C (annex 2, eqs. 7 to 9)."""
    t = checked(t_prime_c, 0.0, TOP_C, "t'", "°C", END_MARGIN_K)
    first, second, third = (like(t_prime_c, (2 * t - b - c) / ((a - b) * (a - c))) for a, b, c in _turns(points_c))
    return first, second, third


def _turns(points_c: tuple[float, float, float]) -> tuple[tuple[float, float, float], ...]:
    a, b, c = points_c
    if len({a, b, c}) < 3:
        raise InputError(tr("The three calibration points need different temperatures."))
    return (a, b, c), (b, c, a), (c, a, b)


def r100_from_tin(r_water_ohm: float, r_tin_ohm: float, r_zinc_ohm: float, *, ice: bool = False) -> float:
    """Eq. 7, or eq. 8 with `ice`. The weights are the influence functions: eq. 7 misprints the one of zinc."""
    weights = influence(100.0, (0.0 if ice else TRIPLE_C, TIN_PRIME_C, ZINC_C))
    return float(np.dot(weights, checked([r_water_ohm, r_tin_ohm, r_zinc_ohm], 0.01, 1e5, "R", "Ω")))


def _excess(t_prime: Array) -> Array:
    return 0.045 * (t_prime / 100) * (t_prime / 100 - 1) * (t_prime / ZINC_C - 1) * (t_prime / TOP_C - 1)


def _t_prime(t68: Array) -> Array:
    t_prime = t68
    for _ in range(5):  # each pass gains three digits
        t_prime = t68 - _excess(t_prime)
    return t_prime


def t68_from_t_prime(t_prime_c: Values) -> Values:
    """Eq. 13."""
    t = checked(t_prime_c, 0.0, TOP_C, "t'", "°C", END_MARGIN_K)
    return like(t_prime_c, t + _excess(t))


def t_prime_from_t68(t68_c: Values) -> Values:
    """Eq. 13, solved for t'."""
    return like(t68_c, _t_prime(checked(t68_c, 0.0, TOP_C, "t68", "°C", END_MARGIN_K)))


def _kelvin(w_cct: Array) -> Array:
    return np.asarray(polynomial.polyval(np.log(w_cct) / 3.28 + 1, A_J))


def _w_cct(t_k: Array) -> Array:
    w = 1 + (t_k - ZERO_K) * (1 - W_CCT_OXYGEN) / -OXYGEN_C
    for _ in range(4):  # Newton, from the chord
        w = w - (_kelvin(w) - t_k) * 3.28 * w / polynomial.polyval(np.log(w) / 3.28 + 1, _A_J_SLOPE)
    return w


def kelvin_from_w_cct(w_cct: Values) -> Values:
    """T68 from the reference function, eq. 20."""
    return like(w_cct, _kelvin(checked(w_cct, _W_CCT_LOW, 1.0, "W_CCT", margin=1e-9)))


def w_cct(t68_k: Values) -> Values:
    """The reference function at T68: eq. 20, solved for W_CCT."""
    return like(t68_k, _w_cct(checked(t68_k, _T_CCT_LOW_K, ZERO_K, "T68", "K", 1e-9)))


def alpha_of(w100: float) -> float:
    """Eq. 14."""
    return (w100 - 1) / 100


def delta_of(w100: float, w_zinc: float) -> float:
    """Eq. 15."""
    return (ZINC_C - (w_zinc - 1) / alpha_of(w100)) / (ZINC_C * (ZINC_C - 100)) * 1e4


def b4_of(w100: float) -> float:
    """Eq. 21."""
    return (w100 - W_CCT_STEAM) / 100


def e4_of(w100: float, w_oxygen: float, t_c: float = OXYGEN_C) -> float:
    """Eq. 22, or eq. 19 solved for e4 where the bath was at another temperature."""
    reference = W_CCT_OXYGEN if t_c == OXYGEN_C else w_cct(t_c + ZERO_K)
    return (w_oxygen - reference - b4_of(w100) * t_c) / (t_c**3 * (t_c - 100))


@dataclass(frozen=True)
class Ipts68Sensor:
    """A calibrated thermometer. `delta` gives it the range above 0 °C, up to `t_max_c`; `b4` and `e4` the one below.

    >>> round(Ipts68Sensor(25.0, alpha=3.9265e-3, delta=1.4963).temperature_c(34.81625), 4)
    100.0
    """

    r0_ohm: float
    alpha: float
    delta: float | None = None
    b4: float | None = None
    e4: float | None = None
    t_max_c: float = TOP_C

    def __post_init__(self) -> None:
        # Wide enough for any platinum, narrow enough to catch a wrong exponent.
        checked(self.r0_ohm, 0.01, 1e5, "r0_ohm", "Ω")
        checked(self.alpha, 3.7e-3, 4.0e-3, "alpha")
        checked(self.t_max_c, 0.0, TOP_C, "t_max_c", "°C")
        if (self.b4 is None) != (self.e4 is None):
            raise InputError(tr("The range below 0 °C needs both b4 and e4."))
        if self.delta is None and self.b4 is None:
            raise InputError(tr("A sensor needs delta for the range above 0 °C, or b4 and e4 for the range below."))
        if self.delta is not None:
            checked(self.delta, 1.3, 1.7, "delta")
        if self.b4 is not None and self.e4 is not None:
            checked(self.b4, -3e-4, 3e-4, "b4")
            checked(self.e4, -2e-11, 2e-11, "e4")

    @property
    def a(self) -> float:
        """A of eq. 11, per °C; equal to eq. 16."""
        return self.alpha - 100 * self.b

    @property
    def b(self) -> float:
        """B of eq. 11, per °C²; equal to eq. 17."""
        if self.delta is None:
            raise InputError(tr("This sensor has no characteristic above 0 °C."))
        return -self.alpha * self.delta * 1e-4

    @property
    def range_c(self) -> tuple[float, float]:
        return (0.0 if self.b4 is None else OXYGEN_C), (0.0 if self.delta is None else self.t_max_c)

    def w(self, t_c: Values) -> Values:
        """W = R / R(0 °C) at t68."""
        return like(t_c, self._w(checked(t_c, *self.range_c, "t68", "°C", END_MARGIN_K + 1e-9)))

    def resistance_ohm(self, t_c: Values) -> Values:
        """R at t68."""
        return self.w(t_c) * self.r0_ohm

    def temperature_c(self, r_ohm: Values) -> Values:
        """t68 at a resistance."""
        r = np.asarray(r_ohm, dtype=np.float64)
        low, high = self._w(np.array(self.range_c) + np.array([-END_MARGIN_K, END_MARGIN_K])) * self.r0_ohm
        bad = first_outside(r, low, high)
        if bad is not None:
            raise self._refusal(bad)
        w = np.atleast_1d(r / self.r0_ohm)
        below = self._below(w < 1)
        t = np.empty_like(w)
        if below.any():
            t[below] = self._t_below(w[below])
        if not below.all():
            rise = w[~below] - 1
            t_prime = 2 * rise / (self.a + np.sqrt(self.a**2 + 4 * self.b * rise))  # eq. 11, free of cancellation
            t[~below] = t_prime + _excess(t_prime)
        return like(r_ohm, t.reshape(r.shape))

    def _below(self, cold: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Which values take eq. 18. A sensor with one range uses it in the margin beyond 0 °C too."""
        return (cold | (self.delta is None)) & (self.b4 is not None)

    def _deviation(self, t_c: Array) -> Array:
        """Eq. 19."""
        return (self.b4 or 0.0) * t_c + (self.e4 or 0.0) * t_c**3 * (t_c - 100)

    def _w(self, t_c: Array) -> Array:
        t = np.atleast_1d(t_c)
        below = self._below(t < 0)
        w = np.empty_like(t)
        if below.any():
            w[below] = _w_cct(t[below] + ZERO_K) + self._deviation(t[below])
        if not below.all():
            t_prime = _t_prime(t[~below])
            w[~below] = 1 + t_prime * (self.a + self.b * t_prime)
        return w.reshape(t_c.shape)

    def _t_below(self, w: Array) -> Array:
        t = _kelvin(w) - ZERO_K
        for _ in range(40):
            t, before = _kelvin(w - self._deviation(t)) - ZERO_K, t
            if np.abs(t - before).max() < 1e-10:
                break
        return t

    def _refusal(self, r_ohm: float) -> OutOfRange:
        low_c, high_c = self.range_c
        message = tr(
            "{r} Ω is outside the calibrated range, {low} Ω to {high} Ω ({low_c} °C to {high_c} °C).",
            r=brief(r_ohm),
            low=fixed(self.resistance_ohm(low_c), 4),
            high=fixed(self.resistance_ohm(high_c), 4),
            low_c=brief(low_c),
            high_c=brief(high_c),
        )
        return OutOfRange(f"{message} {circuit_fault(r_ohm, self.r0_ohm)}".strip(), "r_ohm")


def circuit_fault(r_ohm: float, r0_ohm: float) -> str:
    """Names an open or a short circuit, where no temperature could give platinum this resistance."""
    if abs(r_ohm) > 10 * r0_ohm:
        return tr("This looks like an open circuit: check the leads and the sensor.")
    if abs(r_ohm) < 1e-3 * r0_ohm:
        return tr("This looks like a short circuit: check the leads and the sensor.")
    return ""


# IPTS-68 defines no reference function above 0 °C. This thermometer stands in for one: it continues W_CCT
# (b4 = e4 = 0) and has the δ of the thermometer in annex 8.
REFERENCE = Ipts68Sensor(1.0, alpha_of(W_CCT_STEAM), delta=1.4963, b4=0.0, e4=0.0)


def sensitivity_per_k(t_c: Values) -> Values:
    """dW/dt of the reference thermometer: it turns a small change of W into kelvins."""
    half_step = END_MARGIN_K / 2
    return (REFERENCE.w(t_c + half_step) - REFERENCE.w(t_c - half_step)) / (2 * half_step)
