"""ITS-90: the scale's own tables, real certificates, and the published differences from IPTS-68."""

from functools import partial

import numpy as np

from support.its90 import TABLE
from tripoint.engine.thermometry import Its90Sensor, t68_from_t90
from tripoint.engine.thermometry.its90.least_squares import fit_cvd
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.reference import reference_slope, reference_w
from validation.checks import Outside, column, compared

REVISED_ABOVE_K = 903.765


def checks():
    rows, points = TABLE.values(), [POINTS[name] for name in TABLE]
    t_c = np.array([point.t_c for point in points])
    yield compared("Table 1, t90 of the fixed points", t_c, column(rows, "t90_C"), 0)
    yield compared("Table 1, Wr", reference_w(t_c), column(rows, "Wr"), 5.1e-9)
    yield compared("dWr/dT at the fixed points", reference_slope(t_c), column(rows, "dWr_dT_per_K"), 5.1e-7, "/K")
    found = [[1e8 * point.k_per_pa for point in points], [1e3 * point.offset_k(1.0) for point in points]]
    printed = [column(rows, "dT_dp_1e-8_K_per_Pa"), column(rows, "dT_dh_mK_per_m")]
    yield compared("Table 2, effects of pressure and depth", np.round(found, 9), printed, 0)
    yield Outside("Points of certificates in sub-ranges 5, 6 and 7", "sprt_certificates.json", _certificates)
    yield Outside("PTB's example of a Pt100 fit, against its curve", "cvd_fit_example.json", _fit)
    yield Outside("T90 − T68 up to 630 °C, two published tables", "t90_minus_t68.csv", partial(_scales, above=False))
    yield Outside("T90 − T68 above 630 °C", "t90_minus_t68.csv", partial(_scales, above=True))


def _certificates(data):
    differences, tolerances = [], []
    sound = [case for case in data["cases"] if case["use"] == "expected"]
    for case in sound:
        sensor = Its90Sensor(case["R_tpw_ohm"], {case["subrange"]: case["coefficients"]})
        for point in (point for point in case["points"] if point.get("fit", True)):
            r_ohm = point.get("R_ohm") or point["W"] * case["R_tpw_ohm"]
            differences.append(1000 * (sensor.temperature_c(r_ohm) - point["t90_C"]))
            tolerances.append(case["tolerance_mK"])
    beyond = sum(len(case["points"]) for case in sound) - len(differences)
    why = f"{beyond} beyond its sub-range; {len(data['cases']) - len(sound)} certificates that contradict themselves"
    return np.array(differences), np.array(tolerances), "mK", why


def _fit(data):
    (case,) = data
    t_c, published = np.array(case["t_C"]), case["published"]
    curve = published["R0"] * np.polyval([published["B"], published["A"], 1], t_c)
    return 1000 * (fit_cvd(t_c, case["R_ohm"]).resistance_ohm(t_c) - curve), 0.7, "mΩ"


def _scales(rows, above):
    rows = [row for row in rows if (float(row["T_K"]) > REVISED_ABOVE_K) == above]
    t90_c = column(rows, "T_K") - 273.15
    differences = t90_c - t68_from_t90(t90_c) - column(rows, "T90_minus_T68_K")
    return 1000 * differences, 1000 * column(rows, "tolerance_K"), "mK"
