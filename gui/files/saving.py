"""Asking where a file of a given format shall go."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from tripoint.engine.text import tr
from tripoint.gui.widgets import dialogs


def ask_path(parent: QWidget, stem: str, ending: str) -> Path | None:
    """The name gets its ending if the technician leaves it off."""
    chosen = dialogs.save_path(parent, f"{stem}.{ending}", f"{ending.upper()} (*.{ending})")
    if chosen is None or chosen.suffix.lower() == f".{ending}":
        return chosen
    path = chosen.with_name(f"{chosen.name}.{ending}")
    return (
        path if not path.exists() or dialogs.confirm(parent, tr("Replace {path}?", path=path), tr("Replace")) else None
    )
