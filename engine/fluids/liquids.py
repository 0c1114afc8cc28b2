"""Mercury (table XVI), saturated water (table XVII), and other liquids by comparison with water."""

import math
from typing import NamedTuple

import numpy as np

from tripoint.engine.arrays import Values, checked, like
from tripoint.engine.errors import InputError
from tripoint.engine.fluids.data import ZERO_C, numbers, positive
from tripoint.engine.text import tr

Point = tuple[float, float]  # a boiling point in °C, and its pressure in kPa


class SaturatedWater(NamedTuple):
    p_kpa: float
    v_liq_m3_kmol: float
    v_vap_m3_kmol: float
    h_liq_kj_kmol: float
    h_vap_kj_kmol: float

    @property
    def vaporisation_j_mol(self) -> float:
        return self.h_vap_kj_kmol - self.h_liq_kj_kmol


class Comparison(NamedTuple):
    p_kpa: float
    vaporisation_j_mol: float
    slope: float


def mercury_density(t_c: Values) -> Values:
    """In kg/m³, interpolated in table XVI."""
    t = checked(t_c, -10, 120, "t", "°C")
    return like(t_c, np.interp(t, numbers("mercury", "t_c"), numbers("mercury", "density_kg_m3")))


def saturated_water(t_c: float) -> SaturatedWater:
    """Table XVII. Between its rows, the logarithms of p and of the vapour's volume are linear in 1/T."""
    checked(t_c, 0, 110, "t", "°C")
    axis = np.array(numbers("saturated_water", "t_c"))

    def value(column: str) -> float:
        printed = numbers("saturated_water", column)
        if column in ("p_kpa", "v_vap_m3_kmol"):
            return math.exp(np.interp(-1 / (t_c + ZERO_C), -1 / (axis + ZERO_C), np.log(printed)))
        return float(np.interp(t_c, axis, printed))

    return SaturatedWater(*map(value, SaturatedWater._fields))


def water_boiling_c(p_kpa: float) -> float:
    """The inverse of `saturated_water`."""
    pressures, axis = numbers("saturated_water", "p_kpa"), np.array(numbers("saturated_water", "t_c"))
    checked(p_kpa, pressures[0], pressures[-1], "p", "kPa")
    return min(max(1 / float(np.interp(math.log(p_kpa), np.log(pressures), 1 / (axis + ZERO_C))) - ZERO_C, 0), 110)


def at_equal_temperature(first: Point, second: Point, t_c: float) -> Comparison:
    """Othmer's line: ln p is linear in ln p of water, and its slope is the ratio of the heats of vaporisation."""
    require_rising(first, second)
    x1, x2, x = (math.log(saturated_water(t).p_kpa) for t in (first[0], second[0], t_c))
    slope = math.log(second[1] / first[1]) / (x2 - x1)
    return Comparison(first[1] * math.exp(slope * (x - x1)), slope * saturated_water(t_c).vaporisation_j_mol, slope)


def at_equal_pressure(first: Point, second: Point, t_c: float) -> Comparison:
    """Dühring's line: the boiling point is linear in that of water. The heat follows from Clausius-Clapeyron."""
    require_rising(first, second)
    water_1, water_2 = water_boiling_c(first[1]), water_boiling_c(second[1])
    slope = (second[0] - first[0]) / (water_2 - water_1)
    coldest = first[0] - slope * water_1
    checked(t_c, max(round(coldest, 2), -273), round(coldest + 110 * slope, 2), "t", "°C", margin=0.005)
    water_c = min(max((t_c - coldest) / slope, 0), 110)
    water = saturated_water(water_c)
    ratio = ((t_c + ZERO_C) / (water_c + ZERO_C)) ** 2 / slope
    return Comparison(water.p_kpa, ratio * water.vaporisation_j_mol, slope)


def require_rising(first: Point, second: Point) -> None:
    for t_c, p_kpa in (first, second):
        checked(t_c, -273, 1000, "t", "°C")
        positive(p_kpa, "p")
    rise_k, rise = second[0] - first[0], math.log(second[1]) - math.log(first[1])
    if abs(rise_k) < 1 or not 1e-4 < rise / rise_k < 1:
        raise InputError(
            tr("The two points must be at least 1 K apart, with the pressure rising as a vapour pressure does.")
        )
