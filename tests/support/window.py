"""Working the real window with the mouse and the keyboard."""

import io

from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.fields import CheckField, ChoiceField
from tripoint.gui.window import MainWindow
from tripoint.gui.workspace import Workspace
from tripoint.records.book.registers import Laboratory
from tripoint.records.settings import Settings


def pdf_text(pdf):
    """All pages' text, with single spaces."""
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())


class Technician:
    def __init__(self, qtbot, book, monkeypatch):
        self.qtbot, self.book, self.monkeypatch = qtbot, book, monkeypatch
        self.window = None

    def start(self, page="home", simulation_speed=None, laboratory="Test Laboratory"):
        """Open the window, closing an earlier one; returns the page."""
        self.leave()
        if laboratory and not self.book.registers.laboratory().name:
            self.book.registers.save_laboratory(Laboratory(laboratory), "Test Operator")
        self.window = MainWindow(Workspace(self.book, Settings(), simulation_speed))
        self.window.resize(1366, 740)
        with self.qtbot.waitActive(self.window):
            self.window.show()
            self.window.activateWindow()
        return self.window.show_page(page)

    def leave(self):
        if self.window:
            self.window.close()
            self.window.deleteLater()
            self.window = None

    def click(self, widget):
        """Only what is in sight and enabled can be clicked."""
        assert widget.isVisible()
        assert widget.isEnabled()
        widget.click()

    def enter(self, field, value):
        """Type a value and press Enter, choose it, or tick it."""
        assert field.isVisible()
        assert field.isEnabled()
        if isinstance(field, ChoiceField):
            place = field.editor.findData(value)
            assert place >= 0, value
            field.editor.setCurrentIndex(place)
            field.editor.activated.emit(place)
        elif isinstance(field, CheckField):
            if field.value() != value:
                field.editor.click()
        else:
            self.type(field, value)
            self.qtbot.keyClick(field.editor, Qt.Key.Key_Return)

    def type(self, field, text):
        """Replace the field's text, without finishing the entry."""
        field.editor.selectAll()
        self.qtbot.keyClick(field.editor, Qt.Key.Key_Delete)
        if text.isascii() and text.isprintable():
            self.qtbot.keyClicks(field.editor, text)
        else:
            QApplication.clipboard().setText(text)
            field.editor.paste()

    def fill(self, form, values):
        for key, value in values.items():
            self.enter(form.fields[key], value)

    def dialog(self):
        """The form dialog that is open."""
        (found,) = [dialog for dialog in self.window.findChildren(dialogs.FormDialog) if dialog.isVisible()]
        return found

    def answer(self, **values):
        """Fill the open dialog in and save it; returns its problems, which are none if it closed."""
        dialog = self.dialog()
        for key, value in values.items():
            field = dialog.form.fields[key]
            (self.enter if isinstance(field, ChoiceField | CheckField) else self.type)(field, value)
        self.click(dialog.save_button)
        problems = {key: dialog.form.problem(key) for key in dialog.form.fields} | {"": dialog.problem.text()}
        return {key: text for key, text in problems.items() if text} if dialog.isVisible() else {}

    def register(self, page, serial="T-1", **values):
        """Register a job on a bench's page; returns its view."""
        self.click(page.new_button)
        usual = {"request": "R-1", "customer": "Test Customer", "serial": serial, "operator": "Test Operator"}
        assert self.answer(**usual | values) == {}
        return page.view

    def issue(self, panel, form=None, language=None):
        """Issue from a certificate panel that is in sight; returns the text of the PDF that the book stored."""
        if panel.limits_button.isVisible():
            self.click(panel.limits_button)
            if panel.limits_button.isVisible():
                assert self.answer(operator="Test Operator") == {}
        for field, value in ((panel.form, form), (panel.language, language)):
            if value:
                self.enter(field, value)
        assert panel.issue_button.isEnabled(), panel.status.text()
        self.click(panel.issue_button)
        self.qtbot.waitUntil(lambda: panel.certificate is not None, timeout=30_000)
        assert panel.preview.pdf == self.book.certificates.pdf(panel.certificate)
        return pdf_text(panel.preview.pdf)

    def will_choose(self, path):
        """The answer to the next file dialogs."""
        self.monkeypatch.setattr(dialogs, "save_path", lambda *args: path)
        self.monkeypatch.setattr(dialogs, "open_path", lambda *args: path)
