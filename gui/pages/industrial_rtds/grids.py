"""The Sensors tab: the list of the batch, with each sensor's tests and verdict."""

from tripoint.engine.job import Job
from tripoint.engine.text import tr
from tripoint.engine.thermometry.rtd import sensors
from tripoint.engine.thermometry.rtd.judging import Judgement
from tripoint.engine.thermometry.rtd.procedure import Batch
from tripoint.gui.jobs.entry_grid import EntryGrid
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.widgets.grid import Cell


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
