"""ITS-90 thermometers for tests, and the scale worked out the slow way, one value at a time."""

import csv
import json
import math
from datetime import date
from pathlib import Path

import pytest

from support.prt import NOW
from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer, Header, Item
from tripoint.engine.limits import default_limits
from tripoint.records.book.registers import Laboratory
from tripoint.records.open_job import OpenJob

OUTSIDE = Path(__file__).parents[3] / "shared/reference/outside"
with (Path(__file__).parents[1] / "data/its90/fixed_points.csv").open(encoding="utf-8") as file:
    TABLE = {{"eh2": "h2", "h2o": "tpw"}.get(r["point"].lower(), r["point"].lower()): r for r in csv.DictReader(file)}
WR = {point: float(row["Wr"]) for point, row in TABLE.items()}
T90 = {point: float(row["t90_C"]) for point, row in TABLE.items()}


def outside(name):
    """Other people's certificates and tables, which may not be redistributed."""
    if not (OUTSIDE / name).exists():
        pytest.skip(f"{name} is not beside the checkout, in shared/reference/outside")
    text = (OUTSIDE / name).read_text(encoding="utf-8")
    return json.loads(text) if name.endswith(".json") else list(csv.DictReader(text.splitlines()))


def matthiessen(wr, residual=2.4e-4):
    """The W of slightly impure platinum, with a little curvature of its own."""
    return wr + residual * (1 - wr) - 1.1e-5 * (wr - 1) ** 2 + 2e-6 * (wr - 1) ** 3


def table5(number, k, w, w_al=math.inf):
    """W − Wr as table 5 of the scale writes it."""
    x, log = w - 1, math.log(w)
    if number in (1, 2, 3):
        count, n = {1: (5, 2), 2: (3, 0), 3: (1, 1)}[number]
        return k["a"] * x + k["b"] * x * x + sum(k[f"c{i}"] * log ** (i + n) for i in range(1, count + 1))
    if number == 4:
        return k["a"] * x + k["b"] * x * log
    silver = k["d"] * (w - w_al) ** 2 if number == 6 and w > w_al else 0
    return k["a"] * x + k.get("b", 0) * x**2 + k.get("c", 0) * x**3 + silver


def registered(book, entries, points=("tpw", "sn", "zn"), procedure="prt_its90", more=()):
    """A job with a bridge and a cell for each point: 200 mm deep, 101.325 kPa, U = 1 mK (water 0.4 mK)."""
    laboratory = Laboratory("Test Laboratory", "1 Test Street", "Łódź", country="PL")
    book.registers.save_laboratory(laboratory, "Ola")
    book.registers.confirm_limits("its90", default_limits("its90").values, "Ola", NOW.date())
    papers = {"certificate": "C-1", "valid_until": date(2099, 1, 1)}
    records = [Equipment(kind="bridge", name="Bridge", uncertainty=2e-5, **papers), *more]
    for point in points:
        details = {"point": point, "depth_mm": "200", "pressure_kpa": "101.325"}
        u_mk = 0.4 if point == "tpw" else 1.0
        records.append(Equipment(kind="its90_cell", name=point, uncertainty=u_mk, details=details, **papers))
    header = Header(
        request="R-1",
        operator="Ola",
        customer=Customer("Test Works", "2 Test Road"),
        item=Item("prt", "T-90", "Maker", "SPRT"),
        equipment=tuple(book.registers.save_equipment(record, "Ola") for record in records),
        limits=book.registers.limits("its90"),
    )
    work = OpenJob(book, book.jobs.create(procedure, header, NOW), lambda: NOW)
    work.set_many(entries)
    return work


SETUP = {"sensor.nominal_ohm": "25", "current_ma": "1", "wait_min": "20", "cells.checked": "yes", "subrange.8": "yes"}
_ENTERED = {"depth": "10", "pressure": "1", "heating": "0.05", "flux": "0.1"}
BUDGET = {f"u.{what}.{point}": u for what, u in _ENTERED.items() for point in T90}
PAPERS = {"calibration.state": "Good", "calibration.conditions": "23 °C", "calibration.authorised": "Ewa"}
