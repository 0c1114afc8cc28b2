"""ASTM D1250-04. Its published examples are compared in tests/validation."""

from math import nan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.petroleum import job, shown
from tripoint.engine import InputError
from tripoint.engine.numbers import rounded
from tripoint.engine.petroleum import vcf_from_base, vcf_from_observed
from tripoint.engine.petroleum.d1250 import T60F_C
from tripoint.engine.petroleum.methods.astm import assess


def test_a_barrel_example():
    found = vcf_from_base("crude", 860.0, 15, 15)
    assert str(rounded(found.density60f_kg_m3, 3)) == "859.603"
    known = {"commodity": "crude", "source": "base15", "density_kg_m3": "860.0", "t_c": "15"}
    figures = shown(assess(job("d1250", known | {"consignment.basis": "air", "consignment.amount": "1000"})))
    assert (figures["Mass in vacuum"], figures["Barrels at 60 °F"]) == ("1001.250", "7326.3")
    assert figures["API gravity"] == "32.9"  # 141.5 × 999.016 / 859.603 − 131.5


@pytest.mark.parametrize(("commodity", "density20"), [("crude", "863.9"), ("refined", "863.7"), ("lubricant", "862.2")])
def test_glass_is_corrected_once_and_only_for_a_hydrometer(commodity, density20):
    common = {"commodity": commodity, "t_c": "40"}
    read = shown(assess(job("d1250", common | {"source": "glass20", "density_kg_m3": "850.0", "p_kpa": "900"})))
    true = shown(assess(job("d1250", common | {"source": "true", "density_kg_m3": "849.6022"})))
    assert read["Density at 20 °C"] == density20
    assert read == true


@given(st.sampled_from(["crude", "refined", "lubricant"]), st.floats(840, 1160), st.floats(-50, 150), st.floats(0, 1e4))
def test_there_and_back(commodity, density60, t_c, p_kpa):
    observed = vcf_from_base(commodity, density60, T60F_C, t_c, p_kpa).density_kg_m3
    assert vcf_from_observed(commodity, observed, t_c, p_kpa).density60f_kg_m3 == pytest.approx(density60, abs=2e-6)


def test_a_row_does_not_depend_on_its_neighbours():
    densities, temperatures = np.linspace(700, 900, 41), np.linspace(-20, 90, 41)
    together = vcf_from_observed("refined", densities, temperatures).density15_kg_m3
    alone = [vcf_from_observed("refined", *pair).density15_kg_m3 for pair in zip(densities, temperatures, strict=True)]
    assert together == pytest.approx(alone, rel=1e-14)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("crude", 0.85, 20), "unit here is kg/m³: enter 850"),
        (("lubricant", 780.0, 20), "800.9 to 1163.5"),
        (("crude", 1170.0, 20), "610.6 to 1163.5"),
        (("crude", nan, 20), "nan"),
        (("crude", 850.0, 151), "−50 °C to 150 °C"),
        (("crude", 850.0, 20, 10_400), "10342"),
        (("water", 850.0, 20), "crude, refined, lubricant"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(InputError, match=message):
        vcf_from_observed(*arguments)
