"""Light and dark colours. Widgets name a `role`, and the style sheet gives it its look."""

from dataclasses import dataclass

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from tripoint.engine.text import mark

THEMES = {"system": mark("As the system"), "light": mark("Light"), "dark": mark("Dark")}

# Curves, legible on both backgrounds.
SERIES = ("#2f7fd1", "#e07b1a", "#2e9e63", "#c9486b", "#8a6bd1", "#1fa3ad", "#a08a1f", "#7d8794")


@dataclass(frozen=True)
class Colours:
    """`good`, `bad`, `warn` and `info` are each a text colour with its background."""

    window: str
    base: str
    text: str
    muted: str
    line: str
    accent: str
    good: tuple[str, str]
    bad: tuple[str, str]
    warn: tuple[str, str]
    info: tuple[str, str]


LIGHT = Colours(
    "#f3f5f8", "#ffffff", "#1b2430", "#5a6675", "#c9d0d9", "#1f66ad",
    ("#14572f", "#def3e5"), ("#a11d1d", "#fbe4e2"), ("#6b4a00", "#fdf1cf"), ("#173f69", "#e1edf9"),
)  # fmt: skip
DARK = Colours(
    "#1e242c", "#151a20", "#e4e9ef", "#9ba7b5", "#414b58", "#2f74bd",
    ("#a3e6bb", "#173a26"), ("#ffaaa3", "#48201f"), ("#f5d98b", "#413515"), ("#bcd9f7", "#1c344d"),
)  # fmt: skip


def apply_theme(application: QApplication, name: str) -> None:
    system_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    colours = DARK if name == "dark" or (name != "light" and system_dark) else LIGHT
    application.setStyle("Fusion")
    application.setPalette(_palette(colours))
    application.setStyleSheet(_style_sheet(colours, max(application.font().pointSizeF(), 9.0)))


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        QApplication.sendEvent(widget, QEvent(QEvent.Type.StyleChange))  # so that its padding follows too


def _palette(colours: Colours) -> QPalette:
    palette, role = QPalette(QColor(colours.window), QColor(colours.window)), QPalette.ColorRole
    for name, colour in {
        role.Base: colours.base,
        role.AlternateBase: colours.window,
        role.ToolTipBase: colours.base,
        role.PlaceholderText: colours.muted,
        role.Mid: colours.line,
        role.Highlight: colours.accent,
        role.Link: colours.info[0],
        role.HighlightedText: "#ffffff",
    }.items():
        palette.setColor(name, QColor(colour))
    for name in (role.Text, role.WindowText, role.ButtonText, role.ToolTipText):
        palette.setColor(name, QColor(colours.text))
        palette.setColor(QPalette.ColorGroup.Disabled, name, QColor(colours.muted))
    return palette


def _style_sheet(c: Colours, points: float) -> str:
    banners = "".join(
        f'QLabel[role="{name}"] {{ color: {text}; background: {ground}; border-radius: 5px; padding: 7px 10px; }}'
        for name, (text, ground) in {"good": c.good, "bad": c.bad, "warn": c.warn, "info": c.info}.items()
    )
    return f"""
        {banners}
        QLabel[role="title"] {{ font-size: {1.6 * points}pt; font-weight: 600; }}
        QLabel[role="heading"] {{ font-size: {1.15 * points}pt; font-weight: 600; }}
        QLabel[role="figure"] {{ font-size: {1.6 * points}pt; font-weight: 600; }}
        QLabel[role="muted"] {{ color: {c.muted}; }}
        QLabel[role="problem"] {{ color: {c.bad[0]}; }}
        QLineEdit, QPlainTextEdit {{ border: 1px solid {c.line}; border-radius: 4px; background: {c.base}; }}
        QLineEdit {{ padding: 4px; }}
        QLineEdit:focus, QPlainTextEdit:focus {{ border-color: {c.accent}; }}
        QLineEdit:disabled {{ background: {c.window}; }}
        QLineEdit[role="problem"] {{ border-color: {c.bad[0]}; }}
        QHeaderView::section {{ background: {c.window}; border: none; padding: 4px; }}
        QCheckBox::indicator:unchecked {{ border: 1px solid {c.muted}; border-radius: 2px; background: {c.base}; }}
        QComboBox {{ min-height: 1.6em; }}
        QComboBox:focus, QCheckBox:focus, QToolButton:focus {{ background-color: {c.info[1]}; }}
        QPushButton {{ border: 1px solid {c.line}; border-radius: 4px; padding: 6px 12px; background: {c.base}; }}
        QPushButton:hover, QPushButton:checked {{ background: {c.info[1]}; }}
        QPushButton[role="primary"] {{ background: {c.accent}; border-color: {c.accent}; color: white; }}
        QPushButton:focus {{ border: 2px solid {c.text}; padding: 5px 11px; }}
        QPushButton:disabled {{ background: {c.window}; border-color: {c.line}; color: {c.muted}; }}
        QListWidget[role="steps"] {{ border: 1px solid {c.line}; border-radius: 5px; }}
        QListWidget[role="steps"]:focus {{ border-color: {c.accent}; }}
        QListWidget[role="steps"]::item {{ padding: 5px 0; }}
        QListWidget[role="sidebar"] {{ background: #1d3a57; color: #e4edf6; border: none; outline: none;
            font-size: {1.1 * points}pt; }}
        QListWidget[role="sidebar"]::item {{ padding: 11px 12px; }}
        QListWidget[role="sidebar"]::item:selected {{ background: #2f6499; color: white; }}
        QListWidget[role="sidebar"]::item:focus {{ background: #3a7cbd; }}
    """
