"""A finished job of every procedure, for a customer whose name is markup, a formula and SQL at once."""

import io
import json
from datetime import date

from msgspec import structs
from pypdf import PdfReader, PdfWriter

from support import alcohol, its90, petroleum, prt, rtd
from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer
from tripoint.engine.petroleum.methods.uses import Use
from tripoint.engine.thermometry.its90.session.procedure import assess
from tripoint.records.documents import issuing
from tripoint.records.documents.verify import attached
from tripoint.records.measurement_log import MeasurementLog

HOSTILE = "#panic() <b>=1+1</b> '; --"
DAY = date(2026, 3, 11)


def completed(job, u="0.001"):
    """The entries that give every missing component a value."""
    budgets = issuing.procedure(job.procedure).evaluate(job).budgets
    return {f"u.{part.source.setting}": u for one in budgets for part in one.components if part.source.u is None}


def _ipts68(book):
    work = prt.registered_job(book)
    prt.fill(work)
    return work


def _fixed_points(book):
    work = its90.registered(book, its90.SETUP | its90.BUDGET)
    while (step := (assessment := assess(work.job)).due) and step.measurement:
        MeasurementLog(work, assessment.setup, step.measurement).immerse()
        text = f"{25 * its90.WR[step.measurement.point]:.8f}"
        work.write([work.entry(f"{step.key}.r", text, elapsed_s=60.0 * minute) for minute in range(20, 42, 2)])
        work.set(f"{step.key}.accepted", "yes")
    return work


def _comparison(book):
    entries = {"fit": "cvd", "reference": "r", "current_ma": "1"}
    for row, point in enumerate(("tpw", "ga", "in", "sn", "zn"), 1):
        wr = its90.WR[point]
        entries |= {f"row.{row}.ref": f"{25 * wr:.8f}", f"row.{row}.r": f"{100 + 98.1 * (wr - 1):.4f}"}
    details = {"r_tpw_ohm": "25", "8.a": "0", "8.b": "0"}
    reference = Equipment(kind="reference_prt", name="Reference", uncertainty=3.0, details=details)
    return its90.registered(book, entries, (), "prt_its90_comparison", [reference])


def _conversion(book):
    old = {"old.r0_ohm": "25", "old.alpha": "0.0039265", "old.delta": "1.4963"}
    return its90.registered(book, old, (), "prt_its90_conversion")


def _rtd(procedure, curve, r100):
    batch = rtd.batch({"curve": curve, "high_c": "150"}, procedure=procedure)
    return lambda book: rtd.in_book(book, rtd.measured(batch, r100=r100))


def _sample(job):
    return lambda book: rtd.in_book(book, job)


_PYCNOMETER = petroleum.capillary()
_WEIGHED = petroleum.both(empty_g="30", filled_g="51.2233", use=tuple(str(Use.of(_PYCNOMETER, n)) for n in (1, 2)))
_LEVELS = petroleum.both(empty_g="25", t_c="40", left="4", right="4", filled_g="29.18")
_TRUE = {"commodity": "crude", "source": "true", "density_kg_m3": "852.4", "t_c": "26.8"}
MAKERS = {
    "alcohol": _sample(alcohol.job({"d1.reading": "41.35", "d1.t": "23.4"})),
    "petroleum_hydrometer": _sample(petroleum.job("hydrometer", petroleum.CLEAR | petroleum.readings("0.8462", "31"))),
    "petroleum_capillary": _sample(
        petroleum.job("capillary", _WEIGHED | {"state": "liquid", "t_c": "20"}, _PYCNOMETER)
    ),
    "petroleum_bicapillary": _sample(petroleum.job("bicapillary", _LEVELS, petroleum.bicapillary())),
    "petroleum_d1250": _sample(petroleum.job("d1250", _TRUE)),
    "prt_ipts68": _ipts68,
    "prt_its90": _fixed_points,
    "prt_its90_comparison": _comparison,
    "prt_its90_conversion": _conversion,
    "rtd_platinum": _rtd("rtd_platinum", "pt385-1983", "138.500"),
    "rtd_copper": _rtd("rtd_copper", "cu426", "142.600"),
    "rtd_nickel": _rtd("rtd_nickel", "ni617", "161.700"),
}


def finished(book, procedure):
    work = MAKERS[procedure](book)
    work.set_many(its90.PAPERS | completed(work.job))
    work.change_header(customer=Customer(HOSTILE, "2 Test Road"))
    book.registers.save_laboratory(structs.replace(book.registers.laboratory(), country="PL"), "Ola")
    return work


def issue(book, procedure, language="en"):
    """The calibration certificate where there is one, and else the first form; returns the PDF."""
    job = finished(book, procedure).job
    forms = issuing.procedure(procedure).forms(job)
    form = "calibration" if "calibration" in forms else next(iter(forms), "")
    return book.certificates.pdf(issuing.issue(book, job, form, language, DAY))


def with_reading(pdf, key, value):
    """The same pages, with one attached reading changed."""
    data = json.loads(attached(pdf, "tripoint.json"))
    next(entry for entry in data["record"]["job"]["entries"] if entry["key"] == key)["value"] = value
    writer, out = PdfWriter(), io.BytesIO()
    for page in PdfReader(io.BytesIO(pdf)).pages:
        writer.add_page(page)
    writer.add_attachment("tripoint.json", json.dumps(data).encode())
    writer.write(out)
    return out.getvalue()
