"""Batches of industrial sensors, with the examples of Instruction no. 6."""

from datetime import UTC, date, datetime

from msgspec import structs

from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer, Entry, Header, Item, Job
from tripoint.engine.limits import default_limits
from tripoint.engine.thermometry.rtd.procedure import assess
from tripoint.records.book.registers import Laboratory
from tripoint.records.open_job import OpenJob

NOW = datetime(2026, 1, 25, 12, tzinfo=UTC)


def record(number, kind, **fields):
    return Equipment(
        id=number, kind=kind, name=f"Test {kind}", certificate=f"C-{number}", valid_until=date(2099, 1, 1), **fields
    )


BRIDGE, THERMOMETER = record(1, "bridge", uncertainty=0.004), record(2, "thermometer", uncertainty=0.02)
OTHERS = (record(3, "megohmmeter"), record(4, "furnace"), record(5, "strength_tester"))
COMPENSATOR = record(6, "compensator", corrections=((200.0, 0.002),), uncertainty=0.004)
RESISTOR = record(7, "resistor", details={"r_ohm": "100.032"}, uncertainty=40.0)
BAROMETER = record(8, "barometer", uncertainty=0.4)
SPRT = record(
    9,
    "sprt68",
    uncertainty=10.0,
    details={"grade": "II", "r0_ohm": "25", "w_o2": "0.24374", "alpha": "3.9265e-3", "delta": "1.4963"},
)
SETUP = {
    "verification": "periodic",
    "curve": "pt385-1983",
    "r0_ohm": "100",
    "low_c": "0",
    "high_c": "550",
    "wires": "4",
    "method": "bridge",
    "current_ma": "1",
    "cycles": "2",
    "measurements": "2",
    "depth_cm": "20",
    "room_c": "22.5",
    "equipment_fit": "yes",
    "thermometer_scale": "ipts68",
}


def listed(*serials):
    """Sensors that have passed their inspection and insulation test."""
    return {
        f"sensor.{row}.{column}": value
        for row, serial in enumerate(serials, 1)
        for column, value in {"serial": serial, "inspection": "yes", "insulation": "100"}.items()
    }


def with_values(job, values):
    return job.with_entries(Entry(key=k, value=str(v), time_utc=NOW, operator="Ola") for k, v in values.items())


def batch(entries=None, serials=("A1",), equipment=(BRIDGE, THERMOMETER), procedure="rtd_platinum", limits=None):
    defaults = default_limits(procedure)
    header = Header(
        request="M24/L4/1/85",
        operator="Ola",
        customer=Customer("Test Works"),
        item=Item("rtd_batch", "Lot 1", "KFAP", "Top"),
        equipment=(*equipment, *OTHERS),
        limits=structs.replace(defaults, values=defaults.values | (limits or {}), confirmed_by="Ola"),
    )
    return with_values(
        Job(procedure=procedure, header=header, created_utc=NOW), SETUP | listed(*serials) | (entries or {})
    )


def read(job, key, **rows):
    """Fill a sheet in. Each row gets one value, or a list of them in the order of reading."""
    sheet = assess(job).series[key].sheet
    values = {sheet.detail(name): "20" for name in ("waited_min", "minutes") if name in sheet.details}
    values |= {sheet.detail(name): rows.pop(name) for name in sheet.details if name in rows}
    for row, given in rows.items():
        columns = [column for name, column in sheet.order if name == row]
        assert columns, row
        texts = given if isinstance(given, list) else [given] * len(columns)
        values |= {sheet.cell(row, column): text for column, text in zip(columns, texts, strict=True)}
    return with_values(job, values)


def both_series(job, point, **rows):
    return read(read(job, f"{point}.1", **rows), f"{point}.2", **rows)


def measured(job, r0="100.000", r100="138.500"):
    """The only sensor, in ice and in steam of exactly 100 °C."""
    return both_series(both_series(job, "zero", r1=r0), "hundred", r1=r100, tk="100")


def annex_3():
    """The protocol's three sensors, and the 500 °C of annex 5 for the first; the other two are made up there."""
    first = {"verification": "first", "cycles": "3", "p1.t_c": "500", "ageing.t_c": "575", "ageing.hours": "4"}
    job = batch(first, ("227510", "227511", "227512"))
    sheets = {
        "before": "100.035 99.995 100.020",
        "after": "100.025 99.980 100.005",
        "zero.1": "100.025 99.980 100.005",
        "zero.2": "100.026 99.982 100.005",
        "zero.3": "100.025 99.980 100.000",
        "hundred.1": "138.452 138.386 138.422",
        "hundred.2": "138.450 138.386 138.424",
        "hundred.3": "138.452 138.386 138.422",
        **{f"p1.{cycle}": "281.200 280.700 281.600" for cycle in (1, 2, 3)},
    }
    for key, values in sheets.items():
        reference = {"hundred": {"tk": "100"}, "p1": {"tk": "500"}}.get(key.partition(".")[0], {})
        job = read(job, key, **dict(zip(("r1", "r2", "r3"), values.split(), strict=True)), **reference)
    return job


def in_book(book, job):
    book.registers.save_laboratory(Laboratory("Test Laboratory", "1 Test Street", "Łódź", country="PL"), "Ola")
    work = OpenJob(book, book.jobs.create(job.procedure, job.header, NOW), lambda: NOW)
    work.set_many({entry.key: entry.value for entry in job.entries})
    return work
