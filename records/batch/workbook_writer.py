"""Rows as an XLSX workbook, streamed."""

import re
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font

from tripoint.records.batch.source import Stored, column_letters

SHEET_ROWS = 1_048_576
_NUMBER = re.compile(r"[+-]?(?:\d+\.?(\d*)|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_workbook(
    path: Path,
    header: Sequence[str],
    blocks: Iterable[Sequence[Sequence[str]]],
    numeric: Collection[int],
    *,
    notes: Sequence[str] = (),
    frozen: str = "A2",
) -> None:
    """Numbers in the `numeric` columns are written as numbers that show their digits. Rows that a sheet cannot hold go
    on in the next, and `notes` get a sheet of their own."""
    book = Workbook(write_only=True)
    flags = [place in numeric for place in range(len(header))]
    with path.open("wb") as file:
        try:
            sheet, room = _new_sheet(book, header, frozen), SHEET_ROWS - 1
            for columns in blocks:
                for row in zip(*columns, strict=True):
                    if not room:
                        sheet, room = _new_sheet(book, header, frozen), SHEET_ROWS - 1
                    sheet.append([_value(sheet, cell, flag) for cell, flag in zip(row, flags, strict=True)])
                    room -= 1
            if notes:
                sheet = book.create_sheet("Notes")
                for note in notes:
                    sheet.append([_text(sheet, note)])
        except BaseException:
            _discard(book)
            raise
        book.save(file)


def _discard(book: Any) -> None:
    """openpyxl would keep its temporary files open until the program ends."""
    for sheet in book.worksheets:
        sheet.close()
        sheet._writer.cleanup()


def _new_sheet(book: Workbook, header: Sequence[str], frozen: str) -> Any:
    sheet = book.create_sheet(f"Tripoint {len(book.worksheets) + 1}" if book.worksheets else "Tripoint")
    sheet.freeze_panes = frozen
    cells, bold = [_text(sheet, title) for title in header], Font(bold=True)
    for place, cell in enumerate(cells):
        cell.font = bold
        sheet.column_dimensions[column_letters(place)].width = min(max(len(header[place]) + 3, 12), 50)
    sheet.append(cells)
    return sheet


def _text(sheet: Any, text: str) -> Any:
    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", text))
    cell.data_type = "s"
    return cell


def _value(sheet: Any, text: str, numeric: bool) -> Any:
    if not text:
        return None
    if not (numeric or type(text) is Stored) or not (match := _NUMBER.fullmatch(text)):
        return _text(sheet, text)
    if match[2] or not match[1] or not text.endswith("0"):
        return float(text)
    cell = WriteOnlyCell(sheet, float(text))
    cell.number_format = "0." + "0" * min(len(match[1]), 30)
    return cell
