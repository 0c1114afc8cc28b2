"""The sensor file: a thermometer's coefficients as JSON, written by `tripoint fit` or by hand from a certificate."""

import json
import re
from dataclasses import asdict
from pathlib import Path
from typing import TypeVar

import msgspec

from tripoint.engine.arrays import Values
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import parse_number
from tripoint.engine.text import language, tr
from tripoint.engine.thermometry.ipts68 import TOP_C, Ipts68Sensor
from tripoint.engine.thermometry.its90.sensor import Its90Sensor
from tripoint.engine.thermometry.its90.subranges import subrange

Sensor = Ipts68Sensor | Its90Sensor

FORMAT = 1
_NUMBERS = ("format", "r0_ohm", "alpha", "delta", "b4", "e4", "r_tpw_ohm", "t_min_c", "t_max_c")
# A slip in an optional key would silently change the range, so near misses are refused and not passed over.
_LOOKALIKES = {key.replace("_", ""): key for key in (*_NUMBERS, "scale", "subranges")}
_LOOKALIKES |= {"tmin": "t_min_c", "tmax": "t_max_c", "δ": "delta", "rtpw": "r_tpw_ohm"}
_ASCII = str.maketrans({"\u2212": "-", "₂": "2", "°": None})  # a console of any code page can print the file

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class _Envelope(msgspec.Struct):
    format: int
    scale: str


class _Its90(msgspec.Struct):
    r_tpw_ohm: float
    subranges: dict[str, dict[str, float | str]]
    t_min_c: float | None = None
    t_max_c: float | None = None


def sensor_to_json(sensor: Sensor, **notes: object) -> str:
    """The text of a sensor file. `notes` become further keys, for people to read."""
    fields = {key: value for key, value in asdict(sensor).items() if value is not None}
    if isinstance(sensor, Its90Sensor):
        with language("en"):
            fields["about"] = [f"Sub-range {subrange(number).title}".translate(_ASCII) for number in sensor.subranges]
    elif sensor.t_max_c == TOP_C:
        del fields["t_max_c"]
    scale = "its90" if isinstance(sensor, Its90Sensor) else "ipts68"
    return json.dumps({"format": FORMAT, "scale": scale, **fields, **notes}, indent=2)


def resistance_ratio(sensor: Sensor, r_ohm: Values) -> Values:
    """W as the sensor's scale defines it: R over R(0.01 °C) on ITS-90, but over R(0 °C) on IPTS-68."""
    return r_ohm / (sensor.r_tpw_ohm if isinstance(sensor, Its90Sensor) else sensor.r0_ohm)


def read_sensor(path: str) -> Sensor:
    try:
        return sensor_from_json(Path(path).read_bytes())
    except OSError as error:
        raise InputError(tr("{path} cannot be read: {why}", path=path, why=error.strerror), "sensor") from error
    except InputError as error:
        raise InputError(str(error), "sensor") from None


def sensor_from_json(data: str | bytes) -> Sensor:
    """Read a sensor file's text, or its bytes as any editor saves them. Keys that are not known are passed over."""
    try:
        fields = _fields(data)
        envelope = msgspec.convert(fields, _Envelope, strict=False)
        if envelope.format != FORMAT:
            raise InputError(tr("It has format {found}; this Tripoint reads format 1.", found=envelope.format))
        if envelope.scale == "its90":
            return _its90(msgspec.convert(fields, _Its90))
        if envelope.scale != "ipts68":
            known = "ipts68, its90"
            raise InputError(tr("“{name}” is not known; choose from: {known}.", name=envelope.scale, known=known))
        return msgspec.convert(fields, Ipts68Sensor)
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        raise InputError(tr("The sensor file cannot be used: {why}", why=error)) from None


def _its90(file: _Its90) -> Its90Sensor:
    """Certificates often label a coefficient with its sub-range, as a8, and the only c of sub-range 3 as c."""
    subranges = []
    for label, given in file.subranges.items():
        form = subrange(label)
        names = {f"{name}{form.number}": name for name in "abcd"} | {name: name for name in form.coefficients}
        if form.number == 3:
            names |= {"c": "c1", "c3": "c1"}
        pairs = [
            (names.get(name.lower(), name), float(parse_number(value)) if isinstance(value, str) else value)
            for name, value in given.items()
            if (form.number, name.lower()) != (6, "w_al")  # it follows from a, b and c
        ]
        subranges.append((form.number, _once_each(pairs)))
    return Its90Sensor(file.r_tpw_ohm, _once_each(subranges), file.t_min_c, file.t_max_c)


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


def _once_each(pairs: list[tuple[_Key, _Value]]) -> dict[_Key, _Value]:
    fields: dict[_Key, _Value] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(tr("“{name}” is given twice.", name=key))
        fields[key] = value
    return fields
