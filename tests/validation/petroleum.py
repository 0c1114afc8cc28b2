"""GOST 3900-85 and ASTM D1250-04."""

import numpy as np

from support.petroleum import CLEAR, DATA, job, readings, shown, table
from tripoint.engine.numbers import rounded
from tripoint.engine.petroleum import annex1, annexes, d1250, pycnometer
from tripoint.engine.petroleum.methods import hydrometer
from tripoint.engine.petroleum.methods.precision import PRECISION
from tripoint.engine.petroleum.smooth import smooth_density20_g_cm3
from tripoint.resources import FOLDER
from validation.checks import DIGIT, Check, Outside, column, compared, each, example, in_last_digits

WAGENBRETH_BLANKE = (6.591795606e-9, -1.126713526e-6, 1.005272999e-4, -9.106025564e-3, 6.798299989e-2, 999.8395639)


def legible(name):
    every = table(FOLDER / "petroleum" / f"{name}.csv")
    rows = [row for row in every if row["source"] == "printed"]
    return rows, f"{len(every) - len(rows)}: restored"


def gost():
    rows, restored = legible("annex1_grid")
    places, printed = (column(rows, "reading_g_cm3"), column(rows, "t_c")), [row["rho20_g_cm3"] for row in rows]
    yield compared("Annex 1, looked up", annex1.look_up_many(*places), printed, 0, left_out=restored)
    smooth = map(smooth_density20_g_cm3, *(each.tolist() for each in places))
    misses = [in_last_digits(rounded(found, len(text) - 2), text) for found, text in zip(smooth, printed, strict=True)]
    yield Check("Annex 1, against a smooth formula rounded alike", np.array(misses), 1, DIGIT, restored)
    sheet = hydrometer.assess(job("hydrometer", CLEAR | readings("0.6448", "27.5")))
    yield compared("Annex 1, the worked example as a job", [shown(sheet)["Density at 20 °C"]], [0.652], 0)

    bands = table(FOLDER / "petroleum" / "annex2_air_vacuum.csv")
    ends = [(band, float(band[f"rho15_{end}_g_cm3"])) for band in bands for end in ("from", "to")]
    found = [annexes.mass_factor(density, band["direction"]) for band, density in ends]
    yield compared("Annex 2, both ends of each band", found, [band["factor"] for band, _ in ends], 0)
    rows, restored = legible("annex3_water_density")
    t_c = column(rows, "t_c")
    water = annexes.water_density_kg_m3(t_c)
    yield compared("Annex 3, looked up", water, column(rows, "rho_kg_m3"), 0, left_out=restored)
    what = "Annex 3, against the polynomial of Wagenbreth and Blanke"
    yield compared(what, water, np.polyval(WAGENBRETH_BLANKE, t_c), 0.00015, "kg/m³", restored)
    rows = table(DATA / "annex4_buoyancy.csv")
    found = [rounded(annexes.buoyancy_kg_m3(ratio), 2) for ratio in column(rows, "mass_ratio").tolist()]
    yield compared("Annex 4, rounded alike", found, column(rows, "c_kg_m3"), 0)
    printed = [(row["repeatability_g_cm3"], row["reproducibility_g_cm3"]) for row in table(DATA / "precision.csv")]
    found = [(limits.repeatability, limits.reproducibility) for limits in PRECISION.values()]
    yield compared("Repeatability and reproducibility", found, printed, 0)
    yield example("Pycnometer formulas, on simulated weighings ‡", _pycnometers())


def _pycnometers():
    water_g, water = pycnometer.contents_g(30.0, 54.9288), annexes.water_density_kg_m3(20.0)
    ratios = {
        "(2)": (pycnometer.liquid_ratio(30.0, 51.2232, water_g), 20),
        "(3)": (pycnometer.liquid_ratio(30.0, 50.8836, water_g), 40),
        "(4)": (pycnometer.solid_ratio(30.0, 42.7369, 55.2013, water_g), 20),
        "(5)": (pycnometer.solid_ratio(30.0, 42.7369, 55.1899, water_g), 25),
        "(6) and (7)": (pycnometer.liquid_ratio(25.0, 29.1767, 4.9858), 20),
    }
    found = [pycnometer.density_kg_m3(ratio, water, 25e-6, 20, t_c) for ratio, t_c in ratios.values()]
    return each([f"Density by {number}" for number in ratios], found, "850.00 836.00 1020.00 1018.94 836.41")


def astm():
    yield Outside("Densities and factors of the published examples", "d1250_04_examples.csv", _examples)


def _examples(rows):
    misses = []
    for row in rows:
        t_c = float(row["t"]) if row["t_unit"] != "F" else (float(row["t"]) - 32) / 1.8
        conditions = t_c, float(row["p_gauge"]) * {"psig": d1250.KPA_PER_PSI}.get(row["p_unit"], 1)
        liquid, base = (row["commodity"], float(row["rho_in_kg_m3"])), row["base"].lower().rstrip("c")
        if row["direction"] == "base_to_observed":
            found = d1250.from_base(*liquid, {"60f": d1250.T60F_C, "15": 15.0, "20": 20.0}[base], *conditions)
            results = {"rho_out_kg_m3": found.density_kg_m3}
        else:
            found = d1250.from_observed(*liquid, *conditions)
            results = {"rho_out_kg_m3": getattr(found, f"density{base}_kg_m3")}
        results |= {"ctl": (ctl := getattr(found, f"ctl{base}")), "ctpl": ctl * found.cpl}
        misses += [in_last_digits(value, row[name]) for name, value in results.items() if row[name]]
    return np.array(misses), 0.5, DIGIT
