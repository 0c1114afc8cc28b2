"""Least-squares fits to comparison data: Callendar-Van Dusen, or the deviation functions of ITS-90."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tripoint.engine.arrays import Array, checked
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.reference import HIGHEST_C, LOWEST_C, reference_slope, reference_w
from tripoint.engine.thermometry.its90.sensor import Its90Sensor, Piece, pieces_of, platinum_margin, serving
from tripoint.engine.thermometry.its90.subranges import subrange

_BEYOND_K = 2.5  # a bath is set near the end of a range, not on it
_C_FROM_C = -10.0  # above this the term C is under 1.2 mK, so no comparison can determine it
_LEAST_APART_K = 0.5  # temperatures closer than this are repeats of one point


@dataclass(frozen=True)
class Fit:
    """`residual_mk` is what the curve reads at each point's resistance, less that point's temperature.

    `influence` gives, for each temperature asked, how far the curve's reading there moves with each point's
    temperature. A fit to ITS-90 has a `sensor`; one to Callendar-Van Dusen has R0, A, B and perhaps C in `constants`.
    """

    t_c: Array
    residual_mk: Array
    unknowns: int
    resistance_ohm: Callable[[Array], Array]
    ohm_per_k: Callable[[Array], Array]
    influence: Callable[[Array], Array]
    range_c: tuple[float, float]
    constants: dict[str, float]
    sensor: Its90Sensor | None = None

    @property
    def dof(self) -> int:
        return len(self.t_c) - self.unknowns

    @property
    def scatter_mk(self) -> float | None:
        """The standard deviation about the curve; None where the curve must go through every point."""
        return float(np.sqrt(self.residual_mk @ self.residual_mk / self.dof)) if self.dof else None


def _inverse(design: Array, t_c: Array) -> Array:
    """The pseudo-inverse, if the points determine every unknown."""
    ordered = np.sort(t_c)
    distinct = np.argsort(t_c)[np.diff(ordered, prepend=-np.inf) > _LEAST_APART_K]
    size = np.abs(design).max(axis=0, initial=1e-300)
    unknowns = design.shape[1]
    if len(distinct) < unknowns or np.linalg.matrix_rank(design[distinct] / size, 1e-9) < unknowns:
        template = tr(
            "These points do not determine the {count} constants of the fit. It needs at least as many different "
            "temperatures, spread over each part of the range."
        )
        raise InputError(template.format(count=unknowns))
    return np.asarray(np.linalg.pinv(design / size) / size[:, None], dtype=np.float64)


def _platinum(t_c: ArrayLike, r_ohm: ArrayLike, low_c: float, high_c: float) -> tuple[Array, Array, float]:
    """The data, checked, and a first R(0.01 °C). A point that is far off names itself before it can bend the curve."""
    t, r = checked(t_c, low_c, high_c, "t₉₀", "°C", _BEYOND_K), checked(r_ohm, 1e-5, 1e6, "R", "Ω")
    if t.ndim != 1 or t.shape != r.shape or not t.size:
        raise InputError(tr("Each point needs one temperature and one resistance."))
    wr = reference_w(t)
    near = np.argsort(np.abs(t))[:3]
    r_tpw_ohm = float(np.sort((r / wr)[near])[len(near) // 2])
    slack = platinum_margin(wr) + wr * float(platinum_margin(wr[near]).max())
    if (off := np.flatnonzero(np.abs(r / r_tpw_ohm - wr) > slack)).size:
        template = tr("{r} Ω at {t} °C does not lie on a platinum curve with the others; about {expected} Ω would.")
        at = off[0]
        raise InputError(template.format(r=brief(r[at]), t=brief(t[at]), expected=fixed(r_tpw_ohm * wr[at], 2)))
    return t, r, r_tpw_ohm


def fit_cvd(t_c: ArrayLike, r_ohm: ArrayLike) -> Fit:
    """R = R0·(1 + At + Bt² + C(t − 100)t³), unweighted in R. C holds below 0 °C, and needs a point under −10 °C."""
    t, r, _ = _platinum(t_c, r_ohm, -200.0, 850.0)
    count = 4 if t.min() < _C_FROM_C else 3

    def design(at: Array) -> Array:
        return np.column_stack([np.ones_like(at), at, at**2, np.where(at < 0, (at - 100) * at**3, 0.0)][:count])

    inverse = _inverse(design(t), t)
    terms = inverse @ r

    def slope(at: Array) -> Array:
        return (design(at + 1e-3) - design(at - 1e-3)) @ terms / 2e-3

    return Fit(
        t,
        1000 * (r - design(t) @ terms) / slope(t),
        count,
        lambda at: design(at) @ terms,
        slope,
        lambda at: design(at) @ inverse * slope(t) / slope(at)[:, None],
        (float(t.min()), float(t.max())),
        dict(zip(("R0", "A", "B", "C"), [float(terms[0]), *(terms[1:] / terms[0]).tolist()], strict=False)),
    )


def fit_deviation(t_c: ArrayLike, r_ohm: ArrayLike, subranges: Iterable[int]) -> Fit:
    """R(0.01 °C) and the coefficients of the sub-ranges together, unweighted in temperature."""
    forms = [subrange(number) for number in sorted(set(subranges))]
    if not forms:
        raise InputError(tr("Choose at least one sub-range."), "subrange")
    low_c, high_c = min(form.low_c for form in forms), max(form.high_c for form in forms)
    t, r, r_tpw_ohm = _platinum(t_c, r_ohm, max(low_c, LOWEST_C), min(high_c, HIGHEST_C))
    names = [(form.number, name) for form in forms for name in form.coefficients]

    def grouped(values: Array) -> dict[int, dict[str, float]]:
        flat = dict(zip(names, values.tolist(), strict=True))
        return {form.number: {name: flat[form.number, name] for name in form.coefficients} for form in forms}

    def design(pieces: list[Piece], at: Array, w: Array) -> Array:
        """How many kelvins the reading falls with ln R(0.01 °C) and with each coefficient."""
        rows = np.zeros((len(at), 1 + len(names)))
        for row, t_one, w_one in zip(rows, at, w[:, None], strict=True):
            deviation = serving(pieces, t_one).deviation
            own = [1 + place for place, (number, _) in enumerate(names) if number == deviation.form.number]
            row[[0, *own]] = np.ravel([w_one * deviation.slope(w_one), *deviation.form.basis(w_one, deviation.w_al)])
        return rows / reference_slope(at)[:, None]

    values = np.zeros(len(names))
    for _ in range(8):  # Gauss-Newton; only R(0.01 °C) makes the problem non-linear
        pieces, w = pieces_of(grouped(values)), r / r_tpw_ohm
        miss = 1000 * (np.array([serving(pieces, a).t_c(b) for a, b in zip(t, w, strict=True)]) - t)
        inverse = _inverse(design(pieces, t, w), t)
        step = inverse @ miss / 1000
        r_tpw_ohm, values = r_tpw_ohm * float(np.exp(step[0])), values + step[1:]
    first, last = float(t.min()), float(t.max())
    sensor = Its90Sensor(r_tpw_ohm, grouped(values), first if first > low_c else None, last if last < high_c else None)

    def w_at(at: Array) -> Array:
        """Unchecked, since a point may lie a little outside its sub-range."""
        return np.array([serving(pieces, one).w(one) for one in at])

    return Fit(
        t,
        miss,
        1 + len(names),
        sensor.resistance_ohm,
        lambda at: r_tpw_ohm * w_at(at) / design(pieces, at, w_at(at))[:, 0],
        lambda at: design(pieces, at, w_at(at)) @ inverse,
        sensor.range_c,
        {},
        sensor,
    )
