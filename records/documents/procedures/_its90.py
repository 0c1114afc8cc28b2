"""What the documents of the ITS-90 procedures share."""

import numpy as np

from tripoint.engine.numbers import brief, fixed
from tripoint.engine.outcome import Outcome
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.report import coefficient_texts, resistance_text, subrange_title
from tripoint.engine.thermometry.its90.sensor import Its90Sensor
from tripoint.engine.thermometry.its90.subranges import SUBRANGES
from tripoint.engine.uncertainty.budget import two_digits
from tripoint.records.documents.model import Block, Equation, Heading, Paragraph, Quantity, Table

_SQUARE = "a (W - 1) + b (W - 1)^2"
_CUBE = f"{_SQUARE} + c (W - 1)^3"
_DEVIATIONS = {
    1: f"{_SQUARE} + sum_(i=1)^5 c_i (ln W)^(i+2)",
    2: f"{_SQUARE} + sum_(i=1)^3 c_i (ln W)^i",
    3: f"{_SQUARE} + c_1 (ln W)^2",
    4: "a (W - 1) + b (W - 1) ln W",
    6: f'{_CUBE} + d (W - W_"Al")^2',
    7: _CUBE,
    **dict.fromkeys((5, 8, 9), _SQUARE),
    **dict.fromkeys((10, 11), "a (W - 1)"),
}


def characteristic(sensor: Its90Sensor) -> list[Block]:
    """Each sub-range with its range, its points, its equation and its coefficients."""
    text = tr(
        "W is the resistance divided by R(0.01 °C) = {r} Ω, and Wr is the reference function of ITS-90. The "
        "sub-ranges are numbered as NIST numbers them.",
        r=resistance_text(sensor.r_tpw_ohm),
    )
    blocks: list[Block] = [Paragraph(text)]
    for number in sorted(sensor.subranges):
        blocks += [
            Heading(f"{subrange_title(number)}, ITS-90 {SUBRANGES[number].clause}"),
            Equation(f'W - W_"r" = {_DEVIATIONS[number]}'),
            Paragraph(
                ";  ".join(
                    f"{name} = {value}".replace(" ", "\u00a0")
                    for name, value in coefficient_texts(sensor, number).items()
                )
            ),
        ]
        if number == 6:
            text = tr(
                "d applies above 660.323 °C only; W(Al) is this thermometer's own, {w}.", w=fixed(sensor.w(660.323), 8)
            )
            blocks.append(Paragraph(text, small=True))
    if len({piece.deviation.form.number for piece in sensor.pieces}) > 1:
        text = tr("Where sub-ranges overlap, this document uses the one that ends nearest to 0.01 °C.")
        blocks.append(Paragraph(text, small=True))
    return blocks


def quantities(sensor: Its90Sensor) -> list[Quantity]:
    return [
        Quantity(f"{name}; {subrange_title(number)}", value)
        for number, coefficients in sorted(sensor.subranges.items())
        for name, value in coefficients.items()
    ]


def resistance_table(sensor: Its90Sensor) -> list[Block]:
    """One page, with both ends of the range. `tripoint table` gives finer ones."""
    low_c, high_c = sensor.range_c
    step = next(step for step in (1, 2, 5, 10, 20, 25) if high_c - low_c <= 60 * step)
    t_c = np.union1d(np.round([low_c, high_c], 4), step * np.arange(np.ceil(low_c / step), high_c // step + 1))
    rows = [
        [
            brief(t + 0.0),
            resistance_text(sensor.r_tpw_ohm * w) if w > 0.1 else fixed(sensor.r_tpw_ohm * w, 7),
            fixed(w, 8),
        ]
        for t, w in zip(t_c, sensor.w(t_c), strict=True)
    ]
    return [Heading(tr("Annex: resistance by temperature")), Table(["t₉₀, °C", "R, Ω", "W"], rows, "rrr", columns=2)]


def range_uncertainty(outcome: Outcome, scope: str) -> list[Block]:
    """The greatest U over the range. `scope` says what that U leaves out."""
    if outcome.curve is None:
        return []
    text = tr("Over the whole range, U of a temperature is at most {u} mK.", u=two_digits(max(outcome.curve.expanded)))
    return [Paragraph(f"{text} {scope}")]
