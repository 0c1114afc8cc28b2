"""Tolerance classes. Their figures are in the limit sets `rtd_platinum`, `rtd_copper` and `rtd_nickel`."""

from dataclasses import dataclass

from tripoint.engine.limits import LimitSet
from tripoint.engine.text import mark

LIMIT_SETS = {"pt": "rtd_platinum", "cu": "rtd_copper", "ni": "rtd_nickel"}  # the procedures have the same names


@dataclass(frozen=True)
class Family:
    """The classes of one standard, best first, and the curves that it goes with."""

    label: str
    curves: tuple[str, ...]
    names: tuple[str, ...]
    not_for_two_wires: tuple[str, ...] = ()


FAMILIES = {
    "wire": Family(mark("IEC 60751, wire-wound"), ("pt385",), ("AA", "A", "B", "C"), ("AA", "A")),
    "film": Family(mark("IEC 60751, thin-film"), ("pt385",), ("AA", "A", "B", "C"), ("AA", "A")),
    "pn": Family("PN-83/M-53852", ("pt385-1983",), ("1", "2")),
    "iec751": Family("IEC 751:1983", ("pt385-1983",), ("A", "B")),
    "gostwire": Family(mark("GOST 6651-2009, wire-wound"), ("pt391",), ("AA", "A", "B", "C"), ("AA", "A")),
    "gostcu": Family("GOST 6651-2009", ("cu428", "cu426"), ("A", "B", "C"), ("A",)),
    "gostni": Family("GOST 6651-2009", ("ni617",), ("C",)),
    "din": Family("DIN 43760", ("ni6180",), ("DIN",)),
}


@dataclass(frozen=True)
class ToleranceClass:
    """±(`base_k` + slope · |t|) from `low_c` to `high_c`, and nothing outside. `ratio` bounds R100/R0 − nominal."""

    name: str
    base_k: float
    slope: float
    slope_below: float
    ratio: float
    low_c: float
    high_c: float

    def covers(self, t_c: float) -> bool:
        return self.low_c <= t_c <= self.high_c

    def tolerance_k(self, t_c: float) -> float | None:
        return self.base_k + (self.slope_below if t_c < 0 else self.slope) * abs(t_c) if self.covers(t_c) else None


def families_of(curve: str) -> dict[str, Family]:
    return {key: family for key, family in FAMILIES.items() if curve in family.curves}


def classes_of(family: str, limits: LimitSet) -> tuple[ToleranceClass, ...]:
    def one(name: str) -> ToleranceClass:
        below = f"{name}_slope_below" if f"{name}_slope_below" in limits.values else f"{name}_slope"
        keys = (
            f"{name}_base",
            f"{name}_slope",
            below,
            f"{name}_ratio",
            f"{family}_{name}_low",
            f"{family}_{name}_high",
        )
        return ToleranceClass(name, *map(limits.number, keys))

    return tuple(map(one, FAMILIES[family].names))
