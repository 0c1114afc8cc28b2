"""The measurement book."""

from pathlib import Path
from types import TracebackType
from typing import Self

from tripoint.records.book.certificates import Certificates
from tripoint.records.book.database import Database
from tripoint.records.book.jobs import Jobs
from tripoint.records.book.registers import Registers


class Book:
    """Opens the book at `location`, making or migrating it as needed. It may be used from several threads.

    `location` is a file, or a postgresql:// address.
    """

    def __init__(self, location: str | Path) -> None:
        self.database = Database(location, _back_up)
        self.registers = Registers(self.database)
        self.jobs = Jobs(self.database, self.registers)
        self.certificates = Certificates(self.database)

    def close(self) -> None:
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self.close()


def _back_up(database: Database) -> None:
    from tripoint.records.book.backups import back_up

    back_up(database, "before-migration")
