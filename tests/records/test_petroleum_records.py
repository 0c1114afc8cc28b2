"""Pycnometers in the book, and the petroleum test report."""

import re
from datetime import date, timedelta
from string import Formatter

import msgspec
import pytest

from support import petroleum as made
from support.petroleum import CLEAR, NOW, WATER, both, header, job, readings
from support.window import pdf_text
from tripoint.engine.equipment import Equipment
from tripoint.engine.petroleum.methods.uses import Use
from tripoint.engine.text import catalogue
from tripoint.records import pycnometers
from tripoint.records.book.registers import Laboratory
from tripoint.records.documents import issuing
from tripoint.records.open_job import OpenJob

LIQUID = {"state": "liquid", "t_c": "20"} | both(empty_g="30.0000", filled_g="51.2232")
LATER = NOW + timedelta(1)


@pytest.fixture
def record(book):
    return book.registers.save_equipment(made.capillary(record_id=0), "Test Operator")


def weigh(book, record, now=NOW):
    work = OpenJob(book, book.jobs.create("petroleum_capillary", header(record)), lambda: now)
    work.set_many(LIQUID)
    pycnometers.count_uses(work)
    return work


def verdict(work):
    return issuing.procedure("petroleum_capillary").evaluate(work.job).verdict


def test_twenty_uses_and_then_a_new_water_number(book, record):
    done = [weigh(book, record) for _ in range(7)]
    assert pycnometers.falling_due(book, NOW.date()) == []
    done += [weigh(book, record) for _ in range(3)]
    (due,) = pycnometers.falling_due(book, NOW.date())
    assert due.overdue and due.text.startswith("20 of 20")
    late = weigh(book, record)
    assert verdict(late) == "incomplete"
    assert {verdict(work) for work in done} == {"passed"}

    renewed = pycnometers.keep_calibration(book, record, WATER, "Test Operator", LATER)
    assert pycnometers.uses(book, renewed) == 0
    late.change_header(equipment=(renewed,))
    pycnometers.count_uses(late)
    assert (verdict(late), pycnometers.uses(book, renewed)) == ("passed", 2)


def test_a_corrected_slip_is_no_use_but_a_repeat_is(book, record):
    work = weigh(book, record)
    work.set("d1.filled_g", "51.2233")
    pycnometers.count_uses(work)
    assert pycnometers.uses(book, record) == 2
    pycnometers.repeat_determinations(work)
    work.set_many(LIQUID)
    pycnometers.count_uses(work)
    assert pycnometers.uses(book, record) == Use.parse(work.job.text("d2.use")).count == 4


def test_an_amendment_is_no_new_use(book, record):
    book.registers.save_laboratory(Laboratory("Laboratory"), "Test Operator")
    work = weigh(book, record)
    pycnometers.repeat_determinations(work)
    work.set_many(LIQUID)
    pycnometers.count_uses(work)
    first = issuing.issue(book, work.job, "report", "en", NOW.date())
    amended = OpenJob(book, book.certificates.amend(first, "Test Operator", "A slip"), lambda: LATER)
    amended.set("d1.filled_g", "51.2233")
    pycnometers.count_uses(amended)
    assert (verdict(amended), pycnometers.uses(book, record)) == ("passed", 4)
    assert Use.parse(weigh(book, record).job.text("d2.use")).count == 6


def test_uses_follow_the_pycnometer(book, record):
    other = book.registers.save_equipment(made.capillary(record_id=0), "Test Operator")
    work = weigh(book, record)
    work.change_header(equipment=(other,))
    pycnometers.count_uses(work)
    assert (pycnometers.uses(book, record), pycnometers.uses(book, other)) == (0, 2)
    renewed = pycnometers.keep_calibration(book, record, WATER, "Test Operator", LATER)
    weigh(book, record, LATER + timedelta(1))  # a job that still holds the older water number
    assert pycnometers.uses(book, renewed) == 2


def test_lines_fall_due_after_a_year(book):
    book.registers.save_equipment(made.bicapillary(record_id=0), "Test Operator")
    days = (date(2026, 12, 31), date(2027, 3, 10), date(2027, 3, 11))
    assert [[one.overdue for one in pycnometers.falling_due(book, day)] for day in days] == [[], [False], [True]]


def test_a_simulated_calibration_marks_the_job(book):
    work = weigh(book, book.registers.save_equipment(made.capillary(WATER | {"simulated": "yes"}, 0), "Test Operator"))
    pycnometers.mark_simulated(work)
    assert book.jobs.load(work.job.id).simulated


def _jobs():
    load = {"commodity": "refined", "consignment.basis": "volume", "consignment.amount": "50", "consignment.t_c": "12"}
    extras = load | {"consignment.p_kpa": "300", "other.density_g_cm3": "0.9", "other.name": "Лаборатория"}
    thermometer = Equipment(kind="thermometer", name="Термометр", corrections=((20, 0.01),))
    capillary, tube = (msgspec.structs.replace(one, name="Пикнометр") for one in (made.capillary(), made.bicapillary()))
    solid = both(empty_g="30", filled_g="42.7369", topped_g="55.1")
    solid |= {f"d{n}.use": str(Use.of(capillary, n)) for n in (1, 2)} | {"state": "solid", "t_c": "45"}
    floated = CLEAR | readings("0.7400", "-13") | {"meniscus": "0.0005", "correction_g_cm3": "0.0001"}
    glass = {"source": "glass15", "density_kg_m3": "780", "t_c": "30", "correction_kg_m3": "0.1"}
    return [
        job("hydrometer", floated | extras, thermometer),
        job("hydrometer", CLEAR | readings(("0.95", "0.96"), "95")),
        job("capillary", solid | extras, capillary),
        job("bicapillary", both(empty_g="25", t_c="40", left="4", right="4", filled_g="29.7") | extras, tube),
        job("d1250", glass | load),
    ]


@pytest.mark.parametrize("sample", _jobs(), ids=lambda sample: sample.procedure)
def test_a_russian_report_has_no_english(sample):
    text = pdf_text(issuing.draft(sample, Laboratory("Лаборатория"), "working", "ru", NOW.date()))
    assert "Протокол испытаний" in text
    assert set(re.findall("[A-Za-z]{2,}", text)) <= {"ASTM", "API", "MPMS", "CTL", "CPL", "CTPL", "Kell", "GUM"}


def test_russian_keeps_its_fields():
    for english, russian in catalogue("ru").items():
        assert {part[1] for part in Formatter().parse(english) if part[1]} == {
            part[1] for part in Formatter().parse(russian) if part[1]
        }


def test_a_failed_test_reports_no_density():
    text = pdf_text(issuing.draft(_jobs()[1], Laboratory("Laboratory"), "report", "en", NOW.date()))
    assert "Not accepted" in text and "Density at 20 °C:" not in text
