"""What an alcoholometer or a hydrometer of glass shows away from 20 °C: OIML R 22, annexes I and II."""

from typing import Literal

import numpy as np

from tripoint.engine.alcohol import mixture
from tripoint.engine.alcohol.constants import SURFACE_TENSION_MN_M
from tripoint.engine.arrays import Values, checked
from tripoint.engine.text import tr

Scale = Literal["vol", "mass", "density"]

GRAVITY_M_S2 = 9.81
STEM_RANGE_MM, SCALE_RANGE_MM = (1.0, 30.0), (0.1, 1000.0)  # they only catch a slip
# The five frozen points of the grid continue their rows in a straight line, which serves the liquid beside them.
_GAMMA_MN_M = [
    [*(row[0] + (row[0] - row[1]) * back for back in range(7 - len(row), 0, -1)), *row] for row in SURFACE_TENSION_MN_M
]


def marked_density_kg_m3(reading: Values, scale: Scale) -> Values:
    """ρ′₂₀: the density at 20 °C that a mark stands for, by table IIIa or IVa."""
    if scale == "density":
        return reading
    return mixture.density20_kg_m3(mixture.mass_pct_from_vol(reading) if scale == "vol" else reading)


def indicated_mass_pct(reading: float, scale: Scale) -> float:
    """The mixture that floats the instrument at this mark at 20 °C. A mark beyond water or ethanol counts as theirs."""
    lightest, heaviest = mixture.density20_kg_m3(100.0), mixture.density20_kg_m3(0.0)
    return mixture.mass_pct_from_density(min(max(marked_density_kg_m3(reading, scale), lightest), heaviest), 20.0)


def true_density_kg_m3(marked_kg_m3: Values, t_c: Values | float, glass_per_c: float) -> Values:
    """Annex I, tables VIII to X: the glass has grown since 20 °C."""
    return marked_kg_m3 * (1 - glass_per_c * (t_c - 20.0))


def surface_tension_mn_m(mass_pct: float, t_c: float) -> float:
    """The table of annex II, interpolated linearly both ways."""
    mixture.density_kg_m3(mass_pct, t_c)  # refuses what is frozen or out of range
    at_t = [np.interp(t_c, range(-20, 41, 10), row) for row in _GAMMA_MN_M]
    return float(np.interp(mass_pct, range(0, 101, 10), at_t))


def surface_tension_correction(
    *, scale: Scale, gamma_change_mn_m: float, density_kg_m3: float, stem_mm: float, mm_per_unit: float
) -> float:
    """K of annex II, in the scale's unit, to be added to the reading. The change is γ(t) - γ(20 °C).

    The annex gives the sensitivity no sign. A lower tension lets the instrument ride higher, where it shows too high a
    density but too low a strength: so the sensitivity is negative on a scale of strength.
    """
    checked(stem_mm, *STEM_RANGE_MM, tr("Stem diameter"), "mm")
    checked(mm_per_unit, *SCALE_RANGE_MM, tr("Scale length per unit"), "mm")
    deeper_mm = 4e3 * gamma_change_mn_m / (GRAVITY_M_S2 * stem_mm * density_kg_m3)
    return deeper_mm / (mm_per_unit if scale == "density" else -mm_per_unit)
