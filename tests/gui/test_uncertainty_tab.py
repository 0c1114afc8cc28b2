"""The budget, the digital certificate and the check of a PDF, through the window."""

import pytest
from PySide6.QtCore import QPoint, QRect

from support import issued, rtd
from tripoint.gui.jobs.verify_dialog import VerifyDialog, verify_certificate
from tripoint.records.documents.verify import attached


def test_a_budget_is_completed_reported_and_passed_on(technician):
    page = technician.start("alcohol")
    view = technician.register(page)
    technician.fill(view.form, {"d1.reading": "40", "d1.t": "20"})
    assert "incomplete" in view.uncertainty.text()
    view.tabs.setCurrentIndex(1)
    assert view.budget.table.rows[0][4] == "missing"
    entered = dict.fromkeys(view.budget.form.fields, "0")
    entered |= {"u.alcoholometer_vol": "0.03", "u.reading.alcoholometer_vol": "0.04"}
    technician.fill(view.budget.form, entered)
    technician.fill(view.budget.decision, {"decision_rule": "non-binary", "specification.low": "39.95"})
    assert "(40.00 ± 0.10) % vol, k = 2.00" in view.uncertainty.text()
    assert "conditional pass" in view.budget.conformity.text()
    technician.enter(view.budget.chooser, "1")
    assert not view.budget.conformity.isVisible()
    view.tabs.setCurrentIndex(0)
    technician.click(view.next_button)
    text = technician.issue(view.certificate)
    assert "(40.00 ± 0.10) % vol" in text
    assert "conditional pass. Decision rule: ILAC-G8:09/2019, Non-binary" in text

    view = technician.register(page, "T-2")
    technician.fill(view.form, {"d1.reading": "50", "d1.t": "20"})
    assert "incomplete" in view.uncertainty.text()  # what stood in for a certificate is not passed on
    view.tabs.setCurrentIndex(1)
    technician.fill(view.budget.form, {"u.alcoholometer_vol": "0.03", "u.thermometer": "0"})
    assert view.uncertainty.text() == "Strength by volume: (50.00 ± 0.10) % vol, k = 2.00"


def test_conformity_follows_the_chosen_sensor_and_point(technician):
    job = rtd.both_series(rtd.batch(serials=("A1", "A2")), "zero", r1="100.000", r2="100.020")
    rtd.in_book(technician.book, rtd.both_series(job, "hundred", r1="138.5", r2="138.53", tk="100"))
    view = technician.start("industrial_rtds").view
    view.tabs.setCurrentWidget(view.budget.parentWidget())
    for place, start in (("0", "A1: deviation at 0 °C"), ("3", "A2: deviation at 100 °C")):
        technician.enter(view.budget.chooser, place)
        (line,) = view.budget.conformity.text().splitlines()
        assert line.startswith(start)


@pytest.mark.parametrize("procedure", ["prt_ipts68", "prt_its90"])
def test_the_budget_fits_a_small_screen_and_the_dcc_is_saved(technician, tmp_path, procedure):
    issued.finished(technician.book, procedure)
    view, window = technician.start("standard_prts").view, technician.window
    view.go_to("results")
    view.results.tabs.setCurrentIndex(1)
    panel = view.results.budget

    def in_sight():
        assert len(panel.range_plot.curve("U").getData()[0] if panel.range_plot.item.items else ()) > 2
        for plot in (panel.chart, panel.range_plot):
            assert plot.view.viewport().visibleRegion().boundingRect() == plot.view.viewport().rect()
            assert window.rect().contains(QRect(plot.mapTo(window, QPoint()), plot.size()))
        assert panel.table.columnViewportPosition(4) + panel.table.columnWidth(4) <= panel.table.viewport().width()

    technician.qtbot.waitUntil(in_sight)
    technician.click(view.next_button)
    technician.issue(view.certificate, "calibration", "pl+en")
    technician.will_choose(tmp_path / "saved.xml")
    technician.click(view.certificate.dcc_button)
    saved = (tmp_path / "saved.xml").read_bytes()
    assert b"digitalCalibrationCertificate" in saved
    assert saved == attached(view.certificate.preview.pdf, "dcc.xml")


def test_a_pdf_is_checked_from_the_window(technician, tmp_path):
    pdf = issued.issue(technician.book, "alcohol")
    technician.start()

    def check(name, content):
        if content:
            (tmp_path / name).write_bytes(content)
        technician.will_choose(tmp_path / name)
        verify_certificate(technician.window)
        (dialog,) = [one for one in technician.window.findChildren(VerifyDialog) if one.isVisible()]
        technician.qtbot.waitUntil(lambda: "Computing" not in dialog.verdict.text(), timeout=30_000)
        dialog.accept()
        return f"{dialog.verdict.text()} {dialog.details.text()}"

    assert "No. 2026/0001 agrees" in check("true.pdf", pdf)
    assert "does NOT agree" in (found := check("altered.pdf", issued.with_reading(pdf, "d1.reading", "41.45")))
    assert "Strength by volume" in found
    assert "cannot be read as a PDF" in check("cut.pdf", pdf[:500])
    assert "gone.pdf cannot be read" in check("gone.pdf", b"")
