"""Each instrument and correction against worked examples, and the blending sheet."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.alcohol import PYCNOMETER, SINKER, VOL40_KG_M3, WATER20_KG_M3, job, record, weighed_g
from tripoint.engine.alcohol import blend_sheet, form
from tripoint.engine.alcohol.procedure import assess
from tripoint.records.documents.procedures.alcohol import compose

READ = {"d1.reading": 40, "d1.t": 30}
WEIGHED = {"instrument": "pycnometer", "d1.empty": 30, "d1.filled": 30 + weighed_g(VOL40_KG_M3), "d1.t": 20}
VESSEL = record("alcohol_pycnometer", **PYCNOMETER)


def only(entries, *equipment):
    assessment = assess(job(entries, *equipment))
    assert assessment.outcome.verdict == "passed", assessment.outcome
    (found,) = assessment.determinations
    assert found.model(**found.inputs) == found.density_kg_m3
    return found


def shown(outcome):
    return {figure.label: figure.text for figure in outcome.figures}


def test_certificates_are_interpolated_and_added():
    instrument = record("alcoholometer_vol", ((35, 0.3), (45, -0.1)))  # +0.104 at 39.9
    thermometer = record("thermometer", ((20, 0.0), (40, -0.4)))  # -0.204 at 30.204
    found = only({"d1.reading": 39.9 - 0.004 / 0.96, "d1.t": 29.6 / 0.98}, instrument, thermometer)
    assert (found.density_kg_m3, found.vol_pct) == pytest.approx((947.8081, 35.9760), abs=1e-4)


def test_the_registered_glass_prevails():
    entries = {"instrument": "hydrometer", "d1.reading": 900, "d1.t": 25, "glass": "soda-lime"}
    assert only(entries).vol_pct == pytest.approx(62.2790, abs=1e-4)
    assert only(entries, record("alcohol_hydrometer", glass="borosilicate")).vol_pct == pytest.approx(62.2497, abs=1e-4)


def test_its90_is_converted_only_on_request():
    assert only(READ).t_c == 30
    assert only(READ | {"its90": "yes"}).t_c == pytest.approx(30 * 1.00024, abs=5e-4)


def test_a_warm_mixture_is_stronger_for_the_surface_tension_on_either_scale():
    marked = 927.638 / (1 - 25e-6 * 10)  # 40 % mass at 30 °C
    tension = {"tension": "yes", "stem_mm": 4, "mm_per_unit": 4.624}
    hydrometer = {"instrument": "hydrometer", "d1.reading": marked, "d1.t": 30}
    assert only(hydrometer | tension).inputs["tension_correction"] == pytest.approx(-0.01664, abs=1e-5)
    assert only(hydrometer | tension).vol_pct > only(hydrometer).vol_pct
    registered = record("alcoholometer_mass", stem_mm="4", mm_per_unit="20")
    by_mass = {"instrument": "alcoholometer_mass", "d1.reading": 43.5, "d1.t": 30, "tension": "yes"}
    assert only(by_mass, registered).inputs["tension_correction"] == pytest.approx(0.00769 / 2, abs=2e-5)
    typed = only(by_mass | {"mm_per_unit": 10}, registered)
    assert typed.inputs["tension_correction"] == pytest.approx(0.00769, abs=2e-5)


def test_a_pycnometer_away_from_20_in_thin_air():
    air = {"air": "room", "air_t": 20, "air_p": 1012.25, "air_humidity": 50}
    barometer, balance = record("barometer", ((1000, 1.0),)), record("balance", ((0, 0.0), (100, 0.01)))
    filled = 30 * 1.0001 + weighed_g(950.0, 50 * (1 - 5 * 10e-6), 1.199314)
    found = only(WEIGHED | air | {"d1.filled": filled / 1.0001, "d1.t": 15}, VESSEL, barometer, balance)
    assert found.inputs["air_kg_m3"] == pytest.approx(1.199314, abs=1e-6)
    assert (found.density_kg_m3, found.vol_pct) == pytest.approx((950.0, 40.8508), abs=1e-4)


def test_the_calibration_water_measures_as_water_and_a_certified_volume_serves_too():
    assert only(WEIGHED | {"d1.filled": PYCNOMETER["water_g"]}, VESSEL).vol_pct == pytest.approx(0, abs=1e-6)
    warm = {"water_t_c": "30", "air_kg_m3": "1.1", "water_g": str(30 + weighed_g(995.645, 50.005, 1.1))}
    assert only(WEIGHED, record("alcohol_pycnometer", **PYCNOMETER | warm)).vol_pct == pytest.approx(40, abs=0.002)
    certified = record("alcohol_pycnometer", glass="soda-lime", volume20_cm3="50")
    assert only(WEIGHED, certified).vol_pct == pytest.approx(40, abs=1e-6)


def test_replicates_give_a_mean_and_may_be_held_to_a_range():
    entries = {"count": 3} | {f"d{n}.t": 20 for n in (1, 2, 3)} | {"d1.reading": 40, "d2.reading": 40.1}
    outcome = assess(job(entries)).outcome
    assert (outcome.verdict, outcome.summary) == ("incomplete", "Enter next: Reading, determination 3.")
    assert shown(outcome)["Determinations in the mean"] == "2 of 3"
    entries |= {"d3.reading": 40.2}
    outcome = assess(job(entries | {"largest_range": "0.2"})).outcome
    assert outcome.verdict == "passed"
    wanted = {"Strength by volume": "40.10", "Range of the determinations": "0.200", "Standard deviation": "0.100"}
    assert wanted.items() <= shown(outcome).items()
    outcome = assess(job(entries | {"largest_range": "0.19"})).outcome
    assert outcome.verdict == "incomplete" and "Repeat" in outcome.problems["largest_range"]


@pytest.mark.parametrize(
    ("lot", "litres"),
    [
        ({"quantity": "volume", "volume_dm3": 10_000}, "3972.51"),
        ({"quantity": "volume", "volume_dm3": 10_000, "vessel": "other", "vessel_expansion": 0}, "3971.08"),
        ({"quantity": "volume", "volume_dm3": 10_000, "vessel": "other", "vessel_expansion": 72}, "3973.94"),
        ({"quantity": "weighing", "weighed_kg": 10_000}, "4223.95"),
    ],
)
def test_pure_alcohol_of_a_lot_at_its_own_temperature(lot, litres):
    outcome = assess(job({"d1.reading": 40, "d1.t": 20, "bulk_t": 30} | lot)).outcome
    assert outcome.figures[4].text == litres


@pytest.mark.parametrize(
    ("entries", "equipment", "key", "words"),
    [
        (READ | {"d1.reading": "4o"}, [], "d1.reading", "not a number"),
        (READ | {"d1.reading": 101}, [], "d1.reading", "100 % vol"),
        (READ | {"d1.t": 40, "its90": "yes"}, [], "d1.t", "(IPTS-68) = 40.01"),
        ({"d1.reading": 15, "d1.t": -15}, [], "d1.reading", "frozen"),
        (READ, [record("alcoholometer_vol", ((0, 0), (10, 0)))], "d1.reading", "does not cover"),
        (READ, [record("thermometer"), record("thermometer")], "equipment", "only one"),
        (READ | {"tension": "yes", "stem_mm": 0, "mm_per_unit": 10}, [], "stem_mm", "1 mm to 30 mm"),
        (WEIGHED, [], "equipment", "Pycnometer for alcohol"),
        (WEIGHED, [record("alcohol_pycnometer", glass="soda-lime")], "equipment", "lacks"),
        (WEIGHED, [record("alcohol_pycnometer", **SINKER | {"empty_g": "120"})], "equipment", "cm³"),
        (WEIGHED | {"d1.filled": 20}, [VESSEL], "d1.filled", "No liquid mixture"),
        (WEIGHED | {"air": "room", "air_t": 20, "air_p": 101.3, "air_humidity": 50}, [VESSEL], "air_p", "600 hPa"),
        (READ | {"quantity": "volume", "volume_dm3": -1}, [], "volume_dm3", "outside"),
        ({"d1.reading": 5, "d1.t": 20, "quantity": "weighing", "weighed_kg": 1, "bulk_t": -9}, [], "bulk_t", "frozen"),
        (
            READ | {"quantity": "volume", "volume_dm3": 1, "vessel": "other", "vessel_expansion": "0.000036"},
            [],
            "vessel_expansion",
            "outside",
        ),
    ],
)
def test_a_fault_is_laid_at_its_field(entries, equipment, key, words):
    outcome = assess(job(entries, *equipment)).outcome
    assert outcome.verdict == "incomplete"
    assert list(outcome.problems) == [key]
    assert words in outcome.problems[key]


_KEYS = [*(key for key in form.LABELS if key not in form.CHOICES), "d1.reading", "d1.t", "d1.filled", "d2.t"]


@given(
    st.fixed_dictionaries({key: st.sampled_from([*options, "?"]) for key, options in form.CHOICES.items()}),
    st.dictionaries(
        st.sampled_from(_KEYS), st.sampled_from(["", "x", "0", "-20", "20", "40", "900", "1e300", "-1e300"])
    ),
    st.booleans(),
)
def test_no_entries_make_it_raise(choices, typed, single):
    entries = READ | WEIGHED | choices | typed | ({"count": "1", "quantity": "none"} if single else {})
    sample = job(entries, VESSEL, record("alcohol_sinker", **SINKER))
    outcome = assess(sample).outcome
    assert outcome.summary
    if outcome.verdict == "passed":
        assert compose(sample, "working", "1", date(2026, 1, 5)).annex


def blend(**values):
    return blend_sheet.evaluate(blend_sheet.DEFAULTS | {key.replace("_", "."): str(v) for key, v in values.items()})


def test_dilution_by_the_printed_tables():
    """Table IVa: 96 % vol is 807.42 kg/m³. 100 dm³ of it hold the alcohol of 240 dm³ at 40 % vol."""
    water_dm3 = (240 * VOL40_KG_M3 - 100 * 807.42) / WATER20_KG_M3
    for outcome in (
        blend(first_strength=96, first_amount=100, blend_strength=40),
        blend(task="make", first_strength=96, blend_amount=240, blend_strength=40),
        blend(task="mix", first_strength=96, first_amount=100, second_amount=water_dm3),
    ):
        found = {label: float(text) for label, text in shown(outcome).items()}
        assert found["Water, at 20.0 °C"] == pytest.approx(water_dm3, abs=0.006)
        assert found["Contraction at 20 °C"] == pytest.approx(100 + water_dm3 - 240, abs=0.006)
        assert (found["Spirit, at 20.0 °C"], found["Blend, at 20.0 °C"]) == (100, 240)
        assert (found["Strength by volume"], found["Pure alcohol at 20 °C"]) == (40, 96)


def test_fortifying_by_weight_and_a_warm_spirit():
    outcome = blend(scale="mass", unit="kg", first_strength=20, first_amount=100, second_strength=80, blend_strength=40)
    # Half the mass, less the greater upthrust on the lighter liquid; the densities are from table IIIa.
    in_air = 50 * (1 - 1.2 / 843.39) / (1 - 1.2 / 968.61)
    assert float(outcome.figures[0].text) == pytest.approx(in_air, abs=0.005)
    warm = blend(unit="kg", first_strength=40, first_t=30, first_amount=100, blend_strength=20)
    assert shown(warm)["Pure alcohol at 20 °C"] == "42.24"


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"blend_strength": 97}, "blend.strength"),
        ({"blend_strength": 0}, "blend.strength"),
        ({"second_t": -1}, "second.strength"),
        ({"first_t": 41}, "first.t"),
        ({"first_amount": 0}, "first.amount"),
    ],
)
def test_an_impossible_blend_is_refused(change, key):
    outcome = blend(**{"first_strength": 96, "first_amount": 100, "blend_strength": 40} | change)
    assert (list(outcome.problems), outcome.figures) == ([key], ())
