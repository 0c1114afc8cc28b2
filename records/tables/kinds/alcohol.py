"""The international alcoholometric tables, I to XII."""

import math
from collections.abc import Mapping
from functools import partial

import numpy as np

from tripoint.engine.alcohol import content
from tripoint.engine.alcohol import tables as r22
from tripoint.engine.alcohol.constants import T_MAX_C, T_MIN_C
from tripoint.engine.errors import InputError, OutOfRange
from tripoint.engine.numbers import brief
from tripoint.engine.text import mark, tr
from tripoint.records.batch.kind import Option
from tripoint.records.tables.kind import Axis, Grid, TableKind, check_size, digits, range_options, stepped

PREFIX = "alcohol-"
_LABELS = {
    "I": mark("Table I: density from % mass and temperature"),
    "II": mark("Table II: density from % vol and temperature"),
    "IIIa": mark("Table IIIa: density at 20 °C from % mass"),
    "IIIb": mark("Table IIIb: % vol from % mass"),
    "IVa": mark("Table IVa: density at 20 °C from % vol"),
    "IVb": mark("Table IVb: % mass from % vol"),
    "Va": mark("Table Va: % mass from density at 20 °C"),
    "Vb": mark("Table Vb: % vol from density at 20 °C"),
    "VI": mark("Table VI: % mass from density and temperature"),
    "VII": mark("Table VII: % vol from density and temperature"),
    "VIIIa": mark("Table VIIIa: % mass from a mass alcoholometer of soda-lime glass"),
    "VIIIb": mark("Table VIIIb: % vol from a volume alcoholometer of soda-lime glass"),
    "IXa": mark("Table IXa: % mass from a hydrometer of soda-lime glass"),
    "IXb": mark("Table IXb: % vol from a hydrometer of soda-lime glass"),
    "Xa": mark("Table Xa: % mass from an instrument of borosilicate glass"),
    "Xb": mark("Table Xb: % vol from an instrument of borosilicate glass"),
    "XIa": mark("Table XIa: dm³ of pure alcohol in 100 dm³, from % mass"),
    "XIb": mark("Table XIb: dm³ of pure alcohol in 100 dm³, from % vol"),
    "XIIa": mark("Table XIIa: dm³ of pure alcohol in 100 kg, from % mass"),
    "XIIb": mark("Table XIIb: dm³ of pure alcohol in 100 kg, from % vol"),
}
_SYMBOLS = {"mass": "p", "vol": "q", "density": "ρ"}
_UNITS = {"mass": mark("% mass"), "vol": "% vol", "density": "kg/m³"}
_T_LABELS = (mark("Temperature from"), mark("Temperature to"), mark("Temperature step"))


def _axis(table: r22.Table) -> tuple[str, float, float]:
    """The name of the row options, and their limits."""
    return ("density", 770, 1001) if table.argument == "density" else ("strength", 0, 100)


def _heading(table: r22.Table, quantity: str, reading: bool = False) -> str:
    symbol = _SYMBOLS[quantity] + ("₂₀" if quantity == "density" and table.at_20 else "")
    return f"{tr('Reading') if reading else symbol}, {tr(_UNITS[quantity])}"


def _build(number: str, options: Mapping[str, str]) -> Grid:
    table = r22.TABLES[number]
    name, low, high = _axis(table)
    rows = stepped(options, name, _heading(table, table.argument, bool(table.glass_per_c)), low, high)
    notes = [tr("Computed from the formula of OIML R 22; temperatures are on IPTS-68.")]
    if table.at_20:
        columns, t_c = Axis("", (_heading(table, table.result),)), np.array([20.0])
    else:
        columns = stepped(options, "t", "t, °C", T_MIN_C, T_MAX_C)
        t_c = columns.array
        notes.append(tr("A cell is blank where the mixture is frozen, or where no mixture has that value."))
    check_size(rows, columns)
    try:
        vessel_per_c = content.checked_expansion(float(options.get("expansion", "0")) * 1e-6)
    except OutOfRange as error:
        raise InputError(str(error), "expansion") from error
    if table.result == "density":
        notes.append(tr("Densities are in kg/m³."))
    elif table.result == "per_volume":
        notes.append(tr("The vessel was calibrated at 20 °C; β = {beta} × 10⁻⁶/°C.", beta=brief(vessel_per_c * 1e6)))
    elif table.result == "per_weighing":
        notes.append(tr("The 100 kg are weighed in air of 1.2 kg/m³ against conventional weights."))
    return Grid(tr(_LABELS[number]), rows, columns, digits(table.cells(rows.array, t_c, vessel_per_c), 2), notes)


def _options(table: r22.Table) -> tuple[Option, ...]:
    name, unit = _axis(table)[0], _UNITS[table.argument]
    if table.at_20:
        return range_options(name, *(("789.3", "998.2") if name == "density" else ("0", "100")), "0.1", unit)
    options = range_options(name, *(("772", "1000") if name == "density" else ("0", "100")), "1", unit)
    options += range_options("t", "-20", "40", "1", "°C", _T_LABELS)
    if table.result == "per_volume":
        options += (Option("expansion", mark("β of the vessel"), "number", default="36", unit="× 10⁻⁶/°C"),)
    return options


def close_up(number: str, row: float, t_c: float | None) -> dict[str, str]:
    """The options for a fine table round one reading."""
    name, low, high = _axis(r22.TABLES[number])
    spans = [(name, row, low, high, "0.1"), *([] if t_c is None else [("t", t_c, T_MIN_C, T_MAX_C, "0.5")])]
    options = {}
    for key, value, least, most, step in spans:
        options[f"{key}-from"] = f"{max(math.floor(value) - 2, least):g}"
        options[f"{key}-to"] = f"{min(math.ceil(value) + 2, most):g}"
        options[f"{key}-step"] = step
    return options


TABLES = {
    PREFIX + number: TableKind(_LABELS[number], _options(table), partial(_build, number))
    for number, table in r22.TABLES.items()
}
