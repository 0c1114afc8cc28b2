"""What a calculator declares, and what it answers."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from tripoint.engine.arrays import Array
from tripoint.engine.errors import InputError
from tripoint.engine.fluids.substances import Substance, substances
from tripoint.engine.numbers import fixed, scientific
from tripoint.engine.outcome import Figure
from tripoint.engine.text import mark, tr
from tripoint.engine.units import in_unit


@dataclass(frozen=True)
class Input:
    """`example` is what the field holds at first. A `solutes` field holds lines of formula, tab, concentration."""

    key: str
    label: str
    example: str = ""
    unit: str = ""
    kind: Literal["number", "text", "choice", "check", "solutes"] = "number"
    choices: Callable[[], Mapping[str, str]] = dict
    hint: str = ""
    role: str = ""
    shown: Callable[[Mapping[str, str]], bool] = lambda values: True


@dataclass(frozen=True)
class Curve:
    """`colour` counts through the theme's series. A `marker` is drawn as points."""

    name: str
    x: Array | Sequence[float]
    y: Array | Sequence[float]
    colour: int = 0
    marker: bool = False


@dataclass(frozen=True)
class Chart:
    title: str
    x_title: str
    y_title: str
    curves: Sequence[Curve]
    log_x: bool = False
    log_y: bool = False


@dataclass
class Answer:
    """The first row of `table` is its header. `problems` maps an input's key, or "", to what is wrong."""

    source: str = ""
    valid: str = ""
    accuracy: str = ""
    figures: list[Figure] = field(default_factory=list)
    table: list[list[str]] = field(default_factory=list)
    align: str = ""
    chart: Chart | None = None
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    problems: dict[str, str] = field(default_factory=dict)

    def add(self, label: str, value: float | None, unit: str = "", digits: int = 5) -> None:
        self.figures.append(Figure(label, significant(value, digits), "" if value is None else unit))

    def add_fixed(self, label: str, value: float | None, unit: str, decimals: int) -> None:
        self.figures.append(Figure(label, missing()) if value is None else Figure(label, fixed(value, decimals), unit))

    @contextmanager
    def part(self, key: str) -> Iterator[None]:
        """A refusal inside is shown beside the input `key`, and the other parts are still answered."""
        try:
            yield
        except InputError as error:
            self.problems[key] = str(error)

    @property
    def provenance(self) -> list[Figure]:
        lines = ((tr("Source"), self.source), (tr("Range"), self.valid), (tr("Expected accuracy"), self.accuracy))
        return [Figure(label, text) for label, text in lines if text]


@dataclass(frozen=True)
class Entries:
    """The typed text. A number may carry a unit other than its field's."""

    inputs: Sequence[Input]
    values: Mapping[str, str]

    def text(self, key: str) -> str:
        if not self.values[key]:
            raise InputError(tr("Fill this in."), key)
        return self.values[key]

    def number(self, key: str) -> float:
        return float(in_unit(self.text(key), next(one.unit for one in self.inputs if one.key == key), key))

    def optional(self, key: str) -> float | None:
        return self.number(key) if self.values[key] else None

    @property
    def substance(self) -> Substance:
        return substances()[self.text("substance")]


@dataclass(frozen=True)
class Calculator:
    """`keywords` serve the search, and `tables` are names of `tripoint table`. The first `large` figures stand out."""

    title: str
    keywords: str
    inputs: tuple[Input, ...]
    compute: Callable[[Entries, Answer], None]
    large: int = 1
    input_ems: int = 21
    tables: tuple[str, ...] = ()
    related: tuple[str, ...] = ()

    def answer(self, values: Mapping[str, str]) -> Answer:
        """Inputs that are not given hold their examples. Bad input is never raised; it is among the problems."""
        answer = Answer()
        try:
            self.compute(Entries(self.inputs, {one.key: one.example for one in self.inputs} | dict(values)), answer)
        except InputError as error:
            answer.problems[error.field if any(one.key == error.field for one in self.inputs) else ""] = str(error)
        return answer


@contextmanager
def blaming(key: str) -> Iterator[None]:
    """A refusal inside is the fault of the input `key`."""
    try:
        yield
    except InputError as error:
        raise InputError(str(error), key) from error


def substance_input(example: str) -> Input:
    def choices() -> dict[str, str]:
        ordered = sorted(substances().values(), key=lambda one: one.name.split("-")[-1])
        return {one.key: one.name for one in ordered}

    return Input("substance", mark("Substance"), example, kind="choice", choices=choices)


def missing() -> str:
    return tr("not tabulated")


def significant(value: float | None, digits: int = 5) -> str:
    if value is None:
        return missing()
    if value == 0:
        return "0"
    exponent = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    return (
        fixed(value, max(digits - 1 - exponent, 0)) if -5 <= exponent < 7 else scientific(value, exponent, digits - 1)
    )


def handbook(tables: str) -> str:
    return tr("Slovak tables of physical chemistry, {tables}. Textbook data, not for certificates.", tables=tables)
