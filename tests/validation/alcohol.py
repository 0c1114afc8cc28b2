"""OIML R 22 and the Polish regulation, through the tables that Tripoint prints."""

import numpy as np

from support.petroleum import table
from support.prt import DATA
from tripoint.engine.alcohol import glass, mixture
from tripoint.engine.alcohol.tables import TABLES
from validation.checks import column, compared, each, example

PRINTED = {  # what a table gives, its unit, and how many cells the regulation prints
    "I": ("density from % mass and t", "kg/m³", 5787),
    "II": ("density from % vol and t", "kg/m³", 5709),
    "IIIa": ("density at 20 °C from % mass", "kg/m³", 1001),
    "IIIb": ("% vol from % mass", "% vol", 1001),
    "IVa": ("density at 20 °C from % vol", "kg/m³", 1001),
    "IVb": ("% mass from % vol", "% mass", 1001),
    "Va": ("% mass from density at 20 °C", "% mass", 2090),
    "Vb": ("% vol from density at 20 °C", "% vol", 2090),
}
WORKED = {  # the argument, t, and the result
    "VI": (950, 15, "34.0574"),
    "VII": (950, 15, "40.8508"),
    "VIIIa": (50, 10, "53.4489"),
    "VIIIb": (40, 30, "35.9760"),
    "IXa": (900, 25, "54.3749"),
    "IXb": (900, 25, "62.2790"),
    "Xa": (900, 25, "54.3453"),
    "Xb": (900, 25, "62.2497"),
    "XIb": (40, 30, "39.7251"),
    "XIIb": (40, 30, "42.2395"),
}


def cells(name, arguments, t_c):
    """The table's cell for each pair of an argument and a temperature."""
    (down, rows), (across, columns) = (np.unique(np.array(x, float), return_inverse=True) for x in (arguments, t_c))
    return TABLES[name].cells(down, across)[rows, columns]


def checks():
    for name, (gives, unit, size) in PRINTED.items():
        rows = table(DATA / "alcohol" / f"table_{name}.csv")
        argument, *_, result = rows[0]
        found = cells(name, column(rows, argument), [row.get("t_degC", 20) for row in rows])
        left_out = f"{size - len(rows)}: not alike in both"
        yield compared(f"Table {name}, {gives}", found, column(rows, result), 0.0051, unit, left_out)
    filled = [np.isfinite(TABLES[name].cells(np.arange(101.0), np.arange(-20.0, 41))).sum() for name in ("I", "II")]
    yield compared("Tables I and II, the number of cells that are not frozen", filled, [5787, 5709], 0)
    rows = table(DATA / "alcohol" / "surface_tension.csv")
    found = [glass.surface_tension_mn_m(float(row["p_mass_pct"]), float(row["t_degC"])) for row in rows]
    yield compared("Annex II, surface tension", found, column(rows, "gamma_mN_m"), 0)
    values = {f"{name}: {x} at {t} °C": (cells(name, [x], [t])[0], text) for name, (x, t, text) in WORKED.items()}
    yield example("Tables VI to XII ‡", values)
    found = [_tension("density", 30.0, 4.624), _tension("vol", 30.0, 10.0), _tension("mass", 0.0, 10.0)]
    names = "Hydrometer at 30 °C", "Alcoholometer at 30 °C", "Alcoholometer at 0 °C"
    yield example("Annex II, the correction K at 40 % mass ‡", each(names, found, "-0.01664 0.00769 -0.01503"))


def _tension(scale, t_c, mm_per_unit):
    change = glass.surface_tension_mn_m(40.0, t_c) - glass.surface_tension_mn_m(40.0, 20.0)
    instrument = {"scale": scale, "stem_mm": 4.0, "mm_per_unit": mm_per_unit}
    density = mixture.density_kg_m3(40.0, t_c)
    return glass.surface_tension_correction(gamma_change_mn_m=change, density_kg_m3=density, **instrument)
