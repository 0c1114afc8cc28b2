"""Drafts and issued documents, for the jobs of any procedure."""

from datetime import date
from importlib.metadata import version

import msgspec
from msgspec import structs

from tripoint.engine.errors import TripointError
from tripoint.engine.job import Job
from tripoint.engine.text import tr
from tripoint.records.book import Book
from tripoint.records.book.certificates import Certificate, Printed
from tripoint.records.book.registers import Laboratory
from tripoint.records.documents import calibration, record
from tripoint.records.documents.pdf import typeset_sheets
from tripoint.records.documents.rendering import procedure as procedure
from tripoint.records.documents.rendering import render, results
from tripoint.records.files import safe_name

DCC_NAME = "dcc.xml"


def limits_unconfirmed(job: Job) -> bool:
    limits = job.header.limits
    return procedure(job.procedure).limit_set is not None and not (limits and limits.confirmed_by)


def obstacles(job: Job, laboratory: Laboratory, day: date, form: str = "") -> list[str]:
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
        tr("The certificate of {name} expired on {day}.", name=equipment.title, day=equipment.valid_until)
        for equipment in job.expired_equipment(day)
    ]
    return found + (calibration.obstacles(job, outcome, laboratory) if form == calibration.FORM else [])


def draft(job: Job, laboratory: Laboratory, form: str, code: str, day: date) -> bytes:
    """A watermarked preview, with no number."""
    return _print(job, laboratory, form, code, day, None).pdf


def issue(book: Book, job: Job, form: str, code: str, day: date) -> Certificate:
    laboratory = book.registers.laboratory()
    if found := obstacles(job, laboratory, day, form):
        raise TripointError(" ".join(found))
    return book.certificates.issue(
        job, form, code, day, lambda number: _print(job, laboratory, form, code, day, number)
    )


def file_name(job: Job, certificate: Certificate | None) -> str:
    return safe_name(f"{certificate.number if certificate else 'draft'} {job.header.item.serial}") + ".pdf"


def _print(job: Job, laboratory: Laboratory, form: str, code: str, day: date, number: str | None) -> Printed:
    local = tuple(structs.replace(entry, time_utc=entry.time_utc.astimezone()) for entry in job.entries)
    source = record.Record(
        version=version("tripoint"),
        number=number,
        day=day,
        form=form,
        language=code,
        laboratory=structs.replace(laboratory, logo=b""),
        logo=bool(laboratory.logo),
        job=structs.replace(job, entries=local),
    )
    files, digest = {}, ""
    if number:
        attachment = record.Attachment(record.FORMAT, record.plain(source), record.plain(results(source)))
        files[record.FILE_NAME], digest = msgspec.json.encode(attachment), attachment.digest
    rendering = render(source, laboratory.logo, digest)
    if rendering.dcc:
        files[DCC_NAME] = rendering.dcc
    return Printed(typeset_sheets(rendering.groups, files), rendering.document.valid_until, rendering.document.carry)
