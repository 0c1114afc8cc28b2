"""Which of the book's jobs make up a sensor's history."""

from tripoint.engine.job import AMENDS
from tripoint.engine.thermometry.history import PROCEDURES, Record, history
from tripoint.records.book import Book


def sensor_history(book: Book, serial: str) -> list[Record]:
    """Each calibration once: an amendment takes its original's place when it is issued, and a withdrawn one is gone."""
    ids = [each.id for each in book.jobs.listing(*PROCEDURES, limit=1_000_000) if each.header.item.serial == serial]
    gone = {certificate.job_id for certificate in book.certificates.of_jobs(*ids) if certificate.withdrawn}
    jobs = (book.jobs.load(job_id) for job_id in ids if job_id not in gone)
    return history(job for job in jobs if job.closed or not job.text(AMENDS))
