"""A batch calculation as the window asks for it: a look at its first rows, and then the whole."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tripoint.engine.errors import InputError
from tripoint.records.batch.calculate import Calculation, Tally
from tripoint.records.batch.kind import load_kind
from tripoint.records.batch.reader import Block, Hints, Pulse, open_sheet
from tripoint.records.batch.source import Source

PREVIEW_ROWS = 100


@dataclass
class Preview:
    """As much as could be made out before `problem`, if there is one. Until the calculation can start, `titles` and
    `rows` are the file's own; then they are the output's."""

    problem: InputError | None = None
    source: Source | None = None
    sheets: Sequence[str] = ()
    header_row: int = 0
    header: Sequence[str] = ()
    margin: int = 0
    places: Mapping[str, int] = field(default_factory=dict)
    titles: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    row_numbers: Sequence[int] = ()
    numeric: frozenset[int] = frozenset()
    tally: Tally = field(default_factory=Tally)

    def take(self, titles: Sequence[str], block: Block | None) -> None:
        self.titles = titles
        if block:
            self.rows, self.row_numbers = list(zip(*block.columns, strict=True)), block.rows


@dataclass(frozen=True)
class Request:
    path: str
    kind: str
    options: Mapping[str, str]
    hints: Hints

    def preview(self, pulse: Pulse | None = None) -> Preview:
        kind, seen = load_kind(self.kind), Preview()
        try:
            with open_sheet(self.path, kind.columns, self.hints, pulse) as sheet:
                seen.source, seen.sheets = sheet.source, sheet.sheets
                seen.header_row, seen.header, seen.margin = sheet.header_row, sheet.header, sheet.margin
                seen.take(sheet.header, next(sheet.blocks(PREVIEW_ROWS), None))
                seen.places = sheet.places()
                calculation = Calculation(kind, self.options, sheet)
                seen.take(calculation.header, next(calculation.blocks(PREVIEW_ROWS), None))
                seen.numeric, seen.tally = frozenset(calculation.numeric), calculation.tally
        except InputError as error:
            seen.problem = error
        return seen

    def run(self, out: Path, pulse: Pulse | None = None) -> Tally:
        kind = load_kind(self.kind)
        with open_sheet(self.path, kind.columns, self.hints, pulse) as sheet:
            calculation = Calculation(kind, self.options, sheet)
            calculation.save(out, self.path)
        return calculation.tally
