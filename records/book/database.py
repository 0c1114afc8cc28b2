"""The book's file: opening, migrating and transactions."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import msgspec
from sqlalchemy import URL, Connection, Text, column, create_engine, event, inspect, select, table
from sqlalchemy.exc import DBAPIError

from tripoint.engine.errors import TripointError
from tripoint.engine.text import tr
from tripoint.records.book import schema


class BookError(TripointError):
    """The book cannot be opened, or refuses a change. Nothing of that change is stored."""


def now_utc() -> datetime:
    return datetime.now(UTC)


def to_json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def record_change(connection: Connection, operator: str, action: str, data: object) -> None:
    row = {"time_utc": now_utc().isoformat(), "operator": operator, "action": action, "data": to_json(data)}
    connection.execute(schema.audit.insert(), row)


class Database:
    def __init__(self, location: str | Path) -> None:
        self.location = str(location)
        path = Path(location).expanduser()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise self._failure(error) from error
        self._engine = create_engine(URL.create("sqlite", database=str(path)), connect_args={"timeout": 20})
        event.listen(self._engine, "connect", _prepare)
        try:
            self._bring_up_to_date()
        except BookError:
            self.close()
            raise

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._transaction("BEGIN") as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Takes the write lock at once, so what is read inside stays true. All is on disk when the block ends."""
        with self._transaction("BEGIN IMMEDIATE") as connection:
            yield connection

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[Connection]:
        try:
            with self._engine.begin() as connection:
                connection.exec_driver_sql(begin)
                yield connection
        except DBAPIError as error:
            raise self._failure(error.orig) from error

    def _failure(self, why: object) -> BookError:
        return BookError(tr("The book {book} cannot be used: {why}", book=self.location, why=why))

    def _bring_up_to_date(self) -> None:
        with self.reading() as connection:
            tables = inspect(connection).get_table_names()
            if tables and schema.VERSION_TABLE not in tables:
                raise self._failure(tr("it is a database of another program."))
            versions = select(column("version_num", Text)).select_from(table(schema.VERSION_TABLE))
            revision: str = (connection.scalar(versions) if tables else None) or ""
        if revision > schema.REVISION:
            raise self._failure(tr("a newer Tripoint has written it. Update this one."))
        if revision != schema.REVISION:
            from alembic import command
            from alembic.config import Config

            config = Config()
            config.set_main_option("script_location", str(Path(__file__).parent / "migrations").replace("%", "%%"))
            with self.writing() as connection:
                config.attributes["connection"] = connection
                command.upgrade(config, "head")


def _prepare(connection: sqlite3.Connection, _record: object) -> None:
    # The rollback journal keeps the book in one file, which can be copied whenever nobody is writing.
    connection.isolation_level = None
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")
