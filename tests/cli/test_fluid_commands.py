import csv

import pytest
from click.testing import CliRunner

from support.window import pdf_text
from tripoint.cli.main import main
from tripoint.records.tables.kinds.reference import TABLES


def tripoint(line, stdin=None):
    result = CliRunner().invoke(main, line.split(), input=stdin, catch_exceptions=False)
    return result, list(csv.DictReader(result.stdout.splitlines()))


def test_a_bad_row_stops_no_other():
    result, (gas, cold, liquid) = tripoint("calc fluid - --substance propan", "t_k,p_kpa\n400,2000\n100,1e-6\n300,2000")
    assert result.exit_code == 1
    assert float(gas["density_mol_m3"]) == pytest.approx(695.61, abs=0.005)
    assert float(gas["fugacity_coefficient"]) == pytest.approx(0.87855, abs=5e-6)
    assert "outside the range" in cold["error"] and not cold["z"]
    assert (liquid["phase"], liquid["error"]) == ("liquid", "")


def test_the_data_warn_in_a_column_of_their_own():
    result, (row,) = tripoint("calc fluid - --substance 7727-37-9 --model bwr", "t_k,p_kpa\n77,500")
    assert result.exit_code == 0
    assert "15 %" in row["warning"]


@pytest.mark.parametrize(
    ("options", "header", "cause"),
    [
        ("--substance water --model bwr", "t_k,p_kpa", "not tabulated"),
        ("--substance C4H10", "t_k,p_kpa", "n-butane, isobutane"),
        ("--substance water", "t_k,p_bar", "p_kpa"),
    ],
)
def test_unusable_options_or_columns(options, header, cause):
    result, _ = tripoint(f"calc fluid - {options}", f"{header}\n400,1")
    assert result.exit_code == 2
    assert cause in result.stderr


def test_tables_have_their_printed_cells():
    counts = [len(tripoint(f"table {name}")[1]) for name in TABLES]
    assert counts == [103, 42, 50, 78, 10, 27, 40, 128, 48, 23]
    assert "\n0.95," in (z0 := tripoint("table lee-kesler --term z0")[0].stdout)
    assert "0.6967,0.1410" in z0  # printed 0.8967


def test_a_table_prints(tmp_path):
    CliRunner().invoke(main, ["table", "mercury", "--out", str(tmp_path / "hg.pdf")], catch_exceptions=False)
    text = pdf_text((tmp_path / "hg.pdf").read_bytes())
    assert "13545.8" in text and "Textbook data" in text
