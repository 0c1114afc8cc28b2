"""A least-squares fit to comparison data."""

from tripoint.engine.thermometry.its90.comparison import assess
from tripoint.gui.pages.standard_prts.its90.comparison import COMPARISON, ComparisonPanel
from tripoint.gui.pages.standard_prts.its90.results import ComparisonResults
from tripoint.gui.pages.standard_prts.measurement import MeasurementPanel
from tripoint.gui.pages.standard_prts.methods import Method
from tripoint.gui.pages.standard_prts.setup import QuestionPanel

METHOD = Method(30, COMPARISON, assess, ComparisonPanel, QuestionPanel, MeasurementPanel, ComparisonResults)
