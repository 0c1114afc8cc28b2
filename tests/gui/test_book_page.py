"""Finding, reading, amending and withdrawing through the Book page."""

from datetime import timedelta

import pytest

from support.prt import fill, registered_job
from support.window import pdf_text
from tripoint.engine.job import Customer, Item
from tripoint.gui.pages.book.record import JobRecordDialog
from tripoint.records.documents import issuing

HOSTILE = "#panic() <b>=1+1</b> '; --"


@pytest.fixture
def page(technician):
    """A certificate that ends within the next month, and an open job."""
    work = registered_job(technician.book, customer=Customer(HOSTILE))
    work.set("current_ma", "1.0", "Misread")
    fill(work)
    registered_job(technician.book, request="R-2", item=Item("prt", "X-9"))
    page = technician.start("book")
    issuing.issue(technician.book, work.job, "coefficients", "en", page.workspace.today() - timedelta(730))
    page.refresh()
    return page


def test_search_and_filters_narrow_every_list(technician, page):
    assert [row[0] for row in page.customers.rows] == [HOSTILE, "Test Works"]
    technician.type(page.search, "panic")
    assert ([row[4] for row in page.jobs.rows], [row[0] for row in page.items.rows]) == ([HOSTILE], ["T-100"])
    technician.enter(page.state, "open")
    assert page.jobs.rows == page.certificates.table.rows == []
    technician.type(page.search, "")
    page.items.opened.emit(0)
    assert (page.search.value(), len(page.jobs.rows)) == ("X-9", 1)


def test_a_past_job_shows_and_prints_its_readings_and_strike_outs(technician, page, tmp_path):
    technician.type(page.search, "T-100")
    technician.click(page.record_button)
    dialog = page.findChild(JobRecordDialog)
    assert [row[6].split(", ")[1] for row in dialog.entries.rows if row[6]] == ["Ola: Misread"]
    technician.qtbot.waitUntil(dialog.save_button.isEnabled, timeout=30_000)
    technician.will_choose(tmp_path / "pages.pdf")
    technician.click(dialog.save_button)
    text = pdf_text((tmp_path / "pages.pdf").read_bytes())
    for required in (HOSTILE, "T-100", "630.74 °C", "Test bridge, B-7", "64.2175000", "Misread", "W(100 °C) 1.39265"):
        assert required in text
    dialog.accept()


def test_amending_then_withdrawing(technician, page):
    home = technician.window.show_page("home")
    technician.qtbot.waitUntil(lambda: [row[1] for row in home.due.rows] == ["Customer's certificate"])
    technician.window.show_page("book").tabs.setCurrentWidget(page.certificates)
    technician.click(page.certificates.amend_button)
    assert technician.answer(reason="The applicant's name was wrong") == {}
    bench = technician.window.show_page("standard_prts")
    technician.click(bench.edit_button)
    technician.answer(customer="Right Works")
    bench.view.go_to("certificate")
    text = technician.issue(bench.view.certificate)
    assert "This document replaces No." in text and "Right Works" in text

    technician.window.show_page("book")
    technician.click(page.certificates.withdraw_button)
    technician.answer(reason="Bridge found faulty")
    new, old = page.certificates.table.rows
    assert (new[5], old[5]) == (
        "withdrawn: Bridge found faulty",
        f"replaced by {new[0]}: The applicant's name was wrong",
    )
    technician.click(page.certificates.amend_button)
    assert "no longer stands" in technician.answer(reason="Again")[""]
    technician.dialog().reject()


def test_checking_and_exporting(technician, page, tmp_path):
    page.tabs.setCurrentWidget(page.care)
    technician.will_choose(tmp_path / "all.zip")
    technician.click(page.care.export_button)
    technician.qtbot.waitUntil(lambda: "all.zip" in page.care.status.text())
    assert (tmp_path / "all.zip").stat().st_size > 10_000
    with technician.book.database.writing() as connection:
        connection.exec_driver_sql("UPDATE entries SET value = '1' WHERE id = 1")
    technician.click(page.care.check_button)
    technician.qtbot.waitUntil(lambda: "Entry 1 (job 1, order) has been changed." in page.care.status.text())


def test_a_job_changed_at_another_bench_is_shown_anew_before_it_can_be_issued(technician):
    work = registered_job(technician.book, {"refusal": "cracked"})
    view = technician.start("standard_prts").view
    view.go_to("certificate")
    work.set("refusal", "bent")
    technician.click(view.certificate.issue_button)
    technician.qtbot.waitUntil(lambda: "changed elsewhere" in view.certificate.status.text())
    assert "bent" in technician.issue(view.certificate)
