"""The calibration certificate of a platinum thermometer whose curve is fitted to comparison data."""

from datetime import date

from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed, parse_number
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.its90.comparison import FITS, assess, constants
from tripoint.engine.thermometry.its90.report import range_text
from tripoint.engine.thermometry.its90.rows import cell_key
from tripoint.records.documents import calibration, parts
from tripoint.records.documents.model import Block, Document, Equation, Heading, Paragraph, Procedure, Quantity, Table
from tripoint.records.documents.procedures import _its90


def compose(job: Job, form: str, number: str, day: date) -> Document:
    assessment = assess(job)
    assert assessment.result
    compared, outcome = assessment.result, assessment.outcome
    fit = compared.fit
    points = zip(fit.t_c, compared.r_ohm, fit.residual_mk, strict=True)
    typed = (parse_number(job.text(cell_key(row, "r"))) for row in compared.rows)
    decimals = min(max(-int(number.as_tuple().exponent) for number in typed), 8)
    rows = [[fixed(t_c, 4), fixed(r_ohm, max(decimals, 3)), fixed(mk, 2, signed=True)] for t_c, r_ohm, mk in points]
    text = tr(
        "The curve holds over {range}, at a measuring current of {current} mA. A residual is the temperature that the "
        "curve gives, less the one measured.",
        range=range_text(*fit.range_c),
        current=brief(job.number("current_ma") or 0.0),
    )
    blocks: list[Block] = [Table(["t₉₀, °C", "R, Ω", tr("Residual, mK")], rows, "rrr", columns=2), Paragraph(text)]
    if fit.sensor:
        blocks += _its90.characteristic(fit.sensor)
        quantities = [Quantity("R(0.01 °C)", fit.sensor.r_tpw_ohm, "Ω"), *_its90.quantities(fit.sensor)]
    else:
        cold = ' + C (t - 100 "°C") t^3' if "C" in fit.constants else ""
        blocks += [Equation(f'R = R(0 "°C") (1 + A t + B t^2{cold})'), parts.figures(constants(fit))]
        blocks += [Paragraph(tr("C applies below 0 °C only."), small=True)] if cold else []
        quantities = [Quantity(name, value, "Ω" if name == "R0" else "") for name, value in fit.constants.items()]
    scope = tr("It leaves out the user's own measurement, and the thermometer's later drift.")
    return calibration.compose(
        job,
        outcome,
        subject=tr("Platinum resistance thermometer"),
        method=tr(
            "Comparison with a reference thermometer on ITS-90; least-squares fit: {fit}", fit=tr(FITS[job.text("fit")])
        ),
        results=[*blocks, Heading(tr("Uncertainty")), *_its90.range_uncertainty(outcome, scope)],
        quantities=quantities,
        annex=_its90.resistance_table(fit.sensor) if fit.sensor else (),
        carry={key: job.text(key) for key in ("fit", "below", "above", "reference", "current_ma") if job.text(key)},
    )


PROCEDURE = Procedure(
    mark("PRT by comparison: least-squares fit"),
    lambda job: assess(job).outcome,
    lambda job: calibration.form(assess(job).outcome),
    compose,
)
