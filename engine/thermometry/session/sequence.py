"""The order in which the thermometers are read when they are compared (§§14.4, 24, 27, 29.4).

Each cycle reads the same forwards and backwards, so a steady drift of the bath drops out of the means.
"""

from dataclasses import dataclass
from functools import cache

RISING_SERIES = 2  # §29.4; as many again follow with the temperature falling (§29.5)
MOST_SENSORS = 3  # §29.2


@dataclass(frozen=True)
class Slot:
    """One reading with the current in both directions. `channel` is ref1, ref2, x1 to x3, or uw for the resistor."""

    number: int
    series: int
    channel: str


@cache
def slots(way: str, references: int, sensors: int, *, compensator: bool) -> tuple[Slot, ...]:
    series = _series(way, references, sensors, compensator)
    flat = [(place, channel) for place, channels in enumerate(series, 1) for channel in channels]
    return tuple(Slot(number, place, channel) for number, (place, channel) in enumerate(flat, 1))


def _series(way: str, references: int, sensors: int, compensator: bool) -> list[list[str]]:
    if way == "barometer":
        return [["uw", "x1"] * 5 + ["uw"] if compensator else ["x1"] * 5]
    if way == "bath":
        tested = [f"x{place}" for place in range(1, sensors + 1)]
        half = ["uw", *tested, "ref1", "uw"] if compensator else ["ref1", *tested, "ref1"]
        return [(half + half[::-1]) * 2] * 2 * RISING_SERIES
    if references == 1:
        cycles = ["uw ref1 x1 ref1 uw" if compensator else "ref1 x1 ref1"] * 2
    elif compensator:  # the scan garbles these two; they are restored to symmetry
        cycles = ["uw ref1 x1 ref2 uw ref2 x1 ref1 uw", "uw ref2 x1 ref1 uw ref1 x1 ref2 uw"]
    else:
        cycles = ["ref1 x1 ref2 x1 ref2 x1 ref1", "ref2 x1 ref1 x1 ref1 x1 ref2"]
    count, pairs = (5, 1) if compensator else (3, 2)
    count *= 2 if way == "gas" else 1
    return [[channel for channel in cycles[turn % 2].split() for _ in range(pairs)] for turn in range(count)]
