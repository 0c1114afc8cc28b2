"""From resistances at the fixed points to a thermometer's IPTS-68 coefficients."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np

from tripoint.engine.arrays import checked
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry import ipts68
from tripoint.engine.thermometry.ipts68 import REFERENCE, Ipts68Sensor
from tripoint.engine.thermometry.points import POINTS, resembling
from tripoint.engine.thermometry.reduction import COLDEST_C, NEAR_POINT_K, usual_w

_REDUNDANT_K = 0.15  # table 2's widest error of one measurement


def fit_ipts68(r_ohm: Mapping[str, float], t_c: Mapping[str, float] | None = None) -> Ipts68Sensor:
    """Fit a thermometer to its resistances by point name; `t_c` gives actual temperatures that were not nominal.

    Needs `tpw` or `ice`; `zn` with `steam` or `sn` for the range above 0 °C; `o2` with `steam` (or with `sn` and
    `zn`) for the range below. Of two alternatives `tpw` and `steam` are used, and the other one must agree.
    `na`, with its temperature, may stand for `steam`; `o2` may have the temperature of a nitrogen bath.

    >>> round(fit_ipts68({"ice": 10.0, "steam": 13.9265, "zn": 25.687}).delta, 4)
    1.4963
    """
    t = _temperatures(r_ohm, t_c or {})
    water = _either(r_ohm, "tpw", "ice")
    middle = "na" if r_ohm.keys() & {"steam", "sn", "na"} == {"na"} else _either(r_ohm, "steam", "sn")
    if "zn" not in r_ohm and (middle == "sn" or "o2" not in r_ohm):
        raise InputError(tr("A point is missing: {points}.", points="zn"))
    _check_resistances(r_ohm, t, water)

    if "zn" in r_ohm:
        used = [r_ohm[water], r_ohm[middle], r_ohm["zn"]]
        nodes = (t[water], ipts68.t_prime_from_t68(t[middle]), ipts68.t_prime_from_t68(t["zn"]))
        if t[middle] == ipts68.TIN_C:
            nodes = (nodes[0], ipts68.TIN_PRIME_C, nodes[2])
        r0, r100, r_zinc = (float(np.dot(ipts68.influence(at, nodes), used)) for at in (0.0, 100.0, ipts68.ZINC_C))
    else:  # no curve of its own above 0 °C, so the reference's shape carries the readings to 0 °C and 100 °C
        slope = (r_ohm[middle] - r_ohm[water]) / (REFERENCE.w(t[middle]) - REFERENCE.w(t[water]))
        r0 = r_ohm[water] - slope * (REFERENCE.w(t[water]) - 1)
        r100, r_zinc = r0 + slope * (ipts68.W_CCT_STEAM - 1), None
    if t[water] == ipts68.TRIPLE_C:
        r0 = ipts68.r0_from_triple_point(r_ohm[water])

    w100 = r100 / r0
    cold = "o2" in r_ohm
    try:
        sensor = Ipts68Sensor(
            r0,
            ipts68.alpha_of(w100),
            delta=None if r_zinc is None else ipts68.delta_of(w100, r_zinc / r0),
            b4=ipts68.b4_of(w100) if cold else None,
            e4=ipts68.e4_of(w100, r_ohm["o2"] / r0, t["o2"]) if cold else None,
        )
    except InputError as error:
        raise InputError(tr("These resistances do not lie on a platinum curve: {why}", why=error)) from None
    for spare in sorted(set(r_ohm) - {water, middle, "zn", "o2"}):
        miss_k = (r_ohm[spare] / r0 - _w_near(sensor, t[spare])) / ipts68.sensitivity_per_k(t[spare])
        if abs(miss_k) > _REDUNDANT_K:
            message = tr("The point {point} disagrees with the others by {k} K.", point=spare, k=fixed(miss_k, 2))
            raise InputError(message, spare)
    return sensor


def _w_near(sensor: Ipts68Sensor, t_c: float) -> float:
    """W at a water point that may lie just outside the sensor's range."""
    low, high = sensor.range_c
    return sensor.w(t_c) if low <= t_c <= high else REFERENCE.w(t_c)


def _either(r_ohm: Mapping[str, float], first: str, second: str) -> str:
    if first not in r_ohm and second not in r_ohm:
        raise InputError(tr("A point is missing: {points}.", points=tr("{one} or {other}", one=first, other=second)))
    return first if first in r_ohm else second


def _temperatures(r_ohm: Mapping[str, float], actual_c: Mapping[str, float]) -> dict[str, float]:
    t = {}
    for point in r_ohm:
        if point not in POINTS:
            message = tr("“{name}” is not known; choose from: {known}.", name=point, known=", ".join(POINTS))
            raise InputError(message, point)
        nominal = POINTS[point].t_c
        t[point] = actual_c.get(point, nominal)
        if point == "na" and point not in actual_c:
            raise InputError(tr("Sodium is no defining point: give the temperature of its cell."), point)
        lowest = COLDEST_C if point == "o2" else nominal - NEAR_POINT_K
        checked(t[point], lowest, nominal + NEAR_POINT_K, f"t68 ({point})", "°C", 1e-9)
    return t


def _check_resistances(r_ohm: Mapping[str, float], t: Mapping[str, float], water: str) -> None:
    scale = sorted(abs(r) for r in r_ohm.values())[len(r_ohm) // 2]  # a middle value: one open lead cannot move it
    for point, r in r_ohm.items():
        fault = ipts68.circuit_fault(r, scale) if abs(r) < 1e6 else ipts68.circuit_fault(r, 1.0)
        if fault or not r > 0:
            raise InputError(f"{point}: {brief(r)} Ω. {fault or tr('A resistance must be positive.')}", point)

    by_temperature = sorted(r_ohm, key=t.__getitem__)
    inverted = [
        (cooler, warmer)
        for cooler, warmer in combinations(by_temperature, 2)
        if t[warmer] - t[cooler] > 2 * NEAR_POINT_K + 1 and r_ohm[cooler] >= r_ohm[warmer]
    ]
    if inverted:
        cooler, warmer = max(inverted, key=lambda pair: t[pair[1]] - t[pair[0]])
        raise InputError(
            tr(
                "The points {cooler} and {warmer} look swapped: the resistance must rise with the temperature, "
                "but they have {first} Ω and {second} Ω.",
                cooler=cooler,
                warmer=warmer,
                first=brief(r_ohm[cooler]),
                second=brief(r_ohm[warmer]),
            )
        )
    for point in by_temperature:
        w, usual = r_ohm[point] / r_ohm[water] * usual_w(t[water]), usual_w(t[point])
        if abs(w - usual) > 0.04 * abs(usual - 1) + 0.002:  # industrial platinum lies 2 % below the reference
            message = tr(
                "{point}: W = {w}, but platinum has about {usual} there.",
                point=point,
                w=fixed(w, 4),
                usual=fixed(usual, 3),
            )
            other = resembling(w)
            hint = tr("It looks like a reading at {point}.", point=other) if other and other != point else ""
            raise InputError(f"{message} {hint}".strip(), point)
