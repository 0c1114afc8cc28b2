"""What a kind of batch calculation declares. The command line builds its options from this."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from tripoint.engine.arrays import Array
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import parse_number
from tripoint.engine.plugins import load_module
from tripoint.engine.text import tr


@dataclass(frozen=True)
class Option:
    """Its value reaches `Kind.plan` as text; a `file` as its path. One that is not required may be absent.

    `label` and `choice_labels` are marked for translation; the window shows them, and `unit` beside a number.
    """

    name: str
    label: str
    type: Literal["choice", "file", "number", "text"]
    choices: tuple[str, ...] = ()
    default: str | None = None
    required: bool = False
    choice_labels: tuple[str, ...] = ()
    unit: str = ""


@dataclass(frozen=True)
class Plan:
    """`compute` takes an array for each of `inputs`, and returns a column for each of `outputs`, in that order.

    A column is an array of floats, or text where digits must be kept. It raises InputError if any row is bad; the
    caller then finds out which.
    """

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    compute: Callable[..., Sequence[Array | Sequence[str]]]


@dataclass(frozen=True)
class Kind:
    """`columns` are all the input columns that it knows; `plan` gets the options, and those that the file has."""

    label: str
    columns: tuple[str, ...]
    options: tuple[Option, ...]
    plan: Callable[[Mapping[str, str], Collection[str]], Plan]


KINDS_PACKAGE = "tripoint.records.batch.kinds"


def load_kind(name: str) -> Kind:
    kind: Kind = load_module(KINDS_PACKAGE, name).KIND
    return kind


def one_of(present: Collection[str], *alternatives: str) -> str:
    found = [name for name in alternatives if name in present]
    if len(found) != 1:
        raise InputError(tr("The file needs exactly one of these columns: {names}.", names=", ".join(alternatives)))
    return found[0]


def settled(declared: Sequence[Option], given: Mapping[str, str]) -> dict[str, str]:
    """The given options, checked, with the defaults of the others. Numbers come out with a decimal point."""
    values = {}
    for option in declared:
        value = given.get(option.name) or option.default
        if not value:
            if option.required:
                raise InputError(tr("This is still needed: {what}.", what=tr(option.label)), option.name)
            continue
        if option.choices and value not in option.choices:
            known = ", ".join(option.choices)
            raise InputError(tr("“{name}” is not known; choose from: {known}.", name=value, known=known), option.name)
        values[option.name] = format(parse_number(value, option.name), "f") if option.type == "number" else value
    return values
