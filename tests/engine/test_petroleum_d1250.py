"""ASTM D1250-04 against the published examples of API MPMS 11.1-2004."""

from math import nan
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.petroleum import job, shown, table
from tripoint.engine import InputError
from tripoint.engine.numbers import rounded
from tripoint.engine.petroleum import vcf_from_base, vcf_from_observed
from tripoint.engine.petroleum.d1250 import KPA_PER_PSI, T60F_C
from tripoint.engine.petroleum.methods.astm import assess

EXAMPLES = Path(__file__).parents[3] / "shared/reference/outside/d1250_04_examples.csv"


@pytest.mark.skipif(not EXAMPLES.exists(), reason="the published examples are not ours to distribute")
def test_published_examples():
    rows = table(EXAMPLES)
    assert len(rows) == 39
    for row in rows:
        t_c = (float(row["t"]) - 32) / 1.8 if row["t_unit"] == "F" else float(row["t"])
        p_kpa = float(row["p_gauge"]) * (KPA_PER_PSI if row["p_unit"] == "psig" else 1)
        base = row["base"].lower().removesuffix("c")
        if row["direction"] == "base_to_observed":
            base_c = T60F_C if base == "60f" else float(base)
            found = vcf_from_base(row["commodity"], float(row["rho_in_kg_m3"]), base_c, t_c, p_kpa)
            density = found.density_kg_m3
        else:
            found = vcf_from_observed(row["commodity"], float(row["rho_in_kg_m3"]), t_c, p_kpa)
            density = getattr(found, f"density{base}_kg_m3")
        ctl = getattr(found, f"ctl{base}")
        for name, value in {"rho_out_kg_m3": density, "ctl": ctl, "ctpl": ctl * found.cpl}.items():
            if printed := row[name]:
                assert f"{value:.{len(printed.partition('.')[2])}f}" == printed, (row["reference"], name)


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
