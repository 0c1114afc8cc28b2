"""Conversion between IPTS-68 and ITS-90."""

from tripoint.engine.thermometry.its90.conversion_job import assess
from tripoint.gui.pages.standard_prts.its90.results import ConversionResults
from tripoint.gui.pages.standard_prts.its90.tables import CONVERSION, ConversionPanel
from tripoint.gui.pages.standard_prts.measurement import MeasurementPanel
from tripoint.gui.pages.standard_prts.methods import Method
from tripoint.gui.pages.standard_prts.setup import QuestionPanel

METHOD = Method(40, CONVERSION, assess, ConversionPanel, QuestionPanel, MeasurementPanel, ConversionResults)
