"""A table of jobs, any of which opens on its own page."""

from collections.abc import Sequence

from tripoint.engine.text import tr
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.workspace import Workspace
from tripoint.records.book.certificates import Certificate
from tripoint.records.book.jobs import JobSummary
from tripoint.records.documents import issuing


class JobTable(TextTable):
    def __init__(self, workspace: Workspace, empty: str) -> None:
        header = [tr("Registered"), tr("Request"), tr("Method"), tr("Item"), tr("Applicant"), tr("Document")]
        super().__init__(header, empty=empty)
        self._workspace = workspace
        self.jobs: Sequence[JobSummary] = ()
        self.certificates: Sequence[Certificate] = ()
        self.opened.connect(lambda place: workspace.job_requested.emit(self.jobs[place].id))

    def set_jobs(self, jobs: Sequence[JobSummary]) -> None:
        self.jobs = jobs
        self.certificates = self._workspace.book.certificates.of_jobs(*(job.id for job in jobs if job.closed))
        numbers = {one.job_id: f"{one.number}  {one.standing}".strip() for one in self.certificates}
        methods = {name: tr(issuing.procedure(name).label) for name in {job.procedure for job in jobs}}
        self.set_rows(
            [
                (
                    job.created_utc.astimezone().date().isoformat(),
                    job.header.request,
                    methods[job.procedure],
                    job.header.item.serial,
                    job.header.customer.name,
                    numbers.get(job.id, tr("open")),
                )
                for job in jobs
            ]
        )
        self.choose_first()
