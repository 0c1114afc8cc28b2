"""A registered standard PRT job, and typing its measurements from a thermometer with known W."""

import csv
from datetime import UTC, date, datetime
from pathlib import Path

from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer, Header, Item
from tripoint.engine.limits import default_limits
from tripoint.engine.thermometry.session.procedure import Assessment, assess
from tripoint.engine.thermometry.session.rules import CHECKLIST
from tripoint.records.book import Book
from tripoint.records.book.registers import Laboratory
from tripoint.records.measurement_log import MeasurementLog
from tripoint.records.open_job import OpenJob

DATA = Path(__file__).parents[1] / "data"
NOW = datetime(2026, 3, 10, 12, tzinfo=UTC)
DAY = NOW.date()
BRIDGE = Equipment(kind="bridge", name="Test bridge", serial="B-7", certificate="C-7", valid_until=date(2099, 1, 1))

# R0 = 25 Ω, W(100 °C) = 1.39265, W(Zn) = 2.56870: eq. 11 at 0.01 °C, at t' = 231.9292 °C and at 419.58 °C.
OHM = {"ice": 25.0, "tpw": 25.000996, "sn": 47.317319, "zn": 64.2175}
REGISTRATION = {
    "order": "I",
    "water": "tpw",
    "current_ma": "1",
    "sensor.body": "quartz",
    "sensor.nominal_ohm": "25",
    "sensor.t_max_c": "630.74",
    "history": "certified",
    "last.number": "OLD-1",
    "last.order": "I",
    "last.r0_ohm": "24.9998",  # 2 mK below: one cycle
    **dict.fromkeys(CHECKLIST, "yes"),
}


def printed_rows(name: str) -> list[dict[str, str]]:
    """The rows of a table of the Instruction that the scan has not damaged."""
    with (DATA / "prt" / name).open(encoding="utf-8", newline="") as file:
        return [row for row in csv.DictReader(file) if row.get("agrees", "1") == "1"]


def registered_job(book: Book, entries: dict[str, str] | None = None, *, confirmed: bool = True, **header) -> OpenJob:
    """A job that has passed its inspection. `entries` override REGISTRATION, and `header` fields of the header."""
    book.registers.save_laboratory(Laboratory("Test Laboratory", "1 Test Street", "Łódź"), "Ola")
    if confirmed:
        book.registers.confirm_limits("prt", default_limits("prt").values, "Ola", DAY)
    fields = {
        "request": "R-1",
        "operator": "Ola",
        "customer": Customer("Test Works", "2 Test Road"),
        "item": Item("prt", "T-100", "Maker", "SPRT"),
        "equipment": (BRIDGE,),
        "limits": book.registers.limits("prt"),
    }
    work = OpenJob(book, book.jobs.create("prt_ipts68", Header(**fields | header), NOW), lambda: NOW)
    work.set_many(REGISTRATION | (entries or {}))
    return work


def due_log(work: OpenJob) -> MeasurementLog:
    assessment = assess(work.job)
    return MeasurementLog(work, assessment.setup, assessment.due.measurement)


def fill(work: OpenJob, ohm: dict[str, float] | None = None, until: str = "") -> Assessment:
    """Do each step up to `until`, a decision or the verdict. `ohm` overrides OHM, by point or by a step's key."""
    values = OHM | (ohm or {})
    while (step := (assessment := assess(work.job)).due) and step.key != until:
        if step.kind == "annealing":
            work.set(f"{step.key}.done", "yes")
            continue
        if not (measurement := step.measurement) or measurement.accepted:
            break
        log = MeasurementLog(work, assessment.setup, measurement)
        log.immerse()
        text = f"{values.get(step.key, values[measurement.point]):.7f}"
        minutes = range(30, 52, 2) if measurement.freezes else range(30, 40)
        work.write([work.entry(f"{step.key}.r", text, elapsed_s=60.0 * minute) for minute in minutes])
        log.accept()
    return assessment
