"""A job being worked on: each change goes to the book first, and only then into the copy that is shown."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from threading import RLock
from typing import Any

from msgspec import structs

from tripoint.engine.job import Entry, Job, Strike
from tripoint.records.book import Book
from tripoint.records.book.database import now_utc

CORRECTED = "Replaced by a later entry"


class OpenJob:
    """The window and an acquisition thread may share one. `changed` is called in the thread that made the change."""

    def __init__(self, book: Book, job: Job, now: Callable[[], datetime] = now_utc) -> None:
        self.book, self.job, self.now = book, job, now
        self.changed: Callable[[], None] = lambda: None
        self._lock = RLock()

    def entry(self, key: str, value: str, **details: Any) -> Entry:
        """An entry by the job's operator, made now and not yet written."""
        return Entry(key=key, value=value, time_utc=self.now(), operator=self.job.header.operator, **details)

    def add(self, key: str, value: str, **details: Any) -> None:
        """Add to a series. `details` are further fields of `Entry`."""
        self.write([self.entry(key, value, **details)])

    def set(self, key: str, value: str, reason: str = CORRECTED, **details: Any) -> None:
        """Give a key its one value, striking the old one out. An empty value only strikes."""
        self.set_many({key: value}, reason, **details)

    def set_many(self, values: Mapping[str, str], reason: str = CORRECTED, **details: Any) -> None:
        with self._lock:
            new = {key: value for key, value in values.items() if details or self.job.text(key) != value}
            old = [entry for key in new for entry in self.job.series(key)]
            self.write([self.entry(key, value, **details) for key, value in new.items() if value], old, reason)

    def strike(self, entries: Iterable[Entry], reason: str) -> None:
        self.write((), entries, reason)

    def write(self, add: Sequence[Entry], strike: Iterable[Entry] = (), reason: str = "") -> None:
        with self._lock:
            marks = {entry.id: Strike(self.now(), self.job.header.operator, reason) for entry in strike}
            if not add and not marks:
                return
            added = self.book.jobs.write(self.job.id, add, marks)
            kept = (structs.replace(e, strike=marks[e.id]) if e.id in marks else e for e in self.job.entries)
            self.job = structs.replace(self.job, entries=(*kept, *added))
        self.changed()

    def change_header(self, **fields: Any) -> None:
        with self._lock:
            header = structs.replace(self.job.header, **fields)
            if header == self.job.header:
                return
            self.book.jobs.change_header(self.job.id, header)
            self.job = structs.replace(self.job, header=header)
        self.changed()

    def reload(self) -> None:
        with self._lock:
            self.job = self.book.jobs.load(self.job.id)
        self.changed()
