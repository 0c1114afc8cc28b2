"""A log as plots, one for each unit."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from tripoint.devices.reading import UNITS
from tripoint.devices.station import ROLES
from tripoint.engine.text import tr
from tripoint.gui.pages.instruments.long_plot import LongPlot
from tripoint.gui.pages.instruments.trace import Trace
from tripoint.gui.widgets.basic import fill, label, scrolling
from tripoint.records.free_log import LogRow, log_channels, log_points

Loaded = tuple[list[tuple[str, str]], list[Trace], bool]


def load_traces(path: Path) -> Loaded:
    """The channels' names and units, their traces, and whether any reading is simulated."""
    channels, simulated = log_channels(path), 0
    traces = [Trace() for _ in channels]
    for block in log_points(path):
        for channel, elapsed_s, value, flag in block:
            traces[channel].add(elapsed_s / 60, value)
            simulated |= flag
    for trace in traces:
        trace.summarise()
    return channels, traces, bool(simulated)


class LogView(QWidget):
    csv_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.plots: dict[str, LongPlot] = {}
        self.traces: list[Trace] = []
        self._blank = label(tr("Press Start to begin a log, or choose an earlier one."), "muted")
        self._blank.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.simulated = label(tr("This log holds simulated readings."), "warn")
        self.simulated.hide()
        stack = QWidget()
        self._stack = fill(stack, self._blank)
        fill(self, self.simulated, (scrolling(stack), 1))

    def show_log(
        self, channels: Sequence[tuple[str, str]], traces: Sequence[Trace] = (), simulated: bool = False
    ) -> None:
        for plot in self.plots.values():
            plot.hide()
            plot.deleteLater()
        self.plots, self.traces = {}, list(traces) or [Trace() for _ in channels]
        for place, (name, unit) in enumerate(channels):
            if unit not in self.plots:
                title = next((tr(ROLES[quantity].label) for quantity in UNITS if UNITS[quantity] == unit), unit)
                self.plots[unit] = LongPlot(title, unit)
                self.plots[unit].csv_wanted.connect(self.csv_wanted)
                self._stack.addWidget(self.plots[unit], 1)
            self.plots[unit].follow(name, self.traces[place], place)
        self._blank.setVisible(not channels)
        self.simulated.setVisible(simulated)

    def add(self, row: LogRow) -> None:
        self.traces[row.channel].add(row.elapsed_s / 60, None if row.value is None else float(row.value))
        if row.simulated:
            self.simulated.show()

    def redraw(self) -> None:
        for plot in self.plots.values():
            plot.redraw()
