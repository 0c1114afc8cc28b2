"""Seeded properties of our own parsers: sound input comes back exactly, and any other is refused in words.

The batch reader, units and certificate attachments have theirs beside their other tests.
"""

import math
from collections import Counter
from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import structs

from support.transcript import transcript
from tripoint.devices.drivers.microk import DRIVER as MICROK
from tripoint.devices.errors import DeviceError
from tripoint.devices.profile import Profile, load_profile, profile_driver
from tripoint.engine.errors import InputError
from tripoint.engine.fluids.elements import atoms, molar_mass
from tripoint.engine.numbers import parse_number
from tripoint.engine.thermometry import sensor_from_json, sensor_to_json

PROFILE = Profile(name="Meter", quantity="temperature", unit="°C", query="T?", reply="T={value} C")
SENSORS = [
    b'{"format": 1, "scale": "ipts68", "r0_ohm": 10.46144, "alpha": 3.9265e-3, "delta": 1.4960}',
    b'{"format": 1, "scale": "its90", "r_tpw_ohm": 25.544261, "subranges": {"5": {"a": -2.7967e-4, "b": -3.1995e-4}}}',
]
decimals = st.integers(0, 7).flatmap(lambda places: st.decimals(-(10**6), 10**6, places=places))


@st.composite
def damaged(draw, whole):
    at = draw(st.integers(0, len(whole)))
    slip = draw(st.binary(max_size=3) | st.text('0123456789e-.,"{}[]=\n', max_size=4).map(str.encode))
    return whole[:at] + slip + whole[at + draw(st.integers(0, 6)) :]


@given(decimals, st.sampled_from(".,"), st.sampled_from("-\u2212"), st.sampled_from(["", " ", "\u00a0"]))
def test_a_number_keeps_every_digit_however_it_is_written(number, mark, minus, gap):
    written = format(number, ",f").translate({ord(","): gap, ord("."): mark, ord("-"): minus})
    assert parse_number(f" {written} ").as_tuple() == number.as_tuple()


@given(st.text("0123456789+-.,eE _xnaif²٣", max_size=9))
def test_other_text_is_the_number_that_python_reads_or_is_refused(text):
    with suppress(InputError):
        number = parse_number(text)
        assert math.isfinite(number)
        assert text.isascii() and "_" not in text
        assert number == Decimal(text.replace(",", ".").replace(" ", ""))


def read(driver, command, reply):
    with transcript((command, reply)) as line:
        return driver(line).read().number


@given(decimals, st.data())
def test_a_reply_gives_its_value_and_no_piece_of_it_gives_any(number, data):
    whole = f"T={number:f} C".encode()
    assert read(profile_driver(PROFILE), b"T?\r\n", whole + b"\r\n") == number
    cut = whole[: data.draw(st.integers(1, len(whole) - 1))] + data.draw(st.sampled_from([b"", b"\r\n"]))
    with pytest.raises(DeviceError):
        read(profile_driver(PROFILE), b"T?\r\n", cut)


@given(damaged(b"2.5317700000E+001"))
def test_a_bridges_damaged_reply_is_a_whole_line_as_sent_or_an_error(reply):
    with suppress(DeviceError):
        number = read(MICROK, b"MEAS:FRES1:REF204? 125,1\r\n", reply + b"\r")
        whole_lines = [line.strip() for line in reply.splitlines() if line.strip()[-5:-3] in (b"E+", b"E-")]
        assert number in [Decimal(line.decode()) for line in whole_lines]


@pytest.fixture(scope="module")
def profile_path(tmp_path_factory):
    return tmp_path_factory.mktemp("profile") / "meter.toml"


@settings(max_examples=50)
@given(st.text(st.characters(codec="utf-8"), min_size=1, max_size=12).filter(str.strip))
def test_any_name_survives_a_profiles_file(profile_path, name):
    profile_path.write_bytes(structs.replace(PROFILE, name=name).to_toml().encode())
    assert load_profile(profile_path).name == name


@given(damaged(PROFILE.to_toml().encode()))
def test_a_damaged_profile_is_sound_or_refused(profile_path, text):
    profile_path.write_bytes(text)
    with suppress(InputError):
        profile = load_profile(profile_path)
        profile_path.write_bytes(profile.to_toml().encode())
        assert load_profile(profile_path) == profile


@settings(max_examples=300)
@given(st.sampled_from(SENSORS).flatmap(damaged))
def test_a_damaged_sensor_file_is_a_working_sensor_or_is_refused(text):
    with suppress(InputError):
        sensor = sensor_from_json(text)
        assert sensor_from_json(sensor_to_json(sensor)) == sensor
        assert sensor.temperature_c(sensor.resistance_ohm(10.0)) == pytest.approx(10, abs=1e-6)


def _bracketed(inner):
    def join(parts, factor):
        total = sum((counts for _, counts in parts), Counter())
        return f"({''.join(text for text, _ in parts)}){factor}", Counter({e: n * factor for e, n in total.items()})

    return st.builds(join, st.lists(inner, min_size=1, max_size=3), st.integers(2, 9))


_element = st.builds(
    lambda symbol, count: (f"{symbol}{count if count > 1 else ''}", Counter({symbol: count})),
    st.sampled_from(["C", "O", "Co", "H", "N", "Na", "S", "Si"]),
    st.integers(1, 30),
)


@given(st.recursive(_element, _bracketed, max_leaves=8))
def test_a_formula_has_the_atoms_that_it_was_built_from(built):
    assert atoms(built[0]) == built[1]


@given(st.text("CHONal0123()[]·.²₂ ", max_size=10))
def test_other_text_has_a_positive_molar_mass_or_is_refused(text):
    with suppress(InputError):
        assert 0 < molar_mass(text) < math.inf
