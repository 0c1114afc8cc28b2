"""From resistances at the fixed points to a thermometer's ITS-90 coefficients, and how far a point lies off them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import TRIPLE_C, circuit_fault
from tripoint.engine.thermometry.its90.points import POINTS, point_key, resembling
from tripoint.engine.thermometry.its90.reference import reference_slope, reference_w
from tripoint.engine.thermometry.its90.sensor import Deviation, Its90Sensor, platinum_margin
from tripoint.engine.thermometry.its90.subranges import SUBRANGES, Subrange, subrange, widest

_REPEATS_AGREE_K = 0.1


@dataclass(frozen=True)
class Ratio:
    """A thermometer's W at the temperature that a point had."""

    t_c: float
    w: float


@dataclass(frozen=True)
class Residual:
    """The temperature that a sub-range gives for the W of a point, less the temperature of that point."""

    subrange: int
    point: str
    mk: float


def solve(form: Subrange, ratios: Mapping[str, Ratio]) -> dict[str, float]:
    """The coefficients that take a sub-range through its points. In sub-range 6, a, b and c are those of 7."""
    if missing := [point for point in form.points if point not in ratios]:
        raise InputError(tr("A point is missing: {points}.", points=f"{', '.join(missing)} ({form.title})"))
    if form.number == 6:
        cubic, silver = solve(SUBRANGES[7], ratios), ratios["ag"]
        below = Deviation(form, cubic | {"d": 0.0})
        excess = float(below.wr(np.array(silver.w))) - reference_w(silver.t_c)
        return cubic | {"d": excess / (silver.w - below.w_al) ** 2}
    t_c, w = np.array([(ratios[point].t_c, ratios[point].w) for point in form.points]).T
    design = np.column_stack(form.basis(w))
    size = np.abs(design).max(axis=0)
    return dict(
        zip(form.coefficients, (np.linalg.solve(design / size, w - reference_w(t_c)) / size).tolist(), strict=True)
    )


def sensor_through(r_tpw_ohm: float, ratios: Mapping[str, Ratio], numbers: Iterable[int] = ()) -> Its90Sensor:
    """Without `numbers`, the widest sub-ranges that the points allow."""
    check_ratios(ratios)
    chosen = sorted({subrange(number).number for number in numbers}) or widest(ratios)
    if not chosen:
        forms = [form for form in SUBRANGES.values() if set(form.points) & set(ratios)] or [SUBRANGES[11]]
        chosen = [min(forms, key=lambda form: len(set(form.points) - set(ratios))).number]  # `solve` names the lack
    return Its90Sensor(r_tpw_ohm, {number: solve(SUBRANGES[number], ratios) for number in chosen})


def ratios_of(rows: Sequence[tuple[str, float, float | None]]) -> tuple[float, dict[str, Ratio]]:
    """The last R(0.01 °C), and W by point, from rows of point, resistance and perhaps actual temperature.

    Each W uses the next row of the water triple point or, if none follows, the last one. Repeats are averaged.
    """
    named = [(point_key(name, t_c), r_ohm, t_c) for name, r_ohm, t_c in rows]
    readings = [(point, r_ohm, POINTS[point].actual_c(t_c)) for point, r_ohm, t_c in named]
    waters = {
        place: r_ohm / (1 + (t_c - TRIPLE_C) * reference_slope(TRIPLE_C))
        for place, (point, r_ohm, t_c) in enumerate(readings)
        if point == "tpw"
    }
    if not waters:
        raise InputError(tr("A point is missing: {points}.", points="tpw"))
    last = waters[max(waters)]
    for point, r_ohm, _ in sorted(readings, key=lambda reading: reading[0] != "tpw"):
        if not 0 < r_ohm <= (1e5 if point == "tpw" else 10 * last):
            fault = circuit_fault(r_ohm, 1.0 if point == "tpw" else last) or tr("A resistance must be positive.")
            raise InputError(f"{point}: {brief(r_ohm)} Ω. {fault}", point)
    found: dict[str, list[Ratio]] = {}
    for place, (point, r_ohm, t_c) in enumerate(readings):
        after = next((water for later, water in waters.items() if later > place), last)
        found.setdefault(point, []).append(Ratio(t_c, r_ohm / (last if point == "tpw" else after)))
    ratios = {point: _mean(point, repeats) for point, repeats in found.items()}
    del ratios["tpw"]
    return last, ratios


def _mean(point: str, repeats: Sequence[Ratio]) -> Ratio:
    t_c = fmean(repeat.t_c for repeat in repeats)
    off = [repeat.w - reference_w(repeat.t_c) for repeat in repeats]
    if max(off) - min(off) > _REPEATS_AGREE_K * reference_slope(t_c):
        raise InputError(tr("The rows of the point {point} disagree with each other.", point=point), point)
    return Ratio(t_c, reference_w(t_c) + fmean(off))


def fit_its90(
    r_ohm: Mapping[str, float], t_c: Mapping[str, float] | None = None, subranges: Iterable[int] = ()
) -> Its90Sensor:
    """Fit a thermometer to its resistances by point name; `t_c` gives actual temperatures that were not nominal.

    Without `subranges`, the widest one on each side of 0.01 °C that the points allow is taken.

    >>> list(fit_its90({"tpw": 25.0, "sn": 47.315, "zn": 64.214}).subranges)
    [8]
    """
    return sensor_through(*ratios_of([(point, r, (t_c or {}).get(point)) for point, r in r_ohm.items()]), subranges)


def check_ratios(ratios: Mapping[str, Ratio]) -> None:
    """Refuse points that are swapped, or that no platinum could give."""
    rising = sorted({**ratios, "tpw": Ratio(TRIPLE_C, 1.0)}.items(), key=lambda pair: pair[1].t_c)
    falls = [(cold, warm) for (cold, low), (warm, high) in pairwise(rising) if low.w >= high.w]
    if falls:
        template = tr("The points {cooler} and {warmer} look swapped: the resistance must rise with the temperature.")
        raise InputError(template.format(cooler=falls[0][0], warmer=falls[-1][1]), falls[0][0])
    for point, ratio in ratios.items():
        usual = reference_w(ratio.t_c)
        if not abs(ratio.w - usual) <= platinum_margin(usual):
            template = tr("{point}: W = {w}, but platinum has about {usual} there.")
            other = resembling(ratio.w)
            hint = tr("It looks like a reading at {point}.", point=other) if other and other != point else ""
            message = template.format(point=point, w=fixed(ratio.w, 4), usual=fixed(usual, 3))
            raise InputError(f"{message} {hint}".strip(), point)


def miss_mk(deviation: Deviation, t_c: Array, w: Array) -> Array:
    """How much too warm a deviation function reads at these points. They may lie a little outside its range."""
    excess = deviation.wr(w) - reference_w(t_c)
    halfway_c = t_c + np.clip(excess / reference_slope(t_c) / 2, -1, 1)
    return 1000 * excess / reference_slope(halfway_c)


def residuals(sensor: Its90Sensor, ratios: Mapping[str, Ratio], *, redundant_only: bool = True) -> list[Residual]:
    """Each point against each sub-range that it lies in or, unless `redundant_only`, that is calibrated at it."""
    found = []
    for number, coefficients in sorted(sensor.subranges.items()):
        form = SUBRANGES[number]
        deviation = Deviation(form, coefficients)
        for point in (point for point in POINTS if point in ratios):
            inside = form.low_c <= POINTS[point].t_c <= form.high_c
            if not redundant_only if point in form.points else inside:
                mk = miss_mk(deviation, np.array(ratios[point].t_c), np.array(ratios[point].w))
                found.append(Residual(number, point, float(mk)))
    return found
