"""Dialogs. Call them through this module (`dialogs.confirm`), so that tests can answer for the technician."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from tripoint.engine.errors import InputError, TripointError
from tripoint.engine.text import tr
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, literal, row, say, scrolling
from tripoint.gui.widgets.fields import TextField
from tripoint.gui.widgets.focus import order_tabs
from tripoint.gui.widgets.form import Form


class Dialog(QDialog):
    """Tab follows the layout, however late a field was added."""

    def focusNextPrevChild(self, forward: bool) -> bool:
        order_tabs(self)
        return super().focusNextPrevChild(forward)


class FormDialog(Dialog):
    """A form that stays open, with the problem beside its field, until `save` has taken its values.

    Fill `form`, then call `open`; the dialog deletes itself when it closes.
    """

    width_ems = 44

    def __init__(self, parent: QWidget, title: str, action: str, save: Callable[[dict[str, str]], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.form, self._save = Form(), save
        self.problem = label(role="bad")
        self.problem.hide()
        self.save_button = button(action, self.submit, primary=True)
        buttons = row(STRETCH, self.save_button, button(tr("Cancel"), self.reject))
        self._content = column(self.form, STRETCH)
        fill(self, (scrolling(self._content), 1), self.problem, buttons, margin=14)
        self.form.finished.connect(self.submit)

    def open(self) -> None:
        room = self.screen().availableSize()
        width = min(max(ems(self, self.width_ems), self._content.sizeHint().width() + 50), room.width() - 40)
        height = max(self._content.heightForWidth(width - 50), self._content.minimumSizeHint().height())
        self.resize(width, min(height + ems(self, 10), room.height() - 60))
        super().open()
        for field in list(self.form.fields.values())[:1]:
            field.setFocus()

    def submit(self) -> None:
        try:
            self._save(self.form.values())
        except TripointError as error:
            key = error.field if isinstance(error, InputError) and error.field in self.form.fields else ""
            self.form.show_problems({key: str(error)}, insist=True)
            say(self.problem, "" if key else str(error))
            if key:
                self.form.fields[key].setFocus()
        else:
            self.accept()


def ask_reason(parent: QWidget, title: str, action: str, then: Callable[[str], object], advice: str = "") -> None:
    """Ask why, as a paper book would; `then` gets the answer."""

    def save(values: dict[str, str]) -> None:
        if not values["reason"]:
            raise InputError(tr("Give the reason."), "reason")
        then(values["reason"])

    dialog = FormDialog(parent, title, action, save)
    if advice:
        dialog.form.add_widget(label(advice, "info"))
    dialog.form.add("reason", tr("Reason"), TextField())
    dialog.open()


def message_box(parent: QWidget | None, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle("Tripoint")
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def confirm(parent: QWidget | None, question: str, action: str) -> bool:
    box = message_box(parent, question, QMessageBox.Icon.Question)
    yes = box.addButton(literal(action), QMessageBox.ButtonRole.AcceptRole)
    box.setDefaultButton(box.addButton(tr("Cancel"), QMessageBox.ButtonRole.RejectRole))
    box.exec()
    box.deleteLater()
    return box.clickedButton() is yes


def save_path(parent: QWidget, name: str, kinds: str) -> Path | None:
    """`name` is the suggestion, and `kinds` a Qt filter such as "PDF (*.pdf)"."""
    chosen, _ = QFileDialog.getSaveFileName(parent, tr("Save as"), name, kinds)
    return Path(chosen) if chosen else None


def open_path(parent: QWidget, kinds: str) -> Path | None:
    chosen, _ = QFileDialog.getOpenFileName(parent, tr("Open"), "", kinds)
    return Path(chosen) if chosen else None
