"""A reference table on A4 pages. A wide one is cut into parts, each with the row labels; a narrow one flows."""

from datetime import date
from math import ceil

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.records.documents.model import Block, Document, Heading, PageBreak, Paragraph, Table
from tripoint.records.documents.pdf import Frame, typeset
from tripoint.records.tables.kind import Grid
from tripoint.records.tables.layout import legend, shown, widest

MOST_PDF_CELLS = 60_000
_TEXT_WIDTH_PT, _GUTTER_PT, _CHARACTER_PT, _PADDING_PT = 482, 20, 4.5, 10
_FIRST_PAGE_ROWS, _PAGE_ROWS = 48, 56


def table_pdf(grid: Grid, day: date) -> bytes:
    count = len(grid.columns.labels)
    if len(grid.cells) * count > MOST_PDF_CELLS:
        text = tr("A PDF may have {most} cells, and this table has {cells}. Narrow it, or save it as CSV or XLSX.")
        raise InputError(text.format(most=MOST_PDF_CELLS, cells=len(grid.cells) * count))
    words = [word for title in (grid.rows.title, *grid.columns.labels) for word in title.split()]
    characters = max(widest(grid), *map(len, grid.rows.labels), *(ceil(1.2 * len(word)) for word in words))
    column_pt = _CHARACTER_PT * characters + _PADDING_PT
    parts = ceil(count / max(int(_TEXT_WIDTH_PT / column_pt) - 1, 1))
    each = ceil(count / parts)
    if len(grid.columns.values) and parts > 1 and each >= 10:
        each = 10  # as printed tables are laid out
    blocks: list[Block] = [Paragraph(legend(grid)), Paragraph(" ".join(grid.notes), small=True)]
    for start in range(0, count, each):
        labels = list(map(shown, grid.columns.labels[start : start + each]))
        if start:
            blocks.append(PageBreak())
        if each < count and len(grid.columns.values):
            blocks.append(Heading(f"{grid.columns.title}: {labels[0]}" + (f" … {labels[-1]}" if labels[1:] else "")))
        filler = [""] * (each - len(labels))  # the last part keeps the others' spacing
        rows = [
            [shown(label), *map(shown, cells[start : start + each]), *filler]
            for label, cells in zip(grid.rows.labels, grid.cells, strict=True)
        ]
        filled = [index for index, row in enumerate(rows) if any(row[1:])] or [0]
        rows = rows[filled[0] : filled[-1] + 1]  # no pages of blanks
        titles = [  # a unit goes on a line of its own, in one piece
            ",\n".join(title.rsplit(", ", 1)) if len(title) > characters else title
            for title in (grid.rows.title, *labels, *filler)
        ]
        side_by_side = min(int((_TEXT_WIDTH_PT + _GUTTER_PT) / (column_pt * (each + 1) + _GUTTER_PT)), 4)
        blocks += _tables(titles, rows, min(side_by_side, ceil(len(rows) / 20)))
    return typeset(Document(title=grid.title, blocks=blocks), Frame(day=day))


def _tables(header: list[str], rows: list[list[str]], side_by_side: int) -> list[Block]:
    """Tables side by side cannot break across pages, so the first leaves room for the title."""
    align = "r" * len(header)
    if side_by_side < 2:
        return [Table(header, rows, align)]
    starts = [0, *range(_FIRST_PAGE_ROWS * side_by_side, len(rows), _PAGE_ROWS * side_by_side)]
    ends = [*starts[1:], len(rows)]
    return [Table(header, rows[start:end], align, side_by_side) for start, end in zip(starts, ends, strict=True)]
