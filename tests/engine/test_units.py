import csv
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tripoint.engine import InputError
from tripoint.engine.units import convert, in_unit


def test_all_factors_of_table_xv():
    with (Path(__file__).parents[1] / "data/fluids/unit_factors.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 128
    for row in rows:
        factor = convert(1, row["from_unit"], row["to_unit"], difference=True)
        assert float(factor) == pytest.approx(float(row["factor"]), rel=1e-14, abs=0), row


@pytest.mark.parametrize(
    ("text", "unit", "digits"),
    [
        ("68 °F", "°C", "20"),
        ("68.00F", "°C", "20.00"),
        ("70 °F", "°C", "21.1111111111"),
        ("−40 ℉", "°C", "-40"),
        ("293,15 K", "°C", "20.00"),
        ("273.15 k", "°C", "0.00"),
        ("20 C", "K", "293.15"),
        ("20,50 º C", "°C", "20.50"),
        ("491.67 °R", "°C", "0.00"),
        ("750 mmHg", "hPa", "999.9179056125"),  # 13 595.1 kg/m³ × 9.806 65 m/s² × 0.75 m
        ("750 mm hg", "kPa", "99.99179056125"),
        ("760 Torr", "hPa", "1013.25"),
        ("1 atm", "Torr", "760"),
        ("101 325 Pa", "hPa", "1013.25"),
        ("1e5Pa", "kPa", "100"),
        ("1013,2 mb", "hPa", "1013.2"),
        ("1.000 bar", "hPa", "1000"),
        ("2 MPa", "kPa", "2000"),
        ("1 kp/cm²", "kPa", "98.0665"),
        ("10 mmH2O", "Pa", "98.0665"),
        ("0,9982 g/cm3", "kg/m³", "998.2"),
        ("0.1 kΩ", "Ω", "100"),
        ("40,0 % vol", "% vol", "40.0"),
        ("1013,20", "hPa", "1013.20"),
    ],
)
def test_typed_text_in_the_unit_of_a_field(text, unit, digits):
    assert str(in_unit(text, unit)) == digits


def test_an_interval_has_no_offset():
    assert in_unit("0.5 °C", "mK", difference=True) == 500
    assert in_unit("0.9 °F", "°C", difference=True) == Decimal("0.5")


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("750 mmHg", "°C", "mmHg cannot be converted to °C"),
        ("20 °C", "hPa", "different quantities"),
        ("14 psig", "kPa", "“psig” is not a known unit"),
        ("2O.5", "°C", "“O.5” is not a known unit"),
        ("2 kPa*10", "kPa", "not a known unit"),
        ("2 (kPa", "kPa", "not a known unit"),
        ("2 nan", "kPa", "not a known unit"),
        ("20 5", "°C", "not a number"),
        ("1,013.2 hPa", "hPa", "not a number"),
        ("1e308 MPa", "Pa", "not a number"),
        ("K", "°C", "not a number"),
        ("", "°C", "not a number"),
        ("5 kg", "", "not a number"),
        ("40 proof", "% vol", "Type this value in % vol"),
    ],
)
def test_refusals_name_the_cause_and_the_field(text, unit, cause):
    with pytest.raises(InputError, match=cause) as caught:
        in_unit(text, unit, "entry")
    assert caught.value.field == "entry"


@given(st.text("0123456789 .,-e^*/()°²CFKkPamHg_%", max_size=12))
def test_any_slip_of_the_keyboard_is_a_number_or_a_refusal(text):
    try:
        number = in_unit(f"1{text}", "kPa")
    except InputError:
        return
    assert number.is_finite()


def test_pint_is_loaded_only_for_another_unit():
    script = (
        "import sys; from tripoint.engine.units import in_unit;"
        "in_unit('20,5', 'K'); in_unit('20,5 K', 'K'); sys.exit('pint' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
