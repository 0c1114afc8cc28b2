"""Command-line options from those that a kind of calculation or table declares."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import click

from tripoint.engine.errors import InputError
from tripoint.records.batch.kind import Option


def parameter(option: Option) -> click.Option:
    return click.Option(
        [f"--{option.name}"],
        type=click.Choice(option.choices) if option.choices else str,
        metavar=None if option.choices else option.type.upper(),
        required=option.required and not option.default,
        help=f"{option.label}, {option.unit}." if option.unit else f"{option.label}.",
        **({"default": option.default, "show_default": True} if option.default else {}),  # type: ignore[arg-type]
    )


def given(declared: Sequence[Option], parsed: Mapping[str, Any]) -> dict[str, str]:
    """click's values under the options' own names."""
    return {option.name: parsed[option.name.replace("-", "_").lower()] or "" for option in declared}


@contextmanager
def naming_options(parsed: Collection[str]) -> Iterator[None]:
    """An error about one of the options says which."""
    try:
        yield
    except InputError as error:
        if error.field.replace("-", "_") not in parsed:
            raise
        raise InputError(f"--{error.field}: {error}") from error
