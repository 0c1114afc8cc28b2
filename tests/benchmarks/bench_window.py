"""Start-up against a bare window, and a keystroke against a bare repaint."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BARE = """
import os
import pyqtgraph as pg
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow
application, window = QApplication([]), QMainWindow()
window.setCentralWidget(plot := pg.PlotWidget())
plot.plot([0, 1], [0, 1])
window.resize(1366, 768)
window.show()
QTimer.singleShot(0, lambda: (window.repaint(), os._exit(0)))
application.exec()
"""
TRIPOINT = """
import os, sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
run = QApplication.exec
def until_usable(application):
    QTimer.singleShot(0, lambda: ([window.repaint() for window in application.topLevelWidgets()], os._exit(0)))
    run()
QApplication.exec = until_usable
from tripoint.cli.main import main
main(["--book", sys.argv[1]])
"""


def start_up(book):
    compiled = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    compiled["PYTHONPYCACHEPREFIX"] = str(book.parent / "bytecode")
    best = {}
    for _ in range(7):
        for script in (BARE, TRIPOINT):
            began = time.perf_counter()
            subprocess.run([sys.executable, "-c", script, str(book)], env=compiled, check=True, capture_output=True)
            best[script] = min(best.get(script, 99), time.perf_counter() - began)
    ratio = best[TRIPOINT] / best[BARE]
    print(f"Start: {best[TRIPOINT]:.2f} s, bare window {best[BARE]:.2f} s: {ratio:.2f} times (at most 1.5)")
    return ratio <= 1.5


def keystrokes(path):
    """In the first number field in sight of each sample job; a closed one is opened as its amendment."""
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication, QTabWidget

    from tripoint.gui.jobs.session import EntryForm
    from tripoint.gui.theme import apply_theme
    from tripoint.gui.widgets.fields import NumberField
    from tripoint.gui.window import MainWindow
    from tripoint.gui.workspace import Workspace
    from tripoint.records.book import Book
    from tripoint.records.settings import Settings

    application, book = QApplication([]), Book(path)
    apply_theme(application, "light")
    window = MainWindow(Workspace(book, Settings()))
    window.resize(1366, 768)
    window.show()
    QTest.qWaitForWindowExposed(window)

    def median_ms(action):
        times = []
        for turn in range(21):
            began = time.perf_counter()
            action(turn)
            application.processEvents()
            times.append(1000 * (time.perf_counter() - began))
        return statistics.median(times)

    slowest = {}
    for job in book.jobs.listing():
        issued = book.certificates.of_jobs(job.id)
        window.open_job(book.certificates.amend(issued[0], "Benchmark", "benchmark").id if issued else job.id)
        view = window.show_page(window.page_name).view
        if hasattr(view, "go_to"):
            view.go_to("setup")
        for tabs in view.findChildren(QTabWidget)[:1]:
            tabs.setCurrentIndex(0)
        application.processEvents()
        fields = [field for form in view.findChildren(EntryForm) for field in form.fields.values()]
        field = next((f for f in fields if isinstance(f, NumberField) and f.isVisible() and f.value()), None)
        if field:
            field.editor.setText(f"{float(field.value()):.4f}")  # a further digit leaves the job sound
            keys = (Qt.Key.Key_1, Qt.Key.Key_Backspace)
            taken = median_ms(lambda turn, editor=field.editor, keys=keys: QTest.keyClick(editor, keys[turn % 2]))
            slowest[job.procedure] = max(
                slowest.get(job.procedure, (0, 0)), (taken, median_ms(lambda turn: window.grab()))
            )
    for procedure, (taken, repaint) in sorted(slowest.items()):
        print(f"Keystroke, {procedure}: {taken:.1f} ms (at most 16); bare repaint {repaint:.1f} ms")
    window.close()
    book.close()
    return all(taken <= 16 for taken, _ in slowest.values())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["TRIPOINT_HOME"] = folder
        from tripoint.cli.samples import make_book

        make_book(book := Path(folder, "book.sqlite"))
        met = [start_up(book), keystrokes(book)]
    sys.exit(0 if all(met) else 1)
