"""A job that is open in the window, and forms whose fields are its entries."""

from PySide6.QtCore import QObject, Signal

from tripoint.engine.job import Entry, Job
from tripoint.engine.text import tr
from tripoint.gui.widgets.form import Form
from tripoint.gui.workspace import Workspace
from tripoint.records.open_job import OpenJob


class JobSession(QObject):
    """`changed` follows each keystroke and each entry written, in whichever thread. `job` is what the book holds;
    `typed` is that with the fields still being typed, which is what a result on screen must show."""

    changed = Signal()

    def __init__(self, workspace: Workspace, job: Job) -> None:
        super().__init__()
        self.workspace, self.work = workspace, OpenJob(workspace.book, job)
        self.work.changed = self.changed.emit
        self._pending: dict[str, Entry] = {}
        self._outage = ""
        self.changed.connect(self._tell_of_outage)

    @property
    def job(self) -> Job:
        return self.work.job

    @property
    def typed(self) -> Job:
        if not self._pending:
            return self.job
        return self.job.with_entries(self._pending.values())

    def type(self, key: str, value: str) -> None:
        self._pending[key] = self.work.entry(key, value)
        self.changed.emit()

    def record(self, key: str, value: str, source: str, raw: str, *, simulated: bool) -> None:
        """An instrument's reading, which takes the place of whatever is half typed under its key."""
        self._pending.pop(key, None)
        self.work.set(key, value, source=source, raw=raw, simulated=simulated)

    def save(self) -> bool:
        """Write what has been typed. If the book refuses, the technician is told and it stays typed."""
        with self.workspace.reporting():
            self.work.set_many({key: entry.value for key, entry in self._pending.items()})
            self._pending.clear()
        return not self._pending

    def _tell_of_outage(self) -> None:
        if self.work.outage and not self._outage:
            waiting = tr("Readings wait on this computer, and go into the book when it answers again.")
            self.workspace.problem.emit(f"{waiting} {self.work.outage}")
        self._outage = self.work.outage


class EntryForm(Form):
    """Each field's key is a key of the job. An entry is saved as it is made, readable or not: the procedure names
    what is wrong with it, so no older value can stand in for it unseen."""

    def __init__(self, session: JobSession) -> None:
        super().__init__()
        self.session = session
        self.edited.connect(lambda key: session.type(key, self.fields[key].value()))
        self.committed.connect(lambda key: session.save())
        self.finished.connect(self.focusNextChild)

    def refresh(self, problems: dict[str, str]) -> None:
        job = self.session.typed
        for key, field in self.fields.items():
            field.set_value(job.text(key))
            field.setEnabled(not job.closed)
        self.show_problems({} if job.closed else problems)
