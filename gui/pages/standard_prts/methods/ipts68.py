"""Legalization by Instruction no. 5."""

from tripoint.engine.thermometry.session.procedure import assess
from tripoint.gui.pages.standard_prts.measurement import MeasurementPanel
from tripoint.gui.pages.standard_prts.methods import Method
from tripoint.gui.pages.standard_prts.results import ResultsPanel
from tripoint.gui.pages.standard_prts.setup import KIND, QuestionPanel, SetupPanel

METHOD = Method(10, KIND, assess, SetupPanel, QuestionPanel, MeasurementPanel, ResultsPanel)
