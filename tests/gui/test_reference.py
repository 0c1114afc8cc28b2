import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tripoint.engine.fluids.desk import CALCULATORS
from tripoint.gui.files.table_view import TableBrowser


@pytest.fixture
def page(technician):
    return technician.start("reference")


def test_from_a_polish_name_to_a_vapour_pressure(technician, page):
    technician.type(page.search, "woda")
    assert page.article.view.figures.shown()["CAS"] == "7732-18-5"
    technician.click(page.article.links["vapour"])
    form, view = page.article.form, page.article.view
    technician.type(form.fields["t"], "140 °F")
    assert view.figures.shown()["Vapour pressure (over the liquid, set 1)"] == "19.870 kPa"
    technician.qtbot.waitUntil(view.plot.isVisible)
    technician.type(form.fields["t"], "400")
    assert "outside the Antoine sets" in form.problem("t")
    assert list(view.figures.shown()) == ["Boiling point (over the liquid, set 1)"]


def test_models_side_by_side_are_copied_and_never_stale(technician, page):
    article = page.article
    technician.type(article.form.fields["p"], "2 MPa")
    assert article.view.plot.curve("Lee-Kesler").getOriginalDataset()[1] == pytest.approx([0.86452], abs=5e-6)
    technician.click(article.copy_button)
    copied = QApplication.clipboard().text()
    assert "ρ, mol/m³\t601.36\t683.02\t696.53\t695.61" in copied
    assert "Absolute pressure\t2 MPa\n" in copied and "Source\t" in copied
    technician.type(article.form.fields["p"], "2 kg")
    assert "different quantities" in article.form.problem("p")
    assert not (article.view.table.isVisible() or article.view.plot.isVisible() or article.copy_button.isEnabled())


def test_a_solution_takes_any_number_of_solutes(technician, page):
    technician.type(page.search, "molality")
    field = page.article.form.fields["solutes"]
    for place, (name, amount) in enumerate([("NaCl", "0,1"), ("KCl", "0,05"), ("342.3", "0,35")]):
        technician.type(field.lines[place][0], name)
        technician.type(field.lines[place][1], amount)
    assert page.article.view.table.rows[1][2:5] == ["0.200000", "0.100000", "0.700000"]
    assert not page.article.form.fields["t"].isVisible()


def test_the_keyboard_walks_the_hits(technician, page, qtbot):
    page.search.setFocus()
    technician.type(page.search, "xylene")
    qtbot.keyClick(page.search.editor, Qt.Key.Key_Down)
    assert page.article.form.values() == {"substance": "o-xylene"}
    qtbot.keyClick(page.search.editor, Qt.Key.Key_Return)
    assert page.article.form.fields["substance"].editor.hasFocus()
    technician.type(page.search, "unobtainium")
    assert page.nothing.isVisible() and not page.list.count()


def test_every_calculator_opens_and_leads_to_its_printed_table(technician, page, qtbot):
    for place, calculator in enumerate(CALCULATORS.values()):
        page.list.setCurrentRow(place)
        assert page.article.calculator is calculator
        assert "Expected accuracy" in page.article.view.provenance.text()
    technician.click(page.article.tables_button)
    browser = page.findChild(TableBrowser)
    qtbot.waitUntil(lambda: browser.grid is not None, timeout=30_000)
    assert len(browser.grid.cells) == 103
    browser.window().close()
