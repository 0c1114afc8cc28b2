"""Conversion between IPTS-68 and ITS-90."""

from tripoint.engine.job import Job
from tripoint.engine.thermometry.its90.conversion_job import assess
from tripoint.engine.thermometry.session.procedure import Assessment
from tripoint.gui.pages.standard_prts.its90.conversion import CONVERSION, ConversionPanel
from tripoint.gui.pages.standard_prts.its90.results import ConversionResults
from tripoint.gui.pages.standard_prts.measurement import MeasurementPanel
from tripoint.gui.pages.standard_prts.methods import Method
from tripoint.gui.pages.standard_prts.setup import QuestionPanel


def _assess(job: Job, *, budgets: bool = True) -> Assessment:
    """A conversion has no budget."""
    return assess(job)


METHOD = Method(40, CONVERSION, _assess, ConversionPanel, QuestionPanel, MeasurementPanel, ConversionResults)
