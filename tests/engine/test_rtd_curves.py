import csv
import io
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from tripoint.cli.main import main
from tripoint.engine.errors import InputError, OutOfRange
from tripoint.engine.thermometry.rtd import rtd_curve
from tripoint.engine.thermometry.rtd.curves import CURVES
from tripoint.records.tables.kind import all_tables, build_table

TABLES = Path(__file__).parents[3] / "shared/reference/outside/rtd_tables.csv"
NAMES = {"pt385_its90": "pt385", "pt385_ipts68": "pt385-1983", "ni618": "ni6180"}


@pytest.mark.skipif(not TABLES.exists(), reason="other people's tables are not beside this checkout")
def test_other_peoples_tables_backwards():
    rows = list(csv.DictReader(TABLES.read_text(encoding="utf-8").splitlines()))
    assert len(rows) == 170
    for row in rows:
        curve = rtd_curve(NAMES.get(row["curve"], row["curve"]))
        r0, t_c, r_ohm, tolerance = (float(row[name]) for name in ("R0_ohm", "t_C", "R_ohm", "tolerance_ohm"))
        assert curve.temperature_c(r_ohm, r0) == pytest.approx(t_c, abs=tolerance / curve.slope_ohm_per_k(t_c, r0)), row


@pytest.mark.parametrize(
    ("name", "t_c", "printed_ohm"),
    [
        ("pt385", -200, 18.52),  # IEC 60751
        ("pt385", 850, 390.48),
        ("pt385-1983", 398, 246.35),  # §24
        ("pt385-1983", 400, 247.04),
        ("pt391", -100, 59.64),  # GOST 6651-2009
        ("cu428", 100, 142.80),
        ("cu426", 100, 142.60),
        ("ni617", -60, 69.45),
        ("ni6180", 100, 161.78),  # DIN 43760
    ],
)
def test_printed_values(name, t_c, printed_ohm):
    assert rtd_curve(name).resistance_ohm(float(t_c)) == pytest.approx(printed_ohm, abs=0.005)


@pytest.mark.parametrize("curve", CURVES.values(), ids=CURVES)
def test_round_trip_and_slope_over_the_whole_range(curve):
    t_c = np.append(np.linspace(curve.low_c, curve.high_c, 40_001), [-1e-9, 0.0, 1e-9, 100 - 1e-9, 100.0, 100 + 1e-9])
    assert np.abs(curve.temperature_c(curve.resistance_ohm(t_c)) - t_c).max() < 1e-9
    inner = np.array([-30.0, 50.0, 150.0])
    stepped = (curve.resistance_ohm(inner + 0.01) - curve.resistance_ohm(inner - 0.01)) / 0.02
    assert curve.slope_ohm_per_k(inner) == pytest.approx(stepped, rel=1e-7)


@given(st.sampled_from(list(CURVES.values())), st.floats(0, 1), st.floats(0.1, 1e4))
def test_round_trip_with_any_r0(curve, share, r0_ohm):
    t_c = curve.low_c + share * (curve.high_c - curve.low_c)
    assert curve.temperature_c(curve.resistance_ohm(t_c, r0_ohm), r0_ohm) == pytest.approx(t_c, abs=1e-9)


def test_refusals_name_the_value_and_the_limits():
    copper = rtd_curve("cu426")
    with pytest.raises(OutOfRange, match=r"201 °C.*50 °C to 200 °C"):
        copper.resistance_ohm(201.0)
    with pytest.raises(OutOfRange, match=r"nan Ω.*78\.7 Ω to 185\.2 Ω"):
        copper.temperature_c(np.array([100.0, np.nan]))
    with pytest.raises(InputError, match="R0"):
        copper.temperature_c(100.0, 0.0)
    with pytest.raises(InputError, match="pt385, "):
        rtd_curve("pt100")


def test_calc_both_ways_with_a_bad_row():
    def calc(text, *options):
        result = CliRunner().invoke(main, ["calc", "rtd", "-", *options], input=text)
        return result.exit_code, list(csv.DictReader(io.StringIO(result.stdout)))

    code, rows = calc("r_ohm\n602.558\n5\n", "--curve", "pt385", "--r0", "1000")
    assert (code, float(rows[0]["t_c"])) == (1, pytest.approx(-100, abs=2e-4))
    assert "outside the range" in rows[1]["error"]
    code, rows = calc("t_c\n100\n", "--curve", "cu428", "--r0", "50")
    assert (code, float(rows[0]["r_ohm"])) == (0, pytest.approx(71.4))
    assert calc("t_c\n100\n", "--r0", "-1")[0] == 2


def test_the_table():
    grid = build_table(all_tables()["rtd"], {"t-from": "0", "t-to": "400", "t-step": "400"})
    assert [row[0] for row in grid.cells] == ["100.000", "247.092"]
    for name in CURVES:
        assert build_table(all_tables()["rtd"], {"curve": name}).cells
