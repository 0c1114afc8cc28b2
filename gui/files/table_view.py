"""Reference tables in the window: choose one, set its range, find the current reading in it, and save it."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget

from tripoint.engine.errors import InputError, TripointError
from tripoint.engine.numbers import brief
from tripoint.engine.text import tr
from tripoint.gui.files.grid_view import GridView
from tripoint.gui.files.option_form import option_form
from tripoint.gui.files.saving import ask_path
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, row, say, scrolling
from tripoint.gui.widgets.dialogs import Dialog
from tripoint.gui.widgets.fields import ChoiceField
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.task import Task
from tripoint.gui.workspace import Workspace
from tripoint.records.files import safe_name
from tripoint.records.tables.kind import Grid, TableKind, all_tables, build_table
from tripoint.records.tables.layout import legend

_TYPING_PAUSE_MS = 350


def _built(kind: TableKind, options: Mapping[str, str]) -> Grid | InputError:
    try:
        return build_table(kind, options)
    except InputError as error:
        return error


def _abandon(task: Task, *_: object) -> None:
    task.forget()


class TableBrowser(QWidget):
    """`names` are those of `tripoint table`; without any, all tables are offered. `grid` is the one on screen."""

    def __init__(self, workspace: Workspace, names: Sequence[str] = ()) -> None:
        super().__init__()
        known = all_tables()
        self._workspace, self._kinds = workspace, {name: known[name] for name in names or known}
        self.grid: Grid | None = None
        self._reading: tuple[float | None, float | None] = (None, None)
        self._building, self._saving = Task(self), Task(self)
        for task in (self._building, self._saving):
            self.destroyed.connect(partial(_abandon, task))
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._build)

        self.chooser = ChoiceField({name: tr(kind.label) for name, kind in self._kinds.items()})
        self.chooser.editor.setAccessibleName(tr("Table"))
        self.chooser.editor.setMaxVisibleItems(30)
        self.chooser.committed.connect(lambda: self.choose(self.chooser.value()))
        self.form, self.view = Form(), GridView()
        self._options = scrolling(QWidget())
        self.title, self.legend = label(role="heading"), label(role="muted")
        self.notes, self.status, self.saved = label(role="muted", selectable=True), label(), label(role="muted")
        self.save_buttons = {
            ending: button(tr("Save as {format}…", format=ending.upper()), partial(self.save, ending))
            for ending in ("csv", "xlsx", "pdf")
        }
        sheet = column(self.title, self.legend, self.status, (self.view, 1), self.notes, spacing=4)
        actions = QWidget()
        self.button_row = fill(actions, *self.save_buttons.values(), (column(self.saved), 1), across=True)
        fill(self, self.chooser, (row(self._options, (sheet, 1), spacing=14), 1), actions)
        self.chooser.setVisible(len(self._kinds) > 1)
        if self._kinds:
            self.choose(next(iter(self._kinds)))

    @property
    def busy(self) -> bool:
        return self._pause.isActive() or self._building.running or self._saving.running

    def choose(self, name: str, options: Mapping[str, str] | None = None) -> None:
        """Options that are not given take their defaults. Another table forgets the marked reading."""
        if name != self.chooser.value() or options is None:
            self._reading = (None, None)
        self.chooser.set_value(name)
        self.form = option_form(self._kinds[name].options, options or {})
        self.form.edited.connect(self._edited)
        self._options.setWidget(column(self.form, STRETCH))
        self._options.setFixedWidth(min(self.form.sizeHint().width() + ems(self, 2), ems(self, 26)))
        self._options.setVisible(bool(self.form.fields))
        self._clear()
        self._pause.start(0)

    def mark(self, row_value: float | None, column_value: float | None = None) -> None:
        """Highlight the cells round a reading, as soon as the table is there. `mark(None)` removes the mark."""
        self._reading = (row_value, column_value)
        if self.grid is None:
            return
        self.view.mark(row_value, column_value)
        axes = ((self.grid.rows, row_value), (self.grid.columns, column_value))
        reading = "; ".join(f"{axis.title}: {brief(value)}" for axis, value in axes if value is not None and axis.title)
        if not reading:
            say(self.status, "")
        elif self.view.marked:
            say(self.status, tr("The marked cells lie round the reading ({reading}).", reading=reading), "info")
        else:
            say(self.status, tr("The reading ({reading}) lies outside this range.", reading=reading), "warn")

    def save(self, ending: str) -> None:
        from tripoint.records.tables.export import save_table

        grid, today = self.grid, self._workspace.today()
        if grid is None or not (path := ask_path(self, safe_name(self.chooser.value()), ending)):
            return
        self._report(tr("Saving…"), "muted")

        def write() -> None:
            try:
                save_table(grid, path, today)
            except TripointError as error:
                if not self._saving.running:  # the browser has been closed meanwhile
                    self._workspace.problem.emit(str(error))
                raise

        self._saving.start(
            write,
            lambda _: self._report(tr("Saved as {path}.", path=path), "muted"),
            lambda why: self._report(why, "problem"),
        )
        self._enable()

    def _report(self, text: str, role: str) -> None:
        say(self.saved, text, role)
        self._enable()

    def _enable(self) -> None:
        for save_button in self.save_buttons.values():
            save_button.setEnabled(self.grid is not None and not self._saving.running)

    def _edited(self) -> None:
        self._clear()
        self._pause.start(_TYPING_PAUSE_MS)

    def _clear(self) -> None:
        self._building.forget()
        self.grid = None
        self.view.show_grid(None)
        for text in (self.legend, self.notes):
            text.setText("")
        self.title.setText(tr("Computing…"))
        say(self.status, "")
        self._enable()

    def _build(self) -> None:
        work = partial(_built, self._kinds[self.chooser.value()], self.form.values())
        self._building.start(work, self._show, lambda why: self._show(InputError(why)))

    def _show(self, answer: Grid | InputError) -> None:
        if isinstance(answer, InputError):
            self.title.setText(tr(self._kinds[self.chooser.value()].label))
            self.form.show_problems({answer.field: str(answer)}, insist=True)
            say(self.status, "" if answer.field in self.form.fields else str(answer), "bad")
            return
        self.grid = answer
        self.form.show_problems({})
        self.title.setText(answer.title)
        self.legend.setText(legend(answer))
        self.notes.setText(" ".join(answer.notes))
        self.view.show_grid(answer)
        self.mark(*self._reading)
        self._enable()


def show_tables(
    parent: QWidget,
    workspace: Workspace,
    names: Sequence[str],
    name: str | None = None,
    options: Mapping[str, str] | None = None,
    mark: tuple[float | None, float | None] | None = None,
) -> TableBrowser:
    """Open the tables in a dialog beside the work, at `name`. `mark` is the reading: row value, column value."""
    dialog, browser = Dialog(parent), TableBrowser(workspace, names)
    dialog.setWindowTitle(tr("Tables"))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    browser.button_row.addWidget(button(tr("Close"), dialog.reject))
    for push in browser.save_buttons.values():
        push.setAutoDefault(False)
    fill(dialog, browser, margin=14)
    if name or options:
        browser.choose(name or browser.chooser.value(), options)
    if mark:
        browser.mark(*mark)
    room = dialog.screen().availableSize()
    dialog.resize(min(ems(dialog, 100), room.width() - 60), min(ems(dialog, 58), room.height() - 70))
    dialog.show()
    return browser
