"""Dilution and blending. Mass and the mass of ethanol are conserved; volume is not, and the loss is the contraction.

The documents do not treat this; the densities are those of table I, and weights are in air, as in table XII.
"""

from dataclasses import dataclass
from typing import Literal

from tripoint.engine.alcohol import content, mixture
from tripoint.engine.arrays import checked
from tripoint.engine.errors import OutOfRange
from tripoint.engine.text import tr

Unit = Literal["dm3", "kg"]


@dataclass(frozen=True)
class Portion:
    """So much of one mixture: `mass_kg` is its true mass."""

    mass_pct: float
    t_c: float
    mass_kg: float

    @classmethod
    def measured(cls, mass_pct: float, t_c: float, amount: float, unit: Unit) -> "Portion":
        """From its volume at `t_c`, or from its weight in air."""
        checked(amount, 1e-6, content.MOST, tr("Amount"))
        density = mixture.density_kg_m3(mass_pct, t_c)
        return cls(mass_pct, t_c, amount * (density / 1000 if unit == "dm3" else content.mass_per_weighing(density)))

    @property
    def volume_dm3(self) -> float:
        return 1000 * self.mass_kg / mixture.density_kg_m3(self.mass_pct, self.t_c)

    @property
    def volume20_dm3(self) -> float:
        return 1000 * self.mass_kg / mixture.density20_kg_m3(self.mass_pct)

    @property
    def weighed_kg(self) -> float:
        return self.mass_kg / content.mass_per_weighing(mixture.density_kg_m3(self.mass_pct, self.t_c))

    @property
    def alcohol_dm3(self) -> float:
        return self.volume20_dm3 * mixture.vol_pct_from_mass(self.mass_pct) / 100


def mixed(first: Portion, second: Portion) -> Portion:
    """The blend, once it has come to 20 °C."""
    mass_kg = first.mass_kg + second.mass_kg
    return Portion((first.mass_pct * first.mass_kg + second.mass_pct * second.mass_kg) / mass_kg, 20.0, mass_kg)


def contraction_dm3(first: Portion, second: Portion) -> float:
    """All three volumes are taken at 20 °C."""
    return first.volume20_dm3 + second.volume20_dm3 - mixed(first, second).volume20_dm3


def share_of_first(first_mass_pct: float, second_mass_pct: float, target_mass_pct: float) -> float:
    """The part of the blend's mass that the first mixture gives."""
    if not min(first_mass_pct, second_mass_pct) < target_mass_pct < max(first_mass_pct, second_mass_pct):
        raise OutOfRange(tr("The target must lie between the strengths of the two liquids."))
    return (target_mass_pct - second_mass_pct) / (first_mass_pct - second_mass_pct)
