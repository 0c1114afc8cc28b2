"""The nominal curves of industrial sensors as a table."""

import math
from collections.abc import Mapping

import numpy as np

from tripoint.engine.numbers import brief
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.rtd.curves import SCALES, rtd_curve
from tripoint.records.batch.kinds.rtd import OPTIONS
from tripoint.records.tables.kind import Axis, Grid, TableKind, digits, range_options, stepped


def _build(options: Mapping[str, str]) -> Grid:
    curve, r0_ohm = rtd_curve(options["curve"]), float(options["r0"])
    rows = stepped(options, "t", "t, °C", curve.low_c, curve.high_c)
    values = np.column_stack([curve.resistance_ohm(rows.array, r0_ohm), curve.slope_ohm_per_k(rows.array, r0_ohm)])
    decimals = max(5 - round(math.log10(r0_ohm)), 0)
    return Grid(
        f"{curve.label}, R0 = {brief(r0_ohm)} Ω",
        rows,
        Axis("", ("R, Ω", "dR/dt, Ω/K")),
        digits(values, (decimals, decimals + 1)),
        [f"{tr('Temperature scale')}: {SCALES[curve.scale]}"],
    )


TABLES = {
    "rtd": TableKind(
        mark("Industrial sensors: nominal resistance"), (*OPTIONS, *range_options("t", "-50", "180", "1", "°C")), _build
    )
}
