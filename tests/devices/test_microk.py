"""The commands and the ratio come from other people's drivers and logs; the faulty replies are made up."""

from contextlib import contextmanager
from threading import Event

import numpy as np
import pytest

from support.prt import registered_job
from support.transcript import transcript
from tripoint.cli.samples._session import run_session
from tripoint.devices.acquisition import Schedule, acquire
from tripoint.devices.bench import SimulatedBench
from tripoint.devices.clock import FastClock
from tripoint.devices.drivers.microk import MicroK
from tripoint.devices.line import DeviceError, PortError, PortSettings, open_line
from tripoint.devices.simulators.microk import MicroKSimulator
from tripoint.devices.simulators.server import serve
from tripoint.engine.thermometry.session.procedure import assess

OHMS = b"MEAS:FRES1:REF204? 125,1\r\n"


@pytest.mark.parametrize("end", [b"\r", b"\n", b"\r\n"])
def test_a_ratio_with_any_line_end(end):
    with transcript((b"MEAS:RAT2:REF1? 100,0.56\r\n", b"2.5040680462E-001" + end)) as line:
        assert MicroK(line, 2, 1, 100, 0.56, 100.0).read() == (pytest.approx(25.040680462, 1e-14), "2.5040680462E-001")


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (b"", "no reply"),
        (b"2.50406", "no line end"),
        (b"2.5040680462E+00\r", "expected a number"),
        (b"\xff\xfe\r", "expected a number"),
        (b"9.9000000000E+037\r", "open circuit"),
    ],
)
def test_a_bad_reply_is_no_reading(reply, cause):
    with transcript((OHMS, reply), timeout_s=5 if reply.endswith(b"\r") else 0.2) as line:  # noqa: SIM117
        with pytest.raises(DeviceError, match=f"COM9: .*{cause}"):
            MicroK(line).read()


@pytest.mark.parametrize("use_socket", [False, True])
def test_the_simulator_on_a_real_port(use_socket):
    simulator = MicroKSimulator(lambda current_ma: 25 + current_ma / 1000)
    with serve(simulator, use_socket=use_socket) as port, open_line(PortSettings(port)) as line:
        assert MicroK(line).read() == (25.001, "2.5001000000E+001")
        assert MicroK(line, current_ma=0.5, standard_ohm=100.0).read()[1] == "2.5000500000E-001"


def test_a_missing_port_is_named(tmp_path):
    with pytest.raises(PortError, match="absent cannot be opened"), open_line(PortSettings(str(tmp_path / "absent"))):
        pass


def test_acquisition_reports_a_fault_and_goes_on():
    good, saved, faults = (OHMS, b"2.5E+001\r"), [], []
    with transcript(good, (OHMS, b"?\r"), good) as line:
        connect = contextmanager(lambda: (yield MicroK(line)))
        acquire(connect, FastClock(), Schedule(10, 2), Event(), saved.append, lambda at_s, _: faults.append(at_s))
    assert ([reading.elapsed_s for reading in saved], faults) == ([0, 15], [10])


def test_a_live_session_recovers_the_true_curve(book):
    work, bench = registered_job(book), SimulatedBench()
    assert run_session(work, bench).verdict == "passed"
    found, thermometer, t_c = assess(work.job).calibration.sensor, bench.thermometers["T-100"], np.linspace(0, 420, 43)
    assert found.temperature_c(thermometer.settled_ohm(t_c, 1.0)) == pytest.approx(t_c, abs=1e-3, rel=0)
    assert found.temperature_c(thermometer.true.w(t_c) * found.r0_ohm) == pytest.approx(t_c, abs=1e-3, rel=0)
