"""The sheet of a petroleum job: its entries as numbers, what is wrong with them, and the working."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal

from tripoint.engine.arrays import checked
from tripoint.engine.equipment import Equipment, equipment_kinds
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import fixed, localised, parse_number, rounded
from tripoint.engine.outcome import Figure, Outcome, Verdict
from tripoint.engine.petroleum.annex1 import LookUp
from tripoint.engine.text import mark, tr
from tripoint.engine.uncertainty.plan import Plan

G, G_CM3, KG_M3, KPA = mark("g"), mark("g/cm³"), mark("kg/m³"), mark("kPa")
DETERMINATIONS = (1, 2)


@dataclass(frozen=True)
class Input:
    """An entry that a method asks for: a choice among `options`, a number with a `unit`, or else text.

    `role` names the instrument that could supply a number. `low` and `high` only catch a slip of the finger.
    """

    label: str
    unit: str | None = None
    low: float = -1e15
    high: float = 1e15
    role: str = ""
    options: Mapping[str, str] | None = None


def weighing(label: str) -> Input:
    return Input(label, G, 0, 2000, "weight")


def temperature(label: str, low: float = -50, high: float = 150) -> Input:
    return Input(label, "°C", low, high, "temperature")


def of_both(inputs: Mapping[str, Input]) -> dict[str, Input]:
    """The entries of one determination, under the keys of both."""
    return {f"d{n}.{name}": one for n in DETERMINATIONS for name, one in inputs.items()}


def digits(value: Decimal) -> str:
    """A number with the digits that it has."""
    return localised(format(value, "f"))


def at_least(value: float, decimals: int, most: int) -> str:
    """With `decimals` digits, and with more, up to `most`, only where they are not zero."""
    exact = rounded(value, most)
    return fixed(exact, next(n for n in range(decimals, most + 1) if rounded(exact, n) == exact))


class Sheet:
    """A method fills it in and ends with `conclude`. No entry, however bad, makes a method raise.

    `asked` holds the keys that the method has looked at, which are the fields to show. `readings` are the lines of
    the report's table, each with a cell for every determination. `notes` are warnings that the report prints.
    Once there is a result, `plan` gives its uncertainty.
    """

    def __init__(
        self, inputs: Mapping[str, Input], text: Callable[[str], str], equipment: Sequence[Equipment] = ()
    ) -> None:
        self._inputs, self._text, self._equipment = inputs, text, equipment
        self.asked: set[str] = set()
        self.problems: dict[str, str] = {}
        self.missing: list[str] = []
        self.results: list[Figure] = []
        self.details: list[Figure] = []
        self.conditions: list[Figure] = []
        self.comparison: list[Figure] = []
        self.consignment: list[Figure] = []
        self.working: list[Figure] = []
        self.readings: dict[str, dict[int, str]] = {}
        self.look_ups: dict[int, LookUp] = {}
        self.notes: list[str] = []
        self.plan: Plan | None = None
        self.verdict: Verdict = "incomplete"
        self._summary = ""

    def text(self, key: str, *, required: bool = False) -> str:
        self.asked.add(key)
        if required and not self._text(key):
            self.missing.append(key)
        return self._text(key)

    def choice(self, key: str, *, required: bool = True) -> str:
        """Empty if nothing usable is chosen."""
        value, options = self.text(key, required=required), self._inputs[key].options or {}
        if value and value not in options:
            known = ", ".join(filter(None, options))
            self.problems[key] = tr("“{name}” is not known; choose from: {known}.", name=value, known=known)
        return value if value in options else ""

    def condition(self, key: str) -> str:
        """A choice that the report states."""
        value, one = self.choice(key), self._inputs[key]
        if value and one.options:
            self.conditions.append(Figure(tr(one.label), tr(one.options[value])))
        return value

    def number(self, key: str, *, required: bool = True) -> float | None:
        """None if the entry is empty or unusable."""
        one = self._inputs[key]
        if text := self.text(key, required=required):
            with self.blaming(key):
                value = float(parse_number(text))
                if not one.low <= value <= one.high:
                    checked(value, one.low, one.high, tr(one.label), tr(one.unit or ""))
                return value
        return None

    def optional(self, key: str, default: float = 0.0) -> float | None:
        """`default` if the entry is empty; None if it is unusable."""
        return self.number(key) if self.text(key) else default

    def reading(self, key: str, n: int = 1) -> float | None:
        """A number that the report lists as it was entered."""
        value, one = self.number(key), self._inputs[key]
        if value is not None:
            self._list(n, Figure(tr(one.label), digits(parse_number(self._text(key))), tr(one.unit or "")))
        return value

    def corrected(self, key: str, kind: str, n: int = 1) -> float | None:
        """A reading with the correction from the certificate of the job's instrument of this kind."""
        value, record, one = self.reading(key, n), self.instrument(kind), self._inputs[key]
        if value is None or record is None or not record.corrections:
            return value
        with self.blaming(key):
            value += self.correction(record, value)
            label = tr("{reading}, corrected", reading=tr(one.label))
            shown = at_least(value, 4, 5) if one.unit == G else at_least(value, 1, 3)
            self.step(label, shown, one.unit or "", tr("certificate"), n if key.startswith(f"d{n}.") else 0, listed=n)
            return value
        return None

    def correction(self, record: Equipment, indication: float) -> float:
        """By the certificate. If that has one point only, the working and the report say so."""
        if (single := record.single_point()) and single[2] not in self.notes:
            self.step(*single[:2], clause=tr("certificate"))
            self.note(single[2])
        return record.correction(indication)

    def instrument(self, kind: str) -> Equipment | None:
        found = [record for record in self._equipment if record.kind == kind]
        if len(found) > 1:
            label = tr(equipment_kinds()[kind].label)
            self.problems["equipment"] = tr("Tick only one of this kind: {kind}.", kind=label)
        return found[0] if len(found) == 1 else None

    @contextmanager
    def blaming(self, key: str, prefix: str = "") -> Iterator[None]:
        """An InputError ends the block and becomes the problem of `key`, or of the field that it names."""
        try:
            yield
        except InputError as error:
            self.problems.setdefault(prefix + error.field if prefix + error.field in self._inputs else key, str(error))

    def step(self, label: str, text: str, unit: str = "", clause: str = "", n: int = 0, listed: int = 0) -> None:
        """A line of the working, perhaps of determination `n`. It is `listed` in that column of the report too."""
        self.working.append(Figure(f"{n}: {label}" if n else label, text, tr(unit), clause))
        if listed:
            self._list(listed, Figure(label, text, tr(unit)))

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def conclude(self, verdict: Verdict, summary: str) -> None:
        self.verdict, self._summary = verdict, summary

    @property
    def outcome(self) -> Outcome:
        verdict, summary = self.verdict, self._summary
        if self.problems:
            key, problem = next(iter(self.problems.items()))
            title = self._title(key) if key in self._inputs else ""
            verdict, summary = "incomplete", problem if problem.startswith(title) else f"{title}: {problem}"
        elif self.missing:
            verdict, summary = "incomplete", tr("Next: {entry}.", entry=self._title(self.missing[0]))
        # Without this line, one determination would stand where the result belongs.
        blank = [Figure(tr("Result"), "—")] if self.details and not self.results else []
        outcome = Outcome(
            verdict=verdict,
            summary=summary,
            figures=(*blank, *self.results, *self.details, *self.comparison, *self.consignment),
            working=tuple(self.working),
            reasons=tuple(self.notes),
            problems=self.problems,
        )
        return self.plan.completed(outcome) if self.plan else outcome

    def _title(self, key: str) -> str:
        label, group = tr(self._inputs[key].label), key.partition(".")[0]
        if group[1:].isdigit():
            where = tr("determination {n}", n=group[1:]) if group[0] == "d" else tr("level {n}", n=group[1:])
            return f"{label} ({where})"
        return label

    def _list(self, n: int, line: Figure) -> None:
        self.readings.setdefault(", ".join(filter(None, [line.label, line.unit])), {})[n] = line.text
