"""Writing rows as CSV or XLSX. Text stays text: none becomes a formula, and no identifier a number."""

import re
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import IO

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.records.files import replacing

Columns = Sequence[Sequence[str]]  # some rows, by column

_NEEDS_QUOTES = re.compile('[",\n\r]')
_FORMULA = re.compile(r"(?![+-][\d., ]*(?:\d[eE][+-]?\d+)?%?\Z)[=+\-@\t\r]")
_MAY_HOLD_FORMULA = re.compile(r"\0(?!-\d+\.?\d*(?:\0|\Z))[=+\-@\t\r]")  # in cells joined by NUL


def ending(path: Path, *allowed: str) -> str:
    found = path.suffix.lower().lstrip(".")
    if found not in allowed:
        endings = ", ".join(f".{one}" for one in allowed)
        raise InputError(tr("The name “{name}” must end in one of: {endings}.", name=path.name, endings=endings))
    return found


def _safe(cells: Sequence[str]) -> Sequence[str]:
    text = "\0" + "\0".join(cells)
    if any(start in text for start in "=+-@\t\r") and _MAY_HOLD_FORMULA.search(text):
        cells = [f"'{cell}" if _FORMULA.match(cell) else cell for cell in cells]
    if any(character in text for character in '",\n\r'):
        cells = ['"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell for cell in cells]
    return cells


def write_csv(stream: IO[str], header: Sequence[str], blocks: Iterable[Columns]) -> None:
    """Text that a spreadsheet would take for a formula gets an apostrophe before it."""
    stream.write(",".join(_safe(header)) + "\n")
    for columns in blocks:
        stream.write("\n".join(map(",".join, zip(*map(_safe, columns), strict=True))) + "\n")


def write_rows(path: Path, header: Sequence[str], blocks: Iterable[Columns], numeric: Collection[int]) -> None:
    """CSV or XLSX, as the name ends. An older file is replaced only when the new one is whole."""
    as_text = ending(path, "csv", "xlsx") == "csv"
    with replacing(path) as partial:
        if as_text:
            with partial.open("w", encoding="utf-8", newline="") as stream:
                write_csv(stream, header, blocks)
        else:
            from tripoint.records.batch.workbook_writer import write_workbook

            write_workbook(partial, header, blocks, numeric)
