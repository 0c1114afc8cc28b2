"""A reading on its way from a form to the book, and from the book to a list."""

from collections.abc import Callable, Iterable

from tripoint.engine.errors import InputError
from tripoint.engine.job import TYPED, Entry
from tripoint.engine.numbers import localised
from tripoint.gui.widgets.form import Form
from tripoint.gui.workspace import Workspace


def submit(form: Form, workspace: Workspace, first: str, write: Callable[[dict[str, str]], None]) -> None:
    """A refusal shows beside its field. Else the form is emptied for the next reading, and the focus goes to the
    minute if one was given, or to the field `first`."""
    values = form.values()
    with workspace.reporting():
        try:
            write(values)
        except InputError as error:
            form.show_problems({error.field if error.field in values else first: str(error)}, insist=True)
            return
        form.show_problems({})
        for field in form.fields.values():
            field.set_value("")
        form.fields["minute" if values["minute"] else first].setFocus()


def even_digits(entries: Iterable[Entry]) -> Callable[[Entry], str]:
    """Shows an instrument's readings with the trailing zeros that the book drops. Typed ones stay as typed."""
    decimals = max((len(entry.value.partition(".")[2]) for entry in entries if entry.source != TYPED), default=0)

    def shown(entry: Entry) -> str:
        whole, _, fraction = entry.value.partition(".")
        plain = entry.source == TYPED or "e" in entry.value or not decimals
        return localised(entry.value if plain else f"{whole}.{fraction:0<{decimals}}")

    return shown
