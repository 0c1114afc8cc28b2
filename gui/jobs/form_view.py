"""A job that is one form: inputs on the left, the result on the right, and its document on a second tab."""

from collections.abc import Sequence

from PySide6.QtWidgets import QTabWidget, QWidget

from tripoint.engine.job import Job
from tripoint.engine.outcome import Outcome
from tripoint.engine.text import tr
from tripoint.gui.jobs.certificate import CertificatePanel
from tripoint.gui.jobs.page import JobView
from tripoint.gui.jobs.registration import EquipmentChecklist, JobKind
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.widgets.basic import STRETCH, button, column, fill, row, scrolling
from tripoint.gui.widgets.result import ResultPanel
from tripoint.records.documents import issuing


class FormJobView(JobView):
    """A bench adds its fields to `form`, and overrides `adapt` for whatever else follows the entries.

    `extras` stand under the figures, of which the first `large` are shown large.
    """

    def __init__(self, session: JobSession, kind: JobKind, large: int = 1, extras: Sequence[QWidget] = ()) -> None:
        super().__init__(session)
        self._procedure = issuing.procedure(session.job.procedure)
        self.form, self.equipment = EntryForm(session), EquipmentChecklist(session, kind.equipment_kinds)
        self.result, self.certificate = ResultPanel(large, extras), CertificatePanel(session)
        self.tabs = QTabWidget()
        self.next_button = button(tr("Go on to the report"), self._show_document, primary=True)
        inputs = scrolling(column(self.form, self.equipment, STRETCH, margin=4, spacing=14))
        outputs = column((scrolling(self.result), 1), row(STRETCH, self.next_button))
        self.tabs.addTab(row((inputs, 1), (outputs, 1), margin=8, spacing=14), tr("Measurement"))
        self.tabs.addTab(column(self.certificate, margin=8), tr("Report"))
        fill(self, self.tabs)
        self.form.finished.connect(self.next_button.setFocus)
        session.changed.connect(self.refresh)

    def adapt(self, job: Job, outcome: Outcome) -> None:
        """Show or hide fields, and bring the extras up to date."""

    def reload(self) -> None:
        self.equipment.reload()
        self.refresh()

    def refresh(self) -> None:
        job = self.session.typed
        outcome = self._procedure.evaluate(job)
        self.form.refresh(outcome.problems)
        self.equipment.refresh(outcome.problems.get("equipment", ""))
        self.result.show_outcome(outcome)
        self.next_button.setEnabled(outcome.verdict != "incomplete")
        self.adapt(job, outcome)

    def shut_down(self) -> None:
        self.certificate.shut_down()

    def _show_document(self) -> None:
        self.session.save()
        self.tabs.setCurrentIndex(1)
        self.certificate.issue_button.setFocus()
