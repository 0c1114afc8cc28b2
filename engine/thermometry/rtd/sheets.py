"""The reading sheets of a batch: their cells, and the order in which §§15, 16, 23 and 25 have them read."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.rtd import rules
from tripoint.engine.thermometry.rtd.sensors import Sensor
from tripoint.engine.thermometry.rtd.setup import Point, Setup

BEFORE, AFTER = "before", "after"
_ROWS = {
    "tn": (mark("Standard resistor"), "°C"),
    "un": (mark("Standard resistor"), "mV"),
    "tk": (mark("Thermometer"), "°C"),
    "rk": (mark("Reference PRT"), "Ω"),
    "uk": (mark("Reference PRT"), "mV"),
    "p": (mark("Barometer"), ""),
    "tb": (mark("Barometer"), "°C"),
}
DETAILS = {
    "waited_min": (mark("Waited before the first reading"), "min"),
    "minutes": (mark("From the first reading to the last"), "min"),
    "stem_k": (mark("Emergent stem correction"), "°C"),
    "steam_mm": (mark("Overpressure of the steam"), "mmH₂O"),
}
_PASSES = {"a": "↓", "b": "↑", "c": "·"}
Cell = tuple[str, str]  # the keys of a row and of a column


@dataclass(frozen=True)
class Row:
    key: str
    name: str
    unit: str
    sensor: Sensor | None = None

    @property
    def title(self) -> str:
        return f"{self.name}, {self.unit}"


@dataclass(frozen=True)
class Sheet:
    """One series at one point. Each of `measurements` is a group of columns; `order` has every cell to be read.

    `cycle` is 0 for the two series of the ageing test, and for the determination of a freezing point.
    """

    key: str
    title: str
    point: Point
    cycle: int
    rows: tuple[Row, ...]
    measurements: tuple[tuple[str, ...], ...]
    order: tuple[Cell, ...]

    @property
    def columns(self) -> list[str]:
        return [column for group in self.measurements for column in group]

    @property
    def sensors(self) -> dict[str, Sensor]:
        return {row.key: row.sensor for row in self.rows if row.sensor}

    @cached_property
    def cells(self) -> frozenset[Cell]:
        return frozenset(self.order)

    @property
    def details(self) -> list[str]:
        """What is entered once for the whole series."""
        medium, names = self.point.medium, {row.key for row in self.rows}
        wanted = {
            "waited_min": medium not in ("bath", "freezing"),
            "minutes": medium in ("bath", "freezing"),
            "stem_k": "tk" in names,
            "steam_mm": "p" in names,
        }
        return [name for name, due in wanted.items() if due]

    def cell(self, row: str, column: str) -> str:
        return f"{self.key}.{row}.{column}"

    def detail(self, name: str) -> str:
        return f"{self.key}.{name}"


def column_title(column: str) -> str:
    """“2 ↓” is the pass of measurement 2 down the sensors, “2 ↑” the pass back, and “2 ·” its closing readings."""
    return f"{column[:-1]} {_PASSES[column[-1]]}" if column[-1] in _PASSES else column


def ageing_sheet(setup: Setup, key: str, sensors: Sequence[Sensor]) -> Sheet:
    title = tr("0 °C, before ageing") if key == BEFORE else tr("0 °C, after ageing")
    return _sheet(setup, key, title, setup.zero, 0, sensors)


def determination_sheet(setup: Setup, point: Point) -> Sheet:
    """§25.1: the freezing point's own temperature, from separate measurements with the reference."""
    assert point.reference
    names = [*(("tn", "un") if "uk" in point.reference.rows(setup.meter) else ()), *point.reference.rows(setup.meter)]
    columns = [str(number) for number in range(1, rules.DETERMINATIONS + 1)]
    return Sheet(
        f"{point.key}.own",
        tr("{point}, the cell's temperature", point=point.title),
        point,
        0,
        tuple(_standard_row(name, point) for name in names),
        tuple((column,) for column in columns),
        tuple((name, column) for column in columns for name in names),
    )


def cycle_sheet(setup: Setup, point: Point, cycle: int, sensors: Sequence[Sensor]) -> Sheet:
    title = tr("{point}, series {number}", point=point.title, number=cycle)
    return _sheet(setup, f"{point.key}.{cycle}", title, point, cycle, sensors)


def _standard_row(name: str, point: Point) -> Row:
    title, unit = _ROWS[name]
    return Row(name, tr(title), unit or (point.reference.unit if point.reference else ""))


def _sheet(setup: Setup, key: str, title: str, point: Point, cycle: int, sensors: Sequence[Sensor]) -> Sheet:
    voltages = setup.meter.compensator
    tested = [Row(f"{'u' if voltages else 'r'}{s.row}", s.serial, "mV" if voltages else "Ω", s) for s in sensors]
    names = [row.key for row in tested]
    reference = list(point.reference.rows(setup.meter)) if point.reference and point.medium != "freezing" else []
    tn, un = (["tn"], ["un"]) if voltages else ([], [])
    passes: dict[str, list[str]] = {}
    if point.medium == "bath":  # §23.2 to §23.5
        opening = un + reference if "uk" in reference else reference + un
        for number in range(1, setup.measurements + 1):
            passes[f"{number}a"] = tn + opening + names
            passes[f"{number}b"] = reference + un + names[::-1]
            passes[f"{number}c"] = opening[::-1] + tn
    else:  # §15.2 to §15.5
        for number in range(1, rules.READINGS + 1):
            passes |= (
                {f"{number}a": un + names, f"{number}b": un + names[::-1], f"{number}c": un}
                if voltages
                else {str(number): names}
            )
        opening, first, last = tn + reference, next(iter(passes)), next(reversed(passes))
        passes[first], passes[last] = opening + passes[first], passes[last] + opening[::-1]
    groups: dict[str, list[str]] = {}
    for column in passes:
        groups.setdefault(column.rstrip("abc"), []).append(column)
    standards = [name for name in next(iter(passes.values())) if name in _ROWS]
    return Sheet(
        key,
        title,
        point,
        cycle,
        (*(_standard_row(name, point) for name in standards), *tested),
        tuple(map(tuple, groups.values())),
        tuple((name, column) for column, row_keys in passes.items() for name in row_keys),
    )
