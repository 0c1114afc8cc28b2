"""The table of a job that is one table."""

from collections.abc import Mapping, Sequence

from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.rows import MOST_ROWS, cell_key
from tripoint.gui.jobs.entry_grid import EntryGrid
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.widgets.basic import say
from tripoint.gui.widgets.grid import Cell


class Rows(EntryGrid):
    """The job's rows, with further columns that only show a result. A block from a spreadsheet can be pasted."""

    def __init__(self, session: JobSession, columns: Sequence[str]) -> None:
        super().__init__(session, "")
        self._columns = columns

    def show_rows(self, titles: list[str], results: Mapping[int, Sequence[str]], problems: Mapping[str, str]) -> None:
        job, numbers = self.session.typed, range(1, MOST_ROWS + 1)
        blank = [""] * (len(titles) - len(self._columns))
        cells = [
            [Cell(job.text(key := cell_key(n, name)), key, "number", problems.get(key, "")) for name in self._columns]
            + [Cell(text, kind="number") for text in results.get(n, blank)]
            for n in numbers
        ]
        self.grid.locked = job.closed
        self.grid.set_cells([str(n) for n in numbers], titles, cells)
        first = next((key for key in problems if key.startswith("row.")), "")
        if not self.grid.current().note:
            say(self.note, first and tr("Row {row}: {why}", row=first.split(".")[1], why=problems[first]), "warn")
