import gc

import pytest
from PySide6.QtCore import QEvent

from support.window import Technician
from tripoint.gui.widgets import dialogs


@pytest.fixture
def technician(qtbot, qapp, book, monkeypatch):
    """Somebody at the window of an empty book, who says yes to every question."""
    monkeypatch.setattr(dialogs, "confirm", lambda *args: True)
    person = Technician(qtbot, book, monkeypatch)
    yield person
    person.leave()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
