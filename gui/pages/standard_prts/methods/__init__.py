"""What differs by procedure in the guided session. Each module here has a `METHOD`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from tripoint.engine.job import Job
from tripoint.engine.plugins import load_module, module_names
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.gui.jobs.registration import JobKind
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.standard_prts.measurement import MeasurementPanel
from tripoint.gui.pages.standard_prts.setup import AssessmentPanel, StepPanel


class Assess(Protocol):
    def __call__(self, job: Job, *, budgets: bool = True) -> Assessment: ...


@dataclass(frozen=True)
class Method:
    """`setup` and `measurement` serve the steps of those kinds; `question` makes a panel for any other step.

    `place` orders the choice in a new job; the first is the default.
    """

    place: int
    kind: JobKind
    assess: Assess
    setup: Callable[[JobSession], StepPanel]
    question: Callable[[JobSession, Step], StepPanel]
    measurement: Callable[[JobSession], MeasurementPanel]
    results: Callable[[JobSession], AssessmentPanel]


def methods() -> dict[str, Method]:
    """By procedure. A module without a `METHOD` holds a method's panels."""
    modules = (load_module(__name__, name) for name in module_names(__name__))
    found: list[Method] = [module.METHOD for module in modules if hasattr(module, "METHOD")]
    return {method.kind.procedure: method for method in sorted(found, key=lambda method: method.place)}
