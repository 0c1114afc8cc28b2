"""The density of air, and what it does to a weighing."""

import numpy as np

from tripoint.engine.arrays import Values, checked, like
from tripoint.engine.text import tr

CONVENTIONAL_AIR_KG_M3 = 1.2
CONVENTIONAL_WEIGHTS_KG_M3 = 8000.0
T_RANGE_C, P_RANGE_HPA, HUMIDITY_RANGE_PCT = (15.0, 27.0), (600.0, 1100.0), (0.0, 100.0)

_GAS_CONSTANT = 8.314472  # J/(mol K), the value that belongs to the formula
_WATER_KG_MOL = 0.01801528


def air_density_kg_m3(
    t_c: Values, p_hpa: Values | float, humidity_pct: Values | float, co2_mol_mol: float = 0.0004
) -> Values:
    """Moist air by the CIPM-2007 formula, at an ITS-90 temperature and a relative humidity."""
    t = checked(t_c, *T_RANGE_C, tr("Air temperature"), "°C")
    p = 100 * checked(p_hpa, *P_RANGE_HPA, tr("Air pressure"), "hPa")
    humidity = checked(humidity_pct, *HUMIDITY_RANGE_PCT, tr("Relative humidity"), "%") / 100
    co2 = checked(co2_mol_mol, 0.0, 0.01, "x(CO₂)", "mol/mol")
    t_k = t + 273.15
    saturation_pa = np.exp(1.2378847e-5 * t_k**2 - 1.9121316e-2 * t_k + 33.93711047 - 6343.1645 / t_k)
    vapour = humidity * (1.00062 + 3.14e-8 * p + 5.6e-7 * t**2) * saturation_pa / p
    virial = 1.58123e-6 - 2.9331e-8 * t + 1.1043e-10 * t**2
    virial = virial + (5.707e-6 - 2.051e-8 * t) * vapour + (1.9898e-4 - 2.376e-6 * t) * vapour**2
    z = 1 - p / t_k * virial + (p / t_k) ** 2 * (1.83e-11 - 0.765e-8 * vapour**2)
    dry_kg_mol = (28.96546 + 12.011 * (co2 - 0.0004)) * 1e-3
    return like(t_c, p * dry_kg_mol / (z * _GAS_CONSTANT * t_k) * (1 - vapour * (1 - _WATER_KG_MOL / dry_kg_mol)))
