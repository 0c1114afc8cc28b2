"""The calibration certificate, with the contents of ISO/IEC 17025:2017 §7.8, for any procedure that has budgets.

A procedure offers it by adding `form(outcome)` to its forms, and composes it with `compose`.
"""

from collections.abc import Sequence

from tripoint.engine.job import Job
from tripoint.engine.outcome import Outcome
from tripoint.engine.text import mark, tr
from tripoint.records.book.registers import Laboratory
from tripoint.records.documents import parts
from tripoint.records.documents.model import Block, Digital, Document, Heading, Paragraph, Quantity

FORM = "calibration"
# What the certificate must say beyond the results: the job's entries, with their titles.
DETAILS = {
    "calibration.state": mark("Condition of the item"),
    "calibration.conditions": mark("Conditions in the laboratory"),
    "calibration.authorised": mark("Authorised by"),
}


def form(outcome: Outcome) -> dict[str, str]:
    ready = outcome.budgets and outcome.verdict != "incomplete"
    return {FORM: tr("Calibration certificate (ISO/IEC 17025)")} if ready else {}


def obstacles(job: Job, outcome: Outcome, laboratory: Laboratory) -> list[str]:
    found = []
    if missing := parts.missing_components(outcome):
        found.append(tr("The uncertainty budget lacks: {components}.", components="; ".join(missing)))
    elif any(budget.expanded is None for budget in outcome.budgets):
        found.append(tr("An uncertainty of zero cannot be certified."))
    if lacking := [tr(title) for key, title in DETAILS.items() if not job.text(key)]:
        found.append(tr("Fill in: {fields}.", fields="; ".join(lacking)))
    if not job.header.equipment or not any(record.certificate for record in job.header.equipment):
        found.append(tr("Traceability needs reference equipment with a certificate."))
    if not laboratory.address.strip() or not laboratory.country_code:
        found.append(tr("Enter the laboratory's address and two-letter country code on the Laboratory page."))
    return found


def compose(
    job: Job,
    outcome: Outcome,
    *,
    subject: str,
    method: str,
    results: Sequence[Block] = (),
    quantities: Sequence[Quantity] = (),
    annex: Sequence[Block] = (),
    carry: dict[str, str] | None = None,
) -> Document:
    """`subject` says what the item is, and `method` names the method with its edition and temperature scale.

    The budgets' results are printed with their U after `results`. `quantities`, such as coefficients, join them in
    the digital certificate.
    """
    item = job.header.item
    blocks: list[Block] = [
        parts.fields(
            *parts.request_rows(job),
            (tr("Maker and type"), " ".join(filter(None, [item.maker, item.model]))),
            (tr("Serial number"), item.serial),
            (tr("Date of the calibration"), parts.measurement_dates(job)),
            (tr("Place"), tr("The laboratory named above")),
            (tr("Method"), method),
            *((tr(title), job.text(key)) for key, title in DETAILS.items()),
        ),
        Heading(tr("Results")),
        *results,
        *parts.uncertainty(outcome),
        *parts.equipment_used(job),
        Paragraph(
            tr(
                "The results are traceable through the certificates of the equipment listed. They relate only to the "
                "item named, at the time of its calibration. The item's description comes from the applicant."
            )
        ),
    ]
    return Document(
        title=tr("Calibration certificate"),
        subtitle=subject,
        blocks=blocks,
        annex=list(annex),
        end=tr("End of the certificate."),
        carry=carry or {},
        digital=Digital(subject, method, list(quantities)),
    )
