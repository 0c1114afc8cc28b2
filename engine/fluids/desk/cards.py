"""Data cards of the substances and the elements, and the molar mass of a formula."""

from decimal import Decimal

from tripoint.engine.fluids import ideal_gas
from tripoint.engine.fluids.antoine import antoine_sets
from tripoint.engine.fluids.data import Entry
from tripoint.engine.fluids.desk.model import (
    Answer,
    Calculator,
    Entries,
    Input,
    blaming,
    handbook,
    missing,
    substance_input,
)
from tripoint.engine.fluids.desk.thermal import antoine_warnings
from tripoint.engine.fluids.elements import atoms, elements, molar_mass, subscripted
from tripoint.engine.fluids.substances import Substance
from tripoint.engine.numbers import brief, fixed, localised
from tripoint.engine.outcome import Figure
from tripoint.engine.text import mark, tr

_SUBSTANCE_LINES = (
    (mark("Molar mass"), "m_kg_kmol", "g/mol"),
    (mark("Melting point"), "t_melt_c", "°C"),
    (mark("Normal boiling point"), "t_boil_c", "°C"),
    (mark("Density of the liquid"), "rho_liq_kg_m3", "kg/m³"),
    (mark("Heat capacity of the liquid"), "cp_liq_j_molk", "J/(mol K)"),
    (mark("Heat of fusion"), "h_fus_j_mol", "J/mol"),
    (mark("Heat of vaporisation"), "h_vap_j_mol", "J/mol"),
    (mark("Critical temperature"), "tc_k", "K"),
    (mark("Critical pressure"), "pc_kpa", "kPa"),
    (mark("Critical volume"), "vc_m3_kmol", "m³/kmol"),
    (mark("Critical compressibility factor"), "zc", ""),
    (mark("Acentric factor"), "omega", ""),
    (mark("van der Waals a"), "vdw_a_pa_m6_mol2", "Pa m⁶/mol²"),
    (mark("van der Waals b"), "vdw_b_m3_mol", "m³/mol"),
    (mark("Enthalpy of formation, gas"), "hf_gas_kj_mol", "kJ/mol"),
    (mark("Enthalpy of formation, liquid"), "hf_liq_kj_mol", "kJ/mol"),
    (mark("Gibbs energy of formation, gas"), "gf_gas_kj_mol", "kJ/mol"),
    (mark("Gibbs energy of formation, liquid"), "gf_liq_kj_mol", "kJ/mol"),
    (mark("Standard entropy, gas"), "s_gas_j_molk", "J/(mol K)"),
    (mark("Standard entropy, liquid"), "s_liq_j_molk", "J/(mol K)"),
)
_ELEMENT_LINES = (
    (mark("Density"), "density_kg_m3", "kg/m³"),
    (mark("Melting point"), "melting_point_c", "°C"),
    (mark("Normal boiling point"), "boiling_point_c", "°C"),
)
_ELEMENT_NOTES = {
    "He": mark("Helium freezes only under pressure."),
    "C": mark("The density is that of diamond. Carbon sublimes at atmospheric pressure."),
    "P": mark("The data are those of white phosphorus."),
    "As": mark("Arsenic sublimes; it melts only under pressure."),
    "Er": mark("Do not use the printed density: it is about half the true value."),
}
STATES = {"s": mark("solid"), "l": mark("liquid"), "g": mark("gas")}


def _printed(entry: Entry, column: str, unit: str = "") -> tuple[str, str]:
    cell = entry.cells[column]
    return (localised(format(Decimal(cell), "f")), unit) if cell else (missing(), "")


def _names(entry: Entry) -> Figure:
    return Figure(tr("English, Polish, Slovak"), "; ".join(entry.names[:3]))


def _substance(entries: Entries, answer: Answer) -> None:
    one = entries.substance
    answer.source = handbook("III" if one.cells["no"] else "IV")
    answer.valid = tr("Formation data and entropies hold at 25 °C and 101.325 kPa.")
    answer.accuracy = tr(
        "Typically: critical temperature 1 %, critical pressure 3 %, latent heats 5 %, formation data 2 kJ/mol "
        "(up to 12 kJ/mol for alcohols, phenol and acetic acid)."
    )
    answer.figures = [Figure(one.name, subscripted(one.cells["formula"])), _names(one), Figure("CAS", one.cells["cas"])]
    for label, column, unit in _SUBSTANCE_LINES:
        text, unit = _printed(one, column, unit)
        answer.figures.append(Figure(tr(label), text, f"{unit} {_condition(one, column)}".strip()))
    polynomial = "; ".join(localised(one.cells[column]) for column in ideal_gas.COLUMNS)
    answer.figures.append(Figure("cp: a; b; c; d", polynomial if one.cells[ideal_gas.COLUMNS[0]] else missing()))
    for found in antoine_sets(one):
        constants = "; ".join(map(brief, (found.a, found.b, found.c)))
        answer.figures.append(Figure(f"Antoine {found.number}: A; B; C", constants))
        answer.warnings += antoine_warnings(one, found)
    if not antoine_sets(one):
        answer.figures.append(Figure(tr("Antoine constants"), missing()))
    answer.warnings = list(dict.fromkeys(one.warnings() + answer.warnings))


def _condition(one: Substance, column: str) -> str:
    """The temperature, or the span, for which a property of the liquid is given."""
    keys = {"rho_liq_kg_m3": ("rho_liq_at_c",), "cp_liq_j_molk": ("cp_liq_from_c", "cp_liq_to_c")}.get(column)
    if not keys or not one.cells[column]:
        return ""
    span = " … ".join(dict.fromkeys(localised(one.cells[key]) for key in keys))
    return f"({span} °C)" if span else f"({tr('temperature not given')})"


def _element(entries: Entries, answer: Answer) -> None:
    symbol = entries.text("element")
    one = elements()[symbol]
    answer.source, answer.valid = handbook("I"), tr("State and density are for normal conditions.")
    answer.accuracy = tr("Atomic weight 0.1 %, density 5 %, temperatures 3 % of their value in kelvins.")
    weight = tr("Mass number") if one.get("is_mass_number") else tr("Atomic weight, 1967")
    answer.figures = [
        Figure(one.name, symbol),
        _names(one),
        Figure(tr("Atomic number"), one.cells["z"]),
        Figure(weight, *_printed(one, "atomic_weight")),
        Figure(tr("Atomic weight, modern"), *_printed(one, "atomic_weight_modern")),
        Figure(tr("State of matter"), tr(STATES[one.cells["state"]]) if one.cells["state"] else missing()),
    ]
    if symbol in _ELEMENT_NOTES:
        answer.warnings.append(tr(_ELEMENT_NOTES[symbol]))
    for label, column, unit in _ELEMENT_LINES:
        answer.figures.append(Figure(tr(label), *_printed(one, column, unit)))
        if modern := one.cells[f"modern_{column}"]:
            answer.warnings.append(tr("{what}: the modern value is {value}.", what=tr(label), value=f"{modern} {unit}"))


def _molar_mass(entries: Entries, answer: Answer) -> None:
    answer.source, answer.valid = handbook("I"), tr("Elements 1 to 103, of natural isotopic composition.")
    answer.accuracy = localised("0.1 %")
    formula = entries.text("formula")
    with blaming("formula"):
        counts, total = atoms(formula), molar_mass(formula)
    unstable = [symbol for symbol in counts if elements()[symbol].get("is_mass_number")]
    answer.add_fixed(subscripted(formula), total, "g/mol", 3)
    answer.add_fixed(
        tr("With modern atomic weights"), None if unstable else molar_mass(formula, modern=True), "g/mol", 3
    )
    answer.table, answer.align = [[tr("Element"), tr("Atoms"), tr("Atomic weight, 1967"), tr("% by mass")]], "lrrr"
    for symbol, count in counts.items():
        one, share = elements()[symbol], 100 * count * molar_mass(symbol) / total
        answer.table.append([f"{symbol}, {one.name}", str(count), _printed(one, "atomic_weight")[0], fixed(share, 2)])
    if unstable:
        answer.warnings.append(tr("For {symbols} the mass number of one isotope is used.", symbols=", ".join(unstable)))


def _element_choices() -> dict[str, str]:
    return {symbol: f"{one.name} ({symbol})" for symbol, one in sorted(elements().items(), key=lambda p: p[1].name)}


SUBSTANCE = Calculator(
    mark("Data of a substance"),
    mark("card, critical constants, acentric factor, melting, latent heat, formation"),
    (substance_input("ethanol"),),
    _substance,
    tables=("substances", "bwr"),
    related=("vapour", "heat", "state"),
)
ELEMENT = Calculator(
    mark("Data of an element"),
    mark("periodic table, atomic weight"),
    (Input("element", mark("Element"), "Pt", kind="choice", choices=_element_choices),),
    _element,
    tables=("elements",),
)
MOLAR_MASS = Calculator(
    mark("Molar mass"),
    mark("molecular weight, formula, composition"),
    (Input("formula", mark("Chemical formula"), "CuSO4·5H2O", kind="text", hint="Ca(OH)2"),),
    _molar_mass,
    tables=("elements",),
)
