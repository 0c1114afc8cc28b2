"""Density of petroleum by hydrometer."""

from tripoint.engine.petroleum.methods.hydrometer import assess
from tripoint.engine.text import mark
from tripoint.records.documents.procedures._petroleum import GOST, GOST_SCALE, procedure

PROCEDURE = procedure(
    mark("Petroleum: hydrometer (GOST 3900-85)"), assess, (GOST, mark("section 1, hydrometer")), GOST_SCALE
)
