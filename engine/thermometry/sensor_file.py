"""The sensor file: a thermometer's coefficients as JSON, written by `tripoint fit` or by hand from a certificate."""

import json
import re
from dataclasses import asdict

import msgspec

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import parse_number
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import TOP_C, Ipts68Sensor

FORMAT = 1
_NUMBERS = ("format", "r0_ohm", "alpha", "delta", "b4", "e4", "t_max_c")
# A slip in an optional key would silently change the range, so near misses are refused and not passed over.
_LOOKALIKES = {key.replace("_", ""): key for key in (*_NUMBERS, "scale")} | {"tmax": "t_max_c", "δ": "delta"}


class _Envelope(msgspec.Struct):
    format: int
    scale: str


def sensor_to_json(sensor: Ipts68Sensor) -> str:
    fields = {key: value for key, value in asdict(sensor).items() if value is not None}
    if sensor.t_max_c == TOP_C:
        del fields["t_max_c"]
    return json.dumps({"format": FORMAT, "scale": "ipts68", **fields}, indent=2)


def sensor_from_json(data: str | bytes) -> Ipts68Sensor:
    """Read a sensor file's text, or its bytes as any editor saves them. Keys that are not known are passed over."""
    try:
        fields = _fields(data)
        envelope = msgspec.convert(fields, _Envelope, strict=False)
        if envelope.format != FORMAT:
            raise InputError(tr("It has format {found}; this Tripoint reads format 1.", found=envelope.format))
        if envelope.scale != "ipts68":
            raise InputError(tr("“{name}” is not known; choose from: {known}.", name=envelope.scale, known="ipts68"))
        return msgspec.convert(fields, Ipts68Sensor)
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        raise InputError(tr("The sensor file cannot be used: {why}", why=error)) from None


def _fields(data: str | bytes) -> dict[str, object]:
    # All that is read is ASCII, so a note in a legacy code page may be lost without harm.
    text = (data if isinstance(data, str) else data.decode(json.detect_encoding(data), "replace")).lstrip("\ufeff")
    if not text.strip():
        raise InputError(tr("It is empty."))
    try:
        fields = msgspec.convert(json.loads(text, object_pairs_hook=_once_each), dict[str, object])
    except json.JSONDecodeError as error:
        raise InputError(
            tr(
                "It is not JSON at line {line}, near “{text}”. Write numbers with a decimal point and names in "
                "straight double quotes, with no comments and no comma after the last value.",
                line=error.lineno,
                text=text.split("\n")[error.lineno - 1][max(error.colno - 20, 0) : error.colno + 20].strip(),
            )
        ) from None
    for key, value in fields.items():
        meant = _LOOKALIKES.get(re.sub(r"[\W_]", "", key.lower()), key)
        if meant != key:
            raise InputError(tr("“{name}” should be written “{meant}”.", name=key, meant=meant))
        if key in _NUMBERS and isinstance(value, str):
            try:
                fields[key] = float(parse_number(value))
            except InputError as error:
                raise InputError(f"{key}: {error}") from None
    return fields


def _once_each(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(tr("“{name}” is given twice.", name=key))
        fields[key] = value
    return fields
