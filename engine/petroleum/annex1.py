"""Density at 20 °C from a hydrometer reading: the look-up of GOST 3900-85, 1.4.5 and annex 1.

The table expects the reading of a glass hydrometer graduated at 20 °C, and includes the expansion of its glass.
All arithmetic is in whole numbers, so that a tie is a tie whatever a binary float made of it. Ties go upward.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tripoint.engine.arrays import checked, first_outside
from tripoint.engine.errors import OutOfRange
from tripoint.engine.numbers import brief
from tripoint.engine.petroleum import data
from tripoint.engine.text import tr

ROWS, COLUMNS = 301, 60
LOWEST_READING, HIGHEST_READING = 0.495, 1.0999

_Whole = NDArray[np.int64]
_ONE = 10**11  # whole numbers to a unit
_DIGIT, _COLUMN_STEP, _ROW_STEP = _ONE // 10_000, _ONE // 100, _ONE // 2
_FIRST_COLUMN, _FIRST_ROW = _ONE // 2, -25 * _ONE


@dataclass(frozen=True)
class LookUp:
    """One use of the table. `row` and `column` count from −25 °C and 0.500 g/cm³.

    `unrounded_g_cm3` is the cell plus what the reading has over its column. `sum_g_cm3` is that to four decimals, and
    `density20_g_cm3` with the digits of the cell. A `repaired` cell was illegible in our copy of the standard.
    """

    row: int
    column: int
    cell_g_cm3: Decimal
    repaired: bool
    sum_g_cm3: Decimal
    density20_g_cm3: Decimal
    unrounded_g_cm3: Decimal

    @property
    def row_t_c(self) -> Decimal:
        return row_t_c(self.row)

    @property
    def column_g_cm3(self) -> Decimal:
        return column_g_cm3(self.column)


def row_t_c(row: int) -> Decimal:
    return Decimal(5 * row - 250).scaleb(-1)


def column_g_cm3(column: int) -> Decimal:
    return Decimal(500 + 10 * column).scaleb(-3)


@cache
def _grid() -> tuple[_Whole, _Whole, NDArray[np.bool_]]:
    """Each cell's value (0 if blank), its decimals, and whether it was repaired. A blank last column is 1.100."""
    t_c, reading, text, source = zip(*data.rows("annex1_grid"), strict=True)
    place = (_whole(t_c) - _FIRST_ROW) // _ROW_STEP, (_whole(reading) - _FIRST_COLUMN) // _COLUMN_STEP
    values, decimals = np.zeros((2, ROWS, COLUMNS + 1), np.int64)
    repaired = np.zeros(values.shape, bool)
    values[place], decimals[place] = _whole(text), [len(cell) - 2 for cell in text]
    repaired[place] = [mark == "repaired" for mark in source]
    return values, decimals, repaired


def cell(row: int, column: int) -> tuple[Decimal | None, bool]:
    """A cell with its printed digits, or None where the table is blank; and whether it was repaired."""
    values, decimals, repaired = _grid()
    if not values[row, column]:
        return None, False
    return _decimal(values[row, column], int(decimals[row, column])), bool(repaired[row, column])


def check_reading(reading_g_cm3: ArrayLike) -> None:
    """Refuse a reading that the table cannot hold at any temperature, and name the likeliest slip."""
    bad = first_outside(np.asarray(reading_g_cm3, dtype=np.float64), LOWEST_READING - 1e-12, HIGHEST_READING + 1e-12)
    if bad is not None:
        check_unit(bad)
        checked(bad, LOWEST_READING, HIGHEST_READING, tr("Reading"), tr("g/cm³"))


def check_unit(density_g_cm3: float) -> None:
    if 300 <= density_g_cm3 <= 3000:
        raise OutOfRange(
            tr(
                "{value} looks like kg/m³, but the unit here is g/cm³: enter {meant}.",
                value=brief(density_g_cm3),
                meant=brief(density_g_cm3 / 1000),
            )
        )


def look_up(reading_g_cm3: float, t_c: float) -> LookUp:
    """The nearest row and column, or the other neighbouring column where that cell is blank. No interpolation.

    >>> str(look_up(0.6448, 27.5).density20_g_cm3)
    '0.652'
    """
    return look_up_together([(reading_g_cm3, t_c)])[0]


def look_up_together(points: Sequence[tuple[float, float]]) -> list[LookUp]:
    """The readings of one test, with their temperatures, in one column: the step between two is no scatter.

    The standard allows either neighbour of a reading. Of the columns that neighbour them all and are not blank, this
    takes the nearest to their mean. Where there is none, each reading has its own.
    """
    readings, t_c = zip(*points, strict=True)
    (rows, columns, _), values = _find(readings, t_c), _grid()[0]
    over = _whole(readings)[:, None] - _FIRST_COLUMN - np.arange(COLUMNS + 1) * _COLUMN_STEP
    shared = np.flatnonzero(((np.abs(over) < _COLUMN_STEP) & (values[rows] > 0)).all(axis=0))[::-1]
    if shared.size:
        columns[:] = shared[np.argmin(np.abs(over[:, shared].sum(axis=0)))]
    found = []
    for n, (row, column) in enumerate(zip(rows.tolist(), columns.tolist(), strict=True)):
        (value, repaired), total = cell(row, column), int(values[row, column] + over[n, column])
        assert value
        stated = _decimal(total, int(_grid()[1][row, column]))
        found.append(LookUp(row, column, value, repaired, _decimal(total, 4), stated, Decimal(total) / _ONE))
    return found


def look_up_many(readings_g_cm3: ArrayLike, t_c: ArrayLike) -> list[str]:
    """`look_up` for whole columns: the densities at 20 °C as text, with the table's digits."""
    rows, columns, sums = _find(readings_g_cm3, t_c)
    short = _grid()[1][rows, columns] == 3
    codes = np.where(short, -_nearest(sums, 10 * _DIGIT), _nearest(sums, _DIGIT))
    distinct, places = np.unique(codes, return_inverse=True)
    texts = [f"{-code / 1000:.3f}" if code < 0 else f"{code / 10_000:.4f}" for code in distinct.tolist()]
    return [texts[place] for place in places.tolist()]


def _find(readings_g_cm3: ArrayLike, t_c: ArrayLike) -> tuple[_Whole, _Whole, _Whole]:
    check_reading(readings_g_cm3)
    temperatures = checked(t_c, -25, 125, tr("Temperature"), "°C", margin=0.25 - 1e-9)
    values, over_first = _grid()[0], _whole(readings_g_cm3) - _FIRST_COLUMN
    rows = _nearest(_whole(temperatures) - _FIRST_ROW, _ROW_STEP)
    nearest = _nearest(over_first, _COLUMN_STEP)
    other = np.clip(nearest + np.sign(over_first - nearest * _COLUMN_STEP), 0, COLUMNS)
    columns = np.where(values[rows, nearest] > 0, nearest, other)
    cells = values[rows, columns]
    if not cells.all():
        bad = int(np.argmin(cells))
        covered = np.flatnonzero(values[:, nearest[bad]] + values[:, other[bad]])
        raise OutOfRange(
            tr(
                "Annex 1 is blank for {reading} g/cm³ at {t} °C. For this reading it covers {low} °C to {high} °C.",
                reading=brief((over_first[bad] + _FIRST_COLUMN) / _ONE),
                t=brief(temperatures[bad]),
                low=brief(row_t_c(int(covered[0]))),
                high=brief(row_t_c(int(covered[-1]))),
            )
        )
    return rows, columns, cells + over_first - columns * _COLUMN_STEP


def _whole(values: ArrayLike) -> _Whole:
    return np.rint(np.asarray(values, dtype=np.float64) * _ONE).astype(np.int64)


def _nearest(values: _Whole, step: int) -> _Whole:
    return (values + step // 2) // step


def _decimal(value: int, decimals: int) -> Decimal:
    step = _ONE // 10**decimals
    return Decimal((int(value) + step // 2) // step).scaleb(-decimals)
