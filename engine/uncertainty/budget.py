"""Propagating sources through a model, by the GUM's first-order law and Welch-Satterthwaite."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np
from msgspec import Struct
from numpy.typing import ArrayLike

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import brief, fixed, rounded
from tripoint.engine.text import tr
from tripoint.engine.uncertainty.sources import Source

COVERAGE_PERCENT = 95.45  # k = 2 for a normal distribution
_MOST_DOF = 1e4  # more count as infinitely many


class Component(Struct, frozen=True):
    """`contribution` is the source's u times the sensitivity, in the result's unit; None if the source is missing."""

    source: Source
    contribution: float | None

    @property
    def sensitivity(self) -> float | None:
        return self.contribution / self.source.u if self.contribution is not None and self.source.u else None


class Budget(Struct, frozen=True):
    """`known_u` and `dof` are those of the components that are known. With one missing there is no `expanded`."""

    label: str
    unit: str
    value: float
    components: tuple[Component, ...]
    known_u: float
    dof: float | None
    k: float

    @property
    def missing(self) -> list[str]:
        return list(dict.fromkeys(part.source.label for part in self.components if part.contribution is None))

    @property
    def expanded(self) -> float | None:
        return None if self.missing or not self.known_u else self.k * self.known_u

    @property
    def stated(self) -> str:
        """For example (693 ± 12) Ω, k = 2.00; or why U cannot be stated."""
        if self.missing:
            return tr("not stated; missing: {components}", components="; ".join(self.missing))
        if self.expanded is None:
            return tr("not stated; every component is zero")
        value, expanded = matched(self.value, self.expanded)
        pair = f"{as_text(value)} ± {as_text(expanded)}"
        return f"{f'({pair}) {self.unit}' if self.unit else pair}, k = {fixed(self.k, 2)}"


class Curve(Struct, frozen=True):
    """The expanded uncertainty over a range. The titles include their units."""

    x_title: str
    y_title: str
    x: tuple[float, ...]
    expanded: tuple[float, ...]


@dataclass(frozen=True)
class Model:
    """`function` takes the error of every source, by key, and returns one result or an array of them.

    It is called once for each source, so it should be quick. A Monte Carlo check can call it too.
    """

    sources: Sequence[Source]
    function: Callable[[Mapping[str, float]], ArrayLike]
    affects: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """For a source that acts on some of the results only, their places; it is left out of the others' budgets."""
    arrays: bool = False
    """Whether the function also takes an array for each error, so that one call serves the whole budget."""

    def budget(self, label: str, unit: str) -> Budget:
        return self.budgets([(label, unit)])[0]

    def budgets(self, results: Sequence[tuple[str, str]]) -> list[Budget]:
        """A budget for each of the function's results, given as label and unit."""
        values, shifts = self._propagate()
        budgets = []
        for place, (label, unit) in enumerate(results):
            components = tuple(
                Component(source, None if shift is None else float(shift[place]))
                for source, shift in zip(self.sources, shifts, strict=True)
                if place in self.affects.get(source.key, (place,))
            )
            known = tuple((part.contribution, part.source.dof) for part in components if part.contribution)
            budgets.append(Budget(label, unit, float(values[place]), components, *_combined(known)))
        return budgets

    def curve(self, x_title: str, y_title: str, x: Sequence[float]) -> Curve | None:
        """For a function with a result at each `x`. None while a component is missing."""
        shifts = self._propagate()[1]
        if any(shift is None for shift in shifts):
            return None
        places = np.arange(len(x))
        acts = [np.isin(places, self.affects.get(source.key, places)) for source in self.sources]
        squares = np.array(shifts) ** 2 * acts
        variance = squares.sum(axis=0)
        doubt = np.array([1 / source.dof if source.dof else 0.0 for source in self.sources]) @ squares**2
        dof = np.divide(variance**2, doubt, out=np.full_like(doubt, np.inf), where=doubt > 0)
        expanded = np.sqrt(variance) * [_coverage_factor(each) for each in dof.tolist()]
        return Curve(x_title, y_title, tuple(map(float, x)), tuple(expanded.tolist()))

    def _propagate(self) -> tuple[np.ndarray, list[np.ndarray | None]]:
        exact = dict.fromkeys((source.key for source in self.sources), 0.0)
        assert len(exact) == len(self.sources), "each source has a key of its own"

        def results(errors: Mapping[str, Any]) -> np.ndarray:
            return np.atleast_1d(np.asarray(self.function({**exact, **errors}), dtype=np.float64))

        def shift(key: str, u: float) -> np.ndarray | None:
            for step in (0.1, -0.1, 1e-4, -1e-4):  # a result at the end of its range can move one way only
                try:
                    return np.asarray((results({key: step * u}) - values) / step) if u else np.zeros_like(values)
                except InputError:
                    continue
            return None

        if self.arrays:
            steps = 0.1 * np.eye(len(exact), len(exact) + 1, 1) * [[source.u or 0.0] for source in self.sources]
            with suppress(InputError):
                values, *moved = results(dict(zip(exact, steps, strict=True))).T
                pairs = zip(self.sources, moved, strict=True)
                return values, [None if source.u is None else (one - values) / 0.1 for source, one in pairs]
        values = results({})
        return values, [None if source.u is None else shift(source.key, source.u) for source in self.sources]


@lru_cache(maxsize=512)
def _combined(known: tuple[tuple[float, float | None], ...]) -> tuple[float, float | None, float]:
    """The combined standard uncertainty, its degrees of freedom, and k."""
    sure = math.hypot(*(contribution for contribution, dof in known if not dof))
    if not any(dof for _, dof in known):
        return sure, None, 2.0
    from GTC import ureal

    total: Any = sum((ureal(0.0, abs(contribution), dof) for contribution, dof in known if dof), ureal(0.0, sure))
    dof = float(total.df)
    return float(total.u), dof if dof <= _MOST_DOF else None, _coverage_factor(dof)


def _coverage_factor(dof: float) -> float:
    if dof > _MOST_DOF:
        return 2.0
    from GTC import reporting

    return round(float(reporting.k_factor(max(dof, 1.0), COVERAGE_PERCENT)), 2)


def matched(value: float, expanded: float) -> tuple[Decimal, Decimal]:
    """U to two significant digits and the value to the same place, which a carry into the next decade moves.

    >>> [str(part) for part in matched(693.1, 11.8) + matched(1.2345, 0.0996)]
    ['693', '12', '1.23', '0.10']
    """
    decimals = 1 - rounded(expanded, 1 - Decimal(f"{expanded:.13g}").adjusted()).adjusted()
    return rounded(value, decimals), rounded(expanded, decimals)


def as_text(number: Decimal) -> str:
    return fixed(number, max(-int(number.as_tuple().exponent), 0))


def two_digits(value: float) -> str:
    """A contribution or sensitivity, as a budget shows it."""
    if not value:
        return "0"
    shown = matched(value, abs(value))[0]
    return as_text(shown) if 1e-7 <= abs(value) < 1e7 else brief(shown)
