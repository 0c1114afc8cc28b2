"""Backups, and bringing a backup or an exported book back in."""

import re
import shutil
import sqlite3
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

from sqlalchemy import select

from tripoint.engine.text import tr
from tripoint.records.book import schema
from tripoint.records.book.archive import export_book, replace_rows, rows, tables, unpack
from tripoint.records.book.audit import inspect_book, record_change
from tripoint.records.book.certificates import NUMBERS_USED, last_serials
from tripoint.records.book.database import BookDamaged, BookError, Database, now_utc
from tripoint.records.book.database import beside as beside
from tripoint.records.book.registers import write_property
from tripoint.records.files import data_folder, replacing, safe_name

KEPT = 14
_STAMP = "%Y-%m-%d_%H%M%S"
_AUTOMATIC = "automatic"
_AUTOMATIC_STEM = re.compile(rf"\d{{4}}-\d\d-\d\d_\d{{6}}-{_AUTOMATIC}(_\d+)?")


def folder(database: Database) -> Path:
    """Beside a book's file; a server's backups are in this computer's data folder."""
    return beside(database.path) if database.path else data_folder() / "backups" / safe_name(database.location)


def listing(place: Path) -> list[Path]:
    """Newest first."""
    return sorted((path for path in place.glob("[0-9]*") if path.suffix in (".sqlite", ".zip")), reverse=True)


def back_up(database: Database, why: str = "manual", place: Path | None = None) -> Path:
    """A file's backup is a book that opens as it is; a server's is an export.

    A damaged file gives BookDamaged and no backup, so that copies of the damage never push the sound ones out.
    """
    place, stem = place or folder(database), f"{now_utc().strftime(_STAMP)}-{why}"
    suffix = ".sqlite" if database.path else ".zip"
    taken = len(list(place.glob(f"{stem}*")))
    path = place / f"{stem}{f'_{taken + 1}' if taken else ''}{suffix}"
    try:
        place.mkdir(parents=True, exist_ok=True)
        if database.path is None:
            export_book(database, path)
            return path
        with (
            replacing(path) as partial,
            closing(sqlite3.connect(database.path, timeout=20)) as source,
            closing(sqlite3.connect(partial)) as copy,
        ):
            source.backup(copy)
            if (found := copy.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                raise database.damaged(found)
    except (OSError, sqlite3.Error) as error:
        if getattr(error, "sqlite_errorname", "") in ("SQLITE_CORRUPT", "SQLITE_NOTADB"):
            raise database.damaged(error) from None
        raise BookError(tr("{path} cannot be written: {why}", path=path, why=error)) from error
    return path


def back_up_daily(database: Database) -> Path | None:
    """Unless there is one of the last 20 hours. Only automatic backups are ever deleted, the oldest first."""
    automatic = [path for path in listing(folder(database)) if _AUTOMATIC_STEM.fullmatch(path.stem)]
    for path in automatic:
        made = datetime.strptime(path.name[:17], _STAMP).replace(tzinfo=UTC)
        if abs(now_utc() - made) < timedelta(hours=20):
            return None
    path = back_up(database, _AUTOMATIC)
    for old in automatic[KEPT - 1 :]:
        with suppress(OSError):  # Windows keeps a file that is open; it goes another day
            old.unlink()
    return path


def import_book(database: Database, source: Path) -> list[str]:
    """Fill a book that has no jobs, backing up what else it has. Returns the faults that the source's trail shows."""
    with _opened(source) as copy, copy.reading() as old, database.writing() as connection:
        if connection.scalar(select(schema.jobs.c.id).limit(1)):
            raise database.failure(tr("it already holds jobs. Import into a new book."))
        if connection.scalar(select(schema.audit.c.id).limit(1)):
            back_up(database, "before-restore")
        replace_rows(connection, {table.name: rows(old, table) for table in tables(old)})
    return inspect_book(database).faults


def restore(database: Database, source: Path, operator: str) -> Path:
    """Go back to a backup. Returns the backup of what was replaced; its certificate numbers are never used again."""
    with _opened(source) as copy:
        if faults := inspect_book(copy).faults:
            raise BookError(tr("The book {book} cannot be used: {why}", book=source, why=faults[0]))
        known = []
        try:
            kept = back_up(database, "before-restore")
        except BookDamaged:
            assert database.path
            with suppress(BookError), database.reading() as connection:
                known.append(last_serials(connection))
            database.close()
            kept = replace_damaged(database.path, source)
        with copy.reading() as old, database.writing() as connection:
            known += [last_serials(connection), last_serials(old)]
            used = {year: max(each.get(year, 0) for each in known) for serials in known for year in serials}
            replace_rows(connection, {table.name: rows(old, table) for table in tables(old)})
            write_property(connection, NUMBERS_USED, used, operator)
            record_change(connection, operator, "restored", {"from": source.name, "replaced": kept.name})
    return kept


def replace_damaged(book: Path, backup: Path) -> Path:
    """Put a backup in the place of a damaged file. Returns the name under which that one is kept."""
    with _opened(backup) as copy:
        assert copy.path
        aside = f".damaged-{now_utc().strftime(_STAMP)}"
        with replacing(book) as partial:
            shutil.copyfile(copy.path, partial)
            for path in (book, book.with_name(f"{book.name}-journal")):
                if path.exists():
                    path.rename(path.with_name(path.name + aside))
    return book.with_name(book.name + aside)


@contextmanager
def _opened(source: Path) -> Iterator[Database]:
    """A scratch copy in today's revision, so that the source is never touched."""
    with tempfile.TemporaryDirectory(prefix="tripoint-", ignore_cleanup_errors=True) as scratch:
        path = Path(scratch, "book.sqlite")
        try:
            if not source.stat().st_size:
                raise BookError(tr("{path} is empty.", path=source))
            if source.suffix.lower() == ".zip" or zipfile.is_zipfile(source):
                unpack(source, path)
            else:
                shutil.copyfile(source, path)
            copy = Database(path)
        except OSError as error:
            raise BookError(tr("{path} cannot be read: {why}", path=source, why=error.strerror)) from error
        except BookError as error:
            raise BookError(str(error).replace(str(path), str(source))) from None
        with closing(copy):
            yield copy
