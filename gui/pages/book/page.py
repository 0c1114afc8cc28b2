"""The book: finding jobs, certificates, items and customers, and caring for the file."""

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QTabWidget

from tripoint.engine.text import tr
from tripoint.gui.jobs.listing import JobTable
from tripoint.gui.pages import Page, page_specs
from tripoint.gui.pages.book.care import CareTab
from tripoint.gui.pages.book.certificates import CertificatesTab
from tripoint.gui.pages.book.record import JobRecordDialog
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, row, say
from tripoint.gui.widgets.fields import ChoiceField, TextField
from tripoint.gui.widgets.focus import focus_first
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.workspace import Workspace
from tripoint.records.documents import issuing

_SHOWN = 200


class BookPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.search = TextField(tr("Request, applicant, serial number, maker or certificate number"))
        names = (name for spec in page_specs().values() for name in spec.procedures)
        methods = {name: tr(issuing.procedure(name).label) for name in names}
        self.method = ChoiceField({"all": tr("Every method"), **methods})
        self.state = ChoiceField({"all": tr("Open and issued"), "open": tr("open"), "closed": tr("issued")})
        years = range(workspace.today().year, workspace.today().year - 30, -1)
        self.year = ChoiceField({"all": tr("Any year"), **{str(year): str(year) for year in years}})
        for field, width in ((self.method, 24), (self.state, 14), (self.year, 11)):
            field.set_value("all")
            field.setFixedWidth(ems(self, width))
        for changed in (self.search.edited, self.method.edited, self.state.edited, self.year.edited):
            changed.connect(self.refresh)

        nothing = tr("Nothing is found.")
        self.jobs, self.certificates = (
            JobTable(workspace, nothing, tr("Method"), methods),
            CertificatesTab(workspace, self.refresh),
        )
        self.items = TextTable(
            [tr("Serial number"), tr("Maker"), tr("Type"), tr("Applicant"), tr("Last job")], empty=nothing
        )
        self.customers = TextTable([tr("Applicant"), tr("Address"), tr("Last job")], empty=nothing)
        for table in (self.items, self.customers):
            table.opened.connect(lambda place, table=table: self._find_jobs(table.rows[place][0]))
        self.record_button = button(tr("Readings and book pages…"), self._show_record)
        actions = row(button(tr("Open the job"), self.jobs.open_chosen), self.record_button, STRETCH)
        self.care, self.tabs, self._cut = CareTab(workspace), QTabWidget(), label(role="muted")
        self.tabs.addTab(column((self.jobs, 1), actions, margin=8), tr("Jobs"))
        self.tabs.addTab(self.certificates, tr("Certificates"))
        self.tabs.addTab(column(self.items, margin=8), tr("Items"))
        self.tabs.addTab(column(self.customers, margin=8), tr("Customers"))
        self.tabs.addTab(self.care, tr("Backups and checks"))
        top = row(label(tr("Book"), "title", wrap=False), (self.search, 1), self.method, self.state, self.year)
        fill(self, top, (self.tabs, 1), self._cut)
        self.search.entered.connect(lambda: focus_first(self.tabs.currentWidget()))
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)

    def refresh(self) -> None:
        method, state, year = (
            "" if field.value() == "all" else field.value() for field in (self.method, self.state, self.year)
        )
        with self.workspace.reporting():
            closed = state == "closed" if state else None
            jobs = self.workspace.book.jobs.search(self.search.value(), method, closed, int(year or 0), _SHOWN)
            self.jobs.set_jobs(jobs)
            self.certificates.show_jobs(jobs, self.jobs.certificates)
            items: dict[object, tuple[str, ...]] = {}
            customers: dict[object, tuple[str, ...]] = {}
            for job in jobs:
                item, customer, day = job.header.item, job.header.customer, str(job.created_utc.astimezone().date())
                items.setdefault(item, (item.serial, item.maker, item.model, customer.name, day))
                customers.setdefault(customer.name, (customer.name, ", ".join(customer.address.splitlines()), day))
            self.items.set_rows(sorted(items.values()))
            self.customers.set_rows(sorted(customers.values()))
            cut = tr("These are the newest {count} jobs that match. Narrow the search to see older ones.", count=_SHOWN)
            say(self._cut, cut if len(jobs) == _SHOWN else "")

    def shut_down(self) -> None:
        self.care.shut_down()

    def _find_jobs(self, text: str) -> None:
        self.search.set_value(text)
        self.refresh()
        self.tabs.setCurrentIndex(0)

    def _show_record(self) -> None:
        for place in self.jobs.chosen()[:1]:
            with self.workspace.reporting():
                JobRecordDialog(self, self.workspace, self.jobs.jobs[place].id).open()


build = BookPage
