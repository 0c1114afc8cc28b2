"""A grid whose cells are entries of the job, and the list of sensors."""

from PySide6.QtWidgets import QWidget

from tripoint.engine.job import Job
from tripoint.engine.text import tr
from tripoint.engine.thermometry.rtd import sensors
from tripoint.engine.thermometry.rtd.judging import Judgement
from tripoint.engine.thermometry.rtd.procedure import Batch
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import fill, label, say
from tripoint.gui.widgets.grid import Cell, EditGrid


class EntryGrid(QWidget):
    """Each entry is saved as it is made. The line beneath says what is wrong with the current cell, or else `hint`."""

    def __init__(self, session: JobSession, hint: str) -> None:
        super().__init__()
        self.session, self._hint = session, hint
        self.grid, self.note = EditGrid(), label(hint, "muted")
        self.grid.entered.connect(self._save)
        self.grid.said.connect(lambda text, fault: say(self.note, text or hint, "problem" if fault else "muted"))
        self.setFocusProxy(self.grid)
        fill(self, (self.grid, 1), self.note, spacing=4)

    def _save(self, values: dict[str, str]) -> None:
        work = self.session.work
        if any(entry.raw for key in values for entry in work.job.series(key)):
            title = tr("Change what an instrument has read")
            dialogs.ask_reason(self, title, tr("Save"), lambda reason: work.set_many(values, reason))
            return
        self.session.blockSignals(True)  # one refresh for a whole block
        try:
            for key, value in values.items():
                self.session.type(key, value)
        finally:
            self.session.blockSignals(False)
        if not self.session.save():
            self.session.changed.emit()


def verdict_cell(judgement: Judgement, *, reasons: bool = False) -> Cell:
    note = " ".join(judgement.reasons)
    if judgement.state == "open":
        return Cell(judgement.verdict)
    text = f"{judgement.verdict}. {note}" if reasons and not judgement.grade else judgement.verdict
    return Cell(text, note=note, tone="bad" if not judgement.grade else "warn" if judgement.conditional else "good")


class SensorsTab(EntryGrid):
    def __init__(self, session: JobSession) -> None:
        hint = tr(
            "Type or paste one sensor a row. For a test, type + or −, or press the space bar; Ctrl+D fills a selection "
            "down. An insulation beyond the meter's scale is entered as >500."
        )
        super().__init__(session, hint)
        self.setContentsMargins(8, 8, 8, 8)

    def refresh(self, job: Job, batch: Batch) -> None:
        columns, problems = sensors.columns_of(job), batch.outcome.problems
        judged = {each.sensor.row: each for each in batch.judgements}

        def cell(row: int, column: str) -> Cell:
            key = sensors.sensor_key(row, column)
            text = job.text(key), key
            if column in sensors.TESTS:
                return Cell(*text, "result", problems.get(key, ""))
            return Cell(*text, "text" if column in ("serial", "remark") else "number", problems.get(key, ""))

        rows = range(1, (max(judged, default=1) if job.closed else sensors.MOST_SENSORS) + 1)
        keys = (sensors.sensor_key(row, column) for row in rows for column in columns)
        self.grid.set_cells(
            [str(row) for row in rows],
            [*(tr(sensors.COLUMNS[column]) for column in columns), tr("Verdict")],
            [
                [
                    *(cell(row, name) for name in columns),
                    verdict_cell(judged[row], reasons=True) if row in judged else Cell(),
                ]
                for row in rows
            ],
            [key for key in keys if key in problems or not key.endswith(".remark")],
        )
        self.grid.horizontalHeader().setStretchLastSection(True)
