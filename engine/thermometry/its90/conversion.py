"""An IPTS-68 characteristic restated on ITS-90."""

from dataclasses import dataclass

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import TIN_C, W_TRIPLE, ZINC_C, Ipts68Sensor
from tripoint.engine.thermometry.its90.fit import Ratio, solve
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.sensor import Its90Sensor
from tripoint.engine.thermometry.its90.subranges import SUBRANGES, widest
from tripoint.engine.thermometry.scales import t68_from_t90, t90_from_t68

_ASSIGNED_68_C = {"sn": TIN_C, "zn": ZINC_C}  # both scales assign these freezes a value, so no polynomial is needed
_WORTH_A_CUBIC_K = 50.0  # less than this above zinc, a third point would only magnify the error of T90 − T68


@dataclass(frozen=True)
class Conversion:
    """`gap_mk` is t90 by the new coefficients, less t68 by the old ones converted; `t_c` spans the range."""

    sensor: Its90Sensor
    t_c: Array
    gap_mk: Array


def convert(old: Ipts68Sensor) -> Conversion:
    """The old curve gives W at the points of ITS-90, and the deviation functions go through these.

    Argon and aluminium lie beyond IPTS-68's range here. Its ends stand in for them, and bound the new range.
    """
    r_tpw_ohm = old.r0_ohm * W_TRIPLE

    def ratio(t90_c: float, t68_c: float) -> Ratio:
        return Ratio(t90_c, old.resistance_ohm(t68_c) / r_tpw_ohm)

    low_68, high_68 = old.range_c
    low_c, high_c = t90_from_t68(low_68), t90_from_t68(high_68)
    on_68 = {key: _ASSIGNED_68_C.get(key, t68_from_t90(point.t_c)) for key, point in POINTS.items() if key != "tpw"}
    ratios = {key: ratio(POINTS[key].t_c, t68_c) for key, t68_c in on_68.items() if low_68 <= t68_c <= high_68}
    if low_68 < 0:
        ratios["ar"] = ratio(low_c, low_68)
    numbers = widest(ratios)
    if cubic := high_68 > ZINC_C + _WORTH_A_CUBIC_K:
        ratios["al"] = ratio(high_c, high_68)
        numbers.append(7)
    if not numbers:
        raise InputError(tr("The old range reaches no fixed point of ITS-90."), "t_max_c")
    sensor = Its90Sensor(
        r_tpw_ohm,
        {number: solve(SUBRANGES[number], ratios) for number in sorted(numbers)},
        round(low_c, 3) if low_68 < 0 else None,
        round(high_c, 3) if cubic else None,
    )
    t_c = np.linspace(sensor.range_c[0], min(sensor.range_c[1], high_c), 200)
    return Conversion(sensor, t_c, 1000 * (sensor.temperature_c(old.resistance_ohm(t68_from_t90(t_c))) - t_c))


def its90_from_ipts68(sensor: Ipts68Sensor) -> Its90Sensor:
    """The same thermometer on ITS-90. The conversion is good to a few millikelvins; it is no new calibration."""
    return convert(sensor).sensor
