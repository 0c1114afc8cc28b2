"""The standard enthalpy and Gibbs energy of a typed reaction, from the formation data of table III."""

import re
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from tripoint.engine.errors import InputError
from tripoint.engine.fluids.elements import atoms, elements
from tripoint.engine.fluids.substances import Substance, matching, the_one
from tripoint.engine.numbers import brief
from tripoint.engine.text import tr

STANDARD_K = 298.15
_ARROW = re.compile(r"<?[-=]+>|[=→⇌⇄↔⟶]")
_STATE = re.compile(r"(.*?)\s*(?:\((g|l|s|aq)\))?", re.DOTALL)
_AMOUNT = re.compile(r"([0-9]{1,6}(?:/[1-9][0-9]{0,3}|[.,][0-9]{1,6})?)\s*(.+)")
_SOLID_ELEMENTS = ("C", "S")  # graphite and rhombic sulfur: the reference states, zero by definition


@dataclass(frozen=True)
class Species:
    """`amount` is negative for a reactant. The formation data are in kJ/mol; None where not tabulated."""

    amount: Fraction
    name: str
    formula: str
    state: Literal["g", "l", "s"]
    enthalpy: float | None
    gibbs: float | None
    substance: Substance | None = None


@dataclass(frozen=True)
class Reaction:
    species: tuple[Species, ...]

    @property
    def enthalpy_kj_mol(self) -> float | None:
        return self._sum([one.enthalpy for one in self.species])

    @property
    def gibbs_kj_mol(self) -> float | None:
        return self._sum([one.gibbs for one in self.species])

    def _sum(self, values: list[float | None]) -> float | None:
        terms = [float(one.amount) * v for one, v in zip(self.species, values, strict=True) if v is not None]
        return sum(terms) if len(terms) == len(values) else None


def parse_reaction(text: str) -> Reaction:
    """For example "CH4 + 2 O2 -> CO2 + 2 H2O(l)". A substance without (l) is a gas. It must be balanced."""
    sides = _ARROW.split(text)
    if len(sides) != 2 or not all(term.strip() for side in sides for term in side.split("+")):
        raise InputError(tr("Write the reaction as A + 2 B = C, with one = or ->."))
    species = [_species(term, sign) for side, sign in zip(sides, (-1, 1), strict=True) for term in side.split("+")]
    left: Counter[str] = Counter()
    right: Counter[str] = Counter()
    scale = 1
    for one in species:
        scale *= one.amount.denominator
    for one in species:
        for symbol, count in atoms(one.formula).items():
            (left if one.amount < 0 else right)[symbol] += int(abs(one.amount) * scale) * count
    if faults := [
        f"{symbol} {brief(left[symbol] / scale)} → {brief(right[symbol] / scale)}"
        for symbol in left | right
        if left[symbol] != right[symbol]
    ]:
        raise InputError(tr("The reaction is not balanced: {atoms}.", atoms="; ".join(faults)))
    return Reaction(tuple(species))


def _species(term: str, sign: int) -> Species:
    parts = _STATE.fullmatch(term.replace("½", "1/2 ").strip())
    assert parts
    text, state, amount = parts[1], parts[2], Fraction(1)
    if not matching(text) and (counted := _AMOUNT.fullmatch(text)):  # 1-butanol begins with a digit too
        amount, text = Fraction(counted[1].replace(",", ".")), counted[2]
    if not amount:
        raise InputError(tr("{name} must be greater than zero.", name=tr("The amount of {name}", name=text[:40])))
    if text in _SOLID_ELEMENTS and state in (None, "s"):
        return Species(sign * amount, elements()[text].name, text, "s", 0.0, 0.0)
    found = matching(text)
    one = the_one(text, [one for one in found if one.cells["no"]] or found)
    if state in ("s", "aq"):
        raise one.lacks(tr("Formation data of the solid or the solution"))
    column = "liq" if state == "l" else "gas"
    enthalpy, gibbs = (one.get(f"{kind}_{column}_kj_mol") for kind in ("hf", "gf"))
    return Species(sign * amount, one.name, one.cells["formula"], "l" if state == "l" else "g", enthalpy, gibbs, one)
