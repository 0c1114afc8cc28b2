"""The calculators of the Reference page: typed text in, a worded answer out."""

from tripoint.engine.fluids.desk import cards, densities, fluid, solutions, thermal, unit_converter
from tripoint.engine.fluids.desk.model import Calculator

CALCULATORS: dict[str, Calculator] = {
    "state": fluid.STATE,
    "vapour": thermal.VAPOUR,
    "heat": thermal.HEAT,
    "reaction": thermal.REACTION,
    "saturation": fluid.SATURATION,
    "concentration": solutions.CONCENTRATION,
    "molar_mass": cards.MOLAR_MASS,
    "units": unit_converter.UNITS,
    "water": densities.WATER,
    "air": densities.AIR,
    "mercury": densities.MERCURY,
    "steam": densities.STEAM,
    "comparison": densities.COMPARISON,
    "substance": cards.SUBSTANCE,
    "element": cards.ELEMENT,
}
