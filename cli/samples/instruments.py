"""Sample records for the air sensors of the demo's simulated barometer."""

from datetime import datetime, timedelta

from tripoint.cli.samples import OPERATOR
from tripoint.engine.equipment import Equipment
from tripoint.records.book import Book


def add(book: Book, now: datetime) -> None:
    for kind, name, serial, corrections in (
        ("air_thermometer", "Simulated air thermometer", "AIR-1", ((10.0, -0.1), (30.0, 0.1))),
        ("hygrometer", "Simulated hygrometer", "RH-1", ((20.0, 0.5), (80.0, -0.7))),
    ):
        record = Equipment(
            kind=kind,
            name=name,
            serial=serial,
            certificate=f"SAMPLE-{serial}",
            valid_until=now.date() + timedelta(320),
            corrections=corrections,
        )
        book.registers.save_equipment(record, OPERATOR)
