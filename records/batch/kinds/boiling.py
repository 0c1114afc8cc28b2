"""The boiling temperature of water at a true pressure."""

from collections.abc import Collection, Mapping

from tripoint.engine.text import mark
from tripoint.engine.thermometry.boiling import Unit, boiling_c
from tripoint.records.batch.kind import Kind, Plan, one_of

_UNITS: dict[str, Unit] = {"p_hpa": "hPa", "p_mmhg": "mmHg"}


def _plan(options: Mapping[str, str], present: Collection[str]) -> Plan:
    column = one_of(present, *_UNITS)
    return Plan((column,), ("t_c",), lambda p: (boiling_c(p, _UNITS[column]),))


KIND = Kind(mark("Boiling temperature of water (IPTS-68) from the pressure"), tuple(_UNITS), (), _plan)
