"""The seven measures of concentration of table II, for a solvent with any number of solutes."""

import math
from collections.abc import Callable, Sequence

from tripoint.engine.errors import InputError, OutOfRange
from tripoint.engine.fluids.data import positive
from tripoint.engine.text import mark, tr

# Name, symbol and unit.
MEASURES = {
    "mass_fraction": (mark("Mass fraction"), "w", "kg/kg"),
    "mass_ratio": (mark("Mass ratio"), "W", "kg/kg"),
    "mole_fraction": (mark("Mole fraction"), "x", "mol/mol"),
    "mole_ratio": (mark("Mole ratio"), "X", "mol/mol"),
    "mass_concentration": (mark("Mass concentration"), "γ", "kg/m³"),
    "molarity": (mark("Molarity"), "c", "mol/L"),
    "molality": (mark("Molality"), "b", "mol/kg"),
}
BY_VOLUME = ("mass_concentration", "molarity")


def convert_concentration(
    values: Sequence[float],
    from_measure: str,
    to_measure: str,
    solutes_g_mol: Sequence[float],
    solvent_g_mol: float,
    density_kg_m3: float | None = None,
) -> list[float]:
    """The solutes' concentrations in another of the `MEASURES`. Those by volume need the solution's density.

    Ratios and molality are relative to the solvent. Molality is in mol/kg, where table II has kmol/kg.
    """
    for measure in (from_measure, to_measure):
        if measure not in MEASURES:
            raise InputError(
                tr("“{name}” is not known; choose from: {known}.", name=measure, known=", ".join(MEASURES))
            )
        if measure in BY_VOLUME and density_kg_m3 is None:
            raise InputError(tr("A measure by volume needs the density of the solution."), "density")
    if len(values) != len(solutes_g_mol):
        raise InputError(tr("Each solute needs one concentration and one molar mass."))
    if not all(0 <= value < math.inf for value in values):
        raise OutOfRange(tr("A concentration cannot be negative."), "solutes")
    for mass in (*solutes_g_mol, solvent_g_mol):
        positive(mass, tr("Molar mass"))
    density = math.nan if density_kg_m3 is None else positive(density_kg_m3, tr("Density"), "density")

    # The masses in a portion of solution for which the denominator of the given measure is 1.
    by_mass = ("mass_fraction", "mass_ratio", "mass_concentration")
    masses = [v * (1 if from_measure in by_mass else m) for v, m in zip(values, solutes_g_mol, strict=True)]
    solvent = {
        "mass_fraction": 1 - sum(masses),
        "mass_ratio": 1,
        "mole_fraction": (1 - sum(values)) * solvent_g_mol,
        "mole_ratio": solvent_g_mol,
        "molality": 1000,
    }.get(from_measure, density - sum(masses))
    whole = solvent + sum(masses)
    if not solvent > 1e-14 * whole:
        raise OutOfRange(tr("The solutes leave no room for the solvent."), "solutes")
    moles = [mass / m for mass, m in zip(masses, solutes_g_mol, strict=True)]
    denominator = {
        "mass_fraction": whole,
        "mass_ratio": solvent,
        "mole_fraction": sum(moles) + solvent / solvent_g_mol,
        "mole_ratio": solvent / solvent_g_mol,
        "molality": solvent / 1000,
    }.get(to_measure, whole / density)
    return [amount / denominator for amount in (masses if to_measure in by_mass else moles)]


def binary_mass_fraction(
    value: float, measure: str, solute_g_mol: float, solvent_g_mol: float, density_at: Callable[[float], float]
) -> float:
    """The mass fraction of a single solute, where `density_at` gives the density for a mass fraction."""
    if measure not in BY_VOLUME:
        return convert_concentration([value], measure, "mass_fraction", [solute_g_mol], solvent_g_mol)[0]
    kg_m3, low, high = value * (solute_g_mol if measure == "molarity" else 1), 0.0, 1.0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if middle * density_at(middle) < kg_m3 else (low, middle)
    return low
