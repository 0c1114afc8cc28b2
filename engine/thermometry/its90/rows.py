"""A table that a job holds as entries: `row.3.r` is the column `r` of its third row."""

from collections.abc import Sequence

from tripoint.engine.job import Job

MOST_ROWS = 200


def cell_key(number: int, column: str) -> str:
    return f"row.{number}.{column}"


def filled_rows(job: Job, columns: Sequence[str]) -> list[int]:
    """The numbers of the rows that have anything in them."""
    return [n for n in range(1, MOST_ROWS + 1) if any(job.text(cell_key(n, column)) for column in columns)]
