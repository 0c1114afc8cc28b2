"""A walk through everything that a window shows of its book."""

from PySide6.QtWidgets import QApplication, QListWidget, QTabWidget

from tripoint.gui.pages import page_specs
from tripoint.gui.pages.standard_prts.view import SessionView


def tour(window, *pages):
    """Show every job, tab and step of `pages`, or of all pages, in turn, yielding a name for each."""
    for name in pages or page_specs():
        spec = page_specs()[name]
        page = window.show_page(name)
        if not spec.procedures:
            yield from _parts(page, name)
            continue
        for job in window.workspace.book.jobs.listing(*spec.procedures):
            page.open_job(job.id)
            yield from _parts(page.view, f"{name}-{job.id}")


def _parts(widget, name):
    QApplication.processEvents()
    tabs = next((each for each in widget.findChildren(QTabWidget) if each.isVisible()), None)
    if isinstance(widget, SessionView):
        for place in range(widget.steps.count()):
            widget.steps.setCurrentRow(place)
            yield from _parts(widget.certificate.parentWidget().currentWidget(), f"{name}-{place}")
    elif isinstance(topics := getattr(widget, "list", None), QListWidget):
        for place in range(topics.count()):
            topics.setCurrentRow(place)
            yield f"{name}-{place}"
    elif tabs:
        for place in range(tabs.count()):
            tabs.setCurrentIndex(place)
            yield from _parts(tabs.currentWidget(), f"{name}-{place}")
    else:
        yield name
