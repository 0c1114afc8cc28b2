"""Not working a thing out twice: a job is assessed again at every keystroke and every reading."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import Generic, TypeVar

from numpy.typing import ArrayLike

from tripoint.engine.job import Entry, Job
from tripoint.engine.text import current_language
from tripoint.engine.uncertainty.budget import Model
from tripoint.engine.uncertainty.sources import ENTRY_PREFIX

Result = TypeVar("Result")
Evaluations = dict[Hashable, ArrayLike]
_MOST = 2000


class Last(Generic[Result]):
    """Keeps the last result in each slot, for as long as its inputs and the language stay equal."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[object, Result]] = {}

    def get(self, inputs: object, work: Callable[[], Result], slot: str = "") -> Result:
        asked, kept = (inputs, current_language()), self._kept.get(slot)
        if kept is None or kept[0] != asked:
            kept = self._kept[slot] = asked, work()
        return kept[1]


def but_budget(job: Job) -> object:
    """All that a job's results depend on; the standard uncertainties entered move only their budgets."""
    return job.procedure, job.header, [entry for entry in job.entries if not entry.key.startswith(ENTRY_PREFIX)]


_keys: list[tuple[Job, list[str]]] = []


def of_step(job: Job, key: str) -> list[list[Entry]]:
    """The standing entries whose keys begin with a step's."""
    known, keys = next(iter(_keys), (None, []))
    if known is not job:
        keys = list({entry.key: None for entry in job.entries})
        _keys[:] = [(job, keys)]
    return [job.series(each) for each in keys if each.startswith(key)]


def remembering(model: Model, kept: Evaluations) -> Model:
    """The same model, evaluated anew only for a source whose size has changed. `kept` must serve one function only."""

    def function(errors: Mapping[str, float]) -> ArrayLike:
        asked = tuple(pair for pair in errors.items() if pair[1])
        if (found := kept.get(asked)) is None:
            if len(kept) > _MOST:
                kept.clear()
            found = kept[asked] = model.function(errors)
        return found

    return replace(model, function=function)
