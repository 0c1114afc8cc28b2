"""Pycnometers in the book: keeping a calibration, counting uses, and what falls due.

A use is an entry of the job that made it, so the count is never a number that someone must remember to raise.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime

from sqlalchemy import or_, select

from tripoint.engine.equipment import Equipment
from tripoint.engine.errors import InputError
from tripoint.engine.petroleum.methods import calibration
from tripoint.engine.petroleum.methods.calibration import BICAPILLARY, CAPILLARY, MOST_USES
from tripoint.engine.petroleum.methods.capillary import WEIGHINGS
from tripoint.engine.petroleum.methods.sheet import DETERMINATIONS
from tripoint.engine.petroleum.methods.uses import Use, held_count, use_key
from tripoint.engine.text import tr
from tripoint.records.book import Book, schema
from tripoint.records.book.jobs import CARRIED_OVER
from tripoint.records.open_job import OpenJob

PROCEDURE = "petroleum_capillary"
NOTICE_DAYS, NOTICE_USES = 60, 4

_REPEATED = "The determinations were repeated"
_COUNTED_ANEW = "Counted for another pycnometer or water number"


@dataclass(frozen=True)
class Standing:
    """How a pycnometer stands, with `text` in words. One that is `overdue` cannot serve a test; one that is `due` is
    overdue or soon will be. Only a calibration line has a `valid_until`."""

    record: Equipment
    text: str
    due: bool
    overdue: bool
    valid_until: date | None = None


def falling_due(book: Book, day: date) -> list[Standing]:
    """The pycnometers whose water number or calibration line needs renewing, now or soon; the overdue ones first."""
    every = (standing(book, record, day) for record in book.registers.equipment(CAPILLARY, BICAPILLARY))
    return sorted((one for one in every if one.due), key=lambda one: not one.overdue)


def standing(book: Book, record: Equipment, day: date) -> Standing:
    when = calibration.calibrated_utc(record)
    if when is None:
        text = tr("It has no water number yet.") if record.kind == CAPILLARY else tr("It has no calibration line yet.")
        return Standing(record, text, True, True)
    if record.kind == CAPILLARY:
        used = uses(book, record)
        text = tr("{used} of {most} determinations used since the water number.", used=used, most=MOST_USES)
        spent = MOST_USES - used < len(DETERMINATIONS)
        more = f" {tr('Determine a new one before the next test.')}" if spent else ""
        return Standing(record, text + more, MOST_USES - used <= NOTICE_USES, spent)
    if (outcome := calibration.line(calibration.weighings(record))[0].outcome).verdict != "passed":
        return Standing(record, outcome.summary, True, True)
    until = calibration.line_valid_until(when)
    text = tr(
        "Its calibration line ran out on {day}." if day > until else "Its calibration line holds until {day}.",
        day=until,
    )
    return Standing(record, text, (until - day).days <= NOTICE_DAYS, day > until, until)


def uses(book: Book, record: Equipment) -> int:
    """The determinations begun with this pycnometer since the water number in `record`, in open and closed jobs.

    Determinations that were repeated still count, and so do those of a job that holds an older water number.
    """
    entries, strikes, since = schema.entries, schema.strikes, calibration.calibrated_utc(record)
    query = (
        select(entries.c.value, entries.c.time_utc)
        .select_from(entries.outerjoin(strikes))
        .where(entries.c.job_id.in_(select(schema.jobs.c.id).where(schema.jobs.c.procedure == PROCEDURE)))
        .where(entries.c.key.in_([use_key(n) for n in DETERMINATIONS]))
        .where(or_(strikes.c.entry_id.is_(None), strikes.c.reason == _REPEATED))
    )
    with book.database.reading() as connection:
        rows = connection.execute(query).all()
    counted, highest = set(), 0
    for text, time_utc in rows:
        if since and (use := Use.parse(text)) and use.record_id == record.id:
            if use == Use.of(record, use.count):
                counted.add(use)
                highest = max(highest, use.count)
            elif datetime.fromisoformat(time_utc) > since:
                counted.add(use)
    return max(highest, len(counted))


def count_uses(work: OpenJob) -> None:
    """Give each determination that has a weighing its place in the count, unless it holds one already."""
    for n in DETERMINATIONS:
        job, records = work.job, work.job.equipment(CAPILLARY)
        if job.closed or len(records) != 1 or not calibration.calibrated_utc(records[0]):
            return
        if any(job.text(f"d{n}.{name}") for name in WEIGHINGS) and held_count(job, n, records[0]) is None:
            work.set(
                use_key(n), str(Use.of(records[0], uses(work.book, records[0]) + 1)), _COUNTED_ANEW, source=CARRIED_OVER
            )


def mark_simulated(work: OpenJob) -> None:
    """A calibration that a simulator has touched puts the watermark on every job that uses it."""
    job = work.job
    for record in (*job.equipment(CAPILLARY), *job.equipment(BICAPILLARY)):
        if calibration.weighings(record).get(calibration.SIMULATED) and not (work.job.simulated or job.closed):
            work.add("simulated_calibration", record.title, source=CARRIED_OVER, simulated=True)


def repeat_determinations(work: OpenJob) -> None:
    """Strike both determinations out, to make them again. They stay in the book, and in a pycnometer's count."""
    prefixes = tuple(f"d{n}." for n in DETERMINATIONS)
    work.strike([e for e in work.job.entries if e.strike is None and e.key.startswith(prefixes)], _REPEATED)


def draft(book: Book, record: Equipment) -> dict[str, str]:
    """The weighings of a calibration that is under way."""
    return book.registers.stored(f"pycnometer.{record.id}.draft", dict[str, str]) or {}


def save_draft(book: Book, record: Equipment, values: Mapping[str, str], operator: str) -> None:
    if (entered := {key: value for key, value in values.items() if value}) != draft(book, record):
        book.registers.store(f"pycnometer.{record.id}.draft", entered, operator)


def keep_calibration(
    book: Book, record: Equipment, values: Mapping[str, str], operator: str, now: datetime
) -> Equipment:
    """Put a calibration in place of the record's old one, which stays in the audit trail. The count starts again."""
    current = next((one for one in book.registers.equipment(record.kind) if one.id == record.id), None)
    if current is None:
        raise InputError(tr("{name} has been retired.", name=record.title))
    saved = book.registers.save_equipment(calibration.calibrate(current, values, operator, now), operator)
    save_draft(book, record, {}, operator)
    return saved
