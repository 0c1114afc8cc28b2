"""Issued documents: their numbers and their bytes, and their withdrawal or amendment."""

from collections.abc import Callable
from datetime import date
from hashlib import sha256
from typing import Any

from msgspec import Struct, convert, structs
from sqlalchemy import ColumnElement, Connection, exists, func, select

from tripoint.engine.errors import InputError
from tripoint.engine.job import AMENDED_DAY, AMENDMENT_REASON, AMENDS, Entry, Job
from tripoint.engine.text import tr
from tripoint.records.book import schema, search
from tripoint.records.book.audit import record_change
from tripoint.records.book.database import BookError, Database, now_utc, to_json
from tripoint.records.book.jobs import (
    ChangedElsewhere,
    JobSummary,
    add_entries,
    add_job,
    load_job,
    require_open,
    summary,
    terms_of,
)
from tripoint.records.book.registers import read_property

NUMBERS_USED = "numbers used"  # a property: the last serial by year, as it was before a backup was restored


class Certificate(Struct, frozen=True):
    """`withdrawn` is the reason, if it no longer stands; an amended one also names what it is `replaced_by`."""

    id: int
    number: str
    job_id: int
    form: str
    language: str
    issued_on: date
    valid_until: date | None
    withdrawn: str = ""
    replaced_by: str = ""

    @property
    def standing(self) -> str:
        """In words; empty for a certificate that stands."""
        if self.replaced_by:
            return tr("replaced by {number}: {why}", number=self.replaced_by, why=self.withdrawn)
        return tr("withdrawn: {why}", why=self.withdrawn) if self.withdrawn else ""


class Printed(Struct, frozen=True):
    """`carry` holds the entries that the item's next job starts with."""

    pdf: bytes
    valid_until: date | None
    carry: dict[str, str]


def _number(year: int, serial: int) -> str:
    return f"{year}/{serial:04d}"


def last_serials(connection: Connection, year: int | None = None) -> dict[int, int]:
    table, used = schema.certificates, read_property(connection, NUMBERS_USED, dict[int, int]) or {}
    years = [year] if year else connection.scalars(select(table.c.year).distinct()).all()
    for each in years:
        last = connection.scalar(select(func.max(table.c.serial)).where(table.c.year == each))
        used[each] = max(used.get(each, 0), last or 0)
    return used


class Certificates:
    def __init__(self, database: Database) -> None:
        self._database = database

    def issue(self, job: Job, form: str, language: str, day: date, render: Callable[[str], Printed]) -> Certificate:
        """Take the year's next number, store what `render` makes of it, and close the job: all of that, or none."""
        table, operator = schema.certificates, job.header.operator
        with self._database.writing() as connection:
            require_open(connection, job.id)
            if load_job(connection, job.id) != job:
                raise ChangedElsewhere
            serial = 1 + last_serials(connection, day.year)[day.year]
            number = _number(day.year, serial)
            if amended := job.text(AMENDS):
                old = _find(connection, table.c.year == int(amended[:4]), table.c.serial == int(amended[5:]))[0]
                _withdraw(connection, old, operator, job.text(AMENDMENT_REASON), number)
            printed = render(number)
            row = {
                "year": day.year,
                "serial": serial,
                "job_id": job.id,
                "form": form,
                "language": language,
                "issued_on": day.isoformat(),
                "valid_until": printed.valid_until and printed.valid_until.isoformat(),
                "operator": operator,
                "data": to_json(printed.carry),
                "pdf": printed.pdf,
            }
            certificate_id = connection.execute(table.insert().returning(table.c.id), row).scalar_one()
            connection.execute(schema.jobs.update().where(schema.jobs.c.id == job.id), {"closed": True})
            search.reindex(connection, job.id, terms_of(job), terms_of(structs.replace(job, closed=True), number))
            issued = {"number": number, "job": job.id, "sha256": sha256(printed.pdf).hexdigest()}
            record_change(connection, operator, "certificate", issued, {table: [certificate_id], schema.jobs: [job.id]})
        return Certificate(certificate_id, number, job.id, form, language, day, printed.valid_until)

    def withdraw(self, certificate: Certificate, operator: str, reason: str) -> None:
        """The document keeps its number and its bytes."""
        with self._database.writing() as connection:
            _withdraw(connection, _current(connection, certificate), operator, reason, "")

    def amend(self, certificate: Certificate, operator: str, reason: str) -> Job:
        """An open copy of the certificate's job. Its document will cite the old one, and only then replace it."""
        with self._database.writing() as connection:
            _require_standing(_current(connection, certificate), reason)
            old = load_job(connection, certificate.job_id)
            job_id = add_job(connection, old.procedure, old.header, old.created_utc, old.sample)
            day = old.text(AMENDED_DAY) or certificate.issued_on.isoformat()
            notes = {AMENDS: certificate.number, AMENDED_DAY: day, AMENDMENT_REASON: reason}
            entries = [entry for entry in old.entries if entry.key not in notes]
            entries += [
                Entry(key=key, value=text, time_utc=now_utc(), operator=operator) for key, text in notes.items()
            ]
            add_entries(connection, job_id, entries)
            return load_job(connection, job_id)

    def of_jobs(self, *job_ids: int) -> list[Certificate]:
        """The documents of these jobs, oldest first."""
        with self._database.reading() as connection:
            return _find(connection, schema.certificates.c.job_id.in_(job_ids))

    def expiring(self, first: date, last: date, limit: int = 100) -> list[tuple[Certificate, JobSummary]]:
        """Standing certificates whose last day lies in this span, and whose item has not been brought in since."""
        table, jobs, later = schema.certificates, schema.jobs, schema.jobs.alias()
        query = (
            select(jobs)
            .select_from(table.join(jobs).outerjoin(schema.withdrawals))
            .where(table.c.valid_until.between(first.isoformat(), last.isoformat()))
            .where(schema.withdrawals.c.certificate_id.is_(None))
            .where(~exists().where(later.c.item_id == jobs.c.item_id, later.c.created_utc > jobs.c.created_utc))
            .order_by(table.c.valid_until)
            .limit(limit)
        )
        with self._database.reading() as connection:
            due = {row.id: summary(row) for row in connection.execute(query)}
            return [(found, due[found.job_id]) for found in _find(connection, table.c.job_id.in_(due))]

    def pdf(self, certificate: Certificate) -> bytes:
        """The same bytes every time."""
        table = schema.certificates
        with self._database.reading() as connection:
            return bytes(connection.execute(select(table.c.pdf).where(table.c.id == certificate.id)).scalar_one())


def _find(connection: Connection, *conditions: ColumnElement[Any]) -> list[Certificate]:
    table, gone = schema.certificates, schema.withdrawals
    columns = (*(column for column in table.c if column.name != "pdf"), gone.c.reason, gone.c.replaced_by)
    query = select(*columns).select_from(table.outerjoin(gone)).where(*conditions).order_by(table.c.id)
    return [
        Certificate(
            row.id,
            _number(row.year, row.serial),
            row.job_id,
            row.form,
            row.language,
            convert(row.issued_on, date),
            row.valid_until and convert(row.valid_until, date),
            row.reason or "",
            row.replaced_by or "",
        )
        for row in connection.execute(query)
    ]


def _current(connection: Connection, certificate: Certificate) -> Certificate:
    return _find(connection, schema.certificates.c.id == certificate.id)[0]


def _require_standing(certificate: Certificate, reason: str) -> None:
    if not reason.strip():
        raise InputError(tr("Give the reason."), "reason")
    if certificate.withdrawn:
        raise BookError(
            tr("No. {number} no longer stands ({why}).", number=certificate.number, why=certificate.standing)
        )


def _withdraw(connection: Connection, certificate: Certificate, operator: str, reason: str, replaced_by: str) -> None:
    _require_standing(certificate, reason)
    row = {"time_utc": now_utc().isoformat(), "operator": operator, "reason": reason, "replaced_by": replaced_by}
    connection.execute(schema.withdrawals.insert(), {**row, "certificate_id": certificate.id})
    record_change(connection, operator, "withdrawal", certificate.number, {schema.withdrawals: [certificate.id]})
