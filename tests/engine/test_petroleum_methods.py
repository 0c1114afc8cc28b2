"""The three methods of GOST 3900-85, from entries to outcome."""

from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import petroleum as made
from support.petroleum import CLEAR, NOW, WATER, both, job, levels, readings, shown
from tripoint.engine import InputError
from tripoint.engine.equipment import Equipment
from tripoint.engine.petroleum.methods import astm, bicapillary, calibration, capillary, hydrometer
from tripoint.engine.petroleum.methods.uses import Use

U_TUBE = both(empty_g="25.0000", t_c="40", left="4.0", right="4.0", filled_g="29.1767")
LIQUID = {"state": "liquid", "t_c": "20"} | both(empty_g="30.0000", filled_g="51.2232")
SOLID = {"state": "solid", "t_c": "20"} | both(empty_g="30.0000", filled_g="42.7369", topped_g="55.2013")


def floated(values, *equipment):
    return hydrometer.assess(job("hydrometer", CLEAR | values, *equipment))


def weighed(values, *equipment, record=None, counts=(1, 2)):
    record = record or made.capillary()
    held = {f"d{n}.use": str(Use.of(record, count)) for n, count in enumerate(counts, 1)}
    return capillary.assess(job("capillary", values | held, record, *equipment))


def first(sheet):
    return {label: cells[1] for label, cells in sheet.readings.items()}


@pytest.mark.parametrize(
    ("clarity", "second", "result"),
    [("clear", "0.8505", "0.8503"), ("clear", "0.8506", None), ("dark", "0.8506", "0.8503"), ("dark", "0.8507", None)],
)
def test_repeatability_passes_at_its_limit(clarity, second, result):
    sheet = floated(readings(("0.8500", second), "20") | {"clarity": clarity})
    assert sheet.outcome.verdict == ("passed" if result else "refused")
    assert shown(sheet).get("Density at 20 °C") == result


def test_rounding_to_three_decimals_does_not_fail_a_test():
    assert floated(readings(("0.6404", "0.6406"), "20")).outcome.verdict == "passed"


def test_the_temperature_must_hold():
    assert floated(readings("0.85", "20.1") | {"d1.after_c": "20.3"}).outcome.verdict == "passed"
    outcome = floated(readings("0.85", "20.1") | {"d1.after_c": "20.4"}).outcome
    assert outcome.verdict == "incomplete" and "0.3 °C" in outcome.problems["d1.after_c"]


def test_corrections_of_the_instruments_and_the_meniscus():
    values = readings("0.8450", "31.5") | {"meniscus": "0.001", "correction_g_cm3": "-0.0001"}
    thermometer = Equipment(kind="thermometer", name="T", corrections=((30, 0.3),))
    assert shown(floated(values, thermometer))["Density at 20 °C"] == "0.8541"  # 0.8463 at 31.8 °C
    certified = Equipment(kind="petroleum_hydrometer", name="H", corrections=((0.84, 0.0001), (0.85, 0.0003)))
    sheet = floated(values, thermometer, certified)
    assert shown(sheet)["Density at 20 °C"] == "0.8544" and "correction_g_cm3" not in sheet.asked
    assert "does not cover" in floated(readings("0.86", "20"), certified).problems["d1.reading_g_cm3"]
    assert "Table 2" in floated(readings("1.01", "20") | {"meniscus": "0.0005"}).problems["d1.reading_g_cm3"]
    assert floated(values, thermometer, thermometer).outcome.verdict == "incomplete"


def test_warnings():
    assert "repaired cell" in floated(readings("0.7400", "-13")).notes[0]
    assert "2 °C that table 1" in floated(readings("0.65", "5") | {"volatility": "high"}).notes[0]
    assert "90 °C that table 1" in floated(readings("0.95", "95")).notes[0]
    assert floated(readings("0.85", "20")).notes == []


@pytest.mark.parametrize(("theirs", "verdict"), [("0.8512", "agree"), ("0.8487", "do not agree")])
def test_a_second_laboratory(theirs, verdict):
    sheet = floated(readings("0.8500", "20") | {"other.density_g_cm3": theirs})
    assert shown(sheet)["Reproducibility"] == f"The results {verdict}: the limit is 0.0012 g/cm³"
    assert sheet.outcome.verdict == "passed"


def lot(basis, t_c="20"):
    return {"commodity": "refined", "consignment.basis": basis, "consignment.amount": "1000", "consignment.t_c": t_c}


@pytest.mark.parametrize(
    ("assess", "values", "tonnes"),
    [
        (floated, readings("0.8500", "40"), "863.000"),  # cells of annex 1
        (floated, readings("0.7300", "-20"), "695.900"),
        (floated, readings("0.6404", "20"), "640.000"),
        (lambda values: bicapillary.assess(job("bicapillary", values, made.bicapillary())), U_TUBE, "849.500"),
        (weighed, LIQUID, "850.000"),
    ],
)
def test_a_consignment_agrees_with_itself_and_with_the_density_stated(assess, values, tonnes):
    measured, at_20 = (shown(assess(values | lot(basis))) for basis in ("volume", "volume20"))
    assert (measured["Volume at 20 °C"], measured["Mass in vacuum"]) == ("1000.000", tonnes)
    assert float(tonnes) == pytest.approx(1000 * float(measured["Density at 20 °C"]))
    assert at_20.items() <= measured.items()
    assert shown(assess(values | lot("volume", "15")))["Volume at 15 °C"] == "1000.000"


@pytest.mark.parametrize(
    ("pair", "t_c", "column", "difference", "verdict"),
    [
        (("0.8445", "0.8450"), "10", "0.840", "0.0005", "passed"),
        (("0.7049", "0.7050"), "70", "0.700", "0.0001", "passed"),
        (("0.7051", "0.7049"), "70", "0.710", "0.0002", "passed"),  # a tie goes upward
        (("0.7040", "0.7050"), "70", "0.700", "0.0010", "refused"),
        (("0.5048", "0.5050"), "12", "0.510", "0.0002", "passed"),  # column 0.500 is blank here
    ],
)
def test_both_determinations_use_one_column(pair, t_c, column, difference, verdict):
    sheet = floated(readings(pair, t_c))
    assert [str(found.column_g_cm3) for found in sheet.look_ups.values()] == [column] * 2
    assert sheet.outcome.verdict == verdict and f"differ by {difference}" in sheet.outcome.summary


def test_readings_without_a_common_neighbour_keep_their_own_columns():
    sheet = floated(readings(("0.8630", "0.8500"), ("20", "40")))
    assert [str(found.column_g_cm3) for found in sheet.look_ups.values()] == ["0.860", "0.850"]
    assert shown(sheet)["Density at 20 °C"] == "0.8630"


def test_a_bicapillary_test_uses_one_column():
    values = U_TUBE | both(filled_g=("29.1690", "29.1700"))  # 834.87 and 835.07 kg/m³
    sheet = bicapillary.assess(job("bicapillary", values, made.bicapillary()))
    assert [str(found.column_g_cm3) for found in sheet.look_ups.values()] == ["0.830"] * 2


def test_the_mean_is_rounded_once():
    figures = shown(floated(readings("0.6404", "20") | {"correction_g_cm3": "0.00005"}))
    assert (figures["Determination 1"], figures["Density at 20 °C"]) == ("0.640 (0.64045)", "0.640")
    sheet = floated(readings(("0.8500", "0.8501"), "20") | {"correction_g_cm3": "-0.00004"})
    assert shown(sheet)["Density at 20 °C"] == "0.8500"  # 0.85001


def test_a_certificate_of_one_point_is_named():
    thermometer = Equipment(kind="thermometer", name="T", corrections=((30, 0.3),))
    certified = Equipment(kind="petroleum_hydrometer", name="H", corrections=((0.7, -0.0002),))
    known = {"commodity": "crude", "source": "glass20", "density_kg_m3": "850", "t_c": "5"}
    for sheet in (
        floated(readings("0.8500", "5"), thermometer, certified),
        astm.assess(job("d1250", known, thermometer, certified)),
    ):
        points = [line.text for line in sheet.working if "only certified point" in line.label]
        assert points == ["+0.3 °C at 30 °C", "−0.0002 g/cm³ at 0.7 g/cm³"]
        assert all(point in note for point, note in zip(points, sheet.notes, strict=True))


@pytest.mark.parametrize(
    ("values", "formula", "ratio", "buoyancy", "density", "result"),
    [
        (LIQUID, 2, "0.851353", "0.178", "850.00", "0.8500"),
        (LIQUID | both(filled_g="50.8836") | {"t_c": "40"}, 3, "0.837730", "0.195", "836.00", "0.8360"),
        (SOLID, 4, "1.021862", "−0.026", "1020.00", "1.020"),
        (SOLID | both(topped_g="55.1899") | {"t_c": "25"}, 5, "1.020929", "−0.025", "1018.94", "1.019"),
    ],
)
def test_formulas_1_to_5(values, formula, ratio, buoyancy, density, result):
    sheet = weighed(values)
    cells = first(sheet)
    assert (cells["Mass ratio R"], cells["Buoyancy correction C, kg/m³"]) == (ratio, buoyancy)
    assert cells[f"Density by formula ({formula}), kg/m³"] == density
    assert shown(sheet)[f"Density at {values['t_c']} °C"] == result
    assert cells.get("Exact density, kg/m³") == ("1020.00" if formula == 5 else None)
    assert any("Formula (5)" in note for note in sheet.notes) == (formula == 5)


def test_relative_density_and_four_figures():
    assert shown(calibration.water_number(WATER)[0])["Water number"] == "24.9288"
    assert shown(weighed(LIQUID))["Relative density 20/20 °C"] == "0.8515"  # 850 / 998.2019
    assert [str(capillary.four_figures(x)) for x in (0.99994, 0.99995, 1.0205)] == ["0.9999", "1.000", "1.021"]


@pytest.mark.parametrize(
    ("values", "key", "message"),
    [
        (LIQUID | {"d2.filled_g": "29.9"}, "d2.filled_g", "more than the empty one, 30 g"),
        (LIQUID | {"d1.filled_g": "512.232"}, "d1.filled_g", "Check the weighings"),
        (SOLID | {"d1.filled_g": "30"}, "d1.filled_g", "more than the empty one"),
        (SOLID | {"d1.topped_g": "42"}, "d1.topped_g", "more than part-filled"),
        (SOLID | {"d1.topped_g": "70"}, "d1.topped_g", "no room"),
        (SOLID | {"t_c": "-5"}, "t_c", "Temperature of the water"),
    ],
)
def test_impossible_weighings_are_named_at_their_field(values, key, message):
    outcome = weighed(values).outcome
    assert outcome.verdict == "incomplete" and list(outcome.problems) == [key] and message in outcome.problems[key]


def test_a_capillary_job_is_judged_on_the_count_that_it_holds():
    assert weighed(LIQUID, counts=(19, 20)).outcome.verdict == "passed"
    assert "new water number" in weighed(LIQUID, counts=(20, 21)).outcome.summary
    assert weighed(LIQUID, counts=(1,)).outcome.verdict == "incomplete"


def test_another_temperature_needs_the_glass():
    record = made.capillary(glass="")
    assert weighed(LIQUID | {"t_c": "20.1"}, record=record).outcome.verdict == "passed"
    assert "name the glass" in weighed(LIQUID | {"t_c": "40"}, record=record).problems["t_c"]


def test_formulas_6_and_7():
    sheet = bicapillary.assess(job("bicapillary", U_TUBE, made.bicapillary()))
    cells = first(sheet)
    assert (cells["Mass ratio R"], cells["Density by formula (7), kg/m³"]) == ("0.837719", "836.41")
    assert (sheet.outcome.verdict, shown(sheet)["Density at 20 °C"]) == ("passed", "0.8495")


def test_the_bicapillary_limit_holds_only_in_its_range():
    def verdict(filled):
        return bicapillary.assess(job("bicapillary", U_TUBE | both(filled_g=filled), made.bicapillary())).outcome

    assert verdict(("29.1767", "29.1867")).verdict == "refused"
    assert verdict(("29.1767", "29.7767")).verdict == "refused"  # their mean is out of the range
    assert "sets no limit" in verdict(("29.6767", "29.6867")).summary


def test_the_line_is_not_extrapolated_and_lasts_a_year():
    def problems(values, days):
        return bicapillary.assess(job("bicapillary", values, made.bicapillary(when=NOW - timedelta(days)))).problems

    assert "2 to 14" in problems(U_TUBE | {"d1.right": "10.5"}, 0)["d1.right"]
    assert problems(U_TUBE, 365) == {}
    assert "ran out on 2026-03-09" in problems(U_TUBE, 366)["pycnometer"]


def test_the_rejection_rule():
    assert (
        calibration.line(levels("4.29"))[0].outcome.verdict == "passed"
    )  # 2.9 divisions off the chord, 1.9 off the line
    with pytest.raises(InputError, match="Measure it again"):
        made.bicapillary(levels("4.31"))
    unfit = made.bicapillary(levels("4.31") | {"confirmed": "yes"})
    assert "unfit" in bicapillary.assess(job("bicapillary", U_TUBE, unfit)).outcome.summary
    same = calibration.line(levels() | {"p3.left": "4.0", "p3.right": "4.0"})[0]
    assert "three different levels" in same.outcome.summary


_LOAD = {"commodity": "crude", "consignment.basis": "volume", "consignment.amount": "9", "consignment.t_c": "9"}
_TEXTS = st.sampled_from(["", "x", "0", "-1", "1e300", "1e-300", "0.85", "850", "30.0000", "42.7369", "air", "solid"])


@given(st.data())
def test_no_entry_makes_a_method_raise(data):
    record = made.capillary()
    held = {f"d{n}.use": str(Use.of(record, n)) for n in (1, 2)}
    known = {"source": "true", "density_kg_m3": "850", "t_c": "30"}
    for module, values in (
        (hydrometer, CLEAR | readings("0.85", "30")),
        (capillary, SOLID | held | {"t_c": "45"}),
        (bicapillary, U_TUBE),
        (astm, known),
    ):
        slips = data.draw(st.dictionaries(st.sampled_from(list(module.INPUTS)), _TEXTS, max_size=3))
        outcome = module.assess(job("any", _LOAD | values | slips, record, made.bicapillary())).outcome
        assert outcome.summary and (outcome.verdict == "incomplete" or not outcome.problems)
