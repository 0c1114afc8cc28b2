"""Calibration at the fixed points of ITS-90."""

from tripoint.engine.thermometry.its90.session.procedure import assess
from tripoint.gui.pages.standard_prts.its90.measurement import Its90MeasurementPanel
from tripoint.gui.pages.standard_prts.its90.results import FixedPointResults
from tripoint.gui.pages.standard_prts.its90.setup import KIND, CellsPanel, SetupPanel
from tripoint.gui.pages.standard_prts.methods import Method

METHOD = Method(20, KIND, assess, SetupPanel, CellsPanel, Its90MeasurementPanel, FixedPointResults)
