"""Formulas, vapour pressures, heats, concentrations and liquids, against worked examples and CoolProp."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.fluids import beattie_kg_m3, concentration_formulas, coolprop_names
from tripoint.engine import InputError, OutOfRange
from tripoint.engine.fluids import antoine, convert_concentration, ideal_gas, liquids, molar_mass
from tripoint.engine.fluids.concentration import MEASURES
from tripoint.engine.fluids.data import NotTabulated, numbers
from tripoint.engine.fluids.elements import atoms, elements
from tripoint.engine.fluids.reaction import parse_reaction
from tripoint.engine.fluids.substances import find_substance, substances


def saturated(what, t_c, fluid, quality=0):
    from CoolProp.CoolProp import PropsSI

    return PropsSI(what, "T", t_c + 273.15, "Q", quality, fluid)


def error_pct(value, reference):
    """To the one decimal in which the deviations are stated."""
    return round(100 * abs(value / reference - 1), 1)


def test_every_formula_gives_the_printed_molar_mass():
    assert len(elements()) == 103
    assert sum(bool(one.cells["no"]) for one in substances().values()) == 48
    for one in substances().values():
        assert molar_mass(one.cells["formula"]) == pytest.approx(one.molar_mass, rel=2e-4), one.key


@pytest.mark.parametrize(
    ("formula", "counts"),
    [
        ("K4[Fe(CN)6]", {"K": 4, "Fe": 1, "C": 6, "N": 6}),
        ("CuSO4.5H2O", {"Cu": 1, "S": 1, "O": 9, "H": 10}),
        ("Na₂CO₃ · 10 H₂O", {"Na": 2, "C": 1, "O": 13, "H": 20}),
        ("Co", {"Co": 1}),
    ],
)
def test_formulas(formula, counts):
    assert atoms(formula) == counts


@pytest.mark.parametrize("text", ["", "h2o", "H0", "Ca(OH", "Ca(OH]2", "()", "NaCl)", "Xx", "Fe0.95O", "CaSO4·0.5H2O"])
def test_bad_formulas_are_refused(text):
    with pytest.raises(InputError):
        molar_mass(text)


def test_every_name_and_cas_number_finds_its_own_substance():
    for one in substances().values():
        assert {find_substance(name) for name in (*one.names, one.cells["cas"])} == {one}
    assert find_substance(" DWUTLENEK  wegla ") is find_substance("CO₂") is find_substance("kyslicnik uhlicity")


def test_antoine_takes_the_set_for_the_range():
    water, dry_ice = find_substance("water"), find_substance("CO2")
    assert antoine.vapour_pressure(water, 60)[0] == pytest.approx(19.870, abs=5e-4)
    assert [antoine.vapour_pressure(water, t)[1].number for t in (100, 100.1)] == [1, 2]
    assert [antoine.boiling_point(water, p)[1].number for p in (101.325, 102)] == [1, 2]
    assert [antoine.vapour_pressure(dry_ice, t)[1].solid for t in (-90, 0)] == [True, False]
    assert antoine.boiling_point(find_substance("ethanol"), 101.325)[0] == pytest.approx(78.4, abs=0.1)
    with pytest.raises(OutOfRange, match="−134 … −78 °C; −56 … 20 °C"):
        antoine.vapour_pressure(dry_ice, -70)
    with pytest.raises(OutOfRange, match="kPa"):
        antoine.boiling_point(water, 0.1)
    with pytest.raises(NotTabulated):
        antoine.vapour_pressure(find_substance("HCl"), -90)


def test_antoine_is_as_good_as_it_says_and_inverts():
    for name, fluid in coolprop_names().items():
        for one in antoine.antoine_sets(substances()[name]):
            t_c = (one.low_c + one.high_c) / 2
            p_kpa = antoine.vapour_pressure(substances()[name], t_c)[0]
            assert antoine.boiling_point(substances()[name], p_kpa)[0] == pytest.approx(t_c)
            if not one.solid:
                assert error_pct(1000 * p_kpa, saturated("P", t_c, fluid)) <= one.deviation_pct, name


def test_heat_capacity_and_its_integrals():
    from CoolProp.CoolProp import PropsSI

    gas = find_substance("CO2")
    assert ideal_gas.heat_capacity(gas, 500.0) == pytest.approx(44.654, abs=5e-4)
    assert ideal_gas.enthalpy_change(gas, 298.15, 500.0) == pytest.approx(8306.3, abs=0.05)
    cold, hot = (PropsSI("Smolar", "T", t_k, "P", 1, "CO2") for t_k in (298.15, 900))
    assert ideal_gas.entropy_change(gas, 298.15, 900.0) == pytest.approx(hot - cold, rel=0.002)
    with pytest.raises(OutOfRange):
        ideal_gas.heat_capacity(gas, 100.0)
    with pytest.raises(NotTabulated):
        ideal_gas.heat_capacity(find_substance("SO3"), 500.0)


@pytest.mark.parametrize(
    ("text", "enthalpy", "gibbs"),
    [
        ("CH4 + 2O2 -> CO2 + 2 H2O(l)", -393.80 - 2 * 286.00 + 74.8, -394.65 - 2 * 237.35 + 50.83),
        ("wodór + ½O2 → woda", -242.0, -228.75),
        ("C + 0,5 O2 = CO (g)", -110.6, -137.36),
        ("1/2 N2 + 3/2 H2 <=> NH3", -45.89, -16.34),
        ("1-butanol(l) = 1-butanol", 333.01 - 283.91, 169.02 - 162.78),
        ("3 C2H2 = C6H6(l)", 49.0 - 3 * 226.90, None),
        ("CH4 + 4 Cl2 = CCl4 + 4 HCl", None, None),
    ],
)
def test_reactions(text, enthalpy, gibbs):
    reaction = parse_reaction(text)
    assert (reaction.enthalpy_kj_mol, reaction.gibbs_kj_mol) == pytest.approx((enthalpy, gibbs))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("CH4 + O2 = CO2 + H2O", "not balanced: H 4 → 2; O 2 → 3"),
        ("H2 + O2", "Write the reaction"),
        ("H2 + = H2", "Write the reaction"),
        ("0 H2 = 0 H2", "greater than zero"),
        ("H2O(s) = H2O(l)", "not tabulated"),
        ("CH3OCH3 = C2H5OH", "not a substance"),
    ],
)
def test_bad_reactions(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_reaction(text)


@pytest.mark.parametrize(
    ("measure", "printed"),
    [("mole_fraction", "0.041640"), ("mole_ratio", "0.043449"), ("molarity", "2.13115"), ("molality", "2.41184")],
)
def test_worked_example_of_ethanol(measure, printed):
    (value,) = convert_concentration([0.1], "mass_fraction", measure, [46.069], 18.015, 981.8)
    assert f"{value:.{len(printed) - 2}f}" == printed


@given(
    st.lists(st.tuples(st.just(0.0) | st.floats(1e-6, 5), st.floats(2, 500)), min_size=1, max_size=8),
    st.floats(2, 200),
    st.floats(500, 3000),
)
def test_concentrations_follow_their_definitions_there_and_back(solutes, solvent, density):
    kg, g_mol = np.array(solutes).T  # in 1 kg of solvent
    mol, solvent_mol, m3 = 1000 * kg / g_mol, 1000 / solvent, (1 + kg.sum()) / density
    defined = [
        kg / (1 + kg.sum()),
        kg,
        mol / (mol.sum() + solvent_mol),
        mol / solvent_mol,
        kg / m3,
        mol / m3 / 1e3,
        mol,
    ]
    for source, given_values in zip(MEASURES, defined, strict=True):
        for target, expected in zip(MEASURES, defined, strict=True):
            there = convert_concentration(given_values, source, target, g_mol, solvent, density)
            back = convert_concentration(there, target, source, g_mol, solvent, density)
            assert np.allclose([there, back], [expected, given_values], rtol=1e-11, atol=0)


def test_the_42_formulas_of_table_ii():
    pairs = list(concentration_formulas())
    assert len(pairs) == 42
    for printed, ours in pairs:
        assert printed == pytest.approx(ours, rel=1e-12)


@pytest.mark.parametrize(
    ("values", "measure", "density", "cause"),
    [
        ([0.6, 0.4], "mass_fraction", None, "no room"),
        ([20, 20], "molarity", 1000, "no room"),
        ([0.1, -0.1], "molality", None, "negative"),
        ([1, 1], "molarity", None, "needs the density"),
        ([1, 1], "molarity", 0, "greater than zero"),
    ],
)
def test_impossible_solutions(values, measure, density, cause):
    with pytest.raises(InputError, match=cause):
        convert_concentration(values, measure, "mole_ratio", [46, 58], 18, density)


def test_mercury_against_beatties_formula():
    t = np.linspace(-10, 120, 261)
    assert np.all(np.abs(liquids.mercury_density(t) - beattie_kg_m3(t)) <= np.where(t <= 100, 0.2, 0.8))
    with pytest.raises(OutOfRange):
        liquids.mercury_density(121.0)


def test_saturated_water_on_and_between_the_rows():
    printed = [liquids.saturated_water(t).p_kpa for t in numbers("saturated_water", "t_c")]
    assert printed == pytest.approx(numbers("saturated_water", "p_kpa"), rel=1e-12)
    for t_c in np.arange(2.5, 110, 5):
        water = liquids.saturated_water(t_c)
        assert 1000 * water.p_kpa == pytest.approx(saturated("P", t_c, "Water"), rel=0.002)
        assert error_pct(1000 / water.v_vap_m3_kmol, saturated("Dmolar", t_c, "Water", 1)) <= 0.2
        assert 1000 / water.v_liq_m3_kmol == pytest.approx(saturated("Dmolar", t_c, "Water"), rel=0.0002)
        assert water.h_vap_kj_kmol == pytest.approx(saturated("Hmolar", t_c, "Water", 1), abs=8)
        assert liquids.water_boiling_c(water.p_kpa) == pytest.approx(t_c)


@pytest.mark.parametrize(
    ("method", "pressure", "heat"),
    [(liquids.at_equal_temperature, 0.02, 0.07), (liquids.at_equal_pressure, 0.05, 0.11)],
)
def test_comparison_with_water_is_as_good_as_it_says(method, pressure, heat):
    boiling = {"Ethanol": 78, "Benzene": 80, "Toluene": 110, "Heptane": 98, "Acetone": 56, "Methanol": 64, "Hexane": 68}
    for fluid, boils_c in boiling.items():
        known = [(t_c, saturated("P", t_c, fluid) / 1000) for t_c in (20, boils_c)]
        for t_c in np.linspace(20, boils_c, 5):
            found = method(*known, t_c)
            assert 1000 * found.p_kpa == pytest.approx(saturated("P", t_c, fluid), rel=pressure)
            latent = saturated("Hmolar", t_c, fluid, 1) - saturated("Hmolar", t_c, fluid)
            assert found.vaporisation_j_mol == pytest.approx(latent, rel=heat)
    with pytest.raises(InputError, match="pressure rising"):
        method((20, 50), (60, 10), 40)
    with pytest.raises(OutOfRange):
        method((20, 10), (60, 50), 200)
