"""The tables of the physical-chemistry handbook, with its misprints mended."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import groupby

from tripoint.engine.fluids.data import numbers, rows
from tripoint.engine.fluids.elements import elements
from tripoint.engine.fluids.lee_kesler import TERMS
from tripoint.engine.fluids.substances import substances
from tripoint.engine.numbers import localised
from tripoint.engine.text import mark, tr
from tripoint.engine.units import as_decimal, convert
from tripoint.records.batch.kind import Option
from tripoint.records.tables.kind import Axis, Grid, TableKind

_TERM_LABELS = (
    "VI: z⁽⁰⁾", "VII: z⁽¹⁾", "IX: [(h° − h)/RTc]⁽⁰⁾", "X: [(h° − h)/RTc]⁽¹⁾", "XI: [(s° − s)/R]⁽⁰⁾",
    "XII: [(s° − s)/R]⁽¹⁾", "XIII: (log φ)⁽⁰⁾", "XIV: (log φ)⁽¹⁾",
)  # fmt: skip
_ELEMENT_COLUMNS = {
    "z": "Z", "atomic_weight": "Ar (1967)", "atomic_weight_modern": mark("Ar, modern"), "state": "s, l, g",
    "density_kg_m3": "ρ, kg/m³", "melting_point_c": mark("Melts, °C"), "boiling_point_c": mark("Boils, °C"),
}  # fmt: skip
_SUBSTANCE_COLUMNS = {
    "m_kg_kmol": "M, g/mol", "omega": "ω", "tc_k": "Tc, K", "pc_kpa": "pc, kPa", "vc_m3_kmol": "vc, m³/kmol",
    "zc": "zc", "vdw_a_pa_m6_mol2": "a, Pa m⁶/mol²", "vdw_b_m3_mol": "b, m³/mol", "t_melt_c": mark("Melts, °C"),
    "t_boil_c": mark("Boils, °C"), "h_fus_j_mol": "Δfus h, J/mol", "h_vap_j_mol": "Δvap h, J/mol",
    "rho_liq_kg_m3": "ρ(l), kg/m³", "rho_liq_at_c": mark("at, °C"), "cp_liq_j_molk": "cp(l), J/(mol K)",
    "cp_liq_from_c": mark("from, °C"), "cp_liq_to_c": mark("to, °C"), "cp_a_j_molk": "cp(g): a",
    "cp_b_j_molk2": "cp(g): b", "cp_c_j_molk3": "cp(g): c", "cp_d_j_molk4": "cp(g): d",
    "hf_gas_kj_mol": "ΔfH(g), kJ/mol", "hf_liq_kj_mol": "ΔfH(l), kJ/mol", "gf_gas_kj_mol": "ΔfG(g), kJ/mol",
    "gf_liq_kj_mol": "ΔfG(l), kJ/mol", "s_gas_j_molk": "s(g), J/(mol K)", "s_liq_j_molk": "s(l), J/(mol K)",
}  # fmt: skip
_BWR_COLUMNS = ("A0", "B0", "C0", "a", "b", "c", "α", "γ")
_SATURATION_COLUMNS = {
    "z0_liquid": "z⁽⁰⁾ (l)",
    "z1_liquid": "z⁽¹⁾ (l)",
    "z0_vapour": "z⁽⁰⁾ (g)",
    "z1_vapour": "z⁽¹⁾ (g)",
}
_WATER_COLUMNS = {
    "p_kpa": "p, kPa", "v_liq_m3_kmol": "v′, m³/kmol", "v_vap_m3_kmol": "v″, m³/kmol", "h_liq_kj_kmol": "h′, kJ/kmol",
    "h_vap_kj_kmol": "h″, kJ/kmol",
}  # fmt: skip


def _grid(title: str, down: Axis, across: Axis, cells: Sequence[Sequence[str]], *notes: str) -> Grid:
    origin = tr("From the Slovak tables of physical chemistry, with misprints mended. Textbook data.")
    blanks = [tr("A blank is a value that is not tabulated.")] if any("" in row for row in cells) else []
    return Grid(title, down, across, cells, [*notes, origin, *blanks])


def _listing(title: str, table: str, down: Axis, columns: Mapping[str, str], *notes: str) -> Grid:
    cells = [[row[column] for column in columns] for row in rows(table)]
    return _grid(title, down, Axis("", [tr(label) for label in columns.values()]), cells, *notes)


def _numeric(table: str, column: str, heading: str, columns: Mapping[str, str], title: str) -> Grid:
    return _listing(title, table, Axis(heading, [row[column] for row in rows(table)], numbers(table, column)), columns)


def _substance_axis(table: str) -> Axis:
    return Axis(tr("Substance"), [substances()[row["name_en"]].name for row in rows(table)])


def _elements(title: str) -> Grid:
    down = Axis(tr("Element"), [f"{one.name} ({symbol})" for symbol, one in elements().items()])
    old = tr("Many of these values are old; the Reference page warns of the worst. Do not use erbium's density.")
    whole = tr("Where no modern atomic weight is given, the number is the mass number of one isotope.")
    return _listing(title, "elements", down, _ELEMENT_COLUMNS, old, whole)


def _substances(title: str) -> Grid:
    doubtful = "; ".join(one.name for one in substances().values() if one.warnings())
    notes = ("cp(g) = a + bT + cT² + dT³, J/(mol K).", tr("See the warnings on the cards of: {names}.", names=doubtful))
    return _listing(title, "substances", _substance_axis("substances"), _SUBSTANCE_COLUMNS, *notes)


def _antoine(title: str) -> Grid:
    table = {f"{substances()[row['name_en']].name}, {row['set']}": row for row in rows("antoine")}
    cells = [
        [*(row[column] for column in ("a", "b_c", "c_c", "t_min_c", "t_max_c")), tr(row["condensed_phase"])]
        for row in table.values()
    ]
    poor = "; ".join(label for label, row in table.items() if float(row["p_max_dev_pct"] or 0) > 10)
    note = tr("log(p/kPa) = A − B/(C + t/°C). Set 1 is for up to 101.325 kPa. More than 10 % off: {sets}.", sets=poor)
    across = Axis("", ["A", "B", "C", tr("from, °C"), tr("to, °C"), tr("Phase")])
    return _grid(title, Axis(tr("Substance, set"), list(table)), across, cells, note)


def _bwr(title: str) -> Grid:
    equation = "p = RTρ + (B0 RT − A0 − C0/T²)ρ² + (bRT − a)ρ³ + aαρ⁶ + (cρ³/T²)(1 + γρ²) exp(−γρ²); Pa, K, mol/m³."
    columns = dict(zip(list(rows("bwr")[0])[2:], _BWR_COLUMNS, strict=True))
    doubt = tr("Liquid nitrogen by this equation is about 15 % off in density.")
    return _listing(title, "bwr", _substance_axis("bwr"), columns, equation, doubt)


def _concentrations(title: str) -> Grid:
    table = rows("concentration_formulas")
    down = Axis(tr("Conversion"), [f"{row['from_symbol']} → {row['to_symbol']}" for row in table])
    symbols = tr(
        "w: mass fraction; W: mass ratio; x: mole fraction; X: mole ratio; g: mass concentration, kg/m³; "
        "c: molarity, kmol/m³; b: molality, kmol/kg; M: molar mass, kg/kmol; ρ: density of the solution, kg/m³. "
        "B is the solvent; Σ includes it and Σ′ does not."
    )
    cells = []
    for row in table:
        formula = row["formula"].replace("sum_all", "Σ").replace("sum_solutes", "Σ′").replace("rho", "ρ")
        cells.append([formula.replace("*", "·").replace("-", " − ").replace("+", " + ").replace("_", "")])
    return _grid(title, down, Axis("", [tr("Formula")]), cells, symbols)


def _units(title: str) -> Grid:
    from tripoint.engine.fluids.desk.unit_converter import pretty

    table = rows("units")
    factors = [as_decimal(convert(1, row["from_unit"], row["to_unit"], difference=True)) for row in table]
    cells = [[f"{float(factor):.12g}", pretty(row["to_unit"])] for factor, row in zip(factors, table, strict=True)]
    intervals = [" (Δt)" if row["quantity"] == "temperature difference" else "" for row in table]
    down = Axis(tr("Unit"), [f"1 {pretty(row['from_unit'])}{end}" for row, end in zip(table, intervals, strict=True)])
    note = tr("Table XV, computed from the definitions of the units. International Table calorie and BTU.")
    return Grid(title, down, Axis("", [tr("Equals"), tr("In the unit")]), cells, [note])


def _lee_kesler(options: Mapping[str, str]) -> Grid:
    lines = [list(line) for _, line in groupby(rows("lee_kesler"), lambda row: row["tr"])]
    t_labels, p_labels = [line[0]["tr"] for line in lines], [row["pr"] for row in lines[0]]
    first_liquid = {
        line[0]["tr"]: next(row["pr"] for row in line if row["phase"] == "liquid")
        for line in lines
        if float(line[0]["tr"]) < 1
    }
    steps = {p_r: t_r for t_r, p_r in first_liquid.items()}
    boundary = "; ".join(localised(f"Tr ≤ {t_r}: pr ≥ {float(p_r):g}") for p_r, t_r in steps.items())
    return _grid(
        f"Lee-Kesler, {_TERM_LABELS[TERMS.index(options['term'])]}",
        Axis("Tr", t_labels, [float(label) for label in t_labels]),
        Axis("pr", p_labels, [float(label) for label in p_labels]),
        [[row[options["term"]] for row in line] for line in lines],
        tr("X = X⁽⁰⁾ + ω X⁽¹⁾. Never interpolate between liquid and vapour. Liquid cells: {cells}.", cells=boundary),
    )


def _fixed(label: str, build: Callable[[str], Grid]) -> TableKind:
    return TableKind(label, (), lambda options: build(tr(label)))


TABLES = {
    "elements": _fixed(mark("Handbook I: the elements"), _elements),
    "concentrations": _fixed(mark("Handbook II: converting concentrations"), _concentrations),
    "substances": _fixed(mark("Handbook III: the substances"), _substances),
    "antoine": _fixed(mark("Handbook III: Antoine constants"), _antoine),
    "bwr": _fixed(mark("Handbook IV: Benedict-Webb-Rubin constants"), _bwr),
    "saturation-z": _fixed(
        mark("Handbook V: z at saturation"), partial(_numeric, "saturation_z", "pr", "pr", _SATURATION_COLUMNS)
    ),
    "lee-kesler": TableKind(
        mark("Handbook VI to XIV: Lee-Kesler"),
        (Option("term", mark("Table"), "choice", TERMS, default="z0", choice_labels=_TERM_LABELS),),
        _lee_kesler,
    ),
    "units": _fixed(mark("Handbook XV: units"), _units),
    "mercury": _fixed(
        mark("Handbook XVI: density of mercury"),
        partial(_numeric, "mercury", "t_c", "t, °C", {"density_kg_m3": "ρ, kg/m³"}),
    ),
    "saturated-water": _fixed(
        mark("Handbook XVII: saturated water"), partial(_numeric, "saturated_water", "t_c", "t, °C", _WATER_COLUMNS)
    ),
}
