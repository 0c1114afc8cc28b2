"""`tripoint verify` on true and on altered certificates."""

import base64
import io
import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import structs
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText

from support.prt import DAY, fill, registered_job
from tripoint.cli.main import main
from tripoint.engine.errors import InputError
from tripoint.records.book import Book
from tripoint.records.documents import issuing, record
from tripoint.records.documents.model import Document
from tripoint.records.documents.pdf import Frame, typeset, typeset_sheets
from tripoint.records.documents.rendering import render
from tripoint.records.documents.verify import attached, verify


@pytest.fixture(scope="module")
def pdf(tmp_path_factory):
    with Book(tmp_path_factory.mktemp("issued") / "book.sqlite") as book:
        work = registered_job(book)
        fill(work)
        return book.certificates.pdf(issuing.issue(book, work.job, "coefficients", "pl+en", DAY))


def forged(pdf, data=lambda attachment: None, pages=lambda text: text):
    """The certificate typeset anew with its true digest, but with its attachment or its printed text changed."""
    attachment, source = record.read_attachment(attached(pdf, record.FILE_NAME))
    groups = render(source, b"", attachment.digest).groups
    sheet = groups[0][-1]
    text = pages(json.dumps(record.plain(sheet.document), ensure_ascii=False))
    groups[0][-1] = structs.replace(sheet, document=json.loads(text))
    altered = record.plain(attachment)
    data(altered)
    return typeset_sheets(groups, {record.FILE_NAME: json.dumps(altered).encode()})


def reading(attachment, key):
    return next(entry for entry in attachment["record"]["job"]["entries"] if entry["key"] == key)


def test_a_true_certificate_agrees_without_a_book_in_any_time_zone(pdf, tmp_path):
    (tmp_path / "true.pdf").write_bytes(pdf)
    command = [sys.executable, "-m", "tripoint.cli", "verify", str(tmp_path / "true.pdf")]
    done = subprocess.run(command, env=os.environ | {"TZ": "XXX-14"}, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout[:20]) == (0, "No. 2026/0001 agrees")
    assert verify(forged(pdf)).differences == []


def test_both_languages_share_one_number_and_one_count_of_pages(pdf):
    polish, english = (page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
    assert "Strona 1 z 2" in polish
    assert "25,0000" in polish
    assert "Page 2 of 2" in english


def test_one_altered_reading_fails(pdf, tmp_path):
    altered = forged(pdf, data=lambda attachment: reading(attachment, "cycle1.2.r").update(value="64.2176000"))
    (tmp_path / "altered.pdf").write_bytes(altered)
    result = CliRunner().invoke(main, ["verify", str(tmp_path / "altered.pdf")])
    assert result.exit_code == 1
    assert "Attached result “Cycle 1: W(Zn)”" in result.output


def test_an_alteration_that_moves_no_result_fails_by_the_digest(pdf):
    altered = forged(pdf, data=lambda attachment: reading(attachment, "cycle1.2.r").update(operator="Someone"))
    assert "data”" in verify(altered).differences[-1]


def test_one_altered_printed_value_fails(pdf):
    (difference,) = verify(forged(pdf, pages=lambda text: text.replace('"1.39265"', '"1.39266"'))).differences
    assert difference.startswith("Page 2")
    assert "it has “1.39266”, but the data give “1.39265”" in difference


def test_an_altered_attached_result_fails(pdf):
    altered = forged(pdf, data=lambda attachment: attachment["results"]["figures"][0].update(text="25.0001"))
    assert "R(0 °C)" in verify(altered).differences[0]


def test_a_note_stuck_over_the_page_fails(pdf):
    writer, out = PdfWriter(clone_from=io.BytesIO(pdf)), io.BytesIO()
    writer.add_annotation(0, FreeText(text="25,0100", rect=(100, 500, 200, 520)))
    writer.write(out)
    assert "annotation" in verify(out.getvalue()).differences[0]


def test_only_a_letterhead_may_have_a_picture(book):
    dot = base64.b64decode(
        "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
    )
    work = registered_job(book)
    fill(work)
    book.registers.save_laboratory(structs.replace(book.registers.laboratory(), logo=dot), "Ola")
    true = book.certificates.pdf(issuing.issue(book, work.job, "table", "en", DAY))
    assert verify(true).differences == []
    writer, out = PdfWriter(clone_from=io.BytesIO(true)), io.BytesIO()
    picture = typeset(Document(title="", blocks=[]), Frame(day=DAY, logo=dot))
    writer.pages[1].merge_page(PdfReader(io.BytesIO(picture)).pages[0])
    writer.write(out)
    assert verify(out.getvalue()).differences[-1].startswith("Page 2 has a picture")


def test_a_later_release_forgives_wording_but_no_value(pdf, monkeypatch):
    monkeypatch.setattr("tripoint.records.documents.verify.version", lambda name: "99.0")
    reworded = verify(forged(pdf, pages=lambda text: text.replace("It lapses", "It ends")))
    assert (reworded.differences, len(reworded.notes)) == ([], 1)
    assert verify(forged(pdf, pages=lambda text: text.replace("of order I", "of order II"))).differences


@pytest.mark.parametrize(
    ("alter", "cause"),
    [
        (lambda pdf: pdf[:2000], "cannot be read as a PDF"),
        (lambda pdf: forged(pdf, data=lambda attachment: attachment.update(format=2)), "format 2"),
        (lambda pdf: forged(pdf, data=lambda attachment: attachment["record"].pop("job")), "`job`"),
    ],
)
def test_a_file_that_cannot_be_checked_is_named(pdf, alter, cause):
    with pytest.raises(InputError, match=cause):
        verify(alter(pdf))


def test_a_draft_carries_no_readings(book):
    work = registered_job(book, {"refusal": "broken"})
    with pytest.raises(InputError, match="draft"):
        verify(issuing.draft(work.job, book.registers.laboratory(), "refusal", "en", DAY))


@pytest.fixture(scope="module")
def whole(pdf):
    return attached(pdf, record.FILE_NAME)


@settings(max_examples=60)
@given(st.data())
def test_a_damaged_attachment_is_read_or_refused_but_never_crashes(whole, data):
    at = data.draw(st.integers(0, 1500))
    damaged = whole[:at] + data.draw(st.binary(max_size=4)) + whole[at + data.draw(st.integers(0, 9)) :]
    try:
        attachment, _ = record.read_attachment(damaged)
    except InputError as error:
        cause = str(error)
    else:
        assert (attachment.digest == record.read_attachment(whole)[0].digest) == (
            attachment.record == json.loads(whole)["record"]
        )
        return
    assert cause.startswith("The attached readings cannot be used")
