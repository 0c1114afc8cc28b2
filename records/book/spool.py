"""Readings that wait on this computer's disk while the book does not answer."""

import os
from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path

import msgspec

from tripoint.engine.job import Entry
from tripoint.records.files import data_folder, replacing


class Spool:
    """One small file for each write, so that a kill spoils none and two programs never share one."""

    def __init__(self, book_location: str) -> None:
        self._name = sha256(os.fsencode(book_location)).hexdigest()[:16]

    def _folder(self) -> Path:
        return data_folder() / "waiting" / self._name

    def keep(self, job_id: int, entries: Sequence[Entry]) -> None:
        """They are on disk when this returns."""
        count = len(list(self._folder().glob(f"{job_id}-*.json")))
        with replacing(self._folder() / f"{job_id}-{count:08d}-{os.urandom(4).hex()}.json") as partial:
            partial.parent.mkdir(parents=True, exist_ok=True)
            with partial.open("wb") as file:
                file.write(msgspec.json.encode({"format": 1, "entries": entries}))
                file.flush()
                os.fsync(file.fileno())

    def waiting(self, job_id: int) -> dict[Path, list[Entry]]:
        """Oldest first. A file that cannot be read stays where it is."""
        found = {}
        for path in sorted(self._folder().glob(f"{job_id}-*.json")):
            try:
                found[path] = msgspec.convert(msgspec.json.decode(path.read_bytes())["entries"], list[Entry])
            except (OSError, KeyError, TypeError, msgspec.DecodeError):
                continue
        return found
