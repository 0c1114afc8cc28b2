"""Reading a CSV file whose first row is its header."""

import csv
import io
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    rows: Iterator[list[str]]

    def column(self, name: str) -> int | None:
        found = [index for index, title in enumerate(self.header) if title.strip().lower() == name]
        if len(found) > 1:
            raise InputError(tr("“{name}” is given twice.", name=name))
        return found[0] if found else None


def read_sheet(path: str) -> Sheet:
    """`-` is standard input."""
    try:
        text = (sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()).decode("utf-8-sig")
        delimiter = max(",;\t", key=text.partition("\n")[0].count)
        rows = [row for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter) if "".join(row).strip()]
    except (OSError, UnicodeDecodeError, csv.Error) as error:
        raise InputError(tr("{path} cannot be read: {why}", path=path, why=error)) from error
    if not rows:
        raise InputError(tr("{path} is empty.", path=path))
    if any(len(row) != len(rows[0]) for row in rows):
        raise InputError(tr("{path} has rows with more or fewer cells than its header.", path=path))
    return Sheet(rows[0], iter(rows[1:]))
