"""A job as pages of the measurement book: what Instruction no. 5, §15, requires to be written down, for any bench."""

import re
from collections.abc import Sequence
from datetime import date, datetime

from tripoint.engine.errors import InputError
from tripoint.engine.job import TYPED, Entry, Job
from tripoint.engine.numbers import brief, fixed, localised, parse_number
from tripoint.engine.text import tr
from tripoint.records.book.certificates import Certificate
from tripoint.records.book.jobs import CARRIED_OVER
from tripoint.records.book.registers import Laboratory
from tripoint.records.documents import issuing, parts
from tripoint.records.documents.model import Block, Bullets, Document, Heading, Paragraph, Table
from tripoint.records.documents.pdf import Frame, typeset


def log_header() -> list[str]:
    return [tr("Time"), tr("Entry"), "min", tr("Value"), tr("Source"), tr("Operator"), tr("Struck out")]


def log_row(entry: Entry) -> list[str]:
    source = {TYPED: tr("typed"), CARRIED_OVER: tr("from the book")}.get(entry.source, entry.source)
    strike = entry.strike
    cells = [
        _local(entry.time_utc),
        entry.key,
        "" if entry.elapsed_s is None else fixed(entry.elapsed_s / 60, 2),
        _value(entry.value),
        f"{source} ({tr('simulated')})" if entry.simulated else source,
        entry.operator,
        f"{_local(strike.time_utc)}, {strike.operator}: {tr(strike.reason)}" if strike else "",
    ]
    # An entry stays for good, so a control character that no font has would stop these pages for good.
    return [re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: ascii(found[0])[1:-1], cell) for cell in cells]


def book_pages(job: Job, certificates: Sequence[Certificate], laboratory: Laboratory, day: date) -> bytes:
    rules, item = issuing.procedure(job.procedure), job.header.item
    outcome = rules.evaluate(job)
    blocks: list[Block] = [
        parts.fields(
            *parts.request_rows(job),
            (tr("Maker and type"), " ".join(filter(None, [item.maker, item.model]))),
            (tr("Serial number"), item.serial),
            (tr("Measuring range"), _range(job)),
            (tr("Registered"), _local(job.created_utc)),
            *((tr("Document"), f"{one.number}, {one.issued_on} {one.standing}".strip()) for one in certificates),
        ),
        *parts.equipment_used(job),
        Heading(tr("Results")),
        Paragraph(outcome.summary, strong=True),
        Bullets(list(outcome.reasons)),
        parts.figures(outcome.figures),
    ]
    if outcome.working:
        working = [[line.label, line.shown, line.clause] for line in outcome.working]
        blocks += [Heading(tr("Working")), Table([tr("Step"), tr("Value"), tr("Clause")], working, "lll")]
    blocks += [
        Heading(tr("Entries, in the order of their making")),
        Table(log_header(), [*map(log_row, job.entries)], "l" * 7),
    ]
    marks = {tr("SIMULATED"): job.simulated, tr("SAMPLE"): job.sample}
    frame = Frame(
        day=day,
        laboratory=laboratory.name,
        address=laboratory.address,
        logo=laboratory.logo,
        number=tr("job {id}", id=job.id),
        place_and_date=", ".join(filter(None, [laboratory.place, day.isoformat()])),
        signatures=[(tr("Measured by"), job.header.operator)],
        watermark=" · ".join(word for word, applies in marks.items() if applies),
        landscape=True,
    )
    return typeset(Document(title=tr("Measurement book"), subtitle=tr(rules.label), blocks=blocks), frame)


def _local(time: datetime) -> str:
    """With its offset, which tells the two halves of a repeated hour apart."""
    return time.astimezone().isoformat(" ", "seconds")


def _value(text: str) -> str:
    try:
        parse_number(text)
    except InputError:
        return text
    return localised(text)


def _range(job: Job) -> str:
    try:
        low, high = job.number("sensor.t_min_c"), job.number("sensor.t_max_c")
    except InputError:
        return ""
    if high is None:
        return ""
    return tr("up to {top} °C", top=brief(high)) if low is None else f"{brief(low)} °C – {brief(high)} °C"
