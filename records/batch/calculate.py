"""A result for every row of a sheet. A bad row gets its reason and stops no other."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tripoint.engine.arrays import Array
from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.records.batch.header import listed
from tripoint.records.batch.kind import Kind, settled
from tripoint.records.batch.reader import Block, Sheet
from tripoint.records.batch.writer import write_rows

MOST_REASONS = 1000
_PARTS = 8


@dataclass
class Tally:
    """`reasons` holds the first refused rows: the number in the file, and why."""

    rows: int = 0
    refused: int = 0
    reasons: list[tuple[int, str]] = field(default_factory=list)


class Calculation:
    """`header` names the input columns, the results and `error`; `numeric` are the places of those with numbers."""

    def __init__(self, kind: Kind, options: Mapping[str, str], sheet: Sheet) -> None:
        self._sheet, self.tally = sheet, Tally()
        places, chosen = sheet.places(), settled(kind.options, options)
        try:
            self._plan = plan = kind.plan(chosen, places)
        except InputError as error:
            if error.field in chosen or not any(name in str(error) for name in kind.columns):
                raise
            raise InputError(f"{error} {listed(sheet.header)}", error.field) from error
        sheet.places(*plan.inputs)
        self._inputs = {name: places[name] for name in plan.inputs}
        titles, added = sheet.titles(), [*plan.outputs, "error"]
        for place, title in enumerate(titles):
            while titles[place].casefold() in added or (titles[place] != title and titles.count(titles[place]) > 1):
                titles[place] += "_input"
        self.header = [*titles, *added]
        self.numeric = {*self._inputs.values(), *range(len(titles), len(self.header) - 1)}

    def blocks(self, size: int = 0) -> Iterator[Block]:
        """The rows of the output. `tally` grows as they are taken."""
        for block in self._sheet.blocks(size):
            columns, problems, inputs = list(block.columns), dict(block.problems), []
            for name, place in self._inputs.items():
                read = self._sheet.numbers(block, name, self._inputs)
                columns[place] = read.cells
                inputs.append(read.values)
                problems = read.problems | problems
            count = len(block.rows)
            results = [[""] * count for _ in self._plan.outputs]
            self._compute(inputs, np.delete(np.arange(count), list(problems)), results, problems)
            errors = [""] * count
            for index, why in sorted(problems.items()):
                errors[index] = why or tr("This row cannot be computed.")
                if len(self.tally.reasons) < MOST_REASONS:
                    self.tally.reasons.append((block.rows[index], errors[index]))
            self.tally.rows += count
            self.tally.refused += len(problems)
            yield Block(block.rows, [*columns, *results, errors], problems)

    def save(self, path: Path, input_path: str) -> None:
        if input_path != "-" and path.exists() and path.samefile(input_path):
            raise InputError(tr("The results must not replace the file that they come from. Choose another name."))
        write_rows(path, self.header, (block.columns for block in self.blocks()), self.numeric)

    def _compute(
        self,
        inputs: list[Array],
        chosen: NDArray[np.intp],
        results: list[list[str]],
        problems: dict[int, str],
        depth: int = 0,
    ) -> None:
        """Try the chosen rows together, and if that is refused, in parts: at worst about one call for each row.

        Refused values lie together, beyond some limit. So the parts are cut by value, for each input in turn.
        """
        if not chosen.size:
            return
        try:
            computed = self._plan.compute(*(values[chosen] for values in inputs))
        except InputError as error:
            if chosen.size == 1:
                problems[int(chosen[0])] = str(error)
                return
        else:
            for column, cells in zip(results, map(_cells, computed), strict=True):
                if not depth and len(cells) == len(column):
                    column[:] = cells
                else:
                    for index, cell in zip(chosen.tolist(), cells, strict=True):
                        column[index] = cell
            return
        chosen = chosen[np.argsort(inputs[depth % len(inputs)][chosen], kind="stable")]
        step = 1 if chosen.size <= 2 * _PARTS else -(-chosen.size // _PARTS)
        for start in range(0, chosen.size, step):
            self._compute(inputs, chosen[start : start + step], results, problems, depth + 1)


def _cells(column: Array | Sequence[str]) -> Sequence[str]:
    """All digits of each float. NaN, which a kind gives for what does not apply to a row, is a blank."""
    if not isinstance(column, np.ndarray):
        return column
    cells = list(map(repr if column.dtype.kind == "f" else str, column.tolist()))
    return [cell if cell != "nan" else "" for cell in cells] if "nan" in cells else cells
