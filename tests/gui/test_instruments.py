"""The Instruments page, the Read buttons and the free logger, through the window."""

import csv
import math

import numpy as np
import pytest
from PySide6.QtWidgets import QToolButton

from support.prt import registered_job
from support.quick_bench import fewer_readings_and_redraws, small_heap  # noqa: F401
from tripoint.devices.connection import Instrument, Link
from tripoint.devices.profile import load_profile
from tripoint.devices.simulators.base import simulator_for
from tripoint.devices.simulators.server import serve
from tripoint.devices.station import ROLES, Duty
from tripoint.engine.equipment import Equipment
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.pages.instruments.trace import Trace
from tripoint.gui.widgets.fields import NumberField
from tripoint.gui.widgets.form import Form
from tripoint.records.files import data_folder

WAIT = {"timeout": 20_000}


def add(technician, page, **values):
    technician.click(page.connections.add_button)
    return technician.answer(**values)


def test_an_instrument_is_added_tested_tied_and_remembered(technician):
    simulator = simulator_for("mtsics")(lambda channel: 12.3456)
    with serve(simulator) as port:
        page = technician.start("instruments")
        assert "not a number" in add(technician, page, model="mtsics", port=port, baud="fast")["baud"]
        assert technician.answer(baud="19200", parity="E") == {}
        monitor = page.connections.monitor
        assert not monitor.traffic.rows
        technician.click(monitor.test_button)
        technician.qtbot.waitUntil(lambda: monitor.value.text() == "12.3456 g", **WAIT)
        assert "SIM00001" in monitor.identity.text()
        assert [text for _, way, text in monitor.traffic.rows if way == "→"] == ["SI\\r\\n", "I4\\r\\n"]
        page.tabs.setCurrentWidget(page.roles)
        technician.click(page.roles.rows["weight"].new_button)
        assert technician.answer(name="Balance <b>", serial="B-7") == {}

        simulator.serial = "SIM00002"
        page = technician.start("instruments")
        (instrument,) = page.workspace.instruments.layout.instruments
        assert (instrument.port.baud, instrument.port.parity) == (19200, "E")
        assert page.roles.rows["weight"].record.editor.currentText() == "Balance <b>, B-7"
        monitor = page.connections.monitor
        technician.click(monitor.test_button)
        technician.qtbot.waitUntil(lambda: "another instrument" in monitor.status.text(), **WAIT)
        technician.click(monitor.adopt_button)
        technician.qtbot.waitUntil(lambda: monitor.value.text() == "12.3456 g", **WAIT)
        assert page.roles.rows["weight"].record.value() == ""


def test_a_profile_is_built_tried_and_saved(technician, tmp_path):
    with serve(simulator_for("sbi")(lambda channel: -1.5)) as port:
        page = technician.start("instruments")
        form = {"model": "profile", "name": "Old balance", "port": port, "quantity": "weight", "query": "<27>P"}
        assert "cannot be given in g" in add(technician, page, **form)["unit"]
        dialog = technician.dialog()
        technician.type(dialog.form.fields["unit"], "g")
        technician.type(dialog.form.fields["reply"], "N {value} {unit}")
        technician.click(dialog.try_button)
        technician.qtbot.waitUntil(lambda: dialog.outcome.text().startswith("−1.5000 g"), **WAIT)
        technician.will_choose(tmp_path / "old.toml")
        technician.click(dialog.write_button)
        assert load_profile(tmp_path / "old.toml").query == "\x1bP"
        assert technician.answer() == {}
    assert technician.start("instruments").workspace.instruments.has("weight")


def test_the_demo_has_every_role_sets_its_bath_and_leaves_the_settings_alone(technician):
    page = technician.start("instruments", math.inf)
    assert all(page.workspace.instruments.has(role) for role in ROLES)
    page.connections.choose("Fluke 7341")
    monitor = page.connections.monitor
    technician.type(monitor.form.fields["set_point"], "200")
    technician.click(monitor.set_button)
    technician.qtbot.waitUntil(lambda: "outside the range" in monitor.form.problem("set_point"), **WAIT)
    technician.type(monitor.form.fields["set_point"], "37,5")
    technician.click(monitor.set_button)
    technician.qtbot.waitUntil(lambda: "37.50 °C" in monitor.status.text(), **WAIT)
    technician.click(page.connections.remove_button)
    technician.leave()
    assert not (data_folder() / "settings.json").exists()


@pytest.fixture
def barometer(technician):
    """A barometer that shows 1000 hPa, where its certificate adds 0.2 hPa."""
    record = Equipment(kind="barometer", name="Barometer", corrections=((900, 0.1), (1100, 0.3)))
    record = technician.book.registers.save_equipment(record, "Test Operator")
    simulator = simulator_for("ptb330")(lambda channel: 1000.0)
    with serve(simulator) as port:
        instruments = technician.start().workspace.instruments
        instruments.save_instrument(Instrument.usual("ptb330", port))
        instruments.assign("pressure", Duty(instruments.layout.instruments[0].name, None, Link(record.id)))
        yield record, simulator
        technician.leave()


def take(technician, form, unit, role="pressure"):
    """Put a field in the window and press its button; returns the field and the note under it."""
    key = f"p{len(form.fields)}"
    field = form.add(key, "p", NumberField(unit, role=role))
    technician.window.show_page("home").layout().addWidget(form)
    technician.qtbot.waitUntil(field.isVisible)
    technician.click(field.findChild(QToolButton))
    technician.qtbot.waitUntil(lambda: not form.note(key).startswith("Reading"), **WAIT)
    return field, form.note(key)


def test_a_job_gets_the_indication_its_source_and_the_record(technician, barometer):
    record, simulator = barometer
    form = EntryForm(JobSession(technician.window.workspace, registered_job(technician.book).job))
    assert take(technician, form, "kPa")[0].value() == "100.000"
    job = technician.book.jobs.load(1)
    (entry,) = job.series("p0")
    assert (entry.value, entry.simulated, entry.raw[:14]) == ("100.000", True, "P= 1000.00 hPa")
    assert "PTU300 SIM00001" in entry.source
    assert job.equipment("barometer") == [record]

    assert "cannot be given in g/cm³" in take(technician, form, "g/cm³")[1]
    simulator.faults = {"overload"}
    assert "no valid value" in take(technician, form, "hPa")[1]
    form.session.work.change_header(equipment=(Equipment(kind="barometer", name="Aneroid", corrections=((0, 1),)),))
    assert "This job uses Aneroid" in take(technician, form, "hPa")[1]
    technician.window.workspace.instruments.assign("pressure", Duty("Vaisala PTB330/PTU300"))
    assert "applies the corrections of Aneroid" in take(technician, form, "hPa")[1]
    assert technician.book.jobs.load(1).entries == job.entries


def test_an_air_sensor_is_corrected_as_it_is_read_since_no_procedure_does_that(technician, barometer):
    record = Equipment(kind="air_thermometer", name="Air", corrections=((20, -0.25),))
    record = technician.book.registers.save_equipment(record, "Test Operator")
    workspace = technician.window.workspace
    workspace.instruments.assign("air_temperature", Duty("Vaisala PTB330/PTU300", None, Link(record.id)))
    barometer[1].measure = lambda channel: 21.5
    take(technician, EntryForm(JobSession(workspace, registered_job(technician.book).job)), "°C", "air_temperature")
    job = technician.book.jobs.load(1)
    assert (job.text("p0"), job.equipment("air_thermometer")) == ("21.25", [record])
    assert job.series("p0")[0].source.endswith("correction -0.25 °C")


def test_outside_a_job_the_correction_is_added_and_the_button_follows_the_role(technician, barometer):
    field, note = take(technician, Form(), "hPa")
    assert (field.value(), "+0.2 hPa is included" in note) == ("1000.20", True)
    technician.window.workspace.instruments.assign("pressure", None)
    assert not field.findChild(QToolButton).isVisible()


def test_the_logger_stores_plots_marks_a_gap_and_exports(technician, tmp_path):
    simulator = simulator_for("keithley2000")(lambda channel: 100 + channel.number)
    with serve(simulator) as port:
        page = technician.start("instruments")
        add(technician, page, model="keithley2000", name="=DMM", port=port)
        tab, wait = page.logger, technician.qtbot.waitUntil
        page.tabs.setCurrentWidget(tab)
        technician.click(tab.add_button)
        assert "has no channel 1-9" in technician.answer(channel="1-9")["channel"]
        technician.answer(channel="2-3")
        technician.type(tab.form.fields["interval"], "0,1")
        simulator.coming.extend(["", "", "overload"])
        technician.click(tab.start_button)
        wait(lambda: len(tab.view.traces[0].x) > 2, **WAIT)
        assert page.busy()
        shown = [len(trace.x) for trace in tab.view.traces]
        tab = technician.start("instruments").logger
    technician.window.show_page("instruments").tabs.setCurrentWidget(tab)
    assert [row[0] for row in tab.table.rows] == ["=DMM #2", "=DMM #3"]
    technician.enter(tab.logs, tab.logs.editor.itemData(0))
    wait(lambda: bool(tab.view.traces), **WAIT)
    assert all(len(trace.x) >= count for trace, count in zip(tab.view.traces, shown, strict=True))
    assert not tab.view.traces[0].outline(0, math.inf, 100)[2][0]
    technician.will_choose(tmp_path / "log.csv")
    technician.click(tab.export_button)
    wait(lambda: "rows are in" in tab.status.text(), **WAIT)
    rows = csv.DictReader((tmp_path / "log.csv").read_text("utf-8").splitlines())
    assert {(row["channel"], row["value"], row["status"]) for row in rows} == {
        ("'=DMM #2", "102.000000", "ok"),
        ("'=DMM #2", "", "overload"),
        ("'=DMM #3", "103.000000", "ok"),
    }


def test_an_outline_misses_no_spike_and_joins_no_long_gap():
    random, trace = np.random.default_rng(1), Trace()
    y = random.normal(size=50_003)
    x = np.arange(len(y)) + 5000.0 * (np.arange(len(y)) >= 30_000)
    y[[7, 12_345, -1]] = 9, -12, 15
    for place, point in enumerate(zip(x.tolist(), y.tolist(), strict=True)):
        if place == 30_000:
            trace.add(0, None)
        trace.add(*point)
        if place % 9973 == 0:
            trace.summarise()
    at, values, joined = trace.outline(-math.inf, math.inf, 100)
    assert (len(at), at[0], at[-1]) == (200, x[0], x[-1])
    assert (values[:2].max(), values.min(), values[-2:].max()) == (9, -12, 15)
    (broken,) = np.flatnonzero(~joined)
    assert at[broken] < 30_000 < 35_000 <= at[broken + 1]
    assert trace.outline(100, 150, 100)[1].tolist() == y[99:151].tolist()
    assert not len(Trace().outline(0, 1, 100)[0])
