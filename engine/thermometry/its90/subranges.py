"""The eleven sub-ranges and their deviation functions (ITS-90 table 5), numbered as NIST does."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import brief
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.points import POINTS


@dataclass(frozen=True)
class Subrange:
    """`terms` gives each coefficient the powers of W − 1 and of ln W that it multiplies.

    The term d of sub-range 6 is apart: it multiplies (W − W(Al))², above the aluminium point only.
    """

    number: int
    clause: str
    low_c: float
    high_c: float
    points: tuple[str, ...]
    terms: dict[str, tuple[int, int]]

    @property
    def coefficients(self) -> tuple[str, ...]:
        return (*self.terms, "d") if self.number == 6 else tuple(self.terms)

    @property
    def span(self) -> str:
        return tr("{low} °C to {high} °C", low=brief(self.low_c), high=brief(self.high_c))

    @property
    def title(self) -> str:
        """Numberings differ between makers, so the number never stands without its range and points."""
        return f"{self.number}: {self.span} ({', '.join(POINTS[point].symbol for point in self.points)})"

    def basis(self, w: Array, w_al: float = np.inf) -> list[Array]:
        """What each coefficient multiplies at the thermometer's own W."""
        x = w - 1
        log = np.log(w) if self.number <= 4 else x
        columns = [_product(x, i, log, j) for i, j in self.terms.values()]
        return [*columns, np.maximum(w - w_al, 0.0) ** 2] if self.number == 6 else columns


def _product(x: Array, i: int, log: Array, j: int) -> Array:
    """xⁱ·logʲ by multiplication, which is many times quicker than numpy's power."""
    result, *others = [x] * i + [log] * j
    for factor in others:
        result = result * factor
    return result


_LINE = {"a": (1, 0)}
_SQUARE = _LINE | {"b": (2, 0)}
_CUBE = _SQUARE | {"c": (3, 0)}
_COLD = ("ne", "o2", "ar", "hg")


def _logs(count: int, n: int) -> dict[str, tuple[int, int]]:
    return _SQUARE | {f"c{i}": (0, i + n) for i in range(1, count + 1)}


SUBRANGES = {
    subrange.number: subrange
    for subrange in (
        Subrange(1, "§3.3.1", -259.3467, 0.01, ("h2", "h2_17", "h2_20", *_COLD), _logs(5, 2)),
        Subrange(2, "§3.3.1.1", -248.5939, 0.01, ("h2", *_COLD), _logs(3, 0)),
        Subrange(3, "§3.3.1.2", -218.7916, 0.01, _COLD[1:], _logs(1, 1)),
        Subrange(4, "§3.3.1.3", -189.3442, 0.01, _COLD[2:], _LINE | {"b": (1, 1)}),
        Subrange(5, "§3.3.3", -38.8344, 29.7646, ("hg", "ga"), _SQUARE),
        Subrange(6, "§3.3.2", 0.0, 961.78, ("sn", "zn", "al", "ag"), _CUBE),
        Subrange(7, "§3.3.2.1", 0.0, 660.323, ("sn", "zn", "al"), _CUBE),
        Subrange(8, "§3.3.2.2", 0.0, 419.527, ("sn", "zn"), _SQUARE),
        Subrange(9, "§3.3.2.3", 0.0, 231.928, ("in", "sn"), _SQUARE),
        Subrange(10, "§3.3.2.4", 0.0, 156.5985, ("in",), _LINE),
        Subrange(11, "§3.3.2.5", 0.0, 29.7646, ("ga",), _LINE),
    )
}


def subrange(number: int | str) -> Subrange:
    found = next((each for each in SUBRANGES.values() if str(each.number) == str(number).strip()), None)
    if found is None:
        raise InputError(tr("ITS-90 has the sub-ranges 1 to 11, not “{number}”.", number=number), "subrange")
    return found


def points_of(numbers: Iterable[int]) -> list[str]:
    """The points that these sub-ranges need beside the water triple point, coldest first."""
    needed = {point for number in numbers for point in subrange(number).points}
    return [point for point in POINTS if point in needed]


def widest(points: Collection[str]) -> list[int]:
    """The widest sub-range on each side of 0.01 °C that these points allow."""
    possible = [each for each in SUBRANGES.values() if set(each.points) <= set(points)]
    below = [each.number for each in possible if each.low_c < 0]
    above = [each.number for each in possible if each.low_c == 0]
    return below[:1] if (below[:1], above[:1]) == ([5], [11]) else below[:1] + above[:1]
