"""What the screen and the page both need to show a grid."""

import re

import numpy as np

from tripoint.engine.numbers import localised
from tripoint.engine.text import tr
from tripoint.records.tables.kind import Axis, Grid

_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?([eE][+-]?\d+)?")


def shown(cell: str) -> str:
    """A number with the language's decimal mark; any other text as it is."""
    return localised(cell) if _NUMBER.fullmatch(cell) else cell


def legend(grid: Grid) -> str:
    if not grid.columns.title:
        return tr("Rows: {rows}.", rows=grid.rows.title)
    return tr("Rows: {rows}. Columns: {columns}.", rows=grid.rows.title, columns=grid.columns.title)


def widest(grid: Grid) -> int:
    """The characters of the longest cell or numeric column label. Of a large grid, a sample of rows counts."""
    every = 1 + len(grid.cells) * len(grid.columns.labels) // 50_000
    rows = [*grid.cells[::every], *grid.cells[-1:], grid.columns.labels if len(grid.columns.values) else ()]
    return max(max(map(len, row), default=1) for row in rows)


def around(axis: Axis, value: float | None) -> range:
    """The place of a value on an axis, or the two that it lies between; none if it lies outside.

    Without a value, or on an axis of names, all places.
    """
    if value is None or not len(axis.values):
        return range(len(axis.labels))
    offsets = axis.array - value
    for found, count in ((np.abs(offsets) <= 1e-11 * max(1.0, abs(value)), 1), (offsets[:-1] * offsets[1:] < 0, 2)):
        if found.any():
            return range(first := int(found.argmax()), first + count)
    return range(0)


def abridged(cell: str) -> str:
    """As `shown`, but an unrounded result is cut to ten significant digits."""
    return localised(f"{float(cell):#.10g}") if len(cell) > 12 and _NUMBER.fullmatch(cell) else shown(cell)
