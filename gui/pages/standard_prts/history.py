"""Each sensor's resistance at the triple point over the years."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.history import Record
from tripoint.gui.pages.standard_prts.setup import KIND
from tripoint.gui.widgets.basic import STRETCH, button, ems, fill, label, row
from tripoint.gui.widgets.fields import ChoiceField
from tripoint.gui.widgets.plot import Plot
from tripoint.gui.widgets.table import TextTable
from tripoint.gui.widgets.task import Task
from tripoint.gui.workspace import Workspace
from tripoint.records.sensor_history import sensor_history

_BAR_YEARS = 0.15


class HistoryDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, serial: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("History of a sensor"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace, self._task = workspace, Task(self)
        self.finished.connect(lambda: self._task.shut_down())
        serials = dict.fromkeys(item.serial for item in workspace.book.registers.items(KIND.item_kind))
        self.chooser = ChoiceField({each: each for each in serials})
        self.chooser.set_value(serial or next(iter(serials), ""))
        self.chooser.committed.connect(self._load)
        self.plot = Plot(tr("R(0.01 °C) against its first value"), tr("Year"), "Δ, mK", legend=True)
        header = [
            tr("Date"),
            tr("Occasion"),
            "R(0.01 °C), Ω",
            tr("Since the last calibration, mK"),
            tr("Limit, mK"),
            "",
        ]
        self.table = TextTable(header, "llrrrl", tr("The book has no water point of this sensor yet."))
        top = row(label(tr("Serial number"), wrap=False), (self.chooser, 1), STRETCH, button(tr("Close"), self.accept))
        fill(self, top, (self.plot, 3), (self.table, 2), margin=12)
        self.resize(ems(self, 72), min(ems(self, 48), self.screen().availableSize().height() - 60))
        self._load()

    def _load(self) -> None:
        book, serial = self._workspace.book, self.chooser.value()
        self._show([])
        self._task.start(lambda: sensor_history(book, serial), self._show, self._workspace.problem.emit)

    def _show(self, records: list[Record]) -> None:
        checks = [record for record in records if record.baseline_mk is not None]
        years = np.array([record.year for record in checks])
        baselines = np.array([record.baseline_mk for record in checks])
        for name, colour, widths in (
            (tr("Limit before annealing (§6)"), 1, [record.limit_mk for record in checks]),
            (tr("Limit for an extension (table 3)"), 2, [record.extension_mk for record in checks]),
        ):
            x = np.tile(np.column_stack([years - _BAR_YEARS, years + _BAR_YEARS]).ravel(), 2)
            y = np.repeat(np.concatenate([baselines + widths, baselines - np.array(widths)]), 2)
            self.plot.curve(name, colour).setData(x, y, connect="pairs")
        self.plot.draw(tr("Measured"), [r.year for r in records], [r.change_mk for r in records], symbol="o")
        if records:  # with room for the legend
            self.plot.item.setXRange(
                records[0].year - 0.5, records[-1].year + 1 + 0.4 * np.ptp([r.year for r in records])
            )
        self.table.set_rows([_row(record) for record in records])


def _row(record: Record) -> list[str]:
    cells = [record.day.isoformat(), record.occasion, fixed(record.r_tpw_ohm, 6)]
    if record.drift_mk is None:
        return [*cells, "", "", ""]
    verdict = tr("within") if record.within else tr("beyond the limit")
    return [*cells, fixed(record.drift_mk, 2, signed=True), f"±{brief(record.limit_mk)}", verdict]
