"""Typesetting as PDF/A-3b. The text goes to Typst as JSON data, so nothing in it is ever read as markup."""

from datetime import UTC, date, datetime, time

import msgspec
from msgspec import Struct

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


def typeset(document: Document, frame: Frame) -> bytes:
    """The same input gives the same bytes, as long as the bundled fonts have every character."""
    import typst

    data = {
        "document": document,
        "frame": msgspec.structs.replace(frame, logo=b""),
        "logo": list(frame.logo),
        "language": current_language(),
        "page": tr("Page {n} of {m}", n="{n}", m="{m}"),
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
