"""Limits that a document leaves to a text we lack. They are data: `resources/limits/*.toml` hold the defaults."""

from datetime import date
from functools import cache

import msgspec
from msgspec import Struct

from tripoint.resources import FOLDER


class Limit(Struct, frozen=True):
    """`origin` says where the default comes from; `low` and `high` only catch a slip of the finger."""

    label: str
    value: str
    origin: str
    low: float
    high: float
    unit: str = ""


class LimitDefaults(Struct, frozen=True):
    label: str
    limits: dict[str, Limit]


class LimitSet(Struct, frozen=True):
    """The values in force. No certificate rests on a set until somebody in the laboratory has confirmed it."""

    name: str
    values: dict[str, str]
    confirmed_by: str = ""
    confirmed_on: date | None = None

    def number(self, key: str) -> float:
        """A job from before a release added the limit gets its default."""
        return float(self.values.get(key) or limit_defaults()[self.name].limits[key].value)


@cache
def limit_defaults() -> dict[str, LimitDefaults]:
    paths = sorted((FOLDER / "limits").glob("*.toml"))
    return {path.stem: msgspec.toml.decode(path.read_bytes(), type=LimitDefaults) for path in paths}


def default_limits(name: str) -> LimitSet:
    return LimitSet(name, {key: limit.value for key, limit in limit_defaults()[name].limits.items()})
