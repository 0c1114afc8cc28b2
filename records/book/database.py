"""The book's database, an SQLite file or a PostgreSQL server: opening, migrating and transactions."""

import re
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import msgspec
from sqlalchemy import URL, Connection, Engine, Text, column, create_engine, event, inspect, make_url, select, table
from sqlalchemy.exc import ArgumentError, DBAPIError, InterfaceError, OperationalError

from tripoint.engine.errors import TripointError
from tripoint.engine.text import tr
from tripoint.records.book import schema

_WRITE_LOCK = 0x5452_4950  # any number that no other program locks
# A server that has gone silent is given up within seconds, so that readings can wait on this computer instead.
_PATIENCE = {"connect_timeout": "4", "tcp_user_timeout": "5000", "keepalives_idle": "3", "keepalives_interval": "1"}
# A bench that loses its cable while it holds the lock is cut off by the server, and nobody waits for it without end.
_TAKE_TURN = (
    "SELECT set_config('lock_timeout', '{wait_s}s', true),"
    " set_config('idle_in_transaction_session_timeout', '60s', true), pg_advisory_xact_lock({lock})"
)
_TURN_WAIT_S = 20
_NO_SECRETS = ("host", "port", "dbname", "user", "service", "sslmode", "sslrootcert", "sslcert", "sslkey")


class BookError(TripointError):
    """The book cannot be opened, or refuses a change. Nothing of that change is stored."""


class BookUnavailable(BookError):
    """The server or the disk does not answer, or is full. The same change may succeed later."""


class BookDamaged(BookError):
    """The file is not, or no longer, a sound SQLite database."""


def now_utc() -> datetime:
    return datetime.now(UTC)


def stored_time(text: str) -> datetime:
    """Like damaged JSON, a damaged time ends its transaction with a BookError."""
    return msgspec.convert(text, datetime)


def to_json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def on_server(location: str | Path) -> bool:
    """Also for a mistyped address, which must not become the name of a file with the password in it."""
    return re.search(r"^[A-Za-z][\w+]+:/|\w\w://|\bpassword=", str(location)) is not None


def beside(book: Path) -> Path:
    """The folder of a file's backups."""
    return book.with_name(f"{book.name}.backups")


class Database:
    """`location` names the book without any password, and `path` is its file if it has one.

    The book is brought to `revision`; `before_migration` is called first if it already holds anything.
    """

    def __init__(
        self,
        location: str | Path,
        before_migration: Callable[["Database"], object] = lambda database: None,
        revision: str | None = schema.REVISION,
    ) -> None:
        self.path: Path | None = None
        self._engine = (
            self._connect_server(str(location)) if on_server(location) else self._connect_file(Path(location))
        )
        try:
            if revision and self.revision() != revision:
                if self.revision():
                    before_migration(self)
                self.migrate(revision)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """All that is read inside is of one moment."""
        snapshot = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
        with self._transaction("BEGIN" if self.path else snapshot) as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Takes the write lock at once, so what is read inside stays true. All is on disk when the block ends."""
        lock = _TAKE_TURN.format(wait_s=_TURN_WAIT_S, lock=_WRITE_LOCK)
        with self._transaction("BEGIN IMMEDIATE" if self.path else lock) as connection:
            yield connection

    def revision(self) -> str:
        """Empty for a new book. BookError for a newer Tripoint's, or another program's."""
        with self.reading() as connection:
            tables = inspect(connection).get_table_names()
            if tables and schema.VERSION_TABLE not in tables:
                raise self.failure(tr("it is a database of another program."))
            versions = select(column("version_num", Text)).select_from(table(schema.VERSION_TABLE))
            revision: str = (connection.scalar(versions) if tables else None) or ""
        if revision > schema.REVISION:
            raise self.failure(tr("a newer Tripoint has written it. Update this one."))
        if tables and not re.fullmatch(r"\d{4}", revision):
            raise self.failure(tr("it is damaged: its format is not stated."))
        return revision

    def migrate(self, revision: str) -> None:
        """In one transaction, so a failure leaves the book as it was."""
        from alembic import command
        from alembic.config import Config

        config = Config()
        config.set_main_option("script_location", str(Path(__file__).parent / "migrations").replace("%", "%%"))
        with self.writing() as connection:
            config.attributes["connection"] = connection
            command.upgrade(config, revision)

    def failure(self, why: object, kind: type[BookError] = BookError) -> BookError:
        cause = " ".join(str(why).split())
        return kind(tr("The book {book} cannot be used: {why}", book=self.location, why=cause))

    def damaged(self, why: object) -> BookError:
        return self.failure(tr("it is damaged, or is no book at all ({why}).", why=why), BookDamaged)

    def _connect_file(self, path: Path) -> Engine:
        self.path = path.expanduser().absolute()
        self.location = str(self.path)
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            # SQLite takes an empty file for a new book, whose numbers would start again from 1.
            if self.path.is_file() and not self.path.stat().st_size and beside(self.path).exists():
                raise self.damaged("0 B")
        except OSError as error:
            raise self.failure(error) from error
        engine = create_engine(URL.create("sqlite", database=self.location), connect_args={"timeout": _TURN_WAIT_S})
        event.listen(engine, "connect", _prepare)
        event.listen(engine, "before_cursor_execute", _refuse_nul, named=True)
        return engine

    def _connect_server(self, address: str) -> Engine:
        try:
            url = make_url(address)
        except (ArgumentError, ValueError):
            url = None
        # An @ left in the host is the tail of a password, which an error message would then show.
        stray = re.search(r"(@|password=).*@", address)
        if url is None or url.get_backend_name() not in ("postgresql", "postgres") or stray:
            message = tr(
                "A shared book is named postgresql://user@host:port/database; write an @ in a password as %40."
            )
            raise BookError(message) from None
        options = {name: value for name, value in url.query.items() if name in _NO_SECRETS}
        self.location = str(URL.create("postgresql", url.username, None, url.host, url.port, url.database, options))
        try:
            url = url.set(drivername="postgresql+psycopg", query={**_PATIENCE, **url.query})
            return create_engine(url, pool_pre_ping=True)
        except ImportError as error:
            raise self.failure(
                tr('its driver is not installed. In a clone, run: pip install ".[postgresql]"')
            ) from error

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[Connection]:
        try:
            with self._engine.begin() as connection:
                connection.exec_driver_sql(begin)
                yield connection
        except msgspec.DecodeError as error:
            why = tr("one of its records is damaged ({why}). Check the book, and restore a backup.", why=error)
            raise self.failure(why) from None
        except UnicodeEncodeError:
            raise _unstorable() from None
        except DBAPIError as error:
            if getattr(error.orig, "sqlite_errorname", "") in ("SQLITE_CORRUPT", "SQLITE_NOTADB"):
                raise self.damaged(error.orig) from None
            if "NUL (0x00)" in str(error.orig):
                raise _unstorable() from None
            passing = error.connection_invalidated or isinstance(error, OperationalError | InterfaceError)
            raise self.failure(error.orig, BookUnavailable if passing else BookError) from None


def _unstorable() -> BookError:
    return BookError(tr("The text holds an invisible character that cannot be stored. Type it anew."))


def _refuse_nul(parameters: tuple[object, ...], **_others: Any) -> None:
    """PostgreSQL stores no NUL, so a file that held one could never move to a server."""
    if any(isinstance(value, str) and "\0" in value for value in parameters):
        raise _unstorable()


def _prepare(connection: sqlite3.Connection, _record: object) -> None:
    # The rollback journal keeps the book in one file, which can be copied whenever nobody is writing.
    connection.isolation_level = None
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")
