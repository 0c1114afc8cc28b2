"""A batch of industrial platinum sensors. Each metal is a procedure of its own, since each has its own limit set."""

from tripoint.engine.text import mark
from tripoint.records.documents.procedures._rtd import procedure_for

PROCEDURE = procedure_for("rtd_platinum", mark("Industrial RTDs, platinum"))
