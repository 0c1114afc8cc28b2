"""The budgets of the Alcohol and Petroleum benches: Monte Carlo, and sensitivities found by changing real entries."""

import math
import re
from dataclasses import replace

import pytest
from msgspec import structs

from support import alcohol, petroleum
from support.issued import completed
from support.monte_carlo import standard_deviations
from support.petroleum import CLEAR, both, readings
from support.rtd import with_values
from support.window import pdf_text
from tripoint.engine.alcohol import procedure
from tripoint.engine.equipment import Equipment
from tripoint.engine.petroleum.annex1 import look_up
from tripoint.engine.petroleum.methods import astm, bicapillary, capillary, hydrometer
from tripoint.engine.petroleum.methods.uses import Use
from tripoint.records.book.registers import Laboratory
from tripoint.records.documents import issuing

ASSESS = {"alcohol": procedure.assess, "petroleum_d1250": astm.assess, "petroleum_hydrometer": hydrometer.assess}
ASSESS |= {"petroleum_capillary": capillary.assess, "petroleum_bicapillary": bicapillary.assess}
USUAL_U = {"°C": 0.03, "g": 2e-4, "g/cm³": 1e-4, "cm³": 1e-3, "kg/m³": 0.03, "% vol": 0.02, "% mass": 0.02}
USUAL_U |= {"%": 0.2, "× 10⁻⁶/°C": 1.5, "hPa": 1, "kPa": 10, "": 0.05}

_GLASS = {"d1.reading": "41.35", "d1.t": "28.4"}
_VOLUME = {"quantity": "volume", "volume_dm3": "2500"}
_ROOM = {"air": "room", "air_t": "27", "air_p": "990", "air_humidity": "40"}
_FILLED = {"instrument": "pycnometer", "count": "2", "d1.empty": "30", "d1.filled": "77.340", "d1.t": "21"}
_SUNK = {"instrument": "hydrostatic_balance", "d1.in_air": "120", "d1.immersed": "76", "d1.t": "15"}
_LOAD = {"commodity": "refined", "consignment.basis": "volume", "consignment.amount": "50", "consignment.t_c": "12"}
_PYCNOMETER = petroleum.capillary()
_USES = both(use=tuple(str(Use.of(_PYCNOMETER, n)) for n in (1, 2)), empty_g="30")
_CRUDE = {"commodity": "crude", "density_kg_m3": "852.4", "t_c": "40"}
JOBS = {
    "alcoholometer": alcohol.job(_GLASS | _VOLUME),
    "by mass": alcohol.job(_GLASS | {"instrument": "alcoholometer_mass", "quantity": "weighing", "weighed_kg": "900"}),
    "alcohol hydrometer": alcohol.job(
        _GLASS | _VOLUME | {"instrument": "hydrometer", "d1.reading": "900", "bulk_t": 5}
    ),
    "tension": alcohol.job(_GLASS | {"tension": "yes", "stem_mm": "4", "mm_per_unit": "10"}),
    "meter": alcohol.job({"instrument": "density_meter", "d1.reading": "948.05", "d1.t": "20"}),
    "pycnometer": alcohol.job(
        _FILLED | _ROOM | {"d2.filled": "77.341", "d2.t": "21"},
        alcohol.record("alcohol_pycnometer", **alcohol.PYCNOMETER),
    ),
    "sinker": alcohol.job(_SUNK, alcohol.record("alcohol_sinker", **alcohol.SINKER)),
    "hydrometer": petroleum.job("hydrometer", CLEAR | readings(("0.8462", "0.8464"), "41.2") | _LOAD),
    "liquid": petroleum.job(
        "capillary",
        _USES | both(filled_g=("51.2233", "51.2250")) | {"state": "liquid", "t_c": "40"} | _LOAD,
        _PYCNOMETER,
    ),
    "solid": petroleum.job(
        "capillary", _USES | both(filled_g="42.7369", topped_g="55.1") | {"state": "solid", "t_c": "45"}, _PYCNOMETER
    ),
    "bicapillary": petroleum.job(
        "bicapillary",
        both(empty_g="25", t_c="40", left="4", right="4", filled_g=("29.18", "29.181")) | _LOAD,
        petroleum.bicapillary(petroleum.levels("4.1")),
    ),
    "true": petroleum.job("d1250", _LOAD | _CRUDE | {"source": "true", "p_kpa": "3500", "consignment.p_kpa": "900"}),
    "glass": petroleum.job("d1250", _LOAD | _CRUDE | {"source": "glass15", "consignment.basis": "air"}),
    "base": petroleum.job("d1250", _LOAD | _CRUDE | {"source": "base20", "consignment.basis": "barrels"}),
}


def assess(job):
    return ASSESS[job.procedure](job)


def whole(job):
    missing = [source for source in assess(job).plan.model.sources if source.u is None]
    return with_values(job, {f"u.{source.setting}": USUAL_U[source.unit] for source in missing})


def sensitivity(budget, key):
    return next(part.sensitivity for part in budget.components if part.source.key == key)


@pytest.mark.parametrize("name", JOBS)
def test_monte_carlo_agrees_with_every_budget(name):
    found = assess(whole(JOBS[name]))
    assert found.outcome.verdict == "passed"
    assert all(budget.expanded for budget in found.outcome.budgets)
    expected = [budget.known_u for budget in found.outcome.budgets]
    assert standard_deviations(found.plan.model, 2500) == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize("name", JOBS)
def test_every_result_has_a_budget_for_the_value_shown(name):
    outcome = assess(JOBS[name]).outcome
    budgets = {budget.label: budget for budget in outcome.budgets}
    exempt = "Determination|Range of|The same in|Constants used|.*given|CPL$"
    for figure in outcome.figures:
        if figure.label in budgets or not re.match(exempt, figure.label):
            half_digit = 0.5 * 10.0 ** -len(figure.text.partition(".")[2])
            assert budgets[figure.label].value == pytest.approx(float(figure.text), abs=half_digit + 1e-9)  # a tie
            assert budgets[figure.label].expanded is None


@pytest.mark.parametrize(
    ("name", "source", "entries", "step"),
    [
        ("alcoholometer", "alcoholometer_vol", ["d1.reading"], 0.01),
        ("by mass", "reading.alcoholometer_mass", ["d1.reading"], 0.01),
        ("alcohol hydrometer", "lot_t", ["bulk_t"], 0.01),
        ("meter", "alcohol_density_meter", ["d1.reading"], 0.01),
        ("pycnometer", "balance.filled", ["d1.filled", "d2.filled"], 0.001),
        ("pycnometer", "barometer", ["air_p"], 1),
        ("pycnometer", "air_thermometer", ["air_t"], -0.1),
        ("sinker", "balance.immersed", ["d1.immersed"], 0.001),
        ("true", "thermometer", ["t_c"], 0.1),
        ("true", "pressure", ["p_kpa"], 10),
        ("true", "volume_t", ["consignment.t_c"], 0.1),
        ("glass", "reading", ["density_kg_m3"], 0.1),
        ("base", "known", ["density_kg_m3"], 0.1),
    ],
)
def test_a_sensitivity_is_what_a_changed_entry_does(name, source, entries, step):
    job = whole(JOBS[name])
    moved = with_values(job, {key: f"{job.number(key) + step:.6f}" for key in entries})
    pairs = zip(assess(job).outcome.budgets, assess(moved).outcome.budgets, strict=True)
    acted_on = [(before, after) for before, after in pairs if any(p.source.key == source for p in before.components)]
    assert acted_on
    for before, after in acted_on:
        assert sensitivity(before, source) == pytest.approx((after.value - before.value) / step, rel=0.01, abs=1e-6)


def test_the_slope_of_annex_1_is_that_of_its_cells():
    def result(t_c):
        return assess(whole(petroleum.job("hydrometer", CLEAR | readings("0.8500", t_c)))).outcome.budgets[0]

    by_cells = (result("50").value - result("30").value) / 20
    assert sensitivity(result("40"), "thermometer") == pytest.approx(by_cells, rel=0.02)
    on_the_row, between = ({p.source.key: p.contribution for p in result(t).components} for t in ("40", "40.2"))
    assert on_the_row["look_up"] == 0
    assert between["look_up"] == pytest.approx(0.2 * by_cells, rel=0.02)
    assert between["cell"] == pytest.approx(0.0001 / math.sqrt(12))


def test_pycnometer_sensitivities_by_hand():
    """A gram in 25 cm³ is 0.04 g/cm³, and annex 1 shows what a degree does to a gas oil in glass."""
    liquid, solid = (assess(whole(JOBS[name])).outcome.budgets for name in ("liquid", "solid"))
    assert sensitivity(liquid[0], "balance.filled_g") == pytest.approx(1 / 25, rel=0.01)
    assert sensitivity(liquid[0], "water_number") == pytest.approx(-0.85 / 24.93, rel=0.01)
    per_degree = float(look_up(0.85, 30).cell_g_cm3 - look_up(0.85, 10).cell_g_cm3) / 20
    assert sensitivity(liquid[0], "thermometer") == pytest.approx(per_degree, rel=0.02)
    assert [any(p.source.key == "formula" for p in one.components) for one in solid] == [True, True, False]
    tube = assess(whole(JOBS["bicapillary"])).outcome.budgets[0]
    assert sensitivity(tube, "balance.empty_g") == pytest.approx(-1 / 5, rel=0.03)


def contributions(job, place=0):
    return {part.source.key: part.contribution for part in assess(whole(job)).outcome.budgets[place].components}


def test_a_consignment_takes_its_uncertainty_from_the_density_stated():
    job = petroleum.job("hydrometer", CLEAR | readings("0.8500", "40") | _LOAD | {"consignment.t_c": "20"})
    density, mass, volume20 = (contributions(job, place) for place in (0, 1, 3))
    assert {key: mass[key] for key in density} == pytest.approx({key: 50 * u for key, u in density.items()}, abs=1e-6)
    assert [volume20[key] for key in density] == pytest.approx([0] * len(density), abs=1e-5)
    assert "tables" not in mass


def test_a_volume_at_the_test_temperature_counts_the_gap_between_the_tables():
    job = petroleum.job("hydrometer", CLEAR | readings("0.8500", "40") | _LOAD | {"consignment.t_c": "40"})
    true_t = 50 * 0.850 * (1 - 23e-6 * 20 - 2e-8 * 400)
    miss_t = true_t - assess(job).outcome.budgets[1].value
    assert contributions(job, 1)["tables"] == pytest.approx(miss_t, abs=50 * 0.00005)  # the cell is rounded
    one_way_t = 50 * contributions(job)["expansion"]  # there and back it cancels, but for the gap and the glass
    assert abs(contributions(job, 1)["expansion"]) < 0.1 * one_way_t


def test_a_bath_within_its_tolerance_counts_what_it_is_off():
    """A gas oil loses 0.0007 g/cm³ in a degree, of which the glass gives back 0.00002."""
    job = with_values(JOBS["liquid"], {"t_c": "20.1"})
    assert contributions(job)["bath"] == pytest.approx(0.1 * 0.00066, rel=0.05)
    assert "bath" not in contributions(with_values(job, {"t_c": "20"}))
    by_water = 0.85 * (-0.2066 / 998.2 + 25e-6)
    assert sensitivity(assess(whole(job)).outcome.budgets[0], "water_t") == pytest.approx(by_water, rel=0.01)


@pytest.mark.parametrize(("glass", "gap"), [("", 13), ("soda-lime", 2), ("borosilicate-19", 4)])
def test_a_bicapillary_budget_reads_the_glass_from_the_record(glass, gap):
    job = JOBS["bicapillary"]
    records = tuple(structs.replace(each, details=each.details | {"glass": glass}) for each in job.header.equipment)
    job = structs.replace(job, header=structs.replace(job.header, equipment=records))
    assert contributions(job)["glass"] == pytest.approx(-1e-6 * gap * 20 * 0.837, rel=0.05)


def test_a_bicapillary_budget_allows_for_borosilicate_glass():
    assert contributions(JOBS["bicapillary"])["glass"] == pytest.approx(-13e-6 * 20 * 0.837, rel=0.05)
    assert contributions(with_values(JOBS["bicapillary"], both(t_c="20")))["glass"] == 0


@pytest.mark.parametrize(("t_c", "degrees"), [("20", -5), ("25", 0)])
def test_the_glass_acts_from_the_temperature_of_the_water_calibration(t_c, degrees):
    record = alcohol.record("alcohol_pycnometer", **alcohol.PYCNOMETER | {"water_t_c": "25"})
    budget = assess(whole(alcohol.job(_FILLED | {"count": "1", "d1.t": t_c}, record))).outcome.budgets[2]
    assert sensitivity(budget, "glass") == pytest.approx(-1e-6 * degrees * (budget.value - 1.2), abs=1e-5)


def test_a_sinker_has_a_meniscus_on_its_wire():
    assert "Meniscus on the suspension wire" in assess(JOBS["sinker"]).outcome.budgets[2].missing
    assert sensitivity(assess(whole(JOBS["sinker"])).outcome.budgets[2], "wire") == pytest.approx(-1000 / 50, rel=1e-3)


def test_the_budget_covers_the_other_reading_of_annex_ii():
    """10 % vol is 8.01 % mass, with γ(20 °C) = 52.81 mN/m; the mixture is 6.35 % mass, with 56.93 mN/m."""
    job = alcohol.job({"d1.reading": "10", "d1.t": "30", "tension": "yes", "stem_mm": "4", "mm_per_unit": "10"})
    budget = assess(whole(job)).outcome.budgets[0]
    part = next(part for part in budget.components if part.source.key == "tension")
    assert part.source.u == pytest.approx(4e3 * (56.93 - 52.81) / (9.81 * 4 * 984.4 * 10), rel=0.01)
    assert part.sensitivity == pytest.approx(sensitivity(budget, "alcoholometer_vol"), rel=1e-3)
    assert "tension" not in contributions(with_values(job, {"tension": ""}))
    beyond_water = with_values(job, {"instrument": "hydrometer", "d1.reading": "999.2", "d1.t": "5"})
    assert contributions(beyond_water)["tension"]


def test_a_budget_by_hand():
    """The meter has u = 0.05 kg/m³, and three determinations scatter by as much."""
    meter = Equipment(kind="alcohol_density_meter", name="Meter", uncertainty=0.1)
    entries = {"instrument": "density_meter", "count": "3"}
    for n, density in enumerate(("948.00", "948.05", "948.10"), 1):
        entries |= {f"d{n}.reading": density, f"d{n}.t": "20"}
    job = alcohol.job(entries, meter)
    budget = assess(with_values(job, completed(job, "0"))).outcome.budgets[2]
    assert budget.known_u == pytest.approx(math.sqrt(0.05**2 + 0.05**2 / 3), rel=1e-3)
    assert budget.dof == pytest.approx(2 * 4**2, rel=1e-2)
    assert budget.stated == "(948.05 ± 0.12) kg/m³, k = 2.08"


@pytest.mark.parametrize("density", ["998.203", "789.24"])
def test_water_and_ethanol_keep_their_sensitivity(density):
    job = whole(alcohol.job({"instrument": "density_meter", "d1.reading": density, "d1.t": "20"}))
    assert sensitivity(assess(job).outcome.budgets[3], "alcohol_density_meter") == pytest.approx(1, rel=1e-3)


def test_a_budget_at_the_end_of_a_range_is_whole():
    job = whole(petroleum.job("d1250", _CRUDE | {"source": "true", "t_c": "150"}))
    model = assess(job).plan.model
    assert model.budget("", "").known_u == pytest.approx(replace(model, arrays=False).budget("", "").known_u)
    assert model.budget("", "").expanded


def report(job, language="en", form="report"):
    return pdf_text(issuing.draft(job, Laboratory("L"), form, language, petroleum.NOW.date()))


@pytest.mark.parametrize("name", ["alcoholometer", "hydrometer"])
def test_a_report_states_u_or_says_why_not(name):
    job = JOBS[name]
    assert "budget is incomplete" in report(job)
    assert "±" not in report(job)
    assert issuing.obstacles(job, Laboratory("L"), petroleum.NOW.date(), "report") == []
    text = report(whole(job))
    assert "incomplete" not in text
    assert all(budget.stated in text for budget in assess(whole(job)).outcome.budgets)


def test_a_report_names_a_certificate_of_one_point():
    entries = {"count": "2"} | both(reading="90", t="20")
    job = alcohol.job(entries, alcohol.record("alcoholometer_vol", ((40, -0.3),)))
    assert "has one point only: −0.3 % vol at 40 % vol." in report(job)
    assert [line.text for line in assess(job).outcome.working].count("−0.3 % vol at 40 % vol") == 1
    two = alcohol.job(entries, alcohol.record("alcoholometer_vol", ((40, -0.3), (95, 0.0))))
    assert "one point" not in report(two)


def test_a_lot_without_its_budget_leaves_the_strength_its_own():
    job = with_values(whole(JOBS["alcoholometer"]), {"u.lot_volume": "no idea"})
    assert [bool(budget.expanded) for budget in assess(job).outcome.budgets] == [True] * 4 + [False]
    assert "depends on: Volume of the lot." in report(job)


@pytest.mark.parametrize("name", ["hydrometer", "solid", "bicapillary", "true"])
def test_russian_states_u_and_conformity(name):
    job = with_values(whole(JOBS[name]), {"specification.high": "2000", "decision_rule": "guarded"})
    named = tuple(structs.replace(record, name="Прибор") for record in job.header.equipment)
    text = report(structs.replace(job, header=structs.replace(job.header, equipment=named)), "ru", "working")
    assert "соответствует. Правило принятия решения: ILAC-G8:09/2019" in text
    assert set(re.findall("[A-Za-z]{2,}", text)) <= {"ASTM", "API", "MPMS", "CTL", "CPL", "CTPL", "Kell", "GUM", "ILAC"}


def test_an_unusable_limit_holds_the_report_back():
    outcome = assess(with_values(JOBS["meter"], {"specification.low": "41", "specification.high": "40"})).outcome
    assert (outcome.verdict, list(outcome.problems)) == ("incomplete", ["specification.high"])


def test_the_report_lists_the_room_instruments_that_were_used():
    room = (alcohol.record("air_thermometer", ((20, 0.1),)), alcohol.record("hygrometer"))
    job = JOBS["pycnometer"]
    job = structs.replace(job, header=structs.replace(job.header, equipment=(*job.header.equipment, *room)))
    assert "Air thermometer Test air_thermometer" in report(job)
    assert "Hygrometer Test hygrometer" in report(job)
    assert "corrections applied" not in report(job)  # the air temperature was typed
    assert "Test hygrometer" not in report(with_values(job, {"air": "conventional"}))
