"""Each driver against fixed bytes. None is a capture of ours: the replies are examples from the makers' manuals
(Fluke, Vaisala, Keithley, Mettler Toledo), from other people's drivers and logs (Isotech, the identities), or are
built from a documented format. The faulty ones are made up."""

from decimal import Decimal

import pytest

from support.transcript import transcript
from tripoint.devices.driver import driver_for, model_names
from tripoint.devices.errors import DeviceError
from tripoint.devices.reading import Channel, convert

NO_ERROR = (b"SYST:ERR?\r\n", b'0,"No error"\r')
CONFIGURE = [(b":CONF:FRES\r\n", b""), (b":SENS:FRES:NPLC 10\r\n", b"")]
MEASURING, SOUND = (b"STAT:OPER:COND?\r\n", b"16\r\n"), (b"STAT:QUES:COND?\r\n", b"0\r\n")


def unanswered(ending, *commands):
    return [(command + ending, b"") for command in commands]


SESSIONS = {  # channel, identity, value, exchanges
    "microk": (
        Channel(2, current_ma=0.56, range_ohm=100, reference=1, standard_ohm=100.0),
        "",
        "25.040680462 Ω",
        [(b"MEAS:RAT2:REF1? 100,0.56\r\n", b"2.5040680462E-001\r")],
    ),
    "fluke1594": (
        Channel(4),
        "",
        "231.92811 °C",
        [
            (b"INP:REAR1:RS:IDEN?\r\n", b'"R25_01322"\r\n'),
            MEASURING,
            (b"FETC? 4\r\n", b"231.92811,C,4,2009-03-23 14:33:20\r\n"),
            SOUND,
        ],
    ),
    "hp34401a": (
        Channel(),
        "HEWLETT-PACKARD,34401A,0,11-5-2",
        "100.012300 Ω",
        [
            (b"*IDN?\n", b"HEWLETT-PACKARD,34401A,0,11-5-2\r\n"),
            *unanswered(b"\n", b"SYST:REM", b"CONF:FRES", b"FRES:NPLC 100", b'FUNC "FRES"'),
            (b"READ?\n", b"+1.00012300E+02\r\n"),
            (b"SYST:LOC\n", b""),
        ],
    ),
    "keithley2000": (
        Channel(101),
        "KEITHLEY INSTRUMENTS INC.,MODEL 2700,1150720,B09  /A02",
        "123.456789 Ω",
        [
            (b"*IDN?\r\n", b"KEITHLEY INSTRUMENTS INC.,MODEL 2700,1150720,B09  /A02  \r"),
            *unanswered(b"\r\n", b"INIT:CONT OFF", b"TRIG:COUN 1", b"FORM:ELEM READ,CHAN"),
            *CONFIGURE,
            NO_ERROR,
            (b"ROUT:CLOS (@101)\r\n", b""),
            NO_ERROR,
            (b"READ?\r\n", b"+1.23456789E+02OHM4W, +11.664SECS, +236RDNG, 101, 0000LIMITS\r"),
            (b"ROUT:OPEN:ALL\r\n", b""),
        ],
    ),
    "fluke1502": (
        Channel(),
        "HART,1502A,6A1202,1.10",
        "25.587 °C",
        [
            (b"*IDN?\r", b"*IDN?\r\nHART,1502A,6A1202,1.10\r\n"),
            *unanswered(b"\r", b"SA=0", b"DU=H", b"U=C"),
            (b"T\r", b"t:   25.587 C\r\n"),
        ],
    ),
    "fluke1529": (
        Channel(2),
        "HART,1529,A09002,1.11",
        "0.0127 °C",
        [
            (b"*IDN?\r", b"HART,1529,A09002,1.11\r\n"),
            (b"FORM:STAM ON\r", b""),
            (b"FETC? 2\r", b"4  ........ C  05:18:01 09-05-13\r\n1,2,0.0127,C,14,5,35,2000,9,5\r\n"),
        ],
    ),
    "millik": (
        Channel(10, current_ma=1.414, range_ohm=200),
        "Isothermal Technology,milliK,21-P2460,4.0.0",
        "100.00123 Ω",
        [
            (b"*IDN?\r", b"Isothermal Technology,milliK,21-P2460,4.0.0\r"),
            *unanswered(b"\r", b"MILLIK:REMOTE", b"SENS:CHAN 10", b"SENS:FUNC RES", b"SENS:RES:RANG 200"),
            *unanswered(b"\r", b"SENS:RES:WIR 4", b"SENS:CURR ROOT2"),
            (b"READ?\r", b"100.00123\r"),
            (b"MILLIK:LOCAL\r", b""),
        ],
    ),
    "ptb330": (
        Channel(),
        "PTB330 A1234567",
        "1013.02 hPa",
        [
            (b"?\r", b"?\r\nPTB330 / 1.01\r\nSerial number : A1234567\r\nModule 4 : EMPTY\r\n>"),
            (b"SEND\r", b"SEND\r\n1013.0 1013.1\r\n>"),
            (b"FORM ?\r", b'FORM ?\r\nOutput format : P " " P1 \\r \\n\r\n>'),
            (b'FORM 4.2 P " " U5 #r #n\r', b'Output format : 4.2 P " " U5 \\r \\n\r\n>'),
            (b"SEND\r", b"SEND\r\n1013.02 hPa  \r\n>"),
            (b'FORM P " " P1 #r #n\r', b""),
        ],
    ),
    "digiquartz": (
        Channel(),
        "6000-16B",
        "1013.250 hPa",
        [
            (b"*9900VR\r\n", b""),
            (b"*0100MN\r\n", b"*0001MN=6000-16B\r\n"),
            (b"*0100P3\r\n", b"*00011013.250\r\n"),
            (b"*0100UN\r\n", b"*0001UN=2\r\n"),
        ],
    ),
    "mtsics": (
        Channel(),
        "0123456789",
        "100.00 g",
        [(b"I4\r\n", b'I4 A "0123456789"\r\n'), (b"SI\r\n", b"S S     100.00 g\r\n")],
    ),
    "sbi": (
        Channel(),
        "0012345678",
        "123.56 g",
        [(b"\x1bx2_\r\n", b"0012345678\r\n"), (b"\x1bP\r\n", b"N     +   123.56 g  \r\n")],
    ),
    "fluke7341": (
        Channel(),
        "ver.7341,1.08",
        "55.69 °C",
        [(b"*ver\r", b"ver.7341,1.08\r\n"), *unanswered(b"\r", b"sa=0", b"du=h"), (b"t\r", b"t: 55.69 C\r\n")],
    ),
}
ASKING = {
    "microk": [b"MEAS:FRES1:REF204? 125,1\r\n"],
    "hp34401a": [b'FUNC "FRES"\n', b"READ?\n"],
    "keithley2000": [*(command for command, _ in CONFIGURE), b"READ?\r\n"],
    "fluke1502": [b"U=C\r", b"T\r"],
    "fluke1529": [b"FETC? 1\r"],
    "ptb330": [b"SEND\r"],
    "mtsics": [b"SI\r\n"],
    "sbi": [b"\x1bP\r\n"],
}


@pytest.mark.parametrize("model", model_names())
def test_a_whole_session(model):
    channel, identity, value, exchanges = SESSIONS[model]
    with transcript(*exchanges, ending=driver_for(model).port.ending) as line:
        driver = driver_for(model)(line)
        assert driver.identify() == identity
        driver.set_up()
        reading = driver.read(channel)
        driver.release()
    assert f"{reading.text} {reading.unit}" == value


@pytest.mark.parametrize(
    ("model", "reply", "outcome"),
    [
        ("microk", b"2.5040680462E+001\n", "25.040680462"),
        ("microk", b"", "no reply"),
        ("microk", b"2.50406", "cut short"),
        ("microk", b"2.5040680462E+00\r", "unexpected reply"),
        ("microk", b"\xff\xfe\r", "garbage"),
        ("microk", b"9.9000000000E+037\r", "overload"),
        ("hp34401a", b"+1.000123", "cut short"),
        ("hp34401a", b"+1.000123\r\n", "unexpected reply"),
        ("hp34401a", b"+1.00012300E+0\r\n", "unexpected reply"),
        ("hp34401a", b"+1,00012300E+02\r\n", "unexpected reply"),
        ("hp34401a", b"-9.9E37\r\n", "overload"),
        ("keithley2000", b"+9.9E37\r", "overload"),
        ("keithley2000", b"+1.23456789E-03VDC, +11.664SECS, +236RDNG, 000, 0000LIMITS\r", "wrong unit"),
        ("fluke1502", b"t:   77.000 F\r", "25.00000"),
        ("fluke1502", b"t:   25.58\r", "unexpected reply"),
        ("fluke1529", b"0,1,0.0127,C,14,5,35,2000,9,5\r", "repeated"),
        ("fluke1529", b"1,1,0.0011,mV,14,5,35,2000,9,5\r", "wrong unit"),
        ("fluke1529", b"1,2,0.0127,C,14,5,35,2000,9,5\r", "unexpected reply"),
        ("ptb330", b">SEND\r\nP= 1013.2 hPa T= 31.1 'C RH= 38.3 %RH\r\n>", "1013.2"),
        ("ptb330", b"pressure = 1013.02 hPa\r\n", "1013.02"),
        ("ptb330", b"P= ****.* hPa T= 31.1 'C RH= 38.3 %RH\r\n", "no value"),
        ("mtsics", b"S S    -100.00 g\r\n", "-100.00"),
        ("mtsics", b"S S -   100.00 g\r\n", "-100.00"),
        ("mtsics", b"S S    0.10000 kg\r\n", "100.00"),
        ("mtsics", b"S S         12 pcs\r\n", "wrong unit"),
        ("mtsics", b"S D     100.00 g\r\n", "unstable"),
        ("mtsics", b"S +\r\n", "overload"),
        ("mtsics", b"SI-\r\n", "underload"),
        ("mtsics", b"ET\r\n", "error"),
        ("sbi", b"-  111.255 g  \r\n", "-111.255"),
        ("sbi", b"G     +  123.5[6]g  \r\n", "123.56"),
        ("sbi", b"+  111.255    \r\n", "unstable"),
        ("sbi", b"Stat       High     \r\n", "overload"),
        ("sbi", b"      L       \r\n", "underload"),
        ("sbi", b"Stat     Err  54    \r\n", "error"),
        ("sbi", b"T1    +   123.56 g  \r\n", "unexpected reply"),
    ],
)
def test_a_reply_gives_its_value_or_the_reason(model, reply, outcome):
    *before, query = ASKING[model]
    with transcript(*unanswered(b"", *before), (query, reply), ending=driver_for(model).port.ending) as line:
        try:
            found, message = driver_for(model)(line).read().text, "COM9"
        except DeviceError as error:
            found, message = error.status, str(error)
    assert found == outcome
    assert message.startswith("COM9")


def test_the_rest_of_a_line_that_began_before_the_command_is_no_reply():
    with transcript((b"\x1bP\r\n", b"11.255 g  \r\n+   50.000 g  \r\n")) as line:
        line.port.waiting = b"-  1"
        assert driver_for("sbi")(line).read().text == "50.000"


def test_a_channel_that_the_card_lacks_is_not_read():
    refusal = (b"SYST:ERR?\r\n", b'-222,"Parameter data out of range"\r')
    with transcript(*CONFIGURE, NO_ERROR, (b"ROUT:CLOS (@140)\r\n", b""), refusal) as line:  # noqa: SIM117
        with pytest.raises(DeviceError, match="did not switch"):
            driver_for("keithley2000")(line).read(Channel(140))


def test_a_set_point_is_read_back():
    exchanges = [(b"u=c\r", b""), (b"u\r", b"u: c\r\n"), (b"s=25.00\r", b""), (b"s\r", b"set: 150.00 C\r\n")]
    with transcript(*exchanges, ending="CR") as line, pytest.raises(DeviceError, match=r"reports 150\.00 °C"):
        driver_for("fluke7341")(line).change_set_point(25)


@pytest.mark.parametrize(
    ("number", "unit", "wanted", "expected"),
    [  # the standard atmosphere, the steam point and the pound, by definition
        ("760.00", "torr", "hPa", "1013.250"),
        ("1013.25", "hPa", "mmHg", "759.9999"),
        ("14.69595", "psi", "kPa", "101.325008"),
        ("212.0", "°F", "K", "373.150"),
        ("273.16", "K", "°C", "0.01"),
        ("1.000000", "lb", "g", "453.59237"),
        ("100.0012", "g", "kg", "0.1000012"),
    ],
)
def test_units(number, unit, wanted, expected):
    assert format(convert(Decimal(number), unit, wanted), "f") == expected
