"""The Import dialog: a result for every row of a CSV or XLSX file, as `tripoint calc` gives it."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QProgressBar, QWidget

from tripoint.engine.errors import InputError, TripointError
from tripoint.engine.plugins import module_names
from tripoint.engine.text import tr
from tripoint.gui.files.import_settings import ImportSettings, describe
from tripoint.gui.files.option_form import FileField
from tripoint.gui.files.saving import ask_path
from tripoint.gui.widgets.basic import button, column, ems, fill, label, row, say, scrolling
from tripoint.gui.widgets.dialogs import Dialog
from tripoint.gui.widgets.fields import ChoiceField
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.widgets.task import Task
from tripoint.gui.workspace import Workspace
from tripoint.records.batch.calculate import Tally
from tripoint.records.batch.kind import KINDS_PACKAGE, load_kind
from tripoint.records.batch.request import Preview, Request
from tripoint.records.tables.layout import abridged

_TYPING_PAUSE_MS = 250


class _Progress:
    """Shared with the working thread, which calls it after each block of rows."""

    def __init__(self) -> None:
        self.share, self.cancelled = 0.0, False

    def __call__(self, share: float) -> None:
        self.share = share
        if self.cancelled:
            raise TripointError(tr("Cancelled. No file was written."))


class ImportDialog(Dialog):
    """`result_path` is the file that was last written, and `tally` its count of rows."""

    def __init__(self, parent: QWidget, workspace: Workspace, kind_names: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.result_path: Path | None = None
        self.tally: Tally | None = None
        self._ready: Request | None = None
        self._task, self._progress, self._path = Task(self), _Progress(), ""
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._look)
        self.bar = QProgressBar()
        self._ticker = QTimer(self, interval=100)
        self._ticker.timeout.connect(lambda: self.bar.setValue(round(100 * self._progress.share)))

        self.form = Form()
        kinds = f"{tr('Tables')} (*.csv *.tsv *.txt *.xlsx *.xlsm);;{tr('All files')} (*)"
        self.file = self.form.add("file", tr("File"), FileField(kinds))
        labels = {name: tr(load_kind(name).label) for name in kind_names}
        self._workspace, last = workspace, workspace.settings.get("import_kind", str)
        first = last if last and last in labels else kind_names[0]
        self.kind = self.form.add("kind", tr("Calculation"), ChoiceField(labels), first)
        self.file.edited.connect(self._file_changed)
        self.kind.edited.connect(self._kind_changed)

        self._side = scrolling(QWidget())
        self._side.setFixedWidth(ems(self, 34))
        self.status, self.caption = label(selectable=True), label(role="muted")
        self.table = TextTable(())
        self._sheet = QWidget()
        self._sheet_parts = fill(self._sheet, self.status, (self.table, 1), self.caption)
        self.save_buttons = {
            ending: button(tr("Save results as {format}…", format=ending.upper()), partial(self.save, ending))
            for ending in ("xlsx", "csv")
        }
        self.save_buttons["xlsx"].setProperty("role", "primary")
        self.open_button = button(tr("Open the results"), self._open_results)
        self.cancel_button, self.close_button = button(tr("Cancel"), self.cancel), button(tr("Close"), self.reject)
        buttons = (self.cancel_button, self.open_button, *self.save_buttons.values(), self.close_button)
        actions = row((column(self.bar), 1), *buttons)
        fill(self, self.form, (row(self._side, (self._sheet, 1), spacing=14), 1), actions, margin=14, spacing=12)
        self._kind_changed()

    @property
    def busy(self) -> bool:
        return self._pause.isActive() or self._task.running

    def save(self, ending: str) -> None:
        request = self._ready
        if request is None:
            return
        source = Path(request.path)
        if not (path := ask_path(self, str(source.with_name(f"{source.stem}-{tr('results')}")), ending)):
            return
        self._progress, self.result_path, self.tally = _Progress(), None, None
        say(self.status, tr("Computing…"), "info")
        self._task.start(partial(request.run, path, self._progress), partial(self._saved, path), self._stopped)
        self._enable(saving=True)

    def cancel(self) -> None:
        self._progress.cancelled = True
        self.cancel_button.setEnabled(False)

    def done(self, result: int) -> None:
        self._pause.stop()
        self._progress.cancelled = True
        self._task.shut_down(wait_s=1.0)  # long enough to take a partial file away
        super().done(result)

    def _kind_changed(self) -> None:
        self.settings = ImportSettings(load_kind(self.kind.value()))
        self.settings.changed.connect(self._changed)
        self._side.setWidget(self.settings)
        self._changed()

    def _file_changed(self) -> None:
        path = self.file.value().strip('"')  # Windows copies a path with its quotes
        if path != self._path:
            self.settings.forget_file()
        self._path = path
        self._changed()

    def _changed(self) -> None:
        self._progress.cancelled = True
        self._task.forget()
        self._ready = self.result_path = self.tally = None
        self._show_table([], [])
        self.caption.setText("")
        if self._path:
            say(self.status, tr("Reading…"), "info")
            self._pause.start()
        else:
            say(self.status, tr("Choose a CSV or XLSX file with a row for each measurement."), "info")
            self._pause.stop()
        self._enable()

    def _look(self) -> None:
        path = str(Path(self._path).absolute())
        request = Request(path, self.kind.value(), self.settings.options.values(), self.settings.hints())
        self._progress = _Progress()
        show = partial(self._show_preview, request)
        self._task.start(partial(request.preview, self._progress), show, lambda why: show(Preview(InputError(why))))

    def _show_preview(self, request: Request, seen: Preview) -> None:
        self.settings.show_preview(seen)
        rows = [
            [str(number), *(abridged(cell) if place in seen.numeric else cell for place, cell in enumerate(cells))]
            for number, cells in zip(seen.row_numbers, seen.rows, strict=True)
        ]
        align = "".join("r" if place in seen.numeric else "l" for place in range(len(seen.titles)))
        self._show_table([tr("Row"), *seen.titles] if seen.titles else [], rows, f"l{align}")
        self.caption.setText(describe(seen))
        if seen.problem or not rows:
            say(self.status, str(seen.problem or tr("The file has no rows below its header.")), "bad")
        else:
            self._ready = request
            text = tr("Preview of the first rows: {rows}. Refused among them: {refused}.")
            lines = [text.format(rows=len(rows), refused=seen.tally.refused)]
            lines += [tr("Row {row}: {why}", row=number, why=why[:400]) for number, why in seen.tally.reasons[:1]]
            say(self.status, "\n".join(lines), "warn" if seen.tally.refused else "info")
        self._enable()

    def _saved(self, path: Path, tally: Tally) -> None:
        self.result_path, self.tally = path, tally
        counts = tr(
            "Rows computed: {done}. Refused: {refused}.", done=tally.rows - tally.refused, refused=tally.refused
        )
        say(self.status, f"{counts} {tr('Saved as {path}.', path=path)}", "warn" if tally.refused else "good")
        if tally.refused:
            self._show_table([tr("Row"), tr("Reason")], [[str(number), why] for number, why in tally.reasons])
            self.table.setWordWrap(True)
            self.table.setColumnWidth(1, self.table.width() - self.table.columnWidth(0) - ems(self, 3))
            self.table.resizeRowsToContents()
            self.caption.setText(tr("The first refused rows. The saved file has every reason in its column “error”."))
        self._enable()
        with self._workspace.reporting():
            self._workspace.settings.set("import_kind", self.kind.value())

    def _stopped(self, why: str) -> None:
        say(self.status, why, "warn" if self._progress.cancelled else "bad")
        self._enable()

    def _open_results(self) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(self.result_path))):
            say(self.status, tr("No program on this computer opens {path}.", path=self.result_path), "warn")

    def _show_table(self, header: Sequence[str], rows: Sequence[Sequence[str]], align: str = "") -> None:
        old, self.table = self.table, TextTable(header, align)
        self.table.set_rows(rows)
        self.table.resize(old.size())
        self._sheet_parts.replaceWidget(old, self.table)
        old.hide()
        old.deleteLater()

    def _enable(self, *, saving: bool = False) -> None:
        for widget in (self.form, self.settings):
            widget.setEnabled(not saving)
        for save_button in self.save_buttons.values():
            save_button.setEnabled(self._ready is not None and not saving)
        self.bar.setVisible(saving)
        self.cancel_button.setVisible(saving)
        self.cancel_button.setEnabled(True)
        self.open_button.setVisible(self.result_path is not None)
        self.bar.setValue(0)
        (self._ticker.start if saving else self._ticker.stop)()


def import_file(parent: QWidget, workspace: Workspace, *kind_names: str) -> ImportDialog:
    """Open the dialog for these kinds of `tripoint calc`; without any, for all. It starts at the kind last used."""
    dialog = ImportDialog(parent, workspace, kind_names or module_names(KINDS_PACKAGE))
    room = dialog.screen().availableSize()
    dialog.resize(min(ems(dialog, 104), room.width() - 60), min(ems(dialog, 56), room.height() - 70))
    dialog.open()
    return dialog
