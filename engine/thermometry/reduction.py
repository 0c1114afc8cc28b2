"""Carrying a measurement made near a fixed point to the point itself: Instruction no. 5, §§34 to 38."""

from functools import lru_cache

import numpy as np

from tripoint.engine.arrays import checked
from tripoint.engine.thermometry import ipts68
from tripoint.engine.thermometry.ipts68 import OXYGEN_C, REFERENCE, ZERO_K

NITROGEN_C = -195.8  # where a bath of it lies, roughly; its temperature is always measured
COLDEST_C = -200.0
NEAR_POINT_K = 2.5  # §9.3. Within it, eqs. 9 and 10 also hold to 1 mK
NEAR_STEAM_K = 1.0  # §34.2
OXYGEN_SLOPE_PER_K = 0.00434  # eqs. 9 and 10
_EQUATION_6_PER_K = 5.87e-5  # −100 B; the exponent is misprinted as −3


def steam_slope(r_water_ohm: float, r100_ohm: float, r_zinc_ohm: float, *, ice: bool = True) -> float:
    """dR/dt at 100 °C by eq. 5, or by eq. 5' from R(0.01 °C). The weights are the influence functions' slopes."""
    weights = ipts68.influence_slope(100.0, (0.0 if ice else ipts68.TRIPLE_C, 100.0, ipts68.ZINC_C))
    return float(np.dot(weights, [r_water_ohm, r100_ohm, r_zinc_ohm]))


def steam_by_slope_c(r_ohm: float, r100_ohm: float, slope_ohm_per_k: float) -> float:
    """The temperature of the steam by eq. 4, which holds within 1 K of 100 °C."""
    t_c = 100 - (r100_ohm - r_ohm) / slope_ohm_per_k
    return float(checked(t_c, 100 - NEAR_STEAM_K, 100 + NEAR_STEAM_K, "t68", "°C"))


def r100_ohm(r_ohm: float, r0_ohm: float, t_c: float) -> float:
    """Eq. 6. It is exact in t', and would err by 0.3 mK a kelvin in t68, so t68 is turned into t' first.

    >>> round(r100_ohm(13.91252, 10.00151, 99.608), 5)
    13.92768
    """
    checked(t_c, 95.0, 105.0, "t68", "°C")
    t = ipts68.t_prime_from_t68(t_c)
    return r_ohm + ((r_ohm - r0_ohm) / t - _EQUATION_6_PER_K * r0_ohm) * (100 - t)


def below_oxygen_k(r_ohm: float, r_oxygen_ohm: float, r0_ohm: float) -> float:
    """Eq. 9: how far the bath lies below 90.188 K, from a reference thermometer."""
    return (r_oxygen_ohm - r_ohm) / (OXYGEN_SLOPE_PER_K * r0_ohm)


def r_oxygen_ohm(r_ohm: float, r0_ohm: float, below_k: float) -> float:
    """Eq. 10."""
    checked(below_k, -NEAR_POINT_K, NEAR_POINT_K, "ΔT", "K", 1e-9)
    return r_ohm + OXYGEN_SLOPE_PER_K * r0_ohm * below_k


def linear_at_oxygen(t_c: float) -> bool:
    """Whether eqs. 9 and 10 will do for a bath at this temperature. In nitrogen, eq. 9 is 6 mK out."""
    return abs(t_c - OXYGEN_C) <= NEAR_POINT_K


def cold_w(t_c: float, b4: float, e4: float) -> float:
    """Eqs. 18 and 19, continued below the oxygen point for a nitrogen bath."""
    return ipts68.w_cct(t_c + ZERO_K) + b4 * t_c + e4 * t_c**3 * (t_c - 100)


def cold_temperature_c(w: float, b4: float, e4: float) -> float:
    """`cold_w`, solved for t68."""
    t_c = ipts68.kelvin_from_w_cct(w) - ZERO_K
    for _ in range(8):  # each pass gains a digit and a half at the least
        t_c = ipts68.kelvin_from_w_cct(w - b4 * t_c - e4 * t_c**3 * (t_c - 100)) - ZERO_K
    return t_c


@lru_cache(maxsize=256)
def usual_w(t_c: float) -> float:
    """W of pure platinum, anywhere from a nitrogen bath upwards."""
    return cold_w(t_c, 0.0, 0.0) if t_c < 0 else REFERENCE.w(t_c)


def usual_slope_per_k(t_c: float) -> float:
    return (usual_w(t_c + 0.005) - usual_w(t_c - 0.005)) / 0.01


def w_at_point(point_c: float, w: float, t_c: float, w100: float | None = None) -> float:
    """W at a fixed point, from W at `t_c`. A bath far from the oxygen point needs the sensor's `w100` too."""
    if t_c == point_c:
        return w
    if point_c == 100:
        return r100_ohm(w, 1.0, t_c)
    if point_c > 0:  # the Instruction gives no equation here; the reference curve, scaled, is good to 0.2 mK
        checked(t_c, point_c - NEAR_POINT_K, point_c + NEAR_POINT_K, "t68", "°C", 1e-9)
        return 1 + (w - 1) * (usual_w(point_c) - 1) / (usual_w(t_c) - 1)
    if linear_at_oxygen(t_c):
        return r_oxygen_ohm(w, 1.0, OXYGEN_C - t_c)
    assert w100 is not None, "the cycles of §10 measure R100 before the cold bath"
    return cold_w(OXYGEN_C, ipts68.b4_of(w100), ipts68.e4_of(w100, w, t_c))
