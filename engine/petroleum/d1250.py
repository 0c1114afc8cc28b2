"""Temperature and pressure volume correction factors of ASTM D1250-04 (API MPMS 11.1-2004, clauses 11.1.6 and 11.1.7).

Temperatures are ITS-90, pressures are gauge, and densities are true ones: the procedure has no glass correction.
Nothing is rounded. The constants are per °F.
"""

from dataclasses import dataclass
from typing import Generic

import numpy as np
from numpy.typing import ArrayLike

from tripoint.engine.arrays import Array, Values, checked, first_outside, like
from tripoint.engine.errors import InputError, OutOfRange
from tripoint.engine.numbers import brief
from tripoint.engine.text import mark, tr

T60F_C = 140 / 9
KPA_PER_PSI = 6.894757
HIGHEST_KPA = 1500 * KPA_PER_PSI
WATER_60F_KG_M3 = 999.016
COMMODITIES = {"crude": mark("Crude oil"), "refined": mark("Refined products"), "lubricant": mark("Lubricating oils")}

_HIGHEST_KG_M3 = 1163.5
_DELTA = 0.01374979547
_TO_IPTS68 = (-3.536296, 7.438081, -1.871251, -4.089591, 1.269056, 1.080760, -0.267408, -0.148759, 0.0)
# For each group: the lowest density at 60 °F, K0, K1, K2 and Da.
_GROUPS = {
    "crude": np.array([[610.6, 341.0957, 0, 0, 2.0]]),
    "refined": np.array(
        [
            [610.6, 192.4571, 0.2438, 0, 1.5],
            [770.3520, 1489.0670, 0, -0.00186840, 8.5],
            [787.5195, 330.3010, 0, 0, 2.0],
            [838.3127, 103.8720, 0.2701, 0, 1.3],
        ]
    ),
    "lubricant": np.array([[800.9, 0, 0.34878, 0, 1.0]]),
}
_REFINED = (mark("Gasolines"), mark("Transition zone"), mark("Jet fuels"), mark("Fuel oils"))


@dataclass(frozen=True)
class VolumeCorrection(Generic[Values]):
    """A liquid at its three bases and at the observed temperature and pressure.

    Each CTL takes a volume from the observed temperature to its base; times `cpl` it is the CTPL. `on_boundary` is 1
    where the iteration could not settle between two groups of refined products, and its last value stands.
    """

    density_kg_m3: Values
    density15_kg_m3: Values
    density20_kg_m3: Values
    density60f_kg_m3: Values
    ctl15: Values
    ctl20: Values
    ctl60f: Values
    cpl: Values
    alpha60_per_f: Values
    on_boundary: Values

    @property
    def relative_density60f(self) -> Values:
        return self.density60f_kg_m3 / WATER_60F_KG_M3

    @property
    def api_gravity(self) -> Values:
        return 141.5 / self.relative_density60f - 131.5


def from_observed(
    commodity: str, density_kg_m3: Values, t_c: ArrayLike, p_kpa: ArrayLike = 0.0
) -> VolumeCorrection[Values]:
    """From a true density at `t_c` and `p_kpa` (11.1.6.2, 11.1.7.2). A negative gauge pressure counts as zero."""
    groups, conditions = _groups(commodity), _conditions(t_c, p_kpa)
    return _correction(density_kg_m3, groups, *_solve(commodity, density_kg_m3, *conditions), *conditions)


def from_base(
    commodity: str, density_kg_m3: Values, base_c: float, t_c: ArrayLike, p_kpa: ArrayLike = 0.0
) -> VolumeCorrection[Values]:
    """From the density at a base temperature, such as 15, 20 or `T60F_C`, to `t_c` and `p_kpa` (11.1.6.1, 11.1.7.1)."""
    groups = _groups(commodity)
    if base_c == T60F_C:
        density60 = checked(density_kg_m3, groups[0, 0], _HIGHEST_KG_M3, tr("Density at 60 °F"), tr("kg/m³"))
        unsettled = np.zeros_like(density60)
    else:
        density60, unsettled = _solve(commodity, density_kg_m3, *_conditions(base_c, 0.0))
    return _correction(density_kg_m3, groups, density60, unsettled, *_conditions(t_c, p_kpa))


def glass_factor(t_c: float, graduated_c: float) -> float:
    """What turns the reading of a glass hydrometer into a true density. It is not part of the 2004 procedure, and
    never applies to a pycnometer, a density meter, or a reading that goes into annex 1 of GOST 3900-85."""
    over = t_c - graduated_c
    if graduated_c == T60F_C:
        return 1 - 1.278e-5 * 1.8 * over - 6.2e-9 * (1.8 * over) ** 2
    return 1 - 23e-6 * over - 2e-8 * over**2


def group_name(commodity: str, density60f_kg_m3: float) -> str:
    """The group whose constants apply: for refined products it follows the density, never the product's name."""
    if commodity != "refined":
        return tr(COMMODITIES[commodity])
    return tr(_REFINED[int(np.searchsorted(_GROUPS[commodity][1:, 0], density60f_kg_m3, "right"))])


def check_unit(density_kg_m3: float) -> None:
    if 0.3 <= density_kg_m3 <= 3:
        raise OutOfRange(
            tr(
                "{value} looks like g/cm³, but the unit here is kg/m³: enter {meant}.",
                value=brief(density_kg_m3),
                meant=brief(density_kg_m3 * 1000),
            )
        )


def _groups(commodity: str) -> Array:
    if commodity not in _GROUPS:
        raise InputError(tr("“{name}” is not known; choose from: {known}.", name=commodity, known=", ".join(_GROUPS)))
    return _GROUPS[commodity]


def _conditions(t_c: ArrayLike, p_kpa: ArrayLike) -> tuple[Array, Array, Array]:
    """The temperature in °F on ITS-90 and on IPTS-68, and the pressure in psig."""
    t = checked(t_c, -50, 150, tr("Temperature"), "°C", margin=1e-9)
    p = checked(p_kpa, -101.325, HIGHEST_KPA, tr("Gauge pressure"), tr("kPa"), margin=1e-9)
    return 1.8 * t + 32, _ipts68_f(t), np.maximum(p, 0) / KPA_PER_PSI


def _ipts68_f(t_c: Array) -> Array:
    return np.asarray(1.8 * (t_c - np.polyval(_TO_IPTS68, t_c / 630)) + 32)


def _expansion(groups: Array, density60: Array) -> tuple[Array, Array, Array]:
    """The density shifted to IPTS-68, the expansion coefficient, and Da."""
    _, k0, k1, k2, da = groups.T[:, np.searchsorted(groups[1:, 0], density60, "right")]
    a = _DELTA / 2 * ((k0 / density60 + k1) / density60 + k2)
    b = (2 * k0 + k1 * density60) / (k0 + (k1 + k2 * density60) * density60)
    shifted = density60 * (1 + np.expm1(a * (1 + 0.8 * a)) / (1 + a * (1 + 1.6 * a) * b))
    return shifted, (k0 / shifted + k1) / shifted + k2, da


def _ctl(alpha: Array, t68_f: Array) -> Array:
    over = t68_f - 60.0068749
    return np.exp(-alpha * over * (1 + 0.8 * alpha * (over + _DELTA)))


def _pressure(shifted: Array, t68_f: Array, psig: Array) -> tuple[Array, Array]:
    """The compressibility factor Fp, and CPL."""
    fp = np.exp(-1.9947 + 0.00013427 * t68_f + (793920 + 2326 * t68_f) / shifted**2)
    return fp, 1 / (1 - 1e-5 * fp * psig)


def _solve(commodity: str, density_kg_m3: ArrayLike, t_f: Array, t68_f: Array, psig: Array) -> tuple[Array, Array]:
    """The density at 60 °F, by the standard's own iteration and test; and 1 where it did not settle."""
    groups, observed = _GROUPS[commodity], np.asarray(density_kg_m3, dtype=np.float64)
    lowest = groups[0, 0]
    if (bad := first_outside(observed, 400, 1300)) is not None:
        check_unit(bad)
        raise _out_of_range(commodity, bad)
    density60, over = np.clip(observed, lowest, _HIGHEST_KG_M3), t_f - 60
    for _ in range(15):
        shifted, alpha, da = _expansion(groups, density60)
        fp, cpl = _pressure(shifted, t68_f, psig)
        ctpl = _ctl(alpha, t68_f) * cpl
        unsettled = np.abs(observed - density60 * ctpl) >= 1e-6
        if not unsettled.any():
            break
        slope = 1 + da * alpha * over * (1 + 1.6 * alpha * over)
        slope -= 2 * cpl * psig * fp * (7.93920 + 0.02326 * t_f) / density60**2
        step = np.where(unsettled, (observed / ctpl - density60) / slope, 0)
        density60 = np.clip(density60 + step, lowest, _HIGHEST_KG_M3)
    outside = unsettled & ((density60 == lowest) | (density60 == _HIGHEST_KG_M3))
    if outside.any():
        raise _out_of_range(commodity, float(np.broadcast_to(observed, outside.shape)[outside][0]))
    return density60, unsettled.astype(np.float64)


def _out_of_range(commodity: str, density_kg_m3: float) -> OutOfRange:
    return OutOfRange(
        tr(
            "{value} kg/m³ is outside ASTM D1250-04. {commodity}: the density at 60 °F must be {low} to {high} kg/m³.",
            value=brief(round(density_kg_m3, 4)),
            commodity=tr(COMMODITIES[commodity]),
            low=brief(_GROUPS[commodity][0, 0]),
            high=brief(_HIGHEST_KG_M3),
        )
    )


def _correction(
    given: Values, groups: Array, density60: Array, unsettled: Array, t_f: Array, t68_f: Array, psig: Array
) -> VolumeCorrection[Values]:
    shifted, alpha, _ = _expansion(groups, density60)
    ctl, at_15, at_20 = _ctl(alpha, t68_f), _ctl(alpha, _BASES_F[0]), _ctl(alpha, _BASES_F[1])
    cpl = _pressure(shifted, t68_f, psig)[1]
    densities: tuple[Array, ...] = (density60 * ctl * cpl, density60 * at_15, density60 * at_20, density60)
    values = (*densities, ctl / at_15, ctl / at_20, ctl, cpl, alpha, unsettled)
    return VolumeCorrection(*(like(given, value) for value in values))


_BASES_F: Array = _ipts68_f(np.array([15.0, 20.0]))
