"""An issued PDF of every procedure, and its digital certificate."""

import io
import re
import time
from datetime import date
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

from support import issued
from support.its90 import OUTSIDE
from support.window import pdf_text
from tripoint.engine.plugins import module_names
from tripoint.records.book import Book
from tripoint.records.documents import issuing, record
from tripoint.records.documents.model import Document, Paragraph
from tripoint.records.documents.pdf import Frame, typeset
from tripoint.records.documents.verify import attached, verify

CALIBRATED = ["prt_ipts68", "prt_its90", "prt_its90_comparison", "rtd_platinum", "rtd_copper", "rtd_nickel"]
NAMES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}


@pytest.fixture(scope="module")
def pdf_of(tmp_path_factory):
    @cache
    def made(procedure):
        with Book(tmp_path_factory.mktemp(procedure) / "book.sqlite") as book:
            return issued.issue(book, procedure)

    return made


@pytest.fixture
def far_east(monkeypatch):
    """Moves to a zone where noon UTC is already tomorrow. Windows cannot, and stays in its own."""

    def move():
        monkeypatch.setenv("TZ", "XXX-14")
        reset()

    reset = getattr(time, "tzset", lambda: None)
    yield move
    monkeypatch.undo()
    reset()


def test_no_procedure_is_left_out():
    assert set(module_names("tripoint.records.documents.procedures")) == set(issued.MAKERS)


@pytest.mark.parametrize("procedure", issued.MAKERS)
def test_it_verifies_in_another_time_zone_and_a_name_stays_text(pdf_of, far_east, procedure):
    pdf = pdf_of(procedure)
    assert issued.HOSTILE in pdf_text(pdf)
    assert bool(attached(pdf, issuing.DCC_NAME)) == (procedure in CALIBRATED)
    far_east()
    found = verify(pdf)
    assert (found.differences, found.notes) == ([], [])


def test_a_document_keeps_the_day_of_the_laboratory_that_issued_it(book, far_east, monkeypatch):
    far_east()
    pdf = issued.issue(book, "prt_ipts68", "pl+en")
    assert issued.prt.NOW.astimezone().date().isoformat() in pdf_text(pdf).partition("Date of the calibration")[2][:12]
    monkeypatch.setenv("TZ", "XXX+11")
    getattr(time, "tzset", lambda: None)()
    assert verify(pdf).differences == []


@pytest.fixture(scope="module")
def schema():
    path = OUTSIDE / "dcc/schema/v3.3.0/dcc.xsd"
    if not path.exists():
        pytest.skip("PTB's schema is not beside the checkout, in shared/reference/outside/dcc")
    etree = pytest.importorskip("lxml.etree")
    loaded = etree.XMLSchema(etree.parse(path))
    return lambda xml: "" if loaded.validate(etree.fromstring(xml)) else str(loaded.error_log)


@pytest.mark.parametrize("procedure", CALIBRATED)
def test_the_dcc_is_valid_against_the_schema(schema, pdf_of, procedure):
    xml = attached(pdf_of(procedure), issuing.DCC_NAME)
    assert schema(xml) == ""
    assert "uniqueIdentifier" in schema(re.sub(rb"(<dcc:uniqueIdentifier>)[^<]+", rb"\1", xml))


def test_the_dcc_of_a_polish_amendment_is_valid(schema, book):
    first = issuing.issue(book, issued.finished(book, "prt_its90").job, "calibration", "en", issued.DAY)
    job = book.certificates.amend(first, "Ola", "Another language")
    xml = attached(book.certificates.pdf(issuing.issue(book, job, "calibration", "pl+en", issued.DAY)), "dcc.xml")
    assert schema(xml) == ""
    assert ElementTree.fromstring(xml).findtext(".//dcc:replacedUniqueIdentifier", None, NAMES) == first.number
    assert "niepewność rozszerzona".encode() in xml


@pytest.mark.parametrize("procedure", CALIBRATED)
def test_the_dcc_has_the_values_that_are_printed(pdf_of, procedure):
    root = ElementTree.fromstring(attached(pdf_of(procedure), issuing.DCC_NAME))
    text = pdf_text(pdf_of(procedure)).replace("−", "-")
    assert root.findtext(".//dcc:customer/dcc:name/dcc:content", None, NAMES) == issued.HOSTILE
    assert f"No. {root.findtext('.//dcc:uniqueIdentifier', None, NAMES)}" in text
    digital = [
        tuple(real.findtext(f".//si:{tag}", None, NAMES) for tag in ("value", "valueExpandedMU", "coverageFactor"))
        for real in root.iterfind(".//si:real[si:measurementUncertaintyUnivariate]", NAMES)
    ]
    assert len(digital) >= 2
    printed = re.findall(r"(-?[\d.]+) ± ([\d.]+)(?:\) (?:× 10(\S+) )?\S+)?, k = (\d+\.\d\d)", text)
    powers = {"": "", "⁻³": "e-3", "⁻⁷": "e-7"}
    assert digital == [(value + powers[power], u + powers[power], k) for value, u, power, k in printed]


def test_a_pdf_with_attachment_format_1_still_verifies():
    pdf = (Path(__file__).parents[1] / "data/formats/report-1.pdf").read_bytes()
    assert record.read_attachment(attached(pdf, record.FILE_NAME))[0].format == 1
    assert verify(pdf).differences == []


@pytest.mark.parametrize("lines", range(44, 53))
def test_signatures_keep_some_text_and_come_before_the_end_mark(lines):
    document = Document(title="Title", blocks=[Paragraph(f"Line {n}.") for n in range(lines)], end="The end.")
    pdf = typeset(document, Frame(day=date(2026, 1, 1), signatures=[("Signed", "Ola")]))
    last = PdfReader(io.BytesIO(pdf)).pages[-1].extract_text()
    assert last.index(f"Line {lines - 1}.") < last.index("Signed") < last.index("The end.")
