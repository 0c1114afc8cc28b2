"""`calc petroleum`, `calc vcf` and `table petroleum`."""

import csv
import io

import pytest
from click.testing import CliRunner

from support.petroleum import DATA, table
from tripoint.cli.main import main
from tripoint.records.tables.kind import all_tables, build_table
from tripoint.resources import FOLDER


def run(*arguments, text=None):
    result = CliRunner().invoke(main, arguments, input=text)
    return result.exit_code, list(csv.DictReader(io.StringIO(result.stdout)))


def test_calc_petroleum_keeps_the_digits_and_names_bad_rows():
    code, rows = run("calc", "petroleum", "-", text="t_c,reading_g_cm3\n27.5,0.6448\n20,850\n40,0.85\n60,0.6\n")
    assert code == 1
    assert [row["density20_g_cm3"] for row in rows] == ["0.652", "", "0.8630", ""]
    assert "g/cm³" in rows[1]["error"] and "50 °C" in rows[3]["error"]


def test_calc_vcf():
    code, (plain,) = run("calc", "vcf", "-", "--commodity", "crude", text="t_c,density_kg_m3\n15,860.0\n")
    assert code == 0
    assert float(plain["density60f_kg_m3"]) == pytest.approx(859.603, abs=0.0005)
    assert (float(plain["ctl15"]), float(plain["cpl"])) == (1, 1)
    _, (row,) = run("calc", "vcf", "-", "--commodity", "crude", text="t_c,density_kg_m3,p_kpa\n30,860.0,2000\n")
    assert float(row["cpl"]) > 1
    for base in ("15", "20", "60f"):
        assert float(row[f"density{base}_kg_m3"]) * float(row[f"ctpl{base}"]) == pytest.approx(860, abs=1e-6)


def test_table_petroleum_is_annex_1():
    code, rows = run("table", "petroleum")
    cells = {(next(iter(row.values())), name): text for row in rows for name, text in list(row.items())[1:] if text}
    printed = table(FOLDER / "petroleum" / "annex1_grid.csv")
    assert code == 0
    assert cells == {(cell["t_c"], cell["reading_g_cm3"]): cell["rho20_g_cm3"] for cell in printed}


def test_the_other_annexes():
    def cells(name, **options):
        grid = build_table(all_tables()[f"petroleum-{name}"], options)
        return dict(zip(grid.rows.labels, grid.cells, strict=True))

    assert cells("buoyancy") == {row["mass_ratio"]: [row["c_kg_m3"]] for row in table(DATA / "annex4_buoyancy.csv")}
    assert cells("water")["20.0"] == ["998.2019", "-0.0006"]
    assert cells("air-vacuum")["0.8422"] == ["0.9044", "1.00125"]
    assert cells("air-vacuum", direction="vacuum-to-air")["0.8412"] == ["0.9034", "0.99875"]
