"""Vapour pressure, ideal-gas heat capacity and the heat of a reaction."""

import math

import numpy as np

from tripoint.engine.arrays import checked
from tripoint.engine.fluids import antoine, ideal_gas
from tripoint.engine.fluids.data import ATMOSPHERE_KPA, R
from tripoint.engine.fluids.desk.model import (
    Answer,
    Calculator,
    Chart,
    Curve,
    Entries,
    Input,
    blaming,
    handbook,
    missing,
    substance_input,
)
from tripoint.engine.fluids.elements import subscripted
from tripoint.engine.fluids.reaction import STANDARD_K, parse_reaction
from tripoint.engine.fluids.substances import Substance
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import mark, tr


def antoine_warnings(substance: Substance, one: antoine.AntoineSet) -> list[str]:
    found = []
    if one.deviation_pct and one.deviation_pct > 10:
        text = tr("Antoine set {number} is a poor old fit: its pressures are up to {percent} % off.")
        found.append(text.format(number=one.number, percent=fixed(one.deviation_pct, 0)))
    if not one.range_printed:
        found.append(tr("No range is printed for Antoine set 2; it is used only where it has been checked."))
    return found


def _set_name(one: antoine.AntoineSet) -> str:
    return tr("over the solid, set {number}" if one.solid else "over the liquid, set {number}", number=one.number)


def _vapour(entries: Entries, answer: Answer) -> None:
    substance = entries.substance
    answer.source = f"log₁₀(p/kPa) = A − B/(C + t/°C). {handbook('III')}"
    if not (sets := antoine.antoine_sets(substance)):
        raise substance.lacks(tr("Antoine constants"))
    answer.valid, curves, points = antoine.ranges_text(substance), [], []
    for one in sets:
        t = np.linspace(one.low_c, one.high_c, 80)
        curves.append(Curve(_set_name(one), t, [one.pressure_kpa(value) for value in t], one.number - 1))
    with answer.part("t"):
        if (t_c := entries.optional("t")) is not None:
            p, one = antoine.vapour_pressure(substance, t_c)
            answer.add(f"{tr('Vapour pressure')} ({_set_name(one)})", p, "kPa")
            points.append((t_c, p, one))
    with answer.part("p"):
        if (p_kpa := entries.optional("p")) is not None:
            boils, one = antoine.boiling_point(substance, p_kpa)
            name = tr("Sublimation point" if one.solid else "Boiling point")
            answer.add_fixed(f"{name} ({_set_name(one)})", boils, "°C", 2)
            points.append((boils, p_kpa, one))
    melts = substance.need("t_melt_c", tr("Melting point"))
    for at_c, at_kpa, one in points:
        answer.warnings += antoine_warnings(substance, one)
        if (at_c > melts + 0.5) if one.solid else (at_c < melts - 0.5):
            text = tr("The melting point is {t} °C: the set describes a phase that is not the stable one here.")
            answer.warnings.append(text.format(t=brief(melts)))
        if one.number == 2 and at_kpa < 1.05 * ATMOSPHERE_KPA:
            answer.warnings.append(tr("The two sets do not join exactly at 101.325 kPa."))
    answer.accuracy = " ".join([*map(_set_accuracy, sets), tr("Normal boiling point: 1.2 K.")])
    if points:
        curves.append(Curve(tr("Result"), [point[0] for point in points], [point[1] for point in points], 3, True))
    answer.chart = Chart(tr("Vapour pressure"), "t, °C", "p, kPa", curves, log_y=True)


def _set_accuracy(one: antoine.AntoineSet) -> str:
    if one.deviation_pct is None:
        return tr("Over the solid, only spot-checked: mostly within 10 %, but up to 60 % off at the cold end.")
    return tr("Set {number}: pressure within {percent} %.", number=one.number, percent=brief(one.deviation_pct))


def _heat(entries: Entries, answer: Answer) -> None:
    substance, low, high = entries.substance, ideal_gas.LOW_K, ideal_gas.HIGH_K
    answer.source = f"cp = a + bT + cT² + dT³. {handbook('III')}"
    answer.valid = tr("273.15 K to 1000 K. The handbook prints no range; the entropy is for constant pressure.")
    axis = np.linspace(low, high, 80)
    curves = [Curve("cp", axis, ideal_gas.heat_capacity(substance, axis))]
    answer.chart = Chart(tr("Heat capacity of the ideal gas"), "T, K", "cp, J/(mol K)", curves)
    deviation = substance.get("cp_max_dev_pct")
    answer.accuracy = (
        tr("{percent} % from 298 K to 1000 K.", percent=brief(deviation)) if deviation else tr("Not known.")
    )
    answer.warnings = substance.warnings("cp")
    with blaming("t"):
        t_k = float(checked(entries.number("t"), low, high, "T", "K"))
    cp = ideal_gas.heat_capacity(substance, t_k)
    answer.add("cp(T)", cp, "J/(mol K)")
    answer.add(tr("Per kilogram"), cp / substance.molar_mass, "kJ/(kg K)")
    curves.append(Curve(tr("Result"), [t_k], [cp], 3, True))
    with answer.part("start"):
        from_k = entries.number("start")
        answer.add_fixed("h(T) − h(T₀)", ideal_gas.enthalpy_change(substance, from_k, t_k), "J/mol", 1)
        answer.add_fixed("s(T) − s(T₀)", ideal_gas.entropy_change(substance, from_k, t_k), "J/(mol K)", 3)


def _reaction(entries: Entries, answer: Answer) -> None:
    answer.source, answer.valid = handbook("III"), tr("25 °C and 101.325 kPa, for the amounts as written.")
    answer.accuracy = tr("About 2 kJ for each mole of a compound; up to 12 kJ for alcohols, phenol and acetic acid.")
    answer.notes = [tr("A substance is a gas unless it is marked (l). C is graphite and S is solid sulfur.")]
    with blaming("reaction"):
        reaction = parse_reaction(entries.text("reaction"))
    answer.add_fixed(tr("Enthalpy of reaction"), reaction.enthalpy_kj_mol, "kJ/mol", 2)
    answer.add_fixed(tr("Gibbs energy of reaction"), gibbs := reaction.gibbs_kj_mol, "kJ/mol", 2)
    if gibbs is not None:
        answer.add_fixed(tr("Equilibrium constant, log₁₀ K"), -1000 * gibbs / (R * STANDARD_K * math.log(10)), "", 1)
    answer.table, answer.align = [[tr("Substance"), "ν", "ΔfH°, kJ/mol", "ΔfG°, kJ/mol"]], "lrrr"
    for one in reaction.species:
        data = [missing() if value is None else fixed(value, 2) for value in (one.enthalpy, one.gibbs)]
        answer.table.append([f"{one.name}, {subscripted(one.formula)}({one.state})", brief(float(one.amount)), *data])
        if one.substance:
            answer.warnings += [f"{one.name}: {text}" for text in one.substance.warnings("formation")]


VAPOUR = Calculator(
    mark("Vapour pressure and boiling point"),
    mark("Antoine, sublimation, saturation"),
    (
        substance_input("water"),
        Input("t", mark("Temperature, for the vapour pressure"), "60", "°C"),
        Input("p", mark("Pressure, for the boiling point"), "101.325", "kPa"),
    ),
    _vapour,
    large=2,
    tables=("antoine",),
    related=("substance",),
)
HEAT = Calculator(
    mark("Heat capacity of the ideal gas"),
    mark("cp, specific heat, enthalpy, entropy"),
    (
        substance_input("carbon dioxide"),
        Input("t", mark("Temperature T"), "500", "K"),
        Input("start", mark("Starting temperature T₀"), "298.15", "K"),
    ),
    _heat,
    related=("substance",),
)
REACTION = Calculator(
    mark("Heat of a reaction"),
    mark("enthalpy, Gibbs energy, formation, combustion, equilibrium"),
    (Input("reaction", mark("Balanced reaction"), "CH4 + 2 O2 = CO2 + 2 H2O(l)", kind="text"),),
    _reaction,
    input_ems=36,
    large=2,
)
