"""A text file as rows, in any usual encoding and with any usual delimiter."""

import csv
import re
from collections.abc import Generator, Iterable, Iterator
from contextlib import suppress
from functools import partial

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.records.batch.encodings import code_page, marked_encoding, undecodable
from tripoint.records.batch.source import BLOCK_BYTES, Source

_DELIMITERS = ";\t,"  # a file of one column gets the first, so its commas are decimal marks
_UNSEEN = "\0\x1a\ufeff\u200b"
_FOREIGN_FORMATS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"SQLite format", b"{\\rtf")


def not_a_table() -> InputError:
    return InputError(tr("This is neither a CSV file nor an XLSX workbook. Save it as one of these."))


def text_sources(path: str, head: bytes, given_encoding: str) -> list[Source]:
    """The file with each delimiter. It is read through once here, so that nothing fails halfway."""
    if head.startswith(_FOREIGN_FORMATS):
        raise not_a_table()
    encoding = given_encoding or marked_encoding(head)
    try:
        try:
            length, found = _survey(path, encoding)
        except UnicodeDecodeError:
            if given_encoding or encoding != "utf-8" or head.startswith(b"\xef\xbb\xbf"):
                raise
            if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > len(head) / 50:
                raise not_a_table() from None
            length, found = _survey(path, encoding := code_page(path))
    except UnicodeDecodeError:
        raise undecodable(path, encoding) from None
    except (LookupError, UnicodeError):
        raise InputError(tr("The file cannot be read in the encoding “{name}”.", name=encoding), "encoding") from None
    return [
        Source(
            partial(_rows, path, encoding, delimiter, found),
            length,
            delimiter=delimiter,
            encoding=encoding,
            commas=('"' if delimiter == "," else ",") in found,
        )
        for delimiter in _DELIMITERS
    ]


def _survey(path: str, encoding: str) -> tuple[int, set[str]]:
    """The number of lines, and which of the characters that need care occur."""
    length, found, last = 0, set[str](), "\n"
    with open(path, encoding=encoding) as file:
        while text := file.read(BLOCK_BYTES):
            if len(text) == BLOCK_BYTES and "\n" not in text:
                raise not_a_table()
            length, last = length + text.count("\n"), text[-1]
            found.update(character for character in f'",`{_UNSEEN}' if character in text)
    return length + (last != "\n"), found


def _rows(path: str, encoding: str, delimiter: str, found: set[str]) -> Generator[list[str], None, None]:
    with open(path, encoding=encoding) as file:
        lines: Iterable[str] = file
        for character in found.intersection(_UNSEEN):
            lines = _without(character, lines)
        if "`" in found:  # the fence round text copied from a chat or a manual
            lines = ("\n" if line.startswith("```") else line for line in lines)
        rows = _quoted(lines, delimiter) if '"' in found else (line.split(delimiter) for line in lines)
        for row in rows:
            yield list(map(str.strip, row))


def _without(character: str, lines: Iterable[str]) -> Iterator[str]:
    return (line.replace(character, "") for line in lines)


def _quoted(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    """Where the quotes of a record do not pair up, each of its lines is a row: a stray quote swallows no others."""
    record: list[str] = []

    def noted() -> Iterator[str]:
        for line in lines:
            record.append(line)
            yield line

    reader = csv.reader(noted(), delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        try:
            for row in reader:
                record.clear()
                yield row
            return
        except csv.Error:
            yield from (_line(line, delimiter) for line in record)
            record.clear()


def _line(line: str, delimiter: str) -> list[str]:
    with suppress(csv.Error):
        return next(
            csv.reader([re.sub(r'" +(?=[,;\t\n])', '"', line)], delimiter=delimiter, skipinitialspace=True, strict=True)
        )
    return line.split(delimiter)
