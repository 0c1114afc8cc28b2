"""The window's frame, its registers and its shared widgets."""

import csv
from datetime import timedelta

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QLabel

from tripoint.cli.samples import make_book
from tripoint.gui.pages import page_specs
from tripoint.gui.widgets.fields import NumberField
from tripoint.gui.widgets.plot import Plot
from tripoint.gui.widgets.table import TextTable
from tripoint.records.book import Book

HOSTILE = "#panic() <b>=1+1</b> '; --"


@pytest.mark.parametrize("locale", ["en_US", "pl_PL"])
@pytest.mark.parametrize(
    ("typed", "value"), [("25,300", "25.300"), ("25.300", "25.300"), ("−0,5", "-0.5"), ("1,2,3", "1,2,3"), ("", "")]
)
def test_a_number_field_reads_the_same_in_any_locale_and_keeps_unreadable_text(qtbot, locale, typed, value):
    field = NumberField("Ω")
    qtbot.addWidget(field)
    field.setLocale(QLocale(locale))
    field.editor.setText(typed)
    assert field.value() == value


@pytest.mark.parametrize(
    ("unit", "role", "typed", "shown"),
    [
        ("°C", "temperature", "68 °F", "20"),
        ("°C", "temperature", "293,15 K", "20.00"),
        ("hPa", "", "101.325 kPa", "1013.25"),
        ("°C", "", "0.5 K", "0.5 K"),  # a correction, or a temperature? It stays unreadable
        ("°C", "temperature", "750 mmHg", "750 mmHg"),
    ],
)
def test_a_number_field_converts_other_units_where_that_is_unambiguous(qtbot, unit, role, typed, shown):
    field = NumberField(unit, role=role)
    qtbot.addWidget(field)
    field.editor.setText(typed)
    assert field.value() == shown
    field.editor.editingFinished.emit()
    assert field.editor.text() == shown


def test_from_an_empty_book_to_registered_equipment(technician, tmp_path):
    technician.start(laboratory="")
    page = technician.window.show_page("laboratory")
    technician.fill(page.details.form, {"name": HOSTILE, "place": "Łódź"})
    picture = QImage(2000, 1000, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.blue)
    picture.save(str(tmp_path / "logo.jpg"))
    technician.will_choose(tmp_path / "logo.jpg")
    technician.click(page.details.logo_button)
    laboratory = technician.book.registers.laboratory()
    assert (laboratory.name, laboratory.place, QImage.fromData(laboratory.logo).width()) == (HOSTILE, "Łódź", 600)
    (tmp_path / "logo.jpg").write_text("no picture")
    technician.click(page.details.logo_button)
    assert "cannot be read" in page.details.problem.text()
    assert technician.book.registers.laboratory() == laboratory

    page.tabs.setCurrentWidget(page.equipment)
    technician.click(page.equipment.add_button)
    assert "year-month-day" in technician.answer(kind="bridge", name="B", valid_until="31.03.27")["valid_until"]
    soon = technician.window.workspace.today() + timedelta(10)
    assert "Line 2" in technician.answer(valid_until=str(soon), corrections="10 0,001\n20")["corrections"]
    assert technician.answer(corrections="100;-0,002\n10\t0,001") == {}
    assert technician.book.registers.equipment()[0].corrections == ((10, 0.001), (100, -0.002))
    due = technician.window.show_page("home").due
    technician.qtbot.waitUntil(lambda: due.rows == [(str(soon), "Reference equipment", "B", "days left: 10")])
    labels = [label for label in technician.window.findChildren(QLabel) if HOSTILE in label.text()]
    assert [label.textFormat() for label in labels] == [Qt.TextFormat.PlainText]


def test_a_new_job_needs_its_request_and_what_is_half_typed_is_saved_on_closing(technician):
    page = technician.start("standard_prts")
    technician.click(page.new_button)
    assert technician.answer(customer="C", serial="007", operator="O") == {"request": "Enter a value."}
    technician.answer(request="1/26")
    form = page.view.setup.form
    technician.type(form.fields["current_ma"], "2")
    assert "at most 1 mA" in form.problem("current_ma")
    technician.leave()
    assert technician.book.jobs.load(1).text("current_ma") == "2"


def test_the_demo_book_fills_every_page_and_each_job_opens_from_the_book(technician, tmp_path):
    make_book(tmp_path / "demo.sqlite")
    with Book(tmp_path / "demo.sqlite") as technician.book:
        home = technician.start(simulation_speed=600)
        assert home.jobs.rows
        technician.qtbot.waitUntil(lambda: bool(home.due.rows))
        for name in page_specs():
            technician.window.show_page(name)
        table = technician.window.show_page("book").jobs
        for place, job in enumerate(table.jobs):
            table.opened.emit(place)
            name = next(name for name, spec in page_specs().items() if job.procedure in spec.procedures)
            assert technician.window.show_page(name).view.session.job.id == job.id
        assert not technician.window.notice.text()
        technician.leave()


def test_a_plot_exports_its_points_and_its_picture(qtbot, tmp_path):
    plot = Plot("Curve", "t, s", "R, Ω")
    qtbot.addWidget(plot)
    plot.draw("=A1", [0.0, 1.5], [25.000001, 26.0])
    plot.save(tmp_path / "points.csv")
    plot.save(tmp_path / "picture.png")
    rows = list(csv.reader((tmp_path / "points.csv").read_text("utf-8-sig").splitlines()))
    assert rows == [["Curve", "t, s", "R, Ω"], ["'=A1", "0.0", "25.000001"], ["'=A1", "1.5", "26.0"]]
    assert not QImage(str(tmp_path / "picture.png")).isNull()


def test_copied_rows_hold_numbers_but_no_formula(qtbot):
    table = TextTable(["a", "b"])
    qtbot.addWidget(table)
    table.set_rows([("=1+1", "−0.5")])
    table.selectAll()
    qtbot.keyClick(table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text() == "'=1+1\t-0.5"
