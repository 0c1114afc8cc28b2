import csv
import sys

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from support.prt import DATA, printed_rows
from tripoint.cli import system_libraries
from tripoint.cli.main import main
from tripoint.records.book import Book


def run(*arguments, stdin=None):
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)


@pytest.fixture
def sensor(tmp_path):
    path = tmp_path / "sensor.json"
    path.write_text(run("fit", DATA / "prt" / "prt-213879.csv", "--scale", "ipts68").stdout)
    return path


def calc(sensor, column, values):
    result = run("calc", "prt", "-", "--sensor", sensor, stdin="\n".join([column, *map(str, values)]))
    return result.exit_code, list(csv.DictReader(result.stdout.splitlines()))


@pytest.mark.parametrize(
    ("half", "column", "zero", "tolerance"), [("above", "t68_degC", 0, 1e-4), ("below", "T68_K", 273.15, 4e-4)]
)
def test_fit_then_calc_reproduces_annex_7(sensor, half, column, zero, tolerance):
    printed = [row for row in printed_rows(f"annex7_213879_{half}_0C.csv") if float(row["W"]) >= 0.25]
    status, rows = calc(sensor, "r_ohm", [24.9629 * float(row["W"]) for row in printed])
    assert status == 0 and len(rows) > 70
    expected = [float(row[column]) - zero for row in printed]
    assert [float(row["t_c"]) for row in rows] == pytest.approx(expected, abs=tolerance, rel=0)


def test_a_bad_row_stops_no_other(sensor):
    status, rows = calc(sensor, "r_ohm", ["1e9", "90", "abc", "6.08055"])
    assert status == 1 and [row["t_c"] for row in rows[:3]] == [""] * 3
    for row, cause in zip(rows, ["open circuit", "outside the calibrated range", "not a number"], strict=False):
        assert cause in row["error"]
    assert float(rows[3]["t_c"]) == pytest.approx(-182.9621, abs=1e-4)


def test_temperature_to_resistance(sensor):
    assert float(calc(sensor, "t_c", [419.58])[1][0]["r_ohm"]) == pytest.approx(64.1296601, abs=1e-7)


def test_the_annex_2_thermometer(tmp_path):
    path = tmp_path / "sensor.json"
    path.write_text(run("fit", DATA / "prt" / "prt-annex2.csv", "--scale", "ipts68").stdout)
    r_ohm = 13.84002 * 10.00060 / 10.00050  # the example rescales to the present R(0.01 °C)
    assert float(calc(path, "r_ohm", [r_ohm])[1][0]["t_c"]) == pytest.approx(97.8205, abs=1e-4)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [("ice,25\nsn,64.2\nzn,47.3", "swapped"), ("ice,25\nsn,47.3", "missing: zn"), ("ice,25\nice,26", "disagree")],
)
def test_an_unusable_fit_exits_with_2(rows, cause):
    result = run("fit", "-", "--scale", "ipts68", stdin=f"point,r_ohm\n{rows}")
    assert (result.exit_code, result.stdout) == (2, "") and cause in result.stderr


def test_without_a_display_the_demo_runs_headless(tmp_path, monkeypatch):
    monkeypatch.setattr(system_libraries, "has_display", lambda: False)
    result = run("demo", "--out", tmp_path / "demo")
    (pdf,) = (tmp_path / "demo").glob("*.pdf")
    assert result.exit_code == 0 and str(pdf.resolve()) in result.stdout
    assert all("SIMULATED" in page.extract_text() for page in PdfReader(pdf).pages)
    with Book(tmp_path / "demo" / "book.sqlite") as book:
        closed = {job.header.item.serial for job in book.jobs.listing("prt_ipts68") if job.closed}
        assert closed == {"S-1001", "S-1002", "S-1003"}


def test_the_demo_leaves_a_real_book_alone(tmp_path):
    Book(tmp_path / "book.sqlite").close()
    assert "not a demo book" in run("demo", "--headless", "--out", tmp_path).stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks libraries")
def test_missing_libraries_are_named_by_package(monkeypatch, capsys):
    monkeypatch.setattr(system_libraries, "_loads", lambda name: "icccm" not in name and "keysyms" not in name)
    monkeypatch.setattr(system_libraries, "_agrees", lambda: False)
    assert not system_libraries.ensure("xcb")
    message = capsys.readouterr().err
    assert "libxcb-icccm4 libxcb-keysyms1" in message and "cursor" not in message
    assert "libxcb-icccm4" not in system_libraries.missing("offscreen").values()
