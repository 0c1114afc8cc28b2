"""Densities at the three bases, with their volume correction factors, by ASTM D1250-04."""

from collections.abc import Collection, Mapping

from tripoint.engine.arrays import Array
from tripoint.engine.petroleum.d1250 import COMMODITIES, from_observed
from tripoint.engine.text import mark
from tripoint.records.batch.kind import Kind, Option, Plan

_COLUMNS = ("t_c", "density_kg_m3", "p_kpa")
_FOUND = ("density15_kg_m3", "density20_kg_m3", "density60f_kg_m3", "ctl15", "ctl20", "ctl60f", "cpl")


def _plan(options: Mapping[str, str], present: Collection[str]) -> Plan:
    def compute(t_c: Array, density_kg_m3: Array, p_kpa: Array | float = 0.0) -> list[Array]:
        found = from_observed(options["commodity"], density_kg_m3, t_c, p_kpa)
        combined = (ctl * found.cpl for ctl in (found.ctl15, found.ctl20, found.ctl60f))
        return [*(getattr(found, name) for name in _FOUND), *combined, found.api_gravity]

    outputs = (*_FOUND, "ctpl15", "ctpl20", "ctpl60f", "api_gravity")
    return Plan(_COLUMNS if "p_kpa" in present else _COLUMNS[:2], outputs, compute)


_COMMODITY = Option(
    "commodity",
    mark("Commodity group"),
    "choice",
    tuple(COMMODITIES),
    required=True,
    choice_labels=tuple(COMMODITIES.values()),
)
KIND = Kind(mark("Density of petroleum at 15 °C, 20 °C and 60 °F (ASTM D1250-04)"), _COLUMNS, (_COMMODITY,), _plan)
