"""The heat capacity of the ideal gas, cp = a + bT + cT² + dT³ (table III), and its integrals."""

import numpy as np
from numpy.polynomial import Polynomial

from tripoint.engine.arrays import Array, Values, checked, like
from tripoint.engine.fluids.substances import Substance
from tripoint.engine.text import tr

# The handbook prints no range. The polynomials were compared with modern data from 298 K to 1000 K.
LOW_K, HIGH_K = 273.15, 1000.0
COLUMNS = ("cp_a_j_molk", "cp_b_j_molk2", "cp_c_j_molk3", "cp_d_j_molk4")


def heat_capacity(substance: Substance, t_k: Values) -> Values:
    """In J/(mol K)."""
    return like(t_k, _polynomial(substance)(_checked(t_k)))


def enthalpy_change(substance: Substance, from_k: float, to_k: Values) -> Values:
    """∫cp dT in J/mol."""
    integral = _polynomial(substance).integ()
    return like(to_k, integral(_checked(to_k)) - integral(_checked(from_k)))


def entropy_change(substance: Substance, from_k: float, to_k: Values) -> Values:
    """∫cp/T dT, at constant pressure, in J/(mol K)."""
    constant, *rest = _polynomial(substance).coef
    integral, start, end = Polynomial(rest).integ(), _checked(from_k), _checked(to_k)
    return like(to_k, constant * np.log(end / start) + integral(end) - integral(start))


def _polynomial(substance: Substance) -> Polynomial:
    return Polynomial([substance.need(column, tr("Heat capacity of the ideal gas")) for column in COLUMNS])


def _checked(t_k: float | Array) -> Array:
    return checked(t_k, LOW_K, HIGH_K, "T", "K")
