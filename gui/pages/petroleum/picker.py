"""The pycnometer of a job, and how it stands."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from tripoint.engine.equipment import Equipment
from tripoint.engine.petroleum.methods.calibration import CAPILLARY
from tripoint.engine.text import tr
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.petroleum.pycnometers import PycnometerDialog
from tripoint.gui.widgets.basic import button, fill, label, row, say
from tripoint.gui.widgets.fields import ChoiceField
from tripoint.records import pycnometers


class PycnometerPicker(QWidget):
    """Choosing one gives the job its own copy of the record, with the calibration that it has then.

    `register_changed` is called after the dialog in which pycnometers are added and calibrated.
    """

    def __init__(self, session: JobSession, kind: str, register_changed: Callable[[], None]) -> None:
        super().__init__()
        self._session, self._kind, self._register_changed = session, kind, register_changed
        self._register: dict[int, Equipment] = {}
        self._judged: object = None
        self._standing: pycnometers.Standing | None = None
        self.chooser, self.status = ChoiceField({}, tr("Choose…")), label()
        self.chooser.editor.setAccessibleName(tr("Pycnometer"))
        self.chooser.committed.connect(lambda: self._use(self._register.get(int(self.chooser.value()))))
        self.calibrate_button = button(tr("Water number…") if kind == CAPILLARY else tr("Calibration…"), self._open)
        chosen = row(label(tr("Pycnometer"), wrap=False), (self.chooser, 1), self.calibrate_button)
        fill(self, chosen, self.status, spacing=2)

    def reload(self) -> None:
        self._register = {one.id: one for one in self._session.workspace.book.registers.equipment(self._kind)}
        self._judged = None

    def refresh(self, problem: str) -> None:
        job, workspace = self._session.job, self._session.workspace
        used = job.equipment(self._kind)
        self.chooser.set_options({str(one.id): one.title for one in (*self._register.values(), *used)})
        self.chooser.set_value(str(used[0].id) if len(used) == 1 else "")
        self.chooser.setEnabled(not job.closed)
        self.calibrate_button.setVisible(not job.closed)
        if job is not self._judged:  # the book is asked after an entry, not after each keystroke
            self._judged, self._standing = job, None
            if len(used) == 1 and not job.closed:
                self._standing = pycnometers.standing(workspace.book, used[0], workspace.today())
        if self._standing and self._register.get(used[0].id, used[0]) != used[0]:
            say(self.status, tr("Its record has changed since. Choose it again to use the new one."), "warn")
        elif problem and used:
            say(self.status, problem, "problem")
        elif self._standing:
            say(self.status, self._standing.text, "warn" if self._standing.due else "muted")
        else:
            say(self.status, "")

    def _open(self) -> None:
        record_id = int(self.chooser.value() or 0)
        # Not a child of the job's view: an instrument's reading there would be taken for one of the job.
        dialog = PycnometerDialog(self.window(), self._session.workspace, self._use, (self._kind,), record_id)
        dialog.finished.connect(self._closed)
        dialog.open()

    def _closed(self) -> None:
        self._register_changed()

    def _use(self, record: Equipment | None) -> None:
        if record is None:
            return
        others = [one for one in self._session.job.header.equipment if one.kind != self._kind]
        with self._session.workspace.reporting():
            self._session.work.change_header(equipment=tuple(sorted([*others, record], key=lambda one: one.id)))
