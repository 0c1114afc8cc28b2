"""Units of measurement, through pint, in exact fractions. The calorie and the BTU are the International Table ones."""

import math
import re
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import parse_number
from tripoint.engine.text import tr

__all__ = ["convert", "in_unit"]

# Symbols that pint lacks, or reads otherwise than a laboratory does: to it, C is a coulomb and mb a millibarn.
_SYMBOLS = {
    "C": "degC", "F": "degF", "k": "kelvin", "Kp": "force_kilogram", "kp": "force_kilogram", "mb": "millibar",
    "cal": "international_calorie", "kcal": "kilointernational_calorie", "Mcal": "megainternational_calorie",
    "Gcal": "gigainternational_calorie", "Nm": "(newton*meter)", "Ω": "ohm",
}  # fmt: skip
_IN_ANY_CASE = {
    "°c": "degC", "°f": "degF", "°r": "degR", "°k": "kelvin", "degc": "degC", "degf": "degF", "pa": "Pa", "hpa": "hPa",
    "kpa": "kPa", "mmhg": "mmHg", "inhg": "inHg", "torr": "torr", "tr": "torr", "psi": "psi", "atm": "atm",
    "bar": "bar", "btu": "Btu_it", "kwh": "kWh", "mmh2o": "mmH2O", "cmh2o": "cmH2O", "inh2o": "inH2O",
}  # fmt: skip
_PLAIN = str.maketrans(
    dict(zip("⁻¹²³⁴₂−º˚·⋅×\u00a0\u202f\u2009\u2126", "-12342-°°***   Ω", strict=True)) | {"℃": "°C", "℉": "°F"}
)
_FACTOR = re.compile(r"([A-Za-z]*[Hh]2[Oo]|°?[^\W\d]+)(?:(?:\^|\*\*)?(-?[1-9]))?(?![\w.])")
_SHAPE = re.compile(r"(?:1/)?\(?u(?:\)?[*/ ]\(?u)*\)?")
_QUANTITY = re.compile(r"([-+\u2212\u2013]?[\d.,\s]*\d[.,]?(?:[eE][-+]?\d+)?)\s*([^\d\s.,+-].*)", re.DOTALL)
_DIGITS = 12  # of a result that has no end in decimal


class _Scale(NamedTuple):
    """A value v in this unit is `v * size + zero` in SI base units."""

    size: Fraction
    zero: Fraction
    dimension: frozenset[tuple[str, Fraction]]


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(non_int_type=Fraction)
    registry.define("lbmol = 453.59237 * mole")
    return registry


def _spelled(unit: str) -> str:
    plain = " ".join(unit.translate(_PLAIN).split())
    plain = re.sub(r"(?i)\b(mm|cm|in) (?=hg|h2o)|(°) ", lambda match: match[1] or match[2], plain)
    return re.sub(r" ?([*/]) ?", r"\1", plain)


@lru_cache(maxsize=512)
def _scale(unit: str) -> _Scale:
    def for_pint(factor: re.Match[str]) -> str:
        name = _SYMBOLS.get(factor[1]) or _IN_ANY_CASE.get(factor[1].lower(), factor[1])
        return f"{name}**{factor[2]}" if factor[2] else name

    plain = _spelled(unit)
    unknown = InputError(tr("“{unit}” is not a known unit.", unit=unit.strip()[:40]))
    if len(plain) > 60 or not _SHAPE.fullmatch(_FACTOR.sub("u", plain)) or plain.count("(") != plain.count(")"):
        raise unknown
    registry = _registry()
    try:
        parsed = registry.parse_units(_FACTOR.sub(for_pint, plain))
        zero, one, two = (registry.Quantity(Fraction(n), parsed).to_base_units().magnitude for n in range(3))
        dimension = frozenset(parsed.dimensionality.items())
    except Exception as error:  # pint's parser raises errors of many kinds, its own and Python's
        raise unknown from error
    if not dimension or not math.isclose(two - one, one - zero):  # pure numbers and decibels
        raise unknown
    return _Scale(Fraction(one - zero), Fraction(zero), dimension)


def same_dimension(unit: str, other: str) -> bool:
    return _scale(unit).dimension == _scale(other).dimension


def convert(value: Decimal | float, from_unit: str, to_unit: str, *, difference: bool = False) -> Fraction:
    """`value` in another unit, exactly. A lone °C or °F is a temperature, unless it is said to be a `difference`.

    >>> float(convert(1, "kcal/(m2 h)", "W/m²"))
    1.163
    """
    if not math.isfinite(value):
        raise InputError(tr("“{text}” is not a number.", text=value))
    source, target = _scale(from_unit), _scale(to_unit)
    if source.dimension != target.dimension:
        raise InputError(
            tr(
                "{unit} cannot be converted to {target}: they measure different quantities.",
                unit=from_unit.strip(),
                target=to_unit.strip(),
            )
        )
    shift = 0 if difference else source.zero - target.zero
    return (Fraction(str(value)) * source.size + shift) / target.size


def as_decimal(value: Fraction) -> Decimal:
    """All the digits if they come to an end, otherwise twelve significant ones."""
    ends = pow(10, value.denominator.bit_length(), value.denominator) == 0
    return Context(prec=400 if ends else _DIGITS).divide(Decimal(value.numerator), Decimal(value.denominator))


def split_quantity(text: str, field: str = "") -> tuple[Decimal, str]:
    """The number that `text` begins with, and whatever follows it as its unit."""
    try:
        return parse_number(text, field), ""
    except InputError:
        if not (match := _QUANTITY.fullmatch(text.strip())):
            raise
    return parse_number(match[1], field), match[2]


def in_unit(text: str, unit: str, field: str = "", *, difference: bool = False) -> Decimal:
    """Typed text as a number in `unit`. A bare number is in `unit` already. An InputError names `field`.

    Trailing zeros follow the resolution that was typed. A field that holds a temperature interval, such as a
    correction or an uncertainty, must say `difference`: there 0.5 °C is 0.5 K.

    >>> in_unit("293,15 K", "°C")
    Decimal('20.00')
    """
    number, typed = split_quantity(text, field) if unit else (parse_number(text, field), "")
    if not typed or _spelled(typed) == _spelled(unit):
        return number
    try:
        _scale(unit)
    except InputError:
        raise InputError(tr("Type this value in {unit}.", unit=unit), field) from None
    try:
        result = as_decimal(convert(number, typed, unit, difference=difference))
    except InputError as error:
        raise InputError(str(error), field) from error
    if not math.isfinite(result):
        raise InputError(tr("“{text}” is not a number.", text=text.strip()[:40]), field)
    step = as_decimal(_scale(typed).size / _scale(unit).size).scaleb(int(number.as_tuple().exponent))
    decimals = max(-step.adjusted() - (step.normalize().as_tuple().digits != (1,)), 0)
    return Decimal(f"{result:.{max(decimals, -int(result.as_tuple().exponent))}f}")
