"""Writing a point of an ITS-90 comparison into the book, as instruments read it."""

from decimal import Decimal

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.comparison import COLUMNS
from tripoint.engine.thermometry.its90.rows import MOST_ROWS, cell_key, filled_rows
from tripoint.records.open_job import OpenJob

_UNFINISHED = "The point was not read to its end"


class PointLog:
    """Each reading is saved as it comes. The row after the last one gets their means once all are in."""

    def __init__(self, work: OpenJob) -> None:
        self._work, self.row = work, max(filled_rows(work.job, COLUMNS), default=0) + 1
        if self.row > MOST_ROWS:
            raise InputError(tr("The table is full."))
        work.strike([entry for column in COLUMNS for entry in work.job.series(self._taken(column))], _UNFINISHED)

    def _taken(self, column: str) -> str:
        return f"{cell_key(self.row, column)}.taken"

    def save_reading(self, column: str, value: str, source: str, raw: str, simulated: bool) -> None:
        self._work.add(self._taken(column), value, source=source, raw=raw, simulated=simulated)

    def finish(self) -> None:
        work, means = self._work, []
        if self.row in filled_rows(work.job, COLUMNS):
            raise InputError(tr("Row {row} was filled in meanwhile. Read the point again.", row=self.row))
        for column in COLUMNS:
            taken = work.job.series(self._taken(column))
            values = [Decimal(entry.value) for entry in taken]
            mean = (sum(values, Decimal()) / len(values)).quantize(values[0])
            details = {
                "source": taken[0].source,
                "raw": " ".join(e.raw for e in taken),
                "simulated": taken[0].simulated,
            }
            means.append(work.entry(cell_key(self.row, column), format(mean, "f"), **details))
        work.write(means)

    def change(self, column: str) -> Decimal:
        """From the first reading to the last, which shows how steady the bath was."""
        first, *_, last = self._work.job.series(self._taken(column))
        return Decimal(last.value) - Decimal(first.value)
