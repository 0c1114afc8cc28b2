import csv
from pathlib import Path

import numpy as np
import pytest

from tripoint.engine import OutOfRange
from tripoint.engine.air import air_density_kg_m3
from tripoint.engine.thermometry.scales import t68_from_t90, t90_from_t68
from tripoint.engine.water import water_density_kg_m3

PUBLISHED = Path(__file__).parents[3] / "shared/reference/outside/t90_minus_t68.csv"


def test_air_and_water_agree_with_coolprop():
    coolprop = pytest.importorskip("CoolProp.CoolProp")
    for t_c, p_hpa, humidity in [(15, 600, 0), (20, 1013.25, 50), (27, 1100, 80), (23, 950, 30)]:
        m3_kg = coolprop.HAPropsSI("Vha", "T", t_c + 273.15, "P", 100 * p_hpa, "R", humidity / 100)
        assert air_density_kg_m3(t_c, p_hpa, humidity) == pytest.approx(1 / m3_kg, rel=5e-5)
    t_c = np.arange(0.5, 40, 3)
    iapws95 = [coolprop.PropsSI("D", "T", t + 273.15, "P", 101325, "Water") for t in t_c]
    assert water_density_kg_m3(t_c) == pytest.approx(iapws95, abs=0.0012)


def test_reference_values():
    assert air_density_kg_m3(20.0, 1013.25, 50.0) == pytest.approx(1.199314, abs=1e-6)
    assert water_density_kg_m3(20.0) == pytest.approx(998.2067, abs=5e-5)
    assert water_density_kg_m3(20.0, air_saturated=True) == pytest.approx(998.2067 - 0.0025, abs=1e-4)


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        (lambda: air_density_kg_m3(28.0, 1000.0, 50.0), "27 °C"),
        (lambda: air_density_kg_m3(20.0, 101325.0, 50.0), "1100 hPa"),
        (lambda: air_density_kg_m3(20.0, 1000.0, float("nan")), "100 %"),
        (lambda: water_density_kg_m3(41.0), "40 °C"),
        (lambda: water_density_kg_m3(30.0, air_saturated=True), "25 °C"),
        (lambda: t68_from_t90(-260.0), "259.35 °C"),
        (lambda: t90_from_t68(np.array([20, np.nan])), "nan"),
    ],
)
def test_refusals_give_the_limit(call, limit):
    with pytest.raises(OutOfRange, match=limit):
        call()


@pytest.mark.parametrize(
    ("t90_c", "t68_c"), [(0, 0), (99.974, 100), (419.527, 419.58), (961.78, 961.93), (1064.18, 1064.43)]
)
def test_fixed_points_have_the_values_that_each_scale_assigns(t90_c, t68_c):
    assert t68_from_t90(t90_c) == pytest.approx(t68_c, abs=0.001)
    assert t90_from_t68(t68_c) == pytest.approx(t90_c, abs=0.001)


def test_the_scale_conversion_closes():
    t90_c = np.linspace(-259.35, 3900, 20_001)
    assert np.abs(t90_from_t68(t68_from_t90(t90_c)) - t90_c).max() < 1e-9


@pytest.mark.skipif(not PUBLISHED.exists(), reason="the published tables of T90 − T68 are not distributed")
def test_published_scale_differences():
    for row in csv.DictReader(PUBLISHED.read_text(encoding="utf-8").splitlines()):
        t90_c = float(row["T_K"]) - 273.15
        assert t90_c - t68_from_t90(t90_c) == pytest.approx(
            float(row["T90_minus_T68_K"]), abs=float(row["tolerance_K"])
        )
