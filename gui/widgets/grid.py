"""An editable grid of keyed cells, which takes blocks of cells from a spreadsheet."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, Literal

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QAction, QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QLineEdit, QStyledItemDelegate, QTableView, QWidget

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import localised, parse_number
from tripoint.engine.text import tr
from tripoint.gui.theme import DARK, LIGHT
from tripoint.gui.widgets.table import for_spreadsheet

_Index = QModelIndex | QPersistentModelIndex
_ROOT, _Role = QModelIndex(), Qt.ItemDataRole
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_ANSWERS = {
    **dict.fromkeys(("+", "1", "y", "yes", "ok", "pass", "passed", "true", "t", "tak", "dodatni"), "yes"),
    **dict.fromkeys(("-", "−", "0", "n", "no", "fail", "failed", "false", "nie", "ujemny"), "no"),
}


@dataclass(frozen=True)
class Cell:
    """Without a `key` it only shows its `value`. A number is held with a point, and a result as "yes" or "no".

    A cell with both a value and a `note` is faulty, unless it has a `tone` of its own.
    """

    value: str = ""
    key: str = ""
    kind: Literal["text", "number", "result"] = "text"
    note: str = ""
    tone: Literal["", "good", "bad", "warn", "info"] = ""

    @property
    def shown(self) -> str:
        if self.kind == "result" and self.value in ("yes", "no"):
            return tr("passed") if self.value == "yes" else tr("failed")
        if self.kind == "number" and self.key:
            try:
                return localised(format(parse_number(self.value), "f"))
            except InputError:
                return self.value
        return self.value

    def stored(self, text: str) -> str:
        """What is kept of typed text. Unreadable text is kept as it is, for the procedure to name."""
        text = " ".join(text.split())
        if self.kind == "result":
            return (_ANSWERS | {tr("passed"): "yes", tr("failed"): "no"}).get(text.casefold(), text)
        try:
            return format(parse_number(text), "f") if self.kind == "number" else text
        except InputError:
            return text


class _Model(QAbstractTableModel):
    def __init__(self, grid: "EditGrid") -> None:
        super().__init__(grid)
        self.grid = grid
        self.titles: tuple[Sequence[str], Sequence[str]] = ((), ())
        self.cells: Sequence[Sequence[Cell]] = ()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.titles[0])

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.titles[1])

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        titles = self.titles[orientation == Qt.Orientation.Horizontal]
        return titles[section] if role == _Role.DisplayRole and section < len(titles) else None

    def flags(self, index: _Index) -> Qt.ItemFlag:
        editable = index.isValid() and self.cells[index.row()][index.column()].key and not self.grid.locked
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if editable else Qt.ItemFlag.NoItemFlags)

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        cell = self.cells[index.row()][index.column()]
        if role in (_Role.DisplayRole, _Role.EditRole):
            return cell.shown
        if role == _Role.TextAlignmentRole:
            side = Qt.AlignmentFlag.AlignRight if cell.kind == "number" else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        if role in (_Role.ForegroundRole, _Role.BackgroundRole):
            palette, ground = self.grid.palette(), role == _Role.BackgroundRole
            if tone := cell.tone or ("bad" if cell.note and cell.value else ""):
                return QColor(getattr(DARK if palette.base().color().lightness() < 128 else LIGHT, tone)[ground])
            return palette.window().color() if ground and not cell.key else None
        return None

    def setData(self, index: _Index, value: Any, role: int = _Role.EditRole) -> bool:
        self.grid.put({(index.row(), index.column()): str(value)})
        return True


class _Delegate(QStyledItemDelegate):
    def __init__(self, grid: "EditGrid") -> None:
        super().__init__(grid)
        self._grid = grid

    def createEditor(self, parent: QWidget, option: Any, index: _Index) -> QWidget:
        editor = QLineEdit(str(index.data(_Role.EditRole)), parent)
        editor.setStyleSheet("padding: 0; border-radius: 0")
        return editor

    def sizeHint(self, option: Any, index: _Index) -> QSize:
        return super().sizeHint(option, index) + QSize(self._grid.fontMetrics().averageCharWidth() * 2, 0)

    def setEditorData(self, editor: QWidget, index: _Index) -> None:
        """The editor got its text when it was made; a refresh of the grid must not undo what is being typed."""

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and isinstance(editor, QLineEdit) and event.type() == QEvent.Type.KeyPress:
            if event.key() in _ENTER:
                self._grid.finish_editing()
                self._grid.move_on()
                return True
            if event.matches(QKeySequence.StandardKey.Paste) and {"\t", "\n"} & set(QApplication.clipboard().text()):
                self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)
                self._grid.paste()
                return True
        return super().eventFilter(editor, event)


class EditGrid(QTableView):
    """`entered` carries the new values by key; the owner saves them and calls `set_cells`. `said` carries the note
    of the current cell, or why a block was refused, and whether that is a fault.

    Enter follows `order`, a list of keys, or else goes along the rows; after the last cell it sends `finished`.
    """

    entered = Signal(dict)
    said = Signal(str, bool)
    finished = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.locked = False
        self._model, self._order, self._places = _Model(self), list[str](), dict[str, tuple[int, int]]()
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self))
        self.setWordWrap(False)
        self.setStyleSheet("QTableView { gridline-color: palette(mid); }")
        self.setCornerButtonEnabled(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(round(1.7 * self.fontMetrics().height()))
        self.horizontalHeader().setMinimumSectionSize(self.fontMetrics().horizontalAdvance("0" * 9))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for title, keys, action in (
            (tr("Copy"), "Ctrl+C", self.copy),
            (tr("Paste"), "Ctrl+V", self.paste),
            (tr("Paste with rows and columns swapped"), "Ctrl+Shift+V", lambda: self.paste(swapped=True)),
            (tr("Fill down"), "Ctrl+D", self.fill_down),
            (tr("Erase"), "Del", self.clear),
        ):
            item = QAction(title, self, shortcut=QKeySequence(keys), shortcutContext=Qt.ShortcutContext.WidgetShortcut)
            item.triggered.connect(lambda checked=False, action=action: action())
            self.addAction(item)
        self.selectionModel().currentChanged.connect(self._say_note)

    def set_cells(
        self, rows: Sequence[str], columns: Sequence[str], cells: Sequence[Sequence[Cell]], order: Sequence[str] = ()
    ) -> None:
        model = self._model
        if (rows, columns) == model.titles and cells == model.cells:
            return
        places = {cell.key: (r, c) for r, line in enumerate(cells) for c, cell in enumerate(line) if cell.key}
        self._order = list(order or places)
        if (rows, columns) == model.titles and places == self._places:
            model.cells = cells
            model.dataChanged.emit(model.index(0, 0), model.index(len(rows) - 1, len(columns) - 1))
        else:
            model.beginResetModel()
            model.titles, model.cells, self._places = (rows, columns), cells, places
            model.endResetModel()
            empty = (key for key in self._order if not self.cell(key).value)
            self.go_to(next(empty, self._order[0] if self._order else ""))
        self.resizeColumnsToContents()
        self._say_note()

    def cell(self, key: str) -> Cell:
        row, column = self._places[key]
        return self._model.cells[row][column]

    def current(self) -> Cell:
        index = self.currentIndex()
        return self._model.cells[index.row()][index.column()] if index.isValid() else Cell()

    def go_to(self, key: str) -> None:
        if key in self._places:
            self.setCurrentIndex(index := self._model.index(*self._places[key]))
            self.selectionModel().select(
                index, QItemSelectionModel.SelectionFlag.ClearAndSelect
            )  # even with Shift down

    def move_on(self) -> None:
        key = self.current().key
        if key in self._order:
            later = self._order[self._order.index(key) + 1 :]
        else:
            here = self.currentIndex().row(), self.currentIndex().column()
            later = [each for each in self._order if self._places[each] > here]
        if later:
            self.go_to(later[0])
        elif key:
            self.finished.emit()

    def finish_editing(self) -> None:
        """Take what is half typed."""
        for editor in [each for each in self.viewport().findChildren(QLineEdit) if not each.isHidden()]:
            text, index = editor.text(), self.currentIndex()
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
            self.put({(index.row(), index.column()): text})

    def put(self, texts: Mapping[tuple[int, int], str]) -> None:
        """Enter these texts at their rows and columns, leaving out cells that only show something."""
        cells = {self._model.cells[row][column]: text for (row, column), text in texts.items()}
        values = {cell.key: cell.stored(text) for cell, text in cells.items() if cell.key and text != cell.shown}
        if values and not self.locked:
            self.entered.emit(values)

    def paste(self, *, swapped: bool = False) -> None:
        """All of the block or none of it: a value is never dropped, and an empty cell erases nothing."""
        text, chosen = QApplication.clipboard().text(), self._chosen()
        try:
            block: Sequence[Sequence[str]] = list(
                csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True)
            )
        except csv.Error:  # a quotation mark that is only a character
            block = [line.split("\t") for line in text.splitlines()]
        block = list(zip_longest(*block, fillvalue="")) if swapped else block
        values = {(r, c): value for r, line in enumerate(block) for c, value in enumerate(line) if value.strip()}
        if not chosen or not values or self.locked:
            return
        top, left = chosen[0]
        texts = {(top + r, left + c): value for (r, c), value in values.items()}
        if values.keys() == {(0, 0)} and len(chosen) > 1:
            self.put(dict.fromkeys(chosen, values[0, 0]))
        elif texts.keys() <= set(self._places.values()):
            self.put(texts)
        else:
            refusal = tr(
                "Nothing was pasted: from this cell, a block of {rows} × {columns} would reach cells that take no "
                "entry. Ctrl+Shift+V pastes with rows and columns swapped."
            )
            self.said.emit(refusal.format(rows=len(block), columns=max(map(len, block))), True)

    def copy(self) -> None:
        if chosen := self._chosen():
            rows, columns = (sorted(set(numbers)) for numbers in zip(*chosen, strict=True))
            lines = ("\t".join(for_spreadsheet(self._model.cells[r][c].shown) for c in columns) for r in rows)
            QApplication.clipboard().setText("\n".join(lines))

    def fill_down(self) -> None:
        first: dict[int, str] = {}
        cells = self._model.cells
        self.put({(r, c): first.setdefault(c, cells[r][c].shown) for r, c in self._chosen()})

    def clear(self) -> None:
        self.put(dict.fromkeys(self._chosen(), ""))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ENTER:
            self.move_on()
        elif event.key() == Qt.Key.Key_Space and self.current().kind == "result":
            self.put(dict.fromkeys(self._chosen(), "no" if self.current().value == "yes" else "yes"))
        else:
            super().keyPressEvent(event)

    def _chosen(self) -> list[tuple[int, int]]:
        indexes = self.selectedIndexes() or [self.currentIndex()]
        return sorted((index.row(), index.column()) for index in indexes if index.isValid())

    def _say_note(self) -> None:
        cell = self.current()
        self.said.emit(cell.note, bool(cell.note and cell.value and not cell.tone))
