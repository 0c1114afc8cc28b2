"""The calibration certificate of a standard PRT at the fixed points of ITS-90."""

from datetime import date

from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.outcome import Outcome
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.reference import reference_slope
from tripoint.engine.thermometry.its90.report import residual_text
from tripoint.engine.thermometry.its90.session.procedure import assess
from tripoint.engine.thermometry.its90.session.results import Calibration
from tripoint.engine.thermometry.its90.session.setup import LIMIT_SET, WAYS, Its90Setup
from tripoint.engine.uncertainty.budget import two_digits
from tripoint.records.documents import calibration
from tripoint.records.documents.model import Block, Bullets, Document, Heading, Paragraph, Procedure, Table
from tripoint.records.documents.procedures import _its90

_CARRIED = ("subrange.", "extra.", "sensor.", "current_ma", "second_ma", "wait_min", "cycles", "meter", "scanner.")


def compose(job: Job, form: str, number: str, day: date) -> Document:
    assessment = assess(job)
    result, setup, outcome = assessment.result, assessment.setup, assessment.outcome
    assert result and isinstance(setup, Its90Setup)
    scope = tr(
        "This is for a temperature found from W. It leaves out the user's own measurement of W, and the "
        "non-uniqueness of the scale."
    )
    blocks = [
        _points(result, outcome),
        Paragraph(_conditions(setup), small=True),
        *_its90.characteristic(result.sensor),
        *_checks(result, outcome),
        Heading(tr("Uncertainty")),
        *_its90.range_uncertainty(outcome, scope),
    ]
    keys = dict.fromkeys(entry.key for entry in job.entries if entry.key.startswith(_CARRIED))
    return calibration.compose(
        job,
        outcome,
        subject=tr("Platinum resistance thermometer"),
        method=tr("Fixed points of the International Temperature Scale of 1990 (ITS-90), §3.3"),
        results=blocks,
        quantities=_its90.quantities(result.sensor),
        annex=_its90.resistance_table(result.sensor),
        carry={key: job.text(key) for key in keys if job.text(key)},
    )


def _points(result: Calibration, outcome: Outcome) -> Table:
    rows = []
    for (point, each), budget in zip(result.realized.items(), outcome.budgets[1:], strict=True):
        ratio, heating_ohm = each.ratio, each.at.heating_ohm
        rows.append(
            [
                POINTS[point].symbol,
                tr(WAYS[each.at.cell.way]).lower(),
                brief(ratio.t_c),
                fixed(ratio.w, 8),
                two_digits(1000 * budget.expanded / reference_slope(ratio.t_c)) if budget.expanded else "—",
                "—" if heating_ohm is None else fixed(1000 * heating_ohm / each.at.ohm_per_k, 2),
                fixed(each.water_change_mk, 2, signed=True),
            ]
        )
    header = [
        tr("Point"),
        tr("Realized by"),
        "t₉₀, °C",
        "W",
        "U, mK",
        tr("Self-heating, mK"),
        f"Δ{tr('R(0.01 °C)')}, mK",
    ]
    return Table(header, rows, "llrrrrr")


def _conditions(setup: Its90Setup) -> str:
    current = (
        tr(
            "All values are for zero power, from readings at {first} mA and {second} mA; the self-heating shown is "
            "that at {first} mA.",
            first=brief(setup.current_ma),
            second=brief(setup.second_ma),
        )
        if setup.second_ma
        else tr("All values are for {current} mA, not reduced to zero power.", current=brief(setup.current_ma))
    )
    return f"{current} " + tr(
        "They are corrected for the hydrostatic head and the gas pressure. Each W uses the water triple point "
        "measured after it; ΔR(0.01 °C) is that value's change across the point, and R(0.01 °C) is the last one. "
        "W and the coefficients have the digits that calculating needs."
    )


def _checks(result: Calibration, outcome: Outcome) -> list[Block]:
    """The statements on the purity criteria themselves follow the uncertainty."""
    stated = {each.stated for each in outcome.conformity}
    lines = [*map(residual_text, result.residuals), *(reason for reason in outcome.reasons if reason not in stated)]
    blocks: list[Block] = [Heading(tr("Purity and checks")), Paragraph(outcome.summary, outcome.verdict != "passed")]
    return [*blocks, Bullets(lines)] if lines else blocks


PROCEDURE = Procedure(
    mark("Standard PRT at the fixed points of ITS-90"),
    lambda job: assess(job).outcome,
    lambda job: calibration.form(assess(job).outcome),
    compose,
    limit_set=LIMIT_SET,
)
