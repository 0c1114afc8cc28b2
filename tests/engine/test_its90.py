import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.its90 import T90, TABLE, WR, matthiessen, outside, table5
from tripoint.engine.errors import InputError, OutOfRange
from tripoint.engine.thermometry import (
    Ipts68Sensor,
    Its90Sensor,
    fit_its90,
    its90_from_ipts68,
    sensor_from_json,
    sensor_to_json,
    t68_from_t90,
    t90_from_t68,
)
from tripoint.engine.thermometry.its90.certificate import read_certificate
from tripoint.engine.thermometry.its90.fit import ratios_of, residuals, sensor_through
from tripoint.engine.thermometry.its90.least_squares import fit_cvd, fit_deviation
from tripoint.engine.thermometry.its90.points import POINTS, zero_power_ohm
from tripoint.engine.thermometry.its90.reference import reference_slope, reference_t90, reference_w
from tripoint.engine.thermometry.its90.subranges import SUBRANGES

VAPOUR_C = {"h2_17": -256.12, "h2_20": -252.87}
WR_ALL = WR | {point: reference_w(t_c) for point, t_c in VAPOUR_C.items()}


def thermometer(*numbers, residual=2.4e-4):
    return fit_its90({point: 25.5 * matthiessen(wr, residual) for point, wr in WR_ALL.items()}, VAPOUR_C, numbers)


@pytest.mark.parametrize("point", TABLE)
def test_matches_tables_1_and_2_of_the_scale(point):
    row, ours = TABLE[point], POINTS[point]
    assert reference_t90(WR[point]) == pytest.approx(ours.t_c, abs=5.1e-9 / float(row["dWr_dT_per_K"]))
    assert ours.offset_k(0.2) == pytest.approx(0.2e-3 * float(row["dT_dh_mK_per_m"]))
    gas = 0 if ours.state == "triple" else 1e-4 * float(row["dT_dp_1e-8_K_per_Pa"])
    assert ours.offset_k(0, 111325) == pytest.approx(gas)


@pytest.mark.parametrize("number", SUBRANGES)
def test_each_subrange_goes_through_its_points_by_table_5(number):
    sensor = thermometer(number)
    for point in SUBRANGES[number].points:
        w = matthiessen(WR_ALL[point])
        assert w - table5(number, sensor.subranges[number], w, matthiessen(WR["al"])) == pytest.approx(
            WR_ALL[point], abs=1.1e-8
        )
        if POINTS[point].t_c >= sensor.range_c[0]:
            assert sensor.temperature_c(25.5 * w) == pytest.approx((T90 | VAPOUR_C)[point], abs=1e-9)


@pytest.mark.parametrize("number", SUBRANGES)
@settings(max_examples=12)
@given(share=st.floats(0, 1), residual=st.floats(-1e-5, 6e-4))
def test_round_trips_close_within_a_nanokelvin(number, share, residual):
    sensor = thermometer(number, residual=residual)
    low, high = sensor.range_c
    t_c = np.append(np.linspace(low, high, 41), low + share * (high - low))
    r_ohm = sensor.resistance_ohm(t_c)
    assert np.abs(sensor.temperature_c(r_ohm) - t_c).max() < 1e-9
    again = sensor.resistance_ohm(sensor.temperature_c(r_ohm[-1].item()))
    assert abs(again - r_ohm[-1]) / 25.5 / reference_slope(t_c[-1]) < 1e-9


def test_the_seam_of_the_reference_functions_costs_under_3_microkelvin():
    sensor = thermometer(4, 8)
    t_c = 0.01 + np.linspace(-5e-6, 5e-6, 201)
    assert np.abs(sensor.temperature_c(sensor.resistance_ohm(t_c)) - t_c).max() < 1e-9
    r_ohm = 25.5 * (1 + np.linspace(-3e-8, 3e-8, 201))
    assert np.abs(sensor.resistance_ohm(sensor.temperature_c(r_ohm)) - r_ohm).max() / 25.5 / 0.003989 < 3e-6
    assert sensor.temperature_c(25.5) == pytest.approx(0.01, abs=3e-6)


def test_the_narrowest_subrange_serves_where_they_overlap():
    sensor = thermometer(1, 4, 5, 6, 8)
    served = {-250.0: 1, -189.3442: 4, -100.0: 4, -38.8344: 5, 20.0: 5, 29.7646: 5, 100.0: 8, 419.527: 8, 900.0: 6}
    r_ohm = sensor.resistance_ohm(np.array(list(served)))
    assert r_ohm.tolist() == pytest.approx([thermometer(n).resistance_ohm(t) for t, n in served.items()], rel=1e-13)
    assert sensor.temperature_c(np.tile(r_ohm, (1200, 1))) == pytest.approx(np.tile(list(served), (1200, 1)), abs=1e-9)


def test_an_industrial_sensor_uses_its_own_w_in_the_deviation():
    sensor = Its90Sensor(100.0, {8: {"a": -0.0195, "b": -2e-4}})
    w = sensor.w(419.527)
    assert w - table5(8, sensor.subranges[8], w) == pytest.approx(WR["zn"], abs=5.1e-9)


@pytest.mark.parametrize(
    ("r_ohm", "cause"), [(70.0, "419.527"), (20.0, "outside"), (9.9e37, "open circuit"), (np.nan, "nan"), (0, "short")]
)
def test_refuses_what_lies_outside_the_range(r_ohm, cause):
    with pytest.raises(OutOfRange, match=cause):
        thermometer(8).temperature_c(r_ohm)


def test_accepts_a_reading_at_the_very_end():
    assert thermometer(8).temperature_c(25.5 * matthiessen(WR["zn"]) + 1e-4) == pytest.approx(419.528, abs=2e-4)
    assert thermometer(4).temperature_c(25.5001) == pytest.approx(0.011, abs=1e-4)


@pytest.mark.parametrize(
    ("r_ohm", "numbers", "cause"),
    [
        ({"tpw": 25, "sn": 64.21, "zn": 47.31}, (), "sn and zn look swapped"),
        ({"tpw": 47.31, "sn": 25, "zn": 64.21}, (), "tpw and sn look swapped"),
        ({"tpw": 25, "zn": 64.21}, (), "missing: sn"),
        ({"tpw": 25, "sn": 47.31, "zn": 64.21}, (7,), "missing: al"),
        ({"sn": 47.31, "zn": 64.21}, (), "missing: tpw"),
        ({"tpw": 25, "sn": 47.31, "zn": 9.9e37}, (), "zn.*open circuit"),
        ({"tpw": 25, "sn": 40.24, "zn": 64.21}, (), "looks like a reading at in"),
        ({"tpw": 25, "sn": 47.31, "zn": 64.21}, (12,), "1 to 11"),
        ({"tpw": 25, "h2_17": 0.06}, (), "actual"),
        ({"tpw": 25, "steam": 34.8}, (), "not known"),
    ],
)
def test_a_bad_fit_names_its_cause(r_ohm, numbers, cause):
    with pytest.raises(InputError, match=cause):
        fit_its90(r_ohm, subranges=numbers)


def test_each_w_uses_the_triple_point_after_it():
    rows = [("tpw", 25.0), ("zn", 64.2), ("tpw", 25.0002), ("sn", 47.3), ("tpw", 25.0003), ("in", 40.24)]
    r_tpw_ohm, ratios = ratios_of([(point, r_ohm, None) for point, r_ohm in rows])
    assert r_tpw_ohm == 25.0003
    assert [ratios[p].w for p in ("zn", "sn", "in")] == pytest.approx([64.2 / 25.0002, 47.3 / 25.0003, 40.24 / 25.0003])
    assert ratios["zn"].w == pytest.approx(64.2 / 25.0002, abs=1e-14)


def test_a_redundant_point_is_a_residual_and_moves_nothing():
    rows = [(point, 25 * WR[point], None) for point in ("sn", "zn", "tpw")]
    r_tpw_ohm, ratios = ratios_of([("in", 25 * (WR["in"] + 0.003801 * 0.002), None), *rows])
    sensor = sensor_through(r_tpw_ohm, ratios)
    assert sensor == sensor_through(*ratios_of(rows))
    (residual,) = residuals(sensor, ratios)
    assert (residual.subrange, residual.point, residual.mk) == (8, "in", pytest.approx(2.0, abs=0.003))


def test_zero_power_from_two_currents():
    assert zero_power_ohm(25.0001, 1, 25.0002, 2**0.5) == pytest.approx(25.0, abs=1e-12)
    with pytest.raises(InputError, match="two different currents"):
        zero_power_ohm(25.0001, 1, 25.0002, 1)


def _certificate(case):
    details = {f"{case['subrange']}.{name}": repr(value) for name, value in case["coefficients"].items()}
    details |= {"r_tpw_ohm": repr(case["R_tpw_ohm"]), "values": "w" if "W" in case["points"][0] else "r"}
    r_ohm, t_c = {"tpw": case["R_tpw_ohm"]}, {}
    for row in (row for row in case["points"] if row.get("fit", True)):
        point = min(T90, key=lambda point: abs(T90[point] - row["t90_C"]))
        details |= {f"{point}.value": repr(row.get("W") or row["R_ohm"]), f"{point}.t_c": repr(row["t90_C"])}
        r_ohm[point], t_c[point] = row.get("R_ohm") or row["W"] * case["R_tpw_ohm"], row["t90_C"]
    return read_certificate(details), r_ohm, t_c


def test_real_certificates_hold_within_their_tolerances():
    cases = [case for case in outside("sprt_certificates.json")["cases"] if case["use"] == "expected"]
    assert len(cases) == 3
    for case in cases:
        (certified, r_ohm, t_c), tolerance_k = _certificate(case), case["tolerance_mK"] / 1000
        assert certified.flags == []
        for point in t_c:
            assert certified.sensor.temperature_c(r_ohm[point]) == pytest.approx(t_c[point], abs=tolerance_k)
        refitted, span = fit_its90(r_ohm, t_c, [case["subrange"]]), np.linspace(*certified.sensor.range_c, 99)
        assert refitted.temperature_c(certified.sensor.resistance_ohm(span)) == pytest.approx(span, abs=tolerance_k)


def test_the_two_inconsistent_certificates_are_flagged():
    cases = [case for case in outside("sprt_certificates.json")["cases"] if case["use"] == "must be flagged"]
    assert len(cases) == 2
    for case in cases:
        certified = _certificate(case)[0]
        assert "Sn" in certified.flags[0]
        worst = max(abs(check.residual.mk) for check in certified.checks)
        assert worst == pytest.approx(case["checked"]["max_temperature_residual_mK"], rel=0.015)


def test_a_certificate_is_forgiven_its_rounding_but_not_a_slip():
    details = {"r_tpw_ohm": "25.00000", "8.a": "-2.0000e-4", "8.b": "0.0000e-5", "values": "w", "ga.value": "1.11812"}
    details |= {point + ".value": f"{(WR[point] + 2e-4) / 1.0002:.6f}" for point in ("sn", "zn")}
    assert read_certificate(details).flags == []
    assert len(read_certificate(details | {"8.a": "-2.0200e-4"}).flags) == 2
    with pytest.raises(InputError) as refusal:
        read_certificate(details | {"8.b": ""})
    assert refusal.value.field == "8.b"


def test_the_pt100_fit_of_the_ptb_example():
    (case,) = outside("cvd_fit_example.json")
    fit = fit_cvd(case["t_C"], case["R_ohm"])
    for (name, value), digit in zip(case["checked"]["unweighted_refit"].items(), (1e-5, 1e-8, 1e-11), strict=True):
        assert fit.constants[name] == pytest.approx(value, abs=digit / 2)


def test_a_cvd_fit_finds_the_iec_60751_constants():
    t_c = np.array([-196.0, -80, -40, 0, 100, 200, 400])
    r_ohm = 100 * (1 + 3.9083e-3 * t_c - 5.775e-7 * t_c**2 - 4.183e-12 * (t_c < 0) * (t_c - 100) * t_c**3)
    expected = {"R0": 100, "A": 3.9083e-3, "B": -5.775e-7, "C": -4.183e-12}
    assert fit_cvd(t_c, r_ohm).constants == pytest.approx(expected, rel=1e-9, abs=0)
    r_ohm[4] += 0.01
    assert fit_cvd(t_c, r_ohm).residual_mk.argmax() == 4


@pytest.mark.parametrize("numbers", [(4, 8), (5,), (6,), (10,), (3, 7), (1,)])
@pytest.mark.parametrize("residual", [2.4e-4, 1e-3])
def test_a_least_squares_fit_finds_the_thermometer(numbers, residual):
    true = thermometer(*numbers, residual=residual)
    t_c = np.geomspace(*np.add(true.range_c, 273.15), 25) - 273.15
    fit = fit_deviation(t_c, true.resistance_ohm(t_c), numbers)
    assert fit.sensor.r_tpw_ohm == pytest.approx(25.5, rel=1e-9)
    assert np.abs(fit.residual_mk).max() < 1e-5


def test_least_squares_refuses_too_few_or_wrong_points():
    with pytest.raises(InputError, match="do not determine the 3"):
        fit_cvd([0, 0.001, 100, 100.002], [100, 100.0004, 138.5, 138.501])
    with pytest.raises(InputError, match="do not determine the 5"):
        fit_deviation([0, 50, 100, 150, 200], [100, 119.4, 138.51, 157.33, 175.86], [4, 8])
    with pytest.raises(InputError, match=r"185\.3 Ω at 100"):
        fit_cvd([0, 50, 100, 200], [100, 119.4, 185.3, 175.86])


def test_the_scales_convert_there_and_back():
    rows = outside("t90_minus_t68.csv")
    assert len(rows) == 258
    for row in rows:
        t90_c = float(row["T_K"]) - 273.15
        assert t90_from_t68(t68_from_t90(t90_c)) == pytest.approx(t90_c, abs=1e-9)


def test_an_old_characteristic_converts():
    old = Ipts68Sensor(10.46144, 3.9265e-3, 1.4960, 5.73e-7, 2.57e-14)
    new = its90_from_ipts68(old)
    assert list(new.subranges) == [4, 7, 8]
    for t68_c, t90_c, within_k in ((419.58, 419.527, 1e-9), (231.9681, 231.928, 1e-9), (100.0, 99.974, 0.001)):
        assert new.temperature_c(old.resistance_ohm(t68_c)) == pytest.approx(t90_c, abs=within_k)
    t68_c = np.linspace(*old.range_c, 300)
    assert new.temperature_c(old.resistance_ohm(t68_c)) == pytest.approx(t90_from_t68(t68_c), abs=0.005)
    with pytest.raises(OutOfRange):
        new.resistance_ohm(650.0)
    for top_68, top_90 in ((100.0, 99.974), (419.58, 419.527), (450.0, 449.94)):
        short = its90_from_ipts68(Ipts68Sensor(25.0, 3.9265e-3, 1.4963, t_max_c=top_68))
        assert short.range_c == pytest.approx((0, top_90), abs=0.002)


def test_sensor_files_go_both_ways():
    for sensor in (thermometer(1, 5, 6), Its90Sensor(25.0, {10: {"a": -1e-4}}, 10.0, 100.0)):
        assert sensor_from_json(sensor_to_json(sensor)) == sensor
    by_hand = '{"format": 1, "scale": "its90", "r_tpw_ohm": "25,5", "subranges": {"8": {"A8": "-2,8e-4", "b8": 0}}}'
    assert sensor_from_json(by_hand) == Its90Sensor(25.5, {8: {"a": -2.8e-4, "b": 0}})


@pytest.mark.parametrize(
    ("subranges", "cause"),
    [
        ({"8": {"a": -2e-4}}, "coefficients a, b, but"),
        ({"8": {"a": -2e-4, "b": 0, "c": 1e-6}}, "coefficients a, b, but"),
        ({"8": {"a7": -2e-4, "b7": 0}}, "given: a7, b7"),
        ({"8": {"a": -2.8, "b": 0}}, "outside"),
        ({"8": {"a": -0.28, "b": 0}}, "no platinum curve"),
        ({"8": {"a": float("nan"), "b": 0}}, "nan"),
        ({"8": {"a": 0, "a8": 0, "b": 0}}, "twice"),
        ({"0": {"a": 0}}, "1 to 11"),
        ({}, "at least one"),
    ],
)
def test_a_slip_in_a_sensor_file_is_named(subranges, cause):
    with pytest.raises(InputError, match=cause):
        sensor_from_json(json.dumps({"format": 1, "scale": "its90", "r_tpw_ohm": 25.5, "subranges": subranges}))
