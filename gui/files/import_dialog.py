"""The Import dialog: a result for every row of a CSV or XLSX file."""

from PySide6.QtWidgets import QDialog, QWidget

from tripoint.gui.workspace import Workspace


def import_file(parent: QWidget, workspace: Workspace, *kind_names: str) -> QDialog:
    """Open the dialog for these kinds of `tripoint calc`; without any, for all."""
    dialog = QDialog(parent)
    dialog.open()
    return dialog
