"""Reading a form's entries so that every fault is laid at its field, and the first gap becomes the next step."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import parse_number
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr


class Unusable(Exception):
    """Ends a step whose gap or fault has been noted."""


class Entries:
    """`text` and `label` give a key's entry and its translated name. `working` collects the lines of the working."""

    def __init__(self, text: Callable[[str], str], label: Callable[[str], str]) -> None:
        self.text, self._label = text, label
        self.problems: dict[str, str] = {}
        self.missing: list[str] = []
        self.working: list[Figure] = []

    @property
    def next_step(self) -> str:
        """Empty once all is entered and sound."""
        for key, problem in self.problems.items():
            return problem if key == "equipment" else tr("Check this entry: {what}.", what=self._label(key))
        return tr("Enter next: {what}.", what=self._label(self.missing[0])) if self.missing else ""

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems.setdefault(key, str(error))
            raise Unusable from error

    def numbers(self, *keys: str) -> list[float]:
        """All of them, having looked at each."""
        found = []
        for key in keys:
            if not self.text(key):
                self.missing.append(key)
                continue
            try:
                found.append(float(parse_number(self.text(key))))
            except InputError as error:
                self.problems[key] = str(error)
        if len(found) < len(keys):
            raise Unusable
        return found

    def number(self, key: str) -> float:
        return self.numbers(key)[0]

    def choice(self, key: str, options: Collection[str]) -> str:
        if self.text(key) not in options:
            self.missing.append(key)
            raise Unusable
        return self.text(key)

    def note(self, label: str, text: str, unit: str = "", clause: str = "") -> None:
        self.working.append(Figure(label, text, unit, clause))
