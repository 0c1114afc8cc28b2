"""Checking the book, backing it up, restoring, exporting and importing it."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from tripoint.engine.numbers import fixed
from tripoint.engine.text import mark, tr
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, fill, label, row, say
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.widgets.task import Task
from tripoint.gui.workspace import Workspace
from tripoint.records.book import archive, audit, backups

_OCCASIONS = {
    "automatic": mark("daily"),
    "manual": mark("on request"),
    "before-migration": mark("before an update of the format"),
    "before-restore": mark("before a restore"),
}


class CareTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._database, self._task = workspace, workspace.book.database, Task(self)
        self._backups: list[Path] = []
        self.status, self._progress = label(selectable=True), QProgressBar(minimum=0, maximum=0)
        self.status.hide()
        self._progress.hide()
        self.check_button, self.export_button = (
            button(tr("Check the book"), self._check),
            button(tr("Export…"), self._export),
        )
        self.import_button = button(tr("Import into this empty book…"), self._import)
        self.backup_button = button(tr("Back up now"), self._back_up)
        self.restore_button = button(tr("Restore the chosen backup…"), self._restore_chosen)
        self.table = TextTable([tr("Made (UTC)"), "MB", tr("Kind of backup")], "lrl", tr("There is no backup yet."))
        self._actions = (
            row(self.check_button, self.export_button, self.import_button, STRETCH),
            row(
                self.backup_button, self.restore_button, button(tr("Restore from a file…"), self._restore_file), STRETCH
            ),
        )
        places = (
            label(text, "muted", selectable=True)
            for text in (
                self._database.location,
                tr("Copy this folder to another disk now and then: {folder}", folder=backups.folder(self._database)),
            )
        )
        book_place, backup_place = places
        fill(
            self,
            *(book_place, self._actions[0], self.status, self._progress),
            *(label(tr("Backups"), "heading"), backup_place, (self.table, 1), self._actions[1]),
            margin=8,
        )

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._list()

    def shut_down(self) -> None:
        self._task.shut_down(600)

    def _list(self) -> None:
        self._backups = backups.listing(backups.folder(self._database))
        rows = []
        for path in self._backups:
            occasion = path.stem[18:].partition("_")[0]
            made = f"{path.name[:10]} {path.name[11:13]}:{path.name[13:15]}"
            rows.append((made, fixed(path.stat().st_size / 1e6, 1), tr(_OCCASIONS.get(occasion, occasion))))
        self.table.set_rows(rows)
        self.table.choose_first()
        with self._workspace.reporting():
            self.import_button.setVisible(not self._workspace.book.jobs.listing(limit=1))

    def _run(self, work: Callable[[], tuple[str, str]]) -> None:
        """`work` returns what to say, and in which role."""

        def busy(running: bool) -> None:
            self._progress.setVisible(running)
            for actions in self._actions:
                actions.setEnabled(not running)

        def done(answer: tuple[str, str]) -> None:
            busy(False)
            say(self.status, *answer)
            self._list()

        say(self.status, "")
        self.table.setFocus()  # or the keyboard would leave the tab with the buttons
        busy(True)
        self._task.start(work, done, lambda cause: done((cause, "bad")))

    def _check(self) -> None:
        def check() -> tuple[str, str]:
            inspection = audit.inspect_book(self._database)
            more = [tr("… and {count} more.", count=len(inspection.faults) - 8)] if inspection.faults[8:] else []
            return "\n".join(
                [inspection.summary, *inspection.faults[:8], *more]
            ), "bad" if inspection.faults else "good"

        self._run(check)

    def _back_up(self) -> None:
        self._run(lambda: (tr("Saved as {path}.", path=backups.back_up(self._database)), "good"))

    def _export(self) -> None:
        if path := dialogs.save_path(self, f"tripoint-book-{self._workspace.today()}.zip", "ZIP (*.zip)"):

            def export() -> tuple[str, str]:
                archive.export_book(self._database, path)
                return tr("Saved as {path}.", path=path), "good"

            self._run(export)

    def _source(self) -> Path | None:
        return dialogs.open_path(self, f"{tr('Backups')} (*.sqlite *.zip)")

    def _import(self) -> None:
        if source := self._source():
            self._workspace.restart_requested.emit(
                lambda: " ".join(
                    [tr("{path} has been imported.", path=source), *backups.import_book(self._database, source)[:3]]
                )
            )

    def _restore_chosen(self) -> None:
        for place in self.table.chosen()[:1]:
            self._restore(self._backups[place])

    def _restore_file(self) -> None:
        if source := self._source():
            self._restore(source)

    def _restore(self, source: Path) -> None:
        question = tr(
            "Go back to {name}? Whatever was entered since then leaves the book, and is kept in a backup of its own. "
            "Close Tripoint at every other bench first.",
            name=source.name,
        )
        if dialogs.confirm(self, question, tr("Restore")):
            operator = self._workspace.operator()
            self._workspace.restart_requested.emit(
                lambda: tr(
                    "The backup is restored. The book as it was before is in {path}.",
                    path=backups.restore(self._database, source, operator),
                )
            )
