"""Adding or changing a record of reference equipment."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal

from msgspec import structs
from PySide6.QtWidgets import QWidget

from tripoint.engine.equipment import Detail, Equipment, equipment_kinds
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import localised, parse_number
from tripoint.engine.text import tr
from tripoint.gui.widgets.basic import label
from tripoint.gui.widgets.dialogs import FormDialog
from tripoint.gui.widgets.fields import ChoiceField, Field, LinesField, NumberField, TextField
from tripoint.gui.workspace import Workspace


def edit_equipment(
    parent: QWidget,
    workspace: Workspace,
    kinds: Sequence[str],
    then: Callable[[Equipment], None],
    record: Equipment | None = None,
) -> None:
    """A new record of one of `kinds` or, given one, a change to `record`. `then` gets it as saved."""
    old = record or Equipment(kind=kinds[0], name="")
    offered = {name: equipment_kinds()[name] for name in ([old.kind] if record else kinds)}

    def save(values: dict[str, str]) -> None:
        name = values["kind"]
        details = dict(old.details)  # a bench may keep details of its own with the record
        for key, detail in offered[name].details.items():
            details[key] = values[f"{name}.{key}"]
            if details[key] and not (detail.text or detail.choices):
                parse_number(details[key], f"{name}.{key}")
        new = structs.replace(
            old,
            kind=name,
            name=values["name"],
            serial=values["serial"],
            certificate=values["certificate"],
            valid_until=_day(values["valid_until"]),
            corrections=_pairs(values["corrections"]) if offered[name].correction_unit is not None else (),
            uncertainty=float(parse_number(values["uncertainty"], "uncertainty")) if values["uncertainty"] else None,
            coverage=float(parse_number(values["coverage"] or "2", "coverage")),
            details={key: value for key, value in details.items() if value},
        )
        then(workspace.book.registers.save_equipment(new, workspace.operator()))

    def show_kind() -> None:
        chosen = form.fields["kind"].value()
        for name, kind in offered.items():
            form.set_visible(name == chosen, *(f"{name}.{key}" for key in kind.details))
        unit = offered[chosen].correction_unit
        form.set_visible(unit is not None, "corrections", "hint")
        uncertainty.unit.setText(offered[chosen].uncertainty_unit or unit or "")
        form.set_visible(unit is not None or offered[chosen].uncertainty_unit is not None, "uncertainty", "coverage")
        hint.setText(
            tr("One line for each point of the certificate: the indication, then the correction to add.")
            + (f" ({unit})" if unit else "")
        )

    dialog = FormDialog(parent, tr("Reference equipment"), tr("Save"), save)
    form, hint = dialog.form, label(role="muted")
    form.add("kind", tr("Kind"), ChoiceField({name: tr(kind.label) for name, kind in offered.items()}), old.kind)
    form.add("name", tr("Name"), TextField(), old.name)
    form.add("serial", tr("Serial number"), TextField(), old.serial)
    form.add("certificate", tr("Certificate"), TextField(), old.certificate)
    form.add("valid_until", tr("Valid until"), TextField(tr("YYYY-MM-DD")), str(old.valid_until or ""))
    uncertainty = form.add("uncertainty", tr("Its uncertainty U"), NumberField(), str(old.uncertainty or ""))
    form.add("coverage", tr("Coverage factor k"), NumberField(), f"{old.coverage:g}")
    for name, kind in offered.items():
        for key, detail in kind.details.items():
            form.add(f"{name}.{key}", tr(detail.label), _field(detail), old.details.get(key, ""))
    lines = ("\t".join(localised(format(Decimal(repr(number)), "f")) for number in pair) for pair in old.corrections)
    form.add("corrections", tr("Corrections"), LinesField(5), "\n".join(lines))
    form.add_widget(hint, "hint")
    form.edited.connect(lambda key: show_kind())
    show_kind()
    dialog.open()


def _field(detail: Detail) -> Field:
    if detail.choices:
        return ChoiceField({value: tr(text) for value, text in detail.choices.items()})
    return TextField() if detail.text else NumberField(detail.unit)


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text) if text else None
    except ValueError:
        raise InputError(tr("Write the date as year-month-day, such as 2027-03-31."), "valid_until") from None


def _pairs(text: str) -> tuple[tuple[float, float], ...]:
    """Two columns, typed with a space or a semicolon between them, or pasted from a spreadsheet."""
    pairs = []
    for number, line in enumerate(text.splitlines(), 1):
        cells = line.strip().split("\t") if "\t" in line.strip() else line.replace(";", " ").split()
        if len(cells) == 2:
            indication, correction = (float(parse_number(cell, "corrections")) for cell in cells)
            pairs.append((indication, correction))
        elif cells:
            raise InputError(tr("Line {number} needs two numbers.", number=number), "corrections")
    return tuple(sorted(pairs))
