"""Mass, volume and barrels of a consignment, from any one of them.

GOST 3900-85 gives only the factors of annex 2 and, for export, leave to use the ISO 91 tables (1.4.5). Every other
density therefore comes from the method's result by ASTM D1250-04, so that all quantities agree with that result.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tripoint.engine.errors import OutOfRange
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.petroleum import d1250
from tripoint.engine.petroleum.annexes import mass_factor
from tripoint.engine.petroleum.methods.sheet import KG_M3, KPA, Input, Sheet, at_least, digits, temperature
from tripoint.engine.text import mark, tr
from tripoint.engine.uncertainty.plan import Errors, Plan
from tripoint.engine.uncertainty.sources import rectangular, uncorrected

BARREL_M3 = 0.158987294928
EXPANSION = mark("Expansion of the product against the tables")
M3, TONNE, BARREL = mark("m³"), mark("t"), mark("bbl")
BASES = {
    "": mark("No consignment"),
    "volume": mark("Volume as measured"),
    "volume20": mark("Volume at 20 °C"),
    "volume15": mark("Volume at 15 °C"),
    "barrels": mark("Barrels at 60 °F"),
    "air": mark("Mass in air"),
    "vacuum": mark("Mass in vacuum"),
}
UNITS = {"volume": M3, "volume20": M3, "volume15": M3, "barrels": BARREL, "air": TONNE, "vacuum": TONNE}
_STATED = ("vacuum", "air", "volume20", "volume15", "barrels")
COMMODITY = {"commodity": Input(mark("Commodity group"), options=d1250.COMMODITIES)}
INPUTS = {
    "consignment.basis": Input(mark("Known quantity"), options=BASES),
    "consignment.amount": Input(mark("Amount"), "", 0.000001, 1e9),
    "consignment.t_c": temperature(mark("Temperature of the volume")),
    "consignment.p_kpa": Input(mark("Gauge pressure of the volume"), KPA, -101.325, d1250.HIGHEST_KPA),
}


@dataclass(frozen=True)
class Test:
    """A true density at the test temperature, and what annex 1 makes of it at 20 °C, before any rounding."""

    density_kg_m3: float
    t_c: float
    density20_kg_m3: float


@dataclass(frozen=True)
class Measured:
    """A method's result: a true density with its conditions. It has a `test` if it came through annex 1.

    Given the errors of the sheet's plan, `disturbed` gives the first three again.
    """

    density_kg_m3: float
    t_c: float
    p_kpa: float
    disturbed: Callable[[Errors], tuple[Any, Any, Any]]
    test: Test | None = None


def expanded_more(observed: Any, converted: Any, errors: Errors) -> Any:
    """A converted density, if the product expands by some per cent more than the tables assume."""
    return converted + (converted - observed) * errors["expansion"] / 100


def quantities(sheet: Sheet, measured: Measured | None, commodity: str | None = None) -> None:
    """Work out the consignment, if the job has one. The commodity is asked for unless the method has done so."""
    if not (basis := sheet.choice("consignment.basis", required=False)):
        return
    amount = sheet.number("consignment.amount")
    t_c, p_kpa = (sheet.number("consignment.t_c"), sheet.optional("consignment.p_kpa")) if basis == "volume" else (0, 0)
    not_stated = commodity is None
    commodity = sheet.choice("commodity") if commodity is None else commodity
    if measured is None or amount is None or t_c is None or p_kpa is None or not commodity:
        return
    with sheet.blaming("consignment.basis"):
        liquid = d1250.from_observed(commodity, measured.density_kg_m3, measured.t_c, measured.p_kpa)
        scale = measured.density_kg_m3 / liquid.density_kg_m3 / 1000  # the iteration stops just short of its start
        tonnes_per = {
            "volume20": liquid.density20_kg_m3 * scale,
            "volume15": liquid.density15_kg_m3 * scale,
            "barrels": liquid.density60f_kg_m3 * scale * BARREL_M3,
            "vacuum": 1.0,
        }
        given = tr(BASES[basis])
        label = tr("True density at {t} °C", t=at_least(measured.t_c, 0, 2))
        sheet.step(label, fixed(measured.density_kg_m3, 2), KG_M3, "1.4.5" if measured.test else "1.3")
        sheet.step(tr("Density at 15 °C"), fixed(liquid.density15_kg_m3, 3), KG_M3, "D1250-04")
        sheet.step(tr("Density at 60 °F"), fixed(liquid.density60f_kg_m3, 3), KG_M3, "D1250-04")
        if basis == "volume":
            there = d1250.from_base(commodity, liquid.density60f_kg_m3, d1250.T60F_C, t_c, p_kpa).density_kg_m3
            tonnes_per[basis], given = there * scale, tr("Volume at {t} °C", t=brief(t_c))
            given += f", {brief(p_kpa)} {tr(KPA)}" if p_kpa > 0 else ""
            sheet.step(tr("Density of the measured volume"), fixed(there, 3), KG_M3, "D1250-04")
        try:
            factor = mass_factor(liquid.density15_kg_m3 / 1000, "air_to_vacuum" if basis == "air" else "vacuum_to_air")
        except OutOfRange:
            if basis == "air":
                raise
            sheet.note(tr("Annex 2 ends at 1.1 g/cm³, so the mass in air is not given."))
        else:
            tonnes_per["air"] = float(factor) if basis == "air" else 1 / float(factor)
            sheet.step(tr("Factor between air and vacuum"), digits(factor), "", tr("annex {n}", n=2))
        vacuum_t = amount * tonnes_per[basis]
        stated = at_least(amount, 0, 6)
        sheet.consignment.append(Figure(tr("{quantity} (given)", quantity=given), stated, tr(UNITS[basis])))
        names = [name for name in _STATED if name != basis and name in tonnes_per]
        for name in names:
            shown = _shown(vacuum_t / tonnes_per[name], 1 if name == "barrels" else 3)
            sheet.consignment.append(Figure(tr(BASES[name]), shown, tr(UNITS[name])))
        if not_stated:
            sheet.consignment += [
                Figure(tr("Density at 15 °C, ASTM D1250-04"), fixed(liquid.density15_kg_m3, 1), tr(KG_M3)),
                Figure(tr("Constants used"), d1250.group_name(commodity, liquid.density60f_kg_m3)),
            ]
        assert sheet.plan
        lot = _Lot(commodity, basis, amount, t_c, p_kpa, tonnes_per.get("air"))
        _budget(sheet.plan, measured, lot, names, sheet.consignment[1 : 1 + len(names) + not_stated])


@dataclass(frozen=True)
class _Lot:
    commodity: str
    basis: str
    amount: float
    t_c: float
    p_kpa: float
    vacuum_per_air: float | None


def _budget(plan: Plan, measured: Measured, lot: _Lot, names: list[str], figures: list[Figure]) -> None:
    """`figures` are those of the quantities in `names`, and then perhaps the density at 15 °C."""
    amounts, key = [figure.label for figure in figures[: len(names)]], f"amount.{lot.basis}"
    if not plan.has("expansion"):
        plan.estimated("expansion", tr(EXPANSION), "%")
    plan.estimated(key, tr(BASES[lot.basis]), "%", amounts)
    if lot.basis == "volume":
        plan.estimated("volume_t", tr("Temperature of the volume"), "°C", amounts)
        if lot.p_kpa > 0:
            plan.estimated("volume_p", tr("Gauge pressure of the volume"), tr(KPA), amounts)
        if measured.test and (gap := _gap_kg_m3(measured.test, lot)):
            plan.add(uncorrected("tables", tr("ASTM D1250-04 against annex 1"), tr(KG_M3), gap), amounts)
    if lot.vacuum_per_air:
        label, origin = tr("Factor between air and vacuum"), tr("half the last digit")
        source = rectangular("annex2", label, "", 5e-6, origin, editable=False)
        plan.add(source, amounts if lot.basis == "air" else [tr(BASES["air"])])

    def results(errors: Errors) -> list[Any]:
        observed, *conditions = measured.disturbed(errors)
        liquid = d1250.from_observed(lot.commodity, observed, *conditions)
        kg_m3 = {"volume20": liquid.density20_kg_m3, "volume15": liquid.density15_kg_m3}
        kg_m3["barrels"] = liquid.density60f_kg_m3
        if lot.basis == "volume":
            there = lot.t_c + errors["volume_t"], lot.p_kpa + errors.get("volume_p", 0.0)
            kg_m3["volume"] = d1250.from_base(lot.commodity, kg_m3["barrels"], d1250.T60F_C, *there).density_kg_m3
            kg_m3["volume"] = kg_m3["volume"] + errors.get("tables", 0.0)
        per = {name: expanded_more(observed, density, errors) / 1000 for name, density in kg_m3.items()}
        per |= {"vacuum": 1.0, "barrels": per["barrels"] * BARREL_M3}
        if lot.vacuum_per_air:
            per["air"] = lot.vacuum_per_air + errors["annex2"]
        vacuum_t = lot.amount * (1 + errors[key] / 100) * per[lot.basis]
        return [*(vacuum_t / per[name] for name in names), 1000 * per["volume15"]][: len(figures)]

    plan.results([(figure.label, figure.unit) for figure in figures], results)


def _gap_kg_m3(test: Test, lot: _Lot) -> float:
    """To 20 °C by annex 1 and back by ASTM D1250-04 misses the density measured. This is the part of that miss which
    the volume has: none at 20 °C, and all of it from the test temperature on."""
    share = min((lot.t_c - 20) / (test.t_c - 20), 1.0) if test.t_c != 20 else 0.0
    if share <= 0:
        return 0.0
    back = d1250.from_base(lot.commodity, test.density20_kg_m3, 20.0, test.t_c).density_kg_m3
    return share * (back - test.density_kg_m3)


def _shown(value: float, decimals: int) -> str:
    """A small quantity gets more decimals, so that it keeps five significant digits."""
    return fixed(value, next((n for n in range(decimals, 10) if value * 10**n >= 10_000), 10))
