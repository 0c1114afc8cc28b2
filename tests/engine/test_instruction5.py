"""The formulas and tables of Instruction no. 5 against its printed tables and worked examples."""

import subprocess
import sys
from decimal import Decimal

import numpy as np
import pytest

from support.comparisons import TINSLEY, record
from support.prt import printed_rows
from tripoint.engine import InputError
from tripoint.engine.thermometry import boiling, fit_ipts68, reduction
from tripoint.engine.thermometry.session.reference import read_reference
from tripoint.engine.thermometry.session.sequence import slots
from tripoint.engine.thermometry.steam import Mercury, steam_pressure
from tripoint.records.batch.kind import load_kind
from tripoint.records.tables.kind import build_table
from tripoint.records.tables.kinds.instruction5 import TABLES


def columns(name, *keys):
    rows = printed_rows(name)
    return [np.array([float(row[key]) for row in rows]) for key in keys]


@pytest.mark.parametrize(
    ("name", "printed", "column", "tolerance"),
    [
        ("annex1_table1a_boiling_hPa.csv", "p_hPa", "p_hpa", 0.0051),
        ("annex1_table1b_boiling_mmHg.csv", "p_mmHg", "p_mmhg", 0.01),
    ],
)
def test_calc_boiling_gives_table_1(name, printed, column, tolerance):
    p, t_c = columns(name, printed, "t_degC")
    (computed,) = load_kind("boiling").plan({}, [column]).compute(p)
    assert np.abs(computed - t_c).max() <= tolerance


@pytest.mark.parametrize(
    ("reading", "unit", "printed", "p"),
    [
        (752.25, "mmHg", (-0.10, -2.63, 0.46, -0.03, 0, 0), 749.95),
        (1002.92, "hPa", (-0.13, -3.51, 0.61, -0.04, 0, 0), 999.85),
    ],
)
def test_the_example_of_paragraph_33(reading, unit, printed, p):
    mercury = Mercury(21.5, 52.25, 130)
    found = steam_pressure(reading, unit, certificate=printed[0], mercury=mercury, sensor_above_m=0.05)
    assert found.corrections == pytest.approx(printed, abs=0.005)
    assert found.p == pytest.approx(p, abs=0.01)
    assert found.t_c == pytest.approx(99.627, abs=0.0005)


def test_levels_count_beyond_30_cm_and_overpressure_by_table_5():
    assert steam_pressure(750, "mmHg", sensor_above_m=0.3).p == 750
    found = steam_pressure(750, "mmHg", sensor_above_m=2, overpressure_mm_water=10)
    assert found.corrections[4:] == pytest.approx((-0.2, 0.74), abs=0.005)


@pytest.mark.parametrize("p", [752.25, float("nan"), 101325])
def test_a_pressure_in_another_unit_is_refused(p):
    with pytest.raises(InputError, match="880 hPa to 1140 hPa"):
        boiling.boiling_c(p)


def test_equation_3_follows_the_vapour_pressure_over_its_range():
    """IAPWS-95 is on ITS-90; near the steam point t68 − t90 is 0.026 K at 100 °C, in proportion to t."""
    props = pytest.importorskip("CoolProp.CoolProp").PropsSI
    for p_hpa in (880.0, 950.0, 1050.0, 1140.0):
        t90_c = props("T", "P", 100 * p_hpa, "Q", 0, "Water") - 273.15
        assert boiling.boiling_c(p_hpa) == pytest.approx(1.000257 * t90_c, abs=0.002)


@pytest.mark.parametrize(
    ("table", "options", "name", "keys", "column", "tolerance"),
    [
        ("boiling-hpa", {}, "annex1_table1a_boiling_hPa.csv", ("p_hPa", "t_degC", {}), 0, "0.01"),
        ("boiling-mmhg", {}, "annex1_table1b_boiling_mmHg.csv", ("p_mmHg", "t_degC", {}), 0, "0.01"),
        (
            "barometer-temperature",
            {},
            "annex1_table2_barometer_temperature.csv",
            ("t_degC", "correction", {"reading": "760"}),
            6,
            "0.01",
        ),
        (
            "water-column",
            {},
            "annex1_table5_units.csv",
            ("value", "converted", {"from_unit": "mmH2O", "to_unit": "Pa"}),
            0,
            "0.001",
        ),
        ("water-column", {}, "annex1_table5_units.csv", ("value", "converted", {"to_unit": "mmHg"}), 1, "0.01"),
        ("mercury-column", {}, "annex1_table5_units.csv", ("value", "converted", {"from_unit": "mmHg"}), 0, "0.001"),
        ("ipts68-t68", {}, "annex3_t68.csv", ("t_prime_degC", "t68_degC", {}), 0, "1e-6"),
        (
            "ipts68-influence",
            {"points": "a"},
            "annex4a_influence.csv",
            ("t_prime_degC", "value", {"function": "phi1"}),
            0,
            "1e-6",
        ),
        (
            "ipts68-influence",
            {"points": "b"},
            "annex4b_influence.csv",
            ("t_prime_degC", "value", {"function": "phi2"}),
            1,
            "1e-6",
        ),
        (
            "ipts68-influence",
            {"points": "c"},
            "annex4c_influence.csv",
            ("t_prime_degC", "value", {"function": "phi3"}),
            2,
            "1e-6",
        ),
        (
            "ipts68-influence",
            {"points": "d"},
            "annex4d_influence.csv",
            ("t_prime_degC", "value", {"function": "dphi2"}),
            4,
            "1e-6",
        ),
        ("ipts68-wcct", {}, "annex5_wcct.csv", ("W_cct", "T68_K", {}), 0, "1e-5"),
        ("ipts68-coefficients", {}, "annex6_aj.csv", ("j", "a_j", {}), 0, "0"),
    ],
)
def test_each_table_is_its_annex(table, options, name, keys, column, tolerance):
    grid, (argument, value, wanted) = build_table(TABLES[table], options), keys
    cells = {Decimal(label): Decimal(row[column]) for label, row in zip(grid.rows.labels, grid.cells, strict=True)}
    rows = [row for row in printed_rows(name) if wanted.items() <= row.items()]
    assert max(abs(cells[Decimal(row[argument])] - Decimal(row[value])) for row in rows) <= Decimal(tolerance)


def test_the_gravity_tables_hold_the_example():
    options = {"p-from": "750", "p-to": "750"}
    for table, at, printed in (("barometer-latitude", "52.25", "0.46"), ("barometer-altitude", "130", "-0.03")):
        assert build_table(TABLES[table], options | {"x-from": at, "x-to": at}).cells == [[printed]]


def test_the_steam_example_of_paragraphs_34_and_35():
    table = record("sprt68", 1, grade="reference", r0_ohm="10.46135", table="1,39 99,3138; 1,40 101,9005")
    assert read_reference(table).temperature_c(14.55334 / 10.46146) == (pytest.approx(99.608, abs=0.0005), "§34.1")
    assert reduction.r100_ohm(13.91252, 10.00151, 99.608) == pytest.approx(13.92768, abs=1e-5)


def test_equation_4():
    slope = reduction.steam_slope(1, 1.3927302, 2.5689988)
    (printed,) = (row["t68_degC"] for row in printed_rows("annex7_213879_above_0C.csv") if row["W"] == "1.39")
    assert reduction.steam_by_slope_c(1.39, 1.3927302, slope) == pytest.approx(float(printed), abs=0.0004)
    with pytest.raises(InputError):
        reduction.steam_by_slope_c(1.38, 1.3927302, slope)


def test_the_sodium_example_of_annex_2():
    ratios = {key: str(r / 10.00060 * 1.0000398) for key, r in (("w100", 13.92441), ("w_zn", 25.67815))}
    reference = read_reference(record("sprt68", 1, grade="I", r0_ohm="10.0002", **ratios))
    t_c, _ = reference.temperature_c(13.84002 / 10.00050 * 1.0000398)
    assert t_c == pytest.approx(97.8205, abs=0.0001)
    assert reduction.r100_ohm(13.84002, 10.00050 / 1.0000398, t_c) == pytest.approx(13.92427, abs=1e-5)
    sensor = fit_ipts68({"tpw": 10.00050, "na": 13.84002, "zn": 25.67789}, {"na": 97.8205})
    assert sensor.resistance_ohm(100.0) == pytest.approx(13.92427, abs=1e-5)
    with pytest.raises(InputError, match="temperature of its cell"):
        fit_ipts68({"tpw": 10.00050, "na": 13.84002, "zn": 25.67789})


def test_the_oxygen_example_of_paragraph_37():
    below_k = reduction.below_oxygen_k(6.03719, 6.0340, 24.7448)
    assert below_k == pytest.approx(-0.0297, abs=0.0001)
    assert reduction.r_oxygen_ohm(6.21214, 25.4687, below_k) == pytest.approx(6.20886, abs=1e-5)


def test_the_linear_reduction_is_6_mk_out_in_nitrogen():
    """Annex 5 begins above nitrogen, so its coldest row stands in for the full function's check."""
    w, t_k = columns("annex5_wcct.csv", "W_cct", "T68_K")
    assert reduction.cold_temperature_c(w[0], 0, 0) + 273.15 == pytest.approx(t_k[0], abs=1e-5)
    linear_k = 90.188 - reduction.below_oxygen_k(reduction.cold_w(77.35 - 273.15, 0, 0), 0.24379909, 1)
    assert abs(linear_k - 77.35) == pytest.approx(0.006, abs=0.001)
    with pytest.raises(InputError):
        reduction.r_oxygen_ohm(4.8, 25, 12.8)


def test_a_bath_reading_is_carried_to_the_point():
    """Rows of annex 7 within 2.5 K of zinc give that thermometer's W(Zn)."""
    for w, t_c in ((2.57, 419.8665), (2.563, 417.0060 + 0.3 * 2.8605 - 0.0003)):
        assert reduction.w_at_point(419.58, w, t_c) == pytest.approx(2.5689988, abs=0.2e-3 * 0.0035)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"grade": ""}, "which standard"),
        ({"alpha": "3.9273"}, "α"),
        ({"alpha": "3.9273e-3", "delta": "1.4867"}, "disagree"),
        ({"table": "1.39 99.3138; 1.40"}, "pairs"),
        ({"table": "1.39 93.3138; 1.40 101.9005"}, "W = 1.39"),
    ],
)
def test_slips_in_a_reference_record_are_named(change, cause):
    with pytest.raises(InputError, match=cause):
        read_reference(record("sprt68", 1, **TINSLEY | change))


@pytest.mark.parametrize("compensator", [False, True])
@pytest.mark.parametrize(
    ("way", "references", "sensors"), [("steam", 1, 1), ("steam", 2, 1), ("gas", 2, 1), ("bath", 1, 3)]
)
def test_every_series_is_symmetric(way, references, sensors, compensator):
    plan = slots(way, references, sensors, compensator=compensator)
    for number in {slot.series for slot in plan}:
        channels = [slot.channel for slot in plan if slot.series == number]
        assert channels == channels[::-1]
    assert plan[-1].series == {"steam": 3 + 2 * compensator, "gas": 6 + 4 * compensator, "bath": 4}[way]


def test_the_bridge_sequences_are_those_printed():
    assert (
        " ".join(s.channel for s in slots("bath", 1, 3, compensator=False)[:10])
        == "ref1 x1 x2 x3 ref1 ref1 x3 x2 x1 ref1"
    )
    assert " ".join(s.channel for s in slots("steam", 2, 1, compensator=False)[:14:2]) == "ref1 x1 ref2 x1 ref2 x1 ref1"


def test_the_boiling_point_and_the_curves_load_without_the_rest():
    code = (
        "import sys, tripoint.engine.thermometry.boiling, tripoint.engine.thermometry.rtd;"
        "print([name for name in sys.modules if 'its90' in name or 'ipts68' in name or name == 'msgspec'])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"
