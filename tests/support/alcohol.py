"""Alcohol jobs for the tests, and weighings made up from Archimedes' principle."""

from datetime import UTC, datetime

from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer, Entry, Header, Item, Job

WATER20_KG_M3, VOL40_KG_M3 = 998.201230, 948.045153  # worked examples: water and 40 % vol at 20 °C
VOLUME20_CM3 = 50.0


def weighed_g(density_kg_m3, volume_cm3=VOLUME20_CM3, air_kg_m3=1.2):
    """What a balance shows for this much liquid: its weight less its upthrust, against weights of 8000 kg/m³."""
    return (density_kg_m3 - air_kg_m3) * volume_cm3 / 1000 / (1 - air_kg_m3 / 8000)


_WATER = {"glass": "borosilicate", "water_t_c": "20"}
PYCNOMETER = _WATER | {"empty_g": "30", "water_g": f"{30 + weighed_g(WATER20_KG_M3):.7f}"}
SINKER = _WATER | {"in_air_g": "120", "water_g": f"{120 - weighed_g(WATER20_KG_M3):.7f}"}


def record(kind, corrections=(), **details):
    return Equipment(kind=kind, name=f"Test {kind}", corrections=corrections, details=details)


def job(entries, *equipment):
    now = datetime(2026, 1, 5, tzinfo=UTC)
    header = Header(
        request="R", operator="O", customer=Customer("C"), item=Item("alcohol_sample", "S"), equipment=equipment
    )
    made = tuple(Entry(key=key, value=str(value), time_utc=now, operator="O") for key, value in entries.items())
    return Job(procedure="alcohol", header=header, created_utc=now, entries=made)
