"""Clients that we did not write read our simulators."""

from contextlib import closing

import pytest

from tripoint.devices.clock import FastClock
from tripoint.devices.simulators.base import simulator_for
from tripoint.devices.simulators.server import serve

pytestmark = pytest.mark.filterwarnings(
    "ignore::FutureWarning", "ignore::DeprecationWarning", "ignore::PendingDeprecationWarning"
)
VISA = {"visa_library": "@py", "timeout": 10_000}
LINES = {"read_termination": "\r\n", "write_termination": "\n"}


def simulator(model, value=100.0123):
    return simulator_for(model)(lambda channel: value, FastClock())


def test_pymeasure_reads_the_34401a():
    from pymeasure.instruments.hp import HP34401A

    with (
        serve(simulator("hp34401a")) as port,
        closing((meter := HP34401A(f"ASRL{port}::INSTR", **VISA, **LINES)).adapter),
    ):
        meter.remote_control_enabled = True
        meter.function_ = "R4W"
        meter.nplc = 100
        assert (meter.function_, meter.nplc, meter.reading) == ("R4W", 100, 100.0123)


def test_pymeasure_reads_the_keithley_2000():
    from pymeasure.instruments.keithley import Keithley2000

    with serve(simulator("keithley2000")) as port:
        meter = Keithley2000(f"ASRL{port}::INSTR", **VISA, **LINES)
        with closing(meter.adapter):
            meter.measure_resistance(100, wires=4)
            assert (meter.mode, meter.resistance) == ("resistance 4W", 100.0123)
            assert "MODEL 2000" in meter.id


def test_pymeasure_sets_the_7341():
    from pymeasure.instruments.fluke import Fluke7341

    with serve(simulator("fluke7341")) as port, closing((bath := Fluke7341(f"ASRL{port}::INSTR", **VISA)).adapter):
        bath.set_point = 37.5
        assert (bath.set_point, bath.temperature, bath.id) == (37.5, 25.0, "Fluke,7341,NA,1.08")


def test_instrumentkit_reads_mt_sics():
    from instruments.mettler_toledo import MTSICS

    simulated = simulator("mtsics")
    with serve(simulated) as port:
        balance = MTSICS.open_serial(port, 9600, timeout=10)  # its own way of closing a serial port fails
        assert balance.serial_number == "SIM00001"
        assert balance.weight.to("g").magnitude == 100.0123
        simulated.faults = {"overload"}
        with pytest.raises(OSError, match="overload"):
            balance.weight  # noqa: B018


@pytest.mark.parametrize("tagged", [True, False])
def test_sartoriusb_reads_sbi(tagged):
    import sartoriusb

    simulated = simulator("sbi", -12.3456)
    simulated.tagged = tagged
    with serve(simulated) as port, sartoriusb.SartoriusUsb(port, timeout=10) as balance:
        balance.send(sartoriusb.CMD_PRINT)  # its `measure` would wait out the whole time-out
        line = balance.readline().decode()
    assert len(line) == (22 if tagged else 16)
    assert sartoriusb.parse_measurement(line)[1:4] == ("-12.3456", "g", True)
