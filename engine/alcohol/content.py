"""Litres of pure alcohol at 20 °C: OIML R 22, annex I, tables XI and XII; regulation, annex 2, 3 e and f."""

from tripoint.engine.air import CONVENTIONAL_AIR_KG_M3, CONVENTIONAL_WEIGHTS_KG_M3
from tripoint.engine.alcohol.constants import STEEL_PER_C
from tripoint.engine.alcohol.mixture import density_kg_m3
from tripoint.engine.alcohol.polynomial import ETHANOL20_KG_M3
from tripoint.engine.arrays import Values, checked
from tripoint.engine.text import tr

MOST = 1e9  # dm³ or kg; it only catches a slip


def amount_decimals(amount: float) -> int:
    """How litres or kilograms of about this size are shown: to five digits or so, and never coarser than 0.01."""
    return 2 if amount >= 100 else 3 if amount >= 10 else 4


def checked_expansion(vessel_per_c: float) -> float:
    """Zero is for a volume that is already true. A value under 1e-6 has been given in the wrong unit."""
    if vessel_per_c != 0:
        checked(vessel_per_c * 1e6, 1.0, 1000.0, tr("Cubical expansion"), "× 10⁻⁶/°C", margin=1e-9)
    return vessel_per_c


def pure_alcohol_from_volume_dm3(
    volume_dm3: float, mass_pct: Values, t_c: Values | float, vessel_per_c: float = STEEL_PER_C
) -> Values:
    """Table XI. The volume was read at `t_c` from a vessel that was calibrated at 20 °C."""
    checked(volume_dm3, 0.0, MOST, tr("Volume"), "dm³")
    held_dm3 = volume_dm3 * (1 + checked_expansion(vessel_per_c) * (t_c - 20.0))
    return held_dm3 * density_kg_m3(mass_pct, t_c) * mass_pct / 100 / ETHANOL20_KG_M3


def mass_per_weighing(density_kg_m3: Values) -> Values:
    """The buoyancy factor as table XII prints it: to first order, in conventional air."""
    return 1 - CONVENTIONAL_AIR_KG_M3 * (1 / CONVENTIONAL_WEIGHTS_KG_M3 - 1 / density_kg_m3)


def pure_alcohol_from_weighing_dm3(weighed_kg: float, mass_pct: Values, t_c: Values | float) -> Values:
    """Table XII. `weighed_kg` is what the balance shows in air, not the mass."""
    checked(weighed_kg, 0.0, MOST, tr("Net weight in air"), "kg")
    return weighed_kg * mass_per_weighing(density_kg_m3(mass_pct, t_c)) * mass_pct * 10 / ETHANOL20_KG_M3
