"""The tables of one calibrated thermometer, on whichever scale its sensor file has: R(t) and t(W)."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.numbers import brief, parse_number, scientific
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.its90.report import coefficient_lines
from tripoint.engine.thermometry.its90.sensor import Its90Sensor
from tripoint.engine.thermometry.sensor_file import Sensor, read_sensor, resistance_ratio
from tripoint.records.batch.kind import Option
from tripoint.records.tables.kind import Axis, Grid, TableKind, digits, range_options, stepped


def _options(name: str, step: str, unit: str = "") -> tuple[Option, ...]:
    """Without its ends, a table spans the thermometer's range."""
    *ends, each = range_options(name, "", "", step, unit)
    sensor = Option("sensor", mark("The thermometer's sensor file"), "file", required=True)
    return sensor, *(replace(end, default=None) for end in ends), each


def _axis(options: Mapping[str, str], name: str, title: str, low: float, high: float) -> Axis:
    step = parse_number(options[f"{name}-step"], f"{name}-step")
    ends = {
        f"{name}-{end}": f"{(parse_number(f'{value:.10f}') / step).to_integral_value(rule) * step:f}" if step else "0"
        for end, value, rule in (("from", low, ROUND_CEILING), ("to", high, ROUND_FLOOR))
    }
    return stepped({**ends, **options}, name, title, low - 1e-10, high + 1e-10)


def _scale(sensor: Sensor) -> tuple[str, list[str]]:
    """The title of the temperature's column, and the notes that say whose table this is."""
    if isinstance(sensor, Its90Sensor):
        water = tr("R(0.01 °C)")
        notes = [f"ITS-90; W = R / {water}; {water} = {brief(sensor.r_tpw_ohm)} Ω", *coefficient_lines(sensor)]
        return "t₉₀, °C", [f"{note}." for note in notes]
    constants = {"α": (sensor.alpha, -3), "δ": (sensor.delta, 0), "b₄": (sensor.b4, -7), "e₄": (sensor.e4, -14)}
    stated = [
        f"{name} = {scientific(value, power, 7) if power else brief(value)}"
        for name, (value, power) in constants.items()
        if value is not None
    ]
    return "t₆₈, °C", ["; ".join([f"IPTS-68; W = R / R(0 °C); R(0 °C) = {brief(sensor.r0_ohm)} Ω", *stated]) + "."]


def _w_slope(sensor: Sensor, t_c: Array) -> Array:
    return (sensor.w(t_c + 0.004) - sensor.w(t_c - 0.004)) / 0.008


def _resistances(options: Mapping[str, str]) -> Grid:
    sensor = read_sensor(options["sensor"])
    title, notes = _scale(sensor)
    rows, divisor_ohm = _axis(options, "t", title, *sensor.range_c), 1 / resistance_ratio(sensor, 1.0)
    w, decimals = sensor.w(rows.array), 6 if divisor_ohm >= 10 else 8
    values = np.column_stack([w * divisor_ohm, w, _w_slope(sensor, rows.array) * divisor_ohm])
    columns = Axis("", ("R, Ω", "W", "dR/dt, Ω/K"))
    return Grid(tr("Resistance by temperature"), rows, columns, digits(values, (decimals, 8, decimals)), notes)


def _temperatures(options: Mapping[str, str]) -> Grid:
    sensor = read_sensor(options["sensor"])
    title, notes = _scale(sensor)
    rows = _axis(options, "w", "W", *map(sensor.w, sensor.range_c))
    t_c = sensor.temperature_c(rows.array / resistance_ratio(sensor, 1.0))
    cells = digits(np.column_stack([t_c, 1 / _w_slope(sensor, t_c)]), (4, 3))
    return Grid(tr("Temperature by resistance ratio"), rows, Axis("", (title, "dt/dW, K")), cells, notes)


TABLES = {
    "prt-resistance": TableKind(mark("Calibrated thermometer: R(t)"), _options("t", "1", "°C"), _resistances),
    "prt-temperature": TableKind(mark("Calibrated thermometer: t(W)"), _options("w", "0.01"), _temperatures),
}
