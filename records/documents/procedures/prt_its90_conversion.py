"""The report of a conversion between IPTS-68 and ITS-90."""

from datetime import date

from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.its90.conversion_job import OLD, assess, summary_figures
from tripoint.records.documents import parts
from tripoint.records.documents.model import Block, Document, Heading, Paragraph, Procedure, Table
from tripoint.records.documents.procedures import _its90


def forms(job: Job) -> dict[str, str]:
    return {} if assess(job).outcome.verdict == "incomplete" else {"conversion": tr("Report of the conversion")}


def compose(job: Job, form: str, number: str, day: date) -> Document:
    assessment = assess(job)
    blocks: list[Block] = [
        parts.fields(
            *parts.request_rows(job),
            (tr("Serial number"), job.header.item.serial),
            (tr("Method"), tr("The published polynomials for T90 − T68; above 630 °C, their later revision")),
        ),
        Paragraph(assessment.outcome.summary),
    ]
    if assessment.temperatures:
        rows = [
            [fixed(old, 4), fixed(new, 4), fixed(1000 * (new - old), 1, signed=True)]
            for old, new in assessment.temperatures.values()
        ]
        blocks += [Heading(tr("Temperatures")), Table(["t₆₈, °C", "t₉₀, °C", "T₉₀ − T₆₈, mK"], rows, "rrr")]
    annex: list[Block] = []
    if conversion := assessment.result:
        values = {name: job.number(f"old.{name}") for name in OLD}
        old = [(OLD[name][0], f"{brief(value)} {OLD[name][1]}") for name, value in values.items() if value is not None]
        blocks += [
            Heading(tr("The characteristic on IPTS-68")),
            parts.fields((tr("Certificate"), job.text("old.certificate")), *old),
            Heading(tr("The characteristic on ITS-90")),
            parts.figures(summary_figures(conversion)),
            *_its90.characteristic(conversion.sensor),
            Paragraph(tr("This restates an old calibration. It is no new one, and nothing was measured."), strong=True),
        ]
        annex = _its90.resistance_table(conversion.sensor)
    return Document(title=tr("Conversion between IPTS-68 and ITS-90"), blocks=blocks, annex=annex)


PROCEDURE = Procedure(mark("Conversion between IPTS-68 and ITS-90"), lambda job: assess(job).outcome, forms, compose)
