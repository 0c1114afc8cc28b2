"""What a reference table declares, and what it is made of. A table of one argument, for example:

    def _build(options):
        rows = stepped(options, "t", "t, °C", -200, 850)
        cells = digits(np.column_stack([resistance_ohm(rows.array), slope(rows.array)]), (2, 3))
        return Grid(tr("Pt100"), rows, Axis("", ("R, Ω", "dR/dt, Ω/K")), cells)

    TABLES = {"pt100": TableKind(mark("Pt100"), range_options("t", "0", "100", "1", "°C"), _build)}

A table of two arguments has a `stepped` axis for its columns too, and calls `check_size` before it computes.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.errors import InputError, OutOfRange
from tripoint.engine.numbers import brief, parse_number, rounded
from tripoint.engine.plugins import load_module, module_names
from tripoint.engine.text import mark, tr
from tripoint.records.batch.kind import Option, settled

KINDS_PACKAGE = "tripoint.records.tables.kinds"
MOST_CELLS, MOST_ROWS, MOST_COLUMNS = 2_000_000, 200_000, 16_000
_MOST_DECIMALS = 9


@dataclass(frozen=True)
class Axis:
    """`values` are the numbers that `labels` stand for, in order. Named result columns have labels alone."""

    title: str
    labels: Sequence[str]
    values: Sequence[float] = ()

    @property
    def array(self) -> Array:
        return np.array(self.values, dtype=np.float64)


@dataclass(frozen=True)
class Grid:
    """`cells[row][column]` is text with a decimal point and its legal digits, or "" for a blank.

    Titles and notes are in the current language; numeric labels, like cells, have a point in any language.
    """

    title: str
    rows: Axis
    columns: Axis
    cells: Sequence[Sequence[str]]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class TableKind:
    """`label` is marked for translation. `build` gets the options as text, defaults included, and raises InputError
    with the option's name as its field."""

    label: str
    options: tuple[Option, ...]
    build: Callable[[Mapping[str, str]], Grid]


def all_tables() -> dict[str, TableKind]:
    modules = (load_module(KINDS_PACKAGE, name) for name in module_names(KINDS_PACKAGE))
    return {name: kind for module in modules for name, kind in module.TABLES.items()}


def build_table(kind: TableKind, options: Mapping[str, str]) -> Grid:
    grid = kind.build(settled(kind.options, options))
    check_size(grid.rows, grid.columns)
    return grid


def range_options(
    name: str, start: str, end: str, step: str, unit: str = "", labels: tuple[str, str, str] | None = None
) -> tuple[Option, ...]:
    """The options NAME-from, NAME-to and NAME-step with these defaults. `labels` are marked for translation."""
    titles = labels or (mark("From"), mark("To"), mark("Step"))
    parts = zip(("from", "to", "step"), titles, (start, end, step), strict=True)
    return tuple(Option(f"{name}-{part}", title, "number", default=value, unit=unit) for part, title, value in parts)


def stepped(options: Mapping[str, str], name: str, title: str, low: float, high: float) -> Axis:
    """The axis that `range_options(name, ...)` ask for, counted in decimal. It must lie within `low` and `high`."""
    keys = [f"{name}-{part}" for part in ("from", "to", "step")]
    start, end, step = (parse_number(options[key], key) for key in keys)
    for key, value in zip(keys, (start, end), strict=False):
        if not low <= float(value) <= high:
            text = tr("{name} = {value} is outside the range {low} to {high}.")
            raise OutOfRange(text.format(name=title, value=brief(value), low=brief(low), high=brief(high)), key)
    if end < start:
        raise InputError(tr("The end of the range lies below its start."), keys[1])
    if step <= 0:
        raise InputError(tr("The step must be above zero."), keys[2])
    if (end - start) / step >= MOST_ROWS:
        raise InputError(tr("This step gives more than {most} values.", most=MOST_ROWS), keys[2])
    for key, value in ((keys[0], start), (keys[2], step)):
        if _decimals(value.normalize()) > _MOST_DECIMALS:
            raise InputError(tr("Give at most {most} decimals.", most=_MOST_DECIMALS), key)
    decimals = min(max(_decimals(start.normalize()), _decimals(step)), _MOST_DECIMALS)
    points = [start + index * step for index in range(int((end - start) // step) + 1)]
    return Axis(title, [f"{point:z.{decimals}f}" for point in points], [float(point) for point in points])


def _decimals(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


def check_size(rows: Axis, columns: Axis) -> None:
    height, width = len(rows.labels), len(columns.labels)
    if height > MOST_ROWS or width > MOST_COLUMNS or height * width > MOST_CELLS:
        text = tr(
            "A table of {height} rows and {width} columns is too large: the limits are {rows} rows, {columns} columns "
            "and {cells} cells. Choose a narrower range or a larger step."
        )
        raise InputError(
            text.format(height=height, width=width, rows=MOST_ROWS, columns=MOST_COLUMNS, cells=MOST_CELLS)
        )


def digits(values: Array, decimals: int | Sequence[int]) -> list[list[str]]:
    """A two-dimensional array as cells, rounded as `rounded` does; NaN is a blank. `decimals` may go by column."""
    places = np.broadcast_to(decimals, values.shape[1:])
    forms = [f"z.{count}f" for count in places.tolist()]
    cells = [list(map(format, row, forms)) for row in values.tolist()]
    blank = ~np.isfinite(values)
    scaled = np.abs(np.where(blank, 0.0, values)) * 10.0**places
    for row, column in np.argwhere(blank).tolist():
        cells[row][column] = ""
    for row, column in np.argwhere(np.abs(scaled % 1 - 0.5) <= 1e-12 * scaled).tolist():  # ties, to 13 digits
        cells[row][column] = format(rounded(float(values[row, column]), int(places[column])), "f")
    return cells
