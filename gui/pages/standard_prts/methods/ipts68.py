"""Legalization by Instruction no. 5."""

from tripoint.engine.thermometry.session.procedure import Step, assess
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.standard_prts.annealing import AnnealingPanel
from tripoint.gui.pages.standard_prts.comparison import ComparisonPanel
from tripoint.gui.pages.standard_prts.indications import MeteredPanel
from tripoint.gui.pages.standard_prts.methods import Method
from tripoint.gui.pages.standard_prts.results import ResultsPanel
from tripoint.gui.pages.standard_prts.setup import KIND, QuestionPanel, SetupPanel, StepPanel


def _panel(session: JobSession, step: Step) -> StepPanel:
    if step.comparison:
        return ComparisonPanel(session, step)
    return AnnealingPanel(session, step) if step.heat else QuestionPanel(session, step)


METHOD = Method(10, KIND, assess, SetupPanel, _panel, MeteredPanel, ResultsPanel)
