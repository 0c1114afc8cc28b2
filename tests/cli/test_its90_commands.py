import csv
import json

import pytest
from click.testing import CliRunner

from support.its90 import T90, WR
from tripoint.cli.main import main

PERFECT = "point,r_ohm\n" + "\n".join(
    f"{point},{25 * WR[point]:.9f}" for point in ("ar", "hg", "tpw", "ga", "sn", "zn")
)


def run(*arguments, stdin=None):
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)


def rows(result):
    return list(csv.DictReader(result.stdout.splitlines()))


@pytest.fixture
def sensor(tmp_path):
    path = tmp_path / "sensor.json"
    path.write_text(run("fit", "-", "--scale", "its90", stdin=PERFECT).stdout)
    return path


def test_fit_takes_the_widest_subranges_and_reports_the_redundant_point():
    result = run("fit", "-", "--scale", "its90", stdin=PERFECT)
    file = json.loads(result.stdout)
    assert (file["scale"], file["r_tpw_ohm"], list(file["subranges"])) == ("its90", 25, ["4", "8"])
    assert file["residuals_mk"] == {"8": {"ga": pytest.approx(0, abs=0.002)}}
    assert "Residual at ga, sub-range 8" in result.stderr


def test_fit_takes_the_subranges_asked_for_and_names_unused_points():
    result = run("fit", "-", "--scale", "its90", "--subrange", 5, "--subrange", 11, stdin=PERFECT)
    assert list(json.loads(result.stdout)["subranges"]) == ["5", "11"]
    assert "zn lies outside" in result.stderr


@pytest.mark.parametrize(("scale", "number", "cause"), [("its90", 7, "missing: al"), ("ipts68", 8, "Only ITS-90")])
def test_fit_refuses_with_the_cause(scale, number, cause):
    result = run("fit", "-", "--scale", scale, "--subrange", number, stdin=PERFECT)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_calc_refers_w_to_the_triple_point(sensor):
    result = run("calc", "prt", "-", "--sensor", sensor, stdin=f"r_ohm\n25\n{25 * WR['in']}\n70")
    water, indium, beyond = rows(result)
    assert (result.exit_code, float(water["w"])) == (1, 1.0)
    assert [float(water["t_c"]), float(indium["t_c"])] == pytest.approx([0.01, T90["in"]], abs=5e-6)
    assert "outside the calibrated range" in beyond["error"]
    (zero,) = rows(run("calc", "prt", "-", "--sensor", sensor, stdin="t_c\n0"))
    assert float(zero["w"]) == pytest.approx(0.99996010, abs=5e-9)


def test_the_tables_span_the_sensors_range(sensor):
    by_t = list(csv.reader(run("table", "prt-resistance", "--sensor", sensor).stdout.splitlines()))
    assert (by_t[1][0], by_t[-1][0]) == ("-189", "419")
    assert by_t[190][:3] == ["0", "24.999003", "0.99996010"]
    by_w = list(csv.reader(run("table", "prt-temperature", "--sensor", sensor).stdout.splitlines()))
    assert (by_w[1][0], by_w[-1][0], by_w[79][:2]) == ("0.22", "2.56", ["1.00", "0.0100"])


def test_the_tables_take_an_ipts68_sensor_too(tmp_path):
    path = tmp_path / "old.json"
    path.write_text('{"format": 1, "scale": "ipts68", "r0_ohm": 10, "alpha": 3.9265e-3, "delta": 1.4963}')
    result = run("table", "prt-resistance", "--sensor", path, "--t-from", 100, "--t-to", 100)
    header, line = csv.reader(result.stdout.splitlines())
    assert (header[0], line[:3]) == ("t₆₈, °C", ["100", "13.926500", "1.39265000"])
