"""The free logger with eight channels at ten readings a second each, over a real port and onto the disk.

Targets: with 2.5 million points on the plot a redraw costs at most twice that with 10,000, and memory grows by at most
32 bytes a point.
"""

import os
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from tripoint.devices.connection import Instrument
from tripoint.gui.pages.instruments.channels import Logged
from tripoint.gui.pages.instruments.log_view import LogView
from tripoint.gui.pages.instruments.logger import LoggerTab
from tripoint.gui.pages.instruments.trace import Trace
from tripoint.gui.theme import apply_theme
from tripoint.gui.workspace import Workspace
from tripoint.records.book import Book
from tripoint.records.settings import Settings

CHANNELS, FEW, MANY, LIVE_S = 8, 10_000, 2_500_000, 8
NAMES = [(f"#{10 + place}", "Ω") for place in range(CHANNELS)]


def traces(counts):
    """Noise about each channel's own level, at ten points a second, ending at time zero."""
    random, made = np.random.default_rng(0), [Trace() for _ in counts]
    for place, (trace, count) in enumerate(zip(made, counts, strict=True)):
        for start in range(-count, 0, 10_000):
            x = np.arange(start, min(start + 10_000, 0)) / 600
            for point in zip(x.tolist(), random.normal(100.1 + place / 100, 0.001, len(x)).tolist(), strict=True):
                trace.add(*point)
        trace.summarise()
    return made


def redraw_ms(application, *logs):
    """For each log, the best time to take a new point on every channel, outline all and paint them."""
    views, best = [LogView() for _ in logs], [float("inf")] * len(logs)
    for view, log in zip(views, logs, strict=True):
        view.resize(900, 620)
        view.show_log(NAMES, log)
        view.show()
    for _ in range(25):
        for place, view in enumerate(views):
            began = time.perf_counter()
            for trace in view.traces:
                trace.add(0.0, trace.y[-1])
            view.redraw()
            application.processEvents()
            view.plots["Ω"].view.viewport().repaint()
            best[place] = min(best[place], 1000 * (time.perf_counter() - began))
    for view in views:
        view.close()
    return best


def live(folder, log):
    """Readings a second on the slowest channel, and the event loop's longest stall in ms."""
    with Book(folder / "book.sqlite") as book:
        workspace = Workspace(book, Settings())
        workspace.instruments.save_instrument(Instrument.usual("microk", "simulator"))
        tab = LoggerTab(workspace)
        tab.channels = [Logged("Isotech microK", 10 + place, "resistance") for place in range(CHANNELS)]
        tab.form.fields["interval"].set_value("0.1")
        tab.resize(1200, 660)
        tab.show()
        before, began = [len(trace.x) for trace in log], time.perf_counter()
        tab.start()
        tab.view.show_log(NAMES, log)
        beats, loop, heart = [], QEventLoop(), QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        heart.timeout.connect(lambda: beats.append(time.perf_counter()))
        heart.start()
        QTimer.singleShot(1000 * LIVE_S, loop.quit)
        loop.exec()
        tab.shut_down()
        taken_s = time.perf_counter() - began
        workspace.shut_down()
    return min(len(trace.x) - had for trace, had in zip(log, before, strict=True)) / taken_s, 1000 * max(np.diff(beats))


def main():
    application = QApplication([])
    apply_theme(application, "light")
    tracemalloc.start()
    many = traces([MANY // CHANNELS] * CHANNELS)
    per_point = tracemalloc.get_traced_memory()[1] / MANY
    tracemalloc.stop()
    small = [FEW // CHANNELS] * CHANNELS
    few_ms, many_ms, one_ms = redraw_ms(application, traces(small), many, traces([MANY, *small[1:]]))
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TRIPOINT_HOME"] = folder
        rate, stall_ms = live(Path(folder), many)
    print(f"redraw with {FEW:,} points: {few_ms:.1f} ms")
    print(f"redraw with {MANY:,} points: {many_ms:.1f} ms, {many_ms / few_ms:.2f} times (target: at most 2)")
    print(f"the same, all on one channel: {one_ms:.1f} ms, {one_ms / few_ms:.2f} times")
    print(f"memory at its peak: {per_point:.1f} bytes a point (target: at most 32)")
    print(f"live: {rate:.1f} readings a second on each of {CHANNELS} channels; longest stall {stall_ms:.0f} ms")
    return int(max(many_ms, one_ms) > 2 * few_ms or per_point > 32)


if __name__ == "__main__":
    sys.exit(main())
