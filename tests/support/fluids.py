"""The handbook's check data, and its models against CoolProp."""

import csv
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

from tripoint.engine import InputError
from tripoint.engine.fluids import fluid_state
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
