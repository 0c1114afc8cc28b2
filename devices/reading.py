"""What is asked of an instrument, what it answers, and the units of both."""

from dataclasses import dataclass
from decimal import Decimal

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr

UNITS = {
    "resistance": "Ω",
    "temperature": "°C",
    "pressure": "hPa",
    "weight": "g",
    "air_temperature": "°C",
    "humidity": "%",
}

# For each unit: its base unit, its size in that unit, and what it reads at the base unit's zero. The sizes are exact
# by definition, but for the millimetre of mercury, which is 13.5951 g/cm³ under standard gravity.
_SIZES: dict[str, tuple[str, Decimal, Decimal]] = {
    "°C": ("°C", Decimal(1), Decimal(0)),
    "K": ("°C", Decimal(1), Decimal("273.15")),
    "°F": ("°C", Decimal(5) / 9, Decimal(32)),
} | {
    unit: (base, Decimal(size), Decimal(0))
    for base, sizes in {
        "Ω": {"Ω": "1", "kΩ": "1e3", "mΩ": "1e-3"},
        "g": {"g": "1", "kg": "1e3", "mg": "1e-3", "ct": "0.2", "lb": "453.59237", "oz": "28.349523125"},
        "hPa": {"hPa": "1", "mbar": "1", "Pa": "1e-2", "kPa": "1e1", "bar": "1e3", "mmHg": "1.33322387415"}
        | {"torr": str(Decimal("1013.25") / 760), "psi": "68.947572931683613"},
        "%": {"%": "1"},
    }.items()
    for unit, size in sizes.items()
}
_SPELLINGS = {"C": "°C", "'C": "°C", "F": "°F", "'F": "°F", "%RH": "%", "ohm": "Ω", "Ohm": "Ω", "mm Hg": "mmHg"}


@dataclass(frozen=True)
class Channel:
    """What to read. Whatever is left out is the instrument's usual choice.

    `range_ohm` is the largest resistance expected. With `standard_ohm`, the certified value of the standard resistor
    on input `reference`, a bridge reads the ratio to that resistor; the result is in ohms all the same.
    """

    number: int | None = None
    quantity: str = ""
    current_ma: float | None = None
    range_ohm: float | None = None
    reference: int | None = None
    standard_ohm: float | None = None


@dataclass(frozen=True)
class Reading:
    """A value with the instrument's own digits, in the unit that `UNITS` gives its quantity. No certificate
    correction is in it. `source` is the instrument's identity, and `raw` its reply."""

    number: Decimal
    unit: str
    source: str
    raw: str
    simulated: bool = False

    @property
    def value(self) -> float:
        return float(self.number)

    @property
    def text(self) -> str:
        return format(self.number, "f")


def base_unit(unit: str) -> str:
    """The unit of `UNITS` that this one converts to; empty if it is unknown."""
    return _SIZES.get(_SPELLINGS.get(unit, unit), ("",))[0]


def untranslated(unit: str) -> str:
    """The international symbol of a unit as the window shows it."""
    return next((known for known in _SIZES if tr(known) == unit), unit)


def convert(number: Decimal, unit: str, wanted: str) -> Decimal:
    """In another unit: exactly where that is a shift of the point or the zero, else with one digit to spare."""
    if not base_unit(unit) or base_unit(unit) != base_unit(wanted):
        raise InputError(tr("A reading in {unit} cannot be given in {wanted}.", unit=unit, wanted=wanted or "—"))
    (_, size, zero), (_, new_size, new_zero) = (_SIZES[_SPELLINGS.get(name, name)] for name in (unit, wanted))
    factor = (size / new_size).normalize()
    if factor.as_tuple().digits == (1,):
        return (number - zero) * factor + new_zero if zero != new_zero else number * factor
    last_place = max(int(number.as_tuple().exponent), number.adjusted() - 15) + factor.adjusted()
    return ((number - zero) * factor + new_zero).quantize(Decimal(1).scaleb(last_place - 1))
