"""The test report that all petroleum methods share."""

from collections.abc import Callable, Sequence
from datetime import date

from tripoint.engine.job import Job
from tripoint.engine.outcome import Figure, Outcome
from tripoint.engine.petroleum.methods.sheet import Sheet
from tripoint.engine.text import mark, tr
from tripoint.records.documents import parts, report
from tripoint.records.documents.model import Block, Document, Heading, Paragraph, Procedure, Table

GOST = mark("GOST 3900-85 with Amendment 1, Petroleum and petroleum products. Methods for determination of density")
GOST_SCALE = mark("Temperatures are not converted; the standard dates from IPTS-68")
RECONSTRUCTED = mark("The pycnometer formulas are reconstructed from a damaged copy of the standard.")


def procedure(
    label: str, assess: Callable[[Job], Sheet], method: Sequence[str], scale: str, remarks: Sequence[str] = ()
) -> Procedure:
    """All text is marked for translation. `method` is the standard with its edition, then the part of it."""

    def compose(job: Job, form: str, number: str, day: date) -> Document:
        sheet = assess(job)
        outcome = sheet.outcome
        blocks: list[Block] = [
            parts.fields(
                *report.sample_rows(job, tr("Taken from")),
                (tr("Method"), "; ".join(map(tr, method))),
                (tr("Temperature scale"), tr(scale)),
                *((line.label, line.shown) for line in sheet.conditions),
            ),
            Heading(tr("Results")),
            *_figures(sheet.results, outcome),
            *report.statements(outcome),
            Paragraph(outcome.summary, strong=sheet.verdict == "refused"),
            *map(Paragraph, sheet.notes),
            *_readings(sheet),
        ]
        if sheet.comparison:
            blocks += [Heading(tr("Comparison with a second laboratory")), parts.figures(sheet.comparison)]
        last = [tr("The results apply only to the sample tested."), *map(tr, remarks)]
        if sheet.consignment:
            blocks += [Heading(tr("Consignment")), *_figures(sheet.consignment, outcome)]
            last.append(tr("The consignment is converted by ASTM D1250-04 and by annex 2 of GOST 3900-85."))
        blocks += [*parts.equipment_used(job), Paragraph(" ".join(last), small=True)]
        return report.document(tr("Density of petroleum or a petroleum product"), blocks, outcome, form)

    def evaluate(job: Job) -> Outcome:
        return assess(job).outcome

    return Procedure(label, evaluate, lambda job: report.forms(evaluate(job)), compose, languages=("en", "pl", "ru"))


def _figures(lines: Sequence[Figure], outcome: Outcome) -> list[Block]:
    """The first figure stands out. With U all go in a table; without, many others do, side by side if there is room."""
    if not lines:
        return []
    first = Paragraph(f"{lines[0].label}: {lines[0].shown}", strong=True)
    if any(budget.expanded for budget in outcome.budgets):
        measured = lines[0].label == outcome.budgets[0].label
        return [first, report.results(lines if measured else lines[1:], outcome)]
    rest = [[line.label, line.shown] for line in lines[1:]]
    short = all(len(label) <= 32 for label, _ in rest)
    many: Block = Table([tr("Quantity"), tr("Value")], rest, "lr", columns=2 if short else 1)
    return [first, many if len(rest) > 3 else parts.figures(lines[1:])]


def _readings(sheet: Sheet) -> list[Block]:
    columns = sorted({n for cells in sheet.readings.values() for n in cells})
    titles = [tr("Determination {n}", n=n) for n in columns] if len(columns) > 1 else [tr("Value")]
    rows = [[label, *(cells.get(n, "—") for n in columns)] for label, cells in sheet.readings.items()]
    return [Table([tr("Readings"), *titles], rows, "l" + "r" * len(columns))]
