"""The first start: the laboratory's details, and the way to the first job."""

from collections.abc import Callable

from PySide6.QtCore import QLocale, QTimer
from PySide6.QtWidgets import QWidget

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.gui.pages import page_specs
from tripoint.gui.widgets.basic import label
from tripoint.gui.widgets.dialogs import FormDialog
from tripoint.gui.widgets.fields import ChoiceField, TextField
from tripoint.gui.workspace import Workspace
from tripoint.records.book.registers import Laboratory


def ask_laboratory(parent: QWidget, workspace: Workspace, then: Callable[[], None]) -> None:
    def save(values: dict[str, str]) -> None:
        laboratory = Laboratory(values["name"], values["address"], values["place"], country=values["country"].upper())
        for key in ("name", "operator"):
            if not values[key]:
                raise InputError(tr("Enter a value."), key)
        if laboratory.country and not laboratory.country_code:
            raise InputError(tr("Two letters, such as PL."), "country")
        workspace.book.registers.set_operator(values["operator"])
        workspace.book.registers.save_laboratory(laboratory, values["operator"])
        with workspace.reporting():
            workspace.settings.set("operator", values["operator"])
        then()
        if values["bench"] != "none":  # once this dialog has gone
            QTimer.singleShot(0, workspace, lambda: workspace.new_job_requested.emit(values["bench"]))

    dialog = FormDialog(parent, tr("Welcome to Tripoint"), tr("Save"), save)
    form = dialog.form
    advice = tr(
        "These details head every certificate. The Laboratory page changes them, and adds a logo and equipment."
    )
    form.add_widget(label(advice, "info"))
    form.add("name", tr("Laboratory's name"), TextField())
    form.add("address", tr("Address"), TextField())
    form.add("place", tr("Place of issue"), TextField())
    form.add("country", tr("Country code"), TextField(), QLocale.system().name().partition("_")[2])
    form.add("operator", tr("Your name"), TextField())
    benches = {name: tr(spec.title) for name, spec in page_specs().items() if spec.procedures}
    form.add("bench", tr("First job"), ChoiceField({**benches, "none": tr("Not now")}), next(iter(benches)))
    dialog.open()
