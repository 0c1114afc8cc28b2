"""The tables of GOST 3900-85 in `resources/petroleum`. Cells stay text, since the number of digits matters."""

import csv
from functools import cache

from tripoint.resources import FOLDER


@cache
def rows(name: str) -> list[list[str]]:
    """The rows below the header."""
    with (FOLDER / "petroleum" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))[1:]
