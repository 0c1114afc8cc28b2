"""Jobs and their entries. Entries are only ever added or struck out."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import msgspec
from msgspec import Struct, structs
from sqlalchemy import Connection, Row, select

from tripoint.engine.errors import InputError
from tripoint.engine.job import Entry, Header, Job, Strike
from tripoint.engine.text import tr
from tripoint.records.book import schema
from tripoint.records.book.database import BookError, Database, now_utc, record_change, to_json
from tripoint.records.book.registers import Registers, customer_id, enrol, item_id

CARRIED_OVER = "book"


class JobSummary(Struct, frozen=True):
    id: int
    procedure: str
    created_utc: datetime
    header: Header
    closed: bool


class Jobs:
    def __init__(self, database: Database, registers: Registers) -> None:
        self._database, self._registers = database, registers

    def create(self, procedure: str, header: Header, created_utc: datetime | None = None) -> Job:
        """A new job. It starts with the entries that the item's last document left for it."""
        created_utc = created_utc or now_utc()
        sample = self._registers.laboratory().sample
        jobs, certificates = schema.jobs, schema.certificates
        with self._database.writing() as connection:
            row = _registration(connection, header)
            left = connection.scalar(
                select(certificates.c.data)
                .join(jobs)
                .where(jobs.c.item_id == row["item_id"], jobs.c.procedure == procedure)
                .order_by(certificates.c.id.desc())
                .limit(1)
            )
            row |= {"procedure": procedure, "created_utc": created_utc.isoformat(), "closed": False, "sample": sample}
            job_id = connection.execute(jobs.insert().returning(jobs.c.id), row).scalar_one()
            record_change(connection, header.operator, "job", {"id": job_id, "header": header})
            for key, value in msgspec.json.decode(left or "{}", type=dict[str, str]).items():
                entry = Entry(key=key, value=value, time_utc=created_utc, operator=header.operator, source=CARRIED_OVER)
                _insert(connection, job_id, entry)
            return load_job(connection, job_id)

    def load(self, job_id: int) -> Job:
        with self._database.reading() as connection:
            return load_job(connection, job_id)

    def listing(self, *procedures: str, open_only: bool = False, limit: int = 500) -> list[JobSummary]:
        """The newest jobs first."""
        jobs = schema.jobs
        query = select(jobs).order_by(jobs.c.id.desc()).limit(limit)
        if procedures:
            query = query.where(jobs.c.procedure.in_(procedures))
        if open_only:
            query = query.where(jobs.c.closed.is_(False))
        with self._database.reading() as connection:
            return [
                JobSummary(
                    row.id, row.procedure, datetime.fromisoformat(row.created_utc), _header(row.header), row.closed
                )
                for row in connection.execute(query)
            ]

    def change_header(self, job_id: int, header: Header) -> None:
        with self._database.writing() as connection:
            require_open(connection, job_id)
            connection.execute(
                schema.jobs.update().where(schema.jobs.c.id == job_id), _registration(connection, header)
            )
            record_change(connection, header.operator, "job", {"id": job_id, "header": header})

    def write(self, job_id: int, add: Sequence[Entry] = (), strike: dict[int, Strike] | None = None) -> list[Entry]:
        """Strike entries out, by id, and add others, all or none. Returns the added ones with their ids."""
        with self._database.writing() as connection:
            require_open(connection, job_id)
            for entry_id, mark in (strike or {}).items():
                if not mark.reason.strip():
                    raise InputError(tr("Give the reason."), "reason")
                standing = (
                    select(schema.entries.c.id).outerjoin(schema.strikes).where(schema.strikes.c.entry_id.is_(None))
                )
                if not connection.scalar(
                    standing.where(schema.entries.c.id == entry_id, schema.entries.c.job_id == job_id)
                ):
                    raise BookError(tr("This job has been changed elsewhere. Open it again."))
                row = {**structs.asdict(mark), "entry_id": entry_id, "time_utc": mark.time_utc.isoformat()}
                connection.execute(schema.strikes.insert(), row)
            return [_insert(connection, job_id, entry) for entry in add]


def require_open(connection: Connection, job_id: int) -> None:
    if connection.scalar(select(schema.jobs.c.closed).where(schema.jobs.c.id == job_id)):
        raise BookError(tr("This job is closed: its document has been issued."))


def load_job(connection: Connection, job_id: int) -> Job:
    row = connection.execute(select(schema.jobs).where(schema.jobs.c.id == job_id)).one_or_none()
    if row is None:
        raise BookError(tr("The book has no job {id}.", id=job_id))
    of_job = schema.entries.c.job_id == job_id
    struck = {
        mark.entry_id: Strike(datetime.fromisoformat(mark.time_utc), mark.operator, mark.reason)
        for mark in connection.execute(select(schema.strikes).join(schema.entries).where(of_job))
    }
    rows = connection.execute(select(schema.entries).where(of_job).order_by(schema.entries.c.id))
    return Job(
        id=row.id,
        procedure=row.procedure,
        header=_header(row.header),
        created_utc=datetime.fromisoformat(row.created_utc),
        entries=tuple(_entry(entry, struck.get(entry.id)) for entry in rows),
        closed=row.closed,
        sample=row.sample,
    )


def _entry(row: Row[Any], strike: Strike | None) -> Entry:
    return Entry(
        id=row.id,
        key=row.key,
        value=row.value,
        time_utc=datetime.fromisoformat(row.time_utc),
        operator=row.operator,
        elapsed_s=row.elapsed_s,
        source=row.source,
        raw=row.raw,
        simulated=row.simulated,
        strike=strike,
    )


def _header(data: str) -> Header:
    return msgspec.json.decode(data, type=Header)


def _registration(connection: Connection, header: Header) -> dict[str, object]:
    required = {"request": header.request, "customer": header.customer.name, "serial": header.item.serial}
    for field, text in required.items():
        if not text.strip():
            raise InputError(tr("Enter a value."), field)
    enrol(connection, header.operator)
    return {
        "customer_id": customer_id(connection, header.customer),
        "item_id": item_id(connection, header.item),
        "header": to_json(header),
    }


def _insert(connection: Connection, job_id: int, entry: Entry) -> Entry:
    row = {**structs.asdict(entry), "job_id": job_id, "time_utc": entry.time_utc.isoformat()}
    del row["id"], row["strike"]
    entry_id = connection.execute(schema.entries.insert().returning(schema.entries.c.id), row).scalar_one()
    return structs.replace(entry, id=entry_id)
