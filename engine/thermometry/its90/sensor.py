"""A thermometer calibrated on ITS-90 in one or more sub-ranges."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tripoint.engine.arrays import Array, Values, checked, first_outside, like
from tripoint.engine.errors import InputError, OutOfRange
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import END_MARGIN_K, TRIPLE_C, ZERO_K, circuit_fault
from tripoint.engine.thermometry.its90 import reference
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.subranges import Subrange, subrange

_BLOCK = 8192  # the intermediate arrays of so many values stay in the processor's cache


class Deviation:
    """One sub-range's W − Wr as a function of the thermometer's own W. Nothing is checked here."""

    def __init__(self, form: Subrange, coefficients: Mapping[str, float]) -> None:
        self.form, self.values = form, [coefficients[name] for name in form.coefficients]
        self.w_al = np.inf
        if form.number == 6:
            self.w_al = float(self.w(np.array(reference.reference_w(POINTS["al"].t_c))))

    def wr(self, w: Array) -> Array:
        wr = w
        for value, column in zip(self.values, self.form.basis(w, self.w_al), strict=True):
            wr = wr - value * column
        return wr

    def slope(self, w: Array) -> Array:
        """dWr/dW."""
        return (self.wr(w * (1 + 1e-6)) - self.wr(w * (1 - 1e-6))) / (2e-6 * w)

    def w(self, wr: Array) -> Array:
        """Newton's method. It starts above the root, since the logarithms turn the function round not far below."""
        w = np.where(wr < 0.1, wr + 5e-4, wr)
        for _ in range(30):
            step = (self.wr(w) - wr) / self.slope(w)
            w = np.maximum(w - step, w / 2)
            if np.all(np.abs(step) <= 1e-11 * w):
                break
        return w


@dataclass(frozen=True)
class Piece:
    """The stretch of a thermometer's range that one sub-range and one reference function serve, from `from_c` up."""

    deviation: Deviation
    cold: bool
    from_c: float

    def w(self, t_c: Array) -> Array:
        return self.deviation.w(reference.cold_wr(t_c) if self.cold else reference.warm_wr(t_c))

    def t_c(self, w: Array) -> Array:
        wr = self.deviation.wr(w)
        return reference.cold_t90(wr) if self.cold else reference.warm_t90(wr)


def pieces_of(subranges: Mapping[int, Mapping[str, float]]) -> list[Piece]:
    """Coldest first. Each sub-range keeps the margin beyond its end, so that its last point is its own."""
    deviations = [Deviation(subrange(number), subranges[number]) for number in sorted(subranges)]
    pieces = [Piece(each, True, each.form.low_c - END_MARGIN_K) for each in deviations if each.form.low_c < 0]
    from_c = TRIPLE_C if pieces else -END_MARGIN_K
    for each in sorted(deviations, key=lambda each: each.form.high_c):
        if each.form.high_c > max(from_c, TRIPLE_C):
            pieces.append(Piece(each, False, from_c))
            from_c = each.form.high_c + END_MARGIN_K
    return pieces


def serving(pieces: Sequence[Piece], t_c: float) -> Piece:
    """The piece that serves a temperature; beyond the range, the nearest one."""
    return next((piece for piece in reversed(pieces) if piece.from_c <= t_c), pieces[0])


@dataclass(frozen=True)
class Its90Sensor:
    """`subranges` maps a sub-range's number to its coefficients by name.

    Where sub-ranges overlap, the one that ends nearest to 0.01 °C is used. `t_min_c` and `t_max_c` narrow the
    range, for a calibration that did not reach the ends of its sub-ranges.

    >>> round(Its90Sensor(25.0, {8: {"a": 0.0, "b": 0.0}}).temperature_c(25 * 1.89279768), 5)
    231.928
    """

    r_tpw_ohm: float
    subranges: Mapping[int, Mapping[str, float]]
    t_min_c: float | None = None
    t_max_c: float | None = None

    def __post_init__(self) -> None:
        checked(self.r_tpw_ohm, 0.01, 1e5, "r_tpw_ohm", "Ω")
        if not self.subranges:
            raise InputError(tr("Choose at least one sub-range."), "subrange")
        for number, coefficients in self.subranges.items():
            _check_names(subrange(number), coefficients)
        for name, limit in (("t_min_c", self.t_min_c), ("t_max_c", self.t_max_c)):
            if limit is not None:
                checked(limit, *self._whole_range_c, name, "°C")
        low_c, high_c = self.range_c
        if not low_c < high_c:
            raise InputError(tr("The end of the range lies below its start."))
        for number, coefficients in self.subranges.items():
            form = subrange(number)
            _check_curve(form, coefficients, *np.clip([low_c, high_c], form.low_c, form.high_c))

    @property
    def range_c(self) -> tuple[float, float]:
        low_c, high_c = self._whole_range_c
        return low_c if self.t_min_c is None else self.t_min_c, high_c if self.t_max_c is None else self.t_max_c

    @property
    def _whole_range_c(self) -> tuple[float, float]:
        forms = [subrange(number) for number in self.subranges]
        return min(form.low_c for form in forms), max(form.high_c for form in forms)

    @cached_property
    def pieces(self) -> list[Piece]:
        return pieces_of(self.subranges)

    def w(self, t_c: Values) -> Values:
        """W = R / R(0.01 °C) at t90."""
        t = checked(t_c, *self.range_c, "t₉₀", "°C", END_MARGIN_K + 1e-9)
        return like(t_c, self._by_piece(t, [piece.from_c for piece in self.pieces[1:]], Piece.w))

    def resistance_ohm(self, t_c: Values) -> Values:
        """R at t90."""
        return self.w(t_c) * self.r_tpw_ohm

    def temperature_c(self, r_ohm: Values) -> Values:
        """t90 at a resistance."""
        r = np.asarray(r_ohm, dtype=np.float64)
        low, *seams, high = self._w_bounds
        bad = first_outside(r, low * self.r_tpw_ohm, high * self.r_tpw_ohm)
        if bad is not None:
            raise self._refusal(bad)
        return like(r_ohm, self._by_piece(r / self.r_tpw_ohm, seams, Piece.t_c))

    @cached_property
    def _w_bounds(self) -> list[float]:
        low_c, high_c = self.range_c
        seams = [float(piece.w(np.array(piece.from_c))) for piece in self.pieces[1:]]
        starts = [w * (1 - 1e-15) for w in (self.w(low_c - END_MARGIN_K), *seams)]
        return [*starts, self.w(high_c + END_MARGIN_K) * (1 + 1e-15)]

    def _by_piece(self, values: Array, seams: list[float], convert: Callable[[Piece, Array], Array]) -> Array:
        flat = values.reshape(-1)
        result = np.empty_like(flat)
        for start in range(0, flat.size, _BLOCK):
            block, out = flat[start : start + _BLOCK], result[start : start + _BLOCK]
            if not seams:
                out[:] = convert(self.pieces[0], block)
                continue
            for piece, low, high in zip(self.pieces, [-np.inf, *seams], [*seams, np.inf], strict=True):
                if (inside := np.flatnonzero((block >= low) & (block < high))).size:
                    out[inside] = convert(piece, block[inside])
        return result.reshape(values.shape)

    def _refusal(self, r_ohm: float) -> OutOfRange:
        ends = {name: brief(t_c) for name, t_c in zip(("low_c", "high_c"), self.range_c, strict=True)}
        low, high = (fixed(self.resistance_ohm(t_c), 4) for t_c in self.range_c)
        template = tr("{r} Ω is outside the calibrated range, {low} Ω to {high} Ω ({low_c} °C to {high_c} °C).")
        message = template.format(r=brief(r_ohm), low=low, high=high, **ends)
        return OutOfRange(f"{message} {circuit_fault(r_ohm, self.r_tpw_ohm)}".strip(), "r_ohm")


def platinum_margin(wr: Values) -> Values:
    """How far the W of any platinum may lie from Wr. Industrial platinum rises 2 % less than the reference."""
    return like(wr, 0.04 * np.abs(np.asarray(wr) - 1) + 0.002)


def _check_names(form: Subrange, coefficients: Mapping[str, float]) -> None:
    if set(coefficients) != set(form.coefficients):
        template = tr("Sub-range {subrange} has the coefficients {needed}, but these are given: {given}.")
        given = ", ".join(coefficients) or "—"
        raise InputError(template.format(subrange=form.title, needed=", ".join(form.coefficients), given=given))
    for name, value in coefficients.items():
        checked(value, -1.0, 1.0, f"{name} ({form.number})")


def _check_curve(form: Subrange, coefficients: Mapping[str, float], low_c: float, high_c: float) -> None:
    """Wide enough for any platinum, narrow enough to catch a lost exponent."""
    t_k = np.geomspace(low_c + ZERO_K - END_MARGIN_K, high_c + ZERO_K + END_MARGIN_K, 60)
    wr = reference.reference_w(t_k - ZERO_K)
    with np.errstate(all="ignore"):
        deviation = Deviation(form, coefficients)
        w = deviation.w(wr)
        solved = np.abs(deviation.wr(w) - wr) < 1e-12
        sound = solved & (deviation.slope(w) > 0.05) & (np.abs(w - wr) <= platinum_margin(wr))
    if not (sound.all() and (np.diff(w) > 0).all()):
        message = tr(
            "The coefficients of sub-range {subrange} give no platinum curve. Check their signs and exponents.",
            subrange=form.title,
        )
        raise InputError(message)
