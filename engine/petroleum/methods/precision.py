"""Repeatability and reproducibility in GOST 3900-85. A difference equal to its limit passes."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from tripoint.engine.arrays import checked
from tripoint.engine.numbers import parse_number
from tripoint.engine.outcome import Figure
from tripoint.engine.petroleum.annex1 import check_unit
from tripoint.engine.petroleum.methods.sheet import G_CM3, Input, Sheet, digits
from tripoint.engine.text import mark, tr


@dataclass(frozen=True)
class Precision:
    """The largest differences, in g/cm³, between two determinations and between two laboratories."""

    repeatability: Decimal
    reproducibility: Decimal
    clause: str


PRECISION = {
    "clear": Precision(Decimal("0.0005"), Decimal("0.0012"), "1.4.6"),
    "dark": Precision(Decimal("0.0006"), Decimal("0.0015"), "1.4.6"),
    "liquid": Precision(Decimal("0.0006"), Decimal("0.0006"), "2.2.5.1"),
    "solid": Precision(Decimal("0.0012"), Decimal("0.0024"), "2.2.5.2"),
    "bicapillary": Precision(Decimal("0.0007"), Decimal("0.001"), "2.3.5"),
}
INPUTS = {
    "other.density_g_cm3": Input(mark("Second laboratory's result"), G_CM3),
    "other.name": Input(mark("Second laboratory")),
}


def repeatable(sheet: Sheet, values_g_cm3: Sequence[Decimal], precision: Precision | None) -> bool:
    """Judge two determinations, and conclude the sheet. Without a `precision` the standard sets no limit."""
    difference = abs(values_g_cm3[0] - values_g_cm3[1])
    told = {"difference": digits(difference), "limit": digits(precision.repeatability) if precision else ""}
    sheet.step(tr("Difference of the determinations"), told["difference"], G_CM3, precision.clause if precision else "")
    if precision is None:
        summary = tr("The determinations differ by {difference} g/cm³. The standard sets no limit here.", **told)
        sheet.conclude("passed", summary)
    elif difference <= precision.repeatability:
        summary = tr("Accepted: the determinations differ by {difference} g/cm³; the limit is {limit} g/cm³.", **told)
        sheet.conclude("passed", summary)
    else:
        summary = tr(
            "Not accepted: the determinations differ by {difference} g/cm³, more than the repeatability limit of "
            "{limit} g/cm³. The test must be repeated.",
            **told,
        )
        sheet.conclude("refused", summary)
    return sheet.verdict == "passed"


def compare(sheet: Sheet, result_g_cm3: Decimal | None, precision: Precision | None) -> None:
    """Set the reported result against a second laboratory's, if one is entered. Our own verdict stays as it is."""
    key = "other.density_g_cm3"
    if not sheet.text(key):
        return
    name, value = sheet.text("other.name"), sheet.number(key)
    if value is None:
        return
    with sheet.blaming(key):
        check_unit(value)
        checked(value, 0.4, 2, tr(INPUTS[key].label), tr(G_CM3))
    if key in sheet.problems or result_g_cm3 is None:
        return
    theirs = parse_number(sheet.text(key))
    difference = abs(result_g_cm3 - theirs)
    if precision is None:
        verdict = tr("The standard sets no limit here")
    elif difference <= precision.reproducibility:
        verdict = tr("The results agree: the limit is {limit} g/cm³", limit=digits(precision.reproducibility))
    else:
        verdict = tr("The results do not agree: the limit is {limit} g/cm³", limit=digits(precision.reproducibility))
        sheet.note(tr("The result differs from the second laboratory's by more than the reproducibility limit."))
    sheet.comparison += [
        *([Figure(tr("Second laboratory"), name)] if name else []),
        Figure(tr(INPUTS[key].label), digits(theirs), tr(G_CM3)),
        Figure(tr("Difference of the results"), digits(difference), tr(G_CM3)),
        Figure(tr("Reproducibility"), verdict, clause=precision.clause if precision else ""),
    ]
