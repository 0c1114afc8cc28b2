"""The handbook's check data, and its models against CoolProp."""

import csv
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

from tripoint.engine import InputError
from tripoint.engine.fluids import convert_concentration, fluid_state, lee_kesler
from tripoint.engine.fluids.concentration import MEASURES
from tripoint.engine.fluids.data import numbers, rows
from tripoint.engine.fluids.state import POLAR
from tripoint.engine.fluids.substances import substances

# Tr and pr, on CoolProp's critical point; for the vapour, p as a part of the vapour pressure.
REGIONS = {
    "vapour": ((0.72, 0.82, 0.92), (0.3, 0.7)),
    "supercritical": ((1.12, 1.25, 1.45, 1.75), (0.3, 0.7, 1.1, 1.75, 2.5, 4.0)),
    "near critical": ((1.015, 1.035), (0.9, 1.1, 1.35)),
    "liquid": ((0.62, 0.72, 0.82, 0.88), (1.1, 2.5)),
}


def check_data(name):
    with (Path(__file__).parents[1] / f"data/fluids/{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def table_cells():
    t_r, p_r = (np.array(numbers("lee_kesler", column)) for column in ("tr", "pr"))
    return t_r, p_r, lee_kesler.is_liquid(t_r, p_r, 0.0)


def lee_kesler_differences():
    """For each table: its term, the equation less each sound cell, and why each other cell is not sound."""
    unsound = {(row["table"], row["tr"], row["pr"]): row["status"] for row in check_data("lee_kesler_disagreeing")}
    for term, computed in zip(lee_kesler.TERMS, lee_kesler.by_equation(*table_cells()), strict=True):
        reasons = np.array([unsound.get((term, row["tr"], row["pr"]), "") for row in rows("lee_kesler")])
        yield term, (computed - numbers("lee_kesler", term))[reasons == ""], reasons[reasons != ""].tolist()


def concentration_formulas():
    """What each formula of table II gives for three solutes, and what Tripoint gives."""
    symbols = dict(zip("wWxXgcb", MEASURES, strict=True))
    g_mol, fractions = np.array([46.069, 58.44, 342.3, 18.015]), [0.1, 0.05, 0.2]
    known = {
        symbol: np.array(convert_concentration(fractions, "mass_fraction", measure, g_mol[:3], g_mol[3], 1100))
        for symbol, measure in symbols.items()
    }
    known["b"] /= 1000  # the table has kmol/kg
    solvent = {"w": 0.65, "x": 1 - known["x"].sum(), "g": 715, "c": 715 / 18.015}
    names = {
        "rho": 1100,
        "M": g_mol,
        "M_i": g_mol[:3],
        "M_B": 18.015,
        "sum_all": sum,
        "sum_solutes": lambda v: sum(v[:3]),
    }
    for symbol, values in known.items():
        names |= {f"{symbol}_i": values, symbol: np.append(values, solvent.get(symbol, np.nan))}
    for row in rows("concentration_formulas"):
        yield eval(row["formula"], names), known[row["to_symbol"]]


def beattie_kg_m3(t):
    return 13595.08 / (1 + 1.815868e-4 * t + 5.4583e-9 * t**2 + 3.4980e-11 * t**3 + 1.5558e-14 * t**4)


def coolprop_names():
    return {row["name"]: row["coolprop_name"] for row in check_data("coolprop_names")}


@cache
def reference_states(name, region):
    """T in K, p in kPa and CoolProp's density in mol/m³, wherever it has the fluid."""
    from CoolProp import CoolProp

    one, fluid = substances()[name], CoolProp.AbstractState("HEOS", coolprop_names()[name])
    critical_k, critical_kpa = fluid.T_critical(), fluid.p_critical() / 1000
    states = []
    for t_r, part in product(*REGIONS[region]):
        t_k, p_kpa = t_r * critical_k, part * critical_kpa
        if not max(fluid.Tmin(), (one.get("t_melt_c") or -273) + 280) < t_k < fluid.Tmax():
            continue
        if region == "vapour":
            fluid.update(CoolProp.QT_INPUTS, 1, t_k)
            p_kpa = part * fluid.p() / 1000
        fluid.update(CoolProp.PT_INPUTS, 1000 * p_kpa, t_k)
        states.append((t_k, p_kpa, fluid.rhomolar()))
    return states


def group(name):
    others = [one for one in coolprop_names() if one not in (*POLAR, "hydrogen")]
    return {
        "non-polar": [one for one in others if substances()[one].cells["no"]],
        "polar": [one for one in coolprop_names() if one in POLAR],
        "hydrocarbons": [one for one in others if one != "nitrogen"],
        "nitrogen": ["nitrogen"],
    }[name]


def density_errors_pct(model, fluids, region):
    """For every state that the model has constants for and does not refuse."""
    errors = []
    for name in group(fluids):
        if not (states := reference_states(name, region)):
            continue
        for part in np.array(states)[:, None] if model == "lee-kesler-tables" else [np.array(states)]:
            t_k, p_kpa, density = part.T
            try:
                errors += list(100 * np.abs(fluid_state(name, t_k, p_kpa, model).density_mol_m3 / density - 1))
            except InputError as error:
                if error.field != "substance" and model != "lee-kesler-tables":
                    raise
    return np.array(errors)
