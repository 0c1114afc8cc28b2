"""The calculators and the search of the Reference page, without the window."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tripoint.engine.fluids.desk import CALCULATORS
from tripoint.engine.fluids.desk.search import search
from tripoint.engine.fluids.elements import elements
from tripoint.engine.fluids.substances import substances
from tripoint.engine.text import language


def figures(key, **values):
    return {figure.label: figure.shown for figure in CALCULATORS[key].answer(values).figures}


def table(key, **values):
    return {name: cells for name, *cells in CALCULATORS[key].answer(values).table}


@pytest.mark.parametrize("code", ["en", "pl"])
def test_every_calculator_starts_with_a_result_and_its_provenance(code):
    with language(code):
        for key, calculator in CALCULATORS.items():
            answer = calculator.answer({})
            assert not answer.problems and (answer.figures or answer.table), key
            assert len(answer.provenance) == 3, key


@pytest.mark.parametrize("key", ["substance", "vapour", "heat", "saturation", "state"])
def test_every_substance_gets_a_result_or_a_reason(key):
    for name in substances():
        answer = CALCULATORS[key].answer({"substance": name})
        assert answer.figures or answer.table or answer.problems, name


@pytest.mark.parametrize("text", ["", "x", "0", "-1", "1e300", "-1e300", "1e-320", "5 kg", "{0}"])
def test_no_entry_raises(text):
    for calculator in CALCULATORS.values():
        for one in calculator.inputs:
            if one.kind in ("number", "text", "solutes"):
                answer = calculator.answer({one.key: f"NaCl\t{text}" if one.kind == "solutes" else text})
                assert answer.figures or answer.table or answer.problems


@given(st.text("CHONal0123 ()[]·./=+->,°mK", max_size=14))
def test_whatever_is_found_can_be_opened(text):
    for hit in search(text)[:3]:
        answer = CALCULATORS[hit.calculator].answer(hit.values)
        assert answer.figures or answer.table or answer.problems


def test_a_missing_value_is_not_zero():
    assert figures("substance", substance="glycerol")["Acentric factor"] == "not tabulated"
    assert figures("substance", substance="argon")["Enthalpy of formation, gas"] == "0.0 kJ/mol"
    assert table("state", substance="water", t="500")["Phase"][2] == "not tabulated"
    assert figures("reaction", reaction="3 C2H2 = C6H6(l)")["Gibbs energy of reaction"] == "not tabulated"
    assert all(figures("element", element=symbol)["Density"] != "0 kg/m³" for symbol in elements())
    assert figures("element", element="Fr")["Density"] == "not tabulated"


@pytest.mark.parametrize(
    ("key", "values", "warning"),
    [
        ("vapour", {"substance": "glycerol", "t": "200"}, "68 % off"),
        ("state", {"substance": "nitrogen", "t": "77", "p": "500"}, "Benedict-Webb-Rubin: Liquid nitrogen"),
        ("state", {"t": "332.82", "p": "2125"}, "Lee-Kesler tables: A neighbouring cell"),
        ("element", {"element": "Er"}, "modern value is 9066"),
        ("molar_mass", {"formula": "PuO2"}, "mass number"),
        ("comparison", {"t": "100"}, "extrapolated"),
    ],
)
def test_the_data_carry_their_warnings(key, values, warning):
    assert warning in " ".join(CALCULATORS[key].answer(values).warnings)


def test_ethanol_and_water_take_their_density_from_the_alcohol_tables():
    """OIML R 22, table I, at 20 °C: 981.85 kg/m³ for 10 % by mass."""
    assert figures("concentration")["Density of the solution"] == "981.85 kg/m³"
    for solvent, solute in (("woda", "etanol\t98.185"), ("C2H5OH", "H2O\t883,665 g/L")):
        values = {"measure": "mass_concentration", "solvent": solvent, "solutes": solute}
        assert figures("concentration", **values)["Density of the solution"] == "981.85 kg/m³"
    assert "t" in CALCULATORS["concentration"].answer({"t": "-15"}).problems  # frozen
    assert table("concentration", density="981.8")["Molarity c"][1] == "2.13115"
    assert table("concentration", solutes="NaCl\t10 %")["Molarity c"][1] == "needs ρ"


def test_water_air_and_units():
    assert figures("water", t="68 °F") == {"Density": "998.2067 kg/m³"}  # Tanaka's table
    assert figures("air")["Density"].startswith("1.199")
    assert figures("units", quantity="1 BTU/h", to="W") == {"1 BTU/h =": "0.2930710702 W"}
    assert figures("units", quantity="9 °F", to="K", difference="yes") == {"9 °F =": "5 K"}
    assert "absolute zero" in CALCULATORS["units"].answer({"quantity": "-300 °C"}).problems["quantity"]


@pytest.mark.parametrize(
    ("text", "calculator", "value"),
    [
        ("Toluene", "substance", "toluene"),
        ("siarkowodor", "substance", "hydrogen sulfide"),
        ("cpavok", "substance", "ammonia"),
        ("64-17-5", "substance", "ethanol"),
        ("C₂H₅OH", "substance", "ethanol"),
        ("1-prop", "substance", "1-propanol"),
        ("CO", "substance", "carbon monoxide"),
        ("Co", "element", "Co"),
        ("ortuť", "element", "Hg"),
        ("złoto", "element", "Au"),
        ("psi", "units", "1 psi"),
        ("fahrenheit", "units", "1 °F"),
        ("750 mmHg", "units", "750 mmHg"),
        ("H2SO4", "molar_mass", "H2SO4"),
        ("C + O2 = CO2", "reaction", "C + O2 = CO2"),
        ("antoine", "vapour", None),
        ("stężenia", "concentration", None),
    ],
)
def test_the_first_hit(text, calculator, value):
    hit = search(text)[0]
    assert (hit.calculator, next(iter(hit.values.values()), None)) == (calculator, value)
