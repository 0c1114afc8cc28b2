"""Temperatures between ITS-90 and IPTS-68, by the published polynomials for T90 − T68.

They follow the published tables within 2 mK up to 630 °C. Above that they are the later revision, which superseded
the table of 1990. The pieces miss each other by 0.7 mK at 83.8 K and at 630.615 °C.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval

from tripoint.engine.arrays import Array, Values, checked, like

# fmt: off
_CRYOGENIC = (
    -0.005903, 0.008174, -0.061924, -0.193388, 1.490793, 1.252347, -9.835868,
    1.411912, 25.277595, -19.183815, -18.437089, 27.000895, -8.716324,
)
_MIDDLE = (0, -0.148759, -0.267408, 1.08076, 1.269056, -4.089591, -1.871251, 7.438081, -3.536296)
_HIGH = (78.687209, -0.47135991, 0.0010954715, -1.2357884e-06, 6.7736583e-10, -1.4458081e-13)
# fmt: on
_ZERO_K = 273.15
_PIECES_END_C = (83.8 - _ZERO_K, 630.615, 1064.18)
_DIFFERENCES = (
    lambda t90_c: polyval((t90_c + _ZERO_K - 40) / 40, _CRYOGENIC),
    lambda t90_c: polyval(t90_c / 630, _MIDDLE),
    lambda t90_c: polyval(t90_c, _HIGH),
    lambda t90_c: -0.25 * ((t90_c + _ZERO_K) / 1337.33) ** 2,
)
T90_MIN_C, T90_MAX_C = -259.35, 3900.0  # from 13.8 K; the top only catches a slip, as the last piece has no end


def _t90_minus_t68(t90_c: Array) -> Array:
    piece = np.searchsorted(_PIECES_END_C, t90_c)
    return np.piecewise(t90_c, [piece == index for index in range(len(_DIFFERENCES))], list(_DIFFERENCES))


def t68_from_t90(t90_c: Values) -> Values:
    """The IPTS-68 value of an ITS-90 temperature, both in °C."""
    t90 = checked(t90_c, T90_MIN_C, T90_MAX_C, "t₉₀", "°C", margin=1e-9)
    return like(t90_c, t90 - _t90_minus_t68(t90))


def t90_from_t68(t68_c: Values) -> Values:
    """The inverse of `t68_from_t90`."""
    t68 = checked(t68_c, t68_from_t90(T90_MIN_C), t68_from_t90(T90_MAX_C), "t₆₈", "°C", margin=1e-9)
    t90 = t68
    for _ in range(5):  # the difference changes by under 1 % of a step, so each pass gains two digits or more
        t90 = t68 + _t90_minus_t68(t90)
    return like(t68_c, t90)
