import pytest
from msgspec import structs

from support.prt import BRIDGE, OHM, due_log, fill, printed_rows, registered_job
from support.quick_book import no_waiting_for_the_disk  # noqa: F401
from tripoint.engine import InputError
from tripoint.engine.thermometry.session.procedure import assess
from tripoint.engine.thermometry.session.rules import RULES


def test_the_rules_are_tables_2_and_3():
    points = {"water_triple_or_ice": "tpw", "tin_or_steam": "sn", "zinc": "zn"}
    for row in printed_rows("instruction5_limits.csv"):
        rules, item = RULES[row["order"]], row["item"].replace("extend_without_calibration", "extension")
        if row["table"] == "3":
            assert getattr(rules, item) == float(row["limit_over_R0"])
        elif item in points:
            assert rules.error_mk[points[item]] == pytest.approx(1000 * float(row["limit_degC"]))


def test_one_cycle_gives_the_worked_example(book):
    done = fill(registered_job(book))
    assert [step.measurement.point for step in done.steps[3:]] == ["tpw", "zn", "tpw", "sn", "tpw"]
    shown = {figure.label: figure.text for figure in done.outcome.figures}
    expected = {"R(0 °C)": "25.0000", "W(100 °C)": "1.39265", "W(Zn)": "2.56870", "δ": "1.4963", "B": "−5.875 × 10⁻⁷"}
    assert done.order == "I" and expected.items() <= shown.items()


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("change", "due", "cycles"),
    [
        (4e-5, "decision", 0),
        (4.1e-5, "cycle1.1", 1),
        (12e-5, "cycle1.1", 1),
        (12.1e-5, "cycle1.1", 2),
        (24e-5, "cycle1.1", 2),
        (24.1e-5, "annealing1", 0),
    ],
)
def test_table_3_at_its_limits(book, sign, change, due, cycles):
    work = registered_job(book, {"order": "III", "water": "ice", "last.r0_ohm": "25"})
    found = fill(work, {"stability": 25 * (1 + sign * change)}, until=due)
    assert found.due.key == due
    assert sum(step.key.startswith("cycle") for step in found.steps) == 5 * cycles


def test_extension_or_calibration_is_a_choice(book):
    work = registered_job(book, {"last.r0_ohm": "25"})
    assert fill(work).due.kind == "decision"
    work.set("decision", "extend")
    assert (assess(work.job).extended, assess(work.job).order) == (True, "I")
    work.set("decision", "calibrate")
    assert fill(work).calibration.cycles == 1


def test_a_lower_order_is_not_extended_into_a_higher(book):
    found = fill(registered_job(book, {"last.r0_ohm": "25", "last.order": "II"}), until="cycle1.1")
    assert found.step("cycle3.5") and not found.step("decision")


@pytest.mark.parametrize(("change_mk", "order"), [(1, "I"), (5, "II"), (20, "III"), (40, None)])
def test_annealing_decides_the_order_of_a_new_sensor(book, change_mk, order):
    done = fill(registered_job(book, {"history": "first"}), {"annealed1": OHM["tpw"] - 1e-4 * change_mk})
    assert done.order == order and bool(done.outcome.reasons) == (order != "I")
    assert done.calibration.cycles == 3 if order else done.outcome.verdict == "refused"


def test_a_wide_spread_earns_a_lower_order(book):
    done = fill(registered_job(book, {"last.r0_ohm": "24.9994"}), {"cycle2.2": OHM["zn"] + 0.030 * 0.0873})
    assert done.order == "II" and "30.0 mK (Zinc point)" in done.outcome.reasons[0]


def test_refusals_give_their_reasons(book):
    impure = fill(registered_job(book), {"sn": 47.3000, "zn": 64.1871}).outcome
    assert impure.verdict == "refused" and "below the least value of 1.39250" in impure.reasons[-1]
    damaged = fill(registered_job(book, {"inspection.condition": "no"})).outcome
    assert damaged.verdict == "refused" and "undamaged" in damaged.reasons[0]


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [("water", "ice", "order III only"), ("current_ma", "1.01", "at most 1 mA"), ("last.r0_ohm", "x", "not a number")],
)
def test_the_registration_is_checked(book, key, value, cause):
    assert cause in assess(registered_job(book, {key: value}).job).outcome.problems[key]


def test_a_change_of_current_reopens_the_measurements(book):
    work = registered_job(book)
    fill(work)
    work.set("current_ma", "0.5")
    assert "Repeat the measurement" in assess(work.job).due.measurement.status


def test_typed_pairs_are_averaged_and_corrected(book):
    work = registered_job(book, equipment=(structs.replace(BRIDGE, corrections=((20, 0.0), (30, 0.0002))),))
    due_log(work).immerse()
    for typed, minute, cause in ("25", "19", "settle"), ("64.2", "21", "swapped"), ("1e9", "21", "open circuit"):
        with pytest.raises(InputError, match=cause):
            due_log(work).type_reading(typed, minute)
    for index in range(10):
        assert due_log(work).measurement.r_ohm is None
        due_log(work).type_reading("25,0012" if index % 2 else "25.0008", str(20 + index))
    assert due_log(work).measurement.r_ohm == pytest.approx(25.0011, abs=1e-7)


def test_swapped_cells_are_named_and_the_step_can_be_repeated(book):
    work = registered_job(book)
    assert "Tin point. Are the points swapped?" in fill(work, {"zn": OHM["sn"]}).due.measurement.status
    due_log(work).repeat("Wrong furnace")
    assert fill(work).order == "I"
