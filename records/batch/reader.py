"""The one reader of CSV and XLSX files. A file as people save it gives the same cells as a clean one."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from itertools import compress, islice

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.records.batch import source as limits
from tripoint.records.batch.decimal_marks import MARKS, Evidence, Numbers, read_numbers
from tripoint.records.batch.header import Mapped, find_columns, find_header, is_units, listed
from tripoint.records.batch.source import Source, column_letters, seekable_path
from tripoint.records.batch.text_source import text_sources

_HEAD_ROWS = 100
_BLOCK_CELLS = 12_000

Pulse = Callable[[float], None]  # hears what share of the file is read, and may raise to stop the reading


@dataclass(frozen=True)
class Hints:
    """What the user says about a file; all that is left empty is found out. `decimal` is a key of `MARKS`."""

    columns: Mapped = field(default_factory=dict)
    decimal: str = ""
    encoding: str = ""
    sheet: str = ""
    header_row: int = 0


@dataclass(frozen=True)
class Block:
    """Some rows, by column. `rows` are their numbers in the file; `problems` go by their index here."""

    rows: Sequence[int]
    columns: list[Sequence[str]]
    problems: dict[int, str]


class Sheet:
    """A table below its header. `also` names the other worksheets that fit as well, and `sheets` all of them.

    `margin` counts the empty columns to the left of the table; places are counted from there.
    """

    def __init__(self, sources: Sequence[Source], names: Collection[str], hints: Hints, pulse: Pulse | None) -> None:
        self._names, self._hints, self._pulse = names, hints, pulse
        self._evidence: dict[int, Evidence] = {}
        self.sheets = [one.sheet for one in sources if one.sheet]
        if hints.sheet:
            sources = [one for one in sources if one.sheet.casefold().strip() == hints.sheet.casefold().strip()]
            if not sources:
                text = tr("The file has no worksheet “{name}”. It has: {known}.")
                raise InputError(text.format(name=hints.sheet, known=", ".join(self.sheets) or "—"), "sheet")
        titles = [title for name in names if isinstance(title := hints.columns.get(name) or name, str)]
        skipped = max(hints.header_row - 1, 0)
        heads = [_head(one, skipped) for one in sources]
        found = [find_header(head[:1] if hints.header_row else head, titles) for head in heads]
        merits = [
            merit[:1] if one.sheet and merit[0] else merit for one, (merit, _) in zip(sources, found, strict=True)
        ]
        if not merits or max(merits) < (0,):
            empty = tr("This row is empty.") if hints.header_row else tr("The file is empty.")
            raise InputError(empty, "header_row" if hints.header_row else "")
        best = merits.index(max(merits))
        self.source, index = sources[best], found[best][1]
        rivals = zip(sources[best + 1 :], merits[best + 1 :], strict=True)
        self.also = [one.sheet for one, merit in rivals if one.sheet and merit == merits[best]]
        self.header_row = self._above = skipped + index + 1
        self._take_header(heads[best][index], heads[best][index + 1 :])
        if self.source.length - self._above > limits.MOST_ROWS:  # empty rows do not count
            with closing(self.source.rows()) as rows:
                if next(islice(filter(any, islice(rows, self._above, None)), limits.MOST_ROWS, None), None):
                    raise limits.too_many_rows()

    def _take_header(self, titles: list[str], below: list[list[str]]) -> None:
        """Columns without a title count if they hold something, and the file's own layout provides for them."""
        aligned = [row for row in below if self.source.sheet or len(row) == len(titles)]
        width = max(map(_filled_width, [titles, *aligned]))
        self.margin = min(next(place for place, cell in enumerate(row) if cell) for row in (titles, *below) if any(row))
        self.header = [str(title) for title in (titles + [""] * width)[self.margin : width]]
        if below and any(below[0]) and is_units(below[0]):
            self._above += 1

    def places(self, *required: str) -> dict[str, int]:
        """Where the known columns are."""
        places = find_columns(self.header, self._names, self._hints.columns, self.margin)
        if not set(required) <= set(places):
            raise InputError(
                f"{tr('The file needs these columns: {names}.', names=', '.join(required))} {listed(self.header)}"
            )
        return places

    def titles(self) -> list[str]:
        """The header, with the columns that were recognised by their names spelled as those are."""
        names = {place: name for name, place in self.places().items() if name not in self._hints.columns}
        return [names.get(place, title) for place, title in enumerate(self.header)]

    def blocks(self, size: int = 0) -> Iterator[Block]:
        """The rows that are not empty, from the first on at each call."""
        width, first = len(self.header), self._above + 1
        with closing(self.source.rows()) as source:
            body = islice(source, self._above, None)
            while rows := list(islice(body, size or max(_BLOCK_CELLS // width, 16))):
                filled = list(map(any, rows))
                numbers = list(compress(range(first, first + len(rows)), filled))
                first += len(rows)
                if self._pulse:
                    self._pulse(min(first / (self.source.length + 1), 1.0))
                if rows := list(compress(rows, filled)):
                    problems = (
                        {} if not self.margin and set(map(len, rows)) == {width} else self._even_out(rows, numbers)
                    )
                    yield Block(numbers, list(zip(*rows, strict=True)), problems)

    def _even_out(self, rows: list[list[str]], numbers: list[int]) -> dict[int, str]:
        end, problems = self.margin + len(self.header), {}
        for index, row in enumerate(rows):
            if any(row[end:]) or any(row[: self.margin]):
                problems[index] = tr(
                    "Row {row} has more cells than the header: “{cells}”.",
                    row=numbers[index],
                    cells=(self.source.delimiter or " | ").join(row),
                )
                if self.source.delimiter == ",":
                    problems[index] += " " + tr("Where commas part the cells, a decimal comma needs quotes.")
            rows[index] = (row + [""] * end)[self.margin : end]
        return problems

    def numbers(self, block: Block, name: str, places: dict[str, int]) -> Numbers:
        """A column as numbers. `places` are all the columns of numbers, which may settle each other's marks."""
        place = places[name]

        def is_decimal(mark: str) -> bool | None:
            if self._hints.decimal or not self.source.commas:
                return mark == MARKS[self._hints.decimal or "point"]
            if place not in self._evidence:
                self._gather(places.values())
            return self._evidence[place].is_decimal(mark, self.source.delimiter)

        return read_numbers(
            name, block.columns[place], is_decimal, lambda at: f"{column_letters(self.margin + place)}{block.rows[at]}"
        )

    def _gather(self, places: Collection[int]) -> None:
        """Read the whole file for evidence, so that a row's meaning does not depend on where it stands."""
        own = {place: Evidence() for place in places}
        for block in self.blocks():
            for place, evidence in own.items():
                evidence.add(block.columns[place])
        pooled = Evidence()
        for evidence in own.values():
            pooled.decimal |= evidence.decimal
            pooled.grouping |= evidence.grouping
        self._evidence = {place: evidence if evidence.decimal else pooled for place, evidence in own.items()}


def _head(source: Source, skipped: int) -> list[list[str]]:
    with closing(source.rows()) as rows:
        return list(islice(rows, skipped, skipped + _HEAD_ROWS))


def _filled_width(row: Sequence[str]) -> int:
    return max((place + 1 for place, cell in enumerate(row) if cell), default=0)


@contextmanager
def open_sheet(
    path: str, names: Collection[str], hints: Hints | None = None, pulse: Pulse | None = None
) -> Iterator[Sheet]:
    """The table in which the columns `names` are likeliest. `-` is standard input; the content decides the format."""
    hints = hints or Hints()
    with ExitStack() as stack:
        path = stack.enter_context(seekable_path(path))
        with open(path, "rb") as file:
            head = file.read(4096)
        if head.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(tr("This is an old XLS workbook, or one with a password. Save it as XLSX or CSV."))
        if head.startswith(b"PK\x03\x04"):
            from tripoint.records.batch.workbook_source import workbook_sources

            sources = stack.enter_context(workbook_sources(path))
        else:
            sources = text_sources(path, head, hints.encoding)
        yield Sheet(sources, names, hints, pulse)


def read_records(
    path: str, texts: Sequence[str] = (), numbers: Sequence[str] = (), optional: Sequence[str] = ()
) -> Iterator[tuple[int, dict[str, str]]]:
    """For a file that is of use only as a whole: each row's number and its cells by name, or else InputError.

    `numbers` come with a decimal point. So do the `optional` ones, which are "" where cell or column is missing.
    """
    with open_sheet(path, [*texts, *numbers, *optional]) as sheet:
        places = sheet.places(*texts, *numbers)
        numeric = {name: place for name, place in places.items() if name not in texts}
        for block in sheet.blocks():
            read = {name: sheet.numbers(block, name, numeric) for name in numeric}
            for index, row in enumerate(block.rows):
                if index in block.problems:
                    raise InputError(block.problems[index])
                record = dict.fromkeys(optional, "") | {name: block.columns[places[name]][index] for name in texts}
                for name, column in read.items():
                    record[name] = column.cells[index]
                    if index in column.problems and (record[name] or name in numbers):
                        raise InputError(tr("Row {row}: {why}", row=row, why=column.problems[index]))
                yield row, record
