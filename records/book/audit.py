"""The audit trail: each change is a link that seals the rows it wrote, and holds the hash of the link before it."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from sqlalchemy import Connection, Table, select

from tripoint.engine.text import tr
from tripoint.records.book import schema
from tripoint.records.book.database import Database, now_utc, to_json

SEALED = (
    schema.properties,
    schema.equipment,
    schema.jobs,
    schema.entries,
    schema.strikes,
    schema.certificates,
    schema.withdrawals,
)
_LINKED = ("time_utc", "operator", "action", "data", "seals")


@dataclass(frozen=True)
class Inspection:
    """`head` is the hash of the last link. Noted on paper, it shows later that the trail has only grown."""

    links: int
    head: str
    faults: list[str]

    @property
    def summary(self) -> str:
        if self.faults:
            return tr("The book has been changed outside Tripoint, or is damaged.")
        return tr(
            "The book is intact. Its trail has {count} links, and ends in {head}.", count=self.links, head=self.head
        )


def fingerprint(row: Mapping[Any, Any]) -> str:
    """The same on every database. Empty columns are left out, so that a migration may add one."""
    values = {
        str(name): sha256(value).hexdigest()
        if isinstance(value, bytes)
        else value + 0
        if isinstance(value, float)
        else value
        for name, value in row.items()
        if value is not None
    }
    return sha256(json.dumps(values, sort_keys=True, default=repr).encode()).hexdigest()[:32]


def link_hash(previous: str, link: Mapping[Any, Any]) -> str:
    return sha256(json.dumps([previous, *(link[name] for name in _LINKED)], default=repr).encode()).hexdigest()[:32]


def record_change(
    connection: Connection,
    operator: str,
    action: str,
    data: object,
    rows: Mapping[Table, Iterable[object]] | None = None,
) -> None:
    """Add a link. `rows` gives the keys of the rows that the change has written, by table."""
    seals = {}
    for table, keys in (rows or {}).items():
        (key,) = table.primary_key
        for row in connection.execute(select(table).where(key.in_(list(keys)))).mappings():
            seals[f"{table.name}/{row[key]}"] = fingerprint(row)
    link = {
        "time_utc": now_utc().isoformat(),
        "operator": operator,
        "action": action,
        "data": to_json(data),
        "seals": to_json(seals),
    }
    head = link_hash(connection.scalar(select(schema.trail_head.c.hash)) or "", link)
    connection.execute(schema.audit.insert(), {**link, "hash": head})
    connection.execute(schema.trail_head.update(), {"hash": head})


def inspect_book(database: Database, earlier_head: str = "") -> Inspection:
    """Walk the trail, and compare every sealed row with its last seal."""
    faults: list[str] = []
    sealed: dict[str, str] = {}
    head, links, met = "", 0, not earlier_head
    with database.reading() as connection, _any_text(connection):
        if database.path:
            faults += [line for line in connection.exec_driver_sql("PRAGMA quick_check").scalars() if line != "ok"]
        for link in connection.execute(select(schema.audit).order_by(schema.audit.c.id)).mappings():
            if link["hash"] == link_hash(head, link):
                sealed.update(json.loads(link["seals"]))
            else:
                faults.append(tr("The trail is broken at link {id} ({time}).", id=link["id"], time=link["time_utc"]))
            head, links, met = link["hash"], links + 1, met or link["hash"] == earlier_head
        if connection.scalar(select(schema.trail_head.c.hash)) != head:
            faults.append(tr("The end of the trail is missing."))
        if not met:
            faults.append(tr("The trail has no link {head}: it has been cut back or written anew.", head=earlier_head))
        for table in SEALED:
            (key,) = table.primary_key
            for row in connection.execute(select(table), execution_options={"yield_per": 200}).mappings():
                seal = sealed.pop(f"{table.name}/{row[key]}", None)
                if seal is None:
                    faults.append(tr("{what} is not in the trail.", what=_describe(table.name, row[key], row)))
                elif seal != fingerprint(row):
                    faults.append(tr("{what} has been changed.", what=_describe(table.name, row[key], row)))
    removed = (name.split("/", 1) for name in sealed)
    faults += [tr("{what} has been removed.", what=_describe(name, key)) for name, key in removed]
    return Inspection(links, head, faults)


@contextmanager
def _any_text(connection: Connection) -> Iterator[None]:
    """Bytes in a file that are no longer UTF-8 then show as a changed row, instead of ending the check."""
    driver = connection.connection.driver_connection
    if not isinstance(driver, sqlite3.Connection):
        yield
        return
    driver.text_factory = lambda data: data.decode(errors="replace")
    try:
        yield
    finally:
        driver.text_factory = str


def _describe(table: str, key: object, row: Mapping[Any, Any] | None = None) -> str:
    if table == "entries" and row:
        return tr("Entry {id} (job {job}, {key})", id=key, job=row["job_id"], key=row["key"])
    if table == "certificates" and row:
        return tr("Certificate {number}", number=f"{row['year']}/{row['serial']:0>4}")
    return tr("Row {id} of the table {table}", id=key, table=table)
