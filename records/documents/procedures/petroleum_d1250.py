"""A density of petroleum converted by ASTM D1250-04."""

from tripoint.engine.petroleum.methods.astm import assess
from tripoint.engine.text import mark
from tripoint.records.documents.procedures._petroleum import procedure

PROCEDURE = procedure(
    mark("Petroleum: conversion (ASTM D1250-04)"),
    assess,
    (mark("ASTM D1250-04 (API MPMS, chapter 11.1, 2004), temperature and pressure volume correction factors"),),
    mark("International Temperature Scale of 1990 (ITS-90)"),
    (mark("This is not a result by GOST 3900-85, whose table gives other values."),),
)
