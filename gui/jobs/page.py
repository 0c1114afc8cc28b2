"""The frame of a bench: choose or register a job, and work on it."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QResizeEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from tripoint.engine.job import AMENDS
from tripoint.engine.text import tr
from tripoint.gui.jobs.registration import JobKind, edit_registration, register_job
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages import Page
from tripoint.gui.widgets.basic import button, ems, fill, label, row
from tripoint.gui.widgets.fields import ChoiceField
from tripoint.gui.widgets.focus import focus_first
from tripoint.gui.workspace import Workspace
from tripoint.records.book.jobs import JobSummary
from tripoint.records.documents import issuing


class JobView(QWidget):
    """One job on a bench's page. It follows `session.changed` by itself."""

    def __init__(self, session: JobSession) -> None:
        super().__init__()
        self.session = session

    def reload(self) -> None:
        """Called when the view comes into sight: the registers may have changed."""

    def take_keyboard(self) -> None:
        """Put the keyboard where the work goes on."""
        focus_first(self)

    def busy(self) -> bool:
        """Whether instruments are being read. A busy view lives on while another job is shown."""
        return False

    def shut_down(self) -> None:
        """Stop every thread."""


class JobPage(Page):
    """`view` is the job in sight. `tools` is the layout of the top row, for a bench's own buttons."""

    def __init__(
        self, workspace: Workspace, title: str, kinds: tuple[JobKind, ...], make_view: Callable[[JobSession], JobView]
    ) -> None:
        super().__init__(workspace)
        self._kinds, self._make_view = kinds, make_view
        self._views: dict[int, JobView] = {}
        self.view: JobView | None = None
        self.chooser = ChoiceField({}, tr("No job yet"))
        self.chooser.committed.connect(lambda: self.open_job(int(self.chooser.value())))
        self.edit_button = button(tr("Request…"), self._edit)
        self.edit_button.setEnabled(False)
        self.new_button = button(tr("New job…"), self.new_job)
        self.new_button.setShortcut(QKeySequence.StandardKey.New)
        self._heading = label(title, "title", wrap=False)
        top = row(self._heading, (self.chooser, 1), self.edit_button, self.new_button, spacing=10)
        self.tools = top.layout()
        blank = label(tr("There is no job here yet. Press “New job…” to register the first one."), "muted")
        blank.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedWidget()
        self._stack.addWidget(blank)
        fill(self, top, (self._stack, 1), spacing=10)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the buttons need the room, and the sidebar names the page."""
        self._heading.setVisible(self.window().width() > ems(self, 110))

    def refresh(self) -> None:
        jobs = self._list_jobs()
        if self.view is not None:
            self.view.reload()
        elif jobs:
            self.open_job(next((job for job in jobs if not job.closed), jobs[0]).id)

    def open_job(self, job_id: int) -> None:
        if self.view is None or self.view.session.save():
            if job_id not in self._views:
                view = self._views[job_id] = self._make_view(
                    JobSession(self.workspace, self.workspace.book.jobs.load(job_id))
                )
                view.session.changed.connect(self._follow_header)
                self._stack.addWidget(view)
            self.view = self._views[job_id]
            self._stack.setCurrentWidget(self.view)
            self.view.reload()
            for idle in [key for key, view in self._views.items() if key != job_id and not view.busy()]:
                self._views[idle].shut_down()
                self._views.pop(idle).deleteLater()
        self._list_jobs()

    def new_job(self) -> None:
        def begin(job_id: int) -> None:
            self.open_job(job_id)
            self.take_keyboard()

        register_job(self, self.workspace, self._kinds, begin)

    def take_keyboard(self) -> None:
        self.view.take_keyboard() if self.view else self.new_button.setFocus()

    def busy(self) -> bool:
        return any(view.busy() for view in self._views.values())

    def shut_down(self) -> None:
        for view in self._views.values():
            view.session.save()
            view.shut_down()

    def _list_jobs(self) -> list[JobSummary]:
        jobs = self.workspace.book.jobs.listing(*(kind.procedure for kind in self._kinds), limit=100)
        options = {str(job.id): self._title(job) for job in jobs}
        job = self.view.session.job if self.view else None
        if job:
            summary = JobSummary(job.id, job.procedure, job.created_utc, job.header, job.closed)
            options[str(job.id)] = self._title(summary, job.text(AMENDS))
        self._listed = job and (job.header, job.closed)
        self.chooser.set_options(options)
        self.chooser.set_value(str(job.id) if job else "")
        self.edit_button.setEnabled(bool(job and not job.closed))
        return jobs

    def _follow_header(self) -> None:
        if self.view and self._listed != (self.view.session.job.header, self.view.session.job.closed):
            self._list_jobs()

    def _edit(self) -> None:
        assert self.view
        session = self.view.session
        edit_registration(self, session, next(k for k in self._kinds if k.procedure == session.job.procedure))

    def _title(self, job: JobSummary, amended: str = "") -> str:
        header, state = job.header, tr("issued") if job.closed else tr("open")
        if amended:
            state += f", {tr('amends No. {number}', number=amended)}"
        method = [tr(issuing.procedure(job.procedure).label)] if len(self._kinds) > 1 else []
        return "  ·  ".join([header.item.serial, header.request, state, *method, header.customer.name])
