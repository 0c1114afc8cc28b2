"""Equations of state against the printed tables, the worked examples and CoolProp."""

import numpy as np
import pytest

from support.fluids import (
    REGIONS,
    coolprop_names,
    density_errors_pct,
    group,
    lee_kesler_differences,
    reference_states,
    table_cells,
)
from tripoint.engine import InputError, OutOfRange
from tripoint.engine.fluids import fluid_state, lee_kesler
from tripoint.engine.fluids.data import NotTabulated, R, numbers, rows
from tripoint.engine.fluids.state import bwr_equation, critical_point
from tripoint.engine.fluids.substances import find_substance


def z0(method, t_r, p_r, omega=0.0):
    t_r, p_r = np.array([t_r]), np.array([p_r])
    return method(t_r, p_r, lee_kesler.is_liquid(t_r, p_r, omega))[0, 0]


def test_the_equation_gives_the_4713_sound_cells():
    assert table_cells()[2].tolist() == [row["phase"] == "liquid" for row in rows("lee_kesler")]
    count = 0
    for term, differences, _ in lee_kesler_differences():
        assert np.abs(differences).max() <= (0.0002 if term[0] == "z" else 0.002), term
        count += len(differences)
    assert count == 4713


def test_on_a_cell_the_tables_give_that_cell_even_beside_the_other_phase():
    assert lee_kesler.by_tables(*table_cells()).tolist() == [numbers("lee_kesler", term) for term in lee_kesler.TERMS]


def test_example_of_table_viii():
    assert z0(lee_kesler.by_tables, 0.945, 0.31) == pytest.approx(0.8615, abs=5e-5)
    assert z0(lee_kesler.by_tables, 0.945, 0.31) == pytest.approx(0.861475, abs=1e-9)
    assert z0(lee_kesler.by_equation, 0.945, 0.31) == pytest.approx(0.86398, abs=5e-6)


@pytest.mark.parametrize(("t_r", "p_r", "omega"), [(0.9, 0.5, 0), (0.9, 0.58, 0), (0.7, 0.1, 0.1), (0.995, 0.9, 0)])
def test_interpolation_never_mixes_the_phases(t_r, p_r, omega):
    with pytest.raises(OutOfRange, match="other phase"):
        z0(lee_kesler.by_tables, t_r, p_r, omega)


def test_the_equation_answers_where_the_tables_cannot():
    assert z0(lee_kesler.by_equation, 0.9, 0.5) == pytest.approx(0.702, abs=5e-4)
    assert z0(lee_kesler.by_equation, 0.7, 0.1, omega=0.1) < 0.02


def test_a_liquid_root_is_never_paired_with_a_vapour_root():
    with pytest.raises(OutOfRange, match="no root of the right phase"):
        fluid_state("hydrogen", 0.95 * 33.2, 0.77 * 1300)


@pytest.mark.parametrize(
    ("model", "density"), [("ideal", 601.36), ("vdw", 683.02), ("bwr", 696.53), ("lee-kesler", 695.61)]
)
def test_worked_example_of_propane(model, density):
    assert fluid_state("propane", 400, 2000, model).density_mol_m3 == pytest.approx([density], abs=0.005)


def test_worked_examples_of_lee_kesler():
    state = fluid_state("C3H8", [400, 300], 2000)
    assert state.phase.tolist() == ["supercritical", "liquid"]
    assert state.z[0] == pytest.approx(0.86452, abs=5e-6)
    assert state.h_departure_j_mol[0] == pytest.approx(1556.1, abs=0.05)
    assert state.s_departure_j_mol_k[0] == pytest.approx(2.8137, abs=5e-5)
    assert state.fugacity_coefficient[0] == pytest.approx(0.87855, abs=5e-6)
    assert state.z[1] == pytest.approx(0.072634, abs=5e-7)
    assert state.density_mol_m3[1] == pytest.approx(11039, abs=0.5)


def test_worked_example_of_methane():
    z = bwr_equation(find_substance("methane")).z(np.array(5000.0), np.array(300.0))
    assert z * 5000 * R * 300 == pytest.approx(10.5863e6, abs=50)
    assert fluid_state("methane", 300, 10586.3, "bwr").density_mol_m3 == pytest.approx([5000], abs=0.03)


@pytest.mark.parametrize(("p_r", "phase"), [(0.646, "vapour"), (0.648, "liquid")])
def test_van_der_waals_condenses_where_maxwell_says(p_r, phase):
    """At Tr = 0.9 of the equation's own critical point the equal areas lie at pr = 0.647."""
    a, b = 0.88021, 0.000084448
    t_k, p_pa = 0.9 * 8 * a / (27 * R * b), p_r * a / (27 * b**2)
    volumes = np.roots([p_pa, -(p_pa * b + R * t_k), a, -a * b]).real
    state = fluid_state("propane", t_k, p_pa / 1000, "vdw")
    assert state.phase == [phase]
    assert 1 / state.density_mol_m3 == pytest.approx([(min if phase == "liquid" else max)(volumes)], rel=1e-10)


@pytest.mark.parametrize("model", ["vdw", "bwr", "lee-kesler"])
@pytest.mark.parametrize("t_k", [300.0, 400.0])
def test_departures_are_the_derivatives_of_the_fugacity(model, t_k):
    state = fluid_state("propane", t_k + np.array([0, -0.01, 0.01, 0, 0]), [3000, 3000, 3000, 2999, 3001], model)
    ln_phi = np.log(state.fugacity_coefficient)
    assert R * t_k**2 * (ln_phi[2] - ln_phi[1]) / 0.02 == pytest.approx(state.h_departure_j_mol[0], rel=1e-6)
    assert 1500 * (ln_phi[4] - ln_phi[3]) == pytest.approx(state.z[0] - 1, rel=1e-6)


@pytest.mark.parametrize("model", ["vdw", "bwr", "lee-kesler"])
def test_a_thin_gas_is_ideal(model):
    assert fluid_state("methane", 300, 1e-6, model).z == pytest.approx([1], abs=1e-9)


# The mean and the largest error of density in %, by region, as stated with the data and to the digits stated.
# The statement gives the regions but not its grid. Two of its figures, each a "-" here, do not hold on our grid: the
# ideal gas's mean (22 stated, 22.8 here) and van der Waals' largest (23 stated, 23.6 here). They are not asserted.
# Both models have a closed form, so the next test holds every one of those states to it instead.
@pytest.mark.parametrize(
    ("model", "fluids", "printed"),
    [
        ("ideal", "non-polar", "9/22 -/58 58/77"),
        ("vdw", "non-polar", "2.6/7.4 5/- 12/56 33/43"),
        ("lee-kesler", "non-polar", "0.2/1.0 0.6/7.1 2.1/13 2.0/5.0"),
        ("lee-kesler-tables", "non-polar", "0.3/1.2 1.4/11 7.6/28 2.0/5.1"),
        ("lee-kesler", "polar", "0.8/3.2 3.2/21 5.9/18 10/21"),
        ("bwr", "hydrocarbons", "0.4/1.1 0.4/3.0 2.8/23 1.2/2.7"),
        ("bwr", "nitrogen", "0.5/0.8 0.9/8.5 3.9/9.1 15/16"),
    ],
)
def test_densities_are_no_further_from_coolprop_than_stated(model, fluids, printed):
    for region, pair in zip(REGIONS, printed.split(), strict=False):
        errors = density_errors_pct(model, fluids, region)
        assert len(errors) >= 6
        for found, stated in zip((errors.mean(), errors.max()), pair.split("/"), strict=True):
            if stated != "-":
                assert round(found, len(stated.partition(".")[2])) <= float(stated), region


def test_above_the_critical_point_two_models_equal_their_closed_forms():
    count = 0
    for name in group("non-polar"):
        a, b = map(find_substance(name).get, ("vdw_a_pa_m6_mol2", "vdw_b_m3_mol"))
        if not (states := reference_states(name, "supercritical")):
            continue
        t_k, p_kpa, _ = np.array(states).T
        ideal = fluid_state(name, t_k, p_kpa, "ideal").density_mol_m3
        assert ideal == pytest.approx(1000 * p_kpa / (8.314462618 * t_k), rel=1e-10)
        if a is not None:
            cubics = (np.roots([p, -(p * b + R * t), a, -a * b]) for t, p in zip(t_k, 1000 * p_kpa, strict=True))
            volumes = np.concatenate([roots[roots.imag == 0].real for roots in cubics])
            assert fluid_state(name, t_k, p_kpa, "vdw").density_mol_m3 == pytest.approx(1 / volumes, rel=1e-10)
            count += len(states)
    assert count == len(density_errors_pct("vdw", "non-polar", "supercritical")) > 0


@pytest.mark.parametrize("name", ["isobutane", "isopentane"])
def test_substances_of_table_iv_alone_get_their_critical_point_from_it(name):
    from CoolProp.CoolProp import PropsSI

    expected = [PropsSI("Tcrit", coolprop_names()[name]), PropsSI("pcrit", coolprop_names()[name]) / 1000]
    assert critical_point(find_substance(name)) == pytest.approx(expected, rel=0.015)


def test_saturated_z_against_coolprop():
    from CoolProp.CoolProp import PropsSI

    for p_r in (0.13, 0.42, 0.77):
        liquid, vapour = lee_kesler.saturated_z(p_r, 0.152)
        assert liquid == pytest.approx(PropsSI("Z", "P", p_r * 4250e3, "Q", 0, "Propane"), abs=0.005)
        assert vapour == pytest.approx(PropsSI("Z", "P", p_r * 4250e3, "Q", 1, "Propane"), abs=0.015)


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (("glycerol", 600, 100), NotTabulated, "Acentric factor: not tabulated for glycerol"),
        (("water", 600, 100, "bwr"), NotTabulated, "Benedict-Webb-Rubin constants"),
        (("phenol", 600, 100, "vdw"), NotTabulated, "van der Waals constants"),
        (("nitrogen", 600, 100), OutOfRange, "Tr = 4.75.* 0.3 to 4"),
        (("nitrogen", 300, 40000), OutOfRange, "pr = 11.7"),
        (("water", 260, 100), OutOfRange, "solid"),
        (("water", float("nan"), 100, "ideal"), OutOfRange, "T = nan"),
        (("water", 400, 0, "ideal"), OutOfRange, "p = 0"),
        (("propnae", 400, 100), InputError, "Nearest: propane"),
        (("C8H10", 400, 100), InputError, "ethylbenzene, m-xylene"),
        (("Co", 400, 100), InputError, "not a substance"),
        (("water", 400, 100, "pr"), InputError, "choose from"),
    ],
)
def test_refusals(arguments, error, cause):
    with pytest.raises(error, match=cause):
        fluid_state(*arguments)


def test_warnings_go_with_their_rows():
    liquid, gas = fluid_state("nitrogen", [77, 300], 500, "bwr").warning
    assert "15 %" in liquid and not gas
    assert "liquid here" in fluid_state("water", 300, 100, "ideal").warning[0]
    assert "850 K" in fluid_state("glycerol", 700, 100, "ideal").warning[0]
