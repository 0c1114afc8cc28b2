"""Computing an issued PDF again from the readings attached to it. This shows consistency, not authorship."""

import io
import logging
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from importlib.metadata import version
from typing import Any

from pypdf import PdfReader

from tripoint.engine.errors import InputError, TripointError
from tripoint.engine.text import tr
from tripoint.records.documents import record
from tripoint.records.documents.issuing import DCC_NAME
from tripoint.records.documents.pdf import typeset_sheets
from tripoint.records.documents.rendering import render, results
from tripoint.resources import FOLDER

_VALUE = re.compile(r"\d|^\W*[A-Z]{1,3}\W*$")  # a number, an order or a class
_MOST = 30
logging.getLogger("pypdf").setLevel(logging.ERROR)


@dataclass(frozen=True)
class Verification:
    """`notes` are differences of wording between the release that issued the document and this one."""

    number: str
    readings: int
    differences: list[str]
    notes: list[str]

    @property
    def summary(self) -> str:
        if self.differences:
            return tr("No. {number} does NOT agree with the data attached to it.", number=self.number)
        return tr(
            "No. {number} agrees: its results and its pages follow from the {count} entries attached to it.",
            number=self.number,
            count=self.readings,
        )


@dataclass(frozen=True)
class _Pdf:
    """`overlays` counts each page's pictures and annotations, either of which could cover a printed value."""

    pages: list[list[str]]
    overlays: list[tuple[int, int]]
    files: dict[str, bytes]


def attached(pdf: bytes, name: str) -> bytes:
    """A file attached to the PDF, or nothing."""
    return _read(pdf).files.get(name, b"")


def verify(pdf: bytes) -> Verification:
    """InputError if the file is no PDF, or carries no readings."""
    found = _read(pdf)
    if record.FILE_NAME not in found.files:
        raise InputError(tr("This PDF carries no readings: it is a draft, a copy made by printing, or not Tripoint's."))
    attachment, source = record.read_attachment(found.files[record.FILE_NAME])
    same_release = source.version == version("tripoint")
    verification = Verification(source.number or "—", len(source.job.entries), [], [])
    differences = verification.differences
    try:
        computed = record.plain(results(source))
        differences += _unequal(attachment.results, computed, "", same_release)
        rendering = render(source, (FOLDER / "icon.svg").read_bytes() if source.logo else b"", attachment.digest)
        expected = _read(typeset_sheets(rendering.groups, {}))
    except (TripointError, ArithmeticError, AssertionError, LookupError, ValueError) as error:  # altered at will
        differences.append(tr("The attached data give no such document: {why}", why=str(error) or repr(error)))
        return verification

    printed = [(word, number) for number, page in enumerate(found.pages, 1) for word in page]
    texts = [([word for word, _ in printed], [word for page in expected.pages for word in page], False)]
    texts.append((_xml_words(found.files.get(DCC_NAME, b"")), _xml_words(rendering.dcc), True))
    for shown, due, is_dcc in texts:
        for at, was, should in _changes(shown, due):
            page = printed[min(at, len(printed) - 1)][1] if printed else 1
            place = DCC_NAME if is_dcc else tr("Page {page}", page=page)
            text = tr(
                "{place}, after “{before}”: it has “{found}”, but the data give “{due}”.",
                place=place,
                before=" ".join(shown[max(at - 4, 0) : at]),
                found=" ".join(was)[:200],
                due=" ".join(should)[:200],
            )
            wording = not same_release and [*filter(_VALUE.search, was)] == [*filter(_VALUE.search, should)]
            (verification.notes if wording else differences).append(text)
    name = "".join(source.laboratory.name.split())
    headed = [name in "".join(page) for page in found.pages]  # only a letterhead has a logo
    differences += [
        tr("Page {page} has a picture or an annotation that Tripoint did not put there.", page=number)
        for number, (pictures, annotations) in enumerate(found.overlays, 1)
        if annotations or pictures > (source.logo and (headed[number - 1] or not headed[0]))
    ]
    if len(differences) > _MOST:
        differences[_MOST:] = [tr("… and {count} more.", count=len(differences) - _MOST)]
    return verification


def _read(pdf: bytes) -> _Pdf:
    try:
        reader = PdfReader(io.BytesIO(pdf))
        return _Pdf(
            [page.extract_text().split() for page in reader.pages],
            [(len(page.images), len(page.annotations or ())) for page in reader.pages],
            {name: versions[-1] for name, versions in reader.attachments.items()},
        )
    except Exception as error:  # pypdf answers a damaged file with errors of every kind
        raise InputError(tr("The file cannot be read as a PDF: {why}", why=error)) from error


def _xml_words(xml: bytes) -> list[str]:
    return xml.decode("utf-8", "replace").replace("<", " <").replace(">", "> ").split()


def _changes(shown: list[str], due: list[str]) -> Iterator[tuple[int, list[str], list[str]]]:
    if shown != due:
        for tag, start, end, due_start, due_end in SequenceMatcher(None, shown, due, autojunk=False).get_opcodes():
            if tag != "equal":
                yield start, shown[start:end], due[due_start:due_end]


def _unequal(stored: Any, computed: Any, name: str, same_release: bool) -> Iterator[str]:
    """Walk the attached results. From another release, only the verdict, figures and budgets are comparable."""
    if isinstance(stored, dict) and isinstance(computed, dict):
        label = str(computed.get("label", name))
        for key in computed if same_release else ("verdict", "figures", "budgets", "text", "value", "known_u"):
            if key in computed and (same_release or stored.get(key)):
                yield from _unequal(stored.get(key), computed[key], label or key, same_release)
    elif isinstance(stored, list) and isinstance(computed, list) and len(stored) == len(computed):
        for old, new in zip(stored, computed, strict=True):
            yield from _unequal(old, new, name, same_release)
    elif isinstance(stored, list) and not same_release:
        return  # the pages still show any difference that matters
    elif stored != computed and not _close(stored, computed):
        found, due = str(stored)[:200], str(computed)[:200]
        yield tr(
            "Attached result “{name}”: it has “{found}”, but the data give “{due}”.", name=name, found=found, due=due
        )


def _close(stored: object, computed: object) -> bool:
    """Unrounded values, and sensitivities above all, differ in their last bits from one computer to the next."""
    if not isinstance(stored, float) or not isinstance(computed, float):
        return False
    return math.isclose(stored, computed, rel_tol=1e-6, abs_tol=1e-9)
