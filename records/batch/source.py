"""What the readers of text files and of workbooks share: the limits, the opened file, and what they return."""

import os
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import IO

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr

MOST_ROWS = 2_000_000
MOST_BYTES = 200_000_000
BLOCK_BYTES = 1 << 20


class Stored(str):
    """A cell that a workbook holds as a number: its point is a decimal point whatever the other cells do."""

    __slots__ = ()


@dataclass(frozen=True)
class Source:
    """One way to see a file as rows: a worksheet, or the text split at one delimiter.

    `rows` starts again at each call. It yields every row, empty ones too, with
    trimmed cells. `length` is about their number. Without `commas`, it is known that no cell holds one.
    """

    rows: Callable[[], Generator[list[str], None, None]]
    length: int
    sheet: str = ""
    delimiter: str = ""
    encoding: str = ""
    commas: bool = True


def too_many_rows() -> InputError:
    return InputError(tr("The file has more than {most} million rows. Split it.", most=f"{MOST_ROWS / 1e6:g}"))


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(tr("The file holds more than {most} MB of data. Split it.", most=f"{MOST_BYTES / 1e6:g}"))


@contextmanager
def seekable_path(path: str) -> Iterator[str]:
    """The path of a file that can be read more than once. Standard input (`-`) or a pipe is copied to one."""
    with ExitStack() as stack:
        try:
            stream: IO[bytes] = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            if path != "-" and os.path.isfile(path):
                check_bytes(os.path.getsize(path))
            else:
                import tempfile

                path = os.path.join(stack.enter_context(tempfile.TemporaryDirectory()), "input")
                with open(path, "wb") as copy:
                    while block := stream.read(BLOCK_BYTES):
                        check_bytes(copy.tell() + len(block))
                        copy.write(block)
        except OSError as error:
            raise InputError(tr("{path} cannot be read: {why}", path=path, why=error.strerror or error)) from error
        yield path


def column_letters(place: int) -> str:
    """A for 0, AA for 26."""
    return (column_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)
