"""The audit trail gets its hash chain; certificates can be withdrawn; jobs get a search index."""

import json
from datetime import UTC, datetime

import msgspec
from alembic import op
from sqlalchemy import Column, Connection, ForeignKey, Integer, MetaData, Text, select

from tripoint.engine.job import Header
from tripoint.records.book.audit import fingerprint, link_hash
from tripoint.records.book.search import job_terms, reindex

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("audit", Column("seals", Text, nullable=False, server_default="{}"))
    op.add_column("audit", Column("hash", Text, nullable=False, server_default=""))
    op.create_table("trail_head", Column("hash", Text, primary_key=True))
    op.create_table(
        "withdrawals",
        Column("certificate_id", Integer, ForeignKey("certificates.id"), primary_key=True),
        Column("time_utc", Text, nullable=False),
        Column("operator", Text, nullable=False),
        Column("reason", Text, nullable=False),
        Column("replaced_by", Text, nullable=False),
    )
    op.create_table(
        "terms",
        Column("term", Text, primary_key=True),
        Column("job_id", Integer, primary_key=True),
        sqlite_with_rowid=False,
    )
    op.create_index("ix_certificates_valid_until", "certificates", ["valid_until"])
    now = MetaData()
    now.reflect(op.get_bind())
    _chain(op.get_bind(), now)
    _index(op.get_bind(), now)


def _chain(connection: Connection, now: MetaData) -> None:
    """Seal what the book holds as it stands."""
    audit, head = now.tables["audit"], ""
    seals: dict[str, str] = {}
    for name in ("properties", "equipment", "jobs", "entries", "strikes", "certificates"):
        (key,) = now.tables[name].primary_key
        rows = connection.execute(select(now.tables[name])).mappings()
        seals |= {f"{name}/{row[key]}": fingerprint(row) for row in rows}
    if seals:
        link = {"time_utc": datetime.now(UTC).isoformat(), "operator": "", "action": "sealed", "data": "null"}
        connection.execute(audit.insert(), {**link, "seals": json.dumps(seals)})
    for row in connection.execute(select(audit).order_by(audit.c.id)).mappings().all():
        head = link_hash(head, row)
        connection.execute(audit.update().where(audit.c.id == row["id"]), {"hash": head})
    connection.execute(now.tables["trail_head"].insert(), {"hash": head})


def _index(connection: Connection, now: MetaData) -> None:
    issued = connection.execute(select(*now.tables["certificates"].c["job_id", "year", "serial"]))
    numbers = {job_id: [f"{year}/{serial:04d}"] for job_id, year, serial in issued}
    for job in connection.execute(select(now.tables["jobs"])).all():
        header = msgspec.json.decode(job.header, type=Header)
        terms = job_terms(header, job.procedure, job.closed, int(job.created_utc[:4]), numbers.get(job.id, []))
        reindex(connection, job.id, set(), terms)
