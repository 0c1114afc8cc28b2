import csv
from threading import Event

import pytest

from support.window import pdf_text
from tripoint.gui.files.import_dialog import import_file
from tripoint.gui.files.table_view import show_tables
from tripoint.gui.workspace import Workspace
from tripoint.records.batch.calculate import Calculation
from tripoint.records.settings import Settings


@pytest.fixture
def workspace(technician, book):
    technician.start()
    return Workspace(book, Settings())


def settle(technician, widget):
    technician.qtbot.waitUntil(lambda: not widget.busy, timeout=30_000)


def choose(technician, dialog, path, text):
    path.write_bytes(text.encode("cp1250"))
    technician.will_choose(path)
    technician.click(dialog.file.browse_button)
    settle(technician, dialog)


def test_import_with_mapped_columns_and_a_refused_row(technician, workspace, tmp_path):
    dialog = import_file(technician.window, workspace)
    technician.enter(dialog.kind, "rtd")
    choose(technician, dialog, tmp_path / "in.csv", "Pomiary\nPróbka;Temp. łaźni\n007;100,0\n\nB;900\n")
    assert "r_ohm, t_c" in dialog.status.text() and not dialog.save_buttons["csv"].isEnabled()
    assert dialog.table.rows[0] == ["3", "007", "100,0"]
    assert dialog.caption.text() == "Windows-1250, semicolons between cells, header in row 2."

    technician.enter(dialog.settings.columns.fields["t_c"], "1")
    assert not dialog.table.rows  # nothing stale stays
    settle(technician, dialog)
    assert float(dialog.table.rows[0][3]) == pytest.approx(138.51, abs=0.005)  # IEC 60751

    technician.will_choose(tmp_path / "out")
    technician.click(dialog.save_buttons["csv"])
    settle(technician, dialog)
    assert "Rows computed: 1. Refused: 1." in dialog.status.text()
    assert dialog.table.rows[0][0] == "5" and "850" in dialog.table.rows[0][1]
    rows = list(csv.reader((tmp_path / "out.csv").read_text("utf-8").splitlines()))
    assert rows[1][:2] == ["007", "100.0"] and float(rows[1][2]) == pytest.approx(138.51, abs=0.005)
    dialog.reject()
    assert import_file(technician.window, workspace).kind.value() == "rtd"


def test_the_decimal_mark_settles_an_ambiguous_cell(technician, workspace, tmp_path):
    dialog = import_file(technician.window, workspace, "rtd")
    choose(technician, dialog, tmp_path / "in.csv", "id;t_c\nA;1,234\n")
    assert "Cell B2" in dialog.table.rows[0][-1]
    technician.enter(dialog.settings.reading.fields["decimal"], "comma")
    settle(technician, dialog)
    assert (dialog.table.rows[0][2], dialog.table.rows[0][-1]) == ("1.234", "")


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_cancel_leaves_the_older_file(technician, workspace, tmp_path, monkeypatch, ending):
    (folder := tmp_path / "files").mkdir()
    dialog = import_file(technician.window, workspace, "rtd")
    choose(technician, dialog, folder / "in.csv", "t_c\n1\n2\n3\n")
    started, go_on, blocks = Event(), Event(), Calculation.blocks

    def held(calculation):
        for block in blocks(calculation, 1):
            yield block
            started.set()
            go_on.wait(30)

    monkeypatch.setattr(Calculation, "blocks", held)
    (out := folder / f"out.{ending}").write_text("older")
    technician.will_choose(out)
    technician.click(dialog.save_buttons[ending])
    technician.qtbot.waitUntil(lambda: started.is_set() and dialog.bar.value() > 0, timeout=30_000)
    technician.click(dialog.cancel_button)
    go_on.set()
    settle(technician, dialog)
    assert "Cancelled" in dialog.status.text() and out.read_text() == "older"
    assert sorted(path.name for path in folder.iterdir()) == ["in.csv", out.name]


def test_a_table_marks_the_reading_follows_its_options_and_is_saved(technician, workspace, tmp_path):
    browser = show_tables(technician.window, workspace, ["alcohol-I", "rtd"], "rtd", {"t-from": "0"}, (99.5, None))
    settle(technician, browser)
    assert browser.view.marked == [(99, 0), (99, 1), (100, 0), (100, 1)]
    assert browser.view.viewport().rect().contains(browser.view.visualRect(browser.view.model().index(100, 0)))

    technician.type(browser.form.fields["t-to"], "900")
    assert browser.grid is None and not browser.save_buttons["pdf"].isEnabled()
    settle(technician, browser)
    assert "850" in browser.form.problem("t-to")
    technician.type(browser.form.fields["t-to"], "20")
    settle(technician, browser)
    assert not browser.view.marked and "outside" in browser.status.text()

    technician.will_choose(tmp_path / "table.pdf")
    technician.click(browser.save_buttons["pdf"])
    settle(technician, browser)
    assert "20 107.79" in pdf_text((tmp_path / "table.pdf").read_bytes())  # IEC 60751

    technician.enter(browser.chooser, "alcohol-I")
    settle(technician, browser)
    rows, columns = browser.grid.rows.values, browser.grid.columns.values
    browser.mark(rows[3], (columns[5] + columns[6]) / 2)
    assert browser.view.marked == [(3, 5), (3, 6)]
