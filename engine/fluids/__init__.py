"""Textbook physical chemistry: substances, equations of state and concentrations. Not for certificates."""

from tripoint.engine.fluids.concentration import convert_concentration
from tripoint.engine.fluids.elements import molar_mass
from tripoint.engine.fluids.state import fluid_state

__all__ = ["convert_concentration", "fluid_state", "molar_mass"]
