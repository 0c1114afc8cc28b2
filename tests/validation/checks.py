"""One comparison of Tripoint with printed values: a line of the page."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from tripoint.engine.numbers import rounded

DIGIT = "× last digit"
_NOISE = 1e-6  # of the tolerance: what binary floats add to a difference that equals it


@dataclass(frozen=True)
class Check:
    """`tolerance` is one number, or one for each difference. `shown` are a worked example's values, for the page."""

    what: str
    differences: np.ndarray
    tolerance: float | np.ndarray
    unit: str = ""
    left_out: str = ""
    shown: tuple[tuple[str, str, str], ...] = ()

    @property
    def passed(self):
        """A NaN fails, and so does a comparison of nothing."""
        within = np.abs(self.differences) <= np.multiply(self.tolerance, 1 + _NOISE)
        return bool(within.size and within.all())

    def cells(self):
        low, high = np.min(self.tolerance), np.max(self.tolerance)
        tolerance = f"{_figure(low)} to {_figure(high)}" if low < high else _figure(high)
        largest = np.abs(self.differences).max(initial=0)
        largest = round(largest, 2) if self.unit == DIGIT else 0 if largest < _NOISE * low else largest
        return [
            self.what,
            f"{self.differences.size:,}",
            self.left_out or "None",
            f"{tolerance} {self.unit}".strip() if high else "Equal",
            f"{_figure(largest)} {self.unit}".strip() if largest else "0",
            "Pass" if self.passed else "**FAIL**",
        ]


@dataclass(frozen=True)
class Outside:
    """A check on other people's data. `compare(data)` gives the arguments of `Check` that follow `what`."""

    what: str
    file: str
    compare: Callable


def _figure(value):
    exact = Decimal(f"{value:.3g}")
    if not exact.is_finite() or not exact or exact.adjusted() >= -6:
        return f"{exact:f}"
    power = str(exact.adjusted()).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{exact.scaleb(-exact.adjusted()):f} × 10{power}"


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def compared(what, found, printed, tolerance, unit="", left_out=""):
    found, printed = np.asarray(found, dtype=float), np.asarray(printed, dtype=float)
    if found.shape != printed.shape:
        raise ValueError(f"{what}: {found.shape} results for {printed.shape} printed values")
    return Check(what, (found - printed).ravel(), tolerance, unit, left_out)


def in_last_digits(found, printed):
    """By how many units of its last digit a number, given as text, is missed."""
    exact = Decimal(printed)
    return float((Decimal(float(found)) - exact).scaleb(-exact.as_tuple().exponent))


def example(what, values, left_out=""):
    """`values` maps a quantity to Tripoint's result and the expected text. One unit of its last digit is allowed."""
    shown = []
    for name, (found, printed) in values.items():
        mantissa, _, power = printed.partition("e")
        ours = rounded(float(found) / 10.0 ** int(power or 0), len(mantissa.partition(".")[2]) + 1)
        shown.append((name, printed, f"{ours:f}e{power}" if power else f"{ours:f}"))
    differences = np.array([in_last_digits(*pair) for pair in values.values()])
    return Check(what, differences, 1, DIGIT, left_out, tuple(shown))


def each(names, found, printed):
    """The values of an example that come in a row; `printed` has spaces between them."""
    return dict(zip(names, zip(found, printed.split(), strict=True), strict=True))
