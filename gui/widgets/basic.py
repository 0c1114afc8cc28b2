"""Labels, buttons and layouts. Whatever text they are given stays plain text."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QBoxLayout, QFrame, QLabel, QPushButton, QScrollArea, QWidget

from tripoint.gui.theme import set_role

STRETCH = None
Part = QWidget | tuple[QWidget, int] | None  # a widget, a widget with its share of spare room, or STRETCH


def label(text: str = "", role: str = "", *, wrap: bool = True, selectable: bool = False) -> QLabel:
    """Roles: title, heading, figure, muted, problem, and the banners good, bad, warn and info."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("role", role)
    if selectable:
        widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return widget


def say(widget: QLabel, text: str, role: str | None = None) -> None:
    """Give a label its text and perhaps a new role; without text it takes no room."""
    widget.setText(text)
    if role is not None:
        set_role(widget, role)
    if widget.parentWidget() or not text:
        widget.setVisible(bool(text))


def literal(text: str) -> str:
    """For a button, tab or menu, where an ampersand would mark a shortcut."""
    return text.replace("&", "&&")


def button(text: str, action: Callable[[], object], *, primary: bool = False) -> QPushButton:
    widget = QPushButton(literal(text))
    widget.setAutoDefault(True)  # Enter presses it when it has the focus
    widget.setProperty("role", "primary" if primary else "")
    widget.clicked.connect(lambda: action())
    return widget


def onward_button(text: str, action: Callable[[], object], *, primary: bool = True) -> QPushButton:
    """The button that goes on with a job, wherever the keyboard is. Only one may be in sight at a time."""
    widget = button(text, action, primary=primary)
    QShortcut(QKeySequence("Ctrl+Return"), widget, widget.click)  # a button forgets its own with a new text
    widget.setToolTip("Ctrl+Enter")
    return widget


def fill(widget: QWidget, *parts: Part, across: bool = False, margin: int = 0, spacing: int = 8) -> QBoxLayout:
    """Lay `parts` out inside `widget`, downwards unless `across`."""
    layout = QBoxLayout(QBoxLayout.Direction.LeftToRight if across else QBoxLayout.Direction.TopToBottom, widget)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, tuple):
            layout.addWidget(*part)
        else:
            layout.addWidget(part)
    return layout


def row(*parts: Part, margin: int = 0, spacing: int = 8) -> QWidget:
    widget = QWidget()
    fill(widget, *parts, across=True, margin=margin, spacing=spacing)
    return widget


def column(*parts: Part, margin: int = 0, spacing: int = 8) -> QWidget:
    widget = QWidget()
    fill(widget, *parts, margin=margin, spacing=spacing)
    return widget


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidgetResizable(True)
    area.setWidget(widget)
    for part in (widget, area.viewport()):  # or it would be a grey patch on a tab
        part.setAutoFillBackground(False)
    return area


class _Frame(QWidget):
    """Asks for its content's least size only. With a layout, wrapped text would make it ask for its preferred one."""

    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self._content = content
        content.setParent(self)

    def minimumSizeHint(self) -> QSize:
        return self._content.minimumSizeHint()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        elif event.type() == QEvent.Type.Resize:
            self._content.resize(self.size())
        return super().event(event)


def scrolling_if_cramped(widget: QWidget) -> QScrollArea:
    """The widget fills the room that there is, and scrolls only where that is less than it can shrink to."""
    return scrolling(_Frame(widget))


def ems(widget: QWidget, count: float) -> int:
    """A length that follows the font."""
    return round(count * widget.fontMetrics().horizontalAdvance("M"))
