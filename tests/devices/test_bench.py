from threading import Event

import numpy as np
import pytest

from support.prt import registered_job
from support.quick_book import no_waiting_for_the_disk  # noqa: F401
from tripoint.cli.samples._session import run_session
from tripoint.devices.acquisition import Schedule, acquire
from tripoint.devices.bench import SimulatedBench
from tripoint.devices.clock import FastClock
from tripoint.devices.reading import Channel
from tripoint.devices.station import simulated_station
from tripoint.engine.errors import InputError
from tripoint.engine.thermometry.session.procedure import assess


def test_acquisition_reports_a_fault_and_goes_on():
    events = []
    with simulated_station({"resistance": "microk"}) as station:
        station.simulator("resistance").coming.extend(["", "overload"])
        acquire(
            [lambda: station.read("resistance")],
            FastClock(),
            Schedule(10, 2),
            Event(),
            lambda place, at_s, reading: events.append((at_s, "ok")),
            lambda place, at_s, error: events.append((at_s, error.status)),
        )
    assert events == [(0, "ok"), (10, "overload"), (20, "ok")]


def test_a_live_session_recovers_the_true_curve(book):
    work, bench = registered_job(book), SimulatedBench(interval_s=60.0)
    assert run_session(work, bench).verdict == "passed"
    found, thermometer, t_c = assess(work.job).calibration.sensor, bench.thermometers["T-100"], np.linspace(0, 420, 43)
    assert found.temperature_c(thermometer.settled_ohm(t_c, 1.0)) == pytest.approx(t_c, abs=1e-3, rel=0)
    assert found.temperature_c(thermometer.true.w(t_c) * found.r0_ohm) == pytest.approx(t_c, abs=1e-3, rel=0)


def test_a_bath_and_a_scanner_on_a_fast_clock():
    def measure(channel):
        return 100 + 0.385 * station.simulator("bath").temperature_c() + channel.number + channel.current_ma**2 / 100

    clock = FastClock()
    with simulated_station({"resistance": "millik", "bath": "fluke7341"}, measure, clock) as station:
        assert station.connection("bath").change_set_point(60) == 60
        clock.wait_until(4 * 3600, Event())
        assert station.read("bath").text == "60.00"
        assert station.read("resistance", Channel(11, current_ma=1.414)).text == "134.120000"
        with pytest.raises(InputError, match=r"151 °C is outside the range"):
            station.connection("bath").change_set_point(151)
        with pytest.raises(InputError, match=r"cannot be set to 0\.5 mA"):
            station.read("resistance", Channel(current_ma=0.5))
        with pytest.raises(InputError, match="no channel 9; it has 1–2, 10–17, 20–27"):
            station.read("resistance", Channel(9))
        with pytest.raises(InputError, match="No instrument has the role “Weight”"):
            station.read("weight")
