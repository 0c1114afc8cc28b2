"""The state of a fluid by every model side by side, its z chart, and z at saturation."""

import math
from functools import lru_cache

import numpy as np

from tripoint.engine.errors import InputError
from tripoint.engine.fluids import lee_kesler
from tripoint.engine.fluids.data import NotTabulated, numbers
from tripoint.engine.fluids.desk.model import (
    Answer,
    Calculator,
    Chart,
    Curve,
    Entries,
    Input,
    blaming,
    handbook,
    missing,
    significant,
    substance_input,
)
from tripoint.engine.fluids.state import (
    MODELS,
    POLAR,
    FluidState,
    checked_conditions,
    critical_point,
    fluid_state,
    require_constants,
)
from tripoint.engine.fluids.substances import Substance
from tripoint.engine.numbers import brief, fixed, localised
from tripoint.engine.text import mark, tr

_PHASES = {"liquid": mark("liquid"), "vapour": mark("vapour"), "supercritical": mark("supercritical")}
_COLUMNS = {**MODELS, "bwr": "BWR", "lee-kesler-tables": mark("L-K tables")}
_REGIONS = (
    mark("vapour, Tr 0.72 to 0.92"),
    mark("gas, Tr 1.12 to 1.75 and pr to 4"),
    mark("near the critical point"),
    mark("liquid, Tr 0.62 to 0.88"),
)
# Mean and largest error of density in %, against reference equations of state, in each of the regions.
_ERRORS = {
    "ideal": ("9 / 22", "23 / 58", "58 / 77", "—"),
    "vdw": ("2.6 / 7.4", "5 / 24", "12 / 56", "33 / 43"),
    "bwr": ("0.4 / 1.1", "0.4 / 3.0", "2.8 / 23", "1.2 / 2.7"),
    "bwr, nitrogen": ("0.5 / 0.8", "0.9 / 8.5", "3.9 / 9.1", "15 / 16"),
    "lee-kesler": ("0.2 / 1.0", "0.6 / 7.1", "2.1 / 13", "2.0 / 5.0"),
    "lee-kesler-tables": ("0.3 / 1.2", "1.4 / 11", "7.6 / 28", "2.0 / 5.1"),
    "lee-kesler, polar": ("0.8 / 3.2", "3.2 / 21", "5.9 / 18", "10 / 21"),
}


def _state(entries: Entries, answer: Answer) -> None:
    substance = entries.substance
    answer.source = handbook("III, IV, VI–XIV")
    answer.valid = tr(
        "Lee-Kesler: Tr 0.3 to 4 and pr up to 10, its tables from pr 0.01. BWR: Tr 0.5 to 4 and pr up to 10."
    )
    with blaming("t"):
        checked_conditions(t_k := entries.number("t"), 1)
    with blaming("p"):
        checked_conditions(t_k, p_kpa := entries.number("p"))
    critical_k, critical_kpa = critical_point(substance)
    t_r, p_r = t_k / critical_k, p_kpa / critical_kpa
    states: dict[str, FluidState | str] = {}
    refusals: dict[str, list[str]] = {}
    for model, name in MODELS.items():
        try:
            states[model] = fluid_state(substance, t_k, p_kpa, model)
        except NotTabulated:
            states[model] = missing()
        except InputError as error:
            states[model] = tr("refused")
            refusals.setdefault(str(error), []).append(tr(name))
    found = {model: state for model, state in states.items() if isinstance(state, FluidState)}
    if not found:
        raise InputError(next(iter(refusals)), "t")

    best = next((found[model] for model in ("lee-kesler", "bwr") if model in found), None)
    near = 0.95 < t_r < 1.08 and 0.8 < p_r < 1.4
    region = 2 if near else 1 if t_r >= 1 else 3 if best and best.phase[0] == "liquid" else 0
    titles = [tr("Phase"), "z", "ρ, kg/m³", "ρ, mol/m³", "h° − h, J/mol", "s° − s, J/(mol K)", "φ", tr("Error of ρ, %")]
    columns = [
        [tr(_COLUMNS[model]), *([state] + [""] * 7 if isinstance(state, str) else _cells(state))]
        for model, state in states.items()
    ]
    for column, model in zip(columns, states, strict=True):
        if model in found:
            column[-1] = _error(substance, model, region)
    answer.table, answer.align = [list(row) for row in zip(["", *titles], *columns, strict=True)], "lrrrrr"
    answer.accuracy = tr(
        "The last row has the mean and the largest error found in the nearest region that was checked ({region}); "
        "they are not bounds. For non-polar fluids, Lee-Kesler gives φ within 4 % and h° − h within 0.2 RTc "
        "(0.35 RTc near the critical point).",
        region=tr(_REGIONS[region]),
    )
    legend = tr("h° and s° are those of the ideal gas at the same T and p; φ is the fugacity coefficient.")
    answer.notes = [f"Tr = {significant(t_r, 4)}; pr = {significant(p_r, 4)}. {legend}"]
    doubts: dict[str, list[str]] = {}
    for model, state in found.items():
        for text in state.warning[0].splitlines():
            doubts.setdefault(text, []).append(tr(MODELS[model]))
    for text, names in (refusals | doubts).items():
        everywhere = text in doubts and len(names) == len(found) > 1
        answer.warnings.append(text if everywhere else f"{', '.join(names)}: {text}")
    answer.chart = _z_chart(substance, t_r, p_r, found)


def _cells(state: FluidState) -> list[str]:
    return [
        tr(_PHASES[str(state.phase[0])]),
        *(significant(float(values[0])) for values in (state.z, state.density_kg_m3, state.density_mol_m3)),
        fixed(float(state.h_departure_j_mol[0]), 1),
        fixed(float(state.s_departure_j_mol_k[0]), 3),
        significant(float(state.fugacity_coefficient[0]), 4),
        "",
    ]


def _error(substance: Substance, model: str, region: int) -> str:
    polar = substance.key in POLAR
    if substance.key in ("hydrogen", "nitrogen dioxide", "acetic acid") or (polar and model != "lee-kesler"):
        return tr("not known")
    return localised(_ERRORS.get(f"{model}, {'polar' if polar else substance.key}", _ERRORS[model])[region])


def _z_chart(substance: Substance, t_r: float, p_r: float, found: dict[str, FluidState]) -> Chart:
    omega = substance.get("omega")
    lowest = min(math.floor(math.log10(p_r)), -2)
    curves = [_isotherm(t, omega or 0.0, lowest, colour) for t, colour in ((0.8, 0), (1.0, 2), (1.2, 4), (2.0, 5))]
    if lee_kesler.LOW_TR <= t_r <= lee_kesler.HIGH_TR:
        own = _isotherm(t_r, omega or 0.0, lowest, 1)
        curves = [*(curve for curve in curves if curve.name != own.name), own]
    model = next(model for model in ("lee-kesler", "bwr", "vdw", "ideal") if model in found)
    curves.append(Curve(tr(_COLUMNS[model]), [p_r], found[model].z, 3, True))
    title = tr("z chart by Lee-Kesler, ω = {omega}", omega=brief(omega or 0))
    return Chart(title, "pr", "z", curves, log_x=True)


@lru_cache(maxsize=32)
def _isotherm(t_r: float, omega: float, lowest_power: int, colour: int) -> Curve:
    p_r = np.append(np.logspace(lowest_power, -1, 30, endpoint=False), np.geomspace(0.1, 10, 111))
    if t_r < 1 and (boils := float(np.exp(lee_kesler.ln_saturation_pr(np.array(t_r), omega)))) > p_r[0]:
        p_r = np.sort(np.append(p_r, [0.9999 * boils, 1.0001 * boils]))
    t = np.full_like(p_r, t_r)
    z0, z1 = lee_kesler.by_equation(t, p_r, lee_kesler.is_liquid(t, p_r, omega))[:2]
    z = z0 + omega * z1
    return Curve(f"Tr = {brief(round(t_r, 3))}", p_r[np.isfinite(z)], z[np.isfinite(z)], colour)


def _saturation(entries: Entries, answer: Answer) -> None:
    substance = entries.substance
    answer.source, answer.valid = handbook("V"), tr("Up to the critical pressure.")
    answer.accuracy = tr("In z: 0.005 for the liquid and 0.015 for the vapour if ω ≤ 0.2; 0.03 for heptane.")
    require_constants(substance, "lee-kesler")
    omega, axis = substance.get("omega") or 0.0, numbers("saturation_z", "pr")
    liquid, vapour = zip(*(lee_kesler.saturated_z(value, omega) for value in axis), strict=True)
    curves = [Curve(tr("Saturated vapour"), axis, vapour), Curve(tr("Boiling liquid"), axis, liquid, 1)]
    answer.chart = Chart(tr("z at saturation"), "pr", "z", curves)
    answer.warnings = substance.warnings("state")
    if omega > 0.36 or substance.key in POLAR:
        answer.warnings.append(tr("The table was not checked for a polar fluid, or for ω as large as this."))
    with blaming("p"):
        p_r = entries.number("p") / critical_point(substance)[1]
        z = lee_kesler.saturated_z(p_r, omega)
    answer.add_fixed(f"z, {tr('Saturated vapour').lower()}", z[1], "", 3)
    answer.add_fixed(f"z, {tr('Boiling liquid').lower()}", z[0], "", 4)
    answer.add("pr", p_r, digits=4)
    curves.append(Curve(tr("Result"), [p_r, p_r], z, 3, True))


STATE = Calculator(
    mark("State of a fluid"),
    mark("equation of state, density, compressibility, z chart, fugacity, ideal gas, van der Waals, BWR, Lee-Kesler"),
    (
        substance_input("propane"),
        Input("t", mark("Temperature T"), "400", "K"),
        Input("p", mark("Absolute pressure"), "2000", "kPa"),
    ),
    _state,
    tables=("lee-kesler", "bwr"),
    related=("substance",),
)
SATURATION = Calculator(
    mark("z at saturation"),
    mark("saturated vapour, boiling liquid, compressibility"),
    (substance_input("propane"), Input("p", mark("Absolute pressure"), "1000", "kPa")),
    _saturation,
    large=2,
    tables=("saturation-z",),
    related=("substance",),
)
