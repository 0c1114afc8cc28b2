"""A grid whose cells are entries of a job."""

from PySide6.QtWidgets import QWidget

from tripoint.engine.text import tr
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import fill, label, say
from tripoint.gui.widgets.grid import EditGrid


class EntryGrid(QWidget):
    """Each entry is saved as it is made. The line beneath says what is wrong with the current cell, or else `hint`."""

    def __init__(self, session: JobSession, hint: str) -> None:
        super().__init__()
        self.session, self._hint = session, hint
        self.grid, self.note = EditGrid(), label(hint, "muted")
        self.grid.entered.connect(self._save)
        self.grid.said.connect(lambda text, fault: say(self.note, text or hint, "problem" if fault else "muted"))
        self.setFocusProxy(self.grid)
        fill(self, (self.grid, 1), self.note, spacing=4)

    def _save(self, values: dict[str, str]) -> None:
        work = self.session.work
        if any(entry.raw for key in values for entry in work.job.series(key)):
            title = tr("Change what an instrument has read")
            dialogs.ask_reason(self, title, tr("Save"), lambda reason: work.set_many(values, reason))
            return
        self.session.blockSignals(True)  # one refresh for a whole block
        try:
            for key, value in values.items():
                self.session.type(key, value)
        finally:
            self.session.blockSignals(False)
        if not self.session.save():
            self.session.changed.emit()
