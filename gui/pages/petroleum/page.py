"""The Petroleum page."""

from tripoint.engine.text import tr
from tripoint.gui.files.import_dialog import import_file
from tripoint.gui.files.table_view import show_tables
from tripoint.gui.jobs.page import JobPage
from tripoint.gui.pages.petroleum.methods import METHODS
from tripoint.gui.pages.petroleum.pycnometers import PycnometerDialog
from tripoint.gui.pages.petroleum.view import PetroleumView
from tripoint.gui.widgets.basic import button
from tripoint.gui.workspace import Workspace
from tripoint.records.tables.kinds.petroleum import TABLES


class PetroleumPage(JobPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Petroleum"), tuple(method.kind for method in METHODS.values()), PetroleumView)
        self.pycnometers_button = button(tr("Pycnometers…"), self._show_pycnometers)
        self.tables_button = button(tr("Tables…"), self._show_tables)
        self.import_button = button(tr("Import…"), lambda: import_file(self, workspace, "petroleum", "vcf"))
        assert self.tools
        for tool in (self.pycnometers_button, self.tables_button, self.import_button):
            self.tools.addWidget(tool)

    def _show_pycnometers(self) -> None:
        dialog = PycnometerDialog(self, self.workspace, lambda record: None)
        dialog.finished.connect(self.refresh)
        dialog.open()

    def _show_tables(self) -> None:
        """Annex 1 opens at the cell that the job used."""
        job = self.view.session.typed if self.view else None
        used = METHODS[job.procedure].assess(job).look_ups.values() if job else ()
        marks = [(float(found.row_t_c), float(found.column_g_cm3)) for found in used]
        show_tables(self, self.workspace, list(TABLES), mark=marks[-1] if marks else None)


build = PetroleumPage
