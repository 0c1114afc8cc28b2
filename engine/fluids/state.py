"""The state of a pure fluid at a temperature and a pressure, by each of the handbook's models."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tripoint.engine.arrays import Array, checked
from tripoint.engine.errors import InputError, OutOfRange
from tripoint.engine.fluids import lee_kesler
from tripoint.engine.fluids.data import ATMOSPHERE_KPA, ZERO_C, R, rows
from tripoint.engine.fluids.equations import BenedictWebbRubin, Equation, Flags, Residuals, VanDerWaals
from tripoint.engine.fluids.substances import Substance, find_substance
from tripoint.engine.numbers import brief
from tripoint.engine.text import mark, tr

MODELS = {
    "ideal": mark("Ideal gas"),
    "vdw": mark("van der Waals"),
    "bwr": mark("Benedict-Webb-Rubin"),
    "lee-kesler": mark("Lee-Kesler"),
    "lee-kesler-tables": mark("Lee-Kesler tables"),
}
POLAR = (
    "water", "ammonia", "methanol", "ethanol", "acetone", "hydrogen chloride", "sulfur dioxide", "1,2-dichloroethane",
    "1-propanol", "1-butanol", "acetic acid", "phenol", "aniline", "ethylene glycol", "glycerol",
)  # fmt: skip
_BWR_LOW_TR = 0.5  # table IV prints no range


@dataclass(frozen=True)
class FluidState:
    """An array for each quantity. The departures are ideal minus real, at the same T and p.

    `phase` is liquid or vapour, or, as in the Lee-Kesler tables, supercritical from the critical temperature up.
    """

    phase: NDArray[np.str_]
    z: Array
    density_mol_m3: Array
    density_kg_m3: Array
    h_departure_j_mol: Array
    s_departure_j_mol_k: Array
    fugacity_coefficient: Array
    warning: list[str]


def fluid_state(substance: Substance | str, t_k: ArrayLike, p_kpa: ArrayLike, model: str = "lee-kesler") -> FluidState:
    """`model` is ideal, vdw, bwr, lee-kesler or lee-kesler-tables; the pressure is absolute."""
    one = find_substance(substance) if isinstance(substance, str) else substance
    require_constants(one, model)
    t, p = map(np.ravel, np.broadcast_arrays(*checked_conditions(t_k, p_kpa)))
    critical_k, critical_kpa = critical_point(one)
    t_r, p_r = t / critical_k, p / critical_kpa
    liquid = expected = lee_kesler.is_liquid(t_r, p_r, _omega(one))
    melts_c = one.get("t_melt_c")
    frozen = t < (0 if melts_c is None else melts_c + ZERO_C - 1e-9)
    if np.any(frozen & expected):
        raise OutOfRange(tr("It is solid here: the melting point is {t} °C.", t=brief(melts_c or 0)))
    if model == "ideal":
        found, liquid = Residuals(np.ones_like(t), *np.zeros((3, len(t)))), np.zeros_like(expected)
    elif model in ("vdw", "bwr"):
        if model == "bwr":
            checked(t_r, _BWR_LOW_TR, lee_kesler.HIGH_TR, "Tr", margin=1e-12)
            checked(p_r, 0, lee_kesler.HIGH_PR, "pr", margin=1e-12)
        equation, critical_density = _equation(one, model)
        found = equation.stable(t, 1000 * p / R)
        liquid = (t_r < 1) & (1000 * p / (found.z * R * t) > critical_density)
    else:
        terms = (lee_kesler.by_equation if model == "lee-kesler" else lee_kesler.by_tables)(t_r, p_r, liquid)
        z, enthalpy, entropy, log_phi = terms[::2] + _omega(one) * terms[1::2]
        found = Residuals(z, enthalpy / t_r, entropy, log_phi * math.log(10))
    if not np.all(found.z > 0):
        raise OutOfRange(tr("The equation has no root of the right phase here, so close to saturation."))
    density = 1000 * p / (found.z * R * t)
    return FluidState(
        np.where(t_r >= 1, "supercritical", np.where(liquid, "liquid", "vapour")),
        found.z,
        density,
        density * one.molar_mass / 1000,
        found.enthalpy * R * t,
        found.entropy * R,
        np.exp(found.ln_phi),
        _warnings(one, model, t_r, p_r, liquid, expected, frozen),
    )


def checked_conditions(t_k: ArrayLike, p_kpa: ArrayLike) -> tuple[Array, Array]:
    """The limits of the models that have none of their own."""
    return checked(t_k, 10, 3000, "T", "K"), checked(p_kpa, 1e-6, 250_000, "p", "kPa")


def require_constants(substance: Substance, model: str) -> None:
    if model not in MODELS:
        raise InputError(tr("“{name}” is not known; choose from: {known}.", name=model, known=", ".join(MODELS)))
    if model in ("vdw", "bwr"):
        _equation(substance, model)
    elif model != "ideal":
        substance.need("omega", tr("Acentric factor"))


@cache
def critical_point(substance: Substance) -> tuple[float, float]:
    """In K and kPa. For the two substances that table III lacks, that of their Benedict-Webb-Rubin equation."""
    if substance.cells["tc_k"]:
        return float(substance.cells["tc_k"]), float(substance.cells["pc_kpa"])
    t, p, _ = bwr_equation(substance).critical_point(100, 600)
    return t, p * R / 1000


def bwr_equation(substance: Substance) -> BenedictWebbRubin:
    """Table IV's, in mol/m³ and K, with the pressure in Pa divided by R."""
    for row in rows("bwr"):
        if row["cas"] == substance.cells["cas"]:
            a0, b0, c0, a, b, c, alpha, gamma = map(float, list(row.values())[2:])
            terms = ({0: b0, 1: -a0 / R, 3: -c0 / R}, {0: b, 1: -a / R}, {1: a * alpha / R}, {3: c / R})
            return BenedictWebbRubin(terms, 1.0, gamma, densest=4 / math.sqrt(gamma))
    raise substance.lacks(tr("Benedict-Webb-Rubin constants"))


@cache
def _equation(substance: Substance, model: str) -> tuple[Equation, float]:
    """With its own critical density, which parts its liquid from its vapour."""
    if model == "bwr":
        equation = bwr_equation(substance)
        return equation, equation.critical_point(100, 600)[2]
    a, b = (substance.need(name, tr("van der Waals constants")) for name in ("vdw_a_pa_m6_mol2", "vdw_b_m3_mol"))
    return VanDerWaals(a / R, b), 1 / (3 * b)


@cache
def _omega(substance: Substance) -> float:
    """Where none is tabulated, one that serves only to tell liquid from vapour."""
    if (omega := substance.get("omega")) is not None:
        return omega
    critical_k, critical_kpa = critical_point(substance)
    if (boils_c := substance.get("t_boil_c")) is not None:
        t_r, p_r = np.array([(boils_c + ZERO_C) / critical_k]), ATMOSPHERE_KPA / critical_kpa
    else:
        t_r, pressures = np.array([0.7]), np.geomspace(0.03, 0.15, 200)
        z = bwr_equation(substance).stable(np.full(200, 0.7 * critical_k), 1000 * critical_kpa * pressures / R).z
        p_r = float(pressures[(z < 0.3).argmax()])
    simple, whole = (float(lee_kesler.ln_saturation_pr(t_r, factor)[0]) for factor in (0, 1))
    return (math.log(p_r) - simple) / (whole - simple)


def _warnings(
    substance: Substance, model: str, t_r: Array, p_r: Array, liquid: Flags, expected: Flags, frozen: Flags
) -> list[str]:
    boiling = (t_r < 1) & (np.abs(np.log(p_r) - lee_kesler.ln_saturation_pr(t_r, _omega(substance))) < 0.05)
    doubts = {
        tr("The substance is liquid here, so this model's vapour does not describe it."): expected & ~liquid,
        tr("The substance is a vapour here, so this model's liquid does not describe it."): liquid & ~expected,
        tr("Liquid nitrogen by this equation is about 15 % off in density."): liquid
        & (model == "bwr" and substance.key == "nitrogen"),
        tr("The density of a liquid by this equation is typically 33 % off, or more."): liquid & (model == "vdw"),
        tr("The density of a polar liquid by this model is up to 21 % off."): liquid
        & (model.startswith("lee") and substance.key in POLAR),
        tr("The pressure is within 5 % of the estimated vapour pressure: the phase is uncertain."): boiling,
        tr("Near the critical point every model is poor."): (np.abs(t_r - 1) < 0.05) & (np.abs(p_r - 1.1) < 0.3),
        tr("Below the melting point the substance may be solid."): frozen,
    }
    always = substance.warnings("state", model)
    texts, cases = list(doubts), list(zip(*(flags.tolist() for flags in doubts.values()), strict=True))
    worded = {case: "\n".join([t for t, on in zip(texts, case, strict=True) if on] + always) for case in set(cases)}
    return [worded[case] for case in cases]
