"""An IPTS-68 characteristic restated on ITS-90."""

from dataclasses import dataclass, replace

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.thermometry.ipts68 import OXYGEN_C, TIN_C, TOP_C, W_TRIPLE, ZINC_C, Ipts68Sensor
from tripoint.engine.thermometry.its90.fit import Ratio, solve
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.sensor import Its90Sensor
from tripoint.engine.thermometry.its90.subranges import SUBRANGES
from tripoint.engine.thermometry.scales import t68_from_t90, t90_from_t68

_ASSIGNED_68_C = {"sn": TIN_C, "zn": ZINC_C}  # both scales assign these freezes a value, so no polynomial is needed


@dataclass(frozen=True)
class Conversion:
    """`gap_mk` is t90 by the new coefficients, less t68 by the old ones converted; `t_c` spans the range."""

    sensor: Its90Sensor
    t_c: Array
    gap_mk: Array


def convert(old: Ipts68Sensor) -> Conversion:
    """The old curve gives W at the points of ITS-90, and the deviation functions go through these.

    Argon and aluminium lie beyond IPTS-68's range here. Its ends stand in for them; the new range is the old one.
    """
    r_tpw_ohm, whole = old.r0_ohm * W_TRIPLE, replace(old, t_max_c=TOP_C)
    low_68, high_68 = old.range_c
    low_c, high_c = t90_from_t68(low_68), t90_from_t68(high_68)
    t68_c = {"ar": OXYGEN_C, "hg": t68_from_t90(POINTS["hg"].t_c)} if low_68 < 0 else {}
    t68_c |= _ASSIGNED_68_C | {"al": TOP_C} if high_68 > 0 else {}
    ratios = {
        point: Ratio(
            POINTS[point].t_c if point in _ASSIGNED_68_C else t90_from_t68(t), whole.resistance_ohm(t) / r_tpw_ohm
        )
        for point, t in t68_c.items()
    }
    numbers = [number for number, wanted in ((4, low_68 < 0), (7, high_68 > ZINC_C), (8, high_68 > 0)) if wanted]
    sensor = Its90Sensor(
        r_tpw_ohm,
        {number: solve(SUBRANGES[number], ratios) for number in numbers},
        round(low_c, 3) if low_68 < 0 else None,
        round(high_c, 3) if high_68 > 0 and abs(high_68 - ZINC_C) > 1e-3 else None,
    )
    t_c = np.linspace(sensor.range_c[0], min(sensor.range_c[1], high_c), 200)
    return Conversion(sensor, t_c, 1000 * (sensor.temperature_c(old.resistance_ohm(t68_from_t90(t_c))) - t_c))


def its90_from_ipts68(sensor: Ipts68Sensor) -> Its90Sensor:
    """The same thermometer on ITS-90. The conversion is good to a few millikelvins; it is no new calibration."""
    return convert(sensor).sensor
