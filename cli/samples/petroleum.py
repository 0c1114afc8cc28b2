"""Sample petroleum jobs, one for each method, and the pycnometers that they use."""

from datetime import datetime, timedelta
from typing import Any

from tripoint.cli.samples import OPERATOR
from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer, Header, Item
from tripoint.engine.petroleum.methods.calibration import BICAPILLARY, CAPILLARY, calibrate
from tripoint.records import pycnometers
from tripoint.records.book import Book
from tripoint.records.open_job import OpenJob

_WATER_NUMBER = {
    "t_c": "20.0",
    "empty_g": "30.0000",
    "water1_g": "54.9286",
    "water2_g": "54.9291",
    "water3_g": "54.9287",
}
_LEVELS = (("1.0", "1.1", "29.9385"), ("4.0", "4.0", "29.9858"), ("7.1", "7.0", "30.0341"))
_BUDGET = {"u.liquid_t": "0.05", "u.expansion": "1"}
_WEIGHED = {"u.water_t": "0.03", "u.air": "0.02", "u.repeatability": "0.0001"}


def _both(**readings: tuple[str, str]) -> dict[str, str]:
    return {f"d{n}.{name}": pair[n - 1] for n in (1, 2) for name, pair in readings.items()}


def add(book: Book, now: datetime) -> None:
    def pycnometer(record: Equipment, weighings: dict[str, str], days_ago: int) -> Equipment:
        return book.registers.save_equipment(
            calibrate(record, weighings, OPERATOR, now - timedelta(days_ago)), OPERATOR
        )

    def certified(kind: str, name: str, serial: str, uncertainty: float, *points: tuple[float, float]) -> Equipment:
        papers: dict[str, Any] = {"certificate": f"SAMPLE-{serial}", "valid_until": now.date() + timedelta(400)}
        record = Equipment(kind=kind, name=name, serial=serial, uncertainty=uncertainty, corrections=points, **papers)
        return book.registers.save_equipment(record, OPERATOR)

    thermometer = certified("thermometer", "Sample oil thermometer", "PT-1", 0.05)
    balance = certified("balance", "Sample oil balance", "PB-1", 0.0002)

    def start(method: str, number: int, product: str, used: tuple[Equipment, ...], entries: dict[str, str]) -> None:
        header = Header(
            request=f"SAMPLE-2{number}",
            operator=OPERATOR,
            customer=Customer("Sample Oil Terminal", "4 Sample Quay, Sampletown"),
            item=Item("petroleum_sample", f"P-200{number}", f"Sample tank {number}", product),
            equipment=(*used, thermometer),
        )
        work = OpenJob(book, book.jobs.create(f"petroleum_{method}", header, now), lambda: now)
        work.set_many(_BUDGET | entries)
        pycnometers.count_uses(work)

    line = {"division": "0.1", "empty_g": "25.0000"}
    for n, level in enumerate(_LEVELS, 1):
        line |= dict(zip((f"p{n}.left", f"p{n}.right", f"p{n}.water_g"), level, strict=True))
    capillary = Equipment(
        kind=CAPILLARY, name="Sample 25 cm³ pycnometer", serial="PY-1", details={"glass": "soda-lime"}
    )
    bicapillary = Equipment(kind=BICAPILLARY, name="Sample 5 cm³ pycnometer", serial="PY-2")
    points = (0.83, 0.0001), (0.86, 0.0001)
    hydrometer = certified("petroleum_hydrometer", "Sample hydrometer, 0.830 to 0.860", "AN-1", 0.0002, *points)

    crude = {"commodity": "crude", "source": "true", "density_kg_m3": "852.4", "t_c": "26.8", "p_kpa": "350"}
    crude |= {"u.density": "0.1", "u.pressure": "5", "u.amount.air": "0.1"}
    start("d1250", 4, "Crude oil", (), crude | {"consignment.basis": "air", "consignment.amount": "1000"})
    weighed = _both(
        empty_g=("25.0000", "25.0001"),
        t_c=("40.0", "40.0"),
        left=("4.0", "4.2"),
        right=("4.0", "4.1"),
        filled_g=("29.1767", "29.1794"),
    )
    start(
        "bicapillary",
        3,
        "Gas oil",
        (pycnometer(bicapillary, line, 330), balance),
        weighed | _WEIGHED | {"u.scales": "0.05"},
    )
    weighed = _both(empty_g=("30.0000", "30.0002"), filled_g=("42.7369", "42.5120"), topped_g=("55.2013", "55.1985"))
    bitumen = {"state": "solid", "t_c": "20.0"}
    start(
        "capillary",
        2,
        "Road bitumen",
        (pycnometer(capillary, _WATER_NUMBER, 20), balance),
        bitumen | weighed | _WEIGHED,
    )
    read = _both(before_c=("31.7", "31.8"), reading_g_cm3=("0.8462", "0.8464"), after_c=("31.9", "31.9"))
    diesel = {"volatility": "low", "clarity": "clear", "meniscus": "none", "other.density_g_cm3": "0.8549"}
    diesel |= {"u.reading": "0.0001", "u.repeatability": "0.00012"}
    start("hydrometer", 1, "Diesel fuel", (hydrometer,), diesel | read)
