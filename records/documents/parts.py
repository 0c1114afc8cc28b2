"""Parts that the documents of all procedures share."""

import calendar
from collections.abc import Iterable
from datetime import date

from tripoint.engine.equipment import equipment_kinds
from tripoint.engine.job import Job
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.records.documents.model import Block, Fields, Heading, Table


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


def measurement_dates(job: Job) -> str:
    """The local days of the first and the last reading; of any entry, where no reading has a time axis."""
    standing = [entry for entry in job.entries if entry.strike is None]
    timed = [entry for entry in standing if entry.elapsed_s is not None] or standing
    days = sorted({entry.time_utc.astimezone().date().isoformat() for entry in timed})
    return " – ".join(dict.fromkeys([*days[:1], *days[-1:]]))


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
