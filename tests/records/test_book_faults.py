"""Kills, a full disk, a read-only folder, a lost server, and a clock that jumps."""

import multiprocessing
import os
import random
import select
import shutil
import socket
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from datetime import timedelta
from pathlib import Path
from threading import Event, Thread

import pytest
from click.testing import CliRunner
from sqlalchemy import make_url

from support.prt import DAY, NOW, due_log, fill, registered_job
from tripoint.cli.main import main
from tripoint.engine import TripointError
from tripoint.engine.thermometry.session.procedure import assess
from tripoint.records import open_job
from tripoint.records.book import Book
from tripoint.records.book.audit import inspect_book
from tripoint.records.book.database import BookError
from tripoint.records.documents import issuing
from tripoint.records.open_job import OpenJob

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX processes and limits")


def children(monkeypatch):
    """Processes that start with Tripoint already imported."""
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[1]), prepend=os.pathsep)
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["pytest", "support.bench_processes"])
    return context


@posix
def test_fifty_kills_of_two_programs_on_one_book(location, monkeypatch):
    from support.bench_processes import read_and_issue

    with Book(location) as book:
        registered_job(book)
    context, seeded, shown = children(monkeypatch), random.Random(9), []
    for _ in range(25):
        pipes = [context.Pipe(duplex=False) for _ in range(2)]
        programs = [context.Process(target=read_and_issue, args=(location, sending)) for _, sending in pipes]
        for program, (_, sending) in zip(programs, pipes, strict=True):
            program.start()
            sending.close()
        for program, (receiving, _) in zip(programs, pipes, strict=True):
            shown += [receiving.recv() for _ in range(seeded.randint(1, 7))]
            time.sleep(seeded.uniform(0, 0.05))
            program.kill()
            program.join()
            assert program.exitcode == -9
            with suppress(EOFError, OSError):
                while True:
                    shown.append(receiving.recv())
    with Book(location) as book:
        jobs = [book.jobs.load(job.id) for job in book.jobs.listing(limit=10_000)]
        certificates = book.certificates.of_jobs(*(job.id for job in jobs))
        stored = {(job.id, entry.value) for job in jobs for entry in job.entries}
        assert set(shown) <= stored | {(certificate.job_id, certificate.number) for certificate in certificates}
        assert len(certificates) >= 5
        assert [each.number for each in certificates] == [f"2026/{n:04d}" for n in range(1, len(certificates) + 1)]
        assert sorted(each.job_id for each in certificates) == sorted(job.id for job in jobs if job.closed)
        assert all(book.certificates.pdf(each).rstrip().endswith(b"%%EOF") for each in certificates)
        assert inspect_book(book.database).faults == []


@contextmanager
def disk_full_at(size):
    """No file of this process can grow beyond `size`."""
    import resource

    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@posix
def test_a_full_disk_issues_nothing_and_shows_no_reading_that_it_cannot_keep(book):
    work, other = registered_job(book, {"refusal": "cracked"}), registered_job(book)
    issuing.draft(work.job, book.registers.laboratory(), "refusal", "en", DAY)  # imports write no file later
    with disk_full_at(0):
        with pytest.raises(BookError, match="disk"):
            issuing.issue(book, work.job, "refusal", "en", DAY)
        with pytest.raises(TripointError, match="cannot be written"):
            other.add("stability.r", "25.1", elapsed_s=1.0)
    assert not other.job.series("stability.r")
    with disk_full_at(1000):  # the book's disk is full, but the data folder's is not
        other.add("stability.r", "25.2", elapsed_s=2.0)
    assert book.jobs.load(2).text("stability.r") == "25.2"
    assert issuing.issue(book, work.job, "refusal", "en", DAY).number == "2026/0001"
    assert inspect_book(book.database).faults == []


@posix
def test_a_read_only_folder_can_be_read_and_refuses_changes_clearly(book):
    registered_job(book)
    with tempfile.TemporaryDirectory() as folder:  # unlike pytest's own, any user can reach it
        path = Path(shutil.copy(book.database.path, folder))
        path.chmod(0o444)
        path.parent.chmod(0o555)
        user = os.geteuid()
        os.seteuid(user or 65534)  # root may write anywhere
        try:
            with Book(path) as locked, pytest.raises(BookError, match="readonly"):
                locked.registers.set_operator(locked.registers.operators()[0] + "2")
            with pytest.raises(BookError, match="unable to open"):
                Book(path.with_name("new.sqlite"))
        finally:
            os.seteuid(user)
        assert path.read_bytes() == book.database.path.read_bytes()


@pytest.mark.parametrize("jump", [timedelta(hours=-1), timedelta(days=-400)])
def test_a_clock_set_back_in_mid_plateau_changes_no_result(book, jump):
    work = registered_job(book)
    fill(work, until="cycle1.2")
    due_log(work).immerse()
    for minute in range(30, 52):
        work.now = lambda minute=minute: NOW + timedelta(minutes=minute) + jump * (minute > 40)
        due_log(work).save_reading(60.0 * minute, 64.2175, "bridge", "", simulated=False)
    measurement = assess(book.jobs.load(1)).due.measurement
    assert measurement.analysis.plateau.duration_s == 21 * 60
    assert measurement.elapsed_s(work.now()) == 51 * 60  # a resumed log goes on from its last reading


@posix
def test_the_end_of_summer_time_in_mid_plateau_changes_no_result(book, monkeypatch):
    work = registered_job(book)
    start = NOW.replace(month=10, day=25, hour=0, minute=20)  # Poland's clocks go back at 01:00 UTC
    with monkeypatch.context() as zone:
        zone.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        work.now = lambda: start
        fill(work, until="cycle1.2")
        due_log(work).immerse()
        for minute in range(30, 52):
            work.now = lambda minute=minute: start + timedelta(minutes=minute)
            due_log(work).type_reading("64.2175")
        local = [entry.time_utc.astimezone().strftime("%H:%M") for entry in work.job.series("cycle1.2.r")]
    time.tzset()
    assert local[9:11] == ["02:59", "02:00"]
    assert assess(work.job).due.measurement.analysis.plateau.duration_s == 21 * 60


@contextmanager
def cable(address):
    """A relay on loopback to the test server; yields its address, and an event that pulls it out while set."""
    url, pulled, done, pairs = make_url(address), Event(), Event(), {}

    def relay():
        while not done.is_set():
            for ready in select.select([listener, *pairs], [], [], 0.02)[0]:
                if ready is listener:
                    near, far = listener.accept()[0], socket.create_connection((url.host, url.port))
                    pairs.update({near: far, far: near})
                elif ready in pairs:
                    with suppress(OSError):
                        if (data := ready.recv(65536)) and not pulled.is_set():
                            pairs[ready].sendall(data)
                            continue
                    pairs.pop(pairs[ready]).close()
                    pairs.pop(ready).close()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = Thread(target=relay)
        thread.start()
        try:
            yield url.set(port=listener.getsockname()[1]).render_as_string(hide_password=False), pulled
        finally:
            done.set()
            thread.join()
            for end in pairs:
                end.close()


@pytest.mark.parametrize("program_survives", [True, False])
def test_a_server_outage_in_mid_plateau_loses_no_reading(server_address, monkeypatch, program_survives):
    monkeypatch.setattr(open_job, "_RETRY_S", 0)
    with cable(server_address) as (address, pulled), Book(address) as book:
        work = registered_job(book)
        fill(work, until="cycle1.2")
        due_log(work).immerse()
        for minute in range(30, 52):
            if minute == 35:
                pulled.set()
            if minute == 45:
                assert "cannot be used" in work.outage
                with pytest.raises(BookError):
                    work.set("current_ma", "0.5")
                pulled.clear()
                work = work if program_survives else OpenJob(book, book.jobs.load(1))
            due_log(work).save_reading(60.0 * minute, 64.2175, "bridge", "", simulated=False)
        assert (work.job, work.outage, book.jobs.spool.waiting(1)) == (book.jobs.load(1), "", {})
        assert [entry.elapsed_s for entry in work.job.series("cycle1.2.r")] == [60.0 * n for n in range(30, 52)]


def test_a_reading_that_arrived_though_its_answer_was_lost_is_stored_once(book):
    work = registered_job(book)
    work.add("stability.r", "25.1", elapsed_s=1.0)
    book.jobs.spool.keep(work.job, work.job.entries[-1:])
    assert book.jobs.load(1) == work.job


@pytest.mark.parametrize(
    "address",
    [
        "postgresql://ola:s3cret@127.0.0.1:{port}/lab",
        "postgresql://ola@127.0.0.1:{port}/lab?password=s3cret",
        "postgresql://ola:p@s3cret@127.0.0.1:{port}/lab",
        "postgresql://ola:s3cret/lab",
        "postgresql:/ola:s3cret@127.0.0.1:{port}/lab",
        "mysql://ola:s3cret@127.0.0.1:{port}/lab",
        "postgresql://127.0.0.1:{port}/lab?password=p@s3cret",
        '"postgresql://ola:s3cret@127.0.0.1:{port}/lab"',
        "host=127.0.0.1 port={port} password=s3cret",
    ],
)
def test_a_password_is_never_shown(address, caplog):
    with socket.socket() as refusing:  # our own port, on which nobody listens
        refusing.bind(("127.0.0.1", 0))
        result = CliRunner().invoke(main, ["--book", address.format(port=refusing.getsockname()[1]), "book", "check"])
    assert result.exit_code == 2
    assert "postgresql://" in result.output
    assert "s3cret" not in result.output + caplog.text
