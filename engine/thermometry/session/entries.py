"""Reading a job's entries with their limits."""

from collections.abc import Collection

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import brief
from tripoint.engine.text import tr


class Missing(InputError):
    """An entry that has not been made yet, which is no fault."""


def required(job: Job, key: str, low: float, high: float, why: str = "") -> float:
    value = job.number(key)
    if value is None:
        raise Missing(tr("Enter a value."), key)
    if not low <= value <= high:
        raise InputError(f"{tr('Enter {low} to {high}.', low=brief(low), high=brief(high))} {why}".strip(), key)
    return value


class Reader:
    """Collects the problems of a whole form, by key, instead of raising the first."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.problems: dict[str, str] = {}

    def choice(self, key: str, options: Collection[str], default: str = "") -> str:
        if (value := self.job.text(key, default)) not in options:
            self.problems[key] = tr("Choose one.")
        return value

    def number(self, key: str, low: float, high: float, why: str = "") -> float:
        try:
            return required(self.job, key, low, high, why)
        except InputError as error:
            self.problems[key] = str(error)
            return 0.0

    def optional(self, key: str, low: float, high: float, why: str = "") -> float | None:
        return self.number(key, low, high, why) if self.job.text(key) else None
