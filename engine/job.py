"""A job as the book holds it: who and what, copies of the equipment and limits used, and a log of entries.

Everything that the technician types, ticks or measures is an entry. A key holds one standing entry (a setting) or
many (a series of readings). Entries are never changed, only struck out.
"""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from functools import cached_property

from msgspec import Struct, structs

from tripoint.engine.equipment import Equipment
from tripoint.engine.limits import LimitSet
from tripoint.engine.numbers import parse_number

TYPED = "typed"
# The entries of a job whose document replaces an earlier one: its number, its day, and what has changed.
AMENDS, AMENDED_DAY, AMENDMENT_REASON = "amends", "amends.day", "amends.reason"


class Strike(Struct, frozen=True):
    time_utc: datetime
    operator: str
    reason: str


class Entry(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """`value` is text, so that a reading keeps its digits; numbers have a decimal point.

    `elapsed_s` places a reading on its step's own steady time axis, which no change of the computer's clock moves.
    `source` is "typed" or an instrument's identity, and `raw` that instrument's reply.
    """

    key: str
    value: str
    time_utc: datetime
    operator: str
    id: int = 0
    elapsed_s: float | None = None
    source: str = TYPED
    raw: str = ""
    simulated: bool = False
    strike: Strike | None = None


class Customer(Struct, frozen=True):
    name: str
    address: str = ""


class Item(Struct, frozen=True):
    """What is tested: a thermometer, or a sample of a liquid. `serial` is its serial or sample number."""

    kind: str
    serial: str
    maker: str = ""
    model: str = ""


class Header(Struct, frozen=True, kw_only=True):
    """The registration of a job. It holds copies, so a later edit of a register changes no past result."""

    request: str
    operator: str
    customer: Customer
    item: Item
    equipment: tuple[Equipment, ...] = ()
    limits: LimitSet | None = None


class Job(Struct, frozen=True, kw_only=True, dict=True):
    """`closed` jobs have had their document issued and take no more entries. `sample` marks the demo's data."""

    procedure: str
    header: Header
    created_utc: datetime
    id: int = 0
    entries: tuple[Entry, ...] = ()
    closed: bool = False
    sample: bool = False

    @cached_property
    def _standing(self) -> dict[str, list[Entry]]:
        by_key = defaultdict(list)
        for entry in self.entries:
            if entry.strike is None:
                by_key[entry.key].append(entry)
        return dict(by_key)

    def series(self, key: str) -> list[Entry]:
        """The entries under `key` that are not struck out, oldest first."""
        return list(self._standing.get(key, ()))

    def text(self, key: str, default: str = "") -> str:
        entries = self._standing.get(key)
        return (entries[-1].value if entries else "") or default

    def number(self, key: str) -> float | None:
        """None where nothing is entered; InputError, naming the key, where the text is no number."""
        text = self.text(key)
        return float(parse_number(text, key)) if text else None

    def equipment(self, kind: str) -> list[Equipment]:
        return [record for record in self.header.equipment if record.kind == kind]

    @property
    def simulated(self) -> bool:
        """Whether a simulator ever touched the job; striking its readings out does not undo that."""
        return any(entry.simulated for entry in self.entries)

    def effective_day(self, day: date) -> date:
        """The day by which a document issued on `day` is judged. An amendment keeps the day of the original."""
        return date.fromisoformat(self.text(AMENDED_DAY)) if self.text(AMENDED_DAY) else day

    def expired_equipment(self, day: date) -> list[Equipment]:
        return [record for record in self.header.equipment if not record.valid_on(self.effective_day(day))]

    def with_entries(self, entries: Iterable[Entry]) -> "Job":
        return structs.replace(self, entries=(*self.entries, *entries))
