"""Mixtures of ethanol and water, by OIML R 22. Temperatures are on IPTS-68."""

from tripoint.engine.alcohol.content import pure_alcohol_from_volume_dm3, pure_alcohol_from_weighing_dm3
from tripoint.engine.alcohol.mixture import density_kg_m3, mass_pct_from_density, mass_pct_from_vol, vol_pct_from_mass

__all__ = [
    "density_kg_m3",
    "mass_pct_from_density",
    "mass_pct_from_vol",
    "pure_alcohol_from_volume_dm3",
    "pure_alcohol_from_weighing_dm3",
    "vol_pct_from_mass",
]
