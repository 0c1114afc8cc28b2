"""The elements of table I, and chemical formulas."""

import re
from collections import Counter
from functools import cache

from tripoint.engine.errors import InputError
from tripoint.engine.fluids.data import Entry, rows
from tripoint.engine.text import tr

_DIGITS, _SUBSCRIPTS = "0123456789", "₀₁₂₃₄₅₆₇₈₉"
_PLAIN = str.maketrans(f"{_SUBSCRIPTS}•⋅*.", f"{_DIGITS}····")
_COUNT = r"([1-9][0-9]{0,5})?"
_TOKEN = re.compile(rf"([(\[])|([A-Z][a-z]?|[)\]]){_COUNT}")
_CLOSING = {"(": ")", "[": "]"}


@cache
def elements() -> dict[str, Entry]:
    return {row["symbol"]: Entry(row) for row in rows("elements")}


def atoms(formula: str) -> Counter[str]:
    """The atoms of a formula such as Ca(OH)2, K4[Fe(CN)6] or CuSO4·5H2O, by symbol."""
    plain = re.sub(r"\s*·\s*", "·", formula.translate(_PLAIN).strip())
    if len(plain) > 200:
        raise _unreadable(formula)
    if re.search(r"[0-9]\.[0-9]", formula) and not re.fullmatch(r"[^.]*[2-9]\.[0-9]+ ?H2O", formula.strip()):
        # Fe0.95O or CaSO4·0.5H2O: the point would be taken for the dot of a hydrate.
        raise InputError(tr("Numbers in a formula must be whole. Write a hydrate as CuSO4·5H2O or CuSO4*5H2O."))
    total: Counter[str] = Counter()
    for part in plain.split("·"):
        match = re.fullmatch(rf"{_COUNT} ?(.+)", part)
        if match is None:
            raise _unreadable(formula)
        total += _times(_group(match[2], formula), match[1])
    return total


def molar_mass(formula: str, *, modern: bool = False) -> float:
    """In g/mol, from the atomic weights of 1967 that table I prints, or from `modern` ones.

    >>> round(molar_mass("H2O"), 3)
    18.015
    """
    column = "atomic_weight_modern" if modern else "atomic_weight"
    return sum(count * elements()[symbol].need(column, tr("Atomic weight")) for symbol, count in atoms(formula).items())


def subscripted(formula: str) -> str:
    lower = str.maketrans(_DIGITS, _SUBSCRIPTS)
    return re.sub(r"(?<=[A-Za-z)\]])[0-9]+", lambda match: match[0].translate(lower), formula)


def _group(text: str, formula: str) -> Counter[str]:
    levels: list[tuple[str, Counter[str]]] = [("", Counter())]
    place = 0
    while place < len(text):
        if (token := _TOKEN.match(text, place)) is None:
            raise _unreadable(formula)
        place, (opening, symbol, count) = token.end(), token.groups()
        if opening:
            levels.append((_CLOSING[opening], Counter()))
        elif symbol in elements():
            levels[-1][1][symbol] += int(count or 1)
        elif symbol.isalpha():
            raise InputError(tr("“{symbol}” is not an element of table I.", symbol=symbol))
        elif levels[-1][0] == symbol and levels[-1][1]:
            inner = levels.pop()[1]
            levels[-1][1].update(_times(inner, count))
        else:
            raise _unreadable(formula)
    if len(levels) > 1:
        raise _unreadable(formula)
    return levels[0][1]


def _times(counts: Counter[str], factor: str | None) -> Counter[str]:
    return Counter({symbol: count * int(factor or 1) for symbol, count in counts.items()})


def _unreadable(formula: str) -> InputError:
    return InputError(
        tr("“{text}” is not a formula. Mind the capitals and the brackets, as in Ca(OH)2.", text=formula.strip()[:40])
    )
