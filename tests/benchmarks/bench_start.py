"""From the command to a painted window on the demo's book, against a bare PySide6 window with one pyqtgraph plot."""

import os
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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["TRIPOINT_HOME"] = folder
        from tripoint.cli.samples import make_book

        make_book(book := Path(folder, "book.sqlite"))
        met = start_up(book)
    sys.exit(0 if met else 1)
