"""One keystroke on each sample of the Alcohol and Petroleum benches, with its budgets and the repaint.

The bar chart follows on a timer, and is not counted.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtWidgets import QApplication

from tripoint.cli import samples
from tripoint.cli.samples import alcohol, petroleum
from tripoint.gui.window import MainWindow
from tripoint.gui.workspace import Workspace
from tripoint.records.book import Book
from tripoint.records.book.database import now_utc
from tripoint.records.settings import Settings

FRAME_MS, ROUNDS = 16, 30
READINGS = ("d1.reading", "d1.filled", "d1.reading_g_cm3", "d1.filled_g", "density_kg_m3")
METHODS = ("hydrometer", "capillary", "bicapillary", "d1250")


def keystroke_ms(field):
    """Best of all rounds; each puts another digit at the end, so that no result repeats the one before."""
    best, editor = float("inf"), field.editor
    editor.end(False)
    for count in range(ROUNDS):
        start = time.perf_counter()
        editor.insert(str(1 + count % 9))
        QApplication.processEvents()
        best = min(best, time.perf_counter() - start)
        editor.backspace()
        QApplication.processEvents()
    return 1000 * best


def slowest_ms(book):
    samples.prepare(book, now_utc())
    for bench in (alcohol, petroleum):
        bench.add(book, now_utc())
    window, times = MainWindow(Workspace(book, Settings(), None)), []
    window.resize(1366, 740)
    window.show()
    for job in book.jobs.listing("alcohol", *(f"petroleum_{method}" for method in METHODS)):
        page = window.show_page(job.procedure.partition("_")[0])
        page.open_job(job.id)
        view = page.view
        times.append(keystroke_ms(view.form.fields[next(key for key in READINGS if view.session.job.text(key))]))
        view.tabs.setCurrentIndex(1)
        times.append(keystroke_ms(view.budget.form.fields["u.liquid_t"]))
        print(f"{job.procedure:22} a reading {times[-2]:5.1f} ms, in the budget {times[-1]:5.1f} ms")
    window.close()
    return max(times)


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TRIPOINT_HOME"] = folder
        with Book(Path(folder) / "book.sqlite") as opened:
            slowest = slowest_ms(opened)
    print(f"the slowest takes {slowest / FRAME_MS:.2f} of a {FRAME_MS} ms frame (target: under 1)")
    sys.exit(0 if slowest < FRAME_MS else 1)
