"""Sending a typed reading to the book."""

from collections.abc import Callable

from tripoint.engine.errors import InputError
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
