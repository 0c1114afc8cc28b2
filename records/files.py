"""Where Tripoint keeps its files, and how it writes one."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tripoint.engine.errors import TripointError
from tripoint.engine.text import tr


def data_folder() -> Path:
    """The user's data folder, or the one that TRIPOINT_HOME names."""
    import platformdirs

    return Path(os.environ.get("TRIPOINT_HOME") or platformdirs.user_data_path("Tripoint", appauthor=False))


def safe_name(text: str) -> str:
    """Users' text as part of a file name, on any system."""
    return re.sub(r"[^\w-]+", "-", text).strip("-")[:80] or "untitled"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a path to write to; it becomes `path` only if the block ends well, so a failure spoils no older file."""
    partial = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        yield partial
        with partial.open("rb+") as file:  # Windows flushes only what is open for writing
            os.fsync(file.fileno())
        partial.replace(path)
        _flush_folder(path.parent)
    except OSError as error:
        raise TripointError(tr("{path} cannot be written: {why}", path=path, why=error.strerror or error)) from error
    finally:
        with suppress(OSError):
            partial.unlink()


def _flush_folder(folder: Path) -> None:
    """So that the new name outlasts a power cut. Windows opens no folder."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def write_file(path: Path, data: bytes) -> None:
    with replacing(path) as partial:
        partial.write_bytes(data)
