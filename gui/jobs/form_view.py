"""A job that is one form: inputs on the left, the result on the right; its uncertainty and document on tabs."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QTabWidget, QWidget

from tripoint.engine.job import Job
from tripoint.engine.outcome import Outcome
from tripoint.engine.text import tr
from tripoint.gui.jobs.budget import BudgetPanel
from tripoint.gui.jobs.certificate import CertificatePanel
from tripoint.gui.jobs.page import JobView
from tripoint.gui.jobs.registration import EquipmentChecklist, JobKind
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.widgets.basic import STRETCH, column, fill, label, onward_button, row, say, scrolling
from tripoint.gui.widgets.focus import focus_first
from tripoint.gui.widgets.result import ResultPanel
from tripoint.records.documents import issuing

_BUDGET_TAB = 1


class FormJobView(JobView):
    """A bench adds its fields to `form`, and overrides `adapt` for whatever else follows the entries.

    `extras` stand under the figures, of which the first `large` are shown large.
    """

    def __init__(self, session: JobSession, kind: JobKind, large: int = 1, extras: Sequence[QWidget] = ()) -> None:
        super().__init__(session)
        self._procedure = issuing.procedure(session.job.procedure)
        self.form, self.equipment = EntryForm(session), EquipmentChecklist(session, kind.equipment_kinds)
        self.result, self.certificate = ResultPanel(large, extras), CertificatePanel(session)
        self.tabs, self.uncertainty = QTabWidget(), label(selectable=True)
        holder = self.result.figures.parentWidget()
        lines = holder.layout() if holder else None
        assert isinstance(lines, QBoxLayout)
        lines.insertWidget(lines.indexOf(self.result.figures), self.uncertainty)
        self.budget = BudgetPanel(session, specification=True)
        self.next_button = onward_button(tr("Go on to the report"), self._show_document)
        inputs = scrolling(column(self.form, self.equipment, STRETCH, margin=4, spacing=14))
        outputs = column((scrolling(self.result), 1), row(STRETCH, self.next_button))
        self.tabs.addTab(row((inputs, 1), (outputs, 1), margin=8, spacing=14), tr("Measurement"))
        self.tabs.addTab(column(self.budget, margin=8), tr("Uncertainty"))
        self.tabs.addTab(column(self.certificate, margin=8), tr("Report"))
        fill(self, self.tabs)
        self.form.finished.connect(self._leave_form)
        session.changed.connect(self.refresh)
        self.tabs.currentChanged.connect(lambda: self.refresh())

    def adapt(self, job: Job, outcome: Outcome) -> None:
        """Show or hide fields, and bring the extras up to date."""

    def equipment_kinds(self, job: Job) -> Sequence[str]:
        """The kinds that the entries call for, where those are fewer than the method's."""
        return ()

    def reload(self) -> None:
        self.equipment.reload()
        self.refresh()

    def take_keyboard(self) -> None:
        if self.session.job.closed:
            self._show_document()
        else:
            focus_first(self.tabs.currentWidget())

    def refresh(self) -> None:
        job = self.session.typed
        outcome = self._procedure.evaluate(job)
        say(self.uncertainty, *_uncertainty(outcome))
        if self.tabs.currentIndex() == _BUDGET_TAB:  # the other tab catches up when it comes into sight
            self.budget.show_outcome(outcome)
            return
        self.form.refresh(outcome.problems)
        self.equipment.refresh(outcome.problems.get("equipment", ""), self.equipment_kinds(job))
        self.result.show_outcome(outcome)
        self.next_button.setEnabled(outcome.verdict != "incomplete")
        self.adapt(job, outcome)

    def shut_down(self) -> None:
        self.certificate.shut_down()

    def _leave_form(self) -> None:
        """On to the report, or back to the first entry that stands in its way."""
        lacking = (field for key, field in self.form.fields.items() if self.form.problem(key) and field.isVisible())
        if target := self.next_button if self.next_button.isEnabled() else next(lacking, None):
            target.setFocus(Qt.FocusReason.TabFocusReason)

    def _show_document(self) -> None:
        self.session.save()
        self.tabs.setCurrentIndex(self.tabs.count() - 1)
        self.certificate.take_keyboard()


def _uncertainty(outcome: Outcome) -> tuple[str, str]:
    """The first result with its U and its conformity, and the role to show that in."""
    lines = [f"{one.label}: {one.stated}" for one in outcome.budgets[:1] if not one.missing]
    if any(one.missing for one in outcome.budgets):
        lines.append(tr("The uncertainty budget is incomplete: see the Uncertainty tab."))
    lines += [statement.stated for statement in outcome.conformity]
    if any(statement.decision != "pass" for statement in outcome.conformity):
        return "\n".join(lines), "warn"
    return "\n".join(lines), "info" if outcome.budgets and outcome.budgets[0].expanded else "muted"
