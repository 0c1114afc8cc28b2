"""A job's document: its preview, issuing, printing and saving."""

from contextlib import suppress

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from tripoint.engine.errors import TripointError
from tripoint.engine.job import AMENDMENT_REASON, AMENDS, Job
from tripoint.engine.limits import LimitSet
from tripoint.engine.text import LANGUAGES, current_language, tr
from tripoint.gui.jobs.limits_dialog import review_limits
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, say, scrolling
from tripoint.gui.widgets.fields import ChoiceField, TextField
from tripoint.gui.widgets.pdf import PdfPreview
from tripoint.gui.widgets.task import Task
from tripoint.records.book.certificates import Certificate
from tripoint.records.documents import calibration, issuing
from tripoint.records.documents.rendering import languages
from tripoint.records.files import write_file


class CertificatePanel(QWidget):
    """It keeps itself up to date while it is in view."""

    def __init__(self, session: JobSession) -> None:
        super().__init__()
        self._session, self._workspace = session, session.workspace
        self._procedure = issuing.procedure(session.job.procedure)
        self.certificate: Certificate | None = None
        self._drafted: object = None
        self._drafting, self._issuing = Task(self), Task(self)

        self.status, self.preview = label(selectable=True), PdfPreview()
        self.amendment = label(role="info")
        self.form = ChoiceField({})
        self.language = ChoiceField(
            {code: " + ".join(LANGUAGES[one] for one in code.split("+")) for code in languages(self._procedure)}
        )
        self.language.set_value(current_language() if current_language() in self._procedure.languages else "en")
        self._choices = column(label(tr("Form")), self.form, label(tr("Language")), self.language, spacing=4)
        self.details = EntryForm(session)
        for key, title in calibration.DETAILS.items():
            self.details.add_widget(label(tr(title)))
            self.details.add(key, "", TextField())
        self.dcc_button = button(tr("Save the digital certificate…"), self._save_dcc)
        self.limits_button = button(tr("Review the limits…"), self._review_limits)
        self._laboratory = button(tr("Laboratory details…"), lambda: self._workspace.page_requested.emit("laboratory"))
        self.issue_button = button(tr("Issue"), self._issue, primary=True)
        self.print_button, self.save_button = button(tr("Print…"), self._print), button(tr("Save PDF…"), self._save)
        actions = (self.limits_button, self._laboratory, self.issue_button, self.print_button, self.save_button)
        notes = column(self.status, self.amendment)
        side = scrolling(column(notes, self._choices, self.details, *actions, self.dcc_button, STRETCH))
        side.setFixedWidth(ems(self, 26))
        fill(self, side, (self.preview, 1), across=True, spacing=12)
        self.details.finished.connect(self.take_keyboard)
        for signal in (self.form.committed, self.language.committed, session.changed):
            signal.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def take_keyboard(self) -> None:
        """To the button for what comes next."""
        for action in (self.limits_button, self._laboratory, self.issue_button, self.print_button):
            if action.isVisible() and action.isEnabled():
                action.setFocus()
                return

    def shut_down(self) -> None:
        self._drafting.shut_down()
        self._issuing.shut_down()

    def refresh(self) -> None:
        if not self.isVisible() or self._issuing.running:
            return
        job = self._session.typed
        amends = tr("This job amends No. {number}: {why}", number=job.text(AMENDS), why=job.text(AMENDMENT_REASON))
        say(self.amendment, amends if job.text(AMENDS) else "")
        for widget in (self._choices, self.issue_button, self.limits_button, self._laboratory):
            widget.setVisible(not job.closed)
        with self._workspace.reporting():
            (self._show_issued if job.closed else self._show_draft)(job)

    def _show_issued(self, job: Job) -> None:
        certificates = self._workspace.book.certificates
        self.certificate = issued = certificates.of_jobs(job.id)[-1]
        text = tr("No. {number} was issued on {day}. The job is closed.", number=issued.number, day=issued.issued_on)
        if issued.standing:
            text = tr("No. {number} no longer stands ({why}).", number=issued.number, why=issued.standing)
        say(self.status, text, "bad" if issued.standing else "good")
        self.details.hide()
        self.dcc_button.setVisible(issued.form == calibration.FORM)
        self._drafting.forget()
        self._show(certificates.pdf(issued))

    def _show_draft(self, job: Job) -> None:
        laboratory, day = self._workspace.book.registers.laboratory(), self._workspace.today()
        forms = self._procedure.forms(job)
        self.form.set_options(forms)
        self.form.set_value(self.form.value() or next(iter(forms), ""))
        obstacles = issuing.obstacles(job, laboratory, day, self.form.value())
        self._choices.setVisible(bool(forms))
        self.details.setVisible(self.form.value() == calibration.FORM)
        self.details.refresh({})
        self.dcc_button.hide()
        ready = tr("This is a draft. Issuing gives it the next number and closes the job.")
        say(self.status, "\n\n".join(obstacles) or ready, "warn" if obstacles else "info")
        self.issue_button.setEnabled(not obstacles)
        self.limits_button.setVisible(issuing.limits_unconfirmed(job))
        self.limits_button.setText(tr("Use the confirmed limits") if self._confirmed() else tr("Review the limits…"))
        self._laboratory.setVisible(not laboratory.name.strip())
        wanted = (self._session.job, laboratory, self.form.value(), self.language.value(), day)
        if wanted != self._drafted:
            self._drafted = wanted
            self._drafting.forget()
            self._show(b"")
            if forms:
                self._drafting.start(lambda: issuing.draft(*wanted), self._show, self._failed)

    def _show(self, pdf: bytes) -> None:
        self.preview.show_pdf(pdf)
        self.print_button.setEnabled(bool(pdf))
        self.save_button.setEnabled(bool(pdf))

    def _failed(self, cause: str) -> None:
        say(self.status, cause, "bad")

    def _review_limits(self) -> None:
        """The laboratory may have confirmed the limits since the job was registered; the job then takes those."""
        name, work = self._procedure.limit_set, self._session.work
        assert name

        def take(limits: LimitSet) -> None:
            work.change_header(limits=limits)
            self.take_keyboard()

        with self._workspace.reporting():
            take(limits) if (limits := self._confirmed()) else review_limits(self, self._workspace, name, take)

    def _confirmed(self) -> LimitSet | None:
        """The laboratory's limits for this method, once it has confirmed them."""
        name = self._procedure.limit_set
        limits = self._workspace.book.registers.limits(name) if name else None
        return limits if limits and limits.confirmed_by else None

    def _issue(self) -> None:
        question = tr("Issue this document? It takes the next number, and the job can no longer be changed.")
        if not self._session.save() or not dialogs.confirm(self, question, tr("Issue")):
            return
        workspace, job, form, code = self._workspace, self._session.job, self.form.value(), self.language.value()

        def issued(certificate: Certificate) -> None:
            self._session.work.reload()
            self.print_button.setFocus()

        def failed(cause: str) -> None:
            with suppress(TripointError):  # another bench may have changed the job, or the issue may have got through
                self._session.work.reload()
            self.refresh()
            self._failed(cause)

        self.issue_button.setEnabled(False)
        self._issuing.start(lambda: issuing.issue(workspace.book, job, form, code, workspace.today()), issued, failed)

    def _print(self) -> None:
        with self._workspace.reporting():
            self.preview.ask_and_print()

    def _save(self) -> None:
        if path := dialogs.save_path(self, issuing.file_name(self._session.job, self.certificate), "PDF (*.pdf)"):
            with self._workspace.reporting():
                write_file(path, self.preview.pdf)

    def _save_dcc(self) -> None:
        from tripoint.records.documents.verify import attached

        name = issuing.file_name(self._session.job, self.certificate).removesuffix(".pdf")
        if path := dialogs.save_path(self, f"{name}.xml", "XML (*.xml)"):
            with self._workspace.reporting():
                write_file(path, attached(self.preview.pdf, issuing.DCC_NAME))
