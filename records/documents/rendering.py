"""From a record to its pages. Issuing and `tripoint verify` both come through here."""

from dataclasses import dataclass

from msgspec import structs

from tripoint.engine.errors import TripointError
from tripoint.engine.job import AMENDMENT_REASON, AMENDS
from tripoint.engine.outcome import Outcome
from tripoint.engine.plugins import load_module
from tripoint.engine.text import language, tr
from tripoint.records.documents.model import Document, Paragraph, Procedure
from tripoint.records.documents.pdf import Frame, Sheet
from tripoint.records.documents.record import Record

BOTH = "pl+en"


@dataclass(frozen=True)
class Rendering:
    """Each of `groups` counts its own pages, and holds one document in each language. `dcc` may be empty."""

    document: Document
    groups: list[list[Sheet]]
    dcc: bytes


def procedure(name: str) -> Procedure:
    found: Procedure = load_module("tripoint.records.documents.procedures", name).PROCEDURE
    return found


def languages(rules: Procedure) -> tuple[str, ...]:
    return (*rules.languages, *([BOTH] if {"pl", "en"} <= set(rules.languages) else []))


def results(record: Record) -> Outcome:
    with language("en"):
        return procedure(record.job.procedure).evaluate(record.job)


def render(record: Record, logo: bytes, digest: str) -> Rendering:
    rules, job, codes = procedure(record.job.procedure), record.job, record.language.split("+")
    if record.form not in rules.forms(job) or record.language not in languages(rules):
        message = tr(
            "This job has no document “{form}” in the language “{code}”.", form=record.form, code=record.language
        )
        raise TripointError(message)
    editions: list[list[Sheet]] = []
    for code in reversed(codes):
        with language(code):
            document, frame = (
                rules.compose(job, record.form, record.number or "—", job.effective_day(record.day)),
                _frame(record, logo, digest),
            )
            pieces = [piece for piece in (document, *document.parts) if piece.blocks]
            editions.insert(0, [_sheet(piece, frame, record) for piece in pieces])
    dcc = b""
    if document.digital and record.number:
        from tripoint.records.documents.dcc import digital_certificate

        with language(codes[0]):
            dcc = digital_certificate(
                job,
                rules.evaluate(job),
                document.digital,
                record.laboratory,
                number=record.number,
                day=record.day,
                language=codes[0],
                version=record.version,
                remarks=[frame.watermark] if frame.watermark else [],
            )
    return Rendering(document, [list(group) for group in zip(*editions, strict=True)], dcc)


def _frame(record: Record, logo: bytes, digest: str) -> Frame:
    job, laboratory = record.job, record.laboratory
    marks = {tr("DRAFT"): record.number is None, tr("SIMULATED"): job.simulated, tr("SAMPLE"): job.sample}
    return Frame(
        day=record.day,
        laboratory=laboratory.name,
        address=laboratory.address,
        logo=logo,
        place_and_date=", ".join(filter(None, [laboratory.place, record.day.isoformat()])),
        signatures=[(tr("Measured by"), job.header.operator), (tr("Approved by (signature and stamp)"), "")],
        watermark=" · ".join(word for word, applies in marks.items() if applies),
        stamp=tr("Tripoint {version} · data {digest}", version=record.version, digest=digest) if record.number else "",
    )


def _sheet(document: Document, frame: Frame, record: Record) -> Sheet:
    blocks = document.blocks
    if replaced := record.job.text(AMENDS):
        why = record.job.text(AMENDMENT_REASON)
        notice = tr("This document replaces No. {number}. What has changed, and why: {why}", number=replaced, why=why)
        first = tr("The original was issued on {day}.", day=record.job.effective_day(record.day))
        blocks = [Paragraph(notice, strong=True), Paragraph(first), *blocks]
    number = tr("No. {number}", number=document.number or record.number or "—")
    return Sheet.of(structs.replace(document, blocks=blocks, parts=[]), structs.replace(frame, number=number))
