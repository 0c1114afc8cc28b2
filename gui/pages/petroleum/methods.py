"""The methods that the Petroleum page offers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from tripoint.engine.job import Job
from tripoint.engine.petroleum.methods import astm, bicapillary, capillary, hydrometer
from tripoint.engine.petroleum.methods.calibration import BICAPILLARY, CAPILLARY
from tripoint.engine.petroleum.methods.sheet import Input, Sheet
from tripoint.engine.text import mark
from tripoint.gui.jobs.registration import JobKind


@dataclass(frozen=True)
class Method:
    """`scope` says what it is for. `pycnometer` is the kind of equipment that it cannot do without, if any."""

    kind: JobKind
    inputs: Mapping[str, Input]
    assess: Callable[[Job], Sheet]
    scope: str = ""
    pycnometer: str = ""


def _kind(procedure: str, equipment: tuple[str, ...], **defaults: str) -> JobKind:
    titles = (mark("Sample number"), mark("Taken from"), mark("Product"))
    return JobKind(procedure, "petroleum_sample", (*equipment, "thermometer"), defaults, *titles)


_METHODS = (
    Method(
        _kind("petroleum_hydrometer", (hydrometer.HYDROMETER,), meniscus="none"), hydrometer.INPUTS, hydrometer.assess
    ),
    Method(
        _kind("petroleum_capillary", (CAPILLARY, "balance"), state="liquid"),
        capillary.INPUTS,
        capillary.assess,
        mark("Not for a vapour pressure above 50 kPa or an initial boiling point below 40 °C."),
        CAPILLARY,
    ),
    Method(
        _kind("petroleum_bicapillary", (BICAPILLARY, "balance")),
        bicapillary.INPUTS,
        bicapillary.assess,
        mark("For a vapour pressure up to 130 kPa, and a viscosity up to 50 mm²/s at the test temperature."),
        BICAPILLARY,
    ),
    Method(
        _kind("petroleum_d1250", (hydrometer.HYDROMETER,)),
        astm.INPUTS,
        astm.assess,
        mark("A method of its own: its density at 20 °C is not that of annex 1 of GOST 3900-85."),
    ),
)
METHODS = {method.kind.procedure: method for method in _METHODS}
