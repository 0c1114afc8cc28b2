"""From a keystroke to its painted result, budget included, against one frame of 16 ms and a bare repaint.

Plots of a budget follow on a timer, and are not counted.
"""

import os
import statistics
import sys
import tempfile
import time
import timeit
from pathlib import Path
from threading import Event

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
SCRATCH = tempfile.TemporaryDirectory()
os.environ["TRIPOINT_HOME"] = SCRATCH.name

from PySide6.QtTest import QTest  # noqa: E402
from PySide6.QtWidgets import QApplication  # noqa: E402

from tripoint.cli.samples import its90, make_book, standard_prts  # noqa: E402
from tripoint.devices.rtd_run import RtdRun  # noqa: E402
from tripoint.devices.rtd_simulation import SimulatedRtdBench  # noqa: E402
from tripoint.devices.simulators.cells import SimulatedThermometer  # noqa: E402
from tripoint.devices.simulators.its90_cells import SimulatedSprt  # noqa: E402
from tripoint.engine.thermometry.rtd.procedure import assess  # noqa: E402
from tripoint.gui.theme import apply_theme  # noqa: E402
from tripoint.gui.window import MainWindow  # noqa: E402
from tripoint.gui.workspace import Workspace  # noqa: E402
from tripoint.records.book import Book  # noqa: E402
from tripoint.records.open_job import OpenJob  # noqa: E402
from tripoint.records.settings import Settings  # noqa: E402

FRAME_MS = 16.0
READINGS = ("d1.reading", "d1.filled", "d1.reading_g_cm3", "d1.filled_g", "density_kg_m3")


def finished_jobs(book):
    """The demo's jobs by serial number, the largest of them measured to their end."""
    jobs = {each.header.item.serial: OpenJob(book, book.jobs.load(each.id)) for each in book.jobs.listing(limit=500)}
    jobs["S-1003"].set_many({"last.order": "II", "decision": "calibrate"})  # three cycles
    standard_prts._fill(jobs["S-1003"], SimulatedThermometer.like("S-1003", 25, 25.3167))
    unchosen = dict.fromkeys(("subrange.4", "subrange.6", "extra.in"), "")
    jobs["S-9004"].set_many(unchosen | {"subrange.8": "yes", "cycles": "3"})
    its90.fill(jobs["S-9004"], SimulatedSprt.like("S-9004", 25))
    bench = SimulatedRtdBench(jobs["R62"].job, assess(jobs["R62"].job).setup)
    RtdRun(bench, jobs["R62"], Event()).unattended()
    bench.close()
    return {serial: work.job.id for serial, work in jobs.items()}


def keystroke_ms(field, start):
    """The median of nine digits typed after `start`, each giving a value that has not been seen before."""
    QApplication.processEvents()
    assert field.isVisible()
    old, times = field.editor.text(), []
    for digit in "123456789":
        field.editor.setText(start)
        QApplication.processEvents()
        began = time.perf_counter()
        QTest.keyClick(field.editor, digit)
        QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - began))
    field.editor.setText(old)
    field.edited.emit()
    return statistics.median(times)


def repaint_ms(window):
    return 1000 * statistics.median(timeit.repeat(window.grab, number=1, repeat=9))


def cases(window, ids):
    for job in window.workspace.book.jobs.listing(open_only=True):
        if (bench := job.procedure.partition("_")[0]) in ("alcohol", "petroleum"):
            page = window.show_page(bench)
            page.open_job(job.id)
            view, name = page.view, f"{job.procedure} {job.header.item.serial}"
            field = view.form.fields[next(key for key in READINGS if view.session.job.text(key))]
            yield f"{name}: reading", field, field.editor.text()
            view.tabs.setCurrentIndex(1)
            yield f"{name}: budget", view.budget.form.fields["u.liquid_t"], "0.0"
    page = window.show_page("standard_prts")
    for name, serial, key, start, source in (
        ("IPTS-68, three cycles", "S-1003", "sensor.t_max_c", "630.1", "u.immersion.zn"),
        ("ITS-90, three cycles", "S-9004", "wait_min", "19.", "u.flux.zn"),
        ("ITS-90 comparison", "S-9002", "current_ma", "1.", "u.bath"),
    ):
        page.open_job(ids[serial])
        view = page.view
        assert view.assessment.outcome.verdict == "passed", view.assessment.outcome.summary
        view.go_to("setup")
        yield f"{name}: registration", view.setup.form.fields[key], start
        view.go_to("results")
        view.results.tabs.setCurrentIndex(1)
        yield f"{name}: budget", view.results.budget.form.fields[source], "0."
    page.open_job(ids["S-9001"])
    page.view.go_to("setup")
    yield "Conversion", page.view.setup.form.fields["old.r0_ohm"], "25.48"
    page = window.show_page("industrial_rtds")
    page.open_job(ids["R62"])
    view = page.view
    view.tabs.setCurrentWidget(view.setup)
    yield "10 RTDs: set-up", view.setup.conditions.fields["room_c"], "20."
    view.tabs.setCurrentWidget(view.readings)
    yield "10 RTDs: a series", view.readings.form.fields[f"{view.readings.key}.minutes"], "20."
    view.tabs.setCurrentIndex(4)
    yield "10 RTDs: budget", view.budget.form.fields["u.sensor"], "0.00"


def main():
    application, path = QApplication([]), Path(SCRATCH.name) / "book.sqlite"
    apply_theme(application, "light")
    make_book(path)
    with Book(path) as book:
        ids, worst = finished_jobs(book), 0.0
        window = MainWindow(Workspace(book, Settings(), 1.0))
        window.resize(1366, 740)
        window.show()
        for name, field, start in cases(window, ids):
            worst = max(worst, ms := keystroke_ms(field, start))
            print(f"{name:<40}{ms:6.1f} ms, bare repaint {repaint_ms(window):4.1f} ms{'  MISSED' * (ms > FRAME_MS)}")
        window.close()
    application.quit()
    return worst > FRAME_MS


if __name__ == "__main__":
    sys.exit(main())
