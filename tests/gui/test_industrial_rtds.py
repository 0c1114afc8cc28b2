import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from support import rtd
from support.quick_bench import fewer_readings_and_redraws, small_heap  # noqa: F401
from support.quick_book import no_waiting_for_the_disk  # noqa: F401
from tripoint.cli import samples
from tripoint.cli.samples import industrial_rtds
from tripoint.records.book.database import now_utc

CONTROL = Qt.KeyboardModifier.ControlModifier


def paste(technician, grid, text, modifiers=CONTROL):
    grid.setFocus()
    QApplication.clipboard().setText(text)
    technician.qtbot.keyClick(grid, Qt.Key.Key_V, modifiers)


def type_in(technician, *texts):
    """Into whatever has the focus, each followed by Enter."""
    for text in texts:
        for character in text:
            technician.qtbot.keyClicks(QApplication.focusWidget(), character)
        technician.qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)


@pytest.fixture
def view(technician, book):
    """A batch of three sensors, at its first series."""
    work = rtd.in_book(book, rtd.batch(serials=("A1", "A2", "A3")))
    page = technician.start("industrial_rtds")
    page.open_job(work.job.id)
    return page.view


def test_a_typed_batch_from_registration_to_its_documents(technician, book):
    for record in (rtd.BRIDGE, rtd.THERMOMETER, rtd.OTHERS[0]):
        book.registers.save_equipment(rtd.structs.replace(record, id=0), "Ola")
    view = technician.register(technician.start("industrial_rtds"), "Lot 7")
    setup = view.setup
    assert view.tabs.currentWidget() is setup
    for box in setup.equipment.boxes.values():
        technician.click(box)
    sensors = {"verification": "periodic", "curve": "pt385-1983", "low_c": "0", "high_c": "550", "wires": "4"}
    technician.fill(setup.sensors, sensors | {"class": "1", "hot_insulation": ""})
    technician.fill(setup.conditions, {"depth_cm": "25", "room_c": "20,5", "equipment_fit": "yes"})
    technician.fill(setup.points, {"thermometer_scale": "ipts68"})
    technician.click(view.next_button)

    paste(technician, view.sensors.grid, "227510\tok\t>500\r\n227511\t+\t12,5\r\n")
    assert view.sensors.grid.cell("sensor.2.insulation").value == "12.5"
    technician.click(view.next_button)
    for _ in range(2):
        type_in(technician, "25", "", "99,6", *["138,300"] * 5, "99.6")
        type_in(technician, "20", *["100.025"] * 5)
    assert "Passed: 1 of 2" in view.summary.text()

    view.tabs.setCurrentWidget(view.results)
    assert view.results.plot.curve("227510").getData()[1] == pytest.approx([0.064, -0.128], abs=1e-3)
    technician.qtbot.keyClick(view.results.table, Qt.Key.Key_Down)
    assert "12.5 MΩ" in view.results.reasons.text()
    technician.click(view.next_button)
    text = technician.issue(view.certificate)
    assert "100 138.45 138.50" in text
    assert "Rejection notice" in text
    view.tabs.setCurrentWidget(view.sensors)
    paste(technician, view.sensors.grid, "changed")
    assert view.session.typed.text("sensor.1.serial") == "227510"


def test_blocks_paste_whole_or_not_at_all(technician, view, book):
    view.readings.choose("zero.1")
    sheet = view.readings.sheet
    annex_1 = "100,015\t100,005\t99,990\n100,015\t100,002\t99,992\n100,012\t100,005\t99,995\n"
    annex_1 += "100,015\t100,002\t99,992\n100,012\t100,002\t99,990\n"
    paste(technician, sheet.grid, annex_1)
    assert "Nothing was pasted" in sheet.note.text()
    assert not view.session.job.text("zero.1.r1.1")
    paste(technician, sheet.grid, annex_1, CONTROL | Qt.KeyboardModifier.ShiftModifier)
    assert book.jobs.load(view.session.job.id).text("zero.1.r3.5") == "99.990"
    assert [sheet.grid.model().index(row, 5).data() for row in range(3)] == ["100.014", "100.003", "99.992"]

    for _ in range(2):
        technician.qtbot.keyClick(sheet.grid, Qt.Key.Key_Down)
    technician.qtbot.keyClick(sheet.grid, Qt.Key.Key_End, Qt.KeyboardModifier.ShiftModifier)
    sheet.grid.copy()
    assert QApplication.clipboard().text() == "99.990\t99.992\t99.995\t99.992\t99.990\t99.992"
    technician.qtbot.keyClick(sheet.grid, Qt.Key.Key_Delete)
    assert [entry.strike is not None for entry in view.session.job.entries if ".r3." in entry.key] == [True] * 5


def test_a_slip_is_kept_and_named_and_a_half_typed_cell_survives(technician, view, book):
    view.readings.choose("zero.1")
    grid = view.readings.sheet.grid
    grid.setFocus()
    type_in(technician, "1oo")
    grid.go_to("zero.1.r1.1")
    assert "“1oo” is not a number" in view.readings.sheet.note.text()
    type_in(technician, "100")
    assert view.session.job.text("zero.1.r1.1") == "100"
    technician.qtbot.keyClicks(grid, "9")
    view.session.work.set("room_c", "21")
    technician.qtbot.keyClicks(QApplication.focusWidget(), "9.98")
    job_id = view.session.job.id
    technician.leave()
    assert book.jobs.load(job_id).text("zero.1.r2.1") == "99.98"


def test_space_and_fill_down_mark_the_tests(technician, view):
    view.tabs.setCurrentWidget(view.sensors)
    grid = view.sensors.grid
    grid.setFocus()
    grid.go_to("sensor.1.inspection")
    technician.qtbot.keyClick(grid, Qt.Key.Key_Space)
    technician.qtbot.keyClick(grid, Qt.Key.Key_Down, Qt.KeyboardModifier.ShiftModifier)
    technician.qtbot.keyClick(grid, Qt.Key.Key_D, CONTROL)
    assert [view.session.job.text(f"sensor.{row}.inspection") for row in (1, 2, 3)] == ["no", "no", "yes"]


def test_a_series_is_struck_out_with_its_reason(technician, view):
    view.session.work.set("hundred.1.r1.1", "138.4")
    technician.click(view.readings.repeat_button)
    assert technician.answer(reason="Loose clamp") == {}
    assert view.session.job.entries[-1].strike.reason == "Loose clamp"


def test_changing_an_instruments_reading_needs_a_reason(technician, view):
    view.session.record("hundred.1.r1.1", "138.4012", "Test bridge", "1.384012E+002", simulated=False)
    view.readings.sheet.grid.go_to("hundred.1.r1.1")
    paste(technician, view.readings.sheet.grid, "138.5")
    assert view.session.typed.text("hundred.1.r1.1") == "138.4012"
    assert technician.answer(reason="Wrong channel") == {}
    assert view.session.job.text("hundred.1.r1.1") == "138.5"
    assert view.session.job.entries[-2].strike.reason == "Wrong channel"


def test_the_demo_batch_runs_unattended(technician, book):
    samples.prepare(book, now_utc())
    industrial_rtds.add(book, now_utc())
    page = technician.start("industrial_rtds", simulation_speed=1e9)
    view = page.view
    technician.click(view.readings.run_button)
    assert page.busy()
    assert view.readings.sheet.grid.locked
    technician.qtbot.waitUntil(lambda: not page.busy(), timeout=120_000)
    assert "Class AA: 2 · Class A: 4 · Class B: 3 · Rejected: 1" in view.summary.text()
    view.tabs.setCurrentIndex(4)
    assert "±" in view.budget.statement.text()
    page.open_job(view.session.job.id - 1)
    assert "Passed: 2 of 3" in page.view.summary.text()
