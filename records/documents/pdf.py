"""Typesetting as PDF/A-3b. The text goes to Typst as JSON data, so nothing in it is ever read as markup."""

from datetime import UTC, date, datetime, time

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from tripoint.engine.errors import TripointError
from tripoint.engine.text import current_language, tr
from tripoint.records.documents.model import Document
from tripoint.resources import FOLDER


class Frame(Struct, frozen=True, kw_only=True):
    """What surrounds a document's own content. Without `signatures` there is no place to sign."""

    day: date
    laboratory: str = ""
    address: str = ""
    logo: bytes = b""
    number: str = ""
    place_and_date: str = ""
    signatures: list[tuple[str, str]] = []
    watermark: str = ""
    landscape: bool = False
    stamp: str = ""


class Sheet(Struct, frozen=True):
    """A document in one language. `page` is that language's "Page {n} of {m}"."""

    document: Document
    frame: Frame
    language: str
    page: str

    @classmethod
    def of(cls, document: Document, frame: Frame) -> "Sheet":
        return cls(document, frame, current_language(), tr("Page {n} of {m}", n="{n}", m="{m}"))


def typeset(document: Document, frame: Frame) -> bytes:
    return typeset_sheets([[Sheet.of(document, frame)]], {})


def typeset_sheets(groups: list[list[Sheet]], files: dict[str, bytes]) -> bytes:
    """Each group counts its own pages, and `files` (UTF-8) are attached. The first sheet gives the logo and date.

    The same input gives the same bytes, as long as the bundled fonts have every character.
    """
    import typst

    frame = groups[0][0].frame
    data = {
        "groups": [[replace(sheet, frame=replace(sheet.frame, logo=b"")) for sheet in group] for group in groups],
        "logo": list(frame.logo),
        "files": {name: content.decode() for name, content in files.items()},
    }

    def run(*, system_fonts: bool) -> bytes:
        pdf = typst.compile(
            (FOLDER / "templates" / "document.typ").read_bytes(),
            sys_inputs={"data": msgspec.json.encode(data).decode()},
            pdf_standards=["a-3b"],
            ignore_system_fonts=not system_fonts,
            timestamp=datetime.combine(frame.day, time(12), UTC),
        )
        assert isinstance(pdf, bytes)
        return pdf

    try:
        return run(system_fonts=False)
    except typst.TypstError:
        try:  # a name in a script that the bundled fonts lack
            return run(system_fonts=True)
        except typst.TypstError as error:
            raise TripointError(tr("The document cannot be typeset: {why}", why=error.message)) from error
