"""The handbook's tables in `resources/fluids`, and what all their users share."""

import csv
import math
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from tripoint.engine.errors import InputError
from tripoint.engine.text import current_language, tr
from tripoint.resources import FOLDER

R = 8.314462618  # J/(mol K)
ZERO_C = 273.15
ATMOSPHERE_KPA = 101.325


class NotTabulated(InputError):
    """The handbook has no value for this."""


@cache
def rows(table: str) -> tuple[dict[str, str], ...]:
    """The cells as printed, misprints mended. An empty cell is a missing value."""
    with (FOLDER / "fluids" / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))


def numbers(table: str, column: str) -> list[float]:
    return [float(row[column]) for row in rows(table)]


def folded(text: str) -> str:
    """Text for matching: without case, accents or subscripts."""
    letters = unicodedata.normalize("NFKD", " ".join(text.casefold().split()).replace("ł", "l"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def positive(value: float, name: str, field: str = "") -> float:
    if not 0 < value < math.inf:
        raise InputError(tr("{name} must be greater than zero.", name=name), field)
    return value


@dataclass(frozen=True, eq=False)
class Entry:
    """A row of a table of elements or of substances."""

    cells: Mapping[str, str]

    @property
    def name(self) -> str:
        """In the current language, or else in English."""
        return self.cells.get(f"name_{current_language()}", self.cells["name_en"])

    @property
    def names(self) -> list[str]:
        given = [self.cells[f"name_{code}"] for code in ("en", "pl", "sk")]
        return given + [alias for alias in self.cells["aliases"].split(";") if alias]

    def get(self, column: str) -> float | None:
        return float(self.cells[column]) if self.cells[column] else None

    def need(self, column: str, what: str) -> float:
        if (value := self.get(column)) is None:
            raise self.lacks(what)
        return value

    def lacks(self, what: str) -> NotTabulated:
        return NotTabulated(tr("{what}: not tabulated for {name}.", what=what, name=self.name), "substance")
