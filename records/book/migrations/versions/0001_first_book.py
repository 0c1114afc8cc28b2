"""The first book."""

from alembic import op
from sqlalchemy import Boolean, Column, Double, ForeignKey, Integer, LargeBinary, Text, UniqueConstraint

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "properties",
        Column("name", Text, primary_key=True),
        Column("data", Text, nullable=False),
    )
    op.create_table(
        "operators",
        Column("name", Text, primary_key=True),
        Column("active", Boolean, nullable=False),
    )
    op.create_table(
        "customers",
        Column("id", Integer, primary_key=True),
        Column("name", Text, nullable=False, unique=True),
        Column("address", Text, nullable=False),
    )
    op.create_table(
        "items",
        Column("id", Integer, primary_key=True),
        Column("kind", Text, nullable=False),
        Column("serial", Text, nullable=False),
        Column("maker", Text, nullable=False),
        Column("model", Text, nullable=False),
        UniqueConstraint("kind", "serial", "maker", "model"),
    )
    op.create_table(
        "equipment",
        Column("id", Integer, primary_key=True),
        Column("data", Text, nullable=False),
        Column("active", Boolean, nullable=False),
    )
    op.create_table(
        "jobs",
        Column("id", Integer, primary_key=True),
        Column("procedure", Text, nullable=False, index=True),
        Column("created_utc", Text, nullable=False),
        Column("customer_id", Integer, ForeignKey("customers.id"), nullable=False, index=True),
        Column("item_id", Integer, ForeignKey("items.id"), nullable=False, index=True),
        Column("header", Text, nullable=False),
        Column("closed", Boolean, nullable=False, index=True),
        Column("sample", Boolean, nullable=False),
    )
    op.create_table(
        "entries",
        Column("id", Integer, primary_key=True),
        Column("job_id", Integer, ForeignKey("jobs.id"), nullable=False, index=True),
        Column("key", Text, nullable=False),
        Column("value", Text, nullable=False),
        Column("time_utc", Text, nullable=False),
        Column("elapsed_s", Double),
        Column("operator", Text, nullable=False),
        Column("source", Text, nullable=False),
        Column("raw", Text, nullable=False),
        Column("simulated", Boolean, nullable=False),
    )
    op.create_table(
        "strikes",
        Column("entry_id", Integer, ForeignKey("entries.id"), primary_key=True),
        Column("time_utc", Text, nullable=False),
        Column("operator", Text, nullable=False),
        Column("reason", Text, nullable=False),
    )
    op.create_table(
        "certificates",
        Column("id", Integer, primary_key=True),
        Column("year", Integer, nullable=False),
        Column("serial", Integer, nullable=False),
        Column("job_id", Integer, ForeignKey("jobs.id"), nullable=False, index=True),
        Column("form", Text, nullable=False),
        Column("language", Text, nullable=False),
        Column("issued_on", Text, nullable=False),
        Column("valid_until", Text),
        Column("operator", Text, nullable=False),
        Column("data", Text, nullable=False),
        Column("pdf", LargeBinary, nullable=False),
        UniqueConstraint("year", "serial"),
    )
    op.create_table(
        "audit",
        Column("id", Integer, primary_key=True),
        Column("time_utc", Text, nullable=False),
        Column("operator", Text, nullable=False),
        Column("action", Text, nullable=False),
        Column("data", Text, nullable=False),
    )
