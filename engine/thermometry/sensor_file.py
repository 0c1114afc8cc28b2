"""The sensor file: a thermometer's coefficients as JSON, written by `tripoint fit` or by hand from a certificate."""

import json
from dataclasses import asdict

import msgspec

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import TOP_C, Ipts68Sensor

FORMAT = 1


class _Envelope(msgspec.Struct):
    format: int
    scale: str


def sensor_to_json(sensor: Ipts68Sensor) -> str:
    fields = {key: value for key, value in asdict(sensor).items() if value is not None}
    if sensor.t_max_c == TOP_C:
        del fields["t_max_c"]
    return json.dumps({"format": FORMAT, "scale": "ipts68", **fields}, indent=2)


def sensor_from_json(data: str | bytes) -> Ipts68Sensor:
    """Read a sensor file's text, or its bytes in UTF-8, -16 or -32. Keys that are not known are passed over."""
    try:
        fields = json.loads(data.lstrip("\ufeff") if isinstance(data, str) else data, object_pairs_hook=_once_each)
        envelope = msgspec.convert(fields, _Envelope)
        if envelope.format != FORMAT:
            raise InputError(tr("It has format {found}; this Tripoint reads format 1.", found=envelope.format))
        if envelope.scale != "ipts68":
            raise InputError(tr("“{name}” is not known; choose from: {known}.", name=envelope.scale, known="ipts68"))
        return msgspec.convert(fields, Ipts68Sensor)
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        raise InputError(tr("The sensor file cannot be used: {why}", why=error)) from None


def _once_each(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(tr("“{name}” is given twice.", name=key))
        fields[key] = value
    return fields
