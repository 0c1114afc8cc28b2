"""Whole fixed-point sessions through the window, with the values read back from the PDF."""

import math
import re
from datetime import date

import numpy as np
import pytest
from PySide6.QtPrintSupport import QPrinter

from support.quick_bench import fewer_readings_and_redraws, small_heap  # noqa: F401
from support.quick_book import no_waiting_for_the_disk  # noqa: F401
from support.window import pdf_text
from tripoint.devices import ports
from tripoint.devices.acquisition import Schedule
from tripoint.devices.bench import RealBench
from tripoint.devices.connection import Instrument
from tripoint.devices.simulators.base import simulator_for
from tripoint.devices.simulators.cells import SimulatedThermometer
from tripoint.devices.simulators.server import Server
from tripoint.engine.equipment import Equipment
from tripoint.engine.thermometry.session.rules import CHECKLIST
from tripoint.gui.pages.standard_prts import logger

SETUP = {
    "order": "I",
    "sensor.body": "quartz",
    "sensor.nominal_ohm": "25",
    "history": "certified",
    "last.number": "77/2024",
    "last.order": "I",
    "last.r0_ohm": "25,3167",
}


def begin(technician, speed=None, setup=SETUP, valid_until=date(2099, 1, 1)):
    bridge = Equipment(kind="bridge", name="Bridge & co", certificate="C-1", valid_until=valid_until)
    bridge = technician.book.registers.save_equipment(bridge, "Test Operator")
    view = technician.register(technician.start("standard_prts", speed))
    technician.fill(view.setup.form, setup)
    technician.click(view.setup.equipment.boxes[bridge.id])
    technician.click(view.next_button)
    technician.fill(view.questions["inspection"].form, dict.fromkeys(CHECKLIST, "yes"))
    technician.click(view.next_button)
    return view


def read_to_the_end(technician, view):
    technician.click(view.measurement.read_button)
    technician.qtbot.waitUntil(lambda: not view.busy(), timeout=60_000)


def type_readings(technician, view, readings):
    technician.click(view.measurement.type_button)
    for minute, r_ohm in readings:
        technician.fill(view.measurement.readings.form, {"minute": str(minute), "r": r_ohm})


def type_water(technician, view, r_ohm):
    type_readings(technician, view, [(20 + n, r_ohm) for n in range(10)])
    technician.click(view.measurement.accept_button)


def type_freeze(technician, view, r_ohm):
    type_readings(technician, view, [(30 + 2 * n, r_ohm) for n in range(11)])
    technician.click(view.measurement.accept_button)


def to_certificate(technician, view):
    assert view.key == "results"
    technician.click(view.next_button)
    return view.certificate


def printed_resistance(text, t68):
    """R(t68) from the certificate's own numbers and equations, with nothing of the engine."""

    def longer(pattern):
        return float(re.search(pattern, text)[1].replace("−", "-"))

    r0 = longer(r"R\(0 °C\) [\d.]+ Ω ([\d.]+)")
    a, b = 1e-3 * longer(r"A [\d.]+ × \S+ \S+ ([\d.]+)"), 1e-7 * longer(r"B −[\d.]+ × \S+ \S+ (−[\d.]+)")
    t = t68
    for _ in range(4):
        t = t68 - 0.045 * (t / 100) * (t / 100 - 1) * (t / 419.58 - 1) * (t / 630.74 - 1)
    return r0 * (1 + a * t + b * t**2)


def test_live_session_recovers_the_hidden_curve_within_1_mk(technician, tmp_path):
    view = begin(technician, math.inf)
    while view.assessment.due:
        read_to_the_end(technician, view)
        if view.assessment.due.measurement.freezes:
            assert view.measurement.curve.phase.text() == "Run-off"
            assert view.measurement.curve.region.isVisible()
        technician.click(view.measurement.accept_button)
    assert len(view.results.w_plot.curve("Characteristic").getData()[0]) > 100
    shown = view.results.result.figures.shown()
    text = technician.issue(to_certificate(technician, view), "coefficients")

    hidden = SimulatedThermometer.like("T-1", 25, 25.3167)
    for t68 in np.linspace(0, 420, 43):
        error_mk = 1000 * (printed_resistance(text, t68) - hidden.settled_ohm(t68, 1.0)) / 0.088  # least Ω/K here
        assert abs(error_mk) < 1
    for expected in ("control standard of order I", "SIMULATED", "Bridge & co", "Page 1 of 1", shown["R(0 °C)"]):
        assert expected in text

    technician.will_choose(tmp_path / "saved.pdf")
    technician.click(view.certificate.save_button)
    assert (tmp_path / "saved.pdf").read_bytes() == view.certificate.preview.pdf
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    view.certificate.preview.print_to(printer)
    assert (tmp_path / "printed.pdf").stat().st_size > 20_000  # a blank page takes 2 kB


def test_typed_session_gives_the_worked_example_of_equation_7(technician):
    """Instruction no. 5: 25.000996 Ω, 47.317319 Ω and 64.2175 Ω give R0 = 25 Ω and R100 = 34.81625 Ω."""
    view = begin(technician, setup=SETUP | {"last.r0_ohm": "24.9998"})
    assert not view.measurement.read_button.isVisible()
    for kind, r_ohm in [(type_water, "25,000996")] * 2 + [
        (type_freeze, "64.2175"),
        (type_water, "25.000996"),
        (type_freeze, "47.317319"),
        (type_water, "25.000996"),
    ]:
        kind(technician, view, r_ohm)
    panel = to_certificate(technician, view)
    assert "have not been confirmed" in panel.status.text()
    text = technician.issue(panel, "coefficients", "en")
    assert "R(0 °C) 25.0000 Ω" in text
    assert "W(100 °C) 1.39265" in text
    for t68, r_ohm in ((100, 34.81625), (231.9681, 47.317319), (419.58, 64.2175)):
        assert printed_resistance(text, t68) == pytest.approx(r_ohm, abs=0.088e-3)  # 1 mK
    assert "SIMULATED" not in text
    assert "DRAFT" not in text
    view.go_to("setup")
    assert not view.setup.form.fields["order"].isEnabled()


def test_extension_in_polish_and_the_next_job_knows_the_sensor(technician):
    view = begin(technician, setup=SETUP | {"last.r0_ohm": "25"})
    type_water(technician, view, "25.000996")
    technician.fill(view.questions["decision"].form, {"decision": "extend"})
    technician.click(view.next_button)
    assert "25,0000 Ω" in technician.issue(to_certificate(technician, view), language="pl")
    again = technician.register(technician.window.show_page("standard_prts"), request="R-2")
    assert again.setup.form.values()["last.number"] == "77/2024"


def test_an_expired_certificate_blocks_issuing_but_not_the_draft(technician):
    view = begin(technician, valid_until=date(2020, 1, 1))
    view.go_to("inspection")
    technician.fill(view.questions["inspection"].form, {"inspection.condition": "no"})
    technician.click(view.next_button)
    panel = to_certificate(technician, view)
    assert "expired on 2020-01-01" in panel.status.text()
    assert not panel.issue_button.isEnabled()
    technician.qtbot.waitUntil(lambda: bool(panel.preview.pdf))
    assert "DRAFT" in pdf_text(panel.preview.pdf)
    assert "Refusal of legalization" in pdf_text(panel.preview.pdf)


@pytest.mark.parametrize(
    ("minute", "r_ohm", "key", "cause"),
    [
        ("25", "9.9e37", "r", "open circuit"),
        ("25", "64.2", "r", "swapped"),
        ("25", "25.3.1", "r", "not a number"),
        ("5", "25.3177", "minute", "settle for 20 minutes"),
    ],
)
def test_a_typed_reading_that_cannot_be_right_is_named_beside_its_field(technician, minute, r_ohm, key, cause):
    view = begin(technician)
    type_readings(technician, view, [(minute, r_ohm)])
    readings = view.measurement.readings
    assert cause in readings.form.problem(key)
    assert readings.form.fields["r"].editor.text() == r_ohm
    assert not readings.table.rows


def test_striking_out_keeps_the_reading_with_its_reason(technician):
    view = begin(technician)
    type_readings(technician, view, [(21, "25.3177"), (22, "25.3771")])
    technician.click(view.measurement.readings.strike_button)
    assert technician.answer(reason="") == {"reason": "Give the reason."}
    technician.answer(reason="digits swapped")
    assert view.measurement.readings.table.rows[1] == ("22.0", "25.3771", "digits swapped")
    assert [entry.value for entry in technician.book.jobs.load(1).series("stability.r+")] == ["25.3177"]


def to_zinc(technician, speed):
    view = begin(technician, speed)
    type_water(technician, view, "25.3179")
    type_water(technician, view, "25.3178")
    return view


def test_a_dragged_plateau_is_judged_and_recorded(technician):
    view = to_zinc(technician, math.inf)
    read_to_the_end(technician, view)
    panel = view.measurement
    start, end = panel.curve.region.getRegion()
    panel.curve.region.setRegion((start + 1, start + 11))
    assert "of the 20 minutes" in panel.status.text()
    assert not panel.accept_button.isEnabled()
    panel.curve.region.setRegion((start + 1, start + 23))
    assert "22.0 minutes" in panel.status.text()
    assert technician.book.jobs.load(1).text("cycle1.2.plateau") == f"{60 * start + 60:.3f} {60 * start + 1380:.3f}"
    technician.click(panel.automatic_button)
    assert panel.curve.region.getRegion() == (start, end)


def test_closing_in_mid_plateau_loses_nothing_and_the_session_resumes(technician):
    view = to_zinc(technician, 4000)
    technician.click(view.measurement.read_button)
    technician.qtbot.waitUntil(lambda: view.measurement.curve.phase.text() == "Plateau", timeout=30_000)
    shown = list(view.measurement.readings.table.rows)
    view = technician.start("standard_prts", math.inf).view
    assert view.key == "cycle1.2"
    assert view.measurement.readings.table.rows[: len(shown)] == shown
    read_to_the_end(technician, view)
    technician.click(view.measurement.accept_button)
    assert view.key == "cycle1.3"
    assert len(view.session.job.series("cycle1.2.gap")) == 1


def test_the_simulated_session_runs_by_itself(technician):
    view = begin(technician, math.inf)
    technician.click(view.run_button)
    technician.qtbot.waitUntil(lambda: view.key == "results", timeout=60_000)
    assert "order I." in view.results.result.verdict.text()


def test_the_instrument_with_the_role_is_read_and_a_pulled_cable_leaves_a_gap(technician, monkeypatch):
    monkeypatch.setattr(RealBench, "interval_s", 0.05)
    monkeypatch.setattr(logger, "schedule_for", lambda bench, _: Schedule(bench.interval_s, retry_s=0.05))
    server = Server(simulator_for("hp34401a")(lambda channel: 25.3177))
    monkeypatch.setattr(ports, "list_ports", lambda: [ports.PortInfo(server.port, "", "USB-1")] if server.port else [])
    view = begin(technician)
    panel, wait = view.measurement, technician.qtbot.waitUntil
    technician.click(panel.bridge_button)
    assert technician.window.sidebar.currentItem().text() == "Instruments"
    technician.window.workspace.instruments.save_instrument(Instrument.usual("hp34401a", server.plug()))
    technician.window.show_page("standard_prts")
    assert "cannot set the current" in panel.current_note.text()
    try:
        technician.click(panel.read_button)
        wait(lambda: panel.curve.latest.text() == "25.317700 Ω", timeout=20_000)
        server.unplug()
        wait(lambda: "cannot be opened" in panel.trouble.text(), timeout=20_000)
        before = len(view.session.job.series("stability.r"))
        server.simulator.power_up()
        server.plug()
        wait(lambda: len(view.session.job.series("stability.r")) > before and not panel.trouble.text(), timeout=20_000)
        technician.click(panel.stop_button)
    finally:
        server.unplug()
    job = technician.book.jobs.load(1)
    readings, (gap,) = job.series("stability.r"), job.series("stability.gap")
    assert readings[before - 1].elapsed_s < gap.elapsed_s < readings[before].elapsed_s
    assert {(entry.raw, entry.simulated) for entry in readings} == {("+2.53177000E+01", True)}
    assert "34401A" in readings[0].source
