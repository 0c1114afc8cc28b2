"""From finished cycles to the thermometer's characteristic and the order that it earns (§§30 to 32, 35 to 41)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.limits import LimitSet
from tripoint.engine.numbers import at_most, brief, fixed, scientific
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import REFERENCE, W_TRIPLE, Ipts68Sensor, r100_from_tin, sensitivity_per_k
from tripoint.engine.thermometry.ipts68_fit import fit_ipts68
from tripoint.engine.thermometry.points import POINTS
from tripoint.engine.thermometry.reduction import w_at_point
from tripoint.engine.thermometry.session.rules import RULES, resistance_decimals

WATER = ("tpw", "ice")
RATIO_NAMES = {"steam": "W(100 °C)", "sn": "W(Sn)", "zn": "W(Zn)", "o2": "W(O₂)"}


@dataclass(frozen=True)
class Observation:
    """A finished measurement: the resistance at `t_c`, which is at or near `point`."""

    key: str
    point: str
    r_ohm: float
    t_c: float
    by_reference: bool = False

    @property
    def r0_ohm(self) -> float:
        """Of one at a water point; eq. 1."""
        return self.r_ohm / (W_TRIPLE if self.point == "tpw" else 1.0)


@dataclass(frozen=True)
class Calibration:
    """`w_by_cycle` holds W of each cycle by defining point, and `scattered` the water results over R0 too."""

    sensor: Ipts68Sensor
    w_by_cycle: dict[str, tuple[float, ...]]
    scattered: dict[str, tuple[float, ...]]
    sodium: bool = False

    def name(self, point: str) -> str:
        """Where the results for a defining point were measured."""
        return POINTS["na" if self.sodium and point == "steam" else point].name

    @property
    def w100(self) -> float:
        return 1 + 100 * self.sensor.alpha

    @property
    def cycles(self) -> int:
        return len(next(iter(self.w_by_cycle.values())))

    @property
    def spread_mk(self) -> dict[str, float]:
        """The largest less the smallest result, by point."""
        return {
            point: 1000 * (max(values) - min(values)) / sensitivity_per_k(POINTS[point].t_c)
            for point, values in self.scattered.items()
        }

    def w(self, point: str) -> float:
        return fmean(self.w_by_cycle[point])

    def curve(self) -> tuple[Array, Array]:
        """t68 and W over the whole range, for a plot."""
        t_c = np.linspace(*self.sensor.range_c, 200)
        return t_c, self.sensor.w(t_c)


@dataclass(frozen=True)
class Quantity:
    """A result, with the power of ten and the decimals that it is stated with in orders I and II."""

    label: str
    value: float
    unit: str
    clause: str
    decimals: int
    exponent: int = 0

    @property
    def scaled(self) -> float:
        return self.value * 10.0**-self.exponent

    @property
    def scaled_unit(self) -> str:
        return f"{scientific(0, self.exponent, 0)[2:]} {self.unit}" if self.exponent else self.unit


def deviation_mk(t_c: Array, w: Array) -> Array:
    """How far W lies from the reference thermometer's, as a temperature."""
    return 1000 * (w - REFERENCE.w(t_c)) / sensitivity_per_k(t_c)


def calibrate(cycles: Sequence[Sequence[Observation]], t_max_c: float) -> Calibration:
    """Each W is referred to the mean R0 of the water measurements before and after it; cycles are then averaged."""
    water = cycles[0][0].point
    r0_values = [observation.r0_ohm for cycle in cycles for observation in cycle[::2]]
    r0_ohm = fmean(r0_values)
    ratios = [_ratios(cycle) for cycle in cycles]
    w_by_cycle = {point: tuple(each[point] for each in ratios) for point in ratios[0]}
    resistances = {point: r0_ohm * fmean(values) for point, values in w_by_cycle.items()}
    sensor = fit_ipts68({water: r0_ohm * (W_TRIPLE if water == "tpw" else 1), **resistances})
    scattered = {water: tuple(r0 / r0_ohm for r0 in r0_values), **w_by_cycle}
    return Calibration(
        replace(sensor, t_max_c=t_max_c), w_by_cycle, scattered, any(made.point == "na" for made in cycles[0])
    )


def _ratios(cycle: Sequence[Observation]) -> dict[str, float]:
    """W at the defining points. Sodium, like steam, is reduced to 100 °C."""
    ratios: dict[str, float] = {}
    for before, made, after in zip(cycle[::2], cycle[1::2], cycle[2::2], strict=False):
        point, w100 = "steam" if made.point == "na" else made.point, ratios.get("steam")
        if point == "o2" and w100 is None:
            w100 = r100_from_tin(1.0, ratios["sn"], ratios["zn"], ice=True)
        w = made.r_ohm / ((before.r0_ohm + after.r0_ohm) / 2)
        ratios[point] = w_at_point(POINTS[point].t_c, w, made.t_c, w100)
    return ratios


def shortcomings(calibration: Calibration, order: str, limits: LimitSet) -> list[str]:
    """Why the calibration does not earn this order; empty if it does."""
    if calibration.w_by_cycle.keys() - RULES[order].error_mk.keys():
        return [tr("Table 2 has no order III below 0 °C.")]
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
                    point=calibration.name(point),
                    limit=brief(RULES[order].error_mk[point]),
                )
            )
    return found


def quantities(calibration: Calibration) -> list[Quantity]:
    """R0, W and the coefficients, with the digits of §31.3, table 4 and the sample certificates."""
    sensor, measured = calibration.sensor, calibration.w_by_cycle
    found = [
        Quantity("R(0 °C)", sensor.r0_ohm, "Ω", "§§31, 32", resistance_decimals(sensor.r0_ohm, "I")),
        Quantity("W(100 °C)", calibration.w100, "", "§35.1 (6)" if "steam" in measured else "§35.2", 5),
        *(Quantity(RATIO_NAMES[p], calibration.w(p), "", "§30", 5) for p in ("sn", "zn", "o2") if p in measured),
    ]
    if sensor.delta is not None:
        found += [
            Quantity("α", sensor.alpha, "°C⁻¹", "§40 (14)", 4, -3),
            Quantity("δ", sensor.delta, "°C", "§40 (15)", 4),
            Quantity("A", sensor.a, "°C⁻¹", "§40 (16)", 4, -3),
            Quantity("B", sensor.b, "°C⁻²", "§40 (17)", 3, -7),
        ]
    if sensor.b4 is not None and sensor.e4 is not None:
        found += [
            Quantity("b₄", sensor.b4, "K⁻¹", "§41 (21)", 2, -7),
            Quantity("e₄", sensor.e4, "K⁻⁴", "§41 (22)", 2, -14),
        ]
    return found


def characteristic(calibration: Calibration, order: str, extra_digits: int = 0) -> list[Figure]:
    more = extra_digits - RULES[order].fewer_digits
    return [
        Figure(
            q.label,
            scientific(q.value, q.exponent, q.decimals + more) if q.exponent else fixed(q.value, q.decimals + more),
            q.unit,
            q.clause,
        )
        for q in quantities(calibration)
    ]


def spreads(calibration: Calibration) -> list[Figure]:
    """A single cycle has no spread at the metals, which is not a spread of zero."""
    return [
        Figure(tr("Spread: {point}", point=calibration.name(point)), fixed(spread_mk, 2), "mK", "§9.4")
        for point, spread_mk in calibration.spread_mk.items()
        if calibration.cycles > 1 or point not in calibration.w_by_cycle
    ]
