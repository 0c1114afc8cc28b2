"""A reference table on A4 pages. A wide one is cut into parts, each with the row labels; a narrow one flows."""

from collections.abc import Sequence
from datetime import date
from math import ceil
from typing import NamedTuple

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.records.documents.model import Block, Document, Heading, PageBreak, Paragraph, Table
from tripoint.records.documents.pdf import Frame, typeset
from tripoint.records.tables.kind import Grid
from tripoint.records.tables.layout import legend, shown, widest

MOST_PDF_CELLS = 60_000
_TEXT_WIDTH_PT, _GUTTER_PT, _CHARACTER_PT, _PADDING_PT = 482, 20, 4.5, 10
_FIRST_PAGE_ROWS, _PAGE_ROWS = 48, 56


class _Column(NamedTuple):
    """A `named` column holds words: it is set to the left, and is as wide as it needs."""

    characters: int
    named: bool = False


def table_pdf(grid: Grid, day: date) -> bytes:
    count = len(grid.columns.labels)
    if len(grid.cells) * count > MOST_PDF_CELLS:
        text = tr("A PDF may have {most} cells, and this table has {cells}. Narrow it, or save it as CSV or XLSX.")
        raise InputError(text.format(most=MOST_PDF_CELLS, cells=len(grid.cells) * count))
    label = _column(grid.rows.title, grid.rows.labels, named=not len(grid.rows.values))
    blocks: list[Block] = [Paragraph(legend(grid)), Paragraph(" ".join(grid.notes), small=True)]
    if len(grid.columns.values) and label.characters > widest(grid) + 2:
        label = label._replace(named=True)  # or its long title would widen every column
    parts = _stepped_parts(grid, label) if len(grid.columns.values) else _named_parts(grid, label)
    for start, columns in parts.items():
        end = start + len(columns)
        labels = list(map(shown, grid.columns.labels[start:end]))
        if start:
            blocks.append(PageBreak())
        if len(parts) > 1 and len(grid.columns.values):
            blocks.append(Heading(f"{grid.columns.title}: {labels[0]}" + (f" … {labels[-1]}" if labels[1:] else "")))
        filler = [""] * (len(columns) - len(labels))  # the last part keeps the others' spacing
        rows = [
            [shown(name), *map(shown, cells[start:end]), *filler]
            for name, cells in zip(grid.rows.labels, grid.cells, strict=True)
        ]
        filled = [index for index, row in enumerate(rows) if any(row[1:])] or [0]
        rows = rows[filled[0] : filled[-1] + 1]  # no pages of blanks
        blocks += _tables([label, *columns], [grid.rows.title, *labels, *filler], rows)
    return typeset(Document(title=grid.title, blocks=blocks), Frame(day=day))


def _column(title: str, cells: Sequence[str], *, named: bool = False) -> _Column:
    """The title is bold, and may break between its words and before its unit."""
    unit = title.rpartition(", ")[2] if ", " in title else ""
    return _Column(max([*map(len, cells), len(unit), *(ceil(1.2 * len(word)) for word in title.split())]), named)


def _width_pt(columns: Sequence[_Column]) -> float:
    """Names take the room that they need; the columns of numbers share the rest equally."""
    numbers = max((column.characters for column in columns if not column.named), default=0)
    return sum(_CHARACTER_PT * (column.characters if column.named else numbers) + _PADDING_PT for column in columns)


def _stepped_parts(grid: Grid, label: _Column) -> dict[int, list[_Column]]:
    """Parts of one size, by the place of their first column."""
    count, column = len(grid.columns.labels), _Column(max(widest(grid), ceil(1.2 * max(map(len, grid.columns.labels)))))
    most = max((n for n in range(2, 30) if _width_pt([label, *[column] * n]) <= _TEXT_WIDTH_PT), default=1)
    each = ceil(count / ceil(count / most))
    if 10 <= each < count:
        each = 10  # as printed tables are laid out
    return {start: [column] * each for start in range(0, count, each)}


def _named_parts(grid: Grid, label: _Column) -> dict[int, list[_Column]]:
    """As few parts as will do, and as even as they can be. One wide column does not widen those of other parts."""
    columns = [
        _column(title, cells, named=any(cell[:1].isalpha() for cell in cells))
        for title, cells in zip(grid.columns.labels, zip(*grid.cells, strict=True), strict=True)
    ]

    def packed(most: int) -> dict[int, list[_Column]]:
        parts, start = {0: columns[:1]}, 0
        for place, column in enumerate(columns[1:], 1):
            if place - start == most or _width_pt([label, *parts[start], column]) > _TEXT_WIDTH_PT:
                start = place
            parts.setdefault(start, []).append(column)
        return parts

    return min(map(packed, range(1, len(columns) + 1)), key=len)


def _tables(columns: list[_Column], titles: list[str], rows: list[list[str]]) -> list[Block]:
    """Tables side by side cannot break across pages, so the first leaves room for the title."""
    align = "".join("l" if column.named else "r" for column in columns)
    room = max(column.characters for column in columns if not column.named) if "r" in align else 0
    header = [  # a unit goes on a line of its own, in one piece
        ",\n".join(title.rsplit(", ", 1)) if len(title) > (column.characters if column.named else room) else title
        for title, column in zip(titles, columns, strict=True)
    ]
    side_by_side = min(int((_TEXT_WIDTH_PT + _GUTTER_PT) / (_width_pt(columns) + _GUTTER_PT)), 4, ceil(len(rows) / 20))
    if side_by_side < 2:
        return [Table(header, rows, align)]
    starts = [0, *range(_FIRST_PAGE_ROWS * side_by_side, len(rows), _PAGE_ROWS * side_by_side)]
    ends = [*starts[1:], len(rows)]
    return [Table(header, rows[start:end], align, side_by_side) for start, end in zip(starts, ends, strict=True)]
