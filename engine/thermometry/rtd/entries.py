"""Reading a batch's entries, and noting what is wrong with each."""

from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.entries import Reader


class Entries(Reader):
    """A value that comes back may be used only while its key is `sound`."""

    def count(self, key: str, low: int, high: int, why: str = "") -> int:
        value = self.number(key, low, high, why)
        if value != int(value):
            self.problems[key] = tr("Enter a whole number.")
        return int(value)

    def sound(self, *keys: str) -> bool:
        return not any(key in self.problems for key in keys)
