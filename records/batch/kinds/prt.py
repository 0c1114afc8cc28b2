"""Resistance to temperature, or back, for a calibrated thermometer."""

from collections.abc import Collection, Mapping

from tripoint.engine.text import mark
from tripoint.engine.thermometry.sensor_file import read_sensor, resistance_ratio
from tripoint.records.batch.kind import Kind, Option, Plan, one_of


def _plan(options: Mapping[str, str], present: Collection[str]) -> Plan:
    sensor = read_sensor(options["sensor"])
    if one_of(present, "r_ohm", "t_c") == "r_ohm":
        return Plan(
            ("r_ohm",), ("t_c", "w"), lambda r_ohm: (sensor.temperature_c(r_ohm), resistance_ratio(sensor, r_ohm))
        )
    return Plan(("t_c",), ("r_ohm", "w"), lambda t_c: (sensor.resistance_ohm(t_c), sensor.w(t_c)))


KIND = Kind(
    mark("Temperature from the resistance of a calibrated thermometer, or back"),
    ("r_ohm", "t_c"),
    (Option("sensor", mark("The thermometer's sensor file"), "file", required=True),),
    _plan,
)
