"""The pages of the sidebar. Each is a package whose `__init__` holds only its `SPEC`; its module `page` defines
`build(workspace)`, and is imported when the page is first shown."""

import importlib
from dataclasses import dataclass

from PySide6.QtWidgets import QListWidget, QTabBar, QTabWidget, QWidget

from tripoint.engine.plugins import load_module, module_names
from tripoint.gui.widgets.focus import focus_first, tab_stops
from tripoint.gui.workspace import Workspace


@dataclass(frozen=True)
class PageSpec:
    """The sidebar sorts by `place`. The page opens the jobs of its `procedures`.

    F1 shows `manual`, or else the page of the manual that is named as the package is.
    """

    place: int
    title: str
    procedures: tuple[str, ...] = ()
    manual: str = ""


class Page(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace

    def refresh(self) -> None:
        """Called each time the page comes into view, since other pages may have changed the book."""

    def take_keyboard(self) -> None:
        """Put the keyboard where the work goes on."""
        focus_first(self)

    def turn(self, step: int) -> None:
        """Go on, or back, by one of the tabs or steps that are in sight."""
        for stop in tab_stops(self):
            if isinstance(stop, QTabBar) and isinstance(tabs := stop.parentWidget(), QTabWidget):
                tabs.setCurrentIndex((tabs.currentIndex() + step) % tabs.count())
                focus_first(tabs.currentWidget())
                return
            if isinstance(stop, QListWidget) and stop.count():
                stop.setCurrentRow((stop.currentRow() + step) % stop.count())
                stop.setFocus()
                return

    def open_job(self, job_id: int) -> None:
        """Show a job of one of the page's procedures."""

    def new_job(self) -> None:
        """Ask for a new job of one of the page's procedures."""

    def busy(self) -> bool:
        """Whether closing the window would stop a measurement."""
        return False

    def shut_down(self) -> None:
        """Save what is half typed, and stop every thread."""


def page_specs() -> dict[str, PageSpec]:
    specs: dict[str, PageSpec] = {name: load_module(__name__, name).SPEC for name in module_names(__name__)}
    return dict(sorted(specs.items(), key=lambda pair: pair[1].place))


def build_page(name: str, workspace: Workspace) -> Page:
    page: Page = importlib.import_module(f"{__name__}.{name}.page").build(workspace)
    return page
