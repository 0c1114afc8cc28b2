"""Numbers as files hold them: with either decimal mark, and perhaps with the other between the thousands.

Most cells speak for themselves. `1,234` and `1.234` do not; the other numbers of the file must settle them.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import parse_number
from tripoint.engine.text import tr
from tripoint.records.batch.source import Stored

MARKS = {"comma": ",", "point": "."}
_OTHER = {",": ".", ".": ","}
_SIGN, _LEAD = r"[+\-\u2212\u2013]?", r"[1-9]\d{0,2}"
_WIDE_FORMS = {code: chr(code - 0xFEE0) for code in range(0xFF0B, 0xFF1A)}
_PLAIN = str.maketrans({"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " "}) | _WIDE_FORMS
_SHAPE = str.maketrans("23456789", "1" * 8)  # thousands of numbers have a few dozen shapes
_NOT_PLAIN = re.compile(r"[^0-9.,eE+\-\n]")


def _lines(pattern: str) -> dict[str, re.Pattern[str]]:
    """For each mark, a pattern for a whole cell or a line of joined cells. M stands for the mark, O for the other."""
    forms = {mark: pattern.replace("M", f"[{mark}]").replace("O", f"[{other}]") for mark, other in _OTHER.items()}
    return {mark: re.compile(rf"^{_SIGN}(?:{form}) ?%?$", re.MULTILINE | re.ASCII) for mark, form in forms.items()}


_DOUBTFUL = _lines(rf"{_LEAD}M\d{{3}}")
_DECIMAL = _lines(rf"(?!{_LEAD}M\d{{3}} ?%?$)[\d \u00a0\u202f\u2009]*M\d+(?:[eE][+-]?\d+)?")
_GROUPED = _lines(rf"{_LEAD}(?:M\d{{3}})+(?:M\d{{3}}|O\d+)")


def _typed(cells: Iterable[str]) -> str:
    return "\n".join([cell for cell in cells if type(cell) is not Stored])


@dataclass
class Evidence:
    """The marks that have been seen as decimal marks, and between thousands."""

    decimal: set[str] = field(default_factory=set)
    grouping: set[str] = field(default_factory=set)

    def add(self, cells: Sequence[str]) -> None:
        text = "\n".join(set(_typed(cells).translate(_SHAPE).split("\n")))
        for mark in filter(text.__contains__, _OTHER):
            if mark not in self.decimal and _DECIMAL[mark].search(text):
                self.decimal.add(mark)
            if mark not in self.grouping and _GROUPED[mark].search(text):
                self.grouping.add(mark)
                self.decimal.add(_OTHER[mark])

    def is_decimal(self, mark: str, delimiter: str) -> bool | None:
        """What the mark is in `1,234` or `1.234`; None if this evidence does not settle it."""
        if mark in self.grouping:
            return None if mark in self.decimal else False
        if mark == ".":
            return True if "." in self.decimal or not self.decimal else None
        if self.decimal == {"."} and delimiter == ",":  # quoted, so a spreadsheet wrote it, in the points' convention
            return False
        return True if self.decimal == {","} else None


@dataclass(frozen=True)
class Numbers:
    """A column's values, its cells rewritten with decimal points, and the reasons for those that are no numbers."""

    values: Array
    cells: Sequence[str]
    problems: dict[int, str]


def read_numbers(
    name: str, cells: Sequence[str], is_decimal: Callable[[str], bool | None], address: Callable[[int], str]
) -> Numbers:
    """`is_decimal` is asked only about a mark that is in doubt. `address` names the cell at an index."""
    text = "\n".join(cells)
    if not _NOT_PLAIN.search(text) and all(
        is_decimal(mark) for mark in _OTHER if mark in text and _DOUBTFUL[mark].search(_typed(cells))
    ):
        pointed = [cell.replace(",", ".") for cell in cells] if "," in text else cells
        try:
            values = np.fromiter(map(float, pointed), np.float64, len(pointed))
            if np.isfinite(values).all():
                return Numbers(values, pointed, {})
        except ValueError:
            pass  # found and named below
    values, rewritten, problems = np.full(len(cells), np.nan), list(cells), {}
    for index, cell in enumerate(cells):
        try:
            plain = _plain(cell, is_decimal, percent=name.endswith("_pct"))
        except InputError as error:
            problems[index] = f"{name}: {error}"
            continue
        if plain is None:
            problems[index] = tr(
                "Cell {cell} ({name}): “{text}” is ambiguous, as its mark may stand before decimals or between "
                "thousands. Write {decimal}0 or {whole}, or say which decimal mark the file uses.",
                cell=address(index),
                name=name,
                text=cell,
                decimal=cell.rstrip(" %"),
                whole=re.sub("[., %]", "", cell),
            )
        else:
            values[index], rewritten[index] = float(plain), plain
    return Numbers(values, rewritten, problems)


def _plain(cell: str, is_decimal: Callable[[str], bool | None], *, percent: bool) -> str | None:
    """The cell as Python reads a number; None if it is ambiguous."""
    if not cell:
        raise InputError(tr("The cell is empty."))
    if cell.startswith("="):
        raise InputError(tr("This is a formula without its result. Open the file in a spreadsheet and save it again."))
    text = cell if cell.isascii() else cell.translate(_PLAIN)
    text = text.removesuffix("%").rstrip() if percent else text
    for mark in filter(text.__contains__, _OTHER):
        if _GROUPED[mark].fullmatch(text):
            text = text.replace(mark, "")
            break
        if type(cell) is not Stored and _DOUBTFUL[mark].fullmatch(text):
            if (decimal := is_decimal(mark)) is None:
                return None
            text = text if decimal else text.replace(mark, "")
    try:
        parse_number(text)
    except InputError:
        raise InputError(tr("“{text}” is not a number.", text=cell[:40])) from None
    return text.replace(",", ".").replace(" ", "")
