"""What a document is made of. Every string is printed as it stands, but for the source of an `Equation`."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from msgspec import Struct

from tripoint.engine.job import Job
from tripoint.engine.outcome import Outcome


class Heading(Struct, frozen=True, tag=True):
    text: str


class Paragraph(Struct, frozen=True, tag=True):
    text: str
    strong: bool = False
    small: bool = False


class Fields(Struct, frozen=True, tag=True):
    """Labels with their values."""

    rows: list[tuple[str, str]]


class Bullets(Struct, frozen=True, tag=True):
    items: list[str]


class Table(Struct, frozen=True, tag=True):
    """`align` has a letter for each column: l, c or r. A long narrow table may flow in several `columns`."""

    header: list[str]
    rows: list[list[str]]
    align: str
    columns: int = 1


class Equation(Struct, frozen=True, tag=True):
    """`source` is Typst mathematics and is evaluated: it must be a constant of the program, never users' text."""

    source: str


class PageBreak(Struct, frozen=True, tag=True):
    pass


Block = Heading | Paragraph | Fields | Bullets | Table | Equation | PageBreak


class Quantity(Struct, frozen=True):
    name: str
    value: float
    unit: str = ""


class Digital(Struct, frozen=True):
    """What a digital calibration certificate needs beyond the job and its budgets."""

    subject: str
    method: str
    quantities: list[Quantity] = []


class Document(Struct, frozen=True, kw_only=True):
    """The place to sign follows `blocks`, and `annex` follows that on a new page. `end` marks the very end.

    `carry` holds the entries that the item's next job of this procedure starts with. Each of `parts` follows as a
    document of its own, with its own `number` if it has one; a document with no blocks prints only its parts.
    """

    title: str
    subtitle: str = ""
    blocks: list[Block]
    annex: list[Block] = []
    end: str = ""
    valid_until: date | None = None
    carry: dict[str, str] = {}
    number: str = ""
    parts: "list[Document]" = []
    digital: Digital | None = None


@dataclass(frozen=True)
class Procedure:
    """How a kind of job is judged and printed. All three functions are pure, and speak the current language.

    `forms` gives the documents that the job can have as it stands, key to label; none while it is incomplete.
    `compose` takes the job, a form's key, the document's number and its date. The entries' times reach it in the
    laboratory's time zone, and it must not convert them: `verify` may run anywhere.
    """

    label: str
    evaluate: Callable[[Job], Outcome]
    forms: Callable[[Job], dict[str, str]]
    compose: Callable[[Job, str, str, date], Document]
    languages: tuple[str, ...] = ("en", "pl")
    limit_set: str | None = None
