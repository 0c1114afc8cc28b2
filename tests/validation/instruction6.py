"""Instruction no. 6, each example as a whole job; and the nominal curves."""

import numpy as np
from msgspec import structs

from support import rtd
from tripoint.engine.thermometry.rtd import rtd_curve
from tripoint.engine.thermometry.rtd.procedure import assess
from validation.checks import Outside, column, each, example

BRIDGE_SHEET = {
    "r1": "100.015 100.015 100.012 100.015 100.012",
    "r2": "100.005 100.002 100.005 100.002 100.002",
    "r3": "99.990 99.992 99.995 99.992 99.990",
}
CURVES = {"pt385_its90": "pt385", "pt385_ipts68": "pt385-1983", "ni618": "ni6180"}


def of_sensors(job, name, point, printed):
    found = [judgement.at(point).r_ohm for judgement in assess(job).judgements]
    return each([f"{name}, sensor {row}" for row in (1, 2, 3)], found, printed)


def checks():
    yield from _paragraph_24()
    bridge = structs.replace(rtd.BRIDGE, corrections=((100.0, 0.02),))
    rows = {row: cells.split() for row, cells in BRIDGE_SHEET.items()}
    job = rtd.read(rtd.batch(serials="123", equipment=(bridge, rtd.THERMOMETER)), "zero.1", **rows)
    yield example("Annex 1, sheet of a bridge", of_sensors(job, "R0", "zero", "100.034 100.023 100.012"))

    job = rtd.batch(
        {"method": "compensator", "current_ma": "2"}, "123", (rtd.COMPENSATOR, rtd.RESISTOR, rtd.THERMOMETER)
    )
    job = rtd.read(job, "zero.1", tn="20.2", un="201.205", u1="200.993", u2="200.886", u3="202.056")
    values = of_sensors(job, "R0", "zero", "99.972 99.873 100.455")
    ratios = [found / 100.032 for found, _ in values.values()]
    del values["R0, sensor 1"]
    values |= each([f"U/Un, sensor {row}" for row in (1, 2, 3)], ratios, "0.99895 0.99841 1.00423")
    yield example("Annex 2, one measurement by compensator", values, "1: misprinted")

    job = rtd.annex_3()
    judgements = assess(job).judgements
    values = each([f"ΔR0, sensor {row}" for row in (1, 2, 3)], [j.change_ohm for j in judgements], "0.010 0.015 0.015")
    values |= of_sensors(job, "R0", "zero", "100.025 99.980 100.03")
    del values["R0, sensor 3"]
    values |= of_sensors(job, "R100", "hundred", "138.451 138.386 138.423")
    yield example("Annex 3, protocol", values, "1: misprinted")
    first = judgements[0]
    found = first.at("zero").r_ohm, first.at("hundred").r_ohm, first.change_ohm, first.ratio
    yield example("Annex 5, certificate", each(("R0", "R100", "ΔR0", "R100/R0"), found, "100.02 138.45 0.01 1.3842"))

    job = rtd.both_series(rtd.both_series(rtd.batch(), "zero", r1="100.025"), "hundred", r1="138.300", tk="99.6")
    values = {"R100 from steam at 99.6 °C": (assess(job).judgements[0].at("hundred").r_ohm, "138.451")}
    leads = {"wires": "2", "sensor.1.lead_ohm": "0.5", "sensor.1.lead_alpha": "0.00393"}
    (judgement,) = assess(rtd.measured(rtd.batch(leads), "100.461", "139.157")).judgements
    values["Leads at 100 °C"] = 139.157 - judgement.at("hundred").r_ohm, "0.6572"
    yield example("Equations 2 and 3 ‡", values)
    yield Outside("Published tables of six nominal curves, scaled to R0 = 100 Ω", "rtd_tables.csv", _curves)


def _paragraph_24():
    job = rtd.both_series(rtd.measured(rtd.batch({"p1.t_c": "400"})), "p1", r1="246.820", tk="398.75")
    (judgement,) = assess(job).judgements
    result = judgement.at("p1")
    nominal = rtd_curve("pt385-1983").resistance_ohm(np.array([398.0, 400.0]))
    found = *nominal, result.r_ohm, result.deviation_ohm, judgement.grade.tolerance_k(400) * result.slope_ohm_per_k
    names = "Nominal R398", "Nominal R400", "R400", "Deviation", "Tolerance of class 1"
    yield example("§24, resistance at 400 °C", each(names, found, "246.35 247.04 247.251 0.21 0.33"))
    reference = rtd.record(
        9, "sprt68", details={"grade": "II", "r0_ohm": "100.001", "table": "2.49 397.139 2.50 399.981"}
    )
    entries = {"p1.t_c": "400", "hundred.by": "2", "p1.by": "9"}
    job = rtd.batch(entries, equipment=(rtd.BRIDGE, rtd.THERMOMETER, reference))
    t_c = assess(rtd.read(job, "p1.1", r1="246.820", rk="249.568")).series["p1.1"].t_c[0]
    yield example("§24, temperature by reference", {"t68": (t_c, "398.747")})


def _curves(rows):
    found = [rtd_curve(CURVES.get(row["curve"], row["curve"])).resistance_ohm(float(row["t_C"])) for row in rows]
    scale = 100 / column(rows, "R0_ohm")
    return found - scale * column(rows, "R_ohm"), scale * column(rows, "tolerance_ohm"), "Ω"
