"""The demo's book. All its names and readings are made-up samples.

Each module here fills in one bench: it defines `add(book, now)`.
"""

from datetime import datetime
from pathlib import Path

from tripoint.engine.limits import default_limits, limit_defaults
from tripoint.engine.plugins import load_module, module_names
from tripoint.records.book import Book
from tripoint.records.book.database import now_utc
from tripoint.records.book.registers import Laboratory
from tripoint.resources import FOLDER

OPERATOR = "Sample Operator"


def prepare(book: Book, now: datetime) -> None:
    """The sample laboratory, with the default limits confirmed."""
    logo = (FOLDER / "icon.svg").read_bytes()
    laboratory = Laboratory(
        "Sample Verification Laboratory", "1 Sample Street, Sampletown", "Sampletown", logo, True, "PL"
    )
    book.registers.save_laboratory(laboratory, OPERATOR)
    for name in limit_defaults():
        book.registers.confirm_limits(name, default_limits(name).values, OPERATOR, now.date())


def make_book(path: Path) -> int:
    """Make the book; returns the job that waits for its live calibration."""
    now = now_utc()
    with Book(path) as book:
        prepare(book, now)
        for name in module_names(__name__):
            load_module(__name__, name).add(book, now)
        return book.jobs.listing("prt_ipts68", open_only=True)[0].id
