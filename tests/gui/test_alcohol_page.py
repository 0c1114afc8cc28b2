"""Each instrument's form, from typing to the issued report; the tables and the blending beside it."""

import pytest
from PySide6.QtWidgets import QDialog

from support.alcohol import PYCNOMETER, SINKER, VOL40_KG_M3, record, weighed_g
from tripoint.cli.samples import alcohol as samples
from tripoint.gui.files.table_view import TableBrowser
from tripoint.gui.pages.alcohol.blending import BlendingDialog
from tripoint.records.book.database import now_utc

LOSS_G = weighed_g(VOL40_KG_M3)
FORMS = {
    "alcoholometer_vol": ({"d1.reading": "40,0", "d1.t": "30"}, ["35.98 % vol", "947.81 kg/m³"]),
    "alcoholometer_mass": ({"d1.reading": "50", "d1.t": "10"}, ["53.45 % mass", "914.00 kg/m³"]),
    "hydrometer": ({"d1.reading": "900", "d1.t": "25", "glass": "borosilicate"}, ["62.25 % vol", "54.35 % mass"]),
    "density_meter": ({"density_unit": "g_cm3", "d1.reading": "0.95", "d1.t": "15"}, ["40.85 % vol", "34.06 % mass"]),
    "hydrostatic_balance": (
        {"d1.in_air": "120", "d1.immersed": f"{120 - LOSS_G:.5f}", "d1.t": "20"},
        ["40.00 % vol", "33.30 % mass", "948.05 kg/m³"],
    ),
}


def report(technician, view, **choices):
    technician.click(view.next_button)
    return technician.issue(view.certificate, **choices)


@pytest.mark.parametrize("instrument", FORMS)
def test_from_typing_to_the_report(technician, instrument):
    entries, expected = FORMS[instrument]
    sinker = technician.book.registers.save_equipment(record("alcohol_sinker", **SINKER), "Test Operator")
    view = technician.register(technician.start("alcohol"), model="Vodka #1 <b>")
    technician.fill(view.form, {"instrument": instrument} | entries)
    assert view.equipment.boxes[sinker.id].isVisible() == (instrument == "hydrostatic_balance")
    if instrument == "hydrostatic_balance":
        assert not view.next_button.isEnabled()
        technician.click(view.equipment.boxes[sinker.id])
    assert set(expected) <= set(view.result.figures.shown().values())
    text = report(technician, view)
    assert all(value in text for value in [*expected, "Test report", "Vodka #1 <b>"])


def test_a_pycnometer_from_its_registration_to_a_polish_report(technician):
    view = technician.register(technician.start("alcohol"))
    technician.fill(view.form, {"instrument": "pycnometer", "count": "2"})
    technician.click(view.equipment._add)
    details = {f"alcohol_pycnometer.{key}": value for key, value in PYCNOMETER.items()}
    assert technician.answer(kind="alcohol_pycnometer", name="P-7", **details) == {}
    first = {"d1.empty": "30", "d1.filled": f"{30 + LOSS_G + 0.0002:.5f}", "d1.t": "20"}
    second = {"d2.filled": f"{30 + LOSS_G - 0.0002:.5f}", "d2.t": "20"}
    technician.fill(view.form, first | second | {"quantity": "weighing", "weighed_kg": "100", "bulk_t": "30"})
    assert view.result.figures.shown()["Determinations in the mean"] == "2 of 2"
    text = report(technician, view, form="working", language="pl")
    assert all(value in text for value in ("Sprawozdanie z badań", "40,00 % vol", "42,24 dm³", "50,00000 cm³", "P-7"))


def test_results_follow_the_keys_and_the_entries_outlive_the_window(technician):
    view = technician.register(technician.start("alcohol"))
    technician.enter(view.form.fields["d1.reading"], "15")
    technician.type(view.form.fields["d1.t"], "20")
    assert view.result.figures.shown()["Strength by volume"] == "15.00 % vol"
    technician.type(view.form.fields["d1.t"], "-15")
    assert view.result.figures.shown() == {}
    assert "frozen" in view.form.problem("d1.reading")
    assert technician.start("alcohol").view.form.fields["d1.t"].value() == "-15"


def test_the_tables_mark_the_reading_and_follow_it(technician):
    page = technician.start("alcohol")
    view = technician.register(page)
    technician.fill(view.form, {"d1.reading": "40", "d1.t": "30"})
    technician.click(page.tables_button)
    browser = page.findChild(TableBrowser)

    def marked():
        technician.qtbot.waitUntil(lambda: browser.grid is not None, timeout=30_000)
        return [browser.grid.cells[row][column] for row, column in browser.view.marked]

    assert (browser.chooser.value(), marked()) == ("alcohol-VIIIb", ["35.98"])
    technician.enter(browser.chooser, "alcohol-IVa")
    technician.fill(view.form, {"d1.t": "20"})
    assert marked() == ["948.05"]
    technician.type(view.form.fields["d1.t"], "x")
    assert marked() == []


def test_tables_blending_and_import_need_no_job(technician):
    page = technician.start("alcohol")
    for push in (page.tables_button, page.import_button):
        technician.click(push)
        (dialog,) = [each for each in page.findChildren(QDialog) if each.isVisible()]
        dialog.reject()
    technician.click(page.blending_button)
    dialog = page.findChild(BlendingDialog)
    technician.fill(dialog.form, {"first.strength": "96", "first.amount": "100", "blend.strength": "40"})
    assert dialog.outcome.verdict.text() == "Add 147.05 dm³ of water to 100.00 dm³ of the spirit."
    assert dialog.isVisible()


def test_the_samples_are_complete_and_hand_their_strength_to_the_blending(technician):
    samples.add(technician.book, now_utc())
    page = technician.start("alcohol")
    for job in technician.book.jobs.listing("alcohol"):
        page.open_job(job.id)
        assert page.view.next_button.isEnabled()
    technician.click(page.blending_button)
    strength = page.findChild(BlendingDialog).form.fields["first.strength"].value()
    assert page.view.result.figures.shown()["Strength by volume"] == f"{strength} % vol"
