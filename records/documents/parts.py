"""Parts that the documents of all procedures share."""

import calendar
from collections.abc import Iterable
from datetime import date

from tripoint.engine.equipment import equipment_kinds
from tripoint.engine.job import AMENDS, Job
from tripoint.engine.numbers import fixed
from tripoint.engine.outcome import Figure, Outcome
from tripoint.engine.text import tr
from tripoint.engine.uncertainty.budget import Budget, two_digits
from tripoint.records.documents.model import Block, Fields, Heading, Paragraph, Table

_PAPERWORK = (AMENDS, "u.", "calibration.", "specification.", "decision_rule")


def fields(*rows: tuple[str, str]) -> Fields:
    """Rows without a value are left out."""
    return Fields([row for row in rows if row[1]])


def figures(lines: Iterable[Figure]) -> Fields:
    return Fields([(line.label, line.shown) for line in lines])


def request_rows(job: Job) -> list[tuple[str, str]]:
    customer = job.header.customer
    return [
        (tr("Request number"), job.header.request),
        (tr("Applicant"), ", ".join(filter(None, [customer.name, *customer.address.splitlines()]))),
    ]


def measurement_days(job: Job) -> list[date]:
    """The days with a reading; with any measured or typed entry, where no reading has a time axis."""
    standing = [entry for entry in job.entries if entry.strike is None and not entry.key.startswith(_PAPERWORK)]
    timed = [entry for entry in standing if entry.elapsed_s is not None] or standing
    return sorted({entry.time_utc.date() for entry in timed})


def measurement_dates(job: Job) -> str:
    days = [day.isoformat() for day in measurement_days(job)]
    return " – ".join(dict.fromkeys([*days[:1], *days[-1:]]))


def coverage_statement() -> str:
    return tr(
        "The figure after ± is the expanded uncertainty U: the combined standard uncertainty, evaluated by the GUM, "
        "times the coverage factor k for a coverage probability of about 95 %."
    )


def uncertainty(outcome: Outcome) -> list[Block]:
    """Each result with its U, or with what keeps it from having one; then any statement of conformity."""
    blocks: list[Block] = [Fields([(budget.label, budget.stated) for budget in outcome.budgets])]
    if any(budget.expanded for budget in outcome.budgets):
        blocks.append(Paragraph(coverage_statement(), small=True))
    blocks += [Paragraph(statement.stated, strong=True) for statement in outcome.conformity]
    return blocks if outcome.budgets else []


def missing_components(outcome: Outcome) -> list[str]:
    return list(dict.fromkeys(label for budget in outcome.budgets for label in budget.missing))


def budget_header() -> list[str]:
    return [tr("Component"), tr("Type"), "u", "c", "c·u", "ν", tr("Origin")]


def budget_rows(budget: Budget) -> list[list[str]]:
    rows = []
    for number, part in enumerate(budget.components, 1):
        source, row = part.source, [f"{number}. {part.source.label}", part.source.type]
        if source.u is None or part.contribution is None:
            row += [tr("missing"), "", tr("missing"), ""]
        else:
            row += [
                f"{two_digits(source.u)} {source.unit}".strip(),
                "" if part.sensitivity is None else two_digits(part.sensitivity),
                f"{two_digits(part.contribution)} {budget.unit}".strip(),
                _freedom(source.dof),
            ]
        rows.append([*row, source.origin])
    total = tr("Combined, without what is missing") if budget.missing else tr("Combined")
    return [*rows, [total, "", "", "", f"{two_digits(budget.known_u)} {budget.unit}".strip(), _freedom(budget.dof), ""]]


def _freedom(dof: float | None) -> str:
    return "∞" if dof is None else fixed(dof, 0)


def equipment_used(job: Job) -> list[Block]:
    rows = [
        [
            tr(equipment_kinds()[record.kind].label),
            record.title,
            record.certificate or "—",
            record.valid_until.isoformat() if record.valid_until else "—",
        ]
        for record in job.header.equipment
    ]
    header = [tr("Kind"), tr("Name and number"), tr("Certificate"), tr("Valid until")]
    return [Heading(tr("Equipment used")), Table(header, rows, "llll")] if rows else []


def end_of_month(day: date, months_later: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months_later, 12)
    return date(year, month + 1, calendar.monthrange(year, month + 1)[1])
