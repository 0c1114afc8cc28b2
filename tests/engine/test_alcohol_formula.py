"""The formula, its inverses and its limits. The printed cells are compared in tests/validation."""

import csv
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tripoint.engine import OutOfRange
from tripoint.engine.alcohol import (
    density_kg_m3,
    glass,
    mass_pct_from_density,
    mass_pct_from_vol,
    pure_alcohol_from_volume_dm3,
    pure_alcohol_from_weighing_dm3,
    vol_pct_from_mass,
)
from tripoint.engine.alcohol.mixture import density20_kg_m3, is_liquid, mass_pct_or_nan

DATA = Path(__file__).parents[1] / "data/alcohol"


def columns(name):
    return np.loadtxt(DATA / f"{name}.csv", delimiter=",", skiprows=1, unpack=True)


def test_every_printed_density_is_accepted_by_the_inverse():
    p, t, printed = columns("table_I")
    assert mass_pct_from_density(printed, t) == pytest.approx(p, abs=0.012)
    q, t, printed = columns("table_II")
    assert vol_pct_from_mass(mass_pct_from_density(printed, t)) == pytest.approx(q, abs=0.015)


@pytest.mark.parametrize(("p", "t"), [(0, 40), (21, -11), (37, -20), (63, 7), (88, 33), (100, -20), (100, 40)])
def test_against_the_printed_coefficients_in_exact_arithmetic(p, t):
    exact = Fraction()
    for row in csv.DictReader((DATA / "coefficients.csv").read_text(encoding="utf-8").splitlines()):
        k = int(row["k"])
        of_p, of_t = {"A": (k - 1, 0), "B": (0, k), "C": (k, int(row["i"] or 0))}[row["symbol"]]
        exact += Fraction(row["value"]) * Fraction(p, 100) ** of_p * (t - 20) ** of_t
    assert density_kg_m3(p, t) == pytest.approx(float(exact), abs=2e-9)


def test_worked_examples_of_the_fundamental_tables():
    cases = [
        (40, 20, 935.145033),
        (0, 20, 998.201230),
        (50, -10, 936.560283),
        (30, -20, 974.909250),
        (96, 40, 783.899907),
    ]
    for p, t, rho in cases:
        assert density_kg_m3(p, t) == pytest.approx(rho, abs=1e-6)
    assert vol_pct_from_mass(40.0) == pytest.approx(47.394763, abs=1e-6)
    assert mass_pct_from_vol(40.0) == pytest.approx(33.299643, abs=1e-6)
    assert density20_kg_m3(mass_pct_from_vol(40.0)) == pytest.approx(948.045153, abs=1e-6)
    p = mass_pct_from_density(950.0, 15.0)
    assert (p, vol_pct_from_mass(p)) == pytest.approx((34.0574, 40.8508), abs=1e-4)


@pytest.mark.parametrize(
    ("reading", "scale", "t", "alpha", "rho", "p", "q"),
    [
        (50.0, "mass", 10.0, 25e-6, 913.9990, 53.4489, None),
        (40.0, "vol", 30.0, 25e-6, 947.8081, None, 35.9760),
        (900.0, "density", 25.0, 25e-6, 899.8875, 54.3749, 62.2790),
        (900.0, "density", 25.0, 10e-6, 899.9550, 54.3453, 62.2497),
    ],
)
def test_worked_examples_of_glass_instruments(reading, scale, t, alpha, rho, p, q):
    density = glass.true_density_kg_m3(glass.marked_density_kg_m3(reading, scale), t, alpha)
    mass = mass_pct_from_density(density, t)
    for found, expected in ((density, rho), (mass, p), (vol_pct_from_mass(mass), q)):
        assert expected is None or found == pytest.approx(expected, abs=1e-4)


def test_worked_examples_of_pure_alcohol():
    p = mass_pct_from_vol(40.0)
    assert pure_alcohol_from_volume_dm3(100.0, p, 30.0) == pytest.approx(39.7251, abs=1e-4)
    assert pure_alcohol_from_weighing_dm3(100.0, p, 30.0) == pytest.approx(42.2395, abs=1e-4)


def test_surface_tension_beside_the_frozen_points():
    assert glass.surface_tension_mn_m(15.0, -5.0) == pytest.approx((51.4 + 1.7 / 2 + 42.0) / 2)
    with pytest.raises(OutOfRange, match="frozen"):
        glass.surface_tension_mn_m(10.0, -10.0)


@given(st.floats(0, 1), st.floats(-20, 40))
@example(0, -12)
@example(0, 4)
@example(1, -20)
def test_inverses_close(share, t):
    t_line, p_min, _, p_at_q_min = columns("freezing_boundary")
    weakest = float(np.interp(t, t_line, np.minimum(p_min, p_at_q_min + 0.0005)))
    p = min(weakest + share * (100 - weakest), 100)
    assert mass_pct_from_density(density_kg_m3(p, t), t) == pytest.approx(p, abs=1e-9)
    assert mass_pct_from_vol(vol_pct_from_mass(100 * share)) == pytest.approx(100 * share, abs=1e-9)
    assert vol_pct_from_mass(mass_pct_from_vol(100 * share)) == pytest.approx(100 * share, abs=1e-9)


def test_the_inverse_closes_on_a_fine_grid_of_the_whole_domain():
    p, t = np.meshgrid(np.linspace(0, 100, 2001), np.linspace(-20, 40, 241))
    liquid = is_liquid(p, t)
    p, t = p[liquid], t[liquid]
    assert np.abs(mass_pct_from_density(density_kg_m3(p, t), t) - p).max() < 1e-9


def test_no_density_beyond_the_tables_gets_a_strength():
    rho, t = np.meshgrid(np.linspace(700, 1100, 4001), np.linspace(-20, 40, 61))
    p = mass_pct_or_nan(rho, t)
    found = ~np.isnan(p)
    assert np.abs(density_kg_m3(p[found], t[found]) - rho[found]).max() <= 0.0051


def test_a_number_gives_the_same_bits_alone_and_in_an_array():
    rho = np.linspace(830, 970, 50)
    assert mass_pct_from_density(rho, -3.3).tolist() == [mass_pct_from_density(one, -3.3) for one in rho.tolist()]
    assert density_kg_m3(40.0, np.array([0.0, 20.0])).tolist() == [density_kg_m3(40.0, 0.0), density_kg_m3(40.0, 20.0)]


def test_printed_densities_just_beyond_the_ends_are_the_ends():
    assert mass_pct_from_density(999.84, 0.0) == 0
    assert mass_pct_from_density(789.235, 20.0) == 100
    assert vol_pct_from_mass(100.0) == mass_pct_from_vol(100.0) == 100


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: density_kg_m3(29.0, -20.0), r"frozen at −20 °C.*29.78 % mass \(36.00 % vol\)"),
        (lambda: density_kg_m3(np.array([50, 1.0]), np.array([-5, -0.5])), "1.00 % mass.*frozen at −0.5 °C"),
        (lambda: density_kg_m3(50.0, 40.01), "40.01 °C is outside the range −20 °C to 40 °C"),
        (lambda: density_kg_m3(100.01, 20.0), "0 % mass to 100 % mass"),
        (lambda: mass_pct_from_vol(float("nan")), "nan % vol"),
        (lambda: mass_pct_from_density(998.21, 20.0), "789.24 to 998.20"),
        (lambda: mass_pct_from_density(np.array([900, np.nan]), 20.0), "nan kg/m³"),
        (lambda: mass_pct_from_density(990.0, -10.0), "below 18.71 % mass are frozen"),
    ],
)
def test_refusals_give_the_limit(call, message):
    with pytest.raises(OutOfRange, match=message):
        call()
