"""What every procedure returns, for the screen and the certificate alike."""

from typing import Literal

from msgspec import Struct

from tripoint.engine.uncertainty.budget import Budget, Curve
from tripoint.engine.uncertainty.conformity import Conformity

Verdict = Literal["incomplete", "passed", "refused"]


class Figure(Struct, frozen=True):
    """One line of a result or of the working: `text` is the value as shown, rounded by the document's rule."""

    label: str
    text: str
    unit: str = ""
    clause: str = ""

    @property
    def shown(self) -> str:
        return f"{self.text} {self.unit}".strip()


class Outcome(Struct, frozen=True, kw_only=True):
    """`summary` is the verdict in words or, while incomplete, what to do next.

    `reasons` explain a refusal or a lower class. `problems` maps an entry's key to what is wrong with it.
    `budgets` give the results' uncertainty, the main one first, and `curve` the uncertainty over a range.
    """

    verdict: Verdict
    summary: str
    figures: tuple[Figure, ...] = ()
    working: tuple[Figure, ...] = ()
    reasons: tuple[str, ...] = ()
    problems: dict[str, str] = {}
    budgets: tuple[Budget, ...] = ()
    curve: Curve | None = None
    conformity: tuple[Conformity, ...] = ()
