"""A job being worked on: each change goes to the book first, and only then into the copy that is shown."""

import re
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from threading import RLock
from typing import Any

from msgspec import structs

from tripoint.engine.job import TYPED, Entry, Job, Strike
from tripoint.engine.text import mark, tr
from tripoint.records.book import Book
from tripoint.records.book.database import BookUnavailable, now_utc
from tripoint.records.book.jobs import ChangedElsewhere, as_made

CORRECTED = mark("Replaced by a later entry")
_RETRY_S = 10.0
_WAITING_ID = 2**40  # beyond any id that the book gives, so that waiting readings sort last
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def _storable(text: str) -> str:
    """Noise on a line must not make the book refuse a reading."""
    return _UNSTORABLE.sub("\N{REPLACEMENT CHARACTER}", text)


class OpenJob:
    """The window and an acquisition thread may share one. `changed` is called in the thread that made the change.

    `outage` is the cause while readings wait on this computer for the book to answer.
    """

    def __init__(self, book: Book, job: Job, now: Callable[[], datetime] = now_utc) -> None:
        self.book, self.job, self.now = book, job, now
        self.changed: Callable[[], None] = lambda: None
        left = not job.closed and any(
            b.job_created_utc == job.created_utc for b in book.jobs.spool.waiting(job.id).values()
        )
        self.outage = tr("Some were taken before this job was opened, and are not shown yet.") if left else ""
        self._lock, self._retry_at = RLock(), 0.0

    def entry(self, key: str, value: str, **details: Any) -> Entry:
        """An entry by the job's operator, made now and not yet written."""
        details = {name: _storable(each) if isinstance(each, str) else each for name, each in details.items()}
        return Entry(key=key, value=_storable(value), time_utc=self.now(), operator=self.job.header.operator, **details)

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
        """While the book does not answer, readings wait on this computer; any other change is refused."""
        if not (strike := list(strike)) and not add:
            self._deliver()
            return
        try:
            with self._lock:
                readings = not strike and all(entry.elapsed_s is not None or entry.source != TYPED for entry in add)
                if self.outage and not readings:
                    self._load()
                if any(entry.id >= _WAITING_ID for entry in strike):
                    stored = {as_made(entry): entry for entry in self.job.entries}
                    strike = [stored.get(as_made(entry), entry) for entry in strike]
                marks = {entry.id: Strike(self.now(), self.job.header.operator, reason) for entry in strike}
                added = self._store_or_spool(add) if readings else self._store(add, marks)
                kept = (structs.replace(e, strike=marks[e.id]) if e.id in marks else e for e in self.job.entries)
                self.job = structs.replace(self.job, entries=(*kept, *added))
        except ChangedElsewhere:
            self.changed()
            raise
        self.changed()

    def change_header(self, **fields: Any) -> None:
        with self._lock:
            header = structs.replace(self.job.header, **fields)
            if header == self.job.header:
                return
            try:
                self.book.jobs.change_header(self.job.id, header, seen=self.job.header)
            except ChangedElsewhere:
                self.reload()
                raise
            self.job = structs.replace(self.job, header=header)
        self.changed()

    def reload(self) -> None:
        with self._lock:
            self._load()
        self.changed()

    def _deliver(self) -> None:
        """Saving nothing, as before issuing or closing, still brings waiting readings into the book if it is back."""
        if self.outage:
            with suppress(BookUnavailable):
                self.reload()

    def _load(self) -> None:
        if self.outage:
            with suppress(ChangedElsewhere):  # closed meanwhile: the readings stay in their files
                self.book.jobs.catch_up(self.job.id)
        self.job, self.outage = self.book.jobs.load(self.job.id), ""

    def _store(self, add: Sequence[Entry], marks: dict[int, Strike]) -> list[Entry]:
        """What others have added meanwhile is taken in, unless it is under a key that this change writes."""
        if self.outage:
            self._load()
        while True:
            seen = self.job.entries[-1].id if self.job.entries else 0
            try:
                return self.book.jobs.write(self.job.id, add, marks, seen)
            except ChangedElsewhere:
                self._load()
                news = {entry.key for entry in self.job.entries if entry.id > seen}
                if not news or news & {entry.key for entry in add}:
                    raise

    def _store_or_spool(self, readings: Sequence[Entry]) -> list[Entry]:
        if not self.outage or time.monotonic() >= self._retry_at:
            try:
                return self._store(readings, {})
            except BookUnavailable as error:
                outage, self._retry_at = str(error), time.monotonic() + _RETRY_S
        else:
            outage = self.outage
        self.book.jobs.spool.keep(self.job, readings)
        self.outage = outage
        return [structs.replace(e, id=_WAITING_ID + place) for place, e in enumerate(readings, len(self.job.entries))]
