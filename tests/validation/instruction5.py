"""Instruction no. 5: its annexes, its tables of limits and its worked examples."""

import numpy as np

from support.comparisons import record
from support.petroleum import table
from support.prt import DATA, OHM, printed_rows
from tripoint.engine.thermometry import boiling, fit_ipts68, ipts68, reduction, steam
from tripoint.engine.thermometry.session.reference import read_reference
from tripoint.engine.thermometry.session.rules import RULES
from validation.checks import column, compared, each, example

NODES = {"a": (0.01, 100), "b": (0, 100), "c": (0, 231.9292), "d": (0.01, 231.9292)}
DAMAGED = "damaged or misprinted"


def annex(what, name, result, compute, tolerance, unit="", why=DAMAGED, /, **only):
    """The sound rows of a file that have the cells `only`, against `compute(rows)`."""
    every, rows = (
        [row for row in rows if only.items() <= row.items()]
        for rows in (table(DATA / "prt" / f"{name}.csv"), printed_rows(f"{name}.csv"))
    )
    left_out = f"{len(every) - len(rows)}: {why}" if len(every) > len(rows) else ""
    return compared(what, compute(rows), column(rows, result), tolerance, unit, left_out)


def of(name, function):
    return lambda rows: function(column(rows, name))


def fitted(name):
    return fit_ipts68({row["point"]: float(row["r_ohm"]) for row in printed_rows(name)})


def checks():
    yield from _annex_1()
    yield annex(
        "Annex 3, t68 from t′", "annex3_t68", "t68_degC", of("t_prime_degC", ipts68.t68_from_t_prime), 1e-6, "°C"
    )
    for letter, nodes in NODES.items():
        what = f"Annex 4{letter}, influence functions and their slopes"
        yield annex(what, f"annex4{letter}_influence", "value", _influence((*nodes, 419.58)), 1e-6)
    yield annex("Annex 5, T68 from W", "annex5_wcct", "T68_K", of("W_cct", ipts68.kelvin_from_w_cct), 1e-5, "K")
    yield annex("Annex 6, the coefficients aⱼ", "annex6_aj", "a_j", lambda rows: ipts68.A_J, 0)
    yield from _certificates()
    yield annex(
        "Tables 2 and 3, the limits", "instruction5_limits", "limit_degC", lambda rows: np.round(_limits(rows), 12), 0
    )
    yield from _steam_examples()
    yield from _other_examples()


def _annex_1():
    for part, unit, tolerance, why in (("a", "hPa", 0.0051, DAMAGED), ("b", "mmHg", 0.01, "loosely rounded")):
        compute = of(f"p_{unit}", lambda p, unit=unit: boiling.boiling_c(p, unit))
        what = f"Annex 1, table 1{part}, boiling water by {unit}"
        yield annex(what, f"annex1_table1{part}_boiling_{unit}", "t_degC", compute, tolerance, "°C", why)

    def corrections(rows):
        return [boiling.temperature_correction(float(row["reading"]), float(row["t_degC"])) for row in rows]

    for unit, tolerance in (("mmHg", 0.007), ("hPa", 0.013)):
        what, name = f"Annex 1, table 2, the barometer's temperature, {unit}", "annex1_table2_barometer_temperature"
        yield annex(what, name, "correction", corrections, tolerance, unit, "converted from rounded mmHg", unit=unit)
    hpa = {"mmH2O": boiling.HPA_PER_MM_WATER, "mmHg": boiling.HPA_PER_MMHG, "Pa": 0.01}

    def converted(rows):
        return [float(row["value"]) * hpa[row["from_unit"]] / hpa[row["to_unit"]] for row in rows]

    for unit, tolerance, why in (("Pa", 0.001, "loosely rounded"), ("mmHg", 0.01, "misprinted")):
        what = f"Annex 1, table 5, pressures in {unit}"
        yield annex(what, "annex1_table5_units", "converted", converted, tolerance, unit, why, to_unit=unit)


def _influence(nodes):
    def compute(rows):
        t = column(rows, "t_prime_degC")
        both = np.array([*ipts68.influence(t, nodes), *ipts68.influence_slope(t, nodes)])
        names = ["phi1", "phi2", "phi3", "dphi1", "dphi2", "dphi3"]
        return both[[names.index(row["function"]) for row in rows], range(len(rows))]

    return compute


def _limits(rows):
    """Table 3 is kept as parts of R0, which the Instruction equates with 0.004 for each °C."""
    points = {"water_triple_or_ice": "tpw", "tin_or_steam": "sn", "zinc": "zn", "oxygen": "o2"}
    return [
        RULES[row["order"]].error_mk[points[row["item"]]] / 1000
        if row["table"] == "2"
        else getattr(RULES[row["order"]], row["item"].replace("extend_without_calibration", "extension")) / 0.004
        for row in rows
    ]


def _certificates():
    sensor = fitted("prt-213879.csv")
    above = of("W", lambda w: sensor.temperature_c(sensor.r0_ohm * w))
    below = of("W", lambda w: reduction.cold_temperature_c(w, sensor.b4, sensor.e4) + 273.15)
    yield annex("Annex 7, sample certificate, above 0 °C", "annex7_213879_above_0C", "t68_degC", above, 1e-4, "°C")
    yield annex("Annex 7, sample certificate, below 0 °C", "annex7_213879_below_0C", "T68_K", below, 4e-4, "K")
    sensor = fit_ipts68({"ice": 10.0, "steam": 13.9265, "zn": 25.687, "o2": 2.4374})
    why = "3: δ, b₄ and e₄ do not follow from its own W"
    yield example("Annex 8, sample certificate", {"α": (sensor.alpha, "3.9265e-3")}, why)
    values = each(("δ", "b₄", "e₄"), (sensor.delta, sensor.b4, sensor.e4), "1.4963 5.33e-7 2.22e-14")
    values |= each("AB", (sensor.a, sensor.b), "3.9852525e-3 -5.875250e-7")
    values |= each(("t68 at W = 1.2", "t68 at W = 2"), sensor.temperature_c(np.array([12.0, 20.0])), "50.5528 261.0071")
    kelvins = sensor.temperature_c(np.array([5.0, 8.0])) + 273.15
    values |= each(("T68 at W = 0.5", "T68 at W = 0.8"), kelvins, "150.3460 223.3755")
    values["R100 from tin"] = ipts68.r100_from_tin(OHM["tpw"], OHM["sn"], OHM["zn"]), "34.81625"
    yield example("Equations 7 and 11 to 22, on the W of annex 8 ‡", values)


def _steam_examples():
    names = ("Δp₂", "Δp for the latitude", "Δp for the altitude", "p")
    for unit, reading, certificate, printed in (
        ("mmHg", 752.25, -0.10, "-2.63 0.46 -0.03 749.95"),
        ("hPa", 1002.92, -0.13, "-3.51 0.61 -0.04 999.85"),
    ):
        found = steam.steam_pressure(reading, unit, certificate=certificate, mercury=steam.Mercury(21.5, 52.25, 130))
        values = each(names, (*found.corrections[1:4], found.p), printed) | {"t68": (found.t_c, "99.628")}
        yield example(f"§33, steam by barometer, {unit}", values)
    reference = record("sprt68", 1, grade="reference", r0_ohm="10.46135", table="1.39 99.3138; 1.40 101.9005")
    t_c, _ = read_reference(reference).temperature_c(14.55334 / 10.46146)
    found = t_c, reduction.r100_ohm(13.91252, 10.00151, 99.608)
    yield example("§§34 and 35, steam by reference", each(("t68", "R100"), found, "99.608 13.92768"))
    values = {}
    for name, ice, printed in (
        ("5", True, "-0.007617 0.006871 0.000746"),
        ("5′", False, "-0.007618 0.006872 0.000746"),
    ):
        weights = [reduction.steam_slope(*unit, ice=ice) for unit in np.eye(3)]
        values |= each([f"Eq. {name}, {point}" for point in ("water", "steam", "zinc")], weights, printed)
    for name, ice, printed in (("7", False, "0.4332907 0.7342585"), ("8", True, "0.4332617 0.7343004 -0.1675621")):
        count = len(printed.split())
        weights = [ipts68.r100_from_tin(*(1 + unit), ice=ice) - 1 for unit in np.eye(3)[:count]]
        values |= each([f"Eq. {name}, {point}" for point in ("water", "tin", "zinc")[:count]], weights, printed)
    yield example("Weights of equations 5, 5′, 7 and 8", values, "1: misprinted")


def _other_examples():
    r_ohm = reduction.r_oxygen_ohm(6.21214, 25.4687, reduction.below_oxygen_k(6.03719, 6.0340, 24.7448))
    yield example("§37, liquid oxygen", {"R(O₂)": (r_ohm, "6.20886")})
    nodes, sensor = (0.01, 100, 419.58), fitted("prt-annex2.csv")
    scale = 10.00050 / 10.00060
    values = each(("R100", "R(Zn)"), scale * sensor.resistance_ohm(np.array([100, 419.58])), "13.92427 25.67789")
    values |= each(("φ₁", "φ₂", "φ₃"), ipts68.influence(98.0, nodes), "0.015331 0.986131 -0.001462")
    values |= each(("φ′₁", "φ′₂", "φ′₃"), ipts68.influence_slope(98.0, nodes), "-0.007713 0.006997 0.000716")
    values["t68"] = sensor.temperature_c(13.84002 / scale), "97.821"
    yield example("Annex 2, the sodium point", values, "5 steps worked with the rounded φ")
