"""A reference thermometer as its certificate gives it, and whether that certificate agrees with itself.

It is a record of equipment, whose details are text:

    r_tpw_ohm       R(0.01 °C)
    8.a 8.b …       each coefficient, under the number of its sub-range
    t_min_c t_max_c the ends of its range, where they are not those of its sub-ranges
    values          "w" or "r": whether the values at the fixed points are ratios or resistances
    sn.value sn.t_c the value at a point, and its actual temperature unless that was nominal
"""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from tripoint.engine.equipment import Equipment
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import fixed, parse_number
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.fit import Ratio, Residual, check_ratios, residuals
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.reference import reference_slope
from tripoint.engine.thermometry.its90.sensor import Its90Sensor
from tripoint.engine.thermometry.its90.subranges import SUBRANGES

KIND = "reference_prt"
_AGREE_MK = 0.1  # the scale's own inverse functions, which a certificate may have used, are good to about this
_MOST_ROUNDING_MK = 1.0  # so that a value cut to a few digits excuses nothing


@dataclass(frozen=True)
class Check:
    """`allowed_mk` is None at a redundant point, where the scale itself lets sub-ranges differ."""

    residual: Residual
    allowed_mk: float | None

    @property
    def disagrees(self) -> bool:
        return self.allowed_mk is not None and abs(self.residual.mk) > self.allowed_mk


@dataclass(frozen=True)
class Certified:
    sensor: Its90Sensor
    checks: tuple[Check, ...]

    @property
    def flags(self) -> list[str]:
        """What is wrong, in words; empty if the coefficients go through the values given."""
        template = tr("The coefficients of sub-range {subrange} miss the value at {point} by {mk} mK.")
        return [
            template.format(subrange=off.subrange, point=POINTS[off.point].symbol, mk=fixed(off.mk, 2, signed=True))
            for off in (check.residual for check in self.checks if check.disagrees)
        ]


def _typed(details: Mapping[str, str], key: str) -> Decimal:
    if not details.get(key):
        raise InputError(tr("Enter a value."), key)
    return parse_number(details[key], key)


def _half_digit(number: Decimal) -> float:
    return 0.5 * 10.0 ** int(number.as_tuple().exponent)


def read_certificate(details: Mapping[str, str]) -> Certified:
    """An InputError names the detail at fault. A sub-range counts once any of its coefficients is given."""
    r_tpw = _typed(details, "r_tpw_ohm")
    typed = {
        number: {name: _typed(details, f"{number}.{name}") for name in form.coefficients}
        for number, form in SUBRANGES.items()
        if any(details.get(f"{number}.{name}") for name in form.coefficients)
    }
    coefficients = {number: {name: float(value) for name, value in each.items()} for number, each in typed.items()}
    ends = (float(_typed(details, key)) if details.get(key) else None for key in ("t_min_c", "t_max_c"))
    sensor = Its90Sensor(float(r_tpw), coefficients, *ends)

    resistances = details.get("values") == "r"
    ratios, w_rounding = {}, {}
    for key, point in POINTS.items():
        if key != "tpw" and details.get(f"{key}.value"):
            value, divisor = _typed(details, f"{key}.value"), float(r_tpw) if resistances else 1.0
            try:
                t_c = point.actual_c(float(_typed(details, f"{key}.t_c")) if details.get(f"{key}.t_c") else None)
            except InputError as error:
                raise InputError(str(error), f"{key}.t_c") from None
            ratios[key] = Ratio(t_c, float(value) / divisor)
            w_rounding[key] = (_half_digit(value) + resistances * ratios[key].w * _half_digit(r_tpw)) / divisor
    try:
        check_ratios(ratios)
    except InputError as error:
        raise InputError(str(error), f"{error.field}.value") from None

    def allowed_mk(residual: Residual) -> float | None:
        form, ratio = SUBRANGES[residual.subrange], ratios[residual.point]
        if residual.point not in form.points:
            return None
        terms = zip(typed[form.number].values(), form.basis(np.array(ratio.w)), strict=True)
        rounding = w_rounding[residual.point] + sum(_half_digit(value) * abs(float(term)) for value, term in terms)
        return _AGREE_MK + min(1000 * rounding / reference_slope(ratio.t_c), _MOST_ROUNDING_MK)

    found = residuals(sensor, ratios, redundant_only=False)
    return Certified(sensor, tuple(Check(residual, allowed_mk(residual)) for residual in found))


def certificate_details(sensor: Its90Sensor) -> dict[str, str]:
    """What `read_certificate` makes this sensor of."""
    numbers = {"r_tpw_ohm": sensor.r_tpw_ohm, "t_min_c": sensor.t_min_c, "t_max_c": sensor.t_max_c}
    numbers |= {f"{number}.{name}": value for number, each in sensor.subranges.items() for name, value in each.items()}
    return {key: repr(value) for key, value in numbers.items() if value is not None}


def reference_sensor(record: Equipment) -> Its90Sensor:
    """The characteristic of a reference thermometer. A record that contradicts itself is refused."""
    try:
        certified = read_certificate(record.details)
    except InputError:
        template = tr("The record of {name} lacks its coefficients. Enter them under “ITS-90 references…”.")
        raise InputError(template.format(name=record.title), "equipment") from None
    if certified.flags:
        raise InputError(f"{record.title}: {' '.join(certified.flags)}", "equipment")
    return certified.sensor
