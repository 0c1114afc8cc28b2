"""Reading, rounding, writing and comparing numbers."""

import math
import re
from decimal import ROUND_HALF_UP, Context, Decimal

from tripoint.engine.errors import InputError
from tripoint.engine.text import current_language, tr

_NUMBER = re.compile(r"[+-]?(?:(?:\d{1,3}(?: \d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,3})?", re.ASCII)
_PLAIN = str.maketrans({"\u2212": "-", "\u2013": "-", ",": ".", "\u00a0": " ", "\u202f": " ", "\u2009": " "})
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_WIDE = Context(prec=400)


def parse_number(text: str, field: str = "") -> Decimal:
    """A typed number, with its digits kept. A comma or a point is the decimal mark; spaces may group thousands."""
    plain = text.translate(_PLAIN).strip()
    if not _NUMBER.fullmatch(plain) or not math.isfinite(float(plain.replace(" ", ""))):
        raise InputError(tr("“{text}” is not a number.", text=text.strip()[:40]), field)
    return Decimal(plain.replace(" ", ""))


def rounded(value: float | Decimal, decimals: int, rule: str = ROUND_HALF_UP) -> Decimal:
    """Round in decimal. Thirteen digits of a float count, so that a tie is a tie whatever binary noise lies below."""
    exact = value if isinstance(value, Decimal) else Decimal(f"{value:.13g}")
    result = exact.quantize(Decimal(1).scaleb(-decimals), rule, _WIDE)
    return result if result else abs(result)


def localised(digits: str) -> str:
    """Give plain digits the decimal mark of the current language and a true minus sign."""
    return (digits if current_language() == "en" else digits.replace(".", ",")).replace("-", "\u2212")


def fixed(value: float | Decimal, decimals: int, *, signed: bool = False) -> str:
    return localised(format(rounded(value, decimals), "+f" if signed else "f"))


def brief(value: float | Decimal) -> str:
    """Up to ten significant digits, without trailing zeros: for limits and for input quoted in a message."""
    return localised(f"{float(value):.10g}")


def scientific(value: float, exponent: int, decimals: int) -> str:
    """For example 3.9265 × 10⁻³, with the exponent given."""
    mantissa = Decimal(f"{value:.13g}").scaleb(-exponent)
    return f"{fixed(mantissa, decimals)} × 10{str(exponent).translate(_SUPERSCRIPT)}"


def at_most(value: float, limit: float) -> bool:
    """`value <= limit`, where a difference that equals the limit in decimal passes despite binary floats."""
    return value <= limit + 1e-8 * abs(limit)
