"""The graduated bicapillary pycnometer: GOST 3900-85, 2.3."""

import math
from dataclasses import dataclass
from datetime import UTC
from decimal import Decimal
from statistics import fmean
from typing import Any

from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Job
from tripoint.engine.numbers import fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.petroleum import annex1, pycnometer
from tripoint.engine.petroleum.methods import budget, calibration, consignment, conversion, precision, vessel
from tripoint.engine.petroleum.methods.calibration import BICAPILLARY, LINE_C, Line
from tripoint.engine.petroleum.methods.capillary import GLASS_PER_C
from tripoint.engine.petroleum.methods.sheet import DETERMINATIONS, G, Sheet, of_both, temperature, weighing
from tripoint.engine.text import mark, tr
from tripoint.engine.uncertainty.plan import Errors, Plan
from tripoint.engine.uncertainty.sources import Source

PRECISION_RANGE = (Decimal("0.7770"), Decimal("0.8920"))  # 2.3.5
_ANNEX1_GLASS_PER_C = 23e-6  # the glass that annex 1 allows for
INPUTS = {
    **of_both(
        {
            "empty_g": calibration.EMPTY,
            "t_c": temperature(mark("Test temperature"), -25, 125),
            **calibration.ARMS,
            "filled_g": weighing(mark("With the sample")),
        }
    ),
    **precision.INPUTS,
    **consignment.INPUTS,
    **consignment.COMMODITY,
}


@dataclass(frozen=True)
class _Point:
    """A determination: the density by formula (7), and what it came from."""

    density_kg_m3: float
    t_c: float
    sample_g: float
    scale_sum: float


def assess(job: Job) -> Sheet:
    sheet = Sheet(INPUTS, job.text, job.header.equipment)
    record = vessel.chosen(sheet, BICAPILLARY)
    line = _line(sheet, job, record) if record else None
    water_kg_m3 = vessel.water(sheet, LINE_C) if line else 0.0
    found = {n: point for n in DETERMINATIONS if (point := _determination(sheet, n, line, water_kg_m3))}
    conversion.convert(sheet, {n: (point.density_kg_m3 / 1000, point.t_c) for n, point in found.items()})
    limits, result, measured = None, None, None
    if values := conversion.sums(sheet):
        # Not by the mean: a blunder in one determination would carry that out of the range, and so pass.
        if min(values) <= PRECISION_RANGE[1] and max(values) >= PRECISION_RANGE[0]:
            limits = precision.PRECISION["bicapillary"]
        else:
            sheet.note(tr("The precision of this method is stated only for 0.7770 to 0.8920 g/cm³."))
        if precision.repeatable(sheet, values, limits):
            result = conversion.mean(sheet)
            conversion.state(sheet, tr("Density at 20 °C"), result, "2.3.4")
            # Formula (7) has no glass term, so its result stands for a hydrometer reading, as it does in annex 1.
            assert record and line
            measured = _budget(sheet, Plan(job, arrays=True), record, line, water_kg_m3, list(found.values()))
    precision.compare(sheet, result, limits)
    consignment.quantities(sheet, measured)
    return sheet


def _line(sheet: Sheet, job: Job, record: Equipment) -> Line | None:
    """The line, if it was in force on the day of the last weighing."""
    (own, line), when = calibration.line(calibration.weighings(record)), calibration.calibrated_utc(record)
    weighed = [entry.time_utc for n in DETERMINATIONS for entry in job.series(f"d{n}.filled_g")]
    if line is None or when is None:
        problem = tr("{name} has no calibration line yet. Calibrate it first.", name=record.title)
    elif own.verdict != "passed":
        problem = own.outcome.summary
    elif max(weighed, default=job.created_utc).astimezone(UTC).date() > (until := calibration.line_valid_until(when)):
        problem = tr("The calibration line of {name} ran out on {day}. Calibrate it.", name=record.title, day=until)
    else:
        told = tr("found on {day}, valid until {until}", day=when.date(), until=until)
        sheet.conditions.append(Figure(tr("Calibration line"), told))
        sheet.step(tr("Calibration line"), own.results[0].text, G, "2.3.2.2")
        return line
    sheet.problems[vessel.PROBLEM] = problem
    return None


def _determination(sheet: Sheet, n: int, line: Line | None, water_kg_m3: float) -> _Point | None:
    """None unless annex 1 covers it."""
    prefix, water_g = f"d{n}.", None
    empty, t_c = sheet.corrected(f"{prefix}empty_g", "balance", n), sheet.corrected(f"{prefix}t_c", "thermometer", n)
    left, right = (sheet.reading(prefix + arm, n) for arm in calibration.ARMS)
    filled = sheet.corrected(f"{prefix}filled_g", "balance", n)
    if line and left is not None and right is not None:
        with sheet.blaming(f"{prefix}right"):
            water_g = line.water_g(left + right)
            sheet.step(tr("Water number"), fixed(water_g, 5), G, "2.3.2.2", n, listed=n)
    if empty is None or filled is None:
        return None
    with sheet.blaming(f"{prefix}filled_g"):
        pycnometer.contents_g(empty, filled)
        if water_g is None or t_c is None or "equipment" in sheet.problems:
            return None
        density = vessel.density(sheet, n, pycnometer.liquid_ratio(empty, filled, water_g), "(7)", water_kg_m3)
        annex1.look_up(density / 1000, t_c)
        return _Point(density, t_c, filled - empty, (left or 0.0) + (right or 0.0))
    return None


def _glass(record: Equipment) -> Source:
    known = GLASS_PER_C.get(record.details.get("glass", ""))
    return Source(
        key="glass",
        label=tr("Expansion of the glass against that in annex 1"),
        unit="× 10⁻⁶/°C",
        u=round(1e6 * abs(_ANNEX1_GLASS_PER_C - (known or GLASS_PER_C["borosilicate"])), 9),
        origin=record.title if known else tr("taken as borosilicate"),
        setting=f"{BICAPILLARY}.glass",  # named after the kind, so that it is not carried to another pycnometer
    )


def _budget(
    sheet: Sheet, plan: Plan, record: Equipment, line: Line, water_kg_m3: float, points: list[_Point]
) -> consignment.Measured:
    count, centre, level = len(line.sums), fmean(line.sums), fmean(point.scale_sum for point in points)
    residual_g = line.slope_g * line.division * math.hypot(*line.offsets) / math.sqrt(count - 2)
    u_g = residual_g * math.sqrt(1 / count + (level - centre) ** 2 / sum((one - centre) ** 2 for one in line.sums))
    label, origin = tr("Calibration line"), tr("{count} levels", count=count)
    plan.add(Source(key="line", label=label, unit=tr(G), u=round(u_g, 9), type="A", dof=count - 2.0, origin=origin))
    plan.add(_glass(record))
    plan.estimated("scales", tr("Sum of the scales, Σ"), "")
    budget.weighings(plan, {name: tr(INPUTS[f"d1.{name}"].label) for name in ("empty_g", "filled_g")})
    slope = budget.water_slope(LINE_C)

    def more(point: _Point, errors: Errors) -> Any:
        water_g = line.water_g(point.scale_sum) + errors["line"] + line.slope_g * errors["scales"]
        sample_g = point.sample_g + errors["balance.filled_g"] - errors["balance.empty_g"]
        ratio = sample_g / (water_g + errors["balance.water"] - errors["balance.tare"])
        density = pycnometer.density_kg_m3(ratio, water_kg_m3 + slope * errors["water_t"])
        density = density * (1 - 1e-6 * errors["glass"] * (point.t_c - LINE_C))
        return (density + (1 - ratio) * errors["air"] - point.density_kg_m3) / 1000

    readings = [(point.density_kg_m3 / 1000, point.t_c) for point in points]
    return budget.by_annex1(sheet, plan, readings, lambda errors: [more(point, errors) for point in points])
