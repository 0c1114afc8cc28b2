"""A reference table as a file. CSV and XLSX hold it under one header row, with decimal points."""

from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path

from tripoint.records.batch.writer import Columns, ending, write_rows
from tripoint.records.files import replacing, write_file
from tripoint.records.tables.kind import Grid
from tripoint.records.tables.layout import legend

_BLOCK_ROWS = 500


def header(grid: Grid) -> list[str]:
    corner = f"{grid.rows.title} \\ {grid.columns.title}" if len(grid.columns.values) else grid.rows.title
    return [corner, *grid.columns.labels]


def blocks(grid: Grid) -> Iterator[Columns]:
    for start in range(0, len(grid.cells), _BLOCK_ROWS):
        labels: Sequence[str] = grid.rows.labels[start : start + _BLOCK_ROWS]
        yield [labels, *zip(*grid.cells[start : start + _BLOCK_ROWS], strict=True)]


def save_table(grid: Grid, path: Path, day: date) -> None:
    """CSV, XLSX or PDF, as the name ends."""
    kind = ending(path, "csv", "xlsx", "pdf")
    if kind == "pdf":
        from tripoint.records.tables.pages import table_pdf

        write_file(path, table_pdf(grid, day))
    elif kind == "xlsx":
        from tripoint.records.batch.workbook_writer import write_workbook

        with replacing(path) as partial:
            notes, titles = [grid.title, legend(grid), *grid.notes], header(grid)
            write_workbook(partial, titles, blocks(grid), range(len(titles)), notes=notes, frozen="B2")
    else:
        write_rows(path, header(grid), blocks(grid), ())
