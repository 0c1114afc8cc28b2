"""From the measurements to W at each point, the coefficients, the residuals and the purity criteria."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.limits import LimitSet
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import TRIPLE_C
from tripoint.engine.thermometry.its90.fit import Ratio, Residual, residuals, sensor_through
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.reference import reference_slope, reference_w, slope_at
from tripoint.engine.thermometry.its90.sensor import Its90Sensor
from tripoint.engine.thermometry.its90.session.measurement import Its90Measurement

WATER_SLOPE = reference_slope(TRIPLE_C)


@dataclass(frozen=True)
class Pass:
    """A point once, with the water measurements on either side. Its W uses the one after it."""

    before: Its90Measurement
    at: Its90Measurement
    after: Its90Measurement

    @cached_property
    def r_tpw_ohm(self) -> float:
        return water_ohm(self.after)

    @cached_property
    def ratio(self) -> Ratio:
        """Referred to the surface of the liquid and to 101.325 kPa."""
        cell = self.at.cell
        warmer_k = cell.head_k + cell.pressure_k
        return Ratio(cell.t_c, self.at.result_ohm / self.r_tpw_ohm - warmer_k * slope_at(cell.t_c))

    @property
    def water_change_mk(self) -> float:
        return 1000 * (self.r_tpw_ohm / water_ohm(self.before) - 1) / WATER_SLOPE


@dataclass(frozen=True)
class Realized:
    """A point in every cycle so far. `at` is its last measurement, and `ratio` the mean."""

    passes: tuple[Pass, ...]

    @property
    def at(self) -> Its90Measurement:
        return self.passes[-1].at

    @cached_property
    def ratio(self) -> Ratio:
        return Ratio(self.at.cell.t_c, fmean(each.ratio.w for each in self.passes))

    @property
    def water_change_mk(self) -> float:
        """The largest."""
        return max((each.water_change_mk for each in self.passes), key=abs)

    @property
    def cycles_mk(self) -> list[float]:
        """How far each cycle's W lies from the mean."""
        return [1000 * (each.ratio.w - self.ratio.w) / slope_at(self.ratio.t_c) for each in self.passes]

    @property
    def spread_mk(self) -> float:
        return max(self.cycles_mk) - min(self.cycles_mk)


def water_ohm(measurement: Its90Measurement) -> float:
    """R(0.01 °C), from a finished measurement in the water cell."""
    cell = measurement.cell
    return measurement.result_ohm / (1 + (cell.t_c - TRIPLE_C + cell.head_k) * WATER_SLOPE)


@dataclass(frozen=True)
class Calibration:
    """`realized` is in the order of measurement; the sensor has the last R(0.01 °C)."""

    realized: Mapping[str, Realized]
    sensor: Its90Sensor
    residuals: tuple[Residual, ...]

    def curve(self, count: int = 200) -> tuple[Array, Array]:
        t_c = np.linspace(*self.sensor.range_c, count)
        return t_c, self.sensor.w(t_c)


def deviation_mk(t_c: Array, w: Array) -> Array:
    """W − Wr as a temperature."""
    return 1000 * (w - reference_w(t_c)) / reference_slope(t_c)


def calibrate(realized: Mapping[str, Realized], subranges: tuple[int, ...]) -> Calibration:
    ratios = {point: each.ratio for point, each in realized.items()}
    sensor = sensor_through(list(realized.values())[-1].passes[-1].r_tpw_ohm, ratios, subranges)
    return Calibration(realized, sensor, tuple(residuals(sensor, ratios)))


def remarks(calibration: Calibration, limits: LimitSet) -> list[str]:
    """What a careful reader of the certificate should know."""
    found = []
    for point, each in calibration.realized.items():
        if not at_most(abs(each.water_change_mk), limit := limits.number("water_change_mk")):
            template = tr("R(0.01 °C) changed by {mk} mK across the point {point}; the limit is {limit} mK.")
            change = fixed(each.water_change_mk, 2, signed=True)
            found.append(template.format(mk=change, point=POINTS[point].symbol, limit=brief(limit)))
        if not at_most(each.spread_mk, limit := limits.number("cycles_mk")):
            template = tr("The cycles differ by {mk} mK at the point {point}; the limit is {limit} mK.")
            found.append(template.format(mk=fixed(each.spread_mk, 2), point=POINTS[point].symbol, limit=brief(limit)))
    for off in calibration.residuals:
        if not at_most(abs(off.mk), limit := limits.number("redundant_mk")):
            template = tr("The redundant point {point} lies {mk} mK off sub-range {subrange}; the limit is {limit} mK.")
            symbol, mk = POINTS[off.point].symbol, fixed(off.mk, 2, signed=True)
            found.append(template.format(point=symbol, mk=mk, subrange=off.subrange, limit=brief(limit)))
    return found


def in_cycle(cycle: int, cycles: int, what: str) -> str:
    return tr("Cycle {number}: {what}", number=cycle, what=what) if cycles > 1 else what
