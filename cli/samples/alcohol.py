"""Sample spirits: a distillate by pycnometer, and a lot of vodka by alcoholometer."""

from datetime import datetime, timedelta
from typing import Any

from tripoint.cli.samples import OPERATOR
from tripoint.engine.alcohol.form import DEFAULTS
from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer, Header, Item
from tripoint.records.book import Book
from tripoint.records.open_job import OpenJob

_BUDGET = {"u.glass": "1", "u.liquid_t": "0.02"}
_WEIGHED = {"u.air": "0.02", "u.repeatability.alcohol_pycnometer": "0.004"}
_FLOATED = {"u.reading.alcoholometer_vol": "0.015", "u.repeatability.alcoholometer_vol": "0.012"}
_LOT = {"u.lot_volume": "0.1", "u.vessel": "2", "u.lot_t": "0.2"}


def add(book: Book, now: datetime) -> None:
    def register(kind: str, name: str, serial: str, **more: Any) -> Equipment:
        until = now.date() + timedelta(420)
        record = Equipment(
            kind=kind, name=name, serial=serial, certificate=f"SAMPLE-{serial}", valid_until=until, **more
        )
        return book.registers.save_equipment(record, OPERATOR)

    def measure(serial: str, product: str, days_ago: int, used: tuple[Equipment, ...], entries: dict[str, str]) -> None:
        customer = Customer("Sample Distillery", "3 Sample Lane, Sampletown")
        item = Item("alcohol_sample", serial, "Sample Distillery", product)
        header = Header(request=f"SAMPLE-{serial}", operator=OPERATOR, customer=customer, item=item, equipment=used)
        then = now - timedelta(days_ago)
        OpenJob(book, book.jobs.create("alcohol", header, then), lambda: then).set_many(DEFAULTS | _BUDGET | entries)

    thermometer = register(
        "thermometer",
        "Sample spirit thermometer",
        "AT-1",
        uncertainty=0.03,
        corrections=((0, 0.02), (20, -0.03), (40, -0.06)),
    )
    alcoholometer = register(
        "alcoholometer_vol",
        "Sample alcoholometer",
        "AA-1",
        uncertainty=0.04,
        corrections=((35, 0.04), (40, 0.02), (45, -0.03)),
        details={"glass": "soda-lime", "stem_mm": "4.0", "mm_per_unit": "15"},
    )
    water = {"glass": "borosilicate", "empty_g": "31.2046", "water_g": "81.0873", "water_t_c": "20.00"}
    pycnometer = register("alcohol_pycnometer", "Sample pycnometer", "AP-1", uncertainty=0.001, details=water)
    balance = register("balance", "Sample spirit balance", "AB-1", uncertainty=0.0003)
    weighings = {
        "d1.empty": "31.2047",
        "d1.filled": "71.4894",
        "d1.t": "20.05",
        "d2.filled": "71.4908",
        "d2.t": "20.03",
    }
    measure(
        "A-101",
        "Rectified spirit",
        3,
        (thermometer, pycnometer, balance),
        {"instrument": "pycnometer", "count": "2"} | weighings | _WEIGHED,
    )
    lot = {"quantity": "volume", "volume_dm3": "2500"}
    limits = {"specification.low": "39.7", "specification.high": "40.3", "decision_rule": "guarded"}
    reading = {"d1.reading": "41.35", "d1.t": "23.4", "its90": "yes", "tension": "yes"}
    measure("A-102", "Vodka", 0, (thermometer, alcoholometer), reading | lot | _FLOATED | _LOT | limits)
