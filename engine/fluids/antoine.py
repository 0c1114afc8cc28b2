"""Vapour pressure and boiling point: log10(p/kPa) = A − B/(C + t/°C), table III."""

import math
from dataclasses import dataclass, replace
from functools import cache

from tripoint.engine.errors import OutOfRange
from tripoint.engine.fluids.data import ATMOSPHERE_KPA, positive, rows
from tripoint.engine.fluids.substances import Substance
from tripoint.engine.numbers import brief
from tripoint.engine.text import tr

# Three sets have no printed range; these are the ranges over which they were compared with reference equations.
_COMPARED_C = {"n-hexane": (69.0, 200.0), "methanol": (65.0, 200.0), "carbon dioxide": (-56.0, 20.0)}
_JOIN_K = 1.5  # the printed ranges are whole degrees, and a set gives the normal boiling point within 1.2 K


@dataclass(frozen=True)
class AntoineSet:
    """Set 1 is for pressures up to 101.325 kPa, set 2 for higher ones. `deviation_pct` is against modern data."""

    number: int
    solid: bool
    a: float
    b: float
    c: float
    low_c: float
    high_c: float
    range_printed: bool
    deviation_pct: float | None

    def pressure_kpa(self, t_c: float) -> float:
        return math.pow(10, self.a - self.b / (self.c + t_c))

    def temperature_c(self, p_kpa: float) -> float:
        return self.b / (self.a - math.log10(p_kpa)) - self.c


@cache
def antoine_sets(substance: Substance) -> tuple[AntoineSet, ...]:
    """A range that was rounded off just short of the normal boiling point is carried to it."""
    sets: list[AntoineSet] = []
    for row in rows("antoine"):
        if row["cas"] != substance.cells["cas"]:
            continue
        printed = bool(row["t_min_c"])
        low, high = (float(row["t_min_c"]), float(row["t_max_c"])) if printed else _COMPARED_C[substance.key]
        a, b, c = (float(row[column]) for column in ("a", "b_c", "c_c"))
        deviation = float(row["p_max_dev_pct"]) if row["p_max_dev_pct"] else None
        one = AntoineSet(int(row["set"]), row["condensed_phase"] == "solid", a, b, c, low, high, printed, deviation)
        boils = one.temperature_c(ATMOSPHERE_KPA)
        if one.number == 1 and 0 < boils - high < _JOIN_K:
            one = replace(one, high_c=boils)
        elif one.number == 2:
            ends = (boils, sets[0].high_c)
            one = replace(one, low_c=min([low, *(end for end in ends if low - end < _JOIN_K)]))
        sets.append(one)
    return tuple(sets)


def vapour_pressure(substance: Substance, t_c: float) -> tuple[float, AntoineSet]:
    """The pressure in kPa, and the set that gave it."""
    sets = _needed(substance)
    found = [one for one in sets if one.low_c - 1e-9 <= t_c <= one.high_c + 1e-9]
    if not found:
        raise _outside(f"{brief(t_c)} °C", ranges_text(substance), "t_c")
    below = found[0].pressure_kpa(t_c) < 1.001 * ATMOSPHERE_KPA  # the margin keeps water at 100 °C in set 1
    chosen = found[0 if below else -1]
    return chosen.pressure_kpa(t_c), chosen


def boiling_point(substance: Substance, p_kpa: float) -> tuple[float, AntoineSet]:
    """The boiling or sublimation temperature in °C, and the set that gave it."""
    positive(p_kpa, "p", "p_kpa")
    spans = {one: (one.pressure_kpa(one.low_c), one.pressure_kpa(one.high_c)) for one in _needed(substance)}
    found = [one for one, (low, high) in spans.items() if low * (1 - 1e-9) <= p_kpa <= high * (1 + 1e-9)]
    if not found:
        known = "; ".join(_span(float(f"{low:.4g}"), float(f"{high:.4g}"), "kPa") for low, high in spans.values())
        raise _outside(f"{brief(p_kpa)} kPa", known, "p_kpa")
    chosen = found[0 if p_kpa <= ATMOSPHERE_KPA else -1]
    return chosen.temperature_c(p_kpa), chosen


def ranges_text(substance: Substance) -> str:
    return "; ".join(_span(round(one.low_c, 1), round(one.high_c, 1), "°C") for one in antoine_sets(substance))


def _span(low: float, high: float, unit: str) -> str:
    return f"{brief(low)} … {brief(high)} {unit}"


def _needed(substance: Substance) -> tuple[AntoineSet, ...]:
    if not (sets := antoine_sets(substance)):
        raise substance.lacks(tr("Antoine constants"))
    return sets


def _outside(value: str, known: str, field: str) -> OutOfRange:
    return OutOfRange(tr("{value} is outside the Antoine sets: {ranges}.", value=value, ranges=known), field)
