"""Readings that wait on this computer's disk while the book does not answer."""

import os
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from hashlib import sha256
from pathlib import Path

import msgspec

from tripoint.engine.job import Entry, Job
from tripoint.records.files import data_folder, replacing


class Batch(msgspec.Struct):
    """The job's time of registration tells it from another that has its id since a restore."""

    format: int
    job_created_utc: datetime
    entries: list[Entry]


class Spool:
    """One small file for each write, so that a kill spoils none and two programs never share one."""

    def __init__(self, book_location: str) -> None:
        self._name = sha256(os.fsencode(book_location)).hexdigest()[:16]

    def _folder(self) -> Path:
        return data_folder() / "waiting" / self._name

    def keep(self, job: Job, entries: Sequence[Entry]) -> None:
        """They are on disk when this returns."""
        count = len(list(self._folder().glob(f"{job.id}-*.json")))
        with replacing(self._folder() / f"{job.id}-{count:08d}-{os.urandom(4).hex()}.json") as partial:
            partial.parent.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(msgspec.json.encode(Batch(1, job.created_utc, list(entries))))

    def waiting(self, job_id: int) -> dict[Path, Batch]:
        """Oldest first. A file that cannot be read stays where it is."""
        found = {}
        for path in sorted(self._folder().glob(f"{job_id}-*.json")):
            with suppress(OSError, msgspec.DecodeError):
                found[path] = msgspec.json.decode(path.read_bytes(), type=Batch)
        return found
