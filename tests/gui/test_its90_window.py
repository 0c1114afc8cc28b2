"""The ITS-90 procedures through the window."""

import itertools
import math
import re

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from support.its90 import BUDGET, PAPERS, SETUP, WR, registered
from support.quick_bench import fewer_readings_and_redraws, small_heap  # noqa: F401
from support.quick_book import no_waiting_for_the_disk  # noqa: F401
from tripoint.devices.bench import RealBench
from tripoint.devices.connection import Instrument
from tripoint.devices.simulators.base import simulator_for
from tripoint.devices.simulators.its90_cells import SimulatedSprt
from tripoint.devices.simulators.server import Server
from tripoint.devices.station import simulated_layout
from tripoint.engine.equipment import Equipment
from tripoint.engine.thermometry import Its90Sensor, sensor_from_json
from tripoint.gui.pages.standard_prts.its90 import logger
from tripoint.gui.pages.standard_prts.its90.reference import ReferenceDialog

_POWERS = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")


def read(technician, view):
    technician.click(view.measurement.read_button)
    technician.qtbot.waitUntil(lambda: not view.busy(), timeout=60_000)


def test_a_live_session_recovers_the_true_curve_at_zero_power(technician, tmp_path):
    registered(
        technician.book,
        SETUP | BUDGET | PAPERS | {"subrange.8": "", "second_ma": "1.414", "wait_min": "10"},
        ("tpw", "in"),
    )
    view = technician.start("standard_prts", math.inf).view
    technician.enter(view.setup.ranges.fields["subrange.10"], "yes")
    technician.click(view.next_button)
    technician.click(view.run_button)
    technician.qtbot.waitUntil(lambda: view.key == "results", timeout=120_000)
    assert "meets the purity criteria" in view.results.result.verdict.text()
    technician.will_choose(tmp_path / "sensor.json")
    technician.click(view.results.save_button)
    technician.click(view.next_button)
    text = technician.issue(view.certificate, language="en")

    mantissa, power = re.search(r"a = (\S+) × 10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)", text).groups()
    r_tpw_ohm = float(re.search(r"R\(0\.01 °C\) = ([\d.]+) Ω", text)[1])
    printed = Its90Sensor(r_tpw_ohm, {10: {"a": float(f"{mantissa}e{power}".translate(_POWERS))}})
    true = SimulatedSprt.like("T-90", 25)
    for sensor in (printed, sensor_from_json((tmp_path / "sensor.json").read_bytes())):
        for t_c in (0.01, 156.5985):  # where the self-heating would be 1.0 and 1.6 mK
            assert sensor.temperature_c(true.true_ohm(t_c)) == pytest.approx(t_c, abs=2.5e-4)


def test_a_current_that_cannot_be_set_is_changed_by_hand(technician):
    registered(technician.book, SETUP | {"second_ma": "2"})
    view = technician.start("standard_prts", math.inf).view
    technician.window.workspace.instruments.station.rearrange(simulated_layout({"resistance": "fluke1594"}))
    read(technician, view)
    panel = view.measurement
    assert "cannot change" in panel.current_note.text()
    assert not panel.accept_button.isEnabled()
    technician.enter(panel.readings.current, "r2")
    read(technician, view)
    heating_mk = float(re.search(r"self-heating was ([\d.]+) mK", panel.status.text())[1])
    assert heating_mk == pytest.approx(1.0, abs=0.06)


def test_an_instrument_on_a_port_is_switched_between_the_currents(technician, monkeypatch):
    monkeypatch.setattr(RealBench, "interval_s", 0.01)
    monkeypatch.setattr(logger, "_SETTLING_S", 0.02)
    registered(technician.book, SETUP | {"second_ma": "1.414"})
    view = technician.start("standard_prts").view
    server = Server(simulator_for("microk")(lambda channel: 25 + 1e-4 * channel.current_ma**2))
    try:
        technician.window.workspace.instruments.save_instrument(Instrument.usual("microk", server.plug()))
        technician.type(view.measurement.start_form.fields["minutes_ago"], "20")
        read(technician, view)
    finally:
        server.unplug()
    assert view.measurement.status.text().startswith("R = 25.000000 Ω. At zero power; the self-heating was 1.00 mK.")
    assert [len(view.session.job.series(f"first.tpw.{key}")) for key in ("r", "r2")] == [10, 5]


def test_the_session_fits_a_small_screen(technician):
    registered(technician.book, SETUP)
    accept = technician.start("standard_prts").view.measurement.accept_button
    QApplication.processEvents()
    assert accept.visibleRegion().boundingRect() == accept.rect()


def test_a_session_is_typed_with_no_instrument(technician):
    bridge = technician.book.registers.save_equipment(Equipment(kind="bridge", name="Bridge"), "Test Operator")
    view = technician.register(technician.start("standard_prts"), procedure="prt_its90")
    technician.enter(view.setup.ranges.fields["subrange.11"], "yes")
    technician.fill(view.setup.form, {"sensor.nominal_ohm": "25", "second_ma": "2"})
    technician.click(view.setup.equipment.boxes[bridge.id])
    technician.click(view.next_button)
    cells = view.questions["cells"]
    assert "Gallium point: Enter a value" in cells.problem.text()
    technician.fill(cells, {"cell.tpw.depth_mm": "0", "cell.ga.depth_mm": "0", "cell.ga.pressure_kpa": "101,325"})
    technician.fill(cells.form, {"cells.checked": "yes"})
    technician.click(view.next_button)
    readings = view.measurement.readings
    for r_ohm in (25.0, 27.953, 25.0):
        technician.click(view.measurement.type_button)
        for minute in range(20, 42, 2):
            technician.fill(readings.form, {"minute": str(minute), "r": f"{r_ohm + 1e-4:.5f}"})
        technician.enter(readings.current, "r2")
        for minute in ("30,5", "31", "31,5"):
            technician.fill(readings.form, {"minute": minute, "r": f"{r_ohm + 4e-4:.5f}"})
        assert readings.table.rows[-1][2] == "2 mA"
        technician.click(view.measurement.accept_button)
    shown = view.results.result.figures.shown()
    assert (shown["R(0.01 °C)"], shown["W(Ga)"]) == ("25.000000 Ω", "1.11812000")


def test_a_reference_is_entered_flagged_mended_and_used_in_a_fit(technician):
    page = technician.start("standard_prts")
    panel = technician.register(page, procedure="prt_its90_comparison").setup
    technician.click(page.tools.itemAt(page.tools.count() - 2).widget())
    dialog = technician.window.findChild(ReferenceDialog)
    values = {"name": "Standard", "r_tpw_ohm": "25", "current_ma": "1", "subrange.8": "yes", "8.a": "2e-5", "8.b": "0"}
    technician.fill(dialog, values | {"sn.value": f"{WR['sn']}", "zn.value": f"{WR['zn']}"})
    assert "sub-range 8 miss the value at Sn by −4.81 mK" in dialog.status.text()
    technician.fill(dialog, {"8.a": "0"})
    assert "agree" in dialog.status.text()
    technician.click(dialog.save_button)

    (record,) = technician.book.registers.equipment("reference_prt")
    technician.click(panel.equipment.boxes[record.id])
    technician.fill(panel.form, {"reference": "r"})
    iec = {"tpw": 100.0039, "ga": 111.5817, "in": 159.7872, "sn": 187.5380, "zn": 253.7996}  # IEC 60751's equation
    QApplication.clipboard().setText("\n".join(f"{25 * WR[p]:.7f}\t{r}".replace(".", ",") for p, r in iec.items()))
    panel.rows.grid.paste()
    t_c, residual_mk = panel.plot.curve("Residuals").getOriginalDataset()
    assert t_c == pytest.approx([0.01, 29.7646, 156.5985, 231.928, 419.527], abs=1e-5)
    assert np.abs(residual_mk).max() < 0.3

    view = technician.start("standard_prts").view
    assert view.key == "results"
    assert view.results.result.figures.shown()["A"].startswith("3.9083")


def test_temperatures_and_an_old_characteristic_are_converted(technician, tmp_path):
    view = technician.register(technician.start("standard_prts"), procedure="prt_its90_conversion")
    view.setup.rows.grid.put({(0, 0): "100"})
    technician.fill(view.setup.form, {"old.r0_ohm": "10", "old.alpha": "3,9265e-3", "old.delta": "1,4963"})
    technician.click(view.next_button)
    assert view.results.result.figures.shown()["t₆₈ = 100.0000 °C"] == "t₉₀ = 99.9744 °C"
    technician.will_choose(tmp_path / "new.json")
    technician.click(view.results.save_button)
    assert sensor_from_json((tmp_path / "new.json").read_bytes()).temperature_c(13.9265) == pytest.approx(
        99.974, abs=1e-3
    )


RESISTOR = Equipment(kind="resistor", name="Rw", details={"r_ohm": "10.0002", "t_c": "20", "alpha_ppm": "10"})


def test_ratios_are_read_from_a_simulator_and_refused_from_an_instrument_in_ohms(technician):
    registered(technician.book, SETUP | {"meter": "ratio", "wait_min": "8"}, more=[RESISTOR])
    view = technician.start("standard_prts", math.inf).view
    workspace, problems = technician.window.workspace, []
    workspace.problem.connect(problems.append)
    usual = workspace.instruments.layout
    workspace.instruments.station.rearrange(simulated_layout({"resistance": "hp34401a"}))
    read(technician, view)
    assert "asks for ratios" in problems[0]
    assert not view.session.job.text("first.tpw.immersed")
    workspace.instruments.station.rearrange(usual)
    read(technician, view)
    found = view.assessment.step("first.tpw").measurement
    assert found.r_ohm == pytest.approx(SimulatedSprt.like("T-90", 25).true_ohm(0.011), abs=5e-5)
    assert view.session.job.series("first.tpw.n") and not view.session.job.series("first.tpw.r")
    assert len({len(row[1]) for row in view.measurement.readings.table.rows}) == 1


def test_a_comparison_is_read_on_the_simulated_bench(technician):
    technician.start("standard_prts", math.inf)
    panel = technician.register(technician.window.show_page("standard_prts"), procedure="prt_its90_comparison").setup
    for t_c in ("0", "50", "100", "150"):
        technician.enter(panel.reader.bath, t_c)
        technician.qtbot.waitUntil(lambda: not panel.busy(), timeout=20_000)
        assert "is read" in panel.reader.status.text()
    job, true = panel.form.session.job, SimulatedSprt.like("T-1", 100)
    assert job.simulated and len(job.series("row.4.r.taken")) == 4
    assert job.number("row.3.ref") == pytest.approx(100, abs=0.002)
    assert job.number("row.3.r") == pytest.approx(true.true_ohm(100), abs=0.001)
    technician.qtbot.waitUntil(lambda: "fitted to 4 points" in panel.status.text(), timeout=20_000)


def test_a_point_is_read_through_a_scanner_and_a_steady_drift_cancels(technician):
    page = technician.start("standard_prts")
    technician.click(page.tools.itemAt(page.tools.count() - 2).widget())
    dialog = page.findChild(ReferenceDialog)
    values = {"name": "Standard", "r_tpw_ohm": "25", "current_ma": "1", "subrange.11": "yes", "11.a": "0"}
    technician.fill(dialog, values)
    technician.click(dialog.save_button)
    panel, ticks = technician.register(page, procedure="prt_its90_comparison").setup, itertools.count()
    assert not panel.reader.isVisible()
    ohm = {10: 108.0, 11: 27.0}
    server = Server(simulator_for("microk")(lambda channel: ohm[channel.number] + 1e-4 * next(ticks)))
    try:
        technician.window.workspace.instruments.save_instrument(Instrument.usual("microk", server.plug()))
        technician.fill(panel.form, {"reference": "r", "scanner.x": "10", "scanner.ref1": "10"})
        technician.click(panel.reader.read_button)
        assert "channel of its own" in panel.reader.status.text()
        technician.fill(panel.form, {"scanner.ref1": "11"})
        technician.click(panel.reader.read_button)
        technician.qtbot.waitUntil(lambda: not panel.busy(), timeout=20_000)
    finally:
        server.unplug()
    job = panel.form.session.job
    assert job.number("row.1.r") - job.number("row.1.ref") == pytest.approx(81, abs=1e-9)


def test_ratios_are_typed_with_the_resistor_s_temperature(technician):
    registered(technician.book, SETUP | {"meter": "ratio"}, more=[RESISTOR])
    panel = technician.start("standard_prts").view.measurement
    technician.click(panel.type_button)
    technician.fill(panel.readings.form, {"minute": "20", "r": "25"})
    assert "does not fit" in panel.readings.form.problem("r")
    for minute in range(20, 30):
        technician.fill(panel.readings.form, {"minute": str(minute), "r": "2,5"})
    assert not panel.accept_button.isEnabled()
    technician.fill(panel.conditions["first.tpw"], {f"first.tpw.resistor_{end}_c": "24" for end in ("start", "end")})
    assert panel.status.text().startswith("R = 25.001500 Ω.")  # 2.5 × 10.0002 Ω × (1 + 40 ppm)
