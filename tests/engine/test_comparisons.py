"""Whole typed sessions by the other methods of Instruction no. 5."""

import io

import numpy as np
import pytest
from msgspec import structs
from pypdf import PdfReader

from support.comparisons import TINSLEY, W_TRIPLE, compare, due_comparison, job_with, record, run
from support.monte_carlo import standard_deviations
from support.prt import BRIDGE, DAY, OHM, due_log, fill, printed_rows, registered_job
from support.quick_book import no_waiting_for_the_disk  # noqa: F401
from tripoint.engine import InputError
from tripoint.engine.job import Item
from tripoint.engine.thermometry import Ipts68Sensor
from tripoint.engine.thermometry.history import history
from tripoint.engine.thermometry.session import results
from tripoint.engine.thermometry.session.procedure import assess
from tripoint.engine.thermometry.session.reference import read_reference
from tripoint.records.comparison_log import HeatLog
from tripoint.records.documents import issuing
from tripoint.records.indication_log import type_indications

REFERENCES = (record("sprt68", 11, uncertainty=2.0, **TINSLEY), record("sprt68", 12, uncertainty=3.0, **TINSLEY))
BELOW = {"range": "below", "last.range": "both", "middle": "steam", "steam_by": "reference"}
BATHS = {"order": "II", "method": "baths", "middle": "steam", "last.r0_ohm": "24.9995"}
# Rows of annex 7, read by the reference and by a sensor of 25 Ω that is its twin.
NEAR = {"steam": 1.39, "zn": 2.57, "o2": 0.25}


def twins(w, **others):
    return {"ref1": 24.9629 * w, "ref2": 24.9629 * w, "x1": 25 * w, **others}


TWINS = {point: twins(w) for point, w in NEAR.items()}


def shown(assessment, what="figures"):
    return {figure.label: figure.text for figure in getattr(assessment.outcome, what)}


def printed(book, work, form):
    pdf = book.certificates.pdf(issuing.issue(book, work.job, form, "en", DAY))
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())


def test_the_mercury_barometer_of_paragraph_33(book):
    entries = {"middle": "steam", "steam_by": "mercury", "pressure_unit": "mmHg", "sensor_above_m": "0.05"}
    work = job_with(book, entries, record("barometer", 2, corrections=((1000, -0.1333),)))
    assert set(assess(work.job).outcome.problems) == {"site.latitude_deg", "site.altitude_m"}
    work.set_many({"site.latitude_deg": "52.25", "site.altitude_m": "130"})
    run(work)
    waiting = compare(work, {"x1": 34.78}).comparison
    assert (waiting.r_ohm, waiting.faulty, list(waiting.problems)) == (None, False, ["cycle1.4.p_start"])
    conditions = {"p_start": "752.30", "p_end": "753.20", "tb_start_c": "21.4", "tb_end_c": "21.6"}
    work.set_many({f"cycle1.4.{suffix}": text for suffix, text in conditions.items()})
    assert "pressure changed" in due_comparison(work).comparison.problems["cycle1.4.p_end"]
    work.set("cycle1.4.p_end", "752.20")
    assert due_comparison(work).comparison.t_c == pytest.approx(99.6274, abs=0.0003)


def test_the_examples_of_paragraphs_35_and_37_as_a_session(book):
    """Each example has a thermometer of its own, so the oxygen readings are scaled to those of the steam example."""
    details = {"grade": "reference", "r0_ohm": "10.46135", "table": "1.39 99.3138 1.40 101.9005"}
    references = [record("sprt68", n, w_o2=str(6.0340 / 24.7448), **details) for n in (11, 12)]
    work = job_with(book, BELOW | {"sensor.nominal_ohm": "10", "last.r0_ohm": "10.00143"}, *references)
    cold = 6.03719 / 24.7448 * 10.46146
    done = run(
        work,
        {"tpw": 10.00151 * W_TRIPLE} | {f"reference.{n}": 10.46146 * W_TRIPLE for n in (11, 12)},
        {
            "steam": {"ref1": 14.55334, "ref2": 14.55334, "x1": 13.91252},
            "o2": {"ref1": cold, "ref2": cold, "x1": 6.21214 / 25.4687 * 10.00151},
        },
    )
    assert [(s.measurement or s.comparison).point for s in done.steps[-5:]] == ["tpw", "steam", "tpw", "o2", "tpw"]
    assert shown(done, "working")["Check of reference 1, R(0 °C) against its certificate"] == "+2.63"
    assert done.step("cycle1.4").comparison.t_c == pytest.approx(99.608, abs=0.0005)
    assert done.calibration.w100 * 10.00151 == pytest.approx(13.92768, abs=2e-5)  # the example rounds t by 0.3 mK
    assert done.calibration.w("o2") * 25.4687 == pytest.approx(6.20886, abs=1e-5)
    assert done.order == "I" and "δ" not in shown(done)


def test_both_ranges_print_annex_7_and_annex_8(book):
    def finished():
        work = job_with(book, BELOW | {"range": "both", "sensor.t_max_c": "500"}, *REFERENCES)
        assert run(work, {"zn": 25 * 2.5689988}, TWINS).order == "I"
        return work

    text = printed(book, finished(), "table")
    assert "90.188 K to 773.15 K (−182.962 °C to 500 °C)" in text and "±0.02 K below 0 °C" in text
    for row in printed_rows("annex7_213879_below_0C.csv"):
        if float(row["W"]) >= 0.25:
            assert float(text.split(f" {row['W']} ")[1].split()[0]) == pytest.approx(float(row["T68_K"]), abs=4.5e-4)
    text = printed(book, finished(), "coefficients")
    for expected in ("W(O₂) 0.24358", "b₄ 13.35 × 10⁻⁷", "e₄ 1.6", "δ 1.4967"):  # as fitted in the reference notes
        assert expected in text


def test_nitrogen_takes_the_full_function_and_says_so(book):
    """The sensor differs from the reference by its e4 alone, which equation 19 gives at any temperature."""
    reference_w, extra_e4 = 0.19, 3e-14
    t_c, _ = read_reference(REFERENCES[0]).temperature_c(reference_w)
    work = job_with(book, BELOW | {"gas": "n2"}, *REFERENCES)
    cold = twins(reference_w, x1=25 * (reference_w + extra_e4 * t_c**3 * (t_c - 100)))
    done = run(work, compared=TWINS | {"o2": cold})
    assert done.calibration.w("o2") == pytest.approx(0.243584 + extra_e4 * 1733048884, abs=0.00434 * 0.1e-3)
    assert "too coarse" in done.step("cycle1.6").comparison.status
    assert "too coarse" in printed(book, work, "coefficients")


@pytest.mark.parametrize(
    ("entries", "equipment", "key", "cause"),
    [
        ({"method": "baths"}, REFERENCES, "method", "orders II and III only"),
        (BELOW | {"order": "III"}, REFERENCES, "range", "no order III"),
        (BELOW | {"middle": "sn"}, REFERENCES, "middle", "steam or sodium"),
        (BELOW | {"cold_current_ma": "2.1"}, REFERENCES, "cold_current_ma", "at most 2 mA"),
        (BELOW, REFERENCES[:1], "equipment", "two reference thermometers"),
        (BATHS, [record("sprt68", 11, **TINSLEY | {"grade": "II"})], "equipment", "higher order"),
        (BATHS, [record("sprt68", 11, grade="I", r0_ohm="25", w100="1.3927")], "equipment", "no characteristic"),
        ({"middle": "steam"}, (), "equipment", "barometer"),
        ({"meter": "ratio"}, [record("resistor", 3, r_ohm="10")], "equipment", "lacks"),
        ({"mantle_h": "20"}, (), "mantle_h", "rest for a day"),
    ],
)
def test_the_scheme_is_checked(book, entries, equipment, key, cause):
    assert cause in assess(job_with(book, entries, *equipment).job).outcome.problems[key]


def test_a_wider_range_is_not_had_by_extension(book):
    work = job_with(book, BELOW | {"last.range": "above", "last.r0_ohm": "25"}, *REFERENCES)
    found = run(work, until="reference.11")
    assert found.step("cycle3.7") and not found.step("decision")


@pytest.mark.parametrize(("change_mk", "passes"), [(3.0, True), (-3.1, False)])
def test_a_reference_that_has_drifted_stops_the_session(book, change_mk, passes):
    found = run(job_with(book, BATHS, REFERENCES[0]), {"reference.11": 24.9629 * W_TRIPLE * (1 + 3.999e-6 * change_mk)})
    assert found.step("reference.11").done == passes
    assert passes or "Use another reference" in found.due.measurement.status


@pytest.mark.parametrize(("deviation_mk", "passes"), [(1.9, True), (-2.1, False)])
def test_a_cell_is_held_to_table_1(book, deviation_mk, passes):
    work = job_with(book, {"check_cells": "yes"}, REFERENCES[0])
    found = run(work, {"cell.zn.11": 24.9629 * (2.5689988 + 3.495e-6 * deviation_mk)}, until="cell.sn.11")
    assert found.step("cell.zn.11").done == passes
    assert (
        f"Deviation of the cell: {deviation_mk:+.2f} mK".replace("-", "−")
        in found.step("cell.zn.11").measurement.status
    )


def test_the_sodium_point_by_a_reference_or_by_the_cells_certificate(book):
    """Annex 2: its thermometer, as the reference and as the sensor."""
    ratios = {key: str(r / 10.00060 * W_TRIPLE) for key, r in (("w100", 13.92441), ("w_zn", 25.67815))}
    entries = {"middle": "na", "sensor.nominal_ohm": "10", "last.r0_ohm": "10.00002", "sensor.w100": "1.3924"}
    ohm = {"tpw": 10.00050, "reference.11": 10.00050, "na": 13.84002, "zn": 25.67789}
    for source in (
        record("sprt68", 11, grade="reference", r0_ohm="10.0002", **ratios),
        record("cell", 5, sodium_c="97.8205"),
    ):
        done = run(job_with(book, entries, source), ohm)
        assert done.calibration.sensor.resistance_ohm(100.0) == pytest.approx(13.92427, abs=1e-5)
        assert bool(done.step("cell.na.11")) == (source.kind == "sprt68")


def drifting(w, k_per_slot):
    """A bath near zinc that rises for two series and then falls."""

    def at(r0_ohm):
        return lambda slot: r0_ohm * (w + 0.0035 * k_per_slot * (slot.number if slot.series < 3 else 50 - slot.number))

    return {"ref1": at(24.9629), "x1": at(25)}


def test_a_steady_drift_drops_out_of_a_bath(book):
    work = job_with(book, BATHS, REFERENCES[0])
    run(work)
    compare(work, drifting(2.57, 0.0015)).accept()
    done = run(work, compared=TWINS)
    assert (done.calibration.w("zn"), done.calibration.w100) == pytest.approx((2.5689988, 1.3927302), abs=4e-7)
    assert done.order == "II" and "by comparison in a bath" in printed(book, work, "coefficients")


@pytest.mark.parametrize(
    ("values", "minutes", "cause"),
    [
        (drifting(2.57, 0.0019), (30, 60), "changed by 0.0209 °C"),
        (drifting(2.57, 0.0015), (30, 36), "0.01 °C/min"),
        (drifting(2.57, -0.001), (30, 60), "should be rising"),
        (twins(2.56), (30, 60), "more than 2.5 °C"),
        (twins(2.57, x1=lambda slot: 64.25 + 0.01 * (slot.number == 5)), (30, 60), "no. 5 lies furthest"),
    ],
)
def test_a_restless_bath_is_refused_series_by_series(book, values, minutes, cause):
    work = job_with(book, BATHS, REFERENCES[0])
    run(work)
    log = compare(work, values, minutes)
    assert (log.comparison.r_ohm, log.comparison.faulty_series) == (None, 1) and cause in log.comparison.status
    log.strike(list(log.comparison.entries), "Once more")
    assert compare(work, TWINS["zn"], (70, 90)).comparison.r_ohm == pytest.approx(64.25)


def test_a_list_is_saved_whole_or_not_at_all(book):
    work = job_with(book, BATHS, REFERENCES[0])
    run(work)
    due_comparison(work).immerse()
    for texts, minute, cause in (
        (["64.15", "34.7"], "30", "Line 2.*T-100"),
        (["64.15"], "19", "settle"),
        (["64.15"] * 49, "30", "1 to 48"),
    ):
        with pytest.raises(InputError, match=cause):
            due_comparison(work).type_readings(texts, minute)
    assert due_comparison(work).comparison.last_s is None


def test_three_sensors_share_a_bath(book):
    works = [job_with(book, BATHS, REFERENCES[0], item=Item("prt", serial)) for serial in "ABCD"]
    for work in works[:3]:
        run(work)
    companions = due_comparison(works[0]).candidates()
    assert [job.header.item.serial for job in companions] == ["C", "B"]
    due_comparison(works[0]).immerse("0", companions)
    compare(works[0], twins(2.57, x2=64.251, x3=64.252)).hand_over()
    for work, r_ohm in zip(works, (64.25, 64.252, 64.251), strict=False):
        work.reload()
        assert due_comparison(work).comparison.r_ohm == pytest.approx(r_ohm)
        assert due_comparison(work).to_hand_over() == []


RESISTOR = record("resistor", 3, uncertainty=2.0, r_ohm="10.0002", t_c="20", alpha_ppm="8", beta_ppm="-0.5")
RW_OHM = 10.0002 * (1 + 8e-6 * 3 - 0.5e-6 * 9)  # at 23 °C


def type_rows(work, rows):
    due_log(work).immerse()
    for minute, row in enumerate(rows, 21):
        type_indications(due_log(work), row, str(minute))
    key = due_log(work).measurement.key
    assert due_log(work).measurement.r_ohm is None
    work.set_many({f"{key}.resistor_start_c": "22.9", f"{key}.resistor_end_c": "23.1"})
    return due_log(work).measurement


def test_a_compensator_by_paragraph_31(book):
    meter = record("compensator", 1, corrections=((10, 0.0001), (30, -0.0003)))
    row = {"uw+": "10.0003", "u+": "25.0012", "u-": "-25.0008", "uw-": "-9.9997"}
    found = type_rows(job_with(book, {"meter": "compensator"}, RESISTOR, meter=meter), [row] * 5)
    assert found.r_ohm == pytest.approx(RW_OHM * (25.0010 - 0.0002) / (10.0000 + 0.0001), abs=1e-7)
    unsteady = row | {"uw+": "10.0005", "uw-": "9.9999", "u+": "25.0017", "u-": "25.0013"}
    work = job_with(book, {"meter": "compensator"}, RESISTOR, meter=meter)
    assert "changed by 20.0 ppm" in type_rows(work, [row] * 4 + [unsteady]).status
    with pytest.raises(InputError, match="means 2 mA"):
        type_indications(due_log(work), row | {"uw+": "20"}, "40")


def test_a_ratio_with_leads_and_the_prescribed_rounding(book):
    work = job_with(book, {"meter": "ratio", "by_hand": "yes", "leads_ohm": "0.0011"}, RESISTOR)
    found = type_rows(work, [{"n+": "2.500113", "n-": "2.500093"}] * 5)
    assert found.r_ohm == pytest.approx(2.500103 * RW_OHM - 0.0011, abs=1e-9)
    work.set("rounding", "yes")
    assert due_log(work).measurement.r_ohm == 25.0009
    work.set("meter", "bridge")
    assert "Repeat the measurement" in due_log(work).measurement.status


def test_both_directions_make_one_reading_of_a_freeze(book):
    work = registered_job(book, {"by_hand": "yes"})
    fill(work, until="cycle1.2")
    due_log(work).immerse()
    for minute in range(30, 52, 2):
        type_indications(due_log(work), {"r+": "64.2185", "r-": "64.2165"}, str(minute))
    assert due_log(work).measurement.r_ohm == pytest.approx(64.2175, abs=1e-9)


@pytest.mark.parametrize(
    ("log", "done", "status"),
    [
        ({0: 20, 252: 650, 282: 650, 582: 50}, True, "complete"),
        ({0: 20, 150: 650, 180: 650, 480: 50}, True, "heated at 4.2"),
        ({0: 20, 252: 650, 282: 650, 560: 50}, False, "cooled at 2.2"),
        ({0: 20, 252: 650, 275: 650, 582: 50}, False, "23 of 30"),
        ({0: 20, 252: 650, 282: 650, 582: 51}, False, "down to 50"),
        ({0: 20, 256: 660}, False, "reached 660"),
    ],
)
def test_the_furnace_log_is_held_to_paragraph_8(book, log, done, status):
    work = registered_job(book, {"history": "first", "annealing1.done": "yes"})
    for minute, t_c in log.items():
        HeatLog(work, assess(work.job).step("annealing1").heat).type_reading(str(t_c), str(minute))
    step = assess(work.job).step("annealing1")
    assert step.done == done and status in step.heat.status


def test_the_history_counts_from_the_first_value(book):
    first, second = registered_job(book), registered_job(book, {"last.r0_ohm": "25"})
    fill(first)
    fill(second, {"stability": 25 * W_TRIPLE * (1 + 4.4e-5)}, until="annealing1")
    records = history([second.job, first.job])
    assert [record.change_mk for record in records] == pytest.approx([2, 2, 13], abs=0.02)
    assert [record.drift_mk for record in records] == [pytest.approx(2, abs=0.02), None, pytest.approx(11, abs=0.02)]
    assert [record.within for record in records] == [True, True, False]


def budgeted(book, entries, equipment, **readings):
    cells = [
        record("cell", n, uncertainty=u, point=point) for n, (point, u) in enumerate((("tpw", 1.0), ("zn", 2.0)), 4)
    ]
    work = job_with(book, entries, *cells, *equipment, meter=structs.replace(BRIDGE, uncertainty=2e-5))
    budget = run(work, **readings).outcome.budgets[-1]
    assert budget.expanded is None and "missing" in budget.stated
    work.set_many({f"u.{part.source.setting}": "0.3" for part in budget.components if part.contribution is None})
    return work, assess(work.job)


def test_the_budget_agrees_with_monte_carlo(book):
    work, done = budgeted(book, BELOW | {"range": "both"}, REFERENCES, ohm={"zn": 25 * 2.5689988}, compared=TWINS)
    t_c = np.array(done.outcome.curve.x)
    away = np.abs(t_c) > 5
    model = done.uncertainty.model(lambda c: [*(q.scaled for q in results.quantities(c)), *c.sensor.w(t_c[away])])
    drawn, count = standard_deviations(model, 1500), len(done.outcome.budgets)
    assert drawn[:count] == pytest.approx([budget.known_u for budget in done.outcome.budgets], rel=0.05)
    sensor = Ipts68Sensor(1, 3.9273e-3, 1.4967, 0, 0)
    slopes = (sensor.w(t_c[away] + 0.005) - sensor.w(t_c[away] - 0.005)) / 0.01
    assert 2000 * drawn[count:] / slopes == pytest.approx(np.array(done.outcome.curve.expanded)[away], rel=0.05)
    assert "k = 2.00" in printed(book, work, "coefficients")


def test_the_water_point_reaches_every_ratio(book):
    """W = R / R0, so a water cell that is 1 mK too warm lowers each W by W × 3.99e-6, and raises R0."""
    _, done = budgeted(book, {}, ())
    for budget in done.outcome.budgets[:4]:
        (cell,) = (part for part in budget.components if part.source.key == "point.tpw")
        if budget.label != "W(100 °C)":
            assert cell.sensitivity == pytest.approx(3.985e-6 * budget.value * (1 if budget.unit else -1), rel=0.002)


def test_leads_hide_neither_a_plateau_nor_a_bath(book):
    work = job_with(book, {"leads_ohm": "0.3"})
    done = run(work, {point: r_ohm + 0.3 for point, r_ohm in OHM.items()})
    assert done.calibration.w100 == pytest.approx(1.39265, abs=2e-7)
    work = job_with(book, BATHS | {"leads_ohm": "0.7"}, REFERENCES[0])
    compared = {point: {name: r_ohm + 0.7 for name, r_ohm in each.items()} for point, each in TWINS.items()}
    done = run(work, {"tpw": OHM["tpw"] + 0.7, "reference.11": 24.9629 * W_TRIPLE + 0.7}, compared)
    assert done.calibration.w100 == pytest.approx(1.3927302, abs=5e-7)


def test_a_reference_is_rounded_by_its_own_order(book):
    """§31.3 gives the sensor of order III three decimals, and its reference of 10 Ω five."""
    reference = record("sprt68", 11, **TINSLEY | {"r0_ohm": "10.46146"})
    work = job_with(book, BATHS | {"order": "III", "rounding": "yes", "last.r0_ohm": "24.998"}, reference)
    done = run(work, compared={point: twins(w, ref1=10.46146 * w) for point, w in NEAR.items()})
    assert done.step("reference.11").measurement.r_ohm == 10.46188
    assert done.step("cycle1.2").comparison.t_c == pytest.approx(419.8665, abs=5e-4)  # annex 7, W = 2.57


def test_the_meter_errs_on_the_reference_too(book):
    """Between twins, W(Zn) falls by what the reference's W is misread."""
    work = job_with(book, BATHS, REFERENCES[0], meter=structs.replace(BRIDGE, uncertainty=2e-4))
    (budget,) = (each for each in run(work, compared=TWINS).outcome.budgets if each.label == "W(Zn)")
    found = {part.source.key: part.contribution for part in budget.components}
    assert found["meter_reference.zn"] == pytest.approx(-1e-4 / 24.9629, rel=2e-3)
    assert found["meter_reference.tpw"] == pytest.approx(2.57e-4 / 24.9629, rel=2e-3)
