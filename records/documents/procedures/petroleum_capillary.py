"""Density of petroleum by a pycnometer with a capillary stopper or a mark."""

from tripoint.engine.petroleum.methods.capillary import assess
from tripoint.engine.text import mark
from tripoint.records.documents.procedures._petroleum import GOST, GOST_SCALE, RECONSTRUCTED, procedure

PROCEDURE = procedure(
    mark("Petroleum: capillary pycnometer (GOST 3900-85)"),
    assess,
    (GOST, mark("clause 2.2, pycnometer with a capillary stopper or a mark")),
    GOST_SCALE,
    (RECONSTRUCTED,),
)
