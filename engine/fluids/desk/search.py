"""The one search: substances, elements, units and calculators, in English, Polish or Slovak."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from tripoint.engine.errors import InputError
from tripoint.engine.fluids.data import folded
from tripoint.engine.fluids.desk import CALCULATORS
from tripoint.engine.fluids.desk.unit_converter import NAMES, known_units
from tripoint.engine.fluids.elements import atoms, elements, subscripted
from tripoint.engine.fluids.substances import substances
from tripoint.engine.text import catalogue, current_language, tr
from tripoint.engine.units import split_quantity


@dataclass(frozen=True)
class Hit:
    """Opening it shows `calculator` with `values`. `names` are matched whole or by their start, `words` by word."""

    title: str
    calculator: str
    values: Mapping[str, str] = field(default_factory=dict)
    names: Sequence[str] = ()
    words: Sequence[str] = ()


def search(text: str) -> list[Hit]:
    """The best first. Without text, the calculators. A typed quantity, reaction or formula finds its calculator."""
    text = text.strip()
    index = _index(current_language())
    if not text:
        return [hit for hit, _, _ in index if not hit.values]
    wanted, ranked = folded(text), []
    parts = re.findall(r"\w+", wanted)
    for hit, names, words in index:
        if wanted in names:
            ranked.append((0 if text in hit.names else 1, hit))
        elif any(name.startswith(wanted) for name in names):
            ranked.append((3, hit))
        elif parts and all(any(word.startswith(part) for word in words) for part in parts):
            ranked.append((4, hit))
        elif len(wanted) > 2 and any(wanted in name for name in names):
            ranked.append((5, hit))
    ranked += _typed(text)
    return [hit for _, hit in sorted(ranked, key=lambda pair: pair[0])]


def _typed(text: str) -> Iterator[tuple[int, Hit]]:
    if re.search("[=→]|->", text):
        yield 0, Hit(tr(CALCULATORS["reaction"].title), "reaction", {"reaction": text})
        return
    try:
        if split_quantity(text)[1][:1] not in ("", "-"):
            yield 6, Hit(f"{tr('Units')}: {text}", "units", {"quantity": text, "to": ""})
            return
    except InputError:
        pass  # not a quantity, but perhaps a formula
    try:
        count = sum(atoms(text).values())
    except InputError:
        return
    yield 2 if count > 1 else 6, Hit(f"{tr('Molar mass')}: {subscripted(text)}", "molar_mass", {"formula": text})


def _translations(*templates: str) -> list[str]:
    return [text for one in templates for text in (one, catalogue("pl").get(one, one))]


@cache
def _index(language: str) -> list[tuple[Hit, list[str], list[str]]]:
    hits = [
        Hit(tr(one.title), key, names=_translations(one.title), words=_translations(one.keywords))
        for key, one in CALCULATORS.items()
    ]
    for one in substances().values():
        names = (*one.names, one.cells["formula"], one.cells["cas"])
        hits.append(Hit(f"{one.name}, {subscripted(one.cells['formula'])}", "substance", {"substance": one.key}, names))
    for symbol, element in elements().items():
        title = f"{element.name}, {symbol} ({tr('element')} {element.cells['z']})"
        hits.append(Hit(title, "element", {"element": symbol}, (*element.names, symbol)))
    for unit, quantity in known_units().items():
        spelled = [unit, unit.replace("°", "deg"), *(_translations(NAMES[unit]) if unit in NAMES else ())]
        values = {"quantity": f"1 {unit}", "to": ""}
        hits.append(Hit(f"{unit} ({tr(quantity)})", "units", values, spelled, _translations(quantity)))
    return [
        (hit, [folded(name) for name in hit.names], re.findall(r"\w+", folded(" ".join((*hit.names, *hit.words)))))
        for hit in hits
    ]
