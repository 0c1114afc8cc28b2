"""Jobs and their entries. Entries are only ever added or struck out."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any

import msgspec
from msgspec import Struct, structs
from sqlalchemy import Connection, Row, select

from tripoint.engine.errors import InputError
from tripoint.engine.job import Entry, Header, Job, Strike
from tripoint.engine.text import tr
from tripoint.records.book import schema, search
from tripoint.records.book.audit import record_change
from tripoint.records.book.database import BookError, Database, now_utc, stored_time, to_json
from tripoint.records.book.registers import Registers, customer_id, enrol, item_id
from tripoint.records.book.spool import Spool

CARRIED_OVER = "book"


class ChangedElsewhere(BookError):
    """Another bench, or another copy of the program, has changed what this change would replace."""

    def __init__(self, message: str = "") -> None:
        super().__init__(message or tr("This job has been changed elsewhere. Look at it again before you go on."))


class JobSummary(Struct, frozen=True):
    id: int
    procedure: str
    created_utc: datetime
    header: Header
    closed: bool


class Jobs:
    def __init__(self, database: Database, registers: Registers) -> None:
        self._database, self._registers = database, registers
        self.spool = Spool(database.location)

    def create(self, procedure: str, header: Header, created_utc: datetime | None = None) -> Job:
        """A new job. It starts with the entries that the item's last standing document left for it."""
        created_utc = created_utc or now_utc()
        sample = self._registers.laboratory().sample
        jobs, certificates = schema.jobs, schema.certificates
        with self._database.writing() as connection:
            job_id = add_job(connection, procedure, header, created_utc, sample)
            left = connection.scalar(
                select(certificates.c.data)
                .select_from(certificates.join(jobs).outerjoin(schema.withdrawals))
                .where(jobs.c.item_id == item_id(connection, header.item), jobs.c.procedure == procedure)
                .where(schema.withdrawals.c.certificate_id.is_(None))
                .order_by(jobs.c.created_utc.desc(), certificates.c.id.desc())
                .limit(1)
            )
            carried = [
                Entry(key=key, value=value, time_utc=created_utc, operator=header.operator, source=CARRIED_OVER)
                for key, value in msgspec.json.decode(left or "{}", type=dict[str, str]).items()
            ]
            add_entries(connection, job_id, carried)
            return load_job(connection, job_id)

    def load(self, job_id: int) -> Job:
        """Readings that had to wait on this computer are stored first."""
        with suppress(BookError):
            self.catch_up(job_id)
        with self._database.reading() as connection:
            return load_job(connection, job_id)

    def catch_up(self, job_id: int) -> None:
        """Store the job's waiting readings, each once: one may have arrived though its answer was lost."""
        if not (waiting := self.spool.waiting(job_id)):
            return
        with self._database.writing() as connection:
            require_open(connection, job_id)
            job = load_job(connection, job_id)
            waiting = {path: batch for path, batch in waiting.items() if batch.job_created_utc == job.created_utc}
            stored = {as_made(entry) for entry in job.entries}
            add_entries(
                connection,
                job_id,
                [e for batch in waiting.values() for e in batch.entries if as_made(e) not in stored],
            )
        for path in waiting:
            with suppress(OSError):  # on Windows, another copy of the program may be reading it
                path.unlink()

    def listing(self, *procedures: str, open_only: bool = False, limit: int = 500) -> list[JobSummary]:
        """The newest jobs first."""
        closed = False if open_only else None
        found = [job for name in procedures or ("",) for job in self.search("", name, closed, limit=limit)]
        return sorted(found, key=lambda job: -job.id)[:limit]

    def search(
        self, text: str, procedure: str = "", closed: bool | None = None, year: int | None = None, limit: int = 200
    ) -> list[JobSummary]:
        """The newest jobs in whose request, applicant, item or certificate number each word of `text` begins a word."""
        jobs, terms = schema.jobs, [*search.words(text), *search.filters(procedure, closed, year)]
        query = select(jobs).order_by(jobs.c.id.desc()).limit(limit)
        with self._database.reading() as connection:
            if terms:
                query = query.where(jobs.c.id.in_(search.matching(connection, terms, limit)))
            return [summary(row) for row in connection.execute(query)]

    def change_header(self, job_id: int, header: Header, seen: Header | None = None) -> None:
        """With `seen`, only if that is still the job's header."""
        with self._database.writing() as connection:
            require_open(connection, job_id)
            old = summary(connection.execute(select(schema.jobs).where(schema.jobs.c.id == job_id)).one())
            if seen not in (None, old.header):
                raise ChangedElsewhere
            connection.execute(
                schema.jobs.update().where(schema.jobs.c.id == job_id), _registration(connection, header)
            )
            search.reindex(connection, job_id, terms_of(old), terms_of(structs.replace(old, header=header)))
            record_change(connection, header.operator, "job", {"id": job_id, "header": header}, {schema.jobs: [job_id]})

    def write(
        self, job_id: int, add: Sequence[Entry] = (), strike: dict[int, Strike] | None = None, seen: int | None = None
    ) -> list[Entry]:
        """Strike entries out, by id, and add others, all or none. Returns the added ones with their ids.

        `seen` is the id of the last entry that the writer knows; a later one refuses the change.
        """
        entries, strike = schema.entries, strike or {}
        if not all(mark.reason.strip() for mark in strike.values()):
            raise InputError(tr("Give the reason."), "reason")
        with self._database.writing() as connection:
            require_open(connection, job_id)
            of_job = select(entries.c.id).where(entries.c.job_id == job_id)
            if seen is not None and connection.scalar(of_job.where(entries.c.id > seen).limit(1)):
                raise ChangedElsewhere
            if strike:
                standing = of_job.outerjoin(schema.strikes).where(schema.strikes.c.entry_id.is_(None))
                if not strike.keys() <= set(connection.scalars(standing)):
                    raise ChangedElsewhere
            return add_entries(connection, job_id, add, strike)


def as_made(entry: Entry) -> Entry:
    """What is the same in a reading that waits and in that reading once it is stored."""
    return structs.replace(entry, id=0, strike=None)


def require_open(connection: Connection, job_id: int) -> None:
    if connection.scalar(select(schema.jobs.c.closed).where(schema.jobs.c.id == job_id)):
        raise ChangedElsewhere(tr("This job is closed: its document has been issued."))


def terms_of(job: JobSummary | Job, *numbers: str) -> set[str]:
    return search.job_terms(job.header, job.procedure, job.closed, job.created_utc.year, numbers)


def add_job(connection: Connection, procedure: str, header: Header, created_utc: datetime, sample: bool) -> int:
    row = _registration(connection, header)
    row |= {"procedure": procedure, "created_utc": created_utc.isoformat(), "closed": False, "sample": sample}
    job_id = int(connection.execute(schema.jobs.insert().returning(schema.jobs.c.id), row).scalar_one())
    search.reindex(connection, job_id, set(), terms_of(JobSummary(job_id, procedure, created_utc, header, False)))
    record_change(connection, header.operator, "job", {"id": job_id, "header": header}, {schema.jobs: [job_id]})
    return job_id


def add_entries(
    connection: Connection, job_id: int, entries: Sequence[Entry], strike: dict[int, Strike] | None = None
) -> list[Entry]:
    """An entry that comes already struck out is stored so."""
    added, marks = [], dict(strike or {})
    for entry in entries:
        row = {**structs.asdict(entry), "job_id": job_id, "time_utc": entry.time_utc.isoformat()}
        del row["id"], row["strike"]
        entry_id = connection.execute(schema.entries.insert().returning(schema.entries.c.id), row).scalar_one()
        added.append(structs.replace(entry, id=entry_id))
        marks |= {entry_id: entry.strike} if entry.strike else {}
    for entry_id, mark in marks.items():
        row = {**structs.asdict(mark), "entry_id": entry_id, "time_utc": mark.time_utc.isoformat()}
        connection.execute(schema.strikes.insert(), row)
    if authors := [*(entry.operator for entry in added), *(mark.operator for mark in marks.values())]:
        written = {schema.entries: [entry.id for entry in added], schema.strikes: list(marks)}
        record_change(
            connection, authors[0], "entries", job_id, {table: keys for table, keys in written.items() if keys}
        )
    return added


def load_job(connection: Connection, job_id: int) -> Job:
    row = connection.execute(select(schema.jobs).where(schema.jobs.c.id == job_id)).one_or_none()
    if row is None:
        raise BookError(tr("The book has no job {id}.", id=job_id))
    of_job = schema.entries.c.job_id == job_id
    struck = {
        mark.entry_id: Strike(stored_time(mark.time_utc), mark.operator, mark.reason)
        for mark in connection.execute(select(schema.strikes).join(schema.entries).where(of_job))
    }
    rows = connection.execute(select(schema.entries).where(of_job).order_by(schema.entries.c.id))
    entries = tuple(_entry(entry, struck.get(entry.id)) for entry in rows)
    return Job(**structs.asdict(summary(row)), entries=entries, sample=row.sample)


def summary(row: Row[Any]) -> JobSummary:
    header = msgspec.json.decode(row.header, type=Header)
    return JobSummary(row.id, row.procedure, stored_time(row.created_utc), header, row.closed)


def _entry(row: Row[Any], strike: Strike | None) -> Entry:
    return Entry(
        id=row.id,
        key=row.key,
        value=row.value,
        time_utc=stored_time(row.time_utc),
        operator=row.operator,
        elapsed_s=row.elapsed_s,
        source=row.source,
        raw=row.raw,
        simulated=row.simulated,
        strike=strike,
    )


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
