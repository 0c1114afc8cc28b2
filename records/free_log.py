"""A free log: readings that belong to no job, in an SQLite file of their own, so that days of them do not swell the
book. Each is on disk before `add` returns."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from threading import Lock
from typing import Any

from tripoint.engine.errors import TripointError
from tripoint.engine.text import tr

OK = "ok"
COLUMNS = ("time_utc", "elapsed_s", "channel", "value", "unit", "status", "source", "raw", "simulated")
_FORMAT = 1
_BLOCK = 5000
_SCHEMA = f"""
    PRAGMA journal_mode = WAL;
    BEGIN;
    CREATE TABLE channels (id INTEGER PRIMARY KEY, name TEXT NOT NULL, unit TEXT NOT NULL);
    CREATE TABLE sources (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
    CREATE TABLE readings (
        id INTEGER PRIMARY KEY, channel INTEGER NOT NULL, unix_time REAL NOT NULL, elapsed_s REAL NOT NULL,
        value TEXT, status TEXT NOT NULL, source INTEGER NOT NULL, raw TEXT NOT NULL, simulated INTEGER NOT NULL
    );
    PRAGMA user_version = {_FORMAT};
"""


@dataclass(frozen=True)
class LogRow:
    """A reading or, with no `value`, the beginning of a gap, whose cause is in `status` and `raw`."""

    channel: int
    elapsed_s: float
    value: str | None
    status: str = OK
    source: str = ""
    raw: str = ""
    simulated: bool = False


def log_files(folder: Path) -> list[Path]:
    """The newest first."""
    return sorted(folder.glob("*.sqlite"), key=lambda path: path.stem, reverse=True)


@contextmanager
def _using(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        raise TripointError(tr("The log {path} cannot be used: {why}", path=path, why=error)) from error


class LogWriter:
    """Makes a new log in `folder`, named by the local time, for `channels` of name and unit. Threads may share it."""

    def __init__(self, folder: Path, channels: Sequence[tuple[str, str]]) -> None:
        began = f"{datetime.now(UTC).astimezone():%Y-%m-%d %H.%M.%S}"
        names = (f"{began} ({number})" if number > 1 else began for number in count(1))
        self.path = next(path for name in names if not (path := folder / f"{name}.sqlite").exists())
        self._lock, self._sources = Lock(), dict[str, int]()
        with _using(self.path):
            folder.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(self.path, timeout=20, isolation_level=None, check_same_thread=False)
            self._database.execute("PRAGMA synchronous = FULL")
            self._database.executescript(_SCHEMA)
            rows = [(place, *channel) for place, channel in enumerate(channels)]
            self._database.executemany("INSERT INTO channels VALUES (?, ?, ?)", rows)
            self._database.execute("COMMIT")

    def add(self, row: LogRow) -> None:
        now = datetime.now(UTC).timestamp()
        with self._lock, _using(self.path):
            if row.source not in self._sources:
                self._database.execute("INSERT INTO sources VALUES (?, ?)", (len(self._sources), row.source))
                self._sources[row.source] = len(self._sources)
            source = self._sources[row.source]
            self._database.execute(
                "INSERT INTO readings VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
                (row.channel, now, row.elapsed_s, row.value, row.status, source, row.raw, row.simulated),
            )

    def close(self) -> None:
        with self._lock, _using(self.path):
            self._database.close()


def log_channels(path: Path) -> list[tuple[str, str]]:
    return [row for block in _blocks(path, "SELECT name, unit FROM channels ORDER BY id") for row in block]


def log_points(path: Path) -> Iterator[list[tuple[int, float, float | None, int]]]:
    """Blocks of channel, seconds, value (None at a gap) and whether it is simulated."""
    return _blocks(path, "SELECT channel, elapsed_s, CAST(value AS REAL), simulated FROM readings ORDER BY id")


def export_log(path: Path, target: Path, progress: Callable[[int], None] = lambda rows: None) -> int:
    """Write every row as CSV or XLSX, as the name ends, and return their number. `progress` may raise to cancel."""
    from tripoint.records.batch.writer import write_rows

    query = """
        SELECT strftime('%Y-%m-%dT%H:%M:%f+00:00', unix_time, 'unixepoch'), printf('%.3f', elapsed_s), channels.name,
            ifnull(value, ''), CASE WHEN value IS NULL THEN '' ELSE unit END, status, sources.name, raw,
            CASE WHEN simulated THEN 'yes' ELSE '' END
        FROM readings CROSS JOIN channels ON channels.id = channel CROSS JOIN sources ON sources.id = source
        ORDER BY readings.id
    """
    rows = 0

    def columns() -> Iterator[list[tuple[str, ...]]]:
        nonlocal rows
        for block in _blocks(path, query):
            progress(rows)
            rows += len(block)
            yield list(zip(*block, strict=True))

    write_rows(target, COLUMNS, columns(), (COLUMNS.index("elapsed_s"), COLUMNS.index("value")))
    return rows


def _blocks(path: Path, query: str) -> Iterator[list[Any]]:
    with _using(path), closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=rw", timeout=20, uri=True)) as database:
        if database.execute("PRAGMA user_version").fetchone() != (_FORMAT,):
            raise sqlite3.DatabaseError(tr("it is no log of this version of Tripoint."))
        cursor = database.execute(query)
        while block := cursor.fetchmany(_BLOCK):
            yield block
