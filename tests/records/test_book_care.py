"""Checking, backing up, restoring, exporting and importing, on both databases."""

import json
import zipfile
from datetime import UTC, datetime, timedelta

import pytest
from click.testing import CliRunner

from support.prt import DATA, DAY, registered_job
from tripoint.cli.main import main
from tripoint.records.book import Book, backups
from tripoint.records.book.audit import inspect_book
from tripoint.records.book.certificates import Printed
from tripoint.records.book.database import BookError

HOSTILE = "#panic() <b>=1+1</b> '; --"


def issued(book):
    work = registered_job(book, request=HOSTILE)
    work.add("stability.r", "25.00100", elapsed_s=1200.25)
    work.set("current_ma", "0.5", "Misread")
    return book.certificates.issue(work.job, "refusal", "en", DAY, lambda number: Printed(b"%PDF\0\xff", None, {}))


def run(location, *words):
    return CliRunner().invoke(main, ["--book", str(location), "book", *map(str, words)])


def test_check_finds_each_kind_of_change(any_book, location):
    issued(any_book)
    assert run(location, "check").exit_code == 0
    for statement, fault in [
        ("UPDATE entries SET value = '25.00101' WHERE key = 'stability.r'", "stability.r) has been changed"),
        ("DELETE FROM entries WHERE key = 'water'", "Row 2 of the table entries has been removed"),
        ("DELETE FROM strikes", "of the table strikes has been removed"),
        ("UPDATE certificates SET issued_on = '2027-01-01'", "Certificate 2026/0001 has been changed"),
        ("DELETE FROM certificates", "Row 1 of the table certificates has been removed"),
        ("UPDATE jobs SET header = replace(header, 'Works', 'Werks')", "Row 1 of the table jobs has been changed"),
        ("INSERT INTO properties VALUES ('x', '1')", "is not in the trail"),
        ("DELETE FROM audit WHERE id = (SELECT max(id) FROM audit)", "end of the trail is missing"),
        ("UPDATE audit SET operator = 'Somebody' WHERE id = 2", "broken at link 2"),
    ]:
        assert fault not in "".join(inspect_book(any_book.database).faults)
        with any_book.database.writing() as connection:
            connection.exec_driver_sql(statement)
        result = run(location, "check")
        assert (result.exit_code, fault in result.output) == (1, True), result.output


def test_restoring_keeps_what_it_replaces_and_uses_no_number_twice(any_book):
    issued(any_book)
    backup = backups.back_up(any_book.database)
    assert issued(any_book).number == "2026/0002"
    head = inspect_book(any_book.database).head
    kept = backups.restore(any_book.database, backup, "Ola")
    assert len(any_book.jobs.listing()) == 1
    assert issued(any_book).number == "2026/0003"
    assert inspect_book(any_book.database).faults == []
    assert "cut back" in inspect_book(any_book.database, head).faults[0]
    backups.restore(any_book.database, kept, "Ola")
    assert inspect_book(any_book.database, head).faults == []
    assert issued(any_book).number == "2026/0004"


def test_export_and_import_move_everything_to_either_database(book, location, tmp_path):
    source = tmp_path / "source.sqlite"
    with Book(source) as old:
        certificate, job, head = issued(old), old.jobs.load(1), inspect_book(old.database).head
    assert run(source, "export", tmp_path / "all.zip").exit_code == 0
    with zipfile.ZipFile(tmp_path / "all.zip") as archive:
        assert archive.read("certificates/2026-0001.pdf") == b"%PDF\0\xff"
        assert json.loads(json.loads(archive.read("jobs.jsonl"))["header"])["request"] == HOSTILE
    assert run(location, "import", tmp_path / "all.zip").exit_code == 0
    with Book(location) as new:
        assert (new.jobs.load(1), new.certificates.pdf(certificate)) == (job, b"%PDF\0\xff")
        assert (inspect_book(new.database).head, len(new.jobs.search("panic"))) == (head, 1)
        assert issued(new).number == "2026/0002"
    again = run(location, "import", tmp_path / "all.zip")
    assert (again.exit_code, "already holds jobs" in again.output) == (2, True)
    assert "the book itself" in run(source, "export", source).output


@pytest.mark.parametrize("name", ["book-0001.sqlite", "book-0002.sqlite", "export-1.zip"])
def test_each_stored_format_imports_whole(name, tmp_path):
    assert run(tmp_path / "new.sqlite", "import", DATA / "formats" / name).exit_code == 0
    with Book(tmp_path / "new.sqlite") as book:
        assert (len(book.jobs.load(1).entries), book.certificates.of_jobs(1)[0].number) == (95, "2026/0001")


@pytest.mark.parametrize("name", ["book-0002.sqlite", "export-1.zip"])
@pytest.mark.parametrize("share", [0, 0.01, 0.5])
def test_a_cut_off_file_is_refused_and_nothing_is_touched(book, tmp_path, name, share):
    whole = (DATA / "formats" / name).read_bytes()
    (tmp_path / name).write_bytes(cut := whole[: int(share * len(whole))])
    issued(book)
    with pytest.raises(BookError, match=name):
        backups.restore(book.database, tmp_path / name, "Ola")
    assert ((tmp_path / name).read_bytes(), len(book.jobs.listing())) == (cut, 1)


def test_daily_backups_rotate_and_spare_the_others(book, monkeypatch):
    manual = backups.back_up(book.database)
    start = datetime(2030, 1, 1, tzinfo=UTC)
    for hours in range(0, 24 * 20, 12):
        monkeypatch.setattr(backups, "now_utc", lambda hours=hours: start + timedelta(hours=hours))
        backups.back_up_daily(book.database)
    *automatic, oldest = backups.listing(backups.folder(book.database))
    assert (oldest, [path.name[8:10] for path in automatic]) == (manual, [f"{day:02d}" for day in range(20, 6, -1)])


def test_a_missing_book_is_not_made_by_checking_it(tmp_path):
    assert run(tmp_path / "typo.sqlite", "check").exit_code == 2
    assert not (tmp_path / "typo.sqlite").exists()
