"""The Slovak tables of physical chemistry."""

from collections import Counter

import numpy as np

from support import fluids
from tripoint.engine.fluids import antoine, fluid_state, lee_kesler, liquids, molar_mass
from tripoint.engine.fluids.data import ATMOSPHERE_KPA, numbers, rows
from tripoint.engine.fluids.substances import substances
from tripoint.engine.units import convert
from validation.checks import Check, compared, each, example

LEE_KESLER = ("VI", "VII", "IX", "X", "XI", "XII", "XIII", "XIV")
REASONS = {"misprint": "misprinted", "critical_point": "at the critical point", "low_Tr_drift": "drifting at low Tr"}


def relative(what, found, expected, tolerance_pct):
    return Check(what, 100 * (np.ravel(found) / np.ravel(expected) - 1), tolerance_pct, "%")


def checks():
    listed = [one for one in substances().values() if one.cells["no"]]
    found = [molar_mass(one.cells["formula"]) for one in listed]
    yield relative("Table III, molar masses from table I", found, [one.molar_mass for one in listed], 0.02)
    worst = [np.abs(printed / ours - 1).max() for printed, ours in fluids.concentration_formulas()]
    yield Check("Table II, each formula on a mixture of four", 100 * np.round(worst, 14), 1e-10, "%")
    sets = [(one, antoine.antoine_sets(one)[0]) for one in listed if antoine.antoine_sets(one)]
    found, printed = (
        [first.temperature_c(ATMOSPHERE_KPA) for _, first in sets],
        [one.get("t_boil_c") for one, _ in sets],
    )
    why = f"{len(listed) - len(sets)}: no constants"
    yield compared("Table III, boiling points by Antoine's first set", found, printed, 1.2, "K", why)
    for number, (term, differences, unsound) in zip(LEE_KESLER, fluids.lee_kesler_differences(), strict=True):
        why = "; ".join(f"{count} {REASONS[reason]}" for reason, count in sorted(Counter(unsound).items()))
        what = f"Table {number}, Lee-Kesler `{term}` by the equation"
        yield Check(what, differences, 0.0002 if term[0] == "z" else 0.002, "", why)
    z0 = lee_kesler.by_tables(np.array([0.945]), np.array([0.31]), np.array([False]))[0, 0]
    yield example("Table VIII, interpolation", {"z⁽⁰⁾": (z0, "0.8615")})
    models = ("ideal", "vdw", "bwr", "lee-kesler")
    found = [fluid_state("propane", 400, 2000, model).density_mol_m3[0] for model in models]
    values = each([f"Density by `{model}`" for model in models], found, "601.36 683.02 696.53 695.61")
    yield example("Propane at 400 K and 2 MPa ‡", values)
    units = fluids.check_data("unit_factors")
    found = [float(convert(1, row["from_unit"], row["to_unit"], difference=True)) for row in units]
    what = "Table XV, against the definitions of the units ‡"
    yield relative(what, found, [float(row["factor"]) for row in units], 1e-12)
    yield from _liquids()


def _liquids():
    from CoolProp.CoolProp import PropsSI

    t_c = np.array(numbers("mercury", "t_c"))
    found, formula = liquids.mercury_density(t_c), fluids.beattie_kg_m3(t_c)
    yield compared(
        "Table XVI, mercury, against Beattie's formula", found, formula, np.where(t_c > 100, 0.8, 0.2), "kg/m³"
    )
    t_c = [float(row["t_c"]) for row in rows("saturated_water")]
    water, t_k = [liquids.saturated_water(t) for t in t_c], np.array(t_c) + 273.15
    for name, found, key, tolerance in (
        ("vapour pressure", [1000 * one.p_kpa for one in water], "P", 0.2),
        ("density", [1000 / one.v_liq_m3_kmol for one in water], "Dmolar", 0.02),
    ):
        what = f"Table XVII, {name} of water, against IAPWS-95"
        yield relative(what, found, PropsSI(key, "T", t_k, "Q", 0, "Water"), tolerance)
