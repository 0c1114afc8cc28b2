import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date, timedelta
from hashlib import sha256

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from msgspec import structs

from support.prt import BRIDGE, DATA, DAY, fill, registered_job
from support.window import pdf_text
from tripoint.cli.samples._session import run_session
from tripoint.devices.bench import SimulatedBench
from tripoint.engine import InputError, TripointError
from tripoint.engine.job import Customer
from tripoint.engine.thermometry.session.procedure import assess
from tripoint.records.book import Book, backups, schema
from tripoint.records.book.audit import inspect_book
from tripoint.records.book.certificates import Printed
from tripoint.records.book.database import BookError
from tripoint.records.documents import issuing
from tripoint.records.open_job import OpenJob

DAMAGED = {"inspection.condition": "no"}


@pytest.fixture
def book(any_book):
    return any_book


def refuse(work, day=DAY):
    return issuing.issue(work.book, work.job, "refusal", "en", day)


def test_a_correction_strikes_the_old_value_out(book):
    work = registered_job(book)
    work.set("current_ma", "0.5", "Misread")
    with pytest.raises(InputError, match="reason"):
        work.set("current_ma", "0.7", " ")
    old, new = (entry for entry in book.jobs.load(work.job.id).entries if entry.key == "current_ma")
    assert (old.value, old.strike.reason, old.strike.operator) == ("1", "Misread", "Ola")
    assert (new.value, new.strike) == ("0.5", None) and book.jobs.load(work.job.id) == work.job


def test_issuing_closes_the_job(book):
    work = registered_job(book, DAMAGED)
    refuse(work)
    for change in (lambda: work.set("order", "II"), lambda: work.change_header(request="R-2"), lambda: refuse(work)):
        with pytest.raises(BookError, match="closed"):
            change()


def test_numbers_have_no_gaps(book):
    first, second, third = (registered_job(book, DAMAGED) for _ in range(3))
    assert refuse(first).number == "2026/0001"
    with pytest.raises(TripointError, match="no document"):
        issuing.issue(book, second.job, "table", "en", DAY)
    assert [refuse(second).number, refuse(third, date(2027, 1, 1)).number] == ["2026/0002", "2027/0001"]


def test_a_stale_copy_is_not_issued(book):
    work = registered_job(book, DAMAGED)
    OpenJob(book, work.job).set("inspection.condition", "yes")
    with pytest.raises(BookError, match="changed elsewhere"):
        refuse(work)


def test_what_blocks_issuing(book):
    with pytest.raises(TripointError, match="not been confirmed"):
        refuse(registered_job(book, DAMAGED, confirmed=False))
    with pytest.raises(TripointError, match="not finished"):
        refuse(registered_job(book))
    work = registered_job(book, DAMAGED, equipment=(structs.replace(BRIDGE, valid_until=DAY),))
    with pytest.raises(TripointError, match="B-7 expired on 2026-03-10"):
        refuse(work, DAY + timedelta(1))
    assert refuse(work).number == "2026/0001"


def test_the_next_job_starts_from_the_last_certificate(book):
    work = registered_job(book)
    fill(work)
    issuing.issue(book, work.job, "table", "en", DAY)
    job = book.jobs.create("prt_ipts68", work.job.header)
    assert (job.text("last.number"), job.number("last.r0_ohm")) == ("2026/0001", pytest.approx(25, abs=2e-6))


def test_an_amendment_cites_the_old_certificate_and_does_not_lengthen_its_validity(book):
    work = registered_job(book, equipment=(structs.replace(BRIDGE, valid_until=DAY),))
    work.set("current_ma", "1.0", "Misread")
    fill(work)
    old = issuing.issue(book, work.job, "coefficients", "en", DAY)
    copy = OpenJob(book, book.certificates.amend(old, "Ola", "Wrong applicant"))
    assert [entry.strike.reason for entry in copy.job.entries if entry.strike] == ["Misread"]
    assert not book.certificates.of_jobs(1)[0].withdrawn
    copy.change_header(customer=Customer("Right Works"))
    new = issuing.issue(book, copy.job, "coefficients", "en", date(2026, 9, 1))
    assert "replaces No. 2026/0001. What has changed, and why: Wrong applicant" in pdf_text(book.certificates.pdf(new))
    assert "The original was issued on 2026-03-10." in pdf_text(book.certificates.pdf(new))
    assert (new.number, new.valid_until) == ("2026/0002", old.valid_until)
    assert book.certificates.of_jobs(1)[0].standing == "replaced by 2026/0002: Wrong applicant"
    assert [found.number for found, _ in book.certificates.expiring(date(2028, 3, 1), date(2028, 4, 1))] == [new.number]
    with pytest.raises(BookError, match="no longer stands"):
        book.certificates.amend(old, "Ola", "Again")
    book.certificates.withdraw(new, "Ola", "Bridge found faulty")
    assert book.jobs.create("prt_ipts68", work.job.header).text("last.number") == ""
    assert inspect_book(book.database).faults == []


def test_search_finds_beginnings_of_words_without_case_or_accents(book):
    first = registered_job(book, DAMAGED, customer=Customer("Zakłady Łódź 100%"))
    second = registered_job(book, request="ZL/77")
    refuse(first)
    second.change_header(customer=Customer("Инструмент"))

    def found(text, **filters):
        return [job.id for job in book.jobs.search(text, **filters)]

    assert [found(text) for text in ("lodz ZAK", "2026/0001", "инст", "zl/77", "t-100", "works", "%'_")] == [
        [1], [1], [2], [2], [2, 1], [], [2, 1],
    ]  # fmt: skip
    assert (found("t", closed=False), found("", closed=True, year=2026), found("", procedure="alcohol")) == (
        [2],
        [1],
        [],
    )


def test_two_benches_never_overwrite_each_other(book, location):
    mine = registered_job(book)
    with Book(location) as other:
        theirs = OpenJob(other, other.jobs.load(1))
        theirs.set("refusal", "cracked")
        mine.set("current_ma", "0.5")  # another key: both stand
        theirs.change_header(request="R-9")
        assert (mine.job.text("refusal"), theirs.job.text("current_ma")) == ("cracked", "1")
        for change in (lambda: theirs.set("current_ma", "0.7"), lambda: mine.change_header(operator="Ewa")):
            with pytest.raises(BookError, match="changed elsewhere"):
                change()
        assert mine.job == theirs.job == book.jobs.load(1)
        assert (mine.job.text("current_ma"), mine.job.header.request) == ("0.5", "R-9")


def test_benches_that_issue_at_once_take_different_numbers(book, location):
    jobs = [registered_job(book, DAMAGED).job for _ in range(8)]

    def issue(job):
        with Book(location) as own:
            return own.certificates.issue(job, "refusal", "en", DAY, lambda number: Printed(b"%PDF", None, {})).number

    with ThreadPoolExecutor(8) as benches:
        assert sorted(benches.map(issue, jobs)) == [f"2026/{serial:04d}" for serial in range(1, 9)]
    assert inspect_book(book.database).faults == []


def test_the_migrations_make_the_schema(book):
    with book.database.reading() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": schema.VERSION_TABLE})
        assert (context.get_current_revision(), compare_metadata(context, schema.metadata)) == (schema.REVISION, [])


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("CREATE TABLE recipes (name)", "another program"),
        ("CREATE TABLE tripoint_version (version_num); INSERT INTO tripoint_version VALUES ('9999')", "newer"),
        (None, "not a database"),
    ],
)
def test_other_files_are_refused_and_left_alone(tmp_path, script, cause):
    path = tmp_path / "other.sqlite"
    if script:
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(script)
    else:
        path.write_text("point,r_ohm\n" * 50)
    before = path.read_bytes()
    with pytest.raises(BookError, match=cause):
        Book(path)
    assert path.read_bytes() == before


def test_a_revision_0001_book_opens_whole(tmp_path):
    original = DATA / "formats" / "book-0001.sqlite"
    with Book(shutil.copy(original, tmp_path)) as book:
        job, (certificate,) = book.jobs.load(1), book.certificates.of_jobs(1)
        assert (job.closed, len(job.entries), job.header.equipment) == (True, 95, (BRIDGE,))
        assert [(e.value, e.strike.reason) for e in job.entries if e.strike] == [("0.5", "Misread")]
        assert assess(job).calibration.w100 == pytest.approx(1.39265, abs=1e-7)
        assert (certificate.number, certificate.valid_until) == ("2026/0001", date(2028, 3, 31))
        assert sha256(book.certificates.pdf(certificate)).hexdigest().startswith("034bf97efa66351e")
        assert (book.registers.laboratory().place, job.header.limits.confirmed_by) == ("Łódź", "Ola")
        assert not book.registers.limits("prt").confirmed_by  # the set has gained limits, which want confirming
        assert inspect_book(book.database).faults == []
        assert [found.id for found in book.jobs.search("2026/1 t-100")] == [1]
        (backup,) = backups.listing(backups.folder(book.database))
        assert (backup.name[18:], backup.stat().st_size) == ("before-migration.sqlite", original.stat().st_size)


# Reports each reading once it is shown. It holds still a few readings after the one that the test kills it at.
ACQUIRING = """
import sys
from tripoint.cli.samples._session import run_session
from tripoint.devices.bench import SimulatedBench
from tripoint.records.book import Book
from tripoint.records.open_job import OpenJob

def report():
    entry = work.job.entries[-1]
    print(entry.key, entry.elapsed_s, entry.value, flush=True)
    if entry.key == "cycle1.2.r" and entry.elapsed_s >= 85 * 60:
        sys.stdin.read()

book = Book(sys.argv[1])
work = OpenJob(book, book.jobs.load(1))
work.changed = report
run_session(work, SimulatedBench())
"""


def test_a_kill_in_mid_plateau_loses_no_reading_and_the_session_resumes(tmp_path):
    path, shown = tmp_path / "killed.sqlite", []
    with Book(path) as book:
        registered_job(book)
    command = [sys.executable, "-c", ACQUIRING, str(path)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        for line in process.stdout:
            shown.append(line.strip())
            if line.startswith("cycle1.2.r 4500.0"):
                process.kill()
    assert process.returncode != 0
    with Book(path) as book:
        work = OpenJob(book, book.jobs.load(1))
        assert set(shown) <= {f"{entry.key} {entry.elapsed_s} {entry.value}" for entry in work.job.entries}
        assert assess(work.job).due.measurement.analysis.phase == "plateau"
        assert run_session(work, SimulatedBench()).verdict == "passed"
        assert assess(work.job).step("cycle1.2").measurement.analysis.plateau.start_s < 4500
