"""Instruction no. 5: its annexes and worked examples, to the digits printed."""

import doctest

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

from support.prt import DATA, OHM, printed_rows
from tripoint.engine import InputError, OutOfRange
from tripoint.engine.thermometry import Ipts68Sensor, fit_ipts68, ipts68, ipts68_fit, sensor_from_json, sensor_to_json

ANNEX_8 = Ipts68Sensor(10.46144, 3.9265e-3, 1.4960, 5.73e-7, 2.57e-14)
POINTS = {"ice": 10.0, "steam": 13.9265, "zn": 25.687, "o2": 2.4374}


def columns(rows, *names):
    assert rows
    return (np.array([float(row[name]) for row in rows]) for name in names)


def test_annex_3_backwards():
    t_prime, t68 = columns(printed_rows("annex3_t68.csv"), "t_prime_degC", "t68_degC")
    assert ipts68.t_prime_from_t68(t68) == approx(t_prime, abs=1e-6, rel=0)


def test_annex_5_backwards():
    w, t_k = columns(printed_rows("annex5_wcct.csv"), "W_cct", "T68_K")
    assert ipts68.w_cct(t_k) == approx(w, abs=1e-5 * 0.00435, rel=0)


def test_annex_2_example():
    nodes, rescaled = (0.01, 100, 419.58), {"tpw": 10.00050, "steam": 13.92427, "zn": 25.67789}
    assert np.dot(ipts68.influence(98.0, nodes), list(rescaled.values())) == approx(13.84694, abs=1e-5)
    assert fit_ipts68(rescaled).temperature_c(13.84002) == approx(97.8205, abs=1e-4)


def test_equations_1_2_and_8():
    assert ipts68.r0_from_triple_point(OHM["tpw"]) == approx(25, abs=2e-6)
    assert ipts68.r0_from_triple_point(25.0, equation=2) == approx(24.999, abs=1e-9)
    assert ipts68.r100_from_tin(25.0, OHM["sn"], OHM["zn"], ice=True) == approx(34.81625, abs=1e-5)


@pytest.mark.parametrize("module", [ipts68, ipts68_fit])
def test_docstring_examples(module):
    assert not doctest.testmod(module).failed


sensors = st.builds(
    lambda r0, w100, delta, w_oxygen: Ipts68Sensor(
        r0, (w100 - 1) / 100, delta, ipts68.b4_of(w100), ipts68.e4_of(w100, w_oxygen)
    ),
    *(st.floats(*limits) for limits in [(5, 200), (1.3915, 1.3930), (1.48, 1.51), (0.2430, 0.2460)]),
)


@settings(derandomize=True, deadline=None, database=None)
@given(sensors, st.floats(-182.962, 630.74), st.sampled_from(["steam", "sn"]))
def test_round_trips(sensor, t_c, middle):
    r_ohm = sensor.resistance_ohm(t_c)
    assert isinstance(sensor.temperature_c(r_ohm), float)
    assert sensor.temperature_c(r_ohm) == approx(t_c, abs=1e-7)
    assert sensor_from_json(sensor_to_json(sensor)) == sensor
    at = {"ice": 0.0, middle: 100.0 if middle == "steam" else 231.9681, "zn": 419.58, "o2": -182.962}
    fitted = fit_ipts68({point: sensor.resistance_ohm(t) for point, t in at.items()})
    assert fitted.temperature_c(r_ohm) == approx(t_c, abs=1e-4)  # the tin point is printed to 0.1 mK


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"steam": 25.687, "zn": 13.9265}, "steam and zn look swapped"),
        ({"steam": None}, "missing: steam or sn"),
        ({"ice": None}, "missing: tpw or ice"),
        ({"zn": None, "o2": None}, "missing: zn"),
        ({"zn": 9.9e37}, "zn: .*open circuit"),
        ({"steam": 0.0}, "steam: .*short circuit"),
        ({"steam": 18.927}, "reading at sn"),
        ({"sn": 18.95}, "sn disagrees"),
        ({"zn": float("nan")}, "zn"),
        ({"pb": 22.0}, "“pb” is not known"),
    ],
)
def test_a_bad_fit_names_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        fit_ipts68({point: r for point, r in (POINTS | change).items() if r is not None})


@pytest.mark.parametrize(
    ("r_ohm", "cause"), [(40.0, "40 Ω is outside"), (2.0, "182.962 °C"), (1e9, "open circuit"), (np.nan, "nan")]
)
def test_a_resistance_outside_the_range_is_refused(r_ohm, cause):
    with pytest.raises(OutOfRange, match=cause):
        ANNEX_8.temperature_c(np.array([12.0, r_ohm]))


def test_the_ends_of_the_range_are_accepted_within_noise():
    assert fit_ipts68(POINTS).temperature_c(2.4374 - 4.34e-5) == approx(-182.963, abs=1e-5)
    above = Ipts68Sensor(10.0, 3.9265e-3, 1.4963, t_max_c=419.58)
    assert above.temperature_c(np.array([9.99996, 25.68704])) == approx([-0.001, 419.581], abs=2e-4)


def test_a_format_1_sensor_file_opens_whole():
    assert sensor_from_json((DATA / "formats" / "sensor-1.json").read_bytes()) == ANNEX_8


def test_numbers_in_quotes_are_read():
    text = sensor_to_json(ANNEX_8).replace("10.46144", '"10,46144"').replace('"format": 1', '"format": 1.0')
    assert sensor_from_json(text) == ANNEX_8


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1250"])
def test_a_sensor_file_as_an_editor_saves_it(encoding):
    text = sensor_to_json(ANNEX_8).replace("{", '{"note": "Łódź",')
    assert sensor_from_json(text.encode(encoding)) == ANNEX_8


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format": 1', '"format": 2', "format 2"),
        ("0.0039265", "3.9265", "alpha = 3.9265 is outside"),
        ("10.46144", "10,46144", "line 4.*decimal point"),
        ('"b4"', '"delta"', "twice"),
        ('"e4"', '"note"', "both b4 and e4"),
        ('"delta"', '"Delta"', "“Delta”.*“delta”"),
        ('"delta"', '"tmax_c": 500, "delta"', "“tmax_c”.*“t_max_c”"),
    ],
)
def test_a_bad_sensor_file_names_its_cause(old, new, cause):
    with pytest.raises(InputError, match=cause):
        sensor_from_json(sensor_to_json(ANNEX_8).replace(old, new))
