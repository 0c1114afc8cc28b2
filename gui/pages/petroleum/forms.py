"""Fields made from the entries that a petroleum method declares."""

from collections.abc import Collection, Mapping

from tripoint.engine.petroleum.methods.sheet import Input
from tripoint.engine.text import mark, tr
from tripoint.gui.widgets.fields import ChoiceField, Field, NumberField, TextField
from tripoint.gui.widgets.form import Form

_HEADINGS = {"other": mark("Comparison with a second laboratory"), "consignment": mark("Consignment")}
_OPTIONAL = ("correction_", "other.", "p_kpa", "consignment.p_kpa")


def add_fields(form: Form, inputs: Mapping[str, Input]) -> None:
    """Keys with the same part before their point stand under one heading."""
    group = ""
    for key, one in inputs.items():
        if "." in key and key.partition(".")[0] != group:
            group = key.partition(".")[0]
            numbered = tr("Determination {n}" if group[0] == "d" else "Level {n}", n=group[1:])
            form.add_heading(tr(_HEADINGS[group]) if group in _HEADINGS else numbered, group)
        form.add(key, tr(one.label), _field(one, tr("optional") if key.startswith(_OPTIONAL) else ""))


def show_asked(form: Form, inputs: Mapping[str, Input], asked: Collection[str]) -> None:
    """Only what the method looks at is in sight, so nothing in sight is ever ignored."""
    for key in inputs:
        form.set_visible(key in asked, key)
    for group in {key.partition(".")[0] for key in inputs if "." in key}:
        form.set_visible(any(key.startswith(f"{group}.") for key in asked), group)


def _field(one: Input, placeholder: str) -> Field:
    if one.options is not None:
        return ChoiceField({value: tr(text) for value, text in one.options.items()}, tr("Choose…"))
    return TextField(placeholder) if one.unit is None else NumberField(one.unit, placeholder, one.role)
