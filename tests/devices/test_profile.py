import pytest
from msgspec import structs

from support.transcript import transcript
from tripoint.devices.errors import DeviceError
from tripoint.devices.profile import Profile, load_profile, profile_driver
from tripoint.devices.reading import Channel
from tripoint.engine.errors import InputError

PROFILE = Profile(name="Meter “1”", quantity="temperature", unit="°C", query="T{channel}?", errors=("OVER",))


@pytest.mark.parametrize(
    ("form", "reply", "outcome"),
    [
        ("{value}", b"-  23.451", "-23.451"),
        ("{value}", b"23,451", "unexpected reply"),
        ("{value}{any}", b"23,451 C", "unexpected reply"),
        ("{value}{any}", b"2.3451E", "unexpected reply"),
        ("{any}{value}", b"T=-23.451", "-23.451"),
        ("{any}{value} {unit}", b"T = - 23.451 C", "-23.451"),
        ("{any}{value}", b"OVER 99.9", "error"),
        ("{value}", b"-9.9E37", "overload"),
        ("{scientific}", b"+1.000123", "unexpected reply"),
        ("{scientific}", b"+1.00012300E+02", "100.012300"),
        ("{channel},{value},{unit}", b"02,300.00,K", "26.85"),
        ("{channel},{value},{unit}", b"12,300.00,K", "unexpected reply"),
        ("{value} {unit}", b"1.0 mV", "wrong unit"),
        ("(a+)+ {value}", b"(a+)+ 5", "5"),
    ],
)
def test_replies(form, reply, outcome):
    with transcript((b"T2?\r\n", reply + b"\r\n")) as line:
        try:
            found = profile_driver(structs.replace(PROFILE, reply=form))(line).read(Channel(2)).text
        except DeviceError as error:
            found = error.status
    assert found == outcome


def test_a_profile_comes_back_from_its_file(tmp_path):
    profile = structs.replace(PROFILE, setup=("\x1bK", 'FUNC "T"'), decimal_mark=",")
    (tmp_path / "meter.toml").write_text(profile.to_toml(), "utf-8-sig")
    assert load_profile(tmp_path / "meter.toml") == profile


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"{value}"', '"{value.__class__}"', "reply: The reply needs one"),
        ("baud = 9600", "baud = 0", "port.baud"),
        ("query", "qeury", "qeury"),
        ('"°C"', '"g"', "unit: A reading in g"),
        ("format = 1", "format = 2", "format"),
        ("name =", "name", "line 2"),
    ],
)
def test_a_slip_is_named(tmp_path, old, new, cause):
    (tmp_path / "meter.toml").write_text(PROFILE.to_toml().replace(old, new), "utf-8")
    with pytest.raises(InputError, match=cause):
        load_profile(tmp_path / "meter.toml")
