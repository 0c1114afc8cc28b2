"""What the test reports on a sample share, whatever the liquid."""

from collections.abc import Sequence

from tripoint.engine.job import Job
from tripoint.engine.outcome import Figure, Outcome
from tripoint.engine.text import tr
from tripoint.records.documents import parts
from tripoint.records.documents.model import Block, Document, Heading, Paragraph, Table


def forms(outcome: Outcome) -> dict[str, str]:
    if outcome.verdict == "incomplete":
        return {}
    return {"report": tr("Test report"), "working": tr("Test report with the working")}


def sample_rows(job: Job, maker_title: str) -> list[tuple[str, str]]:
    item = job.header.item
    return [
        *parts.request_rows(job),
        (tr("Sample number"), item.serial),
        (tr("Product"), item.model),
        (maker_title, item.maker),
        (tr("Date of the tests"), parts.measurement_dates(job)),
    ]


def results(figures: Sequence[Figure], outcome: Outcome, *, clauses: bool = False) -> Table:
    """Each figure by the standard's rounding and, if any of them has a U, beside it the value with its U."""
    stated = {budget.label: budget.stated if budget.expanded else tr("not stated") for budget in outcome.budgets}
    columns = [(tr("Quantity"), [one.label for one in figures]), (tr("Value"), [one.shown for one in figures])]
    if any(budget.expanded for budget in outcome.budgets):
        columns.append((tr("With its uncertainty"), [stated.get(one.label, "") for one in figures]))
    if clauses:
        columns.append((tr("Clause"), [one.clause for one in figures]))
    rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
    return Table([title for title, _ in columns], rows, "l" * len(columns))


def statements(outcome: Outcome) -> list[Block]:
    """Conformity, what U means, and why any result has none."""
    blocks: list[Block] = [Paragraph(statement.stated, strong=True) for statement in outcome.conformity]
    if any(budget.expanded for budget in outcome.budgets):
        blocks.append(Paragraph(f"{parts.coverage_statement()} {tr('It does not include sampling.')}", small=True))
    if missing := parts.missing_components(outcome):
        text = tr(
            "The uncertainty budget is incomplete, so no uncertainty is stated for a result that depends on: "
            "{components}.",
            components="; ".join(missing),
        )
        blocks.append(Paragraph(text))
    elif outcome.budgets and not any(budget.expanded for budget in outcome.budgets):
        blocks.append(Paragraph(tr("No uncertainty is stated: every component of the budget is zero.")))
    return blocks


def document(subject: str, blocks: list[Block], outcome: Outcome, form: str) -> Document:
    """The form with the working also has the budget of the first result."""
    steps = [[line.label, line.shown, line.clause] for line in outcome.working]
    annex: list[Block] = [
        Heading(tr("Annex: the working")),
        Table([tr("Step"), tr("Value"), tr("Clause")], steps, "lrr"),
    ]
    for budget in outcome.budgets[:1]:
        annex.append(Heading(tr("Uncertainty budget: {result}", result=budget.label)))
        annex.append(Table(parts.budget_header(), parts.budget_rows(budget), "lllllll"))
    return Document(
        title=tr("Test report"),
        subtitle=subject,
        blocks=blocks,
        annex=annex if form == "working" else [],
        end=tr("End of the report."),
    )
