"""The window without a mouse: every key goes to whatever has the focus."""

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from support.window import pdf_text
from tripoint.engine.equipment import Equipment
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.focus import tab_stops

CONFIRM = dialogs.confirm


@pytest.fixture
def press(technician, qtbot):
    def press(*keys):
        """Qt's names of keys, or text in a list."""
        for key in keys:
            QApplication.processEvents()
            if (window := QApplication.activeModalWidget() or technician.window) is not QApplication.activeWindow():
                window.activateWindow()  # as a window manager would
                qtbot.waitUntil(window.isActiveWindow)
            target = QApplication.activePopupWidget() or QApplication.focusWidget()
            QTest.keyClicks(target, key[0]) if isinstance(key, list) else QTest.keySequence(target, QKeySequence(key))
            QApplication.processEvents()

    return press


def entries(*texts):
    return [key for text in texts for key in ([text], "Return")]


def test_from_an_empty_book_to_an_issued_report(technician, press, qtbot, book, monkeypatch):
    monkeypatch.setattr(dialogs, "confirm", CONFIRM)
    technician.start(laboratory="").welcome()
    press(*entries("Keyboard Laboratory", "1 Main Street", "Radom"), "Ctrl+A", *entries("PL", "Anna", ""))
    qtbot.waitUntil(lambda: technician.window.page_name == "alcohol")
    press(*entries("R-1", "Distillery"), ["2 Side Street"], "Shift+Return", *entries("Radom", "A-1", "", "", ""))
    press(*entries("", "", "40,0", "20", "", "", "", "", ""), "Return")
    QTimer.singleShot(0, lambda: press("Tab", "Return"))  # from Cancel to Issue
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    panel = technician.window.show_page("alcohol").view.certificate
    qtbot.waitUntil(lambda: panel.certificate is not None, timeout=30_000)
    report = pdf_text(book.certificates.pdf(panel.certificate))
    for expected in ("Keyboard Laboratory", "Distillery, 2 Side Street, Radom", "40.00 % vol"):
        assert expected in report
    assert technician.window.focusWidget() is panel.print_button


def test_enter_leaves_a_field_whose_suggestions_are_showing(technician, press, qtbot):
    page = technician.start("alcohol")
    technician.register(page)
    press("Ctrl+N")
    qtbot.waitUntil(lambda: QApplication.activeModalWidget() is not None)
    press(*entries("R-2", "Test Customer"))
    assert technician.dialog().form.fields["address"].editor.hasFocus()
    press("Esc")


def test_tab_follows_the_layout_and_scrolls_to_the_focus(technician, press, book):
    for serial in "123":
        book.registers.save_equipment(Equipment(kind="thermometer", name="Thermometer", serial=serial), "Anna")
    view = technician.register(technician.start("petroleum"))
    technician.window.resize(960, 510)  # 1920 × 1080 at 200 %
    next(iter(view.form.fields.values())).setFocus()
    visited = []
    for _ in tab_stops(technician.window):
        press("Tab")
        visited.append(QApplication.focusWidget())
        assert not visited[-1].visibleRegion().isEmpty()
    boxes = list(view.equipment.boxes.values())
    first = visited.index(boxes[0])
    assert visited[first : first + 3] == boxes
    assert visited[first + 3].text() == "Add equipment…"


def test_ctrl_enter_goes_on_only_once_the_result_is_there(technician, press):
    view = technician.register(technician.start("alcohol"))
    press(*entries("", ""), ["40"], "Ctrl+Return")  # so far a plain Enter
    assert not view.certificate.isVisible()
    press(["21"], "Ctrl+Return")
    assert view.certificate.issue_button.hasFocus()
    assert view.session.job.text("d1.t") == "21"


def test_keys_turn_the_tabs_and_dismiss_a_notice(technician, press):
    page = technician.start("book")
    technician.window.show_notice("Something happened.")
    press("Ctrl+7", "Ctrl+PgDown", "Esc")
    assert page.certificates.isAncestorOf(QApplication.focusWidget())
    assert not technician.window.notice.isVisible()
