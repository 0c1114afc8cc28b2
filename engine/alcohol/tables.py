"""Tables I to XII of OIML R 22: what each is entered with, and what it gives."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from tripoint.engine.alcohol import content, glass, mixture
from tripoint.engine.alcohol.constants import GLASS_PER_C, STEEL_PER_C
from tripoint.engine.arrays import Array

_SODA_LIME, _BOROSILICATE = GLASS_PER_C["soda-lime"], GLASS_PER_C["borosilicate"]


@dataclass(frozen=True)
class Table:
    """With `glass_per_c`, the argument is the reading of an instrument of that glass; otherwise a true value."""

    argument: glass.Scale
    result: Literal["mass", "vol", "density", "per_volume", "per_weighing"]
    at_20: bool = False
    glass_per_c: float = 0.0

    def cells(self, arguments: Array, t_c: Array, vessel_per_c: float = STEEL_PER_C) -> Array:
        """A row for each argument and a column for each temperature; NaN where no liquid mixture answers to them."""
        given, t = np.broadcast_arrays(arguments[:, None], t_c[None, :])
        if self.glass_per_c or self.argument == "density":
            marked = glass.marked_density_kg_m3(arguments, self.argument)[:, None]
            mass = mixture.mass_pct_or_nan(glass.true_density_kg_m3(marked, t, self.glass_per_c), t)
        else:
            mass = mixture.mass_pct_from_vol(given) if self.argument == "vol" else given
            mass = np.where(mixture.is_liquid(mass, t), mass, np.nan)
        cells, liquid = mass.copy(), ~np.isnan(mass)
        mass, t = mass[liquid], t[liquid]
        if self.result == "vol":
            cells[liquid] = mixture.vol_pct_from_mass(mass)
        elif self.result == "density":
            cells[liquid] = mixture.density_kg_m3(mass, t)
        elif self.result == "per_volume":
            cells[liquid] = content.pure_alcohol_from_volume_dm3(100.0, mass, t, vessel_per_c)
        elif self.result == "per_weighing":
            cells[liquid] = content.pure_alcohol_from_weighing_dm3(100.0, mass, t)
        return cells

    def place(self, mass_pct: float, t_c: float) -> tuple[float | None, float | None]:
        """The row and column at which a mixture is found; no row where it would lie off the instrument's scale."""
        column = None if self.at_20 else round(t_c, 3)
        if self.glass_per_c or self.argument == "density":
            density = mixture.density_kg_m3(mass_pct, 20.0 if self.at_20 else t_c)
            marked = density / glass.true_density_kg_m3(1.0, t_c, self.glass_per_c)
            if self.argument == "density":
                return round(marked, 4), column
            mass_pct = float(mixture.mass_pct_or_nan(np.asarray(marked), np.asarray(20.0)))
            if np.isnan(mass_pct):
                return None, None
        return round(mixture.vol_pct_from_mass(mass_pct) if self.argument == "vol" else mass_pct, 4), column


TABLES = {
    "I": Table("mass", "density"),
    "II": Table("vol", "density"),
    "IIIa": Table("mass", "density", at_20=True),
    "IIIb": Table("mass", "vol", at_20=True),
    "IVa": Table("vol", "density", at_20=True),
    "IVb": Table("vol", "mass", at_20=True),
    "Va": Table("density", "mass", at_20=True),
    "Vb": Table("density", "vol", at_20=True),
    "VI": Table("density", "mass"),
    "VII": Table("density", "vol"),
    "VIIIa": Table("mass", "mass", glass_per_c=_SODA_LIME),
    "VIIIb": Table("vol", "vol", glass_per_c=_SODA_LIME),
    "IXa": Table("density", "mass", glass_per_c=_SODA_LIME),
    "IXb": Table("density", "vol", glass_per_c=_SODA_LIME),
    "Xa": Table("density", "mass", glass_per_c=_BOROSILICATE),
    "Xb": Table("density", "vol", glass_per_c=_BOROSILICATE),
    "XIa": Table("mass", "per_volume"),
    "XIb": Table("vol", "per_volume"),
    "XIIa": Table("mass", "per_weighing"),
    "XIIb": Table("vol", "per_weighing"),
}


def table_for(scale: glass.Scale | None, glass_per_c: float) -> str:
    """The table that is entered with the corrected reading of such an instrument, or else with the true density."""
    found = (
        name for name, each in reversed(TABLES.items()) if (each.argument, each.glass_per_c) == (scale, glass_per_c)
    )
    return next(found, "VII")
