"""Fixtures that make the window tests of the benches cheaper. A test module uses them by importing them."""

import gc
from functools import partial

import pytest

from tripoint.devices.bench import SimulatedBench
from tripoint.devices.its90_bench import SimulatedCells
from tripoint.gui.pages.industrial_rtds import view as rtd_view
from tripoint.gui.pages.standard_prts import bridge, view
from tripoint.gui.pages.standard_prts.its90 import measurement


@pytest.fixture(autouse=True, scope="module")
def small_heap():
    """The collection after each test need not walk through every imported library."""
    gc.freeze()
    yield
    gc.unfreeze()


@pytest.fixture(autouse=True)
def fewer_readings_and_redraws(monkeypatch):
    monkeypatch.setattr(bridge, "SimulatedBench", partial(SimulatedBench, interval_s=60.0))
    monkeypatch.setattr(measurement, "SimulatedCells", partial(SimulatedCells, interval_s=60.0))
    for module in (view, rtd_view):
        monkeypatch.setattr(module, "_REDRAW_MS", 400)
