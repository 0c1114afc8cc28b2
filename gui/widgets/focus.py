"""Where the keyboard goes. Qt's own Tab order is the order of making, which puts whatever is added later last."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QComboBox,
    QLayout,
    QLineEdit,
    QMainWindow,
    QScrollArea,
    QSplitter,
    QTableView,
    QTabWidget,
    QWidget,
)


def tab_stops(widget: QWidget) -> Iterator[QWidget]:
    """What is in sight and takes the keyboard, in the order in which it is laid out."""
    if widget.isHidden() or not widget.isEnabled():
        return
    parts: Iterable[QWidget | None]
    if isinstance(widget, QTabWidget):
        parts = [widget.tabBar(), widget.currentWidget()]
    elif isinstance(widget, QScrollArea):
        parts = [widget.widget()]
    elif isinstance(widget, QMainWindow):
        parts = [widget.centralWidget()]
    elif isinstance(widget, QSplitter):
        parts = map(widget.widget, range(widget.count()))
    elif widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy():
        yield widget
        return
    elif layout := widget.layout():
        parts = _laid_out(layout)
    else:
        parts = [child for child in widget.children() if isinstance(child, QWidget) and not child.isWindow()]
    for part in filter(None, parts):
        yield from tab_stops(part)


def order_tabs(window: QWidget) -> None:
    for first, second in pairwise(tab_stops(window)):
        QWidget.setTabOrder(first, second)


def focus_first(widget: QWidget) -> None:
    """Give the keyboard to the first field or filled table in `widget`, or else to its first button."""
    stops = [stop for stop in tab_stops(widget) if not isinstance(stop, QTableView) or stop.model().rowCount()]
    for kinds in (QLineEdit | QComboBox | QAbstractScrollArea, QAbstractButton, QWidget):
        if found := next((stop for stop in stops if isinstance(stop, kinds)), None):
            found.window().setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)  # so that the style marks it
            found.setFocus(Qt.FocusReason.TabFocusReason)
            return


def reveal(widget: QWidget) -> None:
    """Scroll until `widget` is in sight, or its top if it is too large."""
    parent = widget.parentWidget()
    while parent is not None and not parent.isWindow():
        if isinstance(parent, QScrollArea) and (content := parent.widget()) and content.isAncestorOf(widget):
            corner = widget.mapTo(content, QPoint())
            parent.ensureVisible(corner.x() + widget.width(), corner.y() + widget.height(), 0, 4)
            parent.ensureVisible(corner.x(), corner.y(), 0, 4)
        parent = parent.parentWidget()


def _laid_out(layout: QLayout) -> Iterator[QWidget]:
    for item in filter(None, map(layout.itemAt, range(layout.count()))):
        if widget := item.widget():
            yield widget
        elif inner := item.layout():
            yield from _laid_out(inner)
