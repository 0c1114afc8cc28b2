"""The free logger: any channels, for as long as is wanted, outside any job."""

from pathlib import Path
from threading import Event

from msgspec import Struct
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from tripoint.devices.reading import UNITS
from tripoint.engine.arrays import checked
from tripoint.engine.errors import InputError, TripointError
from tripoint.engine.numbers import localised
from tripoint.engine.text import tr
from tripoint.gui.pages.instruments.channels import Logged, ask_channels
from tripoint.gui.pages.instruments.log_view import Loaded, LogView, load_traces
from tripoint.gui.pages.instruments.run import LogRun
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import button, column, ems, fill, label, row, say
from tripoint.gui.widgets.fields import ChoiceField, NumberField
from tripoint.gui.widgets.form import Form
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.widgets.task import Task
from tripoint.gui.workspace import Workspace
from tripoint.records.files import data_folder
from tripoint.records.free_log import LogWriter, export_log, log_files

_SECTION = "logger"
_REDRAW_MS = 250


class _Plan(Struct, frozen=True):
    channels: tuple[Logged, ...] = ()
    interval_s: str = "1"


class LoggerTab(QWidget):
    """`path` is the log in sight, and `run` the run that is writing it, if one is."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._instruments = workspace, workspace.instruments
        demo = bool(workspace.simulation_speed)
        self._folder = (Path(workspace.book.database.location).parent if demo else data_folder()) / "logs"
        sample = (Logged("Fluke 1529", number, "temperature") for number in (1, 2, 3))
        plan = (
            _Plan((*sample, Logged("Vaisala PTB330/PTU300", None, "pressure")))
            if demo
            else workspace.settings.get(_SECTION, _Plan) or _Plan()
        )
        self.channels = [each for each in plan.channels if each.quantity in UNITS]
        self.run: LogRun | None = None
        self.path: Path | None = None
        self._latest: dict[int, str] = {}
        self._troubles: dict[int, str] = {}
        self._loading, self._exporting, self._cancelled = Task(self), Task(self), Event()
        self._exported = 0

        self.table = TextTable([tr("Channel"), tr("Latest value")], "lr", tr("Add the channels to log."))
        self.add_button, self.remove_button = button(tr("Add channels…"), self._add), button(tr("Remove"), self._remove)
        self.form = Form()
        self._interval = self.form.add("interval", tr("A reading every"), NumberField("s"), plan.interval_s)
        self.start_button, self.stop_button = (
            button(tr("Start"), self.start, primary=True),
            button(tr("Stop"), self.stop),
        )
        self.logs = ChoiceField({}, tr("Earlier logs"))
        self.logs.committed.connect(lambda: self.open_log(Path(self.logs.value())))
        self.export_button = button(tr("Export…"), self._export)
        self.cancel_button = button(tr("Cancel"), lambda: self._cancelled.set())
        self.trouble, self.status, self.view = label(role="bad"), label(role="muted", selectable=True), LogView()
        self.view.csv_wanted.connect(self._export)
        side = column(
            (self.table, 1),
            row(self.add_button, self.remove_button),
            self.form,
            row(self.start_button, self.stop_button),
            row((self.logs, 1), self.export_button, self.cancel_button),
            self.status,
        )
        side.setFixedWidth(ems(self, 30))
        fill(self, side, (column(self.trouble, (self.view, 1)), 1), across=True, margin=12, spacing=14)
        self._timer = QTimer(self, interval=_REDRAW_MS)
        self._timer.timeout.connect(self._tick)
        self._timer.start()
        self._instruments.changed.connect(self._show)
        self._list_logs()
        self._show()

    def start(self) -> None:
        try:
            interval_s = self._interval.number() or 0
            checked(interval_s, 0.1, 86400, tr("Interval"), "s")
        except InputError as error:
            self.form.show_problems({"interval": str(error)}, insist=True)
            return
        self.form.show_problems({})
        with self._workspace.reporting():
            reader = self._instruments.reader
            reads = [(each.instrument, reader(each.instrument, each.number, each.quantity)) for each in self.channels]
            headings = [(each.title(self._instruments.layout), UNITS[each.quantity]) for each in self.channels]
            self._remember()
            self._loading.forget()
            self.run = LogRun(LogWriter(self._folder, headings), reads, interval_s)
            self.path, self._latest = self.run.log.path, {}
            self.view.show_log(headings)
            self.status.setText(tr("Every reading is saved in {path}", path=self.path))
            self._list_logs()
        self._show()

    def stop(self) -> None:
        if self.run:
            with self._workspace.reporting():
                self.run.stop()
            self._take_rows(self.run)
        self.run, self._troubles = None, {}
        self._show()

    def open_log(self, path: Path) -> None:
        self.path, self._latest = path, {}
        self.view.show_log([])
        self.status.setText(tr("Opening…"))

        def opened(loaded: Loaded) -> None:
            self.view.show_log(*loaded)
            self.status.setText(str(path))

        self._loading.start(lambda: load_traces(path), opened, self.status.setText)
        self._show()

    def shut_down(self) -> None:
        self.stop()
        self._timer.stop()
        self._cancelled.set()
        self._loading.forget()
        self._exporting.shut_down()

    def _tick(self) -> None:
        if self.run:
            self._take_rows(self.run)
            if failure := self.run.failure:
                self.stop()
                self._workspace.problem.emit(f"{tr('The logger has stopped.')} {failure}")
        if self._exporting.running:
            self.status.setText(tr("Exporting: {rows} rows so far…", rows=self._exported))
        if self.isVisible():
            self._show()
            self.view.redraw()

    def _take_rows(self, run: LogRun) -> None:
        while run.stored:
            stored = run.stored.popleft()
            self.view.add(stored)
            unit = UNITS[self.channels[stored.channel].quantity]
            self._latest[stored.channel] = f"{localised(stored.value)} {unit}" if stored.value else "—"
            self._troubles[stored.channel] = "" if stored.value else stored.raw

    def _show(self) -> None:
        layout, idle = self._instruments.layout, self.run is None
        rows = [(each.title(layout), self._latest.get(place, "")) for place, each in enumerate(self.channels)]
        self.table.set_rows(rows)
        troubles = list(dict.fromkeys(filter(None, self._troubles.values())))[:2]
        say(self.trouble, " ".join([*troubles, tr("Trying again; the readings so far are saved.")]) if troubles else "")
        for widget, enabled in (
            (self.add_button, idle and layout.instruments),
            (self.remove_button, idle and self.channels),
            (self.start_button, idle and self.channels),
            (self.stop_button, not idle),
            (self.form, idle),
            (self.logs, idle),
            (self.export_button, self.path and not self._exporting.running),
        ):
            widget.setEnabled(bool(enabled))
        self.cancel_button.setVisible(self._exporting.running)

    def _list_logs(self) -> None:
        self.logs.set_options({str(path): path.stem for path in log_files(self._folder)})
        self.logs.set_value(str(self.path or ""))

    def _add(self) -> None:
        ask_channels(self, self._instruments.layout, lambda new: self._choose([*self.channels, *new]))

    def _remove(self) -> None:
        chosen = self.table.chosen() or [len(self.channels) - 1]
        self._choose([each for place, each in enumerate(self.channels) if place not in chosen])

    def _choose(self, channels: list[Logged]) -> None:
        self.channels, self._latest = list(dict.fromkeys(channels)), {}
        with self._workspace.reporting():
            self._remember()
        self._show()

    def _remember(self) -> None:
        if not self._workspace.simulation_speed:
            self._workspace.settings.set(_SECTION, _Plan(tuple(self.channels), self.form.values()["interval"]))

    def _export(self) -> None:
        log = self.path
        if not log or self._exporting.running:
            return
        if not (chosen := dialogs.save_path(self, f"{log.stem}.csv", "CSV (*.csv);;Excel (*.xlsx)")):
            return
        target = chosen if chosen.suffix.lower() in (".csv", ".xlsx") else chosen.with_name(f"{chosen.name}.csv")

        def progress(rows: int) -> None:
            self._exported = rows
            if self._cancelled.is_set():
                raise TripointError(tr("The export was cancelled."))

        def done(rows: int) -> None:
            self.status.setText(tr("{rows} rows are in {path}", rows=rows, path=target))

        self._cancelled.clear()
        self._exporting.start(lambda: export_log(log, target, progress), done, self.status.setText)
        self._show()
