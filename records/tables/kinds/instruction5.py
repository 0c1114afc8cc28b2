"""The tables in the annexes of Instruction no. 5 of 22 April 1986, computed from its equations."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry import boiling, ipts68
from tripoint.engine.thermometry.boiling import NORMAL, RANGE, Unit
from tripoint.engine.thermometry.ipts68 import TIN_PRIME_C, TOP_C, TRIPLE_C, ZINC_C
from tripoint.records.batch.kind import Option
from tripoint.records.tables.kind import Axis, Grid, TableKind, check_size, digits, range_options, stepped

_POINTS = {
    "a": (TRIPLE_C, 100.0, ZINC_C),
    "b": (0.0, 100.0, ZINC_C),
    "c": (0.0, TIN_PRIME_C, ZINC_C),
    "d": (TRIPLE_C, TIN_PRIME_C, ZINC_C),
}
_POINT_LABELS = (
    mark("4a: triple point, steam, zinc"),
    mark("4b: ice, steam, zinc"),
    mark("4c: ice, tin, zinc"),
    mark("4d: triple point, tin, zinc"),
)
_READINGS = range_options("p", "700", "780", "10", "mmHg", (mark("Reading from"), mark("Reading to"), mark("Its step")))


def _source(annex: str) -> str:
    return tr("Computed by Instruction no. 5 of 22 April 1986 (IPTS-68), as in its annex {annex}.", annex=annex)


def _columns(title: str, rows: Axis, columns: dict[str, tuple[Array, int]], *notes: str) -> Grid:
    values, decimals = zip(*columns.values(), strict=True)
    return Grid(title, rows, Axis("", tuple(columns)), digits(np.column_stack(values), decimals), notes)


def _boiling(unit: Unit, options: Mapping[str, str]) -> Grid:
    rows = stepped(options, "p", f"p, {unit}", *RANGE[unit])
    columns = {"t68, °C": (boiling.boiling_c(rows.array, unit), 2)}
    return _columns(tr("Boiling temperature of water"), rows, columns, _source("1"))


def _correction(
    title: str, axis: tuple[str, float, float], correction: Callable[[Array, float], Array], options: Mapping[str, str]
) -> Grid:
    rows = stepped(options, "x", tr(axis[0]), *axis[1:])
    columns = stepped(options, "p", f"{tr('Barometer reading')}, mmHg", *RANGE["mmHg"])
    check_size(rows, columns)
    cells = digits(np.array([correction(columns.array, value) for value in rows.values]), 2)
    notes = [tr("Add the correction, in mmHg, to the reading of a mercury barometer."), _source("1")]
    if correction is not boiling.temperature_correction:
        notes[1] = tr("The Instruction's own table was not at hand; this one follows the customary gravity formula.")
    return Grid(tr(title), rows, columns, cells, notes)


def _correction_table(
    title: str, axis: tuple[str, float, float], correction: Callable[[Array, float], Array], *steps: str
) -> TableKind:
    start, end, step, unit = steps
    options = (*range_options("x", start, end, step, unit), *_READINGS)
    return TableKind(title, options, partial(_correction, title, axis, correction))


def _water_column(options: Mapping[str, str]) -> Grid:
    rows = stepped(options, "h", "mmH₂O", 0, 1000)
    hpa = rows.array * boiling.HPA_PER_MM_WATER
    columns = {"Pa": (100 * hpa, 3), "mmHg": (hpa / boiling.HPA_PER_MMHG, 2)}
    return _columns(tr("Pressure of a water column"), rows, columns, _source("1"))


def _mercury_column(options: Mapping[str, str]) -> Grid:
    rows = stepped(options, "h", "mmHg", 0, 2 * NORMAL["mmHg"])
    columns = {"Pa": (100 * rows.array * boiling.HPA_PER_MMHG, 3)}
    return _columns(tr("Pressure of a mercury column"), rows, columns, _source("1"))


def _t68(options: Mapping[str, str]) -> Grid:
    rows = stepped(options, "t", "t', °C", 0, TOP_C)
    return _columns(tr("t68 from t'"), rows, {"t68, °C": (ipts68.t68_from_t_prime(rows.array), 6)}, _source("3"))


def _influence(options: Mapping[str, str]) -> Grid:
    rows, points = stepped(options, "t", "t', °C", 0, TOP_C), _POINTS[options["points"]]
    values = (*ipts68.influence(rows.array, points), *ipts68.influence_slope(rows.array, points))
    names = ("φ₁", "φ₂", "φ₃", "φ₁', °C⁻¹", "φ₂', °C⁻¹", "φ₃', °C⁻¹")
    columns = {name: (column, 6) for name, column in zip(names, values, strict=True)}
    which = tr(_POINT_LABELS[list(_POINTS).index(options["points"])])
    return _columns(tr("Influence functions"), rows, columns, f"{which}.", _source("4"))


def _w_cct(options: Mapping[str, str]) -> Grid:
    rows = stepped(options, "w", "W_CCT", 0.17, 1)
    columns = {"T68, K": (ipts68.kelvin_from_w_cct(rows.array), 5)}
    return _columns(tr("The reference function W_CCT"), rows, columns, _source("5"))


def _coefficients(options: Mapping[str, str]) -> Grid:
    places = range(len(ipts68.A_J))
    rows = Axis("j", [str(place) for place in places], [float(place) for place in places])
    return _columns(tr("The coefficients of W_CCT"), rows, {"a_j, K": (ipts68.A_J, 5)}, _source("6"))


TABLES = {
    "boiling-hpa": TableKind(
        mark("Boiling temperature of water, by hPa"),
        range_options("p", "950", "1029.8", "0.2", "hPa"),
        partial(_boiling, "hPa"),
    ),
    "boiling-mmhg": TableKind(
        mark("Boiling temperature of water, by mmHg"),
        range_options("p", "730", "780.8", "0.2", "mmHg"),
        partial(_boiling, "mmHg"),
    ),
    "barometer-temperature": _correction_table(
        mark("Barometer correction for the temperature"),
        ("t, °C", 0, 45),
        boiling.temperature_correction,
        *("10", "30", "1", "°C"),
    ),
    "barometer-latitude": _correction_table(
        mark("Barometer correction for the latitude"),
        (mark("Latitude, °"), 0, 90),
        boiling.latitude_correction,
        *("35", "65", "1", "°"),
    ),
    "barometer-altitude": _correction_table(
        mark("Barometer correction for the altitude"),
        (mark("Altitude, m"), -450, 5000),
        boiling.altitude_correction,
        *("0", "1000", "50", "m"),
    ),
    "water-column": TableKind(
        mark("Pressure of a water column"), range_options("h", "1", "20", "1", "mmH₂O"), _water_column
    ),
    "mercury-column": TableKind(
        mark("Pressure of a mercury column"), range_options("h", "730", "785", "5", "mmHg"), _mercury_column
    ),
    "ipts68-t68": TableKind(mark("IPTS-68: t68 from t'"), range_options("t", "0", "630", "1", "°C"), _t68),
    "ipts68-influence": TableKind(
        mark("IPTS-68: influence functions"),
        (
            Option("points", mark("Fixed points"), "choice", tuple(_POINTS), "a", choice_labels=_POINT_LABELS),
            *range_options("t", "0", "630", "1", "°C"),
        ),
        _influence,
    ),
    "ipts68-wcct": TableKind(
        mark("IPTS-68: the reference function W_CCT"), range_options("w", "0.240", "1", "0.001"), _w_cct
    ),
    "ipts68-coefficients": TableKind(mark("IPTS-68: the coefficients of W_CCT"), (), _coefficients),
}
