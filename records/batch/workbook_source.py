"""The worksheets of an XLSX workbook as rows (ECMA-376, SpreadsheetML).

openpyxl keeps something of every row that it has read, even in its read-only mode, so the rows are streamed here.
"""

import posixpath
import re
import zlib
from array import array
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cache, partial
from xml.etree.ElementTree import Element, ParseError, iterparse
from zipfile import BadZipFile, ZipFile

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.records.batch.source import BLOCK_BYTES, MOST_ROWS, Source, Stored, check_bytes, too_many_rows
from tripoint.records.batch.text_source import not_a_table

_BUILT_IN = {"9": "0%", "10": "0%"} | dict.fromkeys(map(str, (*range(14, 23), 45, 46, 47)), "d")
_MOST_COLUMNS = 16_384
_ROW_END = re.compile(rb"</(?:\w+:)?row>")
_ESCAPED = re.compile("_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")


@contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (
        BadZipFile,
        zlib.error,
        ParseError,
        EOFError,
        LookupError,
        ValueError,
        ArithmeticError,
        RuntimeError,
    ) as error:
        raise InputError(tr("The workbook is damaged: {why}", why=str(error)[:200])) from error


@contextmanager
def workbook_sources(path: str) -> Iterator[list[Source]]:
    """The sheets that are in sight, in their order."""
    with _readable():
        archive = ZipFile(path)
    with archive:
        with _readable():
            check_bytes(sum(member.file_size for member in archive.infolist()))
            sources = _Workbook(archive).sources
        yield sources


class _Workbook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        main = next((part for kind, part in self._links("").values() if kind == "officeDocument"), "")
        if not main.endswith(".xml") or main.startswith(("word/", "ppt/")):
            raise not_a_table()
        links = self._links(main)
        self.sources = []
        for sheet in self._children(main, "sheets"):
            kind, part = links[next(value for key, value in sheet.items() if key.endswith("}id"))]
            if kind == "worksheet" and sheet.get("state", "visible") == "visible":
                self.sources.append(Source(partial(self._rows, part), self._length(part), sheet.get("name", "")))
        self._from_1904 = re.search(rb"date1904=.(1|true)", archive.read(main)) is not None
        parts = dict(links.values())
        self._formats = self._number_formats(parts["styles"]) if "styles" in parts else {}
        self._strings, self._ends = bytearray(), array("L", [0])  # a tenth of the room of a list of str
        for item in self._children(parts["sharedStrings"], "sst") if "sharedStrings" in parts else ():
            self._strings += _text(item).encode()
            self._ends.append(len(self._strings))

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """A part's relationships: identifier to kind and path."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self._archive.namelist():
            raise not_a_table()
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self._children(listing, "Relationships")
        }

    def _children(self, part: str, parent_name: str) -> Iterator[Element]:
        """The children of the first element of that name, each forgotten when the next is read."""
        with self._archive.open(part) as stream:
            events = iterparse(stream, ("start", "end"))
            parent = next((element for _, element in events if element.tag.rpartition("}")[2] == parent_name), None)
            child: Element | None = None
            for _, element in events:
                if child is not None and parent is not None and element is child:
                    yield child
                    parent.remove(child)
                    child = None
                elif element is parent:
                    return
                elif child is None:
                    child = element

    def _length(self, part: str) -> int:
        count, tail = 0, b""
        with self._archive.open(part) as stream:
            while block := stream.read(BLOCK_BYTES):  # to its end, where the checksum is tested
                whole, _, tail = (tail[-20:] + block).rpartition(b">")
                count += len(_ROW_END.findall(whole + b">"))
        if count > MOST_ROWS + 1:
            raise too_many_rows()
        return count

    def _number_formats(self, part: str) -> dict[str, Callable[[str], str]]:
        """The styles under which a number stands for something else: a percentage, an identifier or a date."""
        codes = _BUILT_IN | {one.get("numFmtId"): one.get("formatCode", "") for one in self._children(part, "numFmts")}
        formats: dict[str, Callable[[str], str]] = {}
        for index, style in enumerate(self._children(part, "cellXfs")):
            code = re.sub(r'"[^"]*"|\[[^]]*]|[\\_*].', "", codes.get(style.get("numFmtId", ""), "")).split(";")[0]
            if "%" in code:
                formats[str(index)] = lambda value: f"{Decimal(f'{float(value):.15g}').scaleb(2):f}%"
            elif re.fullmatch("00+", code):
                formats[str(index)] = partial(_padded, width=len(code))
            elif re.search("[dmyhs]", code, re.IGNORECASE) and code.lower() != "standard":
                formats[str(index)] = partial(_date, from_1904=self._from_1904)
        return formats

    def _rows(self, part: str) -> Generator[list[str], None, None]:
        number = 0
        with _readable():
            for row in self._children(part, "sheetData"):
                previous, number = number, int(row.get("r") or number + 1)
                if number > MOST_ROWS + 200:
                    raise too_many_rows()
                yield from ([] for _ in range(number - previous - 1))
                cells: list[str] = []
                space, place = row.tag.removesuffix("row"), -1
                for cell in row:
                    place = _place(name.rstrip("0123456789")) if (name := cell.get("r")) else place + 1
                    if text := self._cell(cell, space):
                        cells += [""] * (place + 1 - len(cells))
                        cells[place] = text
                yield cells

    def _cell(self, cell: Element, space: str) -> str:
        kind, value = cell.get("t", "n"), cell.findtext(space + "v")
        if kind == "inlineStr":
            return "".join(_text(item) for item in cell.findall(space + "is"))
        if not value:
            formula = cell.findtext(space + "f")
            return f"={formula}" if formula and kind != "str" else ""  # saved without its result
        if kind == "n":
            return self._formats.get(cell.get("s", "0"), _number)(value)
        if kind == "s":
            return self._strings[self._ends[int(value)] : self._ends[int(value) + 1]].decode()
        return ("FALSE", "TRUE")[value == "1"] if kind == "b" else value.strip()


@cache
def _place(letters: str) -> int:
    place = sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1
    if not 0 <= place < _MOST_COLUMNS:
        raise ValueError(letters)
    return place


def _text(item: Element) -> str:
    """A string with all its runs, but without phonetic hints."""
    space = item.tag[: item.tag.find("}") + 1]
    text = "".join(holder.findtext(space + "t") or "" for holder in (item, *item.findall(space + "r")))
    text = _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "").strip()


def _number(value: str) -> str:
    """Workbooks hold 20.1 as 20.100000000000001; this gives the shortest digits of the same number."""
    return Stored(value if value.isdigit() else repr(float(value)).removesuffix(".0"))


def _padded(value: str, width: int) -> str:
    number = _number(value)
    return number.zfill(width) if number.isdigit() else number


def _date(value: str, from_1904: bool) -> str:
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    try:
        return str(from_excel(float(value), MAC_EPOCH if from_1904 else WINDOWS_EPOCH)).removesuffix(" 00:00:00")
    except (OverflowError, ValueError):
        return _number(value)
