import re
from io import BytesIO

import numpy as np
import pytest
from msgspec import structs
from pypdf import PdfReader

from support.prt import DAY, fill, registered_job
from tripoint.engine.job import Customer
from tripoint.records.book.registers import Laboratory
from tripoint.records.documents import issuing
from tripoint.resources import FOLDER

LABORATORY = Laboratory("Test Laboratory", logo=(FOLDER / "icon.svg").read_bytes())
ENTRIES = {"refusal": {"inspection.condition": "no"}, "extension": {"last.r0_ohm": "25", "decision": "extend"}}


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages]


def finished(book, entries=None, **header):
    work = registered_job(book, entries, **header)
    fill(work)
    return work.job


@pytest.mark.parametrize(
    ("form", "code", "expected"),
    [
        ("coefficients", "en", ["Legalization certificate", "25.0000 Ω", "1.39265", "2.56870", "1.4963", "3.9853"]),
        ("coefficients", "pl", ["Świadectwo legalizacji", "25,0000 Ω", "1,39265", "2,56870", "1,4963", "2028-03-31"]),
        ("table", "en", ["1.39265", "1.20 50.5528", "2.00 261.0071", "630.7400", "valid until 2028-03-31"]),
        ("table", "pl", ["1,39265", "1,20 50,5528", "2,00 261,0071", "etalon kontrolny I rzędu"]),
        ("extension", "en", ["Extension", "certificate OLD-1"]),
        ("extension", "pl", ["Przedłużenie", "świadectwie OLD-1"]),
        ("refusal", "en", ["Refusal of legalization", "undamaged"]),
        ("refusal", "pl", ["Odmowa legalizacji", "nieuszkodzone"]),
    ],
)
def test_each_form_in_each_language(book, form, code, expected):
    pdf = book.certificates.pdf(issuing.issue(book, finished(book, ENTRIES.get(form)), form, code, DAY))
    reader, texts = PdfReader(BytesIO(pdf)), pages(pdf)
    assert b"<pdfaid:part>3</pdfaid:part>" in reader.xmp_metadata.stream.get_data()
    assert len(texts) == (3 if form == "table" else 1)
    for number, (page, text) in enumerate(zip(reader.pages, texts, strict=True), 1):
        assert (page.mediabox.width, page.mediabox.height) == pytest.approx((595.28, 841.89), abs=0.01)
        assert {"en": "Page {} of {}", "pl": "Strona {} z {}"}[code].format(number, len(texts)) in text
        assert "2026/0001" in text and not re.search("DRAFT|PROJEKT", text)
    whole = " ".join(texts).replace("\u2126", "Ω")
    assert not [part for part in [*expected, "Test Laboratory", "T-100", "Test bridge, B-7"] if part not in whole]


def test_the_table_keeps_its_promise_about_interpolation(book):
    text = " ".join(pages(issuing.draft(finished(book), LABORATORY, "table", "en", DAY))[1:])
    t_c = np.array([float(t) for _, t in sorted(re.findall(r"\b(\d\.\d\d) (\d+\.\d{4})\b", text))])
    assert len(t_c) == 228
    worst_mk = 1000 * np.diff(t_c, 2)[-10:].mean() / 8  # the sag of a chord, where the curve bends most
    assert worst_mk <= float(re.search(r"at most ([\d.]+) mK", text)[1])


def test_a_customers_text_stays_text(book):
    name = '#panic("x") *Żółć* $a^2$ <b> @c \\ ] {n} Прибор'
    job = finished(book, customer=Customer(name))
    assert name in pages(issuing.draft(job, LABORATORY, "coefficients", "pl", DAY))[0]


def test_the_same_bytes_twice_and_watermarks_on_every_page(book):
    job = finished(book)
    job = job.with_entries([structs.replace(job.entries[-1], simulated=True)])
    pdf = issuing.draft(job, LABORATORY, "table", "en", DAY)
    assert pdf == issuing.draft(job, LABORATORY, "table", "en", DAY)
    assert all("DRAFT" in text and "SIMULATED" in text for text in pages(pdf))
