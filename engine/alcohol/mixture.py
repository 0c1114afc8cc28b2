"""Density and alcoholic strength of ethanol and water: OIML R 22, 6.2, and §5 of the Polish regulation of 2003.

Temperatures are on IPTS-68, from -20 °C to 40 °C. A mixture that the tables show as frozen is refused.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tripoint.engine.alcohol import polynomial
from tripoint.engine.alcohol.constants import FIRST_LIQUID_MASS_PCT, FIRST_LIQUID_VOL_PCT, T_MAX_C, T_MIN_C
from tripoint.engine.alcohol.polynomial import in_blocks
from tripoint.engine.arrays import Array, Values, checked, like
from tripoint.engine.errors import OutOfRange
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import tr

# A printed density may lie half a digit beyond water, ethanol or the freezing line. It then counts as lying on it.
PRINT_SLACK_KG_M3 = 0.0051
_NOISE_PCT = 1e-9

# Tables I and II do not begin at the same mixture. The weaker of the two admits every printed cell.
_WEAKEST_PCT = np.minimum(
    FIRST_LIQUID_MASS_PCT, 100 * polynomial.mass_from_volume(np.array(FIRST_LIQUID_VOL_PCT) / 100)
)
_WEAKEST_SLOPE = np.append(np.diff(_WEAKEST_PCT), 0.0)


def checked_temperature(t_c: ArrayLike) -> Array:
    return checked(t_c, T_MIN_C, T_MAX_C, tr("Temperature (IPTS-68)"), "°C")


def _checked_strength(pct: ArrayLike, unit: str) -> Array:
    return checked(pct, 0.0, 100.0, tr("Strength"), unit, margin=_NOISE_PCT)


def _weakest(t_c: Array) -> Array:
    """In % mass; linear between whole degrees, for which the documents have no rule."""
    degrees = np.minimum(t_c, 0.0) - T_MIN_C
    whole = degrees.astype(np.intp)
    return np.asarray(_WEAKEST_PCT.take(whole) + (degrees - whole) * _WEAKEST_SLOPE.take(whole))


def is_liquid(mass_pct: Array, t_c: Array) -> NDArray[np.bool_]:
    return in_blocks(lambda p, t: p - _weakest(t), mass_pct, checked_temperature(t_c)) >= -_NOISE_PCT


def density_kg_m3(mass_pct: Values, t_c: Values | float) -> Values:
    """Table I."""
    p, t = _checked_strength(mass_pct, tr("% mass")), checked_temperature(t_c)
    if t.size and t.min() < 0 and not (liquid := is_liquid(p, t)).all():
        raise _frozen(*_first(~liquid, p, t))
    return _like_either(mass_pct, in_blocks(lambda p, t: polynomial.density(p / 100, t), p, t))


def density20_kg_m3(mass_pct: Values) -> Values:
    """Table IIIa."""
    p = _checked_strength(mass_pct, tr("% mass"))
    return like(mass_pct, in_blocks(lambda p: polynomial.density20(p / 100), p))


def vol_pct_from_mass(mass_pct: Values) -> Values:
    """Table IIIb."""
    p = _checked_strength(mass_pct, tr("% mass"))
    return like(mass_pct, in_blocks(lambda p: np.clip(100 * polynomial.volume_fraction(p / 100), 0.0, 100.0), p))


def mass_pct_from_vol(vol_pct: Values) -> Values:
    """Table IVb."""
    q = _checked_strength(vol_pct, "% vol")
    p = in_blocks(lambda q: np.clip(100 * polynomial.mass_from_volume(q / 100), 0.0, 100.0), q)
    return like(vol_pct, np.where(q == 100, q, p))


def mass_pct_or_nan(density_kg_m3: Array, t_c: Array) -> Array:
    """Table VI, with NaN where no liquid mixture has that density."""

    def solve(rho: Array, t: Array) -> Array:
        weakest = _weakest(t) / 100 if np.min(t) < 0 else 0.0
        return np.asarray(100 * polynomial.mass_from_density(rho, t, weakest, PRINT_SLACK_KG_M3))

    return in_blocks(solve, density_kg_m3, checked_temperature(t_c))


def mass_pct_from_density(density_kg_m3: Values, t_c: Values | float) -> Values:
    """Table VI: the strength of the mixture whose true density at `t_c` is given."""
    rho, t = np.asarray(density_kg_m3, dtype=np.float64), np.asarray(t_c, dtype=np.float64)
    p = mass_pct_or_nan(rho, t)
    if (missing := np.isnan(p)).any():
        raise _no_mixture(*_first(missing, rho, t))
    return _like_either(density_kg_m3, p)


def _first(where: NDArray[np.bool_], *values: Array) -> list[float]:
    return [float(np.broadcast_to(each, where.shape)[where].flat[0]) for each in values]


def _like_either(given: Values, result: Array) -> Values:
    """One strength at many temperatures is an array too."""
    return like(given, result) if result.ndim == 0 else result  # type: ignore[return-value]


def _frozen(mass_pct: float, t_c: float) -> OutOfRange:
    weakest = float(_weakest(np.asarray(t_c)))
    return OutOfRange(
        tr(
            "A mixture of {mass} % mass ({vol} % vol) is frozen at {t} °C. There the tables begin at {least_mass} % "
            "mass ({least_vol} % vol).",
            mass=fixed(mass_pct, 2),
            vol=fixed(vol_pct_from_mass(mass_pct), 2),
            t=brief(round(t_c, 4)),
            least_mass=fixed(weakest, 2),
            least_vol=fixed(vol_pct_from_mass(weakest), 2),
        )
    )


def _no_mixture(rho: float, t_c: float) -> OutOfRange:
    weakest = float(_weakest(np.asarray(t_c)))
    low, high = polynomial.density(1.0, t_c), polynomial.density(weakest / 100, t_c)
    message = tr(
        "No liquid mixture has a density of {value} kg/m³ at {t} °C: the range is {low} to {high} kg/m³.",
        value=brief(round(rho, 4)),
        t=brief(round(t_c, 4)),
        low=fixed(low, 2),
        high=fixed(high, 2),
    )
    if weakest > 0 and rho > high:
        message += " " + tr("Mixtures below {least} % mass are frozen.", least=fixed(weakest, 2))
    return OutOfRange(message)
