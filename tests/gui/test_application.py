"""The first start, another language, restoring, the manual and the shortcut."""

import configparser
import re
import shlex
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from support.prt import registered_job
from tripoint.engine.text import set_language
from tripoint.gui import shortcut
from tripoint.gui.application import Desk, open_book
from tripoint.gui.manual import PAGES
from tripoint.gui.pages import page_specs
from tripoint.gui.widgets import dialogs
from tripoint.records.book import Book, backups
from tripoint.records.book.database import BookDamaged
from tripoint.records.files import data_folder
from tripoint.records.settings import Settings


@pytest.fixture
def sit_down(technician):
    desks = []

    def start():
        desks.append(Desk(technician.book, Settings()))
        technician.window = desks[-1].window
        return desks[-1]

    yield start
    for desk in desks:
        desk.shut_down()
        desk.deleteLater()
    set_language("en")


def choose(window, text):
    (action,) = [action for menu in window.findChildren(QMenu) for action in menu.actions() if action.text() == text]
    action.trigger()


def await_new_window(technician, desk):
    technician.qtbot.waitUntil(lambda: desk.window is not technician.window, timeout=30_000)
    technician.window = desk.window
    return desk.window


def asking(technician):
    return any(dialog.isVisible() for dialog in technician.window.findChildren(dialogs.FormDialog))


@pytest.mark.parametrize("settings", [b"", b'{"language": 7, "theme": [], "operator": {}}', b"\xff\x00{"])
def test_a_first_start_leads_to_the_first_job_whatever_the_settings(technician, sit_down, settings):
    data_folder().mkdir()
    (data_folder() / "settings.json").write_bytes(settings)
    sit_down()
    technician.qtbot.waitUntil(lambda: asking(technician))
    assert technician.answer(name="Lab", operator="Ewa", country="Poland") == {"country": "Two letters, such as PL."}
    assert technician.answer(country="pl", bench="petroleum") == {}
    technician.qtbot.waitUntil(lambda: asking(technician))
    assert technician.answer(request="1", customer="C", serial="S") == {}
    (job,) = technician.book.jobs.listing()
    assert (job.header.operator, job.procedure.split("_")[0]) == ("Ewa", "petroleum")
    assert technician.book.registers.laboratory().country == "PL"


def test_polish_comes_at_once_with_decimal_commas(technician, sit_down):
    registered_job(technician.book)
    desk = sit_down()
    desk.window.show_page("standard_prts")
    choose(desk.window, "Polski")
    window = await_new_window(technician, desk)
    view = window.show_page("standard_prts").view
    view.go_to("setup")
    assert view.setup.form.fields["sensor.t_max_c"].editor.text() == "630,74"
    assert (window.sidebar.item(0).text(), Settings().get("language", str)) == ("Start", "pl")


def test_the_daily_backup_is_restored_from_the_window(technician, sit_down):
    registered_job(technician.book)
    desk = sit_down()
    desk.do_chores()
    desk.shut_down()
    registered_job(technician.book)
    page = desk.window.show_page("book")
    page.tabs.setCurrentWidget(page.care)
    assert [row[2] for row in page.care.table.rows] == ["daily"]
    technician.click(page.care.restore_button)
    window = await_new_window(technician, desk)
    assert "before-restore" in window.notice.text()
    assert len(window.show_page("book").jobs.rows) == 1


def test_a_damaged_book_is_untouched_unless_its_backup_is_chosen(qapp, tmp_path, monkeypatch):
    path = tmp_path / "lab.sqlite"
    with Book(path) as book:
        registered_job(book)
        backups.back_up(book.database)
    path.write_bytes(damaged := path.read_bytes()[:9000])
    monkeypatch.setattr(dialogs, "confirm", lambda *args: False)
    with pytest.raises(BookDamaged, match="damaged"):
        open_book(str(path))
    assert path.read_bytes() == damaged
    monkeypatch.setattr(dialogs, "confirm", lambda *args: True)
    with open_book(str(path)) as book:
        assert len(book.jobs.listing()) == 1
    assert next(tmp_path.glob("lab.sqlite.damaged-*")).read_bytes() == damaged


def test_f1_opens_the_manual_at_each_pages_own_chapter(technician):
    technician.start()
    for name in page_specs():
        technician.window.show_page(name)
        choose(technician.window, "Manual")
        manual = technician.window.manual
        assert manual.browser.toPlainText().startswith(manual.contents.currentItem().text())
        assert manual.browser.source().fileName() in (f"{name.replace('_', '-')}.md", "getting-started.md")
    technician.qtbot.keyClick(manual, Qt.Key.Key_Escape)


def test_every_link_of_the_manual_leads_somewhere():
    for page in (*PAGES.glob("*.md"), PAGES.parent / "README.md"):
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
    readme = (PAGES.parent / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in PAGES.glob("*.md") if f"docs/{page.name}" not in readme] == []


@pytest.mark.skipif(sys.platform == "win32", reason="makes the shortcuts of Linux and macOS")
def test_a_shortcut_starts_this_python_on_this_book(qapp, tmp_path, monkeypatch):
    monkeypatch.setattr(shortcut, "desktop", lambda: tmp_path / "Desktop")
    entry = configparser.RawConfigParser()
    entry.read(shortcut.make_shortcut(["--book", "/my $books/100%.sqlite"], "linux"))
    assert entry["Desktop Entry"]["Exec"].endswith(r'"-m" "tripoint.cli" "--book" "/my \\$books/100%%.sqlite"')
    script = shortcut.make_shortcut(["--book", "a 'b"], "darwin").read_text().splitlines()[1]
    assert shlex.split(script) == ["exec", sys.executable, "-m", "tripoint.cli", "--book", "a 'b"]


def test_a_damaged_laboratory_row_leaves_the_window_up(technician, sit_down):
    registered_job(technician.book)
    with technician.book.database.writing() as connection:
        connection.exec_driver_sql("UPDATE properties SET data = '{' WHERE name = 'laboratory'")
    assert "damaged" in sit_down().window.notice.text()
