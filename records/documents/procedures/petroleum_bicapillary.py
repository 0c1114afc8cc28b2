"""Density of petroleum by a graduated bicapillary pycnometer."""

from tripoint.engine.petroleum.methods.bicapillary import assess
from tripoint.engine.text import mark
from tripoint.records.documents.procedures._petroleum import GOST, GOST_SCALE, RECONSTRUCTED, procedure

PROCEDURE = procedure(
    mark("Petroleum: bicapillary pycnometer (GOST 3900-85)"),
    assess,
    (GOST, mark("clause 2.3, graduated bicapillary pycnometer")),
    GOST_SCALE,
    (RECONSTRUCTED,),
)
