"""A quantity in every other unit of its kind."""

import re
from fractions import Fraction
from functools import cache

from tripoint.engine.errors import InputError, OutOfRange
from tripoint.engine.fluids.data import rows
from tripoint.engine.fluids.desk.model import Answer, Calculator, Entries, Input, blaming
from tripoint.engine.numbers import brief
from tripoint.engine.outcome import Figure
from tripoint.engine.text import mark, tr
from tripoint.engine.units import convert, same_dimension, split_quantity

QUANTITIES = (
    mark("length"), mark("area"), mark("volume"), mark("specific volume"), mark("molar volume"), mark("velocity"),
    mark("acceleration"), mark("amount"), mark("mass"), mark("density"), mark("molar density"), mark("force"),
    mark("torque"), mark("momentum"), mark("surface tension"), mark("dynamic viscosity"), mark("kinematic viscosity"),
    mark("temperature"), mark("temperature difference"), mark("energy"), mark("power"),
    mark("expansion or pressure coefficient"), mark("compressibility"), mark("heat flux"),
    mark("specific heat capacity"), mark("molar heat capacity"), mark("thermal conductivity"),
    mark("thermal diffusivity"), mark("heat transfer coefficient"), mark("pressure"),
)  # fmt: skip
# What a laboratory meets beside table XV.
_MORE = {
    "temperature": ("°C", "K", "°F", "°R"),
    "pressure": ("hPa", "MPa", "bar", "mbar", "mmHg", "inHg", "mmH2O"),
    "volume": ("L", "mL"),
    "mass": ("g",),
    "density": ("g/cm³",),
    "energy": ("cal",),
}
NAMES = {
    "°C": mark("degree Celsius"), "K": mark("kelvin"), "°F": mark("degree Fahrenheit"), "°R": mark("degree Rankine"),
    "Pa": mark("pascal"), "atm": mark("standard atmosphere"), "kp/cm²": mark("technical atmosphere"),
    "mmHg": mark("millimetre of mercury"), "psi": mark("pound per square inch"), "yd": mark("yard"), "ft": mark("foot"),
    "in": mark("inch"), "lb": mark("pound"), "lbf": mark("pound-force"), "kp": mark("kilopond"), "L": mark("litre"),
    "J": mark("joule"), "cal": mark("calorie"), "kcal": mark("kilocalorie"), "BTU": mark("British thermal unit"),
    "W": mark("watt"), "N": mark("newton"), "m": mark("metre"), "kg": mark("kilogram"),
}  # fmt: skip


def pretty(unit: str) -> str:
    raised = re.sub("[23]", lambda digit: "²³"[int(digit[0]) - 2], unit)
    return raised.replace("deg", "°")


@cache
def known_units() -> dict[str, str]:
    """Each unit with the quantity that it measures."""
    table = {pretty(row[side]): row["quantity"] for row in rows("units") for side in ("to_unit", "from_unit")}
    return table | {unit: quantity for quantity, units in _MORE.items() for unit in units}


def _shown(value: Fraction) -> str:
    if abs(value) > 1e300:
        raise OutOfRange(tr("The number is too large."), "quantity")
    return brief(float(value))


def _units(entries: Entries, answer: Answer) -> None:
    answer.source = tr("Table XV, computed from the definitions of the units. International Table calorie and BTU.")
    answer.valid, answer.accuracy = tr("Temperatures from absolute zero."), tr("Exact; ten digits are shown.")
    difference = bool(entries.values["difference"])
    with blaming("quantity"):
        number, unit = split_quantity(entries.text("quantity"))
        if not unit:
            raise InputError(tr("Add the unit, as in 750 mmHg."))
        if same_dimension(unit, "K") and not difference and convert(number, unit, "K") < 0:
            raise OutOfRange(tr("This is below absolute zero."))
    with answer.part("to"):
        if target := entries.values["to"]:
            result = _shown(convert(number, unit, target, difference=difference))
            answer.figures = [Figure(f"{brief(number)} {unit} =", result, target)]
    if lines := [
        [_shown(convert(number, unit, other, difference=difference)), other, tr(NAMES.get(other, ""))]
        for other in known_units()
        if same_dimension(unit, other)
    ]:
        answer.table, answer.align = [[tr("Value"), tr("Unit"), ""], *lines], "rll"
    elif not target:
        answer.problems["to"] = tr("Fill this in.")


UNITS = Calculator(
    mark("Units"),
    mark("convert, conversion, SI"),
    (
        Input("quantity", mark("Value with its unit"), "750 mmHg", kind="text", hint="1 kcal/(m h K)"),
        Input("to", mark("Convert to (optional)"), kind="text"),
        Input("difference", mark("It is a temperature difference"), kind="check"),
    ),
    _units,
    tables=("units",),
)
