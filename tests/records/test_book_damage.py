"""Damaged rows and files, text that no database stores, and what follows an outage."""

import sqlite3
import zipfile
from contextlib import closing, contextmanager

import pytest
from click.testing import CliRunner

from support import its90
from support.prt import DAY, registered_job
from tripoint.cli.main import main
from tripoint.engine import TripointError
from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer
from tripoint.engine.thermometry.its90.session.procedure import assess as assess_its90
from tripoint.engine.thermometry.session.rules import CHECKLIST
from tripoint.records.book import Book, backups, database
from tripoint.records.book.audit import inspect_book
from tripoint.records.book.certificates import Printed
from tripoint.records.book.database import BookDamaged, BookError, BookUnavailable, Database, on_server
from tripoint.records.book_pages import book_pages, log_row
from tripoint.records.its90_log import Its90Log
from tripoint.records.measurement_log import MeasurementLog
from tripoint.records.open_job import OpenJob
from tripoint.records.settings import Settings


def issue(book, job):
    return book.certificates.issue(job, "refusal", "en", DAY, lambda number: Printed(b"%PDF", None, {})).number


def execute(book, statement):
    with book.database.writing() as connection:
        connection.exec_driver_sql(statement)


@contextmanager
def outage(book):
    def refuse():
        raise BookUnavailable("no answer")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(book.database, "writing", refuse)
        yield


def test_a_damaged_row_is_a_clear_error_and_the_check_names_it(any_book):
    book = any_book
    issue(book, registered_job(book).job)
    book.registers.save_equipment(Equipment(kind="bridge", name="Bridge"), "Ola")
    backup = backups.back_up(book.database)
    for statement, read in [
        ("UPDATE entries SET time_utc = 'noon' WHERE id = 1", lambda: book.jobs.load(1)),
        ("UPDATE jobs SET header = '{\"request\": '", book.jobs.listing),
        ("UPDATE equipment SET data = '[]'", book.registers.equipment),
        ("UPDATE properties SET data = '' WHERE name = 'laboratory'", book.registers.laboratory),
        ("UPDATE certificates SET issued_on = '2026-13-01'", lambda: book.certificates.of_jobs(1)),
    ]:
        execute(book, statement)
        with pytest.raises(BookError, match="records is damaged"):
            read()
    assert len(inspect_book(book.database).faults) == 5
    execute(book, "CREATE TABLE visitors (name TEXT)")
    backups.restore(book.database, backup, "Ola")
    assert inspect_book(book.database).faults == []


def test_the_check_names_a_reading_that_is_no_longer_utf8(book):
    registered_job(book)
    execute(book, "UPDATE entries SET value = CAST(x'32ff' AS TEXT) WHERE id = 1")
    assert inspect_book(book.database).faults == ["Entry 1 (job 1, order) has been changed."]


def test_a_file_with_a_damaged_page_is_not_backed_up_but_can_be_restored(book):
    issue(book, registered_job(book).job)
    backup, path = backups.back_up(book.database), book.database.path
    issue(book, registered_job(book).job)
    book.close()
    with closing(sqlite3.connect(path)) as file:
        (page,) = file.execute("SELECT rootpage FROM sqlite_master WHERE name = 'entries'").fetchone()
        (size,) = file.execute("PRAGMA page_size").fetchone()
    with path.open("rb+") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)
    damaged = path.read_bytes()
    with pytest.raises(BookDamaged):
        backups.back_up_daily(book.database)
    assert list(backup.parent.iterdir()) == [backup]
    assert backups.restore(book.database, backup, "Ola").read_bytes() == damaged
    assert (issue(book, registered_job(book).job), inspect_book(book.database).faults) == ("2026/0003", [])


def test_a_book_cut_down_to_nothing_is_not_taken_for_a_new_one(book):
    backups.back_up(book.database)
    book.close()
    book.database.path.write_bytes(b"")
    with pytest.raises(BookDamaged):
        Book(book.database.path)
    assert book.database.path.read_bytes() == b""


def test_an_empty_database_is_not_called_intact(location):
    result = CliRunner().invoke(main, ["--book", location, "book", "check"])
    assert (result.exit_code, "There is no book" in result.output) == (2, True)


def test_a_restore_into_a_new_book_keeps_the_numbers_that_the_backup_knew_as_used(book, tmp_path):
    early = backups.back_up(book.database)
    issue(book, registered_job(book).job)
    backups.restore(book.database, early, "Ola")
    with Book(tmp_path / "new.sqlite") as new:
        backups.restore(new.database, backups.back_up(book.database), "Ola")
        assert issue(new, registered_job(new).job) == "2026/0002"


def test_an_import_backs_up_the_registers_that_it_replaces(any_book, tmp_path):
    any_book.registers.save_equipment(Equipment(kind="bridge", name="Typed with care"), "Ola")
    Book(tmp_path / "other.sqlite").close()
    backups.import_book(any_book.database, tmp_path / "other.sqlite")
    (kept,) = backups.listing(backups.folder(any_book.database))
    backups.restore(any_book.database, kept, "Ola")
    assert [record.name for record in any_book.registers.equipment()] == ["Typed with care"]


def test_a_foreign_zip_is_named_as_such(book, tmp_path):
    with zipfile.ZipFile(tmp_path / "photos.zip", "w") as archive:
        archive.writestr("bench.jpg", b"")
    with pytest.raises(BookError, match="not a book exported"):
        backups.import_book(book.database, tmp_path / "photos.zip")


def test_rotation_leaves_the_technicians_own_copies_alone(book):
    place = backups.folder(book.database)
    place.mkdir()
    names = ["1 automatic.zip", *(f"2001-01-{day:02d}_000000-automatic - Copy.sqlite" for day in range(1, 20))]
    for name in names:
        (place / name).touch()
    assert backups.back_up_daily(book.database)
    assert len(backups.listing(place)) == len(names) + 1


@pytest.mark.parametrize("noise", ["\0", "\udcff"])
def test_noise_costs_no_reading_and_is_refused_in_a_name(any_book, noise):
    work = registered_job(any_book)
    work.add("stability.r", "25.1", elapsed_s=1.0, source="bridge", raw=f"{noise}25.1")
    assert (work.job.entries[-1].raw, any_book.jobs.load(1)) == ("\ufffd25.1", work.job)
    with pytest.raises(BookError, match="invisible character"):
        work.change_header(customer=Customer(f"Works{noise}"))


def test_a_control_character_in_an_entry_does_not_stop_the_books_pages(book):
    work = registered_job(book)
    work.add("note", "a\0\x1b")
    assert "a\ufffd\\x1b" in log_row(work.job.entries[-1])
    assert book_pages(work.job, [], book.registers.laboratory(), DAY).startswith(b"%PDF")


def test_a_bench_that_hangs_in_its_turn_stops_no_other_benchs_readings(location, monkeypatch):
    monkeypatch.setattr(database, "_TURN_WAIT_S", 0.05)
    with Book(location) as book, closing(Database(location)) as other:
        work = registered_job(book)
        with other.writing():
            work.add("stability.r", "25.1", elapsed_s=1.0)
        assert work.outage
        assert book.jobs.load(1).text("stability.r") == "25.1"


def test_a_reading_that_waited_can_be_struck_out_at_once(book):
    work = registered_job(book)
    with outage(book):
        work.add("stability.r", "25.1", elapsed_s=1.0)
    work.strike(work.job.series("stability.r"), "Misread")
    assert (work.job.entries[-1].strike.reason, book.jobs.load(1)) == ("Misread", work.job)


@pytest.mark.parametrize("reopened", [False, True])
def test_saving_before_issuing_brings_in_the_readings_that_waited(book, reopened):
    work = registered_job(book)
    with outage(book):
        work.add("stability.r", "25.1", elapsed_s=1.0)
        work = OpenJob(book, book.jobs.load(1)) if reopened else work
        work.set_many({})
        assert work.outage
    work.set_many({})
    assert (work.job.text("stability.r"), issue(book, work.job)) == ("25.1", "2026/0001")


@pytest.mark.parametrize("waiting", [False, True])
def test_a_job_closed_at_another_bench_is_shown_as_closed(book, waiting):
    work = registered_job(book)
    theirs = work.job
    if waiting:
        with outage(book):
            work.add("stability.r", "25.1", elapsed_s=1.0)
    issue(book, theirs)
    with pytest.raises(BookError, match="closed"):
        work.set("current_ma", "0.5")
    assert (work.job.closed, work.outage, len(book.jobs.spool.waiting(1))) == (True, "", waiting)


def test_a_servers_name_keeps_its_options_but_no_password():
    pytest.importorskip("psycopg")
    with closing(Database("postgresql://ola:a@127.0.0.1/lab?sslmode=require&sslpassword=b", revision=None)) as unused:
        assert unused.location == "postgresql://ola@127.0.0.1/lab?sslmode=require"


@pytest.mark.parametrize(
    "path", [r"C:\Lab\book.sqlite", "C:/Lab/book.sqlite", "C://book", r"\\pc\lab\book", "//pc/lab"]
)
def test_a_windows_path_is_no_server(path):
    assert not on_server(path)


def test_settings_that_cannot_be_written_say_so(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(TripointError, match="cannot be written"):
        Settings(tmp_path / "file" / "settings.json").set("theme", "dark")


def test_an_outage_at_the_change_to_the_second_current_stops_no_reading(book):
    work = its90.registered(book, its90.SETUP | {"second_ma": "2"})
    work.set_many(dict.fromkeys(CHECKLIST, "yes"))
    assessment = assess_its90(work.job)
    log = Its90Log.of(MeasurementLog(work, assessment.setup, assessment.due.measurement), second=True)
    log.immerse()
    with outage(book):
        for minute in (30, 31):
            log.save_reading(60.0 * minute, 25.0004, "bridge", "", simulated=False)
    job = book.jobs.load(work.job.id)
    assert (len(job.series("first.tpw.r2")), job.text("first.tpw.second")) == (2, "2 mA")
