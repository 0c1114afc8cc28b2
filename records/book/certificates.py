"""Issued documents: their numbers and their bytes."""

from collections.abc import Callable
from datetime import date
from hashlib import sha256

from msgspec import Struct
from sqlalchemy import func, select

from tripoint.engine.job import Job
from tripoint.engine.text import tr
from tripoint.records.book import schema
from tripoint.records.book.database import BookError, Database, record_change, to_json
from tripoint.records.book.jobs import load_job, require_open


class Certificate(Struct, frozen=True):
    id: int
    number: str
    job_id: int
    form: str
    language: str
    issued_on: date
    valid_until: date | None


class Printed(Struct, frozen=True):
    """`carry` holds the entries that the item's next job starts with."""

    pdf: bytes
    valid_until: date | None
    carry: dict[str, str]


def _number(year: int, serial: int) -> str:
    return f"{year}/{serial:04d}"


class Certificates:
    def __init__(self, database: Database) -> None:
        self._database = database

    def issue(self, job: Job, form: str, language: str, day: date, render: Callable[[str], Printed]) -> Certificate:
        """Take the year's next number, store what `render` makes of it, and close the job: all of that, or none."""
        table = schema.certificates
        with self._database.writing() as connection:
            require_open(connection, job.id)
            if load_job(connection, job.id) != job:
                raise BookError(tr("This job has been changed elsewhere. Open it again."))
            serial = 1 + (connection.scalar(select(func.max(table.c.serial)).where(table.c.year == day.year)) or 0)
            number = _number(day.year, serial)
            printed = render(number)
            row = {
                "year": day.year,
                "serial": serial,
                "job_id": job.id,
                "form": form,
                "language": language,
                "issued_on": day.isoformat(),
                "valid_until": printed.valid_until and printed.valid_until.isoformat(),
                "operator": job.header.operator,
                "data": to_json(printed.carry),
                "pdf": printed.pdf,
            }
            certificate_id = connection.execute(table.insert().returning(table.c.id), row).scalar_one()
            connection.execute(schema.jobs.update().where(schema.jobs.c.id == job.id), {"closed": True})
            issued = {"number": number, "job": job.id, "sha256": sha256(printed.pdf).hexdigest()}
            record_change(connection, job.header.operator, "certificate", issued)
        return Certificate(certificate_id, number, job.id, form, language, day, printed.valid_until)

    def of_jobs(self, *job_ids: int) -> list[Certificate]:
        """The documents of these jobs, oldest first."""
        table = schema.certificates
        columns = (column for column in table.c if column.name != "pdf")
        with self._database.reading() as connection:
            return [
                Certificate(
                    row.id,
                    _number(row.year, row.serial),
                    row.job_id,
                    row.form,
                    row.language,
                    date.fromisoformat(row.issued_on),
                    row.valid_until and date.fromisoformat(row.valid_until),
                )
                for row in connection.execute(select(*columns).where(table.c.job_id.in_(job_ids)).order_by(table.c.id))
            ]

    def pdf(self, certificate: Certificate) -> bytes:
        """The same bytes every time."""
        table = schema.certificates
        with self._database.reading() as connection:
            return bytes(connection.execute(select(table.c.pdf).where(table.c.id == certificate.id)).scalar_one())
