"""Statements of conformity by the decision rules of ILAC-G8:09/2019. A value equal to a limit is inside it."""

import math
from typing import Literal

from msgspec import Struct

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import brief
from tripoint.engine.text import mark, tr
from tripoint.engine.uncertainty.budget import Budget

Decision = Literal["pass", "conditional pass", "conditional fail", "fail"]

RULE_KEY, LOW_KEY, HIGH_KEY = "decision_rule", "specification.low", "specification.high"
RULES = {
    "simple": mark("Simple acceptance (w = 0)"),
    "guarded": mark("Binary, with guard band w = U"),
    "non-binary": mark("Non-binary, with guard band w = U"),
}
DECISIONS = {
    "pass": mark("pass"),
    "conditional pass": mark("conditional pass"),
    "conditional fail": mark("conditional fail"),
    "fail": mark("fail"),
}


class Conformity(Struct, frozen=True):
    """`decision` is None where the rule needs a U that is missing."""

    label: str
    unit: str
    low: float | None
    high: float | None
    rule: str
    decision: Decision | None

    @property
    def stated(self) -> str:
        limits = [
            f"{sign} {brief(at)} {self.unit}".strip()
            for sign, at in (("≥", self.low), ("≤", self.high))
            if at is not None
        ]
        return tr(
            "{result}, against the specification {limits}: {decision}. Decision rule: {rule}.",
            result=self.label,
            limits=", ".join(limits),
            decision=tr(DECISIONS[self.decision]) if self.decision else tr("undecided, as U is missing"),
            rule=rule_name(self.rule),
        )


def chosen_rule(job: Job) -> str:
    return job.text(RULE_KEY) if job.text(RULE_KEY) in RULES else "simple"


def rule_name(rule: str) -> str:
    return f"ILAC-G8:09/2019, {tr(RULES[rule])}"


def decide(value: float, low: float | None, high: float | None, expanded: float | None, rule: str) -> Decision | None:
    """From unrounded values. None if the rule has a guard band and `expanded` is None."""
    guard = 0.0 if rule == "simple" else expanded
    if guard is None:
        return None
    inside = min(math.inf if low is None else value - low, math.inf if high is None else high - value)
    inside += 1e-12 * max(abs(value), guard)  # binary floats must not break a decimal tie
    if inside >= guard:
        return "pass"
    if rule != "non-binary" or inside < -guard:
        return "fail"
    return "conditional pass" if inside >= 0 else "conditional fail"


def specification(job: Job) -> tuple[float | None, float | None]:
    low, high = job.number(LOW_KEY), job.number(HIGH_KEY)
    if low is not None and high is not None and low > high:
        raise InputError(tr("The upper limit lies below the lower one."), HIGH_KEY)
    return low, high


def against_specification(job: Job, budget: Budget) -> tuple[Conformity, ...]:
    """The statement on a result, if the job has a specification. InputError names an unusable limit."""
    low, high = specification(job)
    if low is None and high is None:
        return ()
    rule = chosen_rule(job)
    return (
        Conformity(budget.label, budget.unit, low, high, rule, decide(budget.value, low, high, budget.expanded, rule)),
    )
