"""The tables of the book as they are now. Each change here needs a migration in `migrations/versions`.

Times are ISO 8601 text in UTC, dates ISO 8601 text, and `data` and `header` columns JSON.
"""

from sqlalchemy import (
    Boolean,
    Column,
    Double,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
)

REVISION = "0002"
VERSION_TABLE = "tripoint_version"

metadata = MetaData()

# The laboratory's details and its limit sets, by name.
properties = Table(
    "properties",
    metadata,
    Column("name", Text, primary_key=True),
    Column("data", Text, nullable=False),
)
operators = Table(
    "operators",
    metadata,
    Column("name", Text, primary_key=True),
    Column("active", Boolean, nullable=False),
)
customers = Table(
    "customers",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("name", Text, nullable=False, unique=True),
    Column("address", Text, nullable=False),
)
items = Table(
    "items",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("serial", Text, nullable=False),
    Column("maker", Text, nullable=False),
    Column("model", Text, nullable=False),
    UniqueConstraint("kind", "serial", "maker", "model"),
)
equipment = Table(
    "equipment",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("data", Text, nullable=False),
    Column("active", Boolean, nullable=False),
)
jobs = Table(
    "jobs",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("procedure", Text, nullable=False, index=True),
    Column("created_utc", Text, nullable=False),
    Column("customer_id", ForeignKey("customers.id"), nullable=False, index=True),
    Column("item_id", ForeignKey("items.id"), nullable=False, index=True),
    Column("header", Text, nullable=False),
    Column("closed", Boolean, nullable=False, index=True),
    Column("sample", Boolean, nullable=False),
)
entries = Table(
    "entries",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("job_id", ForeignKey("jobs.id"), nullable=False, index=True),
    Column("key", Text, nullable=False),
    Column("value", Text, nullable=False),
    Column("time_utc", Text, nullable=False),
    Column("elapsed_s", Double),
    Column("operator", Text, nullable=False),
    Column("source", Text, nullable=False),
    Column("raw", Text, nullable=False),
    Column("simulated", Boolean, nullable=False),
)
strikes = Table(
    "strikes",
    metadata,
    Column("entry_id", ForeignKey("entries.id"), primary_key=True),
    Column("time_utc", Text, nullable=False),
    Column("operator", Text, nullable=False),
    Column("reason", Text, nullable=False),
)
certificates = Table(
    "certificates",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("year", Integer, nullable=False),
    Column("serial", Integer, nullable=False),
    Column("job_id", ForeignKey("jobs.id"), nullable=False, index=True),
    Column("form", Text, nullable=False),
    Column("language", Text, nullable=False),
    Column("issued_on", Text, nullable=False),
    Column("valid_until", Text, index=True),
    Column("operator", Text, nullable=False),
    Column("data", Text, nullable=False),  # the entries that the item's next job starts with
    Column("pdf", LargeBinary, nullable=False),
    UniqueConstraint("year", "serial"),
)
withdrawals = Table(
    "withdrawals",
    metadata,
    Column("certificate_id", ForeignKey("certificates.id"), primary_key=True),
    Column("time_utc", Text, nullable=False),
    Column("operator", Text, nullable=False),
    Column("reason", Text, nullable=False),
    Column("replaced_by", Text, nullable=False),  # the amendment's number, or empty
)
terms = Table(
    "terms",
    metadata,
    Column("term", Text, primary_key=True),
    Column("job_id", Integer, primary_key=True),
    sqlite_with_rowid=False,
)
# One row: the hash of the last link of the audit trail.
trail_head = Table("trail_head", metadata, Column("hash", Text, primary_key=True))
# Every change. `data` is the new value of what is not an entry, so earlier rows hold the older ones.
audit = Table(
    "audit",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("time_utc", Text, nullable=False),
    Column("operator", Text, nullable=False),
    Column("action", Text, nullable=False),
    Column("data", Text, nullable=False),
    Column("seals", Text, nullable=False, server_default="{}"),
    Column("hash", Text, nullable=False, server_default=""),
)
