import pytest

from support import its90
from support.prt import DAY, fill, registered_job
from tripoint.cli.samples.its90 import fill as fill_its90
from tripoint.devices.simulators.its90_cells import SimulatedSprt
from tripoint.records.book.certificates import Printed
from tripoint.records.sensor_history import sensor_history


def test_an_amended_calibration_counts_once_and_a_withdrawn_one_not_at_all(book):
    def issue(job):
        return book.certificates.issue(job, "table", "en", DAY, lambda number: Printed(b"%PDF", None, {}))

    def jobs():
        return [record.job_id for record in sensor_history(book, "T-100")]

    work = registered_job(book)
    fill(work)
    copy = book.certificates.amend(issue(work.job), "Ola", "A wrong address")
    assert jobs() == [work.job.id] * 2
    amendment = issue(copy)
    assert jobs() == [copy.id] * 2
    book.certificates.withdraw(amendment, "Ola", "A faulty cell")
    assert jobs() == []


def test_an_its90_job_shows_at_its_measuring_current(book):
    work = its90.registered(book, its90.SETUP | {"second_ma": "1.414"})
    fill_its90(work, SimulatedSprt(25.0, noise_k=0.0))
    records = sensor_history(book, "T-90")
    assert [record.occasion for record in records] == ["As received (ITS-90)", "Calibration (ITS-90)"]
    assert records[1].r_tpw_ohm == pytest.approx(25.0001, abs=2e-6)  # 1 mK of self-heating
