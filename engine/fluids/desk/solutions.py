"""A solution's composition in all seven measures."""

from collections.abc import Mapping

import numpy as np

from tripoint.engine.alcohol import mixture, polynomial
from tripoint.engine.errors import InputError
from tripoint.engine.fluids.concentration import BY_VOLUME, MEASURES, binary_mass_fraction, convert_concentration
from tripoint.engine.fluids.data import positive
from tripoint.engine.fluids.desk.model import Answer, Calculator, Entries, Input, blaming, handbook, significant
from tripoint.engine.fluids.elements import molar_mass, subscripted
from tripoint.engine.fluids.substances import matching, the_one
from tripoint.engine.numbers import fixed, parse_number
from tripoint.engine.text import mark, tr
from tripoint.engine.units import in_unit


def _component(text: str) -> tuple[str, float]:
    """The name and the molar mass of a substance of the handbook, of a formula, or of a bare number in g/mol."""
    if found := matching(text):
        return (found[0].name if len(found) == 1 else subscripted(found[0].cells["formula"])), found[0].molar_mass
    try:
        mass = float(parse_number(text))
    except InputError:
        if text.islower() and text.isalpha() and len(text) > 4:
            the_one(text, found)  # a misspelt name gets its nearest neighbours
        return subscripted(text), molar_mass(text)
    return f"M = {text}", positive(mass, tr("Molar mass"))


def _lines(values: Mapping[str, str]) -> list[tuple[str, str]]:
    return [(name, amount) for name, _, amount in (line.partition("\t") for line in values["solutes"].splitlines())]


def _is_spirit(values: Mapping[str, str]) -> bool:
    """Whether it is ethanol and water, with the density left to the alcohol engine."""
    names = [values["solvent"], *(name for name, _ in _lines(values))]
    found = sorted(tuple(one.key for one in matching(name)) for name in names)
    return not values["density"] and found == [("ethanol",), ("water",)]


def _amount(text: str, measure: str) -> float:
    if not text:
        raise InputError(tr("Each solute needs its formula and its concentration."))
    if measure.endswith(("fraction", "ratio")):
        return float(parse_number(text[:-1]) / 100 if text.endswith("%") else parse_number(text))
    return float(in_unit(text, MEASURES[measure][2]))


def _spirit_density(entries: Entries, amount: float, solute_g_mol: float, solvent_g_mol: float) -> float:
    with blaming("t"):
        t_c = mixture.checked_temperature(entries.number("t"))

    def ethanol(solute: float) -> float:
        return solute if solute_g_mol > solvent_g_mol else 1 - solute

    def trial(solute: float) -> float:
        """The bare formula, since the search may pass through frozen mixtures."""
        return float(polynomial.density(np.array(ethanol(solute)), t_c))

    fraction = binary_mass_fraction(amount, entries.text("measure"), solute_g_mol, solvent_g_mol, trial)
    with blaming("t"):
        return mixture.density_kg_m3(100 * ethanol(fraction), float(t_c))


def _concentration(entries: Entries, answer: Answer) -> None:
    measure = entries.text("measure")
    answer.source, answer.valid = handbook("II"), tr("Any composition that leaves some solvent.")
    answer.accuracy = tr("The conversions are exact. Molar masses are good to 0.1 %; the density counts in full.")
    answer.notes = [
        tr("Ratios and molality refer to the solvent. Give a component's formula, name, or molar mass in g/mol.")
    ]
    with blaming("solvent"):
        solvent_name, solvent = _component(entries.text("solvent"))
    with blaming("solutes"):
        entries.text("solutes")
        amounts = [_amount(amount if name else "", measure) for name, amount in _lines(entries.values)]
        names, masses = zip(*(_component(name) for name, _ in _lines(entries.values)), strict=True)
    density = entries.optional("density")
    if _is_spirit(entries.values):
        density = _spirit_density(entries, amounts[0], masses[0], solvent)
        answer.source += " " + tr("The density is that of OIML R 22, from −20 °C to 40 °C on IPTS-68.")
    columns = {
        target: convert_concentration(amounts, measure, target, masses, solvent, density)
        for target in (measure, *MEASURES)
        if density is not None or target not in BY_VOLUME or target == measure
    }
    if density is not None:
        answer.add_fixed(tr("Density of the solution"), density, "kg/m³", 2)
    answer.table = [["", tr("Unit"), *names, f"{solvent_name} ({tr('solvent')})"]]
    answer.align = "ll" + "r" * (len(names) + 1)
    rest = {target: 1 - sum(columns[target]) for target in ("mass_fraction", "mole_fraction")}
    if density is not None:
        rest["mass_concentration"] = rest["mass_fraction"] * density
        rest["molarity"] = rest["mass_concentration"] / solvent
    for target, (name, symbol, unit) in MEASURES.items():
        cells = [significant(v, 6) for v in columns[target]] if target in columns else [tr("needs ρ")] * len(names)
        answer.table.append(
            [f"{tr(name)} {symbol}", unit, *cells, significant(rest[target], 6) if target in rest else ""]
        )
    answer.table.append([f"{tr('Molar mass')} M", "g/mol", *(fixed(mass, 3) for mass in (*masses, solvent))])


def _measures() -> dict[str, str]:
    return {key: f"{tr(name)}, {unit}" for key, (name, _, unit) in MEASURES.items()}


CONCENTRATION = Calculator(
    mark("Concentrations"),
    mark("solution, mixture, mass fraction, mole fraction, ratio, molarity, molality"),
    (
        Input("measure", mark("Given as"), "mass_fraction", kind="choice", choices=_measures),
        Input("solvent", mark("Solvent"), "H2O", kind="text"),
        Input("solutes", mark("Solutes"), "C2H5OH\t0.1", kind="solutes"),
        Input("density", mark("Density of the solution, if known"), "", "kg/m³"),
        Input("t", mark("Temperature"), "20", "°C", role="temperature", shown=_is_spirit),
    ),
    _concentration,
    large=0,
    tables=("concentrations",),
)
