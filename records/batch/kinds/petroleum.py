"""Density at 20 °C from hydrometer readings, by annex 1 of GOST 3900-85."""

from collections.abc import Collection, Mapping

from tripoint.engine.petroleum.annex1 import look_up_many
from tripoint.engine.text import mark
from tripoint.records.batch.kind import Kind, Plan

_COLUMNS = ("t_c", "reading_g_cm3")


def _plan(options: Mapping[str, str], present: Collection[str]) -> Plan:
    return Plan(_COLUMNS, ("density20_g_cm3",), lambda t_c, reading_g_cm3: (look_up_many(reading_g_cm3, t_c),))


KIND = Kind(mark("Density of petroleum at 20 °C from a hydrometer (GOST 3900-85, annex 1)"), _COLUMNS, (), _plan)
