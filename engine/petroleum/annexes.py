"""Annexes 2 to 4 of GOST 3900-85: mass in air and in vacuum, the density of water, and buoyancy."""

from decimal import Decimal
from functools import cache
from typing import Literal

import numpy as np

from tripoint.engine.arrays import Array, Values, checked, like
from tripoint.engine.numbers import rounded
from tripoint.engine.petroleum import data
from tripoint.engine.text import tr

AIR_KG_M3 = 1.20  # annex 4 names 1.222, but all its entries follow from 1.20
WATER_TABLE_END_C = 40.0

_KELL = (-280.54253e-12, 105.56302e-9, -46.170461e-6, -7.9870401e-3, 16.945176, 999.83952)


def mass_factor(density15_g_cm3: float, direction: Literal["air_to_vacuum", "vacuum_to_air"]) -> Decimal:
    """Annex 2: what a mass is multiplied by. The density at 15 °C counts to four decimals."""
    checked(density15_g_cm3, 0.5, 1.1, tr("Annex 2: density at 15 °C"), tr("g/cm³"), margin=0.0000499)
    density = rounded(density15_g_cm3, 4)
    bands = (row for row in data.rows("annex2_air_vacuum") if row[0] == direction)
    return next(Decimal(factor) for _, _, top, factor in bands if density <= Decimal(top))


@cache
def _water_table() -> Array:
    return np.array([row[:2] for row in data.rows("annex3_water_density")], dtype=np.float64).T.copy()


def water_density_kg_m3(t_c: Values) -> Values:
    """Air-free water. To 40 °C it is annex 3, interpolated between its rows; from there to 100 °C, where the standard
    has nothing, the equation of Kell (1975). Both are on IPTS-68."""
    t = checked(t_c, 0, 100, tr("Temperature of the water"), "°C")
    table_t, table_density = _water_table()
    beyond = np.polyval(_KELL, t) / (1 + 16.879850e-3 * t)
    return like(t_c, np.where(t <= WATER_TABLE_END_C, np.interp(t, table_t, table_density), beyond))


def buoyancy_kg_m3(mass_ratio: float) -> float:
    """Annex 4: the correction C. The table ends at a ratio of 0.99; above 1 the correction is negative."""
    return AIR_KG_M3 * (1 - mass_ratio)
