"""Each petroleum method in the real window, from typing to the report."""

import pytest

from support.petroleum import CLEAR, WATER, both, levels, readings
from tripoint.gui.files.table_view import TableBrowser
from tripoint.gui.pages.petroleum.pycnometers import PycnometerDialog


@pytest.fixture
def page(technician):
    return technician.start("petroleum")


def start(technician, page, method):
    return technician.register(page, "P-1", procedure=f"petroleum_{method}", model="Diesel <b>fuel</b>")


def report(technician, view, language):
    technician.click(view.next_button)
    return technician.issue(view.certificate, language=language)


def open_pycnometers(technician, button):
    technician.click(button)
    (dialog,) = [one for one in technician.window.findChildren(PycnometerDialog) if one.isVisible()]
    return dialog


def add_pycnometer(technician, view, **details):
    dialog = open_pycnometers(technician, view.picker.calibrate_button)
    technician.click(dialog.add_button)
    assert technician.answer(name="Pycnometer", serial="7", **details) == {}
    return dialog


def test_hydrometer(technician, page):
    view = start(technician, page, "hydrometer")
    technician.fill(view.form, CLEAR | {"volatility": "high"})
    assert "2 °C or lower" in view.advice.text()
    technician.fill(view.form, {"volatility": "other", "d1.reading_g_cm3": "850"})
    assert "unit here is g/cm³" in view.form.problem("d1.reading_g_cm3")

    technician.fill(view.form, readings(("0,6448", "0.6468"), "27,5"))
    assert "Not accepted" in view.result.verdict.text()
    technician.click(view.repeat_button)
    assert view.form.fields["d1.reading_g_cm3"].value() == "" and not view.excerpt.isVisible()
    technician.fill(view.form, readings("0.6448", "27.5") | {"other.density_g_cm3": "0.653"})
    assert view.result.figures.shown()["Density at 20 °C"] == "0.652 g/cm³"
    assert view.excerpt.used == ["0.647"] and "row 27.5 °C, column 0.640" in view.excerpt.caption.text()

    technician.type(view.form.fields["d2.reading_g_cm3"], "0.6x")
    assert "Density at 20 °C" not in view.result.figures.shown()
    technician.enter(view.form.fields["d2.reading_g_cm3"], "0.6448")
    text = report(technician, view, "en")
    for wanted in ("GOST 3900-85 with Amendment 1", "Density at 20 °C: 0.652 g/cm³", "<b>fuel</b>", "results agree"):
        assert wanted in text


def test_capillary_pycnometer(technician, page):
    view = start(technician, page, "capillary")
    dialog = add_pycnometer(technician, view, **{"capillary_pycnometer.glass": "soda-lime"})
    technician.fill(dialog.form, {"t_c": "20", "empty_g": "30.0000", "water1_g": "24.9286"})
    assert "more than the empty one" in dialog.form.problem("water1_g") and not dialog.keep_button.isEnabled()
    dialog.reject()
    dialog = open_pycnometers(technician, view.picker.calibrate_button)
    assert dialog.form.fields["water1_g"].value() == "24.9286"  # nothing is lost while the bath does its work
    technician.fill(dialog.form, WATER)
    technician.click(dialog.keep_button)
    assert dialog.result_panel.figures.shown()["Water number"] == "24.9288 g"
    dialog.reject()

    assert not view.form.fields["d1.topped_g"].isVisible()
    technician.fill(view.form, {"state": "solid", "t_c": "25", "d1.empty_g": "30.0000", "d1.filled_g": "29"})
    assert "more than the empty one" in view.form.problem("d1.filled_g")
    technician.fill(view.form, both(empty_g="30.0000", filled_g="42.7369", topped_g="55.1899"))
    figures = view.result.figures.shown()
    assert (figures["Density at 25 °C"], figures["Exact density"]) == ("1.019 g/cm³", "1.020 g/cm³")
    assert "Formula (5)" in view.result.reasons.text() and "2 of 20" in view.picker.status.text()
    text = report(technician, view, "pl")
    for wanted in ("GOST 3900-85", "1,019 g/cm³", "Wzór (5)", "2 z 20"):
        assert wanted in text


def test_bicapillary_pycnometer(technician, page):
    view = start(technician, page, "bicapillary")
    dialog = add_pycnometer(technician, view)
    technician.fill(dialog.form, levels("4.5"))
    assert "Measure it again" in dialog.result_panel.verdict.text() and not dialog.keep_button.isEnabled()
    technician.fill(dialog.form, {"p2.right": "4.0"})
    assert dialog.plot.isVisible() and list(dialog.plot.curve("Weighings").getData()[1]) == [2, 8, 14]
    technician.click(dialog.keep_button)
    dialog.reject()

    technician.fill(view.form, both(empty_g="25.0000", t_c="40", left="4.0", right="4.0", filled_g="29.1767"))
    assert view.plot.isVisible() and view.excerpt.used == ["0.8531"]
    text = report(technician, view, "ru")
    assert "ГОСТ 3900-85" in text and "Плотность при 20 °C: 0,8495 г/см³" in text


def test_astm_d1250_with_a_consignment(technician, page):
    view = start(technician, page, "d1250")
    technician.fill(view.form, {"commodity": "crude", "source": "glass15", "density_kg_m3": "0.86"})
    assert "unit here is kg/m³" in view.form.problem("density_kg_m3") and not view.form.fields["p_kpa"].isVisible()
    entries = {"density_kg_m3": "860.0", "t_c": "15", "consignment.basis": "air", "consignment.amount": "1000"}
    technician.fill(view.form, entries)
    assert view.form.fields["consignment.amount"].unit.text() == "t"
    text = report(technician, view, "en")
    for wanted in ("ASTM D1250-04", "Density at 15 °C: 860.0 kg/m³", "859.6 kg/m³", "7326.3 bbl"):
        assert wanted in text


def test_enter_scrolls_to_the_next_field(technician, page, qtbot):
    technician.window.resize(1366, 560)
    fields = start(technician, page, "bicapillary").form.fields
    technician.enter(fields["d1.empty_g"], "25.0000")
    qtbot.waitUntil(lambda: not fields["d1.t_c"].visibleRegion().isEmpty())
    qtbot.waitUntil(lambda: fields["other.density_g_cm3"].visibleRegion().isEmpty())
    technician.enter(fields["d2.filled_g"], "29.1767")
    assert not fields["other.density_g_cm3"].visibleRegion().isEmpty()


def test_annex_1_opens_at_the_cell_used(technician, page, qtbot):
    view = start(technician, page, "hydrometer")
    technician.fill(view.form, CLEAR | readings("0.8463", "31.8"))
    technician.click(page.tables_button)
    browser = page.findChild(TableBrowser)
    qtbot.waitUntil(lambda: browser.grid is not None, timeout=30_000)
    assert browser.view.marked and "32" in browser.status.text()
    browser.window().close()
