"""ITS-90 coefficients in words and figures, each labelled by its sub-range."""

from decimal import Decimal

from tripoint.engine.numbers import brief, fixed, scientific
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.fit import Residual
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.sensor import Its90Sensor
from tripoint.engine.thermometry.its90.subranges import SUBRANGES


def coefficient_text(value: float, decimals: int = 7) -> str:
    """With the digits that calculating needs: the terms cancel, so they are not rounded to their uncertainty."""
    return scientific(value, Decimal(f"{value:.{decimals}e}").adjusted() if value else 0, decimals)


def coefficient_texts(sensor: Its90Sensor, number: int) -> dict[str, str]:
    """The logarithms of the two coldest sub-ranges cancel each other by far, and need more digits."""
    given = sensor.subranges[number]
    return {name: coefficient_text(given[name], 9 if number <= 2 else 7) for name in SUBRANGES[number].coefficients}


def coefficient_figures(sensor: Its90Sensor) -> list[Figure]:
    return [
        Figure(tr("{name}, sub-range {subrange}", name=name, subrange=number), text, "", SUBRANGES[number].clause)
        for number in sorted(sensor.subranges)
        for name, text in coefficient_texts(sensor, number).items()
    ]


def coefficient_lines(sensor: Its90Sensor) -> list[str]:
    return [
        "; ".join([subrange_title(number), *(" = ".join(pair) for pair in coefficient_texts(sensor, number).items())])
        for number in sorted(sensor.subranges)
    ]


def subrange_title(number: int) -> str:
    return tr("Sub-range {subrange}", subrange=SUBRANGES[number].title)


def resistance_text(r_ohm: float) -> str:
    """To about 0.01 mK."""
    return fixed(r_ohm, 6 if r_ohm >= 10 else 7 if r_ohm >= 1 else 8)


def range_text(low_c: float, high_c: float) -> str:
    return tr("{low} °C to {high} °C", low=brief(round(low_c, 4)), high=brief(round(high_c, 4)))


def residual_text(off: Residual) -> str:
    template = tr("The redundant point {point} reads {mk} mK off in sub-range {subrange}.")
    return template.format(point=POINTS[off.point].symbol, mk=fixed(off.mk, 2, signed=True), subrange=off.subrange)
