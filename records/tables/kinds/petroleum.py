"""The four annexes of GOST 3900-85."""

from collections.abc import Mapping
from decimal import Decimal

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import brief, parse_number, rounded
from tripoint.engine.petroleum import annex1, data
from tripoint.engine.petroleum.annexes import buoyancy_kg_m3
from tripoint.engine.text import mark, tr
from tripoint.records.batch.kind import Option
from tripoint.records.tables.kind import Axis, Grid, TableKind

_ANNEX_1 = mark("GOST 3900-85, annex 1: density at 20 °C, g/cm³")
_ANNEX_2 = mark("GOST 3900-85, annex 2: mass in air and in vacuum")
_ANNEX_3 = mark("GOST 3900-85, annex 3: density of water")
_ANNEX_4 = mark("GOST 3900-85, annex 4: buoyancy correction")


def _axis(title: str, labels: list[str]) -> Axis:
    return Axis(title, labels, [float(label) for label in labels])


def _within(options: Mapping[str, str], name: str, printed: list[Decimal]) -> list[int]:
    """The places of the printed rows or columns that the options ask for. The table has no others to step through."""
    start, end = (parse_number(options[key], key) for key in (f"{name}-from", f"{name}-to"))
    for key, value in ((f"{name}-from", start), (f"{name}-to", end)):
        if not printed[0] <= value <= printed[-1]:
            raise InputError(
                tr("The table runs from {low} to {high}.", low=brief(printed[0]), high=brief(printed[-1])), key
            )
    if not (places := [place for place, value in enumerate(printed) if start <= value <= end]):
        raise InputError(tr("The table has nothing in this range."), f"{name}-to")
    return places


def _annex1(options: Mapping[str, str]) -> Grid:
    rows = _within(options, "t", [annex1.row_t_c(row) for row in range(annex1.ROWS)])
    columns = _within(options, "reading", [annex1.column_g_cm3(column) for column in range(annex1.COLUMNS)])
    cells = [[annex1.cell(row, column) for column in columns] for row in rows]
    notes = [
        tr("Take the nearest row and column, and add what the reading has over its column. Do not interpolate."),
        tr(
            "Cells in this range that are restored from a damaged copy: {count}.",
            count=sum(repaired for row in cells for _, repaired in row),
        ),
    ]
    return Grid(
        tr(_ANNEX_1),
        _axis("t, °C", [str(annex1.row_t_c(row)) for row in rows]),
        _axis(tr("Hydrometer reading, g/cm³"), [str(annex1.column_g_cm3(column)) for column in columns]),
        [[str(value or "") for value, _ in row] for row in cells],
        notes,
    )


def _annex2(options: Mapping[str, str]) -> Grid:
    bands = [row[1:] for row in data.rows("annex2_air_vacuum") if row[0] == options["direction"].replace("-", "_")]
    factor = tr("Factor, air to vacuum" if options["direction"] == "air-to-vacuum" else "Factor, vacuum to air")
    rows = _axis(tr("Density at 15 °C from, g/cm³"), [band[0] for band in bands])
    return Grid(tr(_ANNEX_2), rows, Axis("", (tr("Up to, g/cm³"), factor)), [band[1:] for band in bands])


def _annex3(options: Mapping[str, str]) -> Grid:
    water, with_air = data.rows("annex3_water_density"), {row[0]: row[1] for row in data.rows("annex3_air_saturation")}
    columns = Axis("", (tr("Air-free, kg/m³"), tr("Change if saturated with air, kg/m³")))
    cells = [[density, with_air.get(t_c.removesuffix(".0"), "")] for t_c, density, _ in water]
    return Grid(tr(_ANNEX_3), _axis("t₆₈, °C", [row[0] for row in water]), columns, cells)


def _annex4(options: Mapping[str, str]) -> Grid:
    rows = _axis(tr("Mass ratio R"), [f"0.{hundredths}" for hundredths in range(60, 100)])
    cells = [[str(rounded(buoyancy_kg_m3(ratio), 2))] for ratio in rows.values]
    return Grid(tr(_ANNEX_4), rows, Axis("", (f"C, {tr('kg/m³')}",)), cells)


_RANGES = (
    Option("t-from", mark("Temperature from"), "number", default="-25", unit="°C"),
    Option("t-to", mark("Temperature to"), "number", default="125", unit="°C"),
    Option("reading-from", mark("Reading from"), "number", default="0.500", unit="g/cm³"),
    Option("reading-to", mark("Reading to"), "number", default="1.090", unit="g/cm³"),
)
_DIRECTION = Option(
    "direction",
    mark("Direction"),
    "choice",
    ("air-to-vacuum", "vacuum-to-air"),
    "air-to-vacuum",
    choice_labels=(mark("Air to vacuum"), mark("Vacuum to air")),
)
TABLES = {
    "petroleum": TableKind(_ANNEX_1, _RANGES, _annex1),
    "petroleum-air-vacuum": TableKind(_ANNEX_2, (_DIRECTION,), _annex2),
    "petroleum-water": TableKind(_ANNEX_3, (), _annex3),
    "petroleum-buoyancy": TableKind(_ANNEX_4, (), _annex4),
}
