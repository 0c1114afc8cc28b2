"""The Alcohol page."""

from PySide6.QtCore import QObject, Signal

from tripoint.engine.alcohol import form, vol_pct_from_mass
from tripoint.engine.alcohol.procedure import Assessment, assess
from tripoint.engine.alcohol.tables import TABLES, table_for
from tripoint.engine.numbers import rounded
from tripoint.engine.text import tr
from tripoint.gui.files.import_dialog import import_file
from tripoint.gui.files.table_view import TableBrowser, show_tables
from tripoint.gui.jobs.page import JobPage
from tripoint.gui.pages.alcohol.blending import BlendingDialog
from tripoint.gui.pages.alcohol.view import KIND, SampleView
from tripoint.gui.widgets.basic import button
from tripoint.gui.workspace import Workspace
from tripoint.records.tables.kinds.alcohol import PREFIX, close_up


class AlcoholPage(JobPage):
    """`reading_changed` follows the entries of the sample in sight, and the choice of another."""

    reading_changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Alcohol"), (KIND,), SampleView)
        self.tables_button = button(tr("Tables…"), self._show_tables)
        self.blending_button = button(tr("Dilution…"), self._show_blending)
        self.import_button = button(tr("Import…"), lambda: import_file(self, workspace, "alcohol"))
        assert self.tools
        for tool in (self.tables_button, self.blending_button, self.import_button):
            self.tools.addWidget(tool)

    def open_job(self, job_id: int) -> None:
        before = self.view
        super().open_job(job_id)
        if self.view and self.view is not before:
            self.view.session.changed.connect(self.reading_changed)
            self.reading_changed.emit()

    def _assessment(self) -> Assessment | None:
        return assess(self.view.session.typed) if self.view else None

    def place_in(self, number: str) -> tuple[float | None, float | None]:
        """The row and the column of the sample in sight, in one of the tables."""
        assessment = self._assessment()
        return TABLES[number].place(*assessment.mixture) if assessment and assessment.mixture else (None, None)

    def _show_tables(self) -> None:
        """At the table that the instrument calls for, close up. The mark follows the reading into any other."""
        number, options, assessment = "I", None, self._assessment()
        if self.view and assessment and assessment.mixture:
            scale = form.instrument_of(self.view.session.typed).scale
            number = table_for(scale, assessment.determinations[0].inputs.get("glass_per_c", 0.0))
            row, t_c = self.place_in(number)
            options = None if row is None else close_up(number, row, t_c)
        browser = show_tables(self, self.workspace, [PREFIX + each for each in TABLES], PREFIX + number, options)
        _Marker(browser, self)

    def _show_blending(self) -> None:
        assessment, values = self._assessment(), {}
        if assessment and assessment.mixture:
            mass_pct, t_c = assessment.mixture
            values = {"first.strength": str(rounded(vol_pct_from_mass(mass_pct), 2)), "first.t": str(rounded(t_c, 1))}
        BlendingDialog(self, values).show()


class _Marker(QObject):
    """Keeps the mark on the reading for as long as the tables are open."""

    def __init__(self, browser: TableBrowser, page: AlcoholPage) -> None:
        super().__init__(browser)
        self._browser, self._page = browser, page
        browser.chooser.committed.connect(self._mark)
        page.reading_changed.connect(self._mark)
        self._mark()

    def _mark(self) -> None:
        self._browser.mark(*self._page.place_in(self._browser.chooser.value().removeprefix(PREFIX)))


def build(workspace: Workspace) -> AlcoholPage:
    return AlcoholPage(workspace)
