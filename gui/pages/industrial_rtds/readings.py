"""The Readings tab: the list of series, and the sheet of the one chosen."""

from statistics import fmean

from PySide6.QtWidgets import QListWidget, QStackedWidget, QWidget

from tripoint.engine.job import Entry, Job
from tripoint.engine.numbers import fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.rtd import sheets
from tripoint.engine.thermometry.rtd.procedure import AGEING_KEYS, Batch, assess
from tripoint.engine.thermometry.rtd.series import Series
from tripoint.engine.thermometry.rtd.setup import MEDIA, Setup
from tripoint.gui.jobs.entry_grid import EntryGrid
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.pages.industrial_rtds.runner import Runner
from tripoint.gui.theme import set_role
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, row, say
from tripoint.gui.widgets.fields import NumberField
from tripoint.gui.widgets.grid import Cell

AGEING = "ageing"


class ReadingsTab(QWidget):
    """`key` is the step in sight: a sheet's key, or AGEING."""

    def __init__(self, session: JobSession, runner: Runner) -> None:
        super().__init__()
        self._session, self._runner, self.key = session, runner, ""
        self._keys: list[str] = []
        self._forms: dict[str, EntryForm] = {}
        self._shown: tuple[Job, Batch] | None = None
        self.steps = QListWidget()
        set_role(self.steps, "steps")
        self.steps.setFixedWidth(ems(self, 17))
        self.steps.currentRowChanged.connect(lambda place: self.choose(self._keys[place]) if place >= 0 else None)
        self.heading, self.facts, self.status = label(role="heading", wrap=False), label(), label(role="info")
        self.read_button = button(tr("Read this series"), self._read)
        self.run_button = button(tr("Run the set points"), lambda: self._start(None), primary=True)
        self.stop_button = button(tr("Stop"), runner.stop)
        self.repeat_button = button(tr("Repeat…"), self._repeat)
        hint = tr("Enter goes through the readings in the prescribed order. Blocks of cells paste from a spreadsheet.")
        self.sheet, self._details = EntryGrid(session, hint), QStackedWidget()
        self._details.setMinimumWidth(ems(self, 36))
        self.sheet.grid.finished.connect(self._go_on)
        self._work = column(
            row(self.heading, STRETCH, self.repeat_button, self.read_button, self.run_button, self.stop_button),
            self.status,
            row(self._details, (self.facts, 1), spacing=20),
            (self.sheet, 100),
            STRETCH,
        )
        self._blank = label(tr("The series appear here once the set-up is complete and a sensor is listed."), "muted")
        fill(self, self.steps, (self._work, 1), (self._blank, 1), across=True, margin=8, spacing=12)

    @property
    def form(self) -> EntryForm:
        """The entries of the step in sight that are not in its grid."""
        return self._forms[self.key]

    def choose(self, key: str) -> None:
        if key != self.key and self._shown:
            self.sheet.grid.finish_editing()
            self.key = key
            self.refresh(*self._shown)

    def refresh(self, job: Job, batch: Batch) -> None:
        self._shown = job, batch
        self._list_steps(batch)
        self._work.setVisible(bool(self._keys))
        self._blank.setVisible(not self._keys)
        if not batch.setup or not self._keys:
            return
        series, running, instruments = (
            batch.series.get(self.key),
            self._runner.running,
            self._session.workspace.instruments,
        )
        self._show_form(series, batch.outcome.problems, enabled=not running)
        self.sheet.setVisible(series is not None)
        if series:
            self._show_sheet(job, batch.setup, series)
        else:
            self.heading.setText(tr("Ageing"))
            say(
                self.facts,
                tr("Hold the sensors in a furnace for 4 h, 5 % above the top of their range (§10.1)."),
                "muted",
            )
        idle = not job.closed and not running
        live = idle and instruments.has("resistance") and not batch.setup.meter.compensator
        in_bath = any(point.medium == "bath" for point in batch.setup.points)
        self.read_button.setVisible(live and series is not None)
        self.run_button.setVisible(live and in_bath and instruments.has("bath") and batch.due in batch.series)
        self.stop_button.setVisible(running)
        self.repeat_button.setVisible(idle and bool(series and self._entries(series)))
        say(self.status, self._runner.status, self._runner.role)

    def _list_steps(self, batch: Batch) -> None:
        steps = {}
        for key, series in batch.series.items():
            if key == sheets.AFTER:
                steps[AGEING] = f"{'✓' if batch.aged else '○'}  {tr('Ageing')}"
            steps[key] = f"{'✓' if series.done else '!' if series.faults else '○'}  {series.sheet.title}"
        self._keys = list(steps)
        self.key = next((key for key in (self.key, batch.due, *steps) if key in steps), "")
        self.steps.blockSignals(True)
        if [self.steps.item(place).text() for place in range(self.steps.count())] != list(steps.values()):
            self.steps.clear()
            self.steps.addItems(list(steps.values()))
        self.steps.setCurrentRow(self._keys.index(self.key) if steps else -1)
        self.steps.blockSignals(False)

    def _show_form(self, series: Series | None, problems: dict[str, str], *, enabled: bool) -> None:
        if self.key not in self._forms:
            form = self._forms[self.key] = EntryForm(self._session)
            if series is None:
                form.add(AGEING_KEYS[0], tr("Temperature of the furnace"), NumberField("°C"))
                form.add(AGEING_KEYS[1], tr("Held there for"), NumberField("h"))
            for name, (title, unit) in sheets.DETAILS.items() if series else ():
                optional = name in ("stem_k", "steam_mm")
                form.add(f"{self.key}.{name}", tr(title), NumberField(unit, "0" if optional else ""))
            form.finished.connect(self.sheet.setFocus if series else self._go_on)
            self._details.addWidget(form)
        for name in sheets.DETAILS if series else ():
            self.form.set_visible(series is not None and name in series.sheet.details, f"{self.key}.{name}")
        self._details.setCurrentWidget(self.form)
        self.form.refresh(problems if enabled else {})
        self.form.setEnabled(enabled)
        self._details.setFixedWidth(ems(self, 36))
        self._details.setFixedHeight(max(self.form.heightForWidth(ems(self, 32)), self.form.minimumSizeHint().height()))

    def _show_sheet(self, job: Job, setup: Setup, series: Series) -> None:
        sheet, cells = series.sheet, []
        self.heading.setText(f"{sheet.title}  ·  {tr(MEDIA[sheet.point.medium])}")
        facts = [f"t = {fixed(fmean(series.t_c), 3)} °C"] if series.t_c else []
        if series.drift_k_per_min is not None:
            facts.append(f"{tr('Drift')} {fixed(series.drift_k_per_min, 4, signed=True)} °C/min")
        say(self.facts, "\n".join(series.faults or facts), "bad" if series.faults else "")
        self.facts.show()
        for line in sheet.rows:
            keys = [sheet.cell(line.key, name) if (line.key, name) in sheet.cells else "" for name in sheet.columns]
            r_ohm = series.r_ohm.get(line.sensor.row) if line.sensor else None
            own = [Cell(text := job.text(key), key, "number", text and series.problems.get(key, "")) for key in keys]
            cells.append([*own, Cell(setup.series_text(fmean(r_ohm)) if r_ohm else "", kind="number")])
        self.sheet.grid.set_cells(
            [line.title for line in sheet.rows],
            [*map(sheets.column_title, sheet.columns), tr("R, corrected, Ω")],
            cells,
            [sheet.cell(*cell) for cell in sheet.order],
        )

    def _entries(self, series: Series) -> list[Entry]:
        entries = self._session.job.entries
        return [entry for entry in entries if entry.key.startswith(f"{series.sheet.key}.") and not entry.strike]

    def _current(self) -> Series:
        assert self._shown
        return self._shown[1].series[self.key]

    def _go_on(self) -> None:
        """After the last entry of a step that is done, the next one that is due."""
        batch = assess(self._session.typed, budgets=False)
        if batch.due in self._keys:
            self.choose(batch.due)
            self.focus()

    def focus(self) -> None:
        """On the first thing that the step in sight still lacks."""
        if self.key in self._forms:
            fields = self.form.fields
            lacking = [field for key, field in fields.items() if self.form.problem(key) and "minutes" not in key]
            (lacking[0] if lacking else self.sheet).setFocus()

    def _repeat(self) -> None:
        entries = self._entries(self._current())
        title = tr("Strike this series out, to measure it again")
        dialogs.ask_reason(self, title, tr("Strike out"), lambda reason: self._session.work.strike(entries, reason))

    def _read(self) -> None:
        series = self._current()
        question = tr("This series has readings. Strike them out and read it again?")
        if not series.r_ohm or dialogs.confirm(self, question, tr("Read this series")):
            self._start(series)

    def _start(self, series: Series | None) -> None:
        self.sheet.grid.finish_editing()
        if self._session.save():
            self.steps.setFocus()  # the button is about to go, and the job chooser must not get the keyboard
            self._runner.start(series.sheet if series else None)
