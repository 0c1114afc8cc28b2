"""Sample standard thermometers: one certified, one refused, and one waiting for its live calibration."""

from datetime import datetime, timedelta

import numpy as np

from tripoint.cli.samples import OPERATOR
from tripoint.devices.simulators.cells import SimulatedThermometer
from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer, Header, Item
from tripoint.engine.thermometry.session.procedure import assess
from tripoint.engine.thermometry.session.rules import CHECKLIST, WATER_READINGS
from tripoint.records.book import Book
from tripoint.records.documents import issuing
from tripoint.records.measurement_log import MeasurementLog
from tripoint.records.open_job import OpenJob

_REGISTRATION = {
    "order": "I",
    "water": "tpw",
    "current_ma": "1",
    "sensor.body": "quartz",
    "sensor.nominal_ohm": "25",
    "sensor.t_max_c": "630.74",
    **dict.fromkeys(CHECKLIST, "yes"),
}


def add(book: Book, now: datetime) -> None:
    def equipment(kind: str, name: str, serial: str, days: int) -> Equipment:
        until = now.date() + timedelta(days)
        record = Equipment(kind=kind, name=name, serial=serial, certificate=f"SAMPLE-{serial}", valid_until=until)
        return book.registers.save_equipment(record, OPERATOR)

    used = (
        equipment("bridge", "Simulated microK bridge", "B-1", 300),
        equipment("cell", "Sample water triple point cell", "W-1", 500),
        equipment("cell", "Sample zinc cell", "Z-1", 45),
        equipment("cell", "Sample tin cell", "T-1", 400),
    )

    def start(request: str, serial: str, days_ago: int, entries: dict[str, str]) -> OpenJob:
        header = Header(
            request=request,
            operator=OPERATOR,
            customer=Customer("Sample Instrument Works", "2 Sample Road, Sampletown"),
            item=Item("prt", serial, "Sample Maker", "SPRT-25"),
            equipment=used,
            limits=book.registers.limits("prt"),
        )
        then = now - timedelta(days_ago)
        work = OpenJob(book, book.jobs.create("prt_ipts68", header, then), lambda: then)
        work.set_many(_REGISTRATION | entries)
        return work

    def certified(number: str, r0_ohm: str) -> dict[str, str]:
        return {"history": "certified", "last.number": number, "last.order": "I", "last.r0_ohm": r0_ohm}

    done = start("SAMPLE-1", "S-1001", 30, certified("SAMPLE-0901", "25.4812"))
    _fill(done, SimulatedThermometer.like("S-1001", 25, 25.4816))  # 6 mK up, so two cycles
    issuing.issue(book, done.job, "table", "en", done.now().date())
    damaged = start("SAMPLE-2", "S-1002", 12, {"history": "first", "inspection.condition": "no"})
    issuing.issue(book, damaged.job, "refusal", "en", damaged.now().date())
    start("SAMPLE-3", "S-1003", 0, certified("SAMPLE-0903", "25.3167"))


def _fill(work: OpenJob, thermometer: SimulatedThermometer) -> None:
    """Write whole measurements straight from the model, which is quicker than going through a port."""
    while (step := (assessment := assess(work.job)).due) and (measurement := step.measurement) and assessment.setup:
        log = MeasurementLog(work, assessment.setup, measurement)
        log.immerse()
        times = np.arange(0.0, 7200, 60) if measurement.freezes else measurement.wait_s + 30 * np.arange(WATER_READINGS)
        readings = [
            work.entry(
                f"{step.key}.r",
                f"{thermometer.resistance_ohm(measurement.point, elapsed_s, 1.0):.7f}",
                elapsed_s=elapsed_s,
                source="Simulated sample",
                simulated=True,
            )
            for elapsed_s in times.tolist()
        ]
        work.write(readings)
        log.accept()
