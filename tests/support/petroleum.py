"""Petroleum jobs for tests. The weighings were simulated from known true densities."""

import csv
from datetime import UTC, datetime
from pathlib import Path

from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer, Entry, Header, Item, Job
from tripoint.engine.petroleum.methods.calibration import BICAPILLARY, CAPILLARY, calibrate

NOW = datetime(2026, 3, 10, 9, tzinfo=UTC)
DATA = Path(__file__).parents[1] / "data" / "petroleum"
WATER = {"t_c": "20", "empty_g": "30.0000", "water1_g": "54.9286", "water2_g": "54.9291", "water3_g": "54.9287"}
CLEAR = {"volatility": "low", "clarity": "clear", "meniscus": "none"}


def table(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def both(**values):
    """The entries of two determinations: the same value for each, or a pair."""
    pairs = {name: value if isinstance(value, tuple) else (value, value) for name, value in values.items()}
    return {f"d{n}.{name}": pair[n - 1] for n in (1, 2) for name, pair in pairs.items()}


def readings(reading, t_c):
    return both(before_c=t_c, reading_g_cm3=reading, after_c=t_c)


def levels(middle="4.0"):
    """4.9858 g of water at a sum of 8.0, and 0.008 g for each unit of the sum."""
    values = {"division": "0.1", "empty_g": "25.0000"}
    for n, level in enumerate([("1.0", "1.0", "29.9378"), ("4.0", middle, "29.9858"), ("7.0", "7.0", "30.0338")], 1):
        values |= dict(zip((f"p{n}.left", f"p{n}.right", f"p{n}.water_g"), level, strict=True))
    return values


def capillary(values=WATER, record_id=1, glass="soda-lime"):
    record = Equipment(kind=CAPILLARY, name="Pycnometer", id=record_id, details={"glass": glass})
    return calibrate(record, values, "Test Operator", NOW)


def bicapillary(values=None, when=NOW, record_id=2):
    return calibrate(
        Equipment(kind=BICAPILLARY, name="U-tube", id=record_id), values or levels(), "Test Operator", when
    )


def header(*equipment):
    item = Item("petroleum_sample", "П-1", "Резервуар 1", "Топливо")
    return Header(request="1", operator="Иванова", customer=Customer("Завод"), item=item, equipment=equipment)


def job(method, values, *equipment):
    entries = tuple(Entry(key=key, value=value, time_utc=NOW, operator="Иванова") for key, value in values.items())
    return Job(procedure=f"petroleum_{method}", header=header(*equipment), created_utc=NOW, entries=entries)


def shown(sheet):
    return {figure.label: figure.text for figure in sheet.outcome.figures}
