"""The whole book in an open format: a ZIP file with a JSON Lines file for each table, and each PDF as itself."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, MetaData, Table, select
from sqlalchemy.exc import SQLAlchemyError

from tripoint.engine.text import tr
from tripoint.records.book import schema
from tripoint.records.book.database import BookError, Database, now_utc
from tripoint.records.files import replacing

FORMAT = 1
_MANIFEST = "book.json"


def tables(connection: Connection) -> list[Table]:
    """As they are in this book, of whatever revision; each comes after those that it refers to."""
    found = MetaData()
    found.reflect(connection)
    return [table for table in found.sorted_tables if table.name in schema.metadata.tables]


def rows(connection: Connection, table: Table) -> Iterator[dict[str, Any]]:
    query = select(table).order_by(*table.primary_key)
    for row in connection.execute(query, execution_options={"yield_per": 200}).mappings():
        yield {str(name): value for name, value in row.items()}


def replace_rows(connection: Connection, contents: Mapping[str, Iterable[dict[str, Any]]]) -> None:
    """Empty every table and fill it with its `contents`, ids included."""
    found = tables(connection)
    for table in reversed(found):
        connection.execute(table.delete())
    for table in found:
        remaining = iter(contents[table.name])
        while batch := list(islice(remaining, 500)):
            connection.execute(table.insert(), batch)
        if "id" in table.c and connection.dialect.name == "postgresql":
            last = f"SELECT coalesce(max(id), 0) + 1 FROM {table.name}"
            connection.exec_driver_sql(f"SELECT setval(pg_get_serial_sequence('{table.name}', 'id'), ({last}), false)")


def export_book(database: Database, path: Path) -> None:
    if database.path and path.exists() and path.samefile(database.path):
        raise BookError(tr("{path} cannot be written: {why}", path=path, why=tr("it is the book itself.")))
    manifest = {"format": FORMAT, "revision": database.revision(), "exported_utc": now_utc().isoformat()}
    with (
        replacing(path) as partial,
        zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as archive,
        database.reading() as connection,
    ):
        archive.writestr(_MANIFEST, json.dumps(manifest))
        for table in tables(connection):
            with archive.open(f"{table.name}.jsonl", "w", force_zip64=True) as file:
                for row in rows(connection, table):
                    named = {**row, "pdf": _pdf_name(row)} if "pdf" in row else row
                    file.write(json.dumps(named, ensure_ascii=False).encode() + b"\n")
        for row in rows(connection, schema.certificates):
            archive.writestr(_pdf_name(row), row["pdf"])


def unpack(path: Path, target: Path) -> None:
    """Make an SQLite book of an exported one, in the revision that it had."""
    try:
        with zipfile.ZipFile(path) as archive:
            if _MANIFEST not in archive.namelist():
                raise ValueError(tr("it is not a book exported by Tripoint."))
            manifest = json.loads(archive.read(_MANIFEST))
            if manifest["format"] != FORMAT or manifest["revision"] > schema.REVISION:
                raise ValueError(tr("a newer Tripoint has written it. Update this one."))
            if not 0 < int(manifest["revision"]) <= int(schema.REVISION):
                raise ValueError(tr("it is damaged: its format is not stated."))
            database = Database(target, revision=f"{int(manifest['revision']):04d}")
            try:
                with database.writing() as connection:
                    replace_rows(connection, {table.name: _read(archive, table.name) for table in tables(connection)})
            finally:
                database.close()
    except (
        OSError,
        KeyError,
        TypeError,
        ValueError,
        EOFError,
        OverflowError,
        RuntimeError,  # an encrypted file, or a compression that Python lacks
        SQLAlchemyError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        raise BookError(tr("The book {book} cannot be used: {why}", book=path, why=str(error)[:300])) from None


def _pdf_name(row: Mapping[str, Any]) -> str:
    return f"certificates/{row['year']}-{row['serial']:04d}.pdf"


def _read(archive: zipfile.ZipFile, table: str) -> Iterator[dict[str, Any]]:
    with archive.open(f"{table}.jsonl") as file:
        for line in io.BufferedReader(file):  # type: ignore[type-var, arg-type, unused-ignore]
            if line.strip():
                row = json.loads(line)
                yield {**row, "pdf": archive.read(row["pdf"])} if "pdf" in row else row
