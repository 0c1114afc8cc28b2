"""The 48 substances of table III, and the two more that only table IV has."""

from collections.abc import Sequence
from functools import cache

from tripoint.engine.errors import InputError
from tripoint.engine.fluids.data import Entry, folded, rows
from tripoint.engine.text import mark, tr

_SUBLIMES = mark("It sublimes: the boiling point is the sublimation point, and the melting point the triple point.")
_GIBBS = mark("The Gibbs energies of gas and liquid disagree with the vapour pressure by 5 kJ/mol.")

# What is known to be wrong with the printed data, by substance and by the subject that it touches.
_WARNINGS: dict[str, dict[str, tuple[str, ...]]] = {
    "acetone": {"vdw": (mark("The van der Waals constants are 12 % below those that the critical point gives."),)},
    "acetylene": {"card": (_SUBLIMES, mark("The modern heat of fusion is 3764 J/mol."))},
    "1-butanol": {
        "formation": (mark("Old enthalpies of formation: the modern ones are −274.9 (gas) and −327.3 kJ/mol."), _GIBBS)
    },
    "ethylene glycol": {
        "state": (mark("Old critical data: the modern critical temperature is 719 K."),),
        "cp": (mark("The heat capacity polynomial is 18 % high at 298 K."),),
        "formation": (mark("The modern enthalpy of formation of the liquid is −460 kJ/mol."),),
        "card": (mark("The modern heat of fusion is 9960 J/mol."),),
    },
    "phenol": {
        "formation": (
            mark("The modern enthalpy of formation of the gas is −96.4 kJ/mol."),
            mark("The formation data marked liquid are probably those of the solid."),
        ),
        "card": (mark("The modern critical volume is 0.283 m³/kmol."),),
    },
    "glycerol": {
        "state": (mark("Old critical data: the modern critical temperature is 850 K."),),
        "cp": (mark("The heat capacity polynomial has not been checked."),),
    },
    "chlorobenzene": {"card": (mark("The heat capacity of the liquid is 14 % low."),)},
    "acetic acid": {
        "state": (mark("The vapour forms dimers, which none of these models describes."),),
        "formation": (mark("The modern enthalpy of formation of the gas is −432.2 kJ/mol."),),
    },
    "nitrogen dioxide": {
        "state": (mark("It forms N₂O₄: the critical volume and the acentric factor do not describe NO₂."),),
        "card": (mark("The heat of vaporisation has not been checked."),),
    },
    "sulfur trioxide": {"card": (mark("The melting point is that of the gamma form."),)},
    "carbon dioxide": {"card": (_SUBLIMES, mark("The modern heat of fusion is 9020 J/mol."))},
    "1-propanol": {"formation": (_GIBBS,)},
    "hydrogen sulfide": {"card": (mark("The density of the liquid is 4.7 % above modern data."),)},
    "hydrogen": {"state": (mark("Hydrogen is a quantum fluid: the stated accuracy does not hold for it."),)},
}


class Substance(Entry):
    @property
    def key(self) -> str:
        return self.cells["name_en"]

    @property
    def molar_mass(self) -> float:
        return float(self.cells["m_kg_kmol"])

    def warnings(self, *subjects: str) -> list[str]:
        """About state, vdw, cp, formation or card; without a subject, all of them."""
        known = _WARNINGS.get(self.key, {})
        return [tr(text) for subject in subjects or known for text in known.get(subject, ())]


@cache
def substances() -> dict[str, Substance]:
    return {row["name_en"]: Substance(row) for row in rows("substances")}


def matching(text: str) -> list[Substance]:
    """The substances of this name, CAS number or formula. Case counts only in a formula: Co is not CO."""
    wanted = folded(text)
    formula = "".join(letter if letter.isalpha() else folded(letter) for letter in text.strip())
    return [
        one
        for one in substances().values()
        if wanted in map(folded, (*one.names, one.cells["cas"]))
        or formula in (one.cells["formula"], one.cells["formula"].lower())
    ]


def find_substance(text: str) -> Substance:
    """By English, Polish or Slovak name, CAS number or formula."""
    return the_one(text, matching(text))


def the_one(text: str, found: Sequence[Substance]) -> Substance:
    text = text.strip()[:40]
    if not found:
        from difflib import get_close_matches

        names = {folded(name): one.name for one in substances().values() for name in one.names}
        close = dict.fromkeys(names[name] for name in get_close_matches(folded(text), names, cutoff=0.75))
        hint = f" {tr('Nearest: {names}.', names=', '.join(close))}" if close else ""
        raise InputError(tr("“{text}” is not a substance of the handbook.", text=text) + hint, "substance")
    if len(found) > 1:
        names_found = ", ".join(one.name for one in found)
        raise InputError(tr("{text} may be any of these: {names}. Give the name.", text=text, names=names_found))
    return found[0]
