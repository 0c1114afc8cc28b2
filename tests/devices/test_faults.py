"""Every model under every fault of its simulator, over real ports.

Time-outs are short, so a busy machine adds failures of its own; the tests allow those, but never a wrong value.
"""

import itertools
import locale
import random
import termios
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from threading import Event, Timer

import pytest
from msgspec import structs

from tripoint.devices import line, ports
from tripoint.devices.acquisition import Schedule, acquire
from tripoint.devices.clock import FastClock
from tripoint.devices.connection import Connection, Instrument
from tripoint.devices.driver import driver_for, model_names
from tripoint.devices.errors import DeviceError, PortError
from tripoint.devices.reading import Channel
from tripoint.devices.simulators.base import LINE_FAULTS, simulator_for
from tripoint.devices.simulators.server import Server, serve
from tripoint.engine.text import language

STATUS = {
    "cut": {"cut short"},
    "endless": {"no line end"},
    "garbage": {"garbage"},
    "late": {"no reply"},
    "silent": {"no reply"},
    "overload": {"overload", "no value"},
    "underload": {"overload", "underload"},
    "unstable": {"unstable"},
    "repeated": {"repeated"},
}


@pytest.fixture(autouse=True)
def short_patience(monkeypatch):
    monkeypatch.setattr(line, "_LEAST_PATIENCE_S", 0.6)


class Truth:
    """Gives each measurement a value that no other has, and remembers the latest of each channel."""

    def __init__(self):
        self.latest, self._count = {}, itertools.count()

    def __call__(self, channel):
        value = self.latest[channel.quantity, channel.number] = 100 + next(self._count) % 80_000 / 100
        return value


def instrument(model, port, timeout_s):
    usual = Instrument.usual(model, port)
    return structs.replace(usual, port=structs.replace(usual.port, timeout_s=timeout_s))


@contextmanager
def bench(model, timeout_s=0.1, use_socket=False):
    """A connection, its simulator, and a function that reads a channel and holds the value against the truth."""
    truth = Truth()
    simulator = simulator_for(model)(truth)
    quantity = driver_for(model).quantities[0]

    def read(number):
        reading = connection.read(Channel(number, quantity))
        true = 25.0 if model == "fluke7341" else truth.latest[quantity, number]
        assert abs(reading.value) == pytest.approx(true, abs=0.001), (model, reading)
        assert reading.simulated
        return reading

    with serve(simulator, use_socket=use_socket) as port, Connection(instrument(model, port, timeout_s)) as connection:
        yield connection, simulator, read


def channels(model):
    return list(driver_for(model).channels[:4])


def outcome(read, number):
    try:
        read(number)
    except DeviceError as error:
        return error.status
    return "ok"


def comes_to(wanted, read, number):
    return any(outcome(read, number) in wanted for _ in range(30))


def check_fault(model, fault):
    with bench(model) as (_, simulator, read):
        first, last = channels(model)[0], channels(model)[-1]
        assert comes_to({"ok"}, read, first)
        simulator.faults = {fault}
        refused = fault == "unit" and model in ("fluke1594", "ptb330")
        assert comes_to({"wrong unit"} if refused else STATUS.get(fault, {"ok"}), read, first), (model, fault)
        if fault == "negative":
            assert comes_to({"ok"}, lambda number: read(number).value < 0 or pytest.fail("the sign is lost"), first)
        simulator.faults = set()
        assert comes_to({"ok"}, read, last), (model, fault)


def test_each_fault_of_each_model_gives_the_true_value_or_its_reason_and_then_passes():
    cases = [(model, fault) for model in model_names() for fault in LINE_FAULTS + simulator_for(model).own_faults]
    with ThreadPoolExecutor(12) as pool:
        list(pool.map(lambda case: check_fault(*case), cases))  # raises the first failure


def test_ten_thousand_readings_under_random_faults():
    def run(model):
        stored, faults, numbers = [], [], channels(model)
        # The microK's replies can only be counted, which takes a time-out that the machine's load does not exceed.
        with bench(model, 0.15 if model == "microk" else 0.05) as (_, simulator, read):
            simulator.fault_rate, simulator.random = 0.01 if model == "microk" else 0.03, random.Random(model)
            simulator.late_s = 0.25
            acquire(
                [lambda number=number: read(number) for number in numbers],
                FastClock(),
                Schedule(1, 840 // len(numbers)),
                Event(),
                lambda *saved: stored.append(saved),
                lambda *fault: faults.append(fault),
            )
        return len(stored), len(faults)

    with ThreadPoolExecutor(12) as pool:
        stored, faults = zip(*pool.map(run, model_names()), strict=True)
    assert sum(stored) >= 10_000
    assert sum(faults) > 100


@pytest.mark.parametrize("model", ["microk", "millik", "keithley2000"])
@pytest.mark.parametrize("late_s", [0.3, 60])
def test_a_late_reply_is_not_credited_to_the_next_channel(model, late_s):
    with bench(model, 0.2) as (_, simulator, read):
        assert comes_to({"ok"}, read, 1)
        simulator.late_s = late_s
        simulator.coming.append("late")
        outcome(read, 1)
        assert comes_to({"ok"}, read, 2)


def test_a_bridge_that_is_always_late_never_gives_one_channel_for_another(monkeypatch):
    monkeypatch.setattr(line, "_LEAST_PATIENCE_S", 30)
    with bench("microk", 0.02) as (_, simulator, read):
        simulator.faults, simulator.late_s = {"late"}, 0.15
        assert "no reply" in {outcome(read, number) for number in (1, 2, 3, 1, 2)}


def test_a_socket_serves_where_there_is_no_pseudo_terminal():
    with bench("sbi", 10, use_socket=True) as (_, _, read):
        assert read(1).text == "100.0000"


def test_a_computer_set_to_decimal_commas():
    before = locale.setlocale(locale.LC_NUMERIC)
    with suppress(locale.Error):  # not every machine has the locale; the program's own language is always there
        locale.setlocale(locale.LC_NUMERIC, "pl_PL.UTF-8")
    try:
        with language("pl"), bench("fluke7341", 10) as (connection, simulator, _):
            assert (connection.change_set_point(25.5), simulator.set_point_c) == (25.5, 25.5)
        with language("pl"), bench("microk", 10) as (connection, _, _):
            assert connection.read(Channel(current_ma=0.56)).text == "100.00000000"
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)


def test_a_port_in_use_and_a_missing_one_are_named(tmp_path):
    with bench("mtsics", 10) as (connection, _, read):
        read(1)
        with pytest.raises(PortError, match="is in use"):
            Connection(connection.instrument).connect()
    with pytest.raises(PortError, match="absent cannot be opened"):
        Connection(Instrument.usual("mtsics", str(tmp_path / "absent"))).connect()


def test_termios_error_is_a_lost_connection(monkeypatch):
    with bench("mtsics", 10) as (connection, _, read):
        read(1)
        monkeypatch.setattr(connection._driver.line.port, "write", lambda data: termios.tcflush(10**6, 0))
        assert [outcome(read, 1), outcome(read, 1)] == ["disconnected", "ok"]


@pytest.fixture
def adapters(monkeypatch):
    """The servers that the computer lists as its ports, each with its USB identity."""
    servers = {}
    listing = lambda: [ports.PortInfo(each.port, "", usb) for each, usb in servers.items() if each.port]  # noqa: E731
    monkeypatch.setattr(ports, "list_ports", listing)
    yield servers
    for server in servers:
        server.unplug()


@pytest.mark.parametrize(("model", "usb"), [("fluke1529", ""), ("hp34401a", "403:6001:A1"), ("microk", "403:6001:A1")])
def test_it_is_found_under_a_new_port_name_and_set_up_again(adapters, model, usb):
    server, bystander = Server(simulator_for(model)()), Server(simulator_for("mtsics")())
    adapters |= {server: usb, bystander: ""}
    heard = []
    bystander.simulator.answer = heard.append
    bystander.plug()
    with Connection(instrument(model, server.plug(), 10)) as connection:
        connection.read()
        old = connection.port
        server.plug()
        server.simulator.power_up()
        with pytest.raises(PortError, match="connection is lost"):
            connection.read()
        assert connection.read().value == pytest.approx(20 if model == "fluke1529" else 100, abs=0.1)
        assert old != connection.port == server.port
    assert not heard


def test_another_instrument_on_the_same_port_is_refused():
    with bench("mtsics", 10) as (connection, simulator, read):
        read(1)
        connection.close()
        simulator.serial = "SIM00002"
        with pytest.raises(PortError, match=r"another instrument \(SIM00002 instead of SIM00001\)"):
            read(1)


def test_closing_ends_a_long_wait():
    with bench("mtsics", 600) as (connection, simulator, read):
        read(1)
        simulator.faults = {"silent"}
        asked = len(connection.traffic)

        def close_once_asked():
            while len(connection.traffic) == asked:
                time.sleep(0.01)
            connection.close()

        Timer(0, close_once_asked).start()
        assert outcome(read, 1) == "stopped"


@pytest.mark.parametrize(("model", "variant", "number"), [("keithley2000", 2700, 103), ("ptb330", "PTB330", 1)])
def test_the_sister_models(model, variant, number):
    with bench(model, 10) as (_, simulator, read):
        simulator.model = variant
        assert str(variant) in read(number).source
