"""Sample standard thermometers: one certified, one refused, and one waiting for each way of calibrating it."""

from datetime import datetime, timedelta
from typing import Any

import numpy as np

from tripoint.cli.samples import OPERATOR
from tripoint.devices.simulators.baths import SimulatedReference
from tripoint.devices.simulators.cells import SimulatedThermometer
from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer, Header, Item
from tripoint.engine.thermometry.points import POINTS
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
    **{f"u.{name}.{point}": "0.3" for name in ("cycles", "immersion") for point in POINTS},
    **{f"u.uniformity.{point}": "1" for point in ("steam", "sn", "zn", "o2")},
}
_REFERENCES = {
    "R-1": {"grade": "reference", "r0_ohm": "25.5120", "w100": "1.392712", "w_zn": "2.568931", "w_o2": "0.243612"},
    "R-2": {"grade": "reference", "r0_ohm": "24.8871", "w100": "1.392668", "w_zn": "2.568760", "w_o2": "0.243701"},
}


def add(book: Book, now: datetime) -> None:
    def equipment(kind: str, name: str, serial: str, days: int, uncertainty: float, **details: str) -> Equipment:
        papers: dict[str, Any] = {"certificate": f"SAMPLE-{serial}", "valid_until": now.date() + timedelta(days)}
        record = Equipment(kind=kind, name=name, serial=serial, uncertainty=uncertainty, details=details, **papers)
        return book.registers.save_equipment(record, OPERATOR)

    bridge, water, zinc, tin = (
        equipment("bridge", "Simulated microK bridge", "B-1", 300, 2e-5),
        equipment("cell", "Sample water triple point cell", "W-1", 500, 0.3, point="tpw"),
        equipment("cell", "Sample zinc cell", "Z-1", 45, 1.5, point="zn"),
        equipment("cell", "Sample tin cell", "T-1", 400, 1.0, point="sn"),
    )
    references = [equipment("sprt68", "Sample reference", serial, 600, 3.0, **d) for serial, d in _REFERENCES.items()]
    barometer = book.registers.equipment("barometer")[:1] or [
        equipment("barometer", "Sample barometer", "P-1", 200, 0.1)
    ]

    def start(request: str, serial: str, days_ago: int, entries: dict[str, str], *used: Equipment) -> OpenJob:
        header = Header(
            request=request,
            operator=OPERATOR,
            customer=Customer("Sample Instrument Works", "2 Sample Road, Sampletown"),
            item=Item("prt", serial, "Sample Maker", "SPRT-25"),
            equipment=(bridge, water, *(used or (zinc, tin))),
            limits=book.registers.limits("prt"),
        )
        then = now - timedelta(days_ago)
        work = OpenJob(book, book.jobs.create("prt_ipts68", header, then), lambda: then)
        work.set_many(_REGISTRATION | entries)
        return work

    def certified(number: str, r0_ohm: str) -> dict[str, str]:
        return {"history": "certified", "last.number": number, "last.order": "I", "last.r0_ohm": r0_ohm}

    earlier = start("SAMPLE-0", "S-1001", 760, certified("SAMPLE-0901", "25.4812") | {"decision": "extend"})
    _fill(earlier, SimulatedThermometer.like("S-1001", 25, 25.48106))
    issuing.issue(book, earlier.job, "extension", "en", earlier.now().date())
    done = start("SAMPLE-1", "S-1001", 30, certified("SAMPLE-0901", "25.4812"))
    _fill(done, SimulatedThermometer.like("S-1001", 25, 25.4816))  # 6 mK up, so two cycles
    issuing.issue(book, done.job, "table", "en", done.now().date())
    damaged = start("SAMPLE-2", "S-1002", 12, {"history": "first", "inspection.condition": "no"})
    issuing.issue(book, damaged.job, "refusal", "en", damaged.now().date())
    start("SAMPLE-4", "S-1004", 3, {"history": "first", "middle": "na"}, zinc, references[0])
    wide = {"range": "both", "last.range": "both", "middle": "steam", "gas": "n2", "check_cells": "yes"}
    start("SAMPLE-5", "S-1005", 2, certified("SAMPLE-0905", "25.1093") | wide, zinc, *references, *barometer)
    for serial, r0_ohm in (("S-1006", 25.2210), ("S-1007", 24.9475), ("S-1008", 25.6032)):
        entries = certified(f"SAMPLE-{serial[2:]}", str(r0_ohm)) | {
            "order": "II",
            "method": "baths",
            "decision": "calibrate",
        }
        _fill(start("SAMPLE-6", serial, 1, entries, references[0]), SimulatedThermometer.like(serial, 25, r0_ohm))
    start("SAMPLE-3", "S-1003", 0, certified("SAMPLE-0903", "25.3167"))


def _fill(work: OpenJob, thermometer: SimulatedThermometer) -> None:
    """Write whole measurements straight from the model, which is quicker than going through a port."""
    while (
        (step := (assessment := assess(work.job, budgets=False)).due)
        and (measurement := step.measurement)
        and assessment.setup
    ):
        log = MeasurementLog(work, assessment.setup, measurement)
        log.immerse()
        read = SimulatedReference.certified(measurement.reference, 0.0) if measurement.reference else thermometer
        times = np.arange(0.0, 7200, 60) if measurement.freezes else measurement.wait_s + 30 * np.arange(WATER_READINGS)
        readings = [
            work.entry(
                f"{step.key}.r",
                f"{read.resistance_ohm(measurement.point, elapsed_s, 1.0):.7f}",
                elapsed_s=elapsed_s,
                source="Simulated sample",
                simulated=True,
            )
            for elapsed_s in times.tolist()
        ]
        work.write(readings)
        log.accept()
