"""Translation. English is the source language; `resources/translations/<code>/*.json` hold the others."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from tripoint.resources import FOLDER

LANGUAGES = {"en": "English", "pl": "Polski", "ru": "Русский"}

_default = "en"
_override: ContextVar[str | None] = ContextVar("language", default=None)


def current_language() -> str:
    return _override.get() or _default


def set_language(code: str) -> None:
    """Set the language of the whole program."""
    global _default
    _default = code


@contextmanager
def language(code: str) -> Iterator[None]:
    """Use another language in this thread for a while, as a certificate does."""
    token = _override.set(code)
    try:
        yield
    finally:
        _override.reset(token)


@cache
def catalogue(code: str) -> dict[str, str]:
    merged: dict[str, str] = {}
    for path in sorted((FOLDER / "translations" / code).glob("*.json")):
        merged.update(json.loads(path.read_text(encoding="utf-8")))
    return merged


def tr(template: str, /, **values: object) -> str:
    """Translate `template` and fill in its named fields. Users' text goes in `values`, never in the template."""
    translated = catalogue(current_language()).get(template, template)
    return translated.format(**values) if values else translated


def mark(template: str) -> str:
    """Mark a constant for the catalogues; pass it through `tr` where it is shown."""
    return template
