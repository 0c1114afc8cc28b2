"""The ITS-90 procedures without a window: corrections, verdicts, budgets and documents."""

from datetime import date

import numpy as np
import pytest

from support.its90 import BUDGET, PAPERS, SETUP, T90, TABLE, WR, registered
from support.prt import DAY
from support.quick_book import no_waiting_for_the_disk  # noqa: F401
from support.window import pdf_text
from tripoint.cli.samples.its90 import fill
from tripoint.devices.simulators.cells import Freeze
from tripoint.devices.simulators.its90_cells import SimulatedSprt, melt_offset_k
from tripoint.engine.equipment import Equipment
from tripoint.engine.text import language
from tripoint.engine.thermometry.its90 import comparison, conversion_job
from tripoint.engine.thermometry.its90.least_squares import fit_cvd, fit_deviation
from tripoint.engine.thermometry.its90.reference import reference_slope, reference_w
from tripoint.engine.thermometry.its90.session.budget import propagation
from tripoint.engine.thermometry.its90.session.procedure import assess
from tripoint.records.documents import issuing
from tripoint.records.documents.procedures import prt_its90
from tripoint.records.documents.verify import verify
from tripoint.records.measurement_log import MeasurementLog

SLOPE = {point: float(row["dWr_dT_per_K"]) for point, row in TABLE.items()}
LEVEL = {f"cell.{point}.depth_mm": "0" for point in T90}


def write(work, readings, suffix="r"):
    """Readings by minute into the step that is due; returns its measurement."""
    assessment = assess(work.job)
    log = MeasurementLog(work, assessment.setup, assessment.due.measurement)
    if log.measurement.immersed is None:
        log.immerse()
    key = log.measurement.key
    work.write([work.entry(f"{key}.{suffix}", f"{r:.8f}", elapsed_s=60.0 * minute) for minute, r in readings])
    return assess(work.job).step(key).measurement


def typed(work, ohm=None):
    """Every measurement, flat; `ohm` overrules a perfect 25 Ω thermometer, by the step's key."""
    while (step := (assessment := assess(work.job)).due) and step.measurement:
        r_ohm = (ohm or {}).get(step.key, 25 * WR[step.measurement.point])
        assert write(work, [(minute, r_ohm) for minute in range(20, 42, 2)]).r_ohm, step.key
        work.set(f"{step.key}.accepted", "yes")
    return assessment


def issued(book, work, form="calibration"):
    """The text of the document, which must verify."""
    pdf = book.certificates.pdf(issuing.issue(book, work.job, form, "en", DAY))
    assert not verify(pdf).differences
    return pdf_text(pdf)


def test_each_w_uses_the_water_after_it(book):
    water = {"first.tpw": 25.0, "zn.tpw": 25.0002, "sn.tpw": 25.00025}
    assessment = typed(registered(book, SETUP | LEVEL), water | {"zn.point": 64.22, "sn.point": 47.318})
    assert [step.key for step in assessment.steps[2:]] == ["first.tpw", "zn.point", "zn.tpw", "sn.point", "sn.tpw"]
    sensor = assessment.result.sensor
    assert sensor.r_tpw_ohm == pytest.approx(25.00025, abs=1e-12)
    assert sensor.w(np.array([419.527, 231.928])) == pytest.approx([64.22 / 25.0002, 47.318 / 25.00025], abs=1e-12)
    assert assessment.outcome.reasons == ("R(0.01 °C) changed by +2.01 mK across the point Zn; the limit is 1 mK.",)


def test_head_pressure_and_actual_temperature_are_allowed_for(book):
    # Table 2, at 0.2 m: water −0.146 mK, tin +0.44 mK, zinc +0.54 mK, and zinc at 91.325 kPa −0.43 mK more.
    water = 25 * (1 - 0.146e-3 * SLOPE["tpw"])
    ohm = dict.fromkeys(("first.tpw", "zn.tpw", "sn.tpw"), water)
    ohm |= {"zn.point": 25 * (WR["zn"] + 0.11e-3 * SLOPE["zn"]), "sn.point": 25 * (WR["sn"] - 1.56e-3 * SLOPE["sn"])}
    work = registered(book, SETUP | {"cell.zn.pressure_kpa": "91.325", "cell.sn.t_c": "231.926"})
    sensor = typed(work, ohm).result.sensor
    assert sensor.r_tpw_ohm == pytest.approx(25, abs=1e-8)
    for point in ("sn", "zn"):
        assert sensor.temperature_c(25 * WR[point]) == pytest.approx(T90[point], abs=3e-6)


def test_self_heating_is_freed_of_the_plateaus_slope(book):
    work = registered(book, SETUP | LEVEL | {"second_ma": "2", "first.tpw.second": "2 mA", "zn.point.second": "2 mA"})
    assert "needs 3 readings at 2 mA" in write(work, [(20 + n, 25.0001) for n in range(10)]).status
    assert write(work, [(31 + n, 25.0004) for n in range(3)], "r2").r_ohm == pytest.approx(25.0, abs=1e-12)
    work.set("first.tpw.accepted", "yes")
    write(work, [(minute, 64.22 - 1e-6 * (minute - 32)) for minute in range(20, 45, 2)])
    assert write(work, [(50 + n, 64.1) for n in range(3)], "r2").r_ohm is None  # after the plateau
    zinc = write(work, [(minute, 64.2206 - 1e-6 * (minute - 32)) for minute in (22.5, 23, 23.5)], "r2")
    assert zinc.heating_ohm == pytest.approx(0.0002, abs=1e-10)
    work.set("second_ma", "1.414")
    assert "Repeat the measurement" in assess(work.job).step("first.tpw").measurement.status


@pytest.mark.parametrize(
    ("offset_k", "verdict"),
    [
        (melt_offset_k, "Plateau:"),
        (lambda minute: melt_offset_k(minute) + 0.5, "not the plateau"),
        (lambda minute: 9e-5 * (minute - 60), "steady ramp"),
        (lambda minute: Freeze(0.2).offset_k(minute + 30), "looks like a freeze"),
    ],
)
def test_only_a_melt_at_the_right_temperature_is_taken_for_one(book, offset_k, verdict):
    work = registered(book, SETUP | LEVEL | {"subrange.8": "", "subrange.11": "yes"}, ("tpw", "ga"))
    write(work, [(20 + n, 25.0) for n in range(10)])
    work.set("first.tpw.accepted", "yes")
    gallium = write(work, [(minute, 25 * (WR["ga"] + SLOPE["ga"] * offset_k(minute))) for minute in range(110)])
    assert verdict in gallium.status
    assert (gallium.r_ohm is not None) == (verdict == "Plateau:")
    assert gallium.r_ohm is None or gallium.r_ohm == pytest.approx(25 * WR["ga"], abs=25 * SLOPE["ga"] * 1e-4)


def test_a_sensor_in_the_wrong_cell_is_named(book):
    work = registered(book, SETUP)
    assert "Gallium point" in write(work, [(20, 25 * WR["ga"])]).status


@pytest.mark.parametrize(
    ("w_ga", "w_hg", "verdict"),
    [(1.11807, 0.84424, "passed"), (1.118069, 0.844235, "passed"), (1.118069, 0.844236, "refused")],
)
def test_either_purity_criterion_is_enough(book, w_ga, w_hg, verdict):
    work = registered(book, SETUP | LEVEL | {"subrange.8": "", "subrange.5": "yes"}, ("tpw", "hg", "ga"))
    outcome = typed(work, {"ga.point": 25 * w_ga, "hg.point": 25 * w_hg}).outcome
    assert outcome.verdict == verdict
    assert len(outcome.reasons) == (2 if verdict == "refused" else 0)


def test_silver_has_a_criterion_of_its_own(book):
    entries = SETUP | LEVEL | {"subrange.8": "", "subrange.6": "yes"}
    outcome = typed(registered(book, entries, ("tpw", "sn", "zn", "al", "ag")), {"ag.point": 25 * 4.2843}).outcome
    assert outcome.verdict == "refused"
    assert outcome.reasons[0].startswith("W(Ag) = 4.2843000, against the specification ≥ 4.2844: fail.")


def test_the_purity_follows_the_decision_rule(book):
    entries = SETUP | LEVEL | {"subrange.8": "", "subrange.11": "yes", "decision_rule": "guarded"}
    work = registered(book, entries, ("tpw", "ga"))
    assert "needs U" in typed(work, {"ga.point": 25 * 1.118072}).outcome.summary
    work.set_many(BUDGET)  # U is about 4.5e-6, more than the margin
    assert assess(work.job).outcome.verdict == "refused"
    work.set("decision_rule", "non-binary")
    outcome = assess(work.job).outcome
    assert (outcome.verdict, outcome.conformity[0].decision) == ("passed", "conditional pass")


def test_the_standard_resistor_reaches_no_w(book):
    resistor = Equipment(kind="resistor", name="Standard", uncertainty=4.0)
    budgets = typed(registered(book, SETUP | BUDGET, more=[resistor])).outcome.budgets
    shares = [[p.contribution for p in budget.components if p.source.key == "resistor"] for budget in budgets]
    assert shares == [[pytest.approx(25 * 2e-6)], [], []]


def test_the_cryogenic_subranges_go_through_the_session(book):
    entries = SETUP | BUDGET | PAPERS | {"subrange.8": "", "subrange.1": "yes", "subrange.3": "yes"}
    entries |= {"cell.h2_17.t_c": "-256.11", "cell.h2_20.t_c": "-252.87"}
    entries |= {f"u.{what}.{point}": "0.1" for what in ("flux", "heating") for point in ("h2_17", "h2_20")}
    work = registered(book, entries, ("tpw", "h2", "h2_17", "h2_20", "ne", "o2", "ar", "hg"))
    true = SimulatedSprt(25.4, noise_k=1e-6, self_heating_k=0.0)
    fill(work, true)
    assessment = assess(work.job)
    for t_c in (-259.3467, -252.87, -218.7916, -100.0):
        assert assessment.result.sensor.temperature_c(true.true_ohm(t_c)) == pytest.approx(t_c, abs=1e-3)
    assert "c5 =" in issued(book, work)


def test_the_simulated_curve_is_recovered_from_argon_to_silver(book):
    entries = (
        SETUP | BUDGET | PAPERS | {"subrange.4": "yes", "subrange.6": "yes", "extra.in": "yes", "second_ma": "1.414"}
    )
    work, true = registered(book, entries, ("tpw", "ar", "hg", "in", "sn", "zn", "al", "ag")), SimulatedSprt(25.4)
    fill(work, true)
    result, t_c = assess(work.job).result, np.linspace(-189.3442, 961.78, 60)
    assert result.sensor.temperature_c(np.array([true.true_ohm(t) for t in t_c])) == pytest.approx(t_c, abs=1e-3)
    assert [(off.subrange, off.point) for off in result.residuals] == [(6, "in"), (8, "in")]
    text = issued(book, work)
    for phrase in ("Sub-range 4: −189.3442 °C to 0.01 °C (Ar, Hg)", "zero power", "redundant point In", "SIMULATED"):
        assert phrase in text


def test_a_missing_component_is_missing_and_blocks_the_certificate(book):
    work = registered(book, SETUP | PAPERS)
    outcome = typed(work).outcome
    assert outcome.curve is None
    assert "Depth (Zn)" in outcome.budgets[1].missing
    assert "lacks" in issuing.obstacles(work.job, book.registers.laboratory(), DAY, "calibration")[0]


@pytest.mark.parametrize("water_mk", [0.2, 3.0])
def test_monte_carlo_agrees_with_the_fixed_point_budget(book, water_mk):
    """Raw resistances are drawn and sub-range 8 is solved anew, with none of the budget's code."""
    work = registered(book, SETUP | BUDGET | LEVEL | {"u.cell.tpw": str(water_mk)})
    outcome, normal, count = typed(work).outcome, np.random.default_rng(90).normal, 40_000

    def drawn(point, cell_mk):
        row = TABLE[point]
        mk = (
            normal(0, cell_mk, count)
            + normal(0, 0.1, count)
            + normal(0, 0.01 * abs(float(row["dT_dh_mK_per_m"])), count)
        )
        mk += 0 if point == "tpw" else normal(0, 0.01 * float(row["dT_dp_1e-8_K_per_Pa"]), count)
        return 25 * (WR[point] + SLOPE[point] * mk / 1000) + normal(0, 1e-5, count)

    def heated(r_ohm, point):
        return r_ohm + 25 * SLOPE[point] * normal(0, 0.05e-3, count)

    water = drawn("tpw", water_mk)
    last = heated(water, "tpw")
    zn, sn = heated(drawn("zn", 0.5), "zn") / heated(water, "tpw"), heated(drawn("sn", 0.5), "sn") / last
    assert [budget.known_u for budget in outcome.budgets] == pytest.approx([last.std(), zn.std(), sn.std()], rel=0.05)
    at_sn, at_zn = (sn - WR["sn"]) / (sn - 1), (zn - WR["zn"]) / (zn - 1)
    assert (outcome.curve.x[1], outcome.curve.expanded[1]) == (0.01, pytest.approx(0, abs=1e-6))  # W is 1 by definition
    for t_c, expanded in zip(outcome.curve.x[2:], outcome.curve.expanded[2:], strict=True):
        w = reference_w(t_c)
        error = (w - 1) * (at_sn + (at_zn - at_sn) * (w - sn) / (zn - sn))
        assert expanded == pytest.approx(2 * 1000 * error.std() / reference_slope(t_c), rel=0.05)


REFERENCE = Equipment(
    kind="reference_prt",
    name="Reference",
    certificate="C-2",
    valid_until=date(2099, 1, 1),
    uncertainty=3.0,
    details={"r_tpw_ohm": "25", "8.a": "0", "8.b": "0", "4.a": "0", "4.b": "0"},
)
BATHS_C = np.array([-80.0, -60, -40, -20, 0.01, 50, 100, 150, 200, 250, 300, 0.01])


def compared(book, fit, reference=REFERENCE):
    entries = {"fit": fit, "below": "4", "above": "8", "reference": "r", "current_ma": "1"} | PAPERS
    entries |= {"u.drift": "0.5", "u.bath": "1", "u.sensor": "0.5", "u.bridge": "0.0003"}
    r_ohm = 100 * (1 + 3.9083e-3 * BATHS_C - 5.775e-7 * BATHS_C**2) + np.random.default_rng(1).normal(0, 0.002, 12)
    for number, (t_c, r) in enumerate(zip(BATHS_C, r_ohm, strict=True), 1):
        entries |= {f"row.{number}.ref": f"{25 * reference_w(t_c):.9f}", f"row.{number}.r": f"{r:.5f}"}
    return registered(book, entries, (), "prt_its90_comparison", [reference])


@pytest.mark.parametrize("kind", ["cvd", "its90"])
def test_monte_carlo_agrees_with_the_comparison_budget(book, kind):
    """The fit is made again on drawn data. The draws are whitened, so that a few of them have the exact variance."""
    work = compared(book, kind)
    assessment = comparison.assess(work.job)
    result, at_c = assessment.result, np.array([-60.0, 0, 100, 250])
    assert result.fit.t_c == pytest.approx(BATHS_C, abs=1e-6)
    draws = np.linalg.qr(np.random.default_rng(7).normal(size=(60, 18)))[0] * np.sqrt(60)
    curves = []
    for draw in draws:
        t_c = BATHS_C + (result.fit.scatter_mk * draw[:12] + draw[12:16] @ [1.5, 0.5, 1, 0.5]) / 1000
        t_c, r_ohm = t_c + 1e-5 * draw[16] / 25 / reference_slope(BATHS_C), result.r_ohm + 3e-4 * draw[17]
        curves.append(
            (fit_cvd(t_c, r_ohm) if kind == "cvd" else fit_deviation(t_c, r_ohm, [4, 8])).resistance_ohm(at_c)
        )
    budgets = {budget.label: budget for budget in assessment.outcome.budgets}
    stated = [budgets[f"R({t:.0f} °C)".replace("-", "−")] for t in at_c]
    drawn_u = np.sqrt(((np.array(curves) - [budget.value for budget in stated]) ** 2).mean(axis=0))
    assert [budget.known_u for budget in stated] == pytest.approx(drawn_u, rel=0.05)
    assert stated[2].stated in issued(book, work)


def test_a_reference_that_contradicts_itself_cannot_be_used(book):
    flawed = Equipment(kind="reference_prt", name="Flawed", details=REFERENCE.details | {"sn.value": "1.892810"})
    outcome = comparison.assess(compared(book, "cvd", flawed).job).outcome
    assert outcome.verdict == "incomplete"
    assert "miss the value at Sn by +3.32 mK" in outcome.problems["equipment"]


def test_a_bad_row_is_named(book):
    work = compared(book, "cvd")
    work.set_many({"row.2.r": "7b.3", "row.3.ref": "", "row.4.ref": "90"})
    assert list(comparison.assess(work.job).outcome.problems) == ["row.2.r", "row.3.ref", "row.4.ref"]


def test_a_conversion_is_reported(book):
    entries = {
        "old.r0_ohm": "25",
        "old.alpha": "0.0039265",
        "old.delta": "1.4963",
        "row.1.t68": "100",
        "row.3.t90": "20",
    }
    work = registered(book, entries, (), "prt_its90_conversion")
    text = issued(book, work, "conversion")
    for phrase in ("100.0000 99.9744 −25.6", "20.0050 20.0000 −5.0", "25.000995", "Sub-range 8"):
        assert phrase in text


def test_a_conversion_names_what_is_wrong(book):
    entries = {"old.r0_ohm": "25", "old.alpha": "3.9265", "row.1.t68": "1", "row.1.t90": "1", "row.2.t90": "-300"}
    problems = conversion_job.assess(registered(book, entries, (), "prt_its90_conversion").job).outcome.problems
    assert set(problems) == {"old.alpha", "old.delta", "row.1.t68", "row.2.t90"}


def test_cycles_are_averaged_and_their_spread_enters_the_budget(book):
    zinc = {"zn.point": 64.2200, "zn.2.point": 64.2203, "zn.3.point": 64.2206}
    work = registered(book, SETUP | LEVEL | BUDGET | PAPERS | {"cycles": "3"})
    assessment = typed(work, zinc)
    assert [step.title for step in assessment.steps[6:8]] == ["Cycle 1: Water after Sn", "Cycle 2: Zinc point"]
    assert assessment.result.sensor.w(419.527) == pytest.approx(64.2203 / 25, abs=1e-12)
    step_mk = 1000 * 0.0003 / 25 / SLOPE["zn"]
    parts = {part.source.key: part for part in assessment.outcome.budgets[1].components}
    assert parts["cycles:zn"].source.u == pytest.approx(step_mk / 3**0.5, rel=1e-3)
    assert parts["cycles:zn"].contribution == pytest.approx(0.0003 / 25 / 3**0.5, rel=1e-3)
    assert parts["cell:zn"].contribution == pytest.approx(0.5e-3 * SLOPE["zn"], rel=1e-3)  # not lessened by the mean
    text = issued(book, work)
    assert "mean of 3 cycles" in text
    assert f"The cycles differ by {2 * step_mk:.2f} mK at the point Zn" in text


def test_ratios_are_corrected_for_the_resistor_s_temperature(book):
    details = {"r_ohm": "100", "t_c": "20", "alpha_ppm": "10"}
    resistor = Equipment(kind="resistor", name="Rw", details=details)
    work = registered(book, SETUP | LEVEL | {"meter": "ratio", "second_ma": "2"}, more=[resistor])
    write(work, [(minute, 0.250001) for minute in range(20, 30)], "n")
    work.set("first.tpw.second", "2 mA")
    waiting = write(work, [(minute + 0.5, 0.250004) for minute in range(23, 27)], "n2")
    assert waiting.r_ohm is None and "first.tpw.resistor_start_c" in waiting.problems
    work.set_many({"first.tpw.resistor_start_c": "22", "first.tpw.resistor_end_c": "24"})
    assert assess(work.job).step("first.tpw").measurement.r_ohm == pytest.approx(25 * 1.00003, abs=1e-9)
    plain = write(work, [(31, 25.0001)])
    assert plain.r_ohm is None and "measured as “Bridge, in ohms”" in plain.status


def test_what_is_remembered_between_keystrokes_changes_no_result(book):
    work = registered(book, SETUP | LEVEL | BUDGET | {"cycles": "2"})
    typed(work, {"zn.2.point": 25 * WR["zn"] + 2e-4})
    work.set("u.flux.zn", "0.7")
    remembered = assess(work.job)
    with language("pl"):  # which makes everything be worked out anew
        assess(work.job)
    assert assess(work.job).outcome == remembered.outcome
    curve, found = remembered.outcome.curve, propagation(work.job, remembered.result).edited(work.job)
    by_gtc = found.curve_model(np.array(curve.x)).budgets([("", "")] * len(curve.x))
    assert curve.expanded == pytest.approx([each.k * each.known_u for each in by_gtc], rel=1e-9)


@pytest.mark.parametrize(("second_ma", "weight"), [(2, 4 / 3), (0.5, 1 / 3)])
def test_the_first_current_weighs_as_in_the_formula_for_zero_power(book, second_ma, weight):
    """R(0) = (R₁I₂² − R₂I₁²) / (I₂² − I₁²), and the readings scatter by their last digit only."""
    work = registered(book, SETUP | LEVEL | {"second_ma": str(second_ma)})
    while step := assess(work.job).due:
        r_ohm = 25 * WR[step.measurement.point]
        write(work, [(minute, r_ohm) for minute in range(20, 42, 2)])
        work.set(f"{step.key}.second", f"{second_ma} mA")
        write(work, [(minute, r_ohm) for minute in (29, 31, 33)], "r2")
        work.set(f"{step.key}.accepted", "yes")
    found = {part.source.key: part.contribution for part in assess(work.job).outcome.budgets[0].components}
    assert found["scatter:sn.tpw"] == pytest.approx(weight * 1e-8 / 12**0.5, rel=0.01)


def test_the_next_job_takes_over_cycles_meter_and_channels(book):
    kept = {"cycles": "1", "meter": "bridge", "scanner.x": "3"}
    work = registered(book, SETUP | kept)
    typed(work)
    assert kept.items() <= prt_its90.compose(work.job, "calibration", "1", DAY).carry.items()


@pytest.mark.parametrize(("certified_ma", "warned"), [("0", True), ("1.0", False), ("", False)])
def test_a_reference_certified_for_another_current_is_pointed_out(book, certified_ma, warned):
    details = {"r_tpw_ohm": "25", "8.a": "0", "8.b": "0", "current_ma": certified_ma}
    entries = {"fit": "cvd", "reference": "r", "current_ma": "1"}
    for row, point in enumerate(("ga", "in", "sn"), 1):
        entries |= {f"row.{row}.ref": f"{25 * WR[point]:.6f}", f"row.{row}.r": f"{100 * WR[point]:.5f}"}
    more = [Equipment(kind="reference_prt", name="R-1", details=details)]
    outcome = comparison.assess(registered(book, entries, (), "prt_its90_comparison", more).job).outcome
    assert (outcome.verdict, any("certified for 0 mA" in reason for reason in outcome.reasons)) == ("passed", warned)
