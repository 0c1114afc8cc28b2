import csv
import io
import subprocess
import sys

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

from tripoint.cli.main import main
from tripoint.engine.arrays import checked
from tripoint.engine.numbers import rounded
from tripoint.records.batch import workbook_writer
from tripoint.records.batch.calculate import Calculation
from tripoint.records.batch.kind import Kind, Plan
from tripoint.records.batch.reader import open_sheet
from tripoint.records.batch.writer import write_rows
from tripoint.records.tables.kind import all_tables, build_table, digits

PT100 = ("--curve", "pt385", "--r0", "100")  # IEC 60751 prints 138.51 Ω at 100 °C
FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", '=HYPERLINK("x","y")']


def run(*arguments, stdin=None):
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)


def calc(text, *options):
    return run("calc", "rtd", "-", *PT100, *options, stdin=text)


def table_of(result):
    return list(csv.reader(io.StringIO(result.stdout)))


def test_a_saved_file_prints_what_a_clean_one_does():
    clean = calc("id,t_c\n007,-10.5\nŁódź,100\n")
    assert clean.exit_code == 0 and float(table_of(clean)[2][2]) == pytest.approx(138.51, abs=0.005)
    assert calc("Pomiary\r\n\r\nid; T_C \r\n007;-10,5\r\n;\r\nŁódź;100\r\n".encode("cp1250")).stdout == clean.stdout


def test_refused_rows_keep_their_cells_and_exit_with_1():
    result = calc("id;t_c\na;2000\nb;1,234\nc;\nd;0\ne;1;2\n")
    rows = table_of(result)[1:]
    assert result.exit_code == 1 and "Refused 4 of 5 rows" in result.stderr
    assert [row[:3] for row in rows[:4]] == [["a", "2000", ""], ["b", "1,234", ""], ["c", "", ""], ["d", "0", "100.0"]]
    assert all(cause in row[3] for row, cause in zip(rows, ["850", "B3", "empty", "", "e;1;2"], strict=True))


def test_columns_are_mapped_left_out_and_never_named_twice():
    result = calc("Temp. łaźni,r_ohm,error\n0,99,x\n", "--column", "t_c=temp. ŁAŹNI", "--column", "r_ohm=")
    assert table_of(result) == [
        ["Temp. łaźni", "r_ohm_input", "error_input", "r_ohm", "error"],
        ["0", "99", "x", "100.0", ""],
    ]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("temp\n1", (), "Its header has: “temp”"),
        ("t_c\n1", ("--column", "t_c=other"), "no column “other”"),
        ("t_c\n1", ("--column", "tc=t_c"), "“tc” is not known"),
        ("t_c\n1", ("--column", "t_c"), "NAME=HEADER"),
        ("t_c\n1", ("--r0", "abc"), "--r0: “abc” is not a number"),
        ("t_c\n1", ("--encoding", "klingon"), "--encoding"),
        ("t_c\n1", ("--out", "out.pdf"), ".csv, .xlsx"),
        ("t_c\n1", ("--out", "no/such/folder.xlsx"), "cannot be written"),
    ],
)
def test_unusable_input_exits_with_2(text, options, cause):
    result = calc(text, *options)
    assert (result.exit_code, result.stdout) == (2, "") and cause in result.stderr


def test_the_input_is_never_overwritten(tmp_path):
    (path := tmp_path / "in.csv").write_text("t_c\n1\n")
    assert run("calc", "rtd", path, *PT100, "--out", path).exit_code == 2 and path.read_text() == "t_c\n1\n"


def test_text_never_becomes_a_formula(tmp_path):
    text = "=head;t_c\n" + "".join(f"{name};-5.50\n" for name in [*FORMULAS, "007", "-7", "#N/A"])
    assert [row[0] for row in table_of(calc(text))] == ["'=head", *(f"'{one}" for one in FORMULAS), "007", "-7", "#N/A"]
    assert calc(text, "--out", tmp_path / "out.xlsx").stdout == ""
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [
        (name, "s") for name in ["=head", *FORMULAS, "007", "-7", "#N/A"]
    ]
    assert (sheet["B2"].value, sheet["B2"].number_format, sheet["C2"].data_type) == (-5.5, "0.00", "n")


def test_rows_that_a_worksheet_cannot_hold_go_on_in_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook_writer, "SHEET_ROWS", 3)
    write_rows(tmp_path / "out.xlsx", ["n"], [[["1", "2", "3"]]], [0])
    sheets = openpyxl.load_workbook(tmp_path / "out.xlsx").worksheets
    assert [[cell.value for cell in sheet["A"]] for sheet in sheets] == [["n", 1, 2], ["n", 3]]


@pytest.mark.parametrize("every", [1, 2, 37, 5000])
def test_bad_rows_cost_about_one_call_each_at_worst(tmp_path, every):
    sizes = []

    def compute(x):
        sizes.append(x.size)
        return [2 * checked(x, 0, 1e9, "x")]

    values = [-1 if index % every == 0 else index for index in range(5000)]
    (path := tmp_path / "in.csv").write_text("x\n" + "\n".join(map(str, values)))
    with open_sheet(str(path), ["x"]) as sheet:
        calculation = Calculation(Kind("", ("x",), (), lambda *_: Plan(("x",), ("y",), compute)), {}, sheet)
        results = [cell for block in calculation.blocks() for cell in block.columns[1]]
    assert results == ["" if value < 0 else f"{2 * value}.0" for value in values]
    assert len(sizes) <= 1.2 * values.count(-1) + 50 and sum(sizes) <= 5 * 5000


def test_calc_loads_nothing_that_it_does_not_need():
    script = (
        "import sys, atexit; atexit.register(lambda: print(*sys.modules)); from tripoint.cli.main import main; main()"
    )
    words = [sys.executable, "-c", script, "calc", "rtd", "-", *PT100]
    loaded = set(subprocess.run(words, input="t_c\n1", capture_output=True, text=True, check=True).stdout.split())
    assert "numpy" in loaded
    assert not loaded & {"openpyxl", "PySide6", "sqlalchemy", "typst", "GTC", "scipy", "tripoint.engine.alcohol"}


def test_a_table_counts_in_decimal_and_ends_on_its_last_step():
    rows = table_of(run("table", "rtd", *PT100, "--t-from", "99,7", "--t-to", "100", "--t-step", "0.1"))
    assert [row[0] for row in rows] == ["t, °C", "99.7", "99.8", "99.9", "100.0"]
    assert float(rows[-1][1]) == pytest.approx(138.51, abs=0.005)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--t-to", "900"), "850"),
        (("--t-step", "0"), "--t-step: The step must be above zero"),
        (("--t-step", "1e-300"), "more than 200000"),
        (("--t-from", "5", "--t-to", "4"), "below its start"),
        (("--t-step", "0.002", "--out", "large.pdf"), "A PDF may have"),
        (("--out", "table.doc"), ".csv, .xlsx, .pdf"),
    ],
)
def test_a_table_that_cannot_be_made_says_why(options, cause):
    result = run("table", "rtd", *options)
    assert (result.exit_code, result.stdout) == (2, "") and cause in result.stderr


def test_a_wide_table_has_the_same_cells_in_all_three_formats(tmp_path):
    grid = build_table(all_tables()["alcohol-I"], {"t-from": "-20", "t-to": "10", "t-step": "1"})
    for ending in ("csv", "xlsx", "pdf"):
        run("table", "alcohol-I", "--t-from", -20, "--t-to", 10, "--t-step", 1, "--out", tmp_path / f"t.{ending}")
    head, *rows = csv.reader((tmp_path / "t.csv").read_text("utf-8").splitlines())
    assert head[1:] == list(grid.columns.labels) and [row[1:] for row in rows] == grid.cells
    assert "" in rows[0]
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx").active
    assert list(sheet.values)[1:] == [tuple(float(cell) if cell else None for cell in row) for row in rows]
    pages = [page.extract_text().replace("\u2212", "-").split() for page in PdfReader(tmp_path / "t.pdf").pages]
    words = [word for page in pages for word in page]
    assert len(pages) > 1 and {cell for row in rows for cell in row if cell} <= set(words)
    assert words.count(rows[-1][0]) > 1  # the row labels are repeated


@given(st.lists(st.integers(-(10**7), 10**7), min_size=1, max_size=20), st.integers(0, 4))
def test_cells_round_as_every_other_number_does(wholes, decimals):
    values = [whole / 2 / 10**decimals for whole in wholes] + [whole / 7e9 for whole in wholes]
    assert digits(np.array([[*values, np.nan]]), decimals) == [[*(f"{rounded(one, decimals):f}" for one in values), ""]]
