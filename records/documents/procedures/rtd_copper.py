"""A batch of industrial copper sensors. Each metal is a procedure of its own, since each has its own limit set."""

from tripoint.engine.text import mark
from tripoint.records.documents.procedures._rtd import procedure_for

PROCEDURE = procedure_for("rtd_copper", mark("Industrial RTDs, copper"))
