"""Equations of state, and their roots on the liquid or the vapour branch.

Density r, temperature t and pressure p are in any units in which p = z r t.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripoint.engine.arrays import Array

Flags = NDArray[np.bool_]
_STEPS, _ROWS = 400, 1000


class Residuals(NamedTuple):
    """Ideal minus real at the same T and p: `enthalpy` over RT, `entropy` over R. NaN where there is no root."""

    z: Array
    enthalpy: Array
    entropy: Array
    ln_phi: Array


class Equation(ABC):
    densest: float  # no root is sought above this density

    @abstractmethod
    def z(self, r: Array, t: Array) -> Array:
        """The compressibility factor."""

    @abstractmethod
    def energies(self, r: Array, t: Array) -> tuple[Array, Array]:
        """The residual Helmholtz energy and internal energy, over RT."""

    def on_branch(self, t: Array, p: Array, liquid: Flags) -> Residuals:
        """The densest root where `liquid`, otherwise the thinnest."""
        r = np.empty_like(t)
        for start in range(0, len(t), _ROWS):
            part = slice(start, start + _ROWS)
            r[part] = self._density(t[part], p[part], liquid[part])
        z = p / (r * t)
        helmholtz, energy = self.energies(r, t)
        enthalpy, ln_phi = 1 - z - energy, helmholtz + z - 1 - np.log(z)
        return Residuals(z, enthalpy, enthalpy + ln_phi, ln_phi)

    def stable(self, t: Array, p: Array) -> Residuals:
        """The root of lower fugacity."""
        vapour, liquid = (self.on_branch(t, p, np.full(len(t), dense)) for dense in (False, True))
        condensed = np.isnan(vapour.z) | (liquid.ln_phi < vapour.ln_phi)
        return Residuals(*np.where(condensed, liquid, vapour))

    def critical_point(self, below: float, above: float) -> tuple[float, float, float]:
        """The t, p and r at which the loop of the isotherms vanishes; t lies between `below` and `above`."""
        r = np.linspace(0, self.densest, 4000)
        for _ in range(30):
            t = (below + above) / 2
            p = r * t * self.z(r, np.array(t))
            flattest = int(np.diff(p).argmin())
            below, above = (t, above) if p[flattest + 1] < p[flattest] else (below, t)
        return t, float(p[flattest]), float(r[flattest])

    def _density(self, t: Array, p: Array, liquid: Flags) -> Array:
        # An isotherm may have two loops and five roots, so Newton's method alone can land on the wrong one.
        # A scan brackets the outermost root, and shows whether a loop lies between it and its end of the isotherm.
        grid = np.linspace(0, self.densest, _STEPS + 1)
        isotherms = grid * self.z(grid, t[:, None])
        over, falling = isotherms >= (p / t)[:, None], np.diff(isotherms) < 0
        step = np.where(liquid, _STEPS - over[:, ::-1].argmin(axis=1), over.argmax(axis=1) - 1)
        first_fall, last_fall = falling.argmax(axis=1), _STEPS - 1 - falling[:, ::-1].argmax(axis=1)
        on_branch = ~falling.any(axis=1) | np.where(liquid, step > last_fall, step < first_fall)
        found = on_branch & over[:, -1]
        step = np.where(found, step, 0)
        low, high = grid[step], grid[step + 1]
        low = np.where(step == 0, np.minimum(p / t, high) / 2, low)  # so that a thin gas keeps all its digits
        high = np.where(step == 0, np.minimum(2 * p / t, high), high)
        for _ in range(52):
            middle = (low + high) / 2
            above = middle * t * self.z(middle, t) >= p
            low, high = np.where(above, low, middle), np.where(above, middle, high)
        return np.where(found, high, np.nan)


class VanDerWaals(Equation):
    """z = 1/(1 − b r) − a r/t."""

    def __init__(self, a: float, b: float) -> None:
        self.a, self.b, self.densest = a, b, 0.99999 / b

    def z(self, r: Array, t: Array) -> Array:
        return 1 / (1 - self.b * r) - self.a * r / t

    def energies(self, r: Array, t: Array) -> tuple[Array, Array]:
        attraction = -self.a * r / t
        return attraction - np.log1p(-self.b * r), attraction


@dataclass
class BenedictWebbRubin(Equation):
    """z = 1 + B r + C r² + D r⁵ + F r² (β + γr²) exp(−γr²), the form of table IV and of Lee and Kesler's two fluids.

    Each of `terms` (B, C, D and F) maps n to the constant that is divided by tⁿ.
    """

    terms: tuple[Mapping[int, float], ...]
    beta: float
    gamma: float
    densest: float

    def z(self, r: Array, t: Array) -> Array:
        b, c, d, f = (sum(constant / t**n for n, constant in term.items()) for term in self.terms)
        g = self.gamma * r**2
        return np.asarray(1 + b * r + c * r**2 + d * r**5 + f * (r**2 * (self.beta + g) * np.exp(-g)))

    def energies(self, r: Array, t: Array) -> tuple[Array, Array]:
        g = self.gamma * r**2
        integrals = (r, r**2 / 2, r**5 / 5, (-(self.beta + 1) * np.expm1(-g) - g * np.exp(-g)) / (2 * self.gamma))
        helmholtz, energy = np.zeros_like(r), np.zeros_like(r)
        for term, integral in zip(self.terms, integrals, strict=True):
            for n, constant in term.items():
                part = constant / t**n * integral
                helmholtz, energy = helmholtz + part, energy + n * part  # u/RT = −t ∂(a/RT)/∂t
        return helmholtz, energy
