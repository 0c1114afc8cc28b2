"""`tripoint calc alcohol` and the tables, against the printed cells and the worked examples."""

import csv
import io
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from tripoint.cli.main import main
from tripoint.engine.alcohol.tables import TABLES
from tripoint.records.tables.kind import all_tables, build_table

DATA = Path(__file__).parents[1] / "data/alcohol"


def grid(number, **options):
    return build_table(all_tables()[f"alcohol-{number}"], {k.replace("_", "-"): str(v) for k, v in options.items()})


def calculated(text, *options):
    result = CliRunner().invoke(main, ["calc", "alcohol", "-", *options], input=text)
    return result.exit_code, list(csv.DictReader(io.StringIO(result.stdout)))


@pytest.mark.parametrize(
    ("column", "t", "value", "options", "expected"),
    [
        ("mass_pct", 20, 40, [], {"vol_pct": 47.394763, "density_kg_m3": 935.145033, "density20_kg_m3": 935.145033}),
        ("vol_pct", 20, 40, [], {"mass_pct": 33.299643, "density20_kg_m3": 948.045153}),
        ("density_kg_m3", 15, 950, [], {"mass_pct": 34.0574, "vol_pct": 40.8508}),
        ("reading_mass_pct", 10, 50, [], {"density_kg_m3": 913.9990, "mass_pct": 53.4489}),
        ("reading_vol_pct", 30, 40, [], {"density_kg_m3": 947.8081, "vol_pct": 35.9760}),
        ("reading_kg_m3", 25, 900, ["--glass", "borosilicate"], {"mass_pct": 54.3453, "vol_pct": 62.2497}),
        ("mass_pct", 20, 100, ["--scale", "its90"], {"density_kg_m3": 789.2349, "density20_kg_m3": 789.2391}),
    ],
)
def test_calc(column, t, value, options, expected):
    status, (row,) = calculated(f"t_c,{column}\n{t},{value}\n", *options)
    assert status == 0
    assert set(row) == {column, "t_c", "mass_pct", "vol_pct", "density_kg_m3", "density20_kg_m3", "error"}
    assert {name: float(row[name]) for name in expected} == pytest.approx(expected, abs=1e-4)


def test_a_frozen_row_stops_no_other_and_a_file_needs_its_columns():
    status, rows = calculated("t_c,vol_pct\n-10,5\n20,40\n41,40\n")
    assert status == 1
    assert ["frozen" in rows[0]["error"], rows[1]["error"], "40 °C" in rows[2]["error"]] == [True, "", True]
    assert calculated("t_c,vol_pct,mass_pct\n20,40,40\n")[0] == calculated("vol_pct\n40\n")[0] == 2


@pytest.mark.parametrize(
    ("number", "filled", "near_ties"),
    [
        ("I", 5787, 0),
        ("II", 5709, 4),
        ("IIIa", 1001, 0),
        ("IIIb", 1001, 0),
        ("IVa", 1001, 1),
        ("IVb", 1001, 0),
        ("Va", 2090, 1),
        ("Vb", 2090, 1),
    ],
)
def test_the_fundamental_tables_have_the_printed_shape_and_digits(number, filled, near_ties):
    found = grid(number)
    assert sum(bool(cell) for row in found.cells for cell in row) == filled
    rows, differing = {value: place for place, value in enumerate(found.rows.values)}, 0
    for x, *t, printed in list(csv.reader((DATA / f"table_{number}.csv").read_text().splitlines()))[1:]:
        differing += found.cells[rows[float(x)]][int(t[0]) + 20 if t else 0] != printed
    assert differing == near_ties


@pytest.mark.parametrize(
    ("number", "row", "t", "cell"),
    [
        ("VI", 950, 15, "34.06"),
        ("VII", 950, 15, "40.85"),
        ("VII", 999, 20, ""),
        ("VIIIa", 50, 10, "53.45"),
        ("VIIIb", 40, 30, "35.98"),
        ("VIIIb", 10, -10, ""),
        ("IXa", 900, 25, "54.37"),
        ("IXb", 900, 25, "62.28"),
        ("Xa", 900, 25, "54.35"),
        ("Xb", 900, 25, "62.25"),
        ("XIa", 33.299643, 30, "39.73"),
        ("XIb", 40, 30, "39.73"),
        ("XIb", 35, -20, ""),
        ("XIIa", 33.299643, 30, "42.24"),
        ("XIIb", 40, 30, "42.24"),
    ],
)
def test_the_practical_tables(number, row, t, cell):
    name = "density" if TABLES[number].argument == "density" else "strength"
    assert grid(number, **{f"{name}_from": row, f"{name}_to": row}, t_from=t, t_to=t).cells == [[cell]]


def test_a_mixture_is_marked_where_each_table_gives_it():
    for number, each in TABLES.items():
        row, t_c = each.place(40.0, 30.0)
        if each.result in ("mass", "vol"):
            cell = each.cells(np.array([row]), np.array([t_c or 20.0]))[0, 0]
            assert cell == pytest.approx({"mass": 40, "vol": 47.394763}[each.result], abs=2e-4), number


def test_the_command_takes_a_range_and_a_vessel():
    options = "--strength-from 40 --strength-to 40 --t-from 20 --t-to 30 --t-step 10 --expansion 0"
    result = CliRunner().invoke(main, ["table", "alcohol-XIb", *options.split()])
    assert result.stdout.splitlines()[1:] == ["40,40.00,39.71"]
