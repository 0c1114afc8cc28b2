"""The general formula and its inverses, without any check of range. Here strengths are fractions, from 0 to 1.

Each function takes floats or one-dimensional arrays. Only the four operations of arithmetic touch the values, so a
number gives the same bits alone and in an array.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tripoint.engine.alcohol.constants import T_MAX_C, T_MIN_C, A, B, C
from tripoint.engine.arrays import Array

Number = Any  # a float or an array, which the arithmetic here does not tell apart

# For each power of the mass fraction, its polynomial in t - 20 °C.
_BY_POWER = ((A[0], *B), *((a, *(row[k] for row in C if k < len(row))) for k, a in enumerate(A[1:])))
_BLOCK = 8192  # values at a time: the dozen arrays of a block then stay in the processor's cache
_GUESS_STEPS, _GUESSES_PER_C = 2048, 4


def in_blocks(function: Callable[..., Number], *values: Array) -> Array:
    """Apply an element-wise `function` to arrays that broadcast together."""
    if all(each.ndim == 0 for each in values):
        return np.asarray(function(*map(float, values)))
    shape = np.broadcast_shapes(*(each.shape for each in values))
    flat = [np.broadcast_to(each, shape).ravel() for each in values]
    result = np.empty(flat[0].size)
    for start in range(0, result.size, _BLOCK):
        result[start : start + _BLOCK] = function(*(each[start : start + _BLOCK] for each in flat))
    return result.reshape(shape)


def _horner(coefficients: Sequence[Number], x: Number) -> Number:
    total = coefficients[-1] * x
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    total += coefficients[0]
    return total


def _value_and_slope(coefficients: Sequence[Number], x: Number) -> tuple[Number, Number]:
    slope = coefficients[-1] + 0 * x
    value = slope * x + coefficients[-2]
    for coefficient in coefficients[-3::-1]:
        slope *= x
        slope += value
        value *= x
        value += coefficient
    return value, slope


def _newton(coefficients: Sequence[Number], target: Number, x: Number, steps: int) -> Number:
    """Newton's steps, and a last small one that keeps the slope."""
    for _ in range(steps):
        value, slope = _value_and_slope(coefficients, x)
        value -= target
        value /= slope
        x = x - value
    return x - (_horner(coefficients, x) - target) / slope


def _isotherm(t_c: Number) -> list[Number]:
    """The density at one temperature, as a polynomial in the mass fraction."""
    offset = t_c - 20.0
    return [_horner(row, offset) for row in _BY_POWER]


def density(mass: Number, t_c: Number) -> Number:
    return _horner(_isotherm(t_c), mass)


def density20(mass: Number) -> Number:
    return _horner(A, mass)


# The documents round this to 789.24, but their tables were computed without rounding.
ETHANOL20_KG_M3: float = density20(1.0)
_VOLUME = (0.0, *(a / ETHANOL20_KG_M3 for a in A))


def volume_fraction(mass: Number) -> Number:
    return mass * density20(mass) / ETHANOL20_KG_M3


def mass_from_volume(volume: Number) -> Number:
    return _newton(_VOLUME, volume, volume * (0.79 + volume * volume * 0.21), 3)


@cache
def _guesses() -> NDArray[np.float32]:
    """Mass fractions for each quarter of a degree, at equal steps of density from water to ethanol."""
    mass, share = np.linspace(0, 1, 501), np.linspace(0, 1, _GUESS_STEPS + 1)
    isotherms = (density(mass, t_c) for t_c in np.arange(T_MIN_C, T_MAX_C + 0.1, 1 / _GUESSES_PER_C).tolist())
    rows = [np.interp(share, (rho[0] - rho) / (rho[0] - rho[-1]), mass) for rho in isotherms]
    return np.concatenate(rows, dtype=np.float32)


def mass_from_density(density_kg_m3: Number, t_c: Number, weakest: Number, slack_kg_m3: float) -> Number:
    """The mass fraction between `weakest` and 1; NaN where the density lies more than the slack beyond those two.

    Density falls strictly with strength, so the root is unique. The steps take even the worst guess, which is near
    21 % and -12 °C, to the noise of the polynomial.
    """
    isotherm = _isotherm(t_c)
    low, high = sum(isotherm[-2::-1], isotherm[-1]), _horner(isotherm, weakest) if np.any(weakest) else isotherm[0]
    target = np.fmax(np.fmin(density_kg_m3, high), low)
    share = (isotherm[0] - target) / (isotherm[0] - low)
    cell = np.rint((t_c - T_MIN_C) * _GUESSES_PER_C) * (_GUESS_STEPS + 1) + np.rint(share * _GUESS_STEPS)
    mass = _newton(isotherm, target, _guesses().take(cell.astype(np.intp)).astype(np.float64), 2)
    mass = np.minimum(np.maximum(mass, weakest), 1.0)
    if np.any((target == low) | (target == high)):
        mass = np.where(target == low, 1.0, np.where(target == high, weakest, mass))
        return np.where(abs(density_kg_m3 - target) <= slack_kg_m3, mass, np.nan)
    return mass
