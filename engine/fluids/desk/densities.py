"""Water, moist air, mercury, saturated water, and another liquid by comparison with water."""

from tripoint.engine import air
from tripoint.engine.arrays import checked
from tripoint.engine.fluids import liquids
from tripoint.engine.fluids.desk.model import Answer, Calculator, Entries, Input, blaming, handbook
from tripoint.engine.text import mark, tr
from tripoint.engine.water import water_density_kg_m3

_WATER_G_MOL = 18.015
_TEMPERATURE = Input("t", mark("Temperature"), "20", "°C", role="temperature")
_METHODS = {"othmer": mark("At equal temperatures (Othmer)"), "duhring": mark("At equal pressures (Dühring)")}


def _water(entries: Entries, answer: Answer) -> None:
    answer.source = tr("The formula of Tanaka and others (2001), as on the benches. ITS-90, 101.325 kPa.")
    answer.valid = tr("0 °C to 40 °C; with dissolved air, to 25 °C.")
    answer.accuracy = tr("About 0.001 kg/m³ for pure water of ocean isotopic composition.")
    with blaming("t"):
        density = water_density_kg_m3(entries.number("t"), air_saturated=bool(entries.values["aerated"]))
    answer.add_fixed(tr("Density"), density, "kg/m³", 4)


def _air(entries: Entries, answer: Answer) -> None:
    answer.source = tr("The CIPM-2007 formula, as on the benches, with 0.04 % of carbon dioxide.")
    answer.valid = tr("15 °C to 27 °C, 600 hPa to 1100 hPa.")
    answer.accuracy = tr("Better than 0.01 %; the readings usually limit it.")
    readings = []
    limits = (air.T_RANGE_C, air.P_RANGE_HPA, air.HUMIDITY_RANGE_PCT)
    for one, (low, high) in zip(entries.inputs, limits, strict=True):
        with answer.part(one.key):
            readings.append(float(checked(entries.number(one.key), low, high, tr(one.label), one.unit)))
    if not answer.problems:
        answer.add_fixed(tr("Density"), air.air_density_kg_m3(*readings), "kg/m³", 5)


def _mercury(entries: Entries, answer: Answer) -> None:
    answer.source, answer.valid = handbook("XVI"), "−10 … 120 °C"
    answer.accuracy = tr("0.2 kg/m³ up to 100 °C, and 0.8 kg/m³ above.")
    with blaming("t"):
        answer.add_fixed(tr("Density"), liquids.mercury_density(entries.number("t")), "kg/m³", 1)


def _steam(entries: Entries, answer: Answer) -> None:
    answer.source, answer.valid = handbook("XVII"), "0 … 110 °C"
    answer.accuracy = tr(
        "Pressure and volume of the vapour 0.2 %, volume of the liquid 0.02 %; enthalpy 2 J/mol (liquid) and 8 J/mol."
    )
    with blaming("t"):
        water = liquids.saturated_water(entries.number("t"))
    answer.add(tr("Vapour pressure"), water.p_kpa, "kPa", 4 if water.p_kpa < 10 else 5)
    answer.add_fixed(tr("Heat of vaporisation"), water.vaporisation_j_mol, "J/mol", 0)
    answer.add(tr("Per kilogram"), water.vaporisation_j_mol / _WATER_G_MOL, "kJ/kg", 4)
    answer.add(tr("Volume of the liquid"), water.v_liq_m3_kmol, "m³/kmol")
    answer.add(tr("Volume of the vapour"), water.v_vap_m3_kmol, "m³/kmol", 4)
    answer.add_fixed(tr("Enthalpy of the liquid"), water.h_liq_kj_kmol, "J/mol", 1)
    answer.add_fixed(tr("Enthalpy of the vapour"), water.h_vap_kj_kmol, "J/mol", 0)


def _comparison(entries: Entries, answer: Answer) -> None:
    othmer = entries.values["method"] == "othmer"
    answer.source = handbook("XVII")
    answer.valid = tr("Temperatures from 0 °C to 110 °C." if othmer else "Pressures from 0.611 kPa to 143.265 kPa.")
    answer.accuracy = tr(
        "For seven common solvents, between 20 °C and the normal boiling point: pressure {pressure} %, heat {heat} %.",
        pressure=2 if othmer else 5,
        heat=7 if othmer else 11,
    )
    points = []
    for number in "12":
        with blaming(f"t{number}"):
            known_c = float(checked(entries.number(f"t{number}"), *((0, 110) if othmer else (-273, 1000)), "t", "°C"))
        with blaming(f"p{number}"):
            limits = (1e-6, 1e4) if othmer else (0.611, 143.265)
            points.append((known_c, float(checked(entries.number(f"p{number}"), *limits, "p", "kPa"))))
    with blaming("p2"):
        liquids.require_rising(*points)
    with blaming("t"):
        t_c = entries.number("t")
        found = (liquids.at_equal_temperature if othmer else liquids.at_equal_pressure)(points[0], points[1], t_c)
    answer.add(tr("Vapour pressure"), found.p_kpa, "kPa", 4)
    answer.add(tr("Heat of vaporisation"), found.vaporisation_j_mol / 1000, "kJ/mol", 3)
    answer.add(tr("Slope of the line against water"), found.slope, digits=4)
    if not min(points)[0] <= t_c <= max(points)[0]:
        answer.warnings.append(tr("The temperature lies outside the two known points: the line is extrapolated."))


WATER = Calculator(
    mark("Density of water"),
    mark("Tanaka, distilled water"),
    (_TEMPERATURE, Input("aerated", mark("Saturated with air"), kind="check")),
    _water,
)
AIR = Calculator(
    mark("Density of moist air"),
    mark("CIPM, buoyancy, humidity"),
    (
        Input("t", mark("Air temperature"), "20", "°C", role="air_temperature"),
        Input("p", mark("Air pressure"), "1013.25", "hPa", role="pressure"),
        Input("humidity", mark("Relative humidity"), "50", "%", role="humidity"),
    ),
    _air,
)
MERCURY = Calculator(mark("Density of mercury"), mark("Hg, barometer"), (_TEMPERATURE,), _mercury, tables=("mercury",))
STEAM = Calculator(
    mark("Saturated water and steam"),
    mark("steam table, vapour pressure, heat of vaporisation"),
    (_TEMPERATURE,),
    _steam,
    large=2,
    tables=("saturated-water",),
)
COMPARISON = Calculator(
    mark("A liquid compared with water"),
    mark("Othmer, Dühring, vapour pressure, heat of vaporisation"),
    (
        Input(
            "method", mark("Method"), "othmer", kind="choice", choices=lambda: {k: tr(v) for k, v in _METHODS.items()}
        ),
        Input("t1", mark("First known boiling point"), "20", "°C"),
        Input("p1", mark("Its pressure"), "5.87", "kPa"),
        Input("t2", mark("Second known boiling point"), "78.4", "°C"),
        Input("p2", mark("Its pressure"), "101.325", "kPa"),
        Input("t", mark("Temperature of the result"), "50", "°C"),
    ),
    _comparison,
    input_ems=26,
    large=2,
    tables=("saturated-water",),
)
