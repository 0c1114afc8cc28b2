"""The Reference page: one search box, its hits, and the calculator or card that is open."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QListWidget, QStackedWidget

from tripoint.engine.fluids.desk import CALCULATORS
from tripoint.engine.fluids.desk.search import Hit, search
from tripoint.engine.text import tr
from tripoint.gui.pages import Page
from tripoint.gui.pages.reference.article import Article
from tripoint.gui.theme import set_role
from tripoint.gui.widgets.basic import column, ems, fill, label, say
from tripoint.gui.widgets.fields import TextField
from tripoint.gui.widgets.task import Task
from tripoint.gui.workspace import Workspace


class ReferencePage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._articles: dict[str, Article] = {}
        self._stack = QStackedWidget()
        self.hits: list[Hit] = []
        self.search, self.nothing = TextField(tr("Name, formula, CAS, unit…")), label(role="muted")
        self.search.editor.setAccessibleName(tr("Search"))
        self.search.editor.setClearButtonEnabled(True)
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        set_role(self.list, "steps")
        finder = column(self.search, self.nothing, (self.list, 1))
        finder.setFixedWidth(ems(self, 18))
        fill(self, finder, (self._stack, 1), across=True, spacing=14)

        self.search.edited.connect(self._find)
        self.search.entered.connect(self._go_to_inputs)
        self.list.currentRowChanged.connect(self._choose)
        self.list.itemClicked.connect(lambda item: self._choose(self.list.row(item)))
        QShortcut(QKeySequence.StandardKey.Find, self, self._go_to_search)
        for key, step in (("Down", 1), ("Up", -1)):
            arrow = QShortcut(QKeySequence(key), self.search.editor, lambda step=step: self._step(step))
            arrow.setContext(Qt.ShortcutContext.WidgetShortcut)
        self._find()
        # Loading the units takes half a second, which would otherwise stall the first keystroke that needs them.
        self._loading = Task(self)
        self._loading.start(lambda: CALCULATORS["units"].answer({}), lambda _: None, workspace.problem.emit)

    @property
    def article(self) -> Article:
        current = self._stack.currentWidget()
        assert isinstance(current, Article)
        return current

    def open(self, key: str, values: Mapping[str, str]) -> Article:
        """Whatever else was typed into this calculator stays."""
        if key not in self._articles:
            self._articles[key] = Article(self.workspace, CALCULATORS[key])
            self._articles[key].followed.connect(self._follow)
            self._stack.addWidget(self._articles[key])
        self._stack.setCurrentWidget(self._articles[key])
        self.article.set_values(values)
        return self.article

    def refresh(self) -> None:
        if not (focused := self.window().focusWidget()) or not isinstance(focused, QListWidget):
            self._go_to_search()

    def shut_down(self) -> None:
        self._loading.shut_down()

    def _find(self) -> None:
        self.hits = search(self.search.value())
        self.list.blockSignals(True)
        self.list.clear()
        self.list.addItems([hit.title for hit in self.hits])
        self.list.blockSignals(False)
        say(self.nothing, "" if self.hits else tr("Nothing found. Try a name, a formula, a CAS number or a unit."))
        if self.search.value() or not self._articles:
            self.list.setCurrentRow(0)

    def _choose(self, place: int) -> None:
        if 0 <= place < len(self.hits):
            self.open(self.hits[place].calculator, self.hits[place].values)

    def _follow(self, key: str, values: Mapping[str, str]) -> None:
        self.list.setCurrentRow(-1)
        self.open(key, values)

    def _step(self, step: int) -> None:
        self.list.setCurrentRow(min(max(self.list.currentRow() + step, 0), len(self.hits) - 1))

    def _go_to_search(self) -> None:
        self.search.setFocus()
        self.search.editor.selectAll()

    def _go_to_inputs(self) -> None:
        if self.hits:
            next(iter(self.article.form.fields.values())).setFocus(Qt.FocusReason.TabFocusReason)


build = ReferencePage
