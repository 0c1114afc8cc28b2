"""Drafts and issued documents, for the jobs of any procedure."""

from datetime import date

from tripoint.engine.errors import TripointError
from tripoint.engine.job import Job
from tripoint.engine.plugins import load_module
from tripoint.engine.text import language, tr
from tripoint.records.book import Book
from tripoint.records.book.certificates import Certificate, Printed
from tripoint.records.book.registers import Laboratory
from tripoint.records.documents.model import Procedure
from tripoint.records.documents.pdf import Frame, typeset
from tripoint.records.files import safe_name


def procedure(name: str) -> Procedure:
    found: Procedure = load_module("tripoint.records.documents.procedures", name).PROCEDURE
    return found


def limits_unconfirmed(job: Job) -> bool:
    limits = job.header.limits
    return procedure(job.procedure).limit_set is not None and not (limits and limits.confirmed_by)


def obstacles(job: Job, laboratory: Laboratory, day: date) -> list[str]:
    """Everything that stands in the way of issuing on this day."""
    found = []
    outcome = procedure(job.procedure).evaluate(job)
    if outcome.verdict == "incomplete":
        found.append(tr("The job is not finished. {next}", next=outcome.summary))
    if not laboratory.name.strip():
        found.append(tr("Enter the laboratory's name on the Laboratory page."))
    if limits_unconfirmed(job):
        found.append(tr("The limits that this job uses have not been confirmed by the laboratory."))
    found += [
        tr("The certificate of {name} expired on {day}.", name=record.title, day=record.valid_until)
        for record in job.expired_equipment(day)
    ]
    return found


def draft(job: Job, laboratory: Laboratory, form: str, code: str, day: date) -> bytes:
    """A watermarked preview, with no number."""
    return _render(job, laboratory, form, code, day, None).pdf


def issue(book: Book, job: Job, form: str, code: str, day: date) -> Certificate:
    laboratory = book.registers.laboratory()
    if found := obstacles(job, laboratory, day):
        raise TripointError(" ".join(found))
    return book.certificates.issue(
        job, form, code, day, lambda number: _render(job, laboratory, form, code, day, number)
    )


def file_name(job: Job, certificate: Certificate | None) -> str:
    return safe_name(f"{certificate.number if certificate else 'draft'} {job.header.item.serial}") + ".pdf"


def _render(job: Job, laboratory: Laboratory, form: str, code: str, day: date, number: str | None) -> Printed:
    rules = procedure(job.procedure)
    if form not in rules.forms(job) or code not in rules.languages:
        raise TripointError(tr("This job has no document “{form}” in the language “{code}”.", form=form, code=code))
    with language(code):
        document = rules.compose(job, form, number or "—", day)
        marks = {tr("DRAFT"): number is None, tr("SIMULATED"): job.simulated, tr("SAMPLE"): job.sample}
        frame = Frame(
            day=day,
            laboratory=laboratory.name,
            address=laboratory.address,
            logo=laboratory.logo,
            number=tr("No. {number}", number=number or "—"),
            place_and_date=", ".join(filter(None, [laboratory.place, day.isoformat()])),
            signatures=[(tr("Measured by"), job.header.operator), (tr("Approved by (signature and stamp)"), "")],
            watermark=" · ".join(word for word, applies in marks.items() if applies),
        )
        return Printed(typeset(document, frame), document.valid_until, document.carry)
