"""The budgets of a test of a sample, gathered step by step, and the sources that such tests share."""

import math
from collections.abc import Callable, Mapping, Sequence
from statistics import stdev
from typing import Any

from msgspec import structs

from tripoint.engine.equipment import equipment_kinds
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.outcome import Outcome
from tripoint.engine.text import tr
from tripoint.engine.uncertainty.budget import Model
from tripoint.engine.uncertainty.conformity import against_specification
from tripoint.engine.uncertainty.sources import Source, as_edited, certified, estimated

Errors = Mapping[str, Any]  # floats or, in a plan with `arrays`, arrays of them
Shift = Callable[[Errors], Any]


class Plan:
    """A source acts on the results that are added after it, narrowed by the labels in `only` and `unless`."""

    def __init__(self, job: Job, *, arrays: bool = False) -> None:
        self._job, self._arrays = job, arrays
        self._sources: list[tuple[Source, int, Sequence[str], Sequence[str]]] = []
        self._results: list[tuple[str, str]] = []
        self._functions: list[Callable[[Errors], Sequence[Any]]] = []

    def add(self, source: Source, only: Sequence[str] = (), unless: Sequence[str] = ()) -> None:
        self._sources.append((source, len(self._results), only, unless))

    def has(self, key: str) -> bool:
        return any(source.key == key for source, *_ in self._sources)

    def estimated(self, key: str, label: str, unit: str, only: Sequence[str] = ()) -> None:
        self.add(estimated(key, label, unit), only)

    def certified(self, kind: str, part: str = "", title: str = "") -> None:
        """The job's equipment of this kind. Each `part`, such as a weighing, has an error of its own."""
        about, records = equipment_kinds()[kind], self._job.equipment(kind)
        label = f"{tr(about.label)}: {title[:1].lower()}{title[1:]}" if part else tr(about.label)
        unit = tr(about.uncertainty_unit or about.correction_unit or "")
        self.add(certified(f"{kind}.{part}" if part else kind, label, unit, records[0] if records else None, kind))

    def temperature(self) -> Shift:
        """Gives the error of the liquid's temperature."""
        self.certified("thermometer")
        self.estimated("liquid_t", tr("Temperature: reading and uniformity"), "°C")
        return lambda errors: errors["thermometer"] + errors["liquid_t"]

    def repeatability(self, key: str, unit: str, values: Sequence[float]) -> Shift:
        """Gives the error of the mean. The source is the scatter of one determination, so that the laboratory's
        long-term value, which is better known than that of two or three, can take its place."""
        source = estimated(key, tr("Repeatability of one determination"), unit)
        if len(values) > 1:
            origin = tr("{count} determinations", count=len(values))
            source = structs.replace(source, u=stdev(values), type="A", dof=len(values) - 1.0, origin=origin)
        self.add(source)
        return lambda errors: errors[key] / math.sqrt(len(values))

    def results(self, titles: Sequence[tuple[str, str]], function: Callable[[Errors], Sequence[Any]]) -> None:
        """`titles` are the label and the unit of each value that `function` returns."""
        self._results += titles
        self._functions.append(function)

    @property
    def model(self) -> Model:
        affects = {
            source.key: [
                n
                for n, (label, _) in enumerate(self._results)
                if n >= first and (label in only or not only) and label not in unless
            ]
            for source, first, only, unless in self._sources
        }
        return Model(
            as_edited(self._job, (source for source, *_ in self._sources)),
            lambda errors: [value for function in self._functions for value in function(errors)],
            affects,
            self._arrays,
        )

    def completed(self, outcome: Outcome) -> Outcome:
        """With its budgets, and the first result judged against the job's specification, if it has one."""
        if not self._results:
            return outcome
        outcome = structs.replace(outcome, budgets=tuple(self.model.budgets(self._results)))
        try:
            return structs.replace(outcome, conformity=against_specification(self._job, outcome.budgets[0]))
        except InputError as error:
            summary = tr("Check the limits on the Uncertainty tab. {why}", why=error)
            problems = outcome.problems | {error.field: str(error)}
            return structs.replace(outcome, verdict="incomplete", summary=summary, problems=problems)
