"""A conversion between the scales as a job: a list of temperatures, an old IPTS-68 characteristic, or both.

old.r0_ohm old.alpha old.delta old.b4 old.e4 old.t_max_c    the characteristic
row.N.t68 row.N.t90                                         a temperature, on one of the scales
"""

from dataclasses import dataclass

import numpy as np

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import fixed
from tripoint.engine.outcome import Figure, Outcome
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import TOP_C, Ipts68Sensor
from tripoint.engine.thermometry.its90.conversion import Conversion, convert
from tripoint.engine.thermometry.its90.report import coefficient_figures, range_text, resistance_text
from tripoint.engine.thermometry.its90.rows import cell_key, filled_rows
from tripoint.engine.thermometry.scales import t68_from_t90, t90_from_t68
from tripoint.engine.thermometry.session.entries import Reader
from tripoint.engine.thermometry.session.procedure import Assessment, Step

COLUMNS = ("t68", "t90")
# Each constant's symbol, unit and limits.
OLD = {
    "r0_ohm": ("R(0 °C)", "Ω", 0.01, 1e5),
    "alpha": ("α", "°C⁻¹", 3.7e-3, 4.0e-3),
    "delta": ("δ", "°C", 1.3, 1.7),
    "b4": ("b₄", "K⁻¹", -3e-4, 3e-4),
    "e4": ("e₄", "K⁻⁴", -2e-11, 2e-11),
}


@dataclass(frozen=True, kw_only=True)
class ConversionAssessment(Assessment):
    """`temperatures` are t68 and t90 by the number of their row."""

    result: Conversion | None
    temperatures: dict[int, tuple[float, float]]


def assess(job: Job) -> ConversionAssessment:
    reader = Reader(job)
    temperatures, conversion = _temperatures(reader), _characteristic(reader)
    advice = tr("Enter temperatures on either scale, a thermometer's IPTS-68 constants, or both.")
    outcome = Outcome(verdict="incomplete", summary=advice, problems=reader.problems)
    if done := bool(not reader.problems and (temperatures or conversion)):
        figures = [*summary_figures(conversion), *coefficient_figures(conversion.sensor)] if conversion else []
        for number, (t68_c, t90_c) in temperatures.items():
            old, new = f"t₆₈ = {fixed(t68_c, 4)} °C", f"t₉₀ = {fixed(t90_c, 4)} °C"
            figures.append(Figure(old, new) if job.text(cell_key(number, "t68")) else Figure(new, old))
        summary = tr("Converted. T90 − T68 is known to about 2 mK, and above 630 °C to about 5 mK.")
        outcome = Outcome(verdict="passed", summary=summary, figures=tuple(figures))
    steps = (Step("setup", "setup", tr("Values to convert"), advice, done),)
    return ConversionAssessment(
        outcome, steps, None, None, None, None, False, result=conversion if done else None, temperatures=temperatures
    )


def _temperatures(reader: Reader) -> dict[int, tuple[float, float]]:
    found = {}
    for number in filled_rows(reader.job, COLUMNS):
        old, new = (cell_key(number, column) for column in COLUMNS)
        key = old if reader.job.text(old) else new
        try:
            if reader.job.text(old) and reader.job.text(new):
                raise InputError(tr("Give the temperature on one scale only."))
            t_c = reader.job.number(key) or 0.0
            found[number] = (t_c, t90_from_t68(t_c)) if key == old else (t68_from_t90(t_c), t_c)
        except InputError as error:
            reader.problems[key] = str(error)
    return found


def _characteristic(reader: Reader) -> Conversion | None:
    given = {name for name in OLD if reader.job.text(f"old.{name}")}
    if not given:
        return None
    needed = {"r0_ohm", "alpha", *(("b4", "e4") if given & {"b4", "e4"} else ("delta",))}
    values = {name: reader.number(f"old.{name}", *OLD[name][2:]) for name in OLD if name in given | needed}
    t_max_c = reader.optional("old.t_max_c", 30, TOP_C) or TOP_C
    if any(key.startswith("old.") for key in reader.problems):
        return None
    try:
        return convert(Ipts68Sensor(**values, t_max_c=t_max_c))
    except InputError as error:
        reader.problems["old.alpha"] = str(error)
        return None


def summary_figures(conversion: Conversion) -> list[Figure]:
    sensor = conversion.sensor
    return [
        Figure(tr("R(0.01 °C)"), resistance_text(sensor.r_tpw_ohm), "Ω"),
        Figure(tr("Measuring range"), range_text(*sensor.range_c)),
        Figure(tr("Largest gap to the old curve, converted"), fixed(float(np.abs(conversion.gap_mk).max()), 1), "mK"),
    ]
