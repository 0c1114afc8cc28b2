from dataclasses import replace
from statistics import fmean

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import structs

from support import rtd
from support.monte_carlo import standard_deviations
from support.rtd import batch, both_series, measured, read, with_values
from tripoint.engine.thermometry.rtd import results, rules
from tripoint.engine.thermometry.rtd.procedure import assess
from tripoint.engine.uncertainty.sources import as_edited

VOLTAGES = {"method": "compensator", "current_ma": "2", "room_c": "20"}
AT_400 = {"p1.t_c": "400"}
IEC = {"curve": "pt385", "thermometer_scale": "its90"}
BUDGET = {"u.sensor": "0.005", "u.ice.0": "0.004", "u.steam.100": "0.01", "u.bath.400": "0.02", "u.leads": "0.005"}


def only(job):
    (judgement,) = assess(job).judgements
    return judgement


def problems(job):
    return assess(job).outcome.problems


def test_annex_1_bridge_sheet():
    job = batch(serials="123", equipment=(structs.replace(rtd.BRIDGE, corrections=((100.0, 0.02),)), rtd.THERMOMETER))
    job = read(
        job,
        "zero.1",
        r1=["100.015", "100.015", "100.012", "100.015", "100.012"],
        r2=["100.005", "100.002", "100.005", "100.002", "100.002"],
        r3=["99.990", "99.992", "99.995", "99.992", "99.990"],
    )
    series = assess(job).series["zero.1"]
    assert list(series.indications.values()) == pytest.approx([100.014, 100.003, 99.992], abs=5e-4)
    assert [each.at("zero").r_ohm for each in assess(job).judgements] == pytest.approx(
        [100.034, 100.023, 100.012], abs=5e-4
    )


def test_annex_2_compensator_sheet():
    """The legible rows of the annex; its 99.972 Ω is a misprint of 0.99895 × 100.032."""
    job = batch(VOLTAGES, "123", (rtd.COMPENSATOR, rtd.RESISTOR, rtd.THERMOMETER))
    job = read(job, "zero.1", tn="20.2", un="201.205", u1="200.993", u2="200.886", u3="202.056")
    found = [each.at("zero").r_ohm for each in assess(job).judgements]
    assert [r_ohm / 100.032 for r_ohm in found] == pytest.approx([0.99895, 0.99841, 1.00423], abs=5e-6)
    assert found == pytest.approx([99.927, 99.873, 100.455], abs=1e-3)


def test_annex_3_protocol():
    first, second, third = judgements = assess(rtd.annex_3()).judgements
    assert [each.change_ohm for each in judgements] == pytest.approx([0.010, 0.015, 0.015])
    assert [each.at("zero").r_ohm for each in judgements] == pytest.approx([100.025, 99.981, 100.003], abs=5e-4)
    assert [each.at("hundred").r_ohm for each in judgements] == pytest.approx([138.451, 138.386, 138.423], abs=5e-4)
    assert first.ratio == pytest.approx(1.3842, abs=5e-5)
    assert (first.verdict, second.verdict, third.verdict) == ("Class 1", "Class 1", "Class 2")
    assert "At 500 °C" in third.reasons[0]


def test_equation_2_uses_the_restored_k():
    job = both_series(both_series(batch(), "zero", r1="100.025"), "hundred", r1="138.300", tk="99.6")
    assert only(job).at("hundred").r_ohm == pytest.approx(138.451, abs=5e-4)  # the printed k gives 138.214


@pytest.mark.parametrize(
    ("procedure", "curve", "r_at_99", "r100"),
    [("rtd_copper", "cu428", "142.372", 142.8), ("rtd_nickel", "ni617", "161.0345", 161.7186 + 0.0124)],
)
def test_copper_and_nickel(procedure, curve, r_at_99, r100):
    """Nickel's k of 8e-4 is 1.24e-4 more than its curve's 100 B, which is 0.0124 Ω a kelvin."""
    job = batch(IEC | {"curve": curve, "high_c": "150"}, procedure=procedure)
    judgement = only(both_series(both_series(job, "zero", r1="100.000"), "hundred", r1=r_at_99, tk="99"))
    assert judgement.at("hundred").r_ohm == pytest.approx(r100, abs=2e-4)
    assert judgement.grade.name == {"cu428": "A", "ni617": "C"}[curve]


def test_equation_3_subtracts_leads_above_a_thousandth_of_r0():
    job = measured(
        batch({"wires": "2", "sensor.1.lead_ohm": "0.5", "sensor.1.lead_alpha": "0.00393"}), "100.461", "139.157"
    )
    assert 139.157 - only(job).at("hundred").r_ohm == pytest.approx(0.6572)
    assert 100.461 - only(job).at("zero").r_ohm == pytest.approx(0.4607)
    assert only(with_values(job, {"sensor.1.lead_ohm": "0.1"})).at("zero").r_ohm == pytest.approx(100.461)
    assert "sensor.1.lead_alpha" in problems(batch({"wires": "2", "sensor.1.lead_ohm": "0.101"}))


def test_the_examples_of_paragraph_24():
    assert rules.reduced_ohm(246.820, 398.75, 400, 0.345) == pytest.approx(247.251, abs=5e-4)
    judgement = only(both_series(measured(batch(AT_400)), "p1", r1="246.820", tk="398.75"))
    result = judgement.at("p1")
    assert result.r_ohm == pytest.approx(247.251, abs=1e-3)  # with the curve's own slope, 0.3444
    assert result.deviation_ohm == pytest.approx(0.21, abs=0.005)
    assert judgement.grade.tolerance_k(400) * result.slope_ohm_per_k == pytest.approx(0.33, abs=0.005)
    assert judgement.grade.name == "1"

    details = {"grade": "II", "r0_ohm": "100.001", "table": "2.49 397.139; 2.50 399.981"}
    job = batch(
        AT_400 | {"hundred.by": "2", "p1.by": "9"},
        equipment=(rtd.BRIDGE, rtd.THERMOMETER, rtd.record(9, "sprt68", details=details)),
    )
    assert assess(read(job, "p1.1", r1="246.820", rk="249.568")).series["p1.1"].t_c[0] == pytest.approx(
        398.746, abs=5e-4
    )


def test_steam_from_a_mercury_barometer_and_on_the_curves_scale():
    """The example of Instruction no. 5, §33. At 100 °C, t90 − t68 is −0.026 K."""
    barometer = structs.replace(rtd.BAROMETER, corrections=((1000.0, -0.1333),))
    site = {"barometer.mercury": "yes", "pressure_unit": "mmHg", "site.latitude_deg": "52.25", "site.altitude_m": "130"}
    job = read(batch(site, equipment=(rtd.BRIDGE, barometer)), "hundred.1", p="752.25", tb="21.5", r1="138.360")
    assert assess(job).series["hundred.1"].t_c[0] == pytest.approx(99.627, abs=1e-3)
    assert assess(with_values(job, IEC)).series["hundred.1"].t_c[0] == pytest.approx(99.627 - 0.026, abs=1e-3)


def test_an_its90_reference_thermometer():
    """With no deviation, W at the tin point is the scale's own 1.89279768."""
    ideal = rtd.record(9, "reference_prt", details={"r_tpw_ohm": "25", "8.a": "0", "8.b": "0"})
    job = read(batch(IEC | {"p1.t_c": "230"}, equipment=(rtd.BRIDGE, ideal)), "p1.1", rk="47.319942", r1="187.540")
    assert assess(job).series["p1.1"].t_c[0] == pytest.approx(231.928, abs=1e-4)


@pytest.mark.parametrize(
    ("entries", "equipment", "key", "printed"),
    [
        ({}, (rtd.BRIDGE, rtd.THERMOMETER), "p1.1", "tk r1 r2 r3 tk r3 r2 r1 tk"),
        ({}, (rtd.BRIDGE, rtd.SPRT), "p1.1", "rk r1 r2 r3 rk r3 r2 r1 rk"),
        (
            VOLTAGES,
            (rtd.COMPENSATOR, rtd.RESISTOR, rtd.THERMOMETER),
            "p1.1",
            "tn tk un u1 u2 u3 tk un u3 u2 u1 un tk tn",
        ),
        (VOLTAGES, (rtd.COMPENSATOR, rtd.RESISTOR, rtd.SPRT), "p1.1", "tn un uk u1 u2 u3 uk un u3 u2 u1 uk un tn"),
        (VOLTAGES, (rtd.COMPENSATOR, rtd.RESISTOR, rtd.SPRT), "zero.1", "tn un u1 u2 u3 un u3 u2 u1 un"),
    ],
)
def test_the_reading_sequences_of_paragraphs_15_and_23(entries, equipment, key, printed):
    sheet = assess(batch(AT_400 | entries, "123", equipment)).series[key].sheet
    assert " ".join(row for row, column in sheet.order if column in sheet.measurements[0]) == printed


@pytest.mark.parametrize(("t_c", "limit"), [(-100, 0.04), (200, 0.02), (400, 0.05), (600, 0.08), (640, 0.1)])
def test_drift_limits(t_c, limit):
    job = batch({"low_c": "-200", "high_c": "650", "p1.t_c": t_c})
    r_ohm = f"{assess(job).setup.nominal_ohm(t_c):.3f}"

    def series(change_k):
        ramp = [f"{t_c + change_k * share:.4f}" for share in (0, 0.25, 0.5, 0.5, 0.75, 1)]
        return assess(read(job, "p1.1", r1=r_ohm, tk=ramp, minutes="1")).series["p1.1"]

    assert series(limit).done
    assert not series(-limit - 0.001).done
    assert "drifted" in series(limit + 0.001).faults[0]


def test_a_secondary_freezing_point_is_measured_first():
    job = read(batch({"p1.t_c": "232", "p1.medium": "freezing"}), "p1.1", r1="187.550")
    assert not assess(job).series["p1.1"].done
    job = read(job, "p1.own", tk=["231.90", "231.93", "231.93"])
    assert fmean(assess(job).series["p1.1"].t_c) == pytest.approx(231.92)
    assert only(job).at("p1").r_ohm == pytest.approx(187.550 + 0.08 * 0.36388, abs=1e-5)
    assert "§25.2" in problems(with_values(job, {"p1.1.minutes": "14"}))["p1.1.minutes"]


@pytest.mark.parametrize(
    ("entries", "key", "words"),
    [
        ({"current_ma": "2.1"}, "current_ma", "§12"),
        ({"r0_ohm": "1000"}, "current_ma", "1.385 mW"),
        ({"room_c": "22.6"}, "room_c", "§13.2"),
        ({"depth_cm": "19"}, "depth_cm", "§15.1"),
        ({"cycles": "1"}, "cycles", "§11.2"),
        ({"verification": "first"}, "p1.t_c", "third temperature"),
        ({"p1.t_c": "100"}, "p1.t_c", "already"),
        ({"p1.t_c": "600"}, "p1.t_c", "sensors' range"),
        ({"curve": "cu428"}, "curve", "Choose"),
        ({"method": "compensator"}, "equipment", "standard resistor"),
        ({"hot_insulation": "yes", "hot_insulation.hours": "1.9"}, "hot_insulation.hours", "§9"),
        (IEC | {"class": "AA", "p1.t_c": "300"}, "class", "only from −50 °C to 250 °C"),
        (rtd.listed("A1", "a1"), "sensor.2.serial", "already"),
        ({"sensor.1.insulation": ">10"}, "sensor.1.insulation", "does not show"),
        ({"sensor.1.inspection": "no"}, "sensor.1.remark", "what is wrong"),
        ({"zero.1.waited_min": "19"}, "zero.1.waited_min", "16.1"),
        ({"zero.1.r1.3": "1000.00"}, "zero.1.r1.3", "75 to 125"),
        ({"zero.1.r1.3": "100.100"}, "zero.1.r1.3", "spread over 0.256"),
        ({"zero.1.r1.3": "1OO"}, "zero.1.r1.3", "not a number"),
        ({"hundred.1.tk.1": "94.9"}, "hundred.1.tk.1", "more than 5 °C"),
    ],
)
def test_what_keeps_a_batch_from_its_verdict(entries, key, words):
    outcome = assess(with_values(measured(batch()), entries)).outcome
    assert outcome.verdict == "incomplete"
    assert words in outcome.problems[key]


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"sensor.1.inspection": "no", "sensor.1.remark": "cracked"}, "§7"),
        ({"new": "yes", "sensor.1.strength": "no"}, "§8"),
        ({"new": "yes", "multiple": "yes", "sensor.1.strength_between": "no"}, "between its circuits"),
        ({"sensor.1.insulation": "19.9"}, "19.9 MΩ; at least 20"),
        ({"hot_insulation": "yes", "hot_insulation.hours": "2", "sensor.1.insulation_hot": "0.4"}, "upper limit"),
    ],
)
def test_a_sensor_that_fails_early_needs_no_readings(entries, words):
    assert assess(batch(entries)).outcome.verdict == "refused"
    assert words in only(batch(entries)).reasons[0]


def test_ageing_comes_between_its_series_and_the_limit_itself_passes():
    job = read(batch({"verification": "first"} | AT_400, "12"), "before", r1="100.035", r2="100.035")
    assert assess(job).due == "ageing"
    assert "577.5" in problems(with_values(job, {"ageing.t_c": "550"}))["ageing.t_c"]
    job = read(with_values(job, {"ageing.t_c": "577", "ageing.hours": "4"}), "after", r1="100.015", r2="100.014")
    stable, unstable = assess(job).judgements
    assert (stable.state, unstable.state) == ("open", "rejected")
    assert "0.021 Ω" in unstable.reasons[0]
    assert list(assess(job).series["hundred.1"].sheet.sensors) == ["r1"]
    assert "before" not in assess(with_values(job, {"high_c": "300", "p1.t_c": "200"})).series


def test_classes_at_their_edges_and_outside_their_ranges():
    def verdict(r0, **entries):
        return only(measured(batch(IEC | entries), r0, "138.506"))

    assert verdict("100.039083").verdict == "Class AA"  # 0.1 K exactly
    assert verdict("100.039084").verdict == "Class A"
    assert "0.100003 °C; class AA allows ±0.100000" in verdict("100.039084").reasons[0]
    assert verdict("100.000", wires="2", **{"sensor.1.lead_ohm": "0"}).verdict == "Class B"
    assert verdict("99.900", **{"class": "A"}).verdict == "Rejected"
    assert verdict("99.760").verdict == "Rejected"
    hot = only(both_series(measured(batch(IEC | {"p1.t_c": "500"}), r100="138.506"), "p1", r1="280.978", tk="500"))
    assert (hot.verdict, hot.reasons) == ("Class B", ("Class A holds only from −100 °C to 450 °C.",))


def test_the_ratio_has_a_limit_of_its_own():
    assert (
        "R100/R0 deviates by −0.0008"
        in only(measured(batch(limits={"1_ratio": "0.0005"}), "100.025", "138.451")).reasons[0]
    )


def test_decision_rules():
    """At 0 °C the sensor is 0.141 K out, class 1 allows 0.15 K, and U is 0.016 K."""
    job = measured(batch(), "100.055")
    assert only(job).verdict == "Class 1"
    assert assess(with_values(job, {"decision_rule": "guarded"})).due == "budget"
    guarded = only(with_values(job, BUDGET | {"decision_rule": "guarded"}))
    assert guarded.at("zero").expanded_k == pytest.approx(2 * (0.004**2 + 0.005**2 + (0.002 / 0.390802) ** 2) ** 0.5)
    assert guarded.verdict == "Class 2"
    assert "guard band" in guarded.reasons[0]
    assert only(with_values(job, BUDGET | {"decision_rule": "non-binary"})).verdict == "Class 1, conditionally"


def test_budgets_agree_with_monte_carlo_and_with_a_hand_calculation():
    leads = {"wires": "2", "sensor.1.lead_ohm": "0.5", "sensor.1.lead_alpha": "0.00393", "hundred.by": "8"}
    job = batch(
        VOLTAGES | AT_400 | BUDGET | leads | {"current_ma": "1"},
        equipment=(rtd.COMPENSATOR, rtd.RESISTOR, rtd.SPRT, rtd.BAROMETER),
    )
    standard = {"tn": "20", "un": "100.030"}
    job = both_series(job, "zero", u1=[f"100.46{digit}" for digit in "1725394816"], **standard)
    job = both_series(job, "hundred", u1="139.010", p="1000.0", **standard)
    job = both_series(job, "p1", u1="247.990", uk="62.4300", **standard)
    found, judgement = assess(job), only(job)
    assert found.outcome.verdict == "passed"
    for result in judgement.points:
        model = results.unedited_model(found.setup, judgement.sensor, found.runs(judgement.sensor, result.point))
        model = replace(model, sources=as_edited(job, model.sources))
        assert standard_deviations(model, draws=3000)[0] == pytest.approx(result.budget.known_u, rel=0.05)
        assert result.budget.value == pytest.approx(result.r_ohm, abs=1e-9)
    steam = {part.source.key: abs(part.contribution) for part in judgement.at("hundred").budget.components}
    assert steam["reference"] == pytest.approx(0.2 * 0.028 * 0.381, rel=0.02)  # hPa · K/hPa · Ω/K
    assert steam["resistor"] == pytest.approx(20e-6 * 139, rel=0.02)
    assert steam["leads"] == pytest.approx(0.005 * 1.3144)
    hot = {part.source.key: abs(part.contribution) for part in judgement.at("p1").budget.components}
    assert hot["reference"] == pytest.approx(0.005 * 0.3444, rel=0.01)
    assert hot["meter_reference"] == pytest.approx(0.002 / 0.088 * 0.3444, rel=0.02)
    assert hot["resistor"] < 0.1 * 20e-6 * 248  # it is common to the sensor and the reference, and cancels


def test_doubts_are_told_but_block_nothing():
    job = read(measured(batch(BUDGET | {"u.steam.100": "0.03"}), "100.00"), "zero.2", r1="100.05")
    outcome = assess(job).outcome
    assert outcome.verdict == "passed"
    assert [
        words in doubt for words, doubt in zip(("§15.3", "differ by 0.128", "§15.2"), outcome.reasons, strict=True)
    ] == [True] * 3


FINISHED = rtd.annex_3()


@settings(max_examples=25)
@given(
    st.sampled_from(
        sorted({entry.key for entry in FINISHED.entries if ".r2" not in entry.key and ".r3" not in entry.key})
    ),
    st.sampled_from(["", "0", "-1", "1e300", "x", "no", "2", "2.5", ">", "850", "bath", "compensator"]),
)
def test_no_entry_makes_it_raise(key, value):
    assert assess(with_values(FINISHED, {key: value})).outcome.summary


def test_two_wire_copper_is_not_class_a():
    entries = IEC | {"curve": "cu428", "high_c": "120", "wires": "2", "sensor.1.lead_ohm": "0.05"}
    judgement = only(measured(batch(entries, procedure="rtd_copper"), "100.000", "142.800"))
    assert (judgement.verdict, judgement.reasons) == ("Class B", ("Class A is not open to two-wire sensors.",))


@pytest.mark.parametrize(
    ("kind", "details", "zero_ohm", "ohm_per_k"),
    [
        ("sprt68", {"grade": "II", "r0_ohm": "25", "alpha": "3.9265e-3", "delta": "1.4963"}, 25.0, 0.09963),
        ("sprt68", {"grade": "II", "r0_ohm": "25", "table": "1.00 0; 1.01 2.5086"}, 25.0, 0.25 / 2.5086),
        ("reference_prt", {"r_tpw_ohm": "25", "8.a": "0", "8.b": "0"}, 25 * 0.99996010, 0.09971),
    ],
)
def test_ice_of_tap_water_may_lie_just_under_the_references_range(kind, details, zero_ohm, ohm_per_k):
    job = batch({"zero.medium": "tap_ice"}, equipment=(rtd.BRIDGE, rtd.record(9, kind, details=details)))

    def series(t_c):
        return assess(read(job, "zero.1", rk=f"{zero_ohm + t_c * ohm_per_k:.7f}", r1="100.000")).series["zero.1"]

    for t_c in (-0.005, -0.09):
        assert series(t_c).done and series(t_c).t_c[0] == pytest.approx(t_c, abs=5e-5)
    assert list(series(-0.11).problems) == ["zero.1.rk.1"]


def test_leads_come_off_at_the_temperature_of_the_bath():
    """A nominal element at 396 °C, with 2 Ω of copper. Eq. 4 itself is 16 × 5.802e-5 Ω low from there."""
    r_ohm = 100 * (1 + 3.90802e-3 * 396 - 5.802e-7 * 396**2) + 2 * (1 + 0.00393 * 376)
    job = batch(AT_400 | {"wires": "2", "sensor.1.lead_ohm": "2", "sensor.1.lead_alpha": "0.00393"})
    job = both_series(job, "p1", r1=f"{r_ohm:.6f}", tk="396")
    assert only(job).at("p1").deviation_ohm == pytest.approx(-16 * 5.802e-5, abs=1e-6)
    assert {line.label: line.text for line in assess(job).outcome.working}["A1: leads at 396 °C"] == "4.955"


def contributions(result):
    return {part.source.key: part.contribution for part in result.budget.components}


def test_the_reference_counts_in_millikelvins_at_a_secondary_freezing_point():
    job = batch({"p1.t_c": "232", "p1.medium": "freezing"}, equipment=(rtd.BRIDGE, rtd.SPRT))
    job = both_series(read(job, "p1.own", rk="47.3173"), "p1", r1="187.550")
    assert contributions(only(job).at("p1"))["reference"] == pytest.approx(-0.005 * 0.36388, rel=1e-3)


@pytest.mark.parametrize(("key", "t_c", "error_ohm"), [("hundred", 99, 0.0124), ("p1", 184, 16 * 1.0803e-3)])
def test_what_the_reduction_leaves_over_is_in_the_budget(key, t_c, error_ohm):
    """Nickel: its k is 1.24e-4 too large, and at 180 °C half its curvature is 100 Ω × (B + 440 C)."""
    job = batch(IEC | {"curve": "ni617", "high_c": "180", "p1.t_c": "180"}, procedure="rtd_nickel")
    job = both_series(both_series(job, "zero", r1="100.000"), key, r1="190.000", tk=t_c)
    assert contributions(only(job).at(key))["reduction"] == pytest.approx(error_ohm, rel=0.01)
    assert "reduction" not in contributions(only(job).at("zero"))
