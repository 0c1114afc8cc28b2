import io
from datetime import date

from pypdf import PdfReader

from support import rtd
from tripoint.records.documents import issuing
from tripoint.records.documents.verify import verify

DAY = date(2028, 2, 29)


def pages(book, job, form, code="en"):
    work = rtd.in_book(book, job)
    pdf = book.certificates.pdf(issuing.issue(book, work.job, form, code, DAY))
    return pdf, [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def test_the_batch_of_annexes_3_and_5_prints_at_once(book):
    job = rtd.with_values(rtd.annex_3(), {"class": "1", "sensor.3.remark": "#bent *sheath*"})
    pdf, (*protocol, first, second, third) = pages(book, job, "results")
    text = " ".join(protocol)
    for line in ("ΔR0, Ω 0.010 0.015 0.015", "0 °C, mean, Ω 100.025 99.981 100.003", "Reading sheet: 500 °C, series 3"):
        assert line in text
    # Annex 5 prints 100.02, from rounding twice; the mean is 100.0253.
    for line in ("2028/0001-1", "0 100.03 100.00", "100 138.45 138.50", "500 281.20", "R100/R0 1.3842"):
        assert line in first
    for line in ("0.01 Ω, after holding at 575 °C", "class 1 of PN-83/M-53852", "valid until 2029-02-28", "Simple acc"):
        assert line in first
    assert "227511" not in first
    assert "Rejection notice No. 2028/0001-3" in third
    assert "At 500 °C it deviates by" in third
    assert "#bent *sheath*" in third
    assert all("Page 1 of 1" in page and "Approved by" in page for page in (first, second, third))
    assert not verify(pdf).differences

    again = book.jobs.create(job.procedure, job.header)
    assert [again.text(key) for key in ("verification", "sensor.2.serial", "sensor.3.serial")] == [
        "periodic",
        "227511",
        "",
    ]


def test_annex_4_in_polish_with_the_compensator_sheet_of_annex_2(book):
    job = rtd.batch(
        {"method": "compensator", "current_ma": "2"}, equipment=(rtd.COMPENSATOR, rtd.RESISTOR, rtd.THERMOMETER)
    )
    job = rtd.both_series(job, "zero", tn="20.2", un="201.205", u1="200.993")
    job = rtd.both_series(job, "hundred", tn="20.2", un="201.205", u1="278.400", tk="100")
    _, (*protocol, certificate) = pages(book, job, "plain", "pl")
    assert "0,99895" in " ".join(protocol)
    assert "Świadectwo sprawdzenia" in certificate
    assert "klasie 2" in certificate
    assert "99,93" not in certificate


def test_calibration_certificates_state_u(book):
    details = dict.fromkeys(("calibration.state", "calibration.conditions", "calibration.authorised"), "as noted")
    job = rtd.measured(rtd.batch(details | {"u.sensor": "0.005", "u.ice.0": "0.004", "u.steam.100": "0.01"}), "100.055")
    pdf, (*_, certificate) = pages(book, job, "calibration")
    assert "(100.0550 ± 0.0064) Ω" in certificate
    assert "+0.141 ±0.150 0.016 2.00" in certificate
    assert b"100.055" in PdfReader(io.BytesIO(pdf)).attachments["dcc.xml"][0]


def test_a_batch_with_nothing_but_rejections(book):
    job = rtd.batch({"sensor.1.insulation": "2"})
    assert list(issuing.procedure(job.procedure).forms(job)) == ["results"]
    _, (_, notice) = pages(book, job, "results")
    assert "2 MΩ; at least 20 MΩ" in notice
    assert "valid until 20" not in notice
