"""The Lee-Kesler correlation, X = X⁽⁰⁾ + ω X⁽¹⁾: by its equation, and by tables VI to XIV with table VIII's rule.

Both give the eight `TERMS`: z, (h° − h)/RTc, (s° − s)/R and log10 φ, each as X⁽⁰⁾ and X⁽¹⁾.
"""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from tripoint.engine.arrays import Array, checked
from tripoint.engine.errors import OutOfRange
from tripoint.engine.fluids.data import numbers, rows
from tripoint.engine.fluids.equations import BenedictWebbRubin, Flags
from tripoint.engine.text import tr

TERMS = ("z0", "z1", "h0", "h1", "s0", "s1", "log10phi0", "log10phi1")
LOW_TR, HIGH_TR, LOW_PR, HIGH_PR = 0.3, 4.0, 0.01, 10.0
_REFERENCE_OMEGA = 0.3978
_SIMPLE = BenedictWebbRubin(
    (
        {0: 0.1181193, 1: -0.265728, 2: -0.154790, 3: -0.030323},
        {0: 0.0236744, 1: -0.0186984},
        {0: 1.55488e-5, 1: 6.23689e-5},
        {3: 0.042724},
    ),
    beta=0.65392,
    gamma=0.060167,
    densest=16.0,
)
_REFERENCE = BenedictWebbRubin(
    (
        {0: 0.2026579, 1: -0.331511, 2: -0.027655, 3: -0.203488},
        {0: 0.0313385, 1: -0.0503618, 3: 0.016901},
        {0: 4.8736e-5, 1: 7.40336e-6},
        {3: 0.041577},
    ),
    beta=1.226,
    gamma=0.03754,
    densest=16.0,
)


def ln_saturation_pr(t_r: Array, omega: float) -> Array:
    simple = 5.92714 - 6.09648 / t_r - 1.28862 * np.log(t_r) + 0.169347 * t_r**6
    deviation = 15.2518 - 15.6875 / t_r - 13.4721 * np.log(t_r) + 0.43577 * t_r**6
    return np.asarray(simple + omega * deviation)


def is_liquid(t_r: Array, p_r: Array, omega: float) -> Flags:
    return (t_r < 1) & (np.log(p_r) > ln_saturation_pr(t_r, omega))


def by_equation(t_r: Array, p_r: Array, liquid: Flags) -> Array:
    """A row for each of `TERMS`. Both fluids are solved on the same branch; NaN where one of them lacks it."""
    checked(t_r, LOW_TR, HIGH_TR, "Tr", margin=1e-12)
    checked(p_r, 0, HIGH_PR, "pr", margin=1e-12)
    dense = liquid | ((t_r >= 1) & (p_r > 1))
    simple, reference = (
        np.array([found.z, found.enthalpy * t_r, found.entropy, found.ln_phi / math.log(10)])
        for found in (fluid.on_branch(t_r, p_r, dense) for fluid in (_SIMPLE, _REFERENCE))
    )
    return np.stack([simple, (reference - simple) / _REFERENCE_OMEGA], axis=1).reshape(len(TERMS), -1)


def by_tables(t_r: Array, p_r: Array, liquid: Flags) -> Array:
    """A row for each of `TERMS`, interpolated between four cells. Refused if one of them is of the other phase."""
    t_axis, p_axis, phases, cells = _tables()
    i, v = _interval(t_axis, checked(t_r, LOW_TR, HIGH_TR, "Tr", margin=1e-12))
    j, k = _interval(p_axis, checked(p_r, LOW_PR, HIGH_PR, "pr", margin=1e-12))
    result = np.zeros((len(TERMS), len(t_r)))
    for down, right, weight in ((0, 0, (1 - v) * (1 - k)), (0, 1, (1 - v) * k), (1, 0, v * (1 - k)), (1, 1, v * k)):
        if np.any((weight > 0) & (phases[i + down, j + right] == np.where(liquid, "vapour", "liquid"))):
            raise OutOfRange(
                tr("A neighbouring cell is of the other phase, so the tables cannot be interpolated here.")
            )
        result += weight * cells[:, i + down, j + right]
    return result


def saturated_z(p_r: float, omega: float) -> tuple[float, float]:
    """z of the boiling liquid and of the saturated vapour, interpolated in table V."""
    checked(p_r, 0, 1, "pr")
    z0_liquid, z1_liquid, z0_vapour, z1_vapour = (
        float(np.interp(p_r, numbers("saturation_z", "pr"), numbers("saturation_z", column)))
        for column in ("z0_liquid", "z1_liquid", "z0_vapour", "z1_vapour")
    )
    return z0_liquid + omega * z1_liquid, z0_vapour + omega * z1_vapour


def _interval(axis: Array, values: Array) -> tuple[NDArray[np.intp], Array]:
    """The lower neighbour and the weight of the upper one. A value on a line of the table needs that line only."""
    lower = np.clip(np.searchsorted(axis, values, side="right") - 1, 0, len(axis) - 2)
    return lower, np.round((values - axis[lower]) / (axis[lower + 1] - axis[lower]), 9)


@cache
def _tables() -> tuple[Array, Array, NDArray[np.str_], Array]:
    t_axis, p_axis = (np.unique(numbers("lee_kesler", column)) for column in ("tr", "pr"))
    shape = (len(t_axis), len(p_axis))
    phases = np.array([row["phase"] for row in rows("lee_kesler")]).reshape(shape)
    return t_axis, p_axis, phases, np.array([numbers("lee_kesler", term) for term in TERMS]).reshape(-1, *shape)
