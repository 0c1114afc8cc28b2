"""Checking a certificate's PDF from the window."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QWidget

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, row, say, scrolling
from tripoint.gui.widgets.task import Task
from tripoint.records.documents.verify import Verification, verify


class VerifyDialog(QDialog):
    def __init__(self, parent: QWidget, path: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle(path.name)
        self.verdict = label(tr("Computing the certificate again…"), "info", selectable=True)
        self.details = label(selectable=True)
        caveat = label(tr("This shows that the file is consistent with itself, not who made it."), "muted")
        closing = row((caveat, 1), button(tr("Close"), self.accept))
        fill(self, self.verdict, (scrolling(column(self.details, STRETCH)), 1), closing, margin=14)
        self.resize(ems(self, 60), ems(self, 24))
        task = Task(self)
        self.finished.connect(task.forget)
        task.start(lambda: verify(_bytes_of(path)), self._show, lambda cause: say(self.verdict, cause, "bad"))

    def _show(self, verification: Verification) -> None:
        say(self.verdict, verification.summary, "bad" if verification.differences else "good")
        self.details.setText("\n\n".join([*verification.differences, *verification.notes]))


def verify_certificate(parent: QWidget) -> None:
    if path := dialogs.open_path(parent, "PDF (*.pdf)"):
        VerifyDialog(parent, path).open()


def _bytes_of(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(tr("{path} cannot be read: {why}", path=path, why=error.strerror)) from error
