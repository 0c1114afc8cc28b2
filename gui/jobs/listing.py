"""A table of jobs, any of which opens on its own page."""

from collections.abc import Mapping, Sequence

from tripoint.engine.text import tr
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.workspace import Workspace
from tripoint.records.book.certificates import Certificate
from tripoint.records.book.jobs import JobSummary


class JobTable(TextTable):
    """`names` say what each procedure is called in the column `names_title`."""

    def __init__(self, workspace: Workspace, empty: str, names_title: str, names: Mapping[str, str]) -> None:
        header = [tr("Registered"), tr("Request"), names_title, tr("Item"), tr("Applicant"), tr("Document")]
        super().__init__(header, empty=empty)
        self._workspace, self._names = workspace, names
        self.jobs: Sequence[JobSummary] = ()
        self.certificates: Sequence[Certificate] = ()
        self.opened.connect(lambda place: workspace.job_requested.emit(self.jobs[place].id))

    def set_jobs(self, jobs: Sequence[JobSummary]) -> None:
        self.jobs = jobs
        self.certificates = self._workspace.book.certificates.of_jobs(*(job.id for job in jobs if job.closed))
        numbers = {one.job_id: f"{one.number}  {one.standing}".strip() for one in self.certificates}
        self.set_rows(
            [
                (
                    job.created_utc.astimezone().date().isoformat(),
                    job.header.request,
                    self._names.get(job.procedure, job.procedure),
                    job.header.item.serial,
                    job.header.customer.name,
                    numbers.get(job.id, tr("open")),
                )
                for job in jobs
            ]
        )
        self.choose_first()
