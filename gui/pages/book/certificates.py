"""Issued documents: reprinting, amending and withdrawing them."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from tripoint.engine.text import tr
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, fill, row
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.workspace import Workspace
from tripoint.records.book.certificates import Certificate
from tripoint.records.book.jobs import JobSummary


class CertificatesTab(QWidget):
    def __init__(self, workspace: Workspace, changed: Callable[[], None]) -> None:
        super().__init__()
        self._workspace, self._changed = workspace, changed
        self._certificates: list[Certificate] = []
        header = [tr("Document"), tr("Issued on"), tr("Valid until"), tr("Item"), tr("Applicant"), tr("State")]
        self.table = TextTable(header, empty=tr("Nothing is found."))
        self.table.opened.connect(lambda place: workspace.job_requested.emit(self._certificates[place].job_id))
        self.amend_button, self.withdraw_button = (
            button(tr("Amend…"), self._amend),
            button(tr("Withdraw…"), self._withdraw),
        )
        actions = row(
            button(tr("Open and reprint"), self.table.open_chosen), self.amend_button, self.withdraw_button, STRETCH
        )
        fill(self, (self.table, 1), actions, margin=8)

    def show_jobs(self, jobs: Sequence[JobSummary], certificates: Sequence[Certificate]) -> None:
        headers = {job.id: job.header for job in jobs}
        self._certificates = list(reversed(certificates))
        self.table.set_rows(
            [
                (
                    one.number,
                    str(one.issued_on),
                    str(one.valid_until or ""),
                    headers[one.job_id].item.serial,
                    headers[one.job_id].customer.name,
                    one.standing,
                )
                for one in self._certificates
            ]
        )
        self.table.choose_first()

    def _amend(self) -> None:
        workspace = self._workspace
        for place in self.table.chosen()[:1]:
            old = self._certificates[place]

            def amend(reason: str, old: Certificate = old) -> None:
                workspace.job_requested.emit(workspace.book.certificates.amend(old, workspace.operator(), reason).id)

            advice = tr(
                "A copy of the job of No. {number} opens for you to correct. Its document gets a new number, prints "
                "what you write here, and replaces the old one when it is issued. Say what changes, and why.",
                number=old.number,
            )
            dialogs.ask_reason(self, tr("Amend"), tr("Amend"), amend, advice)

    def _withdraw(self) -> None:
        for place in self.table.chosen()[:1]:
            old = self._certificates[place]

            def withdraw(reason: str, old: Certificate = old) -> None:
                self._workspace.book.certificates.withdraw(old, self._workspace.operator(), reason)
                self._changed()

            advice = tr(
                "No. {number} stays in the book, marked as withdrawn. This cannot be undone; tell its holder.",
                number=old.number,
            )
            dialogs.ask_reason(self, tr("Withdraw"), tr("Withdraw"), withdraw, advice)
