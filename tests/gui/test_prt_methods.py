"""Steam, cold baths, comparisons, annealing and the compensator, through the window."""

import math

import numpy as np
import pytest
from msgspec import structs

from support.comparisons import TINSLEY, job_with, record, run
from support.prt import fill, registered_job
from support.quick_bench import fewer_readings_and_redraws, small_heap  # noqa: F401
from support.quick_book import no_waiting_for_the_disk  # noqa: F401
from tripoint.devices import comparison_bench
from tripoint.devices.connection import Instrument
from tripoint.devices.simulators.base import simulator_for
from tripoint.devices.simulators.baths import SimulatedReference, bath_ohm
from tripoint.devices.simulators.cells import SimulatedThermometer
from tripoint.devices.simulators.server import Server
from tripoint.engine.job import Item
from tripoint.engine.thermometry.session.reference import read_reference
from tripoint.gui.pages.standard_prts.history import HistoryDialog

REFERENCES = [record("sprt68", number, **TINSLEY) for number in (11, 12)]
BATHS = {"order": "II", "method": "baths", "last.r0_ohm": "24.9995"}


def open_job(technician, work, speed=None):
    page = (
        technician.start("standard_prts", speed)
        if technician.window is None
        else technician.window.show_page("standard_prts")
    )
    page.open_job(work.job.id)
    return page.view


def run_by_itself(technician, view):
    technician.click(view.run_button)
    technician.qtbot.waitUntil(lambda: not view.busy(), timeout=90_000)


def hidden_error_mk(view, last_r0_ohm, t_c):
    hidden = SimulatedThermometer.like(view.session.job.header.item.serial, 25, last_r0_ohm)
    hidden.noise_k = 0.0
    found = view.assessment.calibration.sensor
    return max(abs(found.resistance_ohm(t) - bath_ohm(hidden, t, 1.0)) / 0.088e-3 for t in t_c)


def test_steam_and_nitrogen_live_recover_the_hidden_curve(technician):
    entries = {"range": "below", "last.range": "both", "middle": "steam", "gas": "n2", "cold_current_ma": "1"}
    view = open_job(technician, job_with(technician.book, entries, *REFERENCES, record("barometer", 2)), math.inf)
    run_by_itself(technician, view)
    assert view.key == "results"
    assert hidden_error_mk(view, 24.9998, np.linspace(-182.962, 0, 20)) < 1
    assert "PTB330" in view.session.job.series("cycle1.4.p_end")[0].source
    shown = view.results.result.figures.shown()
    technician.click(view.next_button)
    text = technician.issue(view.certificate, "coefficients")
    assert all(part in text for part in (shown["e₄"], shown["b₄"], "liquid nitrogen", "too coarse", "SIMULATED"))


def test_three_sensors_live_in_one_bath(technician):
    works = [job_with(technician.book, BATHS, REFERENCES[0], item=Item("prt", serial)) for serial in "ABC"]
    reference = SimulatedReference.certified(read_reference(REFERENCES[0]), 0.0)
    hidden = {"tpw": SimulatedThermometer.like("A", 25, 24.9995), "reference.11": reference}
    water = {key: thermometer.settled_ohm(0.01, 1.0) for key, thermometer in hidden.items()}
    for work in works:
        work.set("decision", "calibrate")
        run(work, water)
    view = open_job(technician, works[0], math.inf)
    boxes = view.questions["cycle1.2"].companions.boxes
    technician.qtbot.waitUntil(
        lambda: len(boxes) == 2 and all(box.isVisible() for box in boxes.values()), timeout=20_000
    )
    for box in boxes.values():
        technician.enter(box, "yes")
    run_by_itself(technician, view)
    assert hidden_error_mk(view, 24.9995, np.linspace(0, 420, 15)) < 1
    view = open_job(technician, works[2])
    assert [row[2] for row in view.questions["cycle1.2"].table.rows[1:4]] == ["A", "B", "C"]
    technician.click(view.questions["cycle1.2"].accept_button)
    run_by_itself(technician, view)
    assert hidden_error_mk(view, 24.9995, np.linspace(0, 420, 15)) < 1


def test_a_real_scanner_pauses_for_the_bath_to_turn(technician, monkeypatch):
    monkeypatch.setattr(comparison_bench, "_INTERVAL_S", 0.0)
    work = job_with(technician.book, BATHS, REFERENCES[0])
    run(work)
    server = Server(simulator_for("microk")(lambda channel: {10: 24.9629 * 2.57, 11: 64.25}[channel.number]))
    view = open_job(technician, work)
    panel, problems = view.questions["cycle1.2"], []
    technician.window.workspace.problem.connect(problems.append)
    try:
        technician.window.workspace.instruments.save_instrument(Instrument.usual("microk", server.plug()))
        view.reload()
        technician.type(panel.start_form.fields["minutes_ago"], "25")
        technician.click(panel.read_button)
        assert "scanner's channel" in problems[0]
        view.go_to("setup")
        technician.fill(view.setup.form, {"scanner.x": "11", "scanner.ref1": "10"})
        view.go_to("cycle1.2")
        for read in (24, 48):
            technician.click(panel.read_button)
            technician.qtbot.waitUntil(lambda: not view.busy(), timeout=30_000)
            assert sum(bool(row[4]) for row in panel.table.rows) == read
            assert "bath falling" in panel.entry.due.text()
    finally:
        server.unplug()
    assert "R = 64.250000 Ω, t₆₈ = 419.866" in panel.status.text()  # annex 7 has 419.8665 °C at W = 2.57


def test_typed_steam_with_the_laboratorys_mercury_barometer(technician):
    work = job_with(technician.book, {"middle": "steam"}, record("barometer", 2, corrections=((1000, -0.1333),)))
    site = technician.start("laboratory").details.site
    technician.fill(site, {"latitude_deg": "152"})
    assert "outside the range" in site.problem("latitude_deg")
    technician.fill(site, {"latitude_deg": "52,25", "altitude_m": "130"})
    run(work)
    view = open_job(technician, work)
    view.go_to("setup")
    technician.fill(view.setup.form, {"steam_by": "mercury", "pressure_unit": "mmHg"})
    assert view.session.job.text("site.latitude_deg") == "52.25"
    technician.click(view.next_button)
    panel = view.questions["cycle1.4"]
    technician.click(panel.type_button)
    technician.fill(panel.entry.form, {"minute": "21", "value": "47.3"})
    assert "does not fit" in panel.entry.form.problem("value")
    technician.fill(panel.entry.form, {"minute": "21", "value": "34,79"})
    technician.click(panel.strike_button)
    assert technician.answer(reason="Misread") == {}
    technician.click(panel.entry.list_button)
    assert technician.answer(minute="22", last="26", value="34,7802\n" * 5) == {}
    conditions = {"p_start": "752.25", "tb_start_c": "21.5", "p_end": "752.25", "tb_end_c": "21.5"}
    technician.fill(panel.conditions, {f"cycle1.4.{suffix}": text for suffix, text in conditions.items()})
    assert "t₆₈ = 99.627" in panel.status.text()
    technician.click(panel.accept_button)
    assert view.key == "cycle1.5"


def test_a_compensator_is_typed_by_its_four_voltages(technician):
    resistor = record("resistor", 3, r_ohm="10", t_c="20", alpha_ppm="10")
    view = open_job(
        technician, job_with(technician.book, {"meter": "compensator"}, resistor, meter=record("compensator", 1))
    )
    panel = view.measurement
    technician.click(panel.type_button)
    for minute in range(21, 26):
        voltages = {"uw+": "10.0001", "u+": "25.0011", "u-": "25.0009", "uw-": "9.9999"}
        technician.fill(panel.indications.form, {"minute": str(minute), **voltages})
    assert not panel.accept_button.isEnabled()
    technician.fill(panel.conditions["stability"], {f"stability.resistor_{end}_c": "22" for end in ("start", "end")})
    assert "R = 25.001500 Ω" in panel.status.text()
    technician.click(panel.indications.strike_button)
    assert technician.answer(reason="Misread") == {}
    assert "8 of the 10" in panel.status.text()


def test_annealing_is_logged_live_or_typed(technician):
    view = open_job(
        technician, registered_job(technician.book, {"history": "first", "sensor.t_max_c": "420"}), math.inf
    )
    panel = view.questions["annealing1"]
    for minute, t_c in (("0", "420"), ("30", "420"), ("60", "50")):
        technician.fill(panel.entry, {"minute": minute, "t": t_c})
    assert "§8 allows 2 °C/min" in panel.status.text()
    technician.click(panel.repeat_button)
    assert technician.answer(reason="Cooled too fast") == {}
    technician.click(panel.read_button)
    technician.qtbot.waitUntil(lambda: not view.busy(), timeout=60_000)
    assert "complete" in panel.status.text()
    technician.enter(panel.form.fields["annealing1.done"], "yes")
    assert view.assessment.due.key == "annealed1"


def test_the_history_shows_a_sensor_against_its_limits(technician):
    work = registered_job(technician.book)
    fill(work)
    other = registered_job(technician.book, item=structs.replace(work.job.header.item, serial="T-2"))
    fill(other, until="cycle1.1")
    page = technician.start("standard_prts")
    page.open_job(work.job.id)
    technician.click(page.tools.itemAt(page.tools.count() - 1).widget())
    dialog = page.findChild(HistoryDialog)
    technician.qtbot.waitUntil(lambda: len(dialog.table.rows) == 2, timeout=20_000)
    assert dialog.table.rows[0][1:] == ["Stability check", "25.000996", "+2.01", "±10", "within"]
    assert sorted(set(dialog.plot.curve("Limit before annealing (§6)").getData()[1])) == pytest.approx([-10, 10])
    dialog.accept()
