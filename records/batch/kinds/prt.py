"""Resistance to temperature, or back, for a calibrated thermometer."""

from collections.abc import Collection, Mapping
from pathlib import Path

from tripoint.engine.errors import InputError
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry import Ipts68Sensor, sensor_from_json
from tripoint.records.batch.kind import Kind, Option, Plan, one_of


def _plan(options: Mapping[str, str], present: Collection[str]) -> Plan:
    try:
        sensor = sensor_from_json(Path(options["sensor"]).read_bytes())
    except OSError as error:
        why = tr("{path} cannot be read: {why}", path=options["sensor"], why=error.strerror)
        raise InputError(why, "sensor") from error
    unit_ohm = sensor.r0_ohm if isinstance(sensor, Ipts68Sensor) else sensor.r_tpw_ohm  # where W is 1
    if one_of(present, "r_ohm", "t_c") == "r_ohm":
        return Plan(("r_ohm",), ("t_c", "w"), lambda r_ohm: (sensor.temperature_c(r_ohm), r_ohm / unit_ohm))
    return Plan(("t_c",), ("r_ohm", "w"), lambda t_c: (sensor.resistance_ohm(t_c), sensor.w(t_c)))


KIND = Kind(
    mark("Temperature from the resistance of a calibrated thermometer, or back"),
    ("r_ohm", "t_c"),
    (Option("sensor", mark("The thermometer's sensor file"), "file", required=True),),
    _plan,
)
