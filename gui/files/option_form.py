"""The fields for the options that a kind of calculation or table declares."""

from collections.abc import Mapping, Sequence

from tripoint.engine.numbers import localised
from tripoint.engine.text import tr
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import button
from tripoint.gui.widgets.fields import ChoiceField, Field, NumberField, TextField
from tripoint.gui.widgets.form import Form
from tripoint.records.batch.kind import Option


class FileField(TextField):
    """A path, typed or chosen. `kinds` is a Qt filter."""

    def __init__(self, kinds: str = "") -> None:
        super().__init__()
        self._kinds = kinds
        self.browse_button = button(tr("Choose…"), self.browse)
        self.parts.addWidget(self.browse_button)

    def browse(self) -> None:
        if path := dialogs.open_path(self, self._kinds):
            self.set_value(str(path))
            self._changed()


def option_field(option: Option) -> Field:
    if option.choices:
        labels = dict(zip(option.choices, map(tr, option.choice_labels or option.choices), strict=True))
        return ChoiceField(labels if option.default or option.required else {"": "—"} | labels)
    if option.type == "number":
        return NumberField(tr(option.unit), localised(option.default or ""))
    return FileField() if option.type == "file" else TextField()


def option_form(options: Sequence[Option], values: Mapping[str, str]) -> Form:
    form = Form()
    for option in options:
        form.add(option.name, tr(option.label), option_field(option), values.get(option.name) or option.default or "")
    return form
