"""ITS-90 thermometers for tests, and the scale worked out the slow way, one value at a time."""

import csv
import json
import math
from pathlib import Path

import pytest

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
