"""Finding the header among the first rows of a file, and the known columns in it."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.records.batch.source import column_letters

Mapped = Mapping[str, str | int]  # a column's name to the user's header or to its place; "" leaves it out

_NUMERIC = re.compile(r"[+\-\u2212]?[.,]?\d[\d.,\s]*([eE][+-]?\d+)?%?")
_UNIT = re.compile(
    r"[\[(][^\d\])][^\])]*[\])]|-|°? ?[cс]|deg ?c|k|%( ?(vol|mas+|obj|v/v|m/m)\.?)?|ohms?|ω|[hkm]?pa|mm ?hg|k?g/c?m\^?3"
)


def _exact(title: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", title).casefold().split())


def _loose(title: str) -> str:
    """`Density (kg/m³)` as `density_kg_m3`."""
    return "_".join(re.findall(r"[^\W_]+", _exact(title).replace("%", " pct ").replace("ω", " ohm ")))


def find_header(rows: Sequence[list[str]], titles: Collection[str]) -> tuple[tuple[int, ...], int]:
    """How good the likeliest header is, and its index.

    It has the most of `titles`. Failing those, it is the widest row of words that has numbers below it.
    """
    wanted = {_loose(title) or title for title in titles}
    filled = [(index, [cell for cell in row if cell]) for index, row in enumerate(rows) if any(row)]
    numeric = [any(map(_NUMERIC.fullmatch, cells)) for _, cells in filled]
    best: tuple[tuple[int, ...], int] = ((-1,), 0)
    for place, (index, cells) in enumerate(filled):
        known = len(wanted.intersection(_loose(cell) or cell for cell in cells if len(cell) < 200))
        words = not numeric[place] and not is_units(cells)
        merit = (known, words, words and any(numeric[place + 1 : place + 3]), len(cells) if words or known else 0)
        if merit > best[0]:
            best = (merit, index)
    return best


def is_units(row: Sequence[str]) -> bool:
    """Whether a row holds nothing but units, as one below a header may."""
    return all(_UNIT.fullmatch(_exact(cell)) for cell in row if cell)


def find_columns(header: Sequence[str], names: Collection[str], mapped: Mapped, margin: int) -> dict[str, int]:
    """The places of those of `names` that the file has."""
    places: dict[str, int] = {}
    for name, title in mapped.items():
        if name not in names:
            raise InputError(tr("“{name}” is not known; choose from: {known}.", name=name, known=", ".join(names)))
        if title == "":
            continue
        place = title if isinstance(title, int) else _find(header, title, (), margin)
        if place is None or place >= len(header):
            raise InputError(f"{tr('The file has no column “{title}”.', title=title)} {listed(header)}", name)
        if place in places.values():
            raise InputError(tr("The column “{title}” is chosen twice.", title=header[place]), name)
        places[name] = place
    for name in names:
        if name not in mapped and (place := _find(header, name, places.values(), margin)) is not None:
            places[name] = place
    return places


def listed(header: Sequence[str]) -> str:
    return tr("Its header has: {titles}.", titles=", ".join(f"“{title[:40]}”" for title in header[:30]))


def _find(header: Sequence[str], title: str, taken: Collection[int], margin: int) -> int | None:
    for form in (_exact, _loose):
        key = form(title)
        found = [place for place, cell in enumerate(header) if key and form(cell) == key and place not in taken]
        if len(found) > 1:
            letters = ", ".join(column_letters(margin + place) for place in found)
            raise InputError(
                tr("More than one column is headed “{title}”: {letters}.", title=title, letters=letters), title
            )
        if found:
            return found[0]
    return None
