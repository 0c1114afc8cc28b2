"""Resistance to temperature, or back, on the nominal curve of an industrial sensor."""

from collections.abc import Collection, Mapping

from tripoint.engine.text import mark
from tripoint.engine.thermometry.rtd.curves import CURVES, rtd_curve
from tripoint.records.batch.kind import Kind, Option, Plan, one_of

OPTIONS = (
    Option(
        "curve",
        mark("Nominal curve"),
        "choice",
        tuple(CURVES),
        "pt385",
        choice_labels=tuple(curve.label for curve in CURVES.values()),
    ),
    Option("r0", mark("Resistance at 0 °C"), "number", default="100", unit="Ω"),
)


def _plan(options: Mapping[str, str], present: Collection[str]) -> Plan:
    curve, r0_ohm = rtd_curve(options["curve"]), float(options["r0"])
    curve.resistance_ohm(0.0, r0_ohm)  # a bad R0 is a fault of the options, not of each row
    if one_of(present, "r_ohm", "t_c") == "r_ohm":
        return Plan(("r_ohm",), ("t_c",), lambda r_ohm: (curve.temperature_c(r_ohm, r0_ohm),))
    return Plan(("t_c",), ("r_ohm",), lambda t_c: (curve.resistance_ohm(t_c, r0_ohm),))


KIND = Kind(mark("Temperature from the resistance of an industrial sensor, or back"), ("r_ohm", "t_c"), OPTIONS, _plan)
