"""A pycnometer's water number (GOST 3900-85, 2.2.2.2) or calibration line (2.3.2.2).

The raw weighings are kept in the `details` of its equipment record, so a job's copy of the record carries them.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime
from statistics import fmean, linear_regression

from msgspec import structs

from tripoint.engine.arrays import checked
from tripoint.engine.equipment import Equipment
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.petroleum import pycnometer
from tripoint.engine.petroleum.annexes import AIR_KG_M3, water_density_kg_m3
from tripoint.engine.petroleum.methods.sheet import G, Input, Sheet, temperature, weighing
from tripoint.engine.text import mark, tr

CAPILLARY, BICAPILLARY = "capillary_pycnometer", "bicapillary_pycnometer"
MOST_USES = 20
MOST_DIVISIONS = 2
LINE_C = 20.0
LEVELS = range(1, 7)  # three, and three more for a repeat

SIMULATED = "simulated"  # among a calibration's values, once a simulator has supplied one of them

_PREFIX = "calibration."
EMPTY = weighing(mark("Empty pycnometer"))
ARMS = {"left": Input(mark("Left scale"), "", 0, 1000), "right": Input(mark("Right scale"), "", 0, 1000)}
_LEVEL = {**ARMS, "water_g": weighing(mark("With water"))}
INPUTS = {
    CAPILLARY: {
        "t_c": temperature(mark("Temperature of the bath"), 0, 100),
        "empty_g": EMPTY,
        "water1_g": weighing(mark("With water, first weighing")),
        "water2_g": weighing(mark("With water, second weighing")),
        "water3_g": weighing(mark("With water, third weighing")),
    },
    BICAPILLARY: {
        "division": Input(mark("One small division of the scale"), "", 0.001, 10),
        "empty_g": EMPTY,
        **{f"p{n}.{name}": one for n in LEVELS for name, one in _LEVEL.items()},
        "confirmed": Input(mark("Has a repeat confirmed it?"), options={"": mark("Not yet"), "yes": mark("Yes")}),
    },
}


@dataclass(frozen=True)
class WaterNumber:
    water_g: float
    t_c: float
    masses_g: tuple[float, ...]


@dataclass(frozen=True)
class Line:
    """The water number against the sum of both scale readings, by least squares through the points."""

    sums: tuple[float, ...]
    masses_g: tuple[float, ...]
    intercept_g: float
    slope_g: float
    division: float

    @property
    def offsets(self) -> list[float]:
        """How far each point is from the line, in small divisions."""
        pairs = zip(self.sums, self.masses_g, strict=True)
        return [(level - (mass - self.intercept_g) / self.slope_g) / self.division for level, mass in pairs]

    def water_g(self, scale_sum: float) -> float:
        name = tr("The calibration line does not cover this level: sum of the scales")
        checked(scale_sum, min(self.sums), max(self.sums), name, margin=1e-9)
        return self.intercept_g + self.slope_g * scale_sum


def water_number(values: Mapping[str, str]) -> tuple[Sheet, WaterNumber | None]:
    sheet, masses = Sheet(INPUTS[CAPILLARY], lambda key: values.get(key, "")), []
    t_c, empty = sheet.number("t_c"), sheet.number("empty_g")
    for n in (1, 2, 3):
        if (filled := sheet.number(f"water{n}_g")) is not None and empty is not None:
            with sheet.blaming(f"water{n}_g"):
                masses.append(pycnometer.contents_g(empty, filled))
                sheet.step(tr("Mass of water"), fixed(masses[-1], 4), G, "(1)", n)
    if t_c is None or len(masses) < 3:
        return sheet, None
    found, spread = WaterNumber(fmean(masses), t_c, tuple(masses)), max(masses) - min(masses)
    sheet.results += [
        Figure(tr("Water number"), fixed(found.water_g, 4), tr(G), "2.2.2.2"),
        Figure(tr("Spread of the weighings"), fixed(spread, 4), tr(G)),
        Figure(tr("Capacity"), fixed(1000 * found.water_g / (water_density_kg_m3(t_c) - AIR_KG_M3), 3), tr("cm³")),
    ]
    if spread > 0.0006 * found.water_g:  # the standard sets no limit, but this alone would use up the repeatability
        sheet.note(tr("The weighings for the water number spread by {spread} g. Check them.", spread=fixed(spread, 4)))
    sheet.conclude("passed", tr("The water number holds for {uses} determinations.", uses=MOST_USES))
    return sheet, found


def line(values: Mapping[str, str]) -> tuple[Sheet, Line | None]:
    """The line is returned even if its points scatter too much; the sheet's verdict says whether it may be used."""
    sheet, points = Sheet(INPUTS[BICAPILLARY], lambda key: values.get(key, "")), {}
    division, empty = sheet.number("division"), sheet.number("empty_g")
    last = max([3, *(n for n in LEVELS for name in _LEVEL if values.get(f"p{n}.{name}"))])
    for n in LEVELS[:last]:
        left, right, filled = (sheet.number(f"p{n}.{name}") for name in _LEVEL)
        if filled is not None and empty is not None:
            with sheet.blaming(f"p{n}.water_g"):
                mass = pycnometer.contents_g(empty, filled)
                if left is not None and right is not None:
                    points[n] = (round(left + right, 9), mass)
    if division is None or len(points) < last:
        return sheet, None
    sheet.asked |= {f"p{last + 1}.{name}" for name in _LEVEL}
    sums, masses = zip(*points.values(), strict=True)
    with sheet.blaming(f"p{last}.right"):
        if len(set(sums)) < 3:
            raise InputError(tr("The line needs three different levels: low, middle and high."))
        slope, intercept = linear_regression(sums, masses)
        if not slope > 1e-9 or not intercept + slope * min(sums) > 0:
            raise InputError(tr("The mass of water must rise with the level. Check the readings."))
        found = Line(sums, masses, intercept, slope, division)
        _judge(sheet, found)
        return sheet, found
    return sheet, None


def _judge(sheet: Sheet, found: Line) -> None:
    worst = max(map(abs, found.offsets))
    for n, offset in enumerate(found.offsets, 1):
        sheet.step(tr("Sum of the scales, Σ"), brief(found.sums[n - 1]), "", "2.3.2.2", n)
        sheet.step(tr("Mass of water"), fixed(found.masses_g[n - 1], 4), G, "(1)", n)
        sheet.step(tr("Distance from the line, small divisions"), fixed(offset, 2, signed=True), "", "2.3.2.2", n)
    sheet.results += [
        Figure(tr("Water number"), f"{fixed(found.intercept_g, 5)} + {fixed(found.slope_g, 7)} × Σ", tr(G)),
        Figure(tr("Sum of the scales, Σ"), f"{brief(min(found.sums))} – {brief(max(found.sums))}"),
        Figure(tr("Farthest point, small divisions"), fixed(worst, 2)),
    ]
    if at_most(worst, MOST_DIVISIONS):
        sheet.conclude("passed", tr("All points are within two small divisions of the line. It holds for a year."))
    elif sheet.choice("confirmed", required=False):
        sheet.conclude("refused", tr("The pycnometer is unfit for use: a repeat has confirmed the scatter."))
    else:
        sheet.conclude("incomplete", tr("A point is more than two small divisions off the line. Measure it again."))


def weighings(record: Equipment) -> dict[str, str]:
    """What the record holds of its calibration, by the keys of `INPUTS`."""
    return {key.removeprefix(_PREFIX): value for key, value in record.details.items() if key.startswith(_PREFIX)}


def calibrated_utc(record: Equipment) -> datetime | None:
    try:
        return datetime.fromisoformat(record.details.get(f"{_PREFIX}time_utc", "")).astimezone(UTC)
    except ValueError:
        return None


def line_valid_until(calibrated: datetime) -> date:
    """A year from the calibration, by UTC dates, so that a result never depends on the computer's time zone."""
    day = calibrated.date()
    return date(day.year + 1, day.month, 28 if (day.month, day.day) == (2, 29) else day.day)


def calibrate(record: Equipment, values: Mapping[str, str], operator: str, now: datetime) -> Equipment:
    """The record with a new calibration in place of its old one. A confirmed rejection is kept as well."""
    sheet = (water_number if record.kind == CAPILLARY else line)(values)[0]
    if sheet.outcome.verdict == "incomplete":
        raise InputError(sheet.outcome.summary)
    kept = {key: value for key, value in values.items() if value and key in {*sheet.asked, SIMULATED}}
    kept |= {"operator": operator, "time_utc": now.astimezone(UTC).isoformat()}
    others = {key: value for key, value in record.details.items() if not key.startswith(_PREFIX)}
    return structs.replace(record, details=others | {_PREFIX + key: value for key, value in kept.items()})
