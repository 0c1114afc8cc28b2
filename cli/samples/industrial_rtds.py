"""Sample batches of industrial sensors: one measured and ready to issue, and one waiting for its unattended run."""

from datetime import datetime, timedelta

from tripoint.cli.samples import OPERATOR
from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer, Header, Item
from tripoint.engine.thermometry.rtd.procedure import assess
from tripoint.engine.thermometry.rtd.sensors import sensor_key
from tripoint.records.book import Book
from tripoint.records.open_job import OpenJob

_COMMON = {
    "r0_ohm": "100",
    "wires": "4",
    "method": "bridge",
    "current_ma": "1",
    "cycles": "2",
    "measurements": "2",
    "depth_cm": "25",
    "room_c": "20.8",
    "equipment_fit": "yes",
    "thermometer_scale": "its90",
    "u.sensor": "0.004",
}
_TYPED = {"verification": "periodic", "curve": "pt385-1983", "low_c": "0", "high_c": "550", "class": "1"}
_TYPED |= {"u.ice.0": "0.003", "u.steam.100": "0.006"}
_LIVE = {"verification": "first", "curve": "pt385", "low_c": "-40", "high_c": "250", "class": "B"}
_LIVE |= {"zero.medium": "bath", "hundred.medium": "bath", "p1.t_c": "150"}
_LIVE |= {"u.bath.0": "0.005", "u.bath.100": "0.006", "u.bath.150": "0.008"}
_OHMS = {"zero": (100.025, 99.980, 100.094), "hundred": (138.300, 138.235, 138.520)}  # the steam is at 99.6 °C


def add(book: Book, now: datetime) -> None:
    def equipment(kind: str, name: str, serial: str, uncertainty: float | None = None) -> Equipment:
        until, number = now.date() + timedelta(420), f"SAMPLE-{serial}"
        record = Equipment(
            kind=kind, name=name, serial=serial, certificate=number, valid_until=until, uncertainty=uncertainty
        )
        return book.registers.save_equipment(record, OPERATOR)

    used = (
        equipment("bridge", "Simulated milliK with scanners", "B-6", 0.002),
        equipment("thermometer", "Simulated bath thermometer", "T-6", 0.012),
        equipment("megohmmeter", "Sample megohmmeter", "M-6"),
    )

    def start(name: str, days_ago: int, entries: dict[str, str], count: int) -> OpenJob:
        header = Header(
            request=f"SAMPLE-{name}",
            operator=OPERATOR,
            customer=Customer("Sample Power Station", "6 Sample Lane, Sampletown"),
            item=Item("rtd_batch", name, "Sample Maker", "Pt100"),
            equipment=used,
            limits=book.registers.limits("rtd_platinum"),
        )
        then = now - timedelta(days_ago)
        work, listed = OpenJob(book, book.jobs.create("rtd_platinum", header, then), lambda: then), dict[str, str]()
        for row in range(1, count + 1):
            cells = {"serial": f"{name}-{row:02d}", "inspection": "yes", "insulation": ">500"}
            cells["channel"] = str(9 + row if row <= 8 else 11 + row)  # eight to a scanner: 10 to 17, then 20 on
            listed |= {sensor_key(row, column): value for column, value in cells.items()}
        work.set_many(_COMMON | entries | listed)
        return work

    typed, readings = start("R61", 3, _TYPED, 3), {}
    for series in assess(typed.job).series.values():
        sheet = series.sheet
        readings[sheet.detail("waited_min")] = "25"
        for place, (row, column) in enumerate(sheet.order):
            sensor = sheet.sensors.get(row)
            r_ohm = _OHMS[sheet.point.key][sensor.row - 1] + 0.001 * ((place + sheet.cycle) % 4 - 1) if sensor else 0.0
            readings[sheet.cell(row, column)] = f"{r_ohm:.3f}" if sensor else "99.57"
    typed.set_many(readings)
    start("R62", 0, _LIVE, 10)
