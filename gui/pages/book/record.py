"""All that the book holds of one job: every entry with its strike-outs, and the same as printable pages."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from tripoint.engine.errors import TripointError
from tripoint.engine.text import tr
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, fill, label, row, say
from tripoint.gui.widgets.pdf import PdfPreview
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.widgets.task import Task
from tripoint.gui.workspace import Workspace
from tripoint.records.book_pages import book_pages, log_header, log_row
from tripoint.records.files import safe_name, write_file


class JobRecordDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, job_id: int) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        book, today = workspace.book, workspace.today()
        job = book.jobs.load(job_id)
        self._name = safe_name(f"book {job.id} {job.header.item.serial}") + ".pdf"
        self.setWindowTitle(f"{job.header.item.serial}  ·  {job.header.request}  ·  {job.header.customer.name}")
        self.entries = TextTable([*log_header(), tr("Raw reply")], "llrl", tr("No reading yet."))
        struck = {place for place, entry in enumerate(job.entries) if entry.strike}
        self.entries.set_rows([[*log_row(entry), entry.raw] for entry in job.entries], struck)
        self.preview, self._problem, tabs = PdfPreview(), label(role="bad"), QTabWidget()
        self._problem.hide()
        tabs.addTab(self.entries, tr("Entries"))
        tabs.addTab(self.preview, tr("Book pages"))
        self.print_button, self.save_button = button(tr("Print…"), self._print), button(tr("Save PDF…"), self._save)
        closing = row(self.print_button, self.save_button, STRETCH, button(tr("Close"), self.accept))
        fill(self, (tabs, 1), self._problem, closing, margin=12)
        self.resize(parent.window().size() * 0.92)
        self._show(b"")
        task = Task(self)
        self.finished.connect(lambda: task.shut_down())
        task.start(
            lambda: book_pages(job, book.certificates.of_jobs(job.id), book.registers.laboratory(), today),
            self._show,
            lambda cause: say(self._problem, cause),
        )

    def _show(self, pdf: bytes) -> None:
        self.preview.show_pdf(pdf)
        self.print_button.setEnabled(bool(pdf))
        self.save_button.setEnabled(bool(pdf))

    def _print(self) -> None:
        try:
            self.preview.ask_and_print()
        except TripointError as error:
            say(self._problem, str(error))

    def _save(self) -> None:
        if path := dialogs.save_path(self, self._name, "PDF (*.pdf)"):
            try:
                write_file(path, self.preview.pdf)
            except TripointError as error:
                say(self._problem, str(error))
