"""From finished cycles to the thermometer's characteristic and the order that it earns (§§30 to 32, 35, 39, 40)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.limits import LimitSet
from tripoint.engine.numbers import at_most, brief, fixed, scientific
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import REFERENCE, W_TRIPLE, Ipts68Sensor, sensitivity_per_k
from tripoint.engine.thermometry.ipts68_fit import fit_ipts68
from tripoint.engine.thermometry.points import POINTS
from tripoint.engine.thermometry.session.measurement import Measurement
from tripoint.engine.thermometry.session.rules import RULES, resistance_decimals


@dataclass(frozen=True)
class Calibration:
    """`w_by_cycle` holds W of each cycle by point; `spread_mk` is the largest less the smallest result by point."""

    sensor: Ipts68Sensor
    w_by_cycle: dict[str, tuple[float, ...]]
    spread_mk: dict[str, float]

    @property
    def w100(self) -> float:
        return 1 + 100 * self.sensor.alpha

    @property
    def cycles(self) -> int:
        return len(self.w_by_cycle["zn"])

    def w(self, point: str) -> float:
        return fmean(self.w_by_cycle[point])

    def curve(self) -> tuple[Array, Array]:
        """t68 and W over the whole range, for a plot."""
        t_c = np.linspace(*self.sensor.range_c, 200)
        return t_c, self.sensor.w(t_c)


def deviation_mk(t_c: Array, w: Array) -> Array:
    """How far W lies from the reference thermometer's, as a temperature."""
    return 1000 * (w - REFERENCE.w(t_c)) / sensitivity_per_k(t_c)


def calibrate(cycles: Sequence[Sequence[Measurement]], t_max_c: float) -> Calibration:
    """Each W is referred to the mean R0 of the water measurements before and after it; cycles are then averaged."""
    water = cycles[0][0].point
    r0_values = [measurement.r0_ohm for cycle in cycles for measurement in cycle[::2]]
    r0_ohm = fmean(r0_values)
    w_by_cycle: dict[str, tuple[float, ...]] = {}
    for cycle in cycles:
        for before, hot, after in zip(cycle[::2], cycle[1::2], cycle[2::2], strict=False):
            w = hot.result_ohm / fmean([before.r0_ohm, after.r0_ohm])
            w_by_cycle[hot.point] = (*w_by_cycle.get(hot.point, ()), w)
    resistances = {point: r0_ohm * fmean(values) for point, values in w_by_cycle.items()}
    sensor = fit_ipts68({water: r0_ohm * (W_TRIPLE if water == "tpw" else 1), **resistances})
    scattered = {water: tuple(r0 / r0_ohm for r0 in r0_values), **w_by_cycle}
    spread_mk = {
        point: 1000 * (max(values) - min(values)) / sensitivity_per_k(POINTS[point].t_c)
        for point, values in scattered.items()
    }
    return Calibration(replace(sensor, t_max_c=t_max_c), w_by_cycle, spread_mk)


def shortcomings(calibration: Calibration, order: str, limits: LimitSet) -> list[str]:
    """Why the calibration does not earn this order; empty if it does."""
    found = []
    least = limits.number(f"w100_min_{order}")
    if calibration.w100 < least - 1e-12:
        found.append(
            tr(
                "Order {order}: W(100 °C) is {w}, below the least value of {least} (§39).",
                order=order,
                w=fixed(calibration.w100, 7),
                least=fixed(least, 5),
            )
        )
    for point, spread_mk in calibration.spread_mk.items():
        if not at_most(spread_mk, RULES[order].error_mk[point]):
            found.append(
                tr(
                    "Order {order}: the results at one point differ by {spread} mK ({point}); table 2 allows "
                    "{limit} mK.",
                    order=order,
                    spread=fixed(spread_mk, 1),
                    point=POINTS[point].name,
                    limit=brief(RULES[order].error_mk[point]),
                )
            )
    return found


def characteristic(calibration: Calibration, order: str, extra_digits: int = 0) -> list[Figure]:
    """R0, W and the coefficients, to the digits of §31.3, table 4 and the sample certificates."""
    sensor, more = calibration.sensor, extra_digits - RULES[order].fewer_digits
    assert sensor.delta is not None
    r0_decimals = resistance_decimals(sensor.r0_ohm, order) + extra_digits
    return [
        Figure("R(0 °C)", fixed(sensor.r0_ohm, r0_decimals), "Ω", "§§31, 32"),
        Figure("W(100 °C)", fixed(calibration.w100, 5 + more), "", "§35.2"),
        Figure("W(Sn)", fixed(calibration.w("sn"), 5 + more), "", "§30"),
        Figure("W(Zn)", fixed(calibration.w("zn"), 5 + more), "", "§30"),
        Figure("α", scientific(sensor.alpha, -3, 4 + more), "°C⁻¹", "§40 (14)"),
        Figure("δ", fixed(sensor.delta, 4 + more), "°C", "§40 (15)"),
        Figure("A", scientific(sensor.a, -3, 4 + more), "°C⁻¹", "§40 (16)"),
        Figure("B", scientific(sensor.b, -7, 3 + more), "°C⁻²", "§40 (17)"),
    ]


def spreads(calibration: Calibration) -> list[Figure]:
    """A single cycle has no spread at the metals, which is not a spread of zero."""
    return [
        Figure(tr("Spread: {point}", point=POINTS[point].name), fixed(spread_mk, 2), "mK", "§9.4")
        for point, spread_mk in calibration.spread_mk.items()
        if calibration.cycles > 1 or point not in calibration.w_by_cycle
    ]
