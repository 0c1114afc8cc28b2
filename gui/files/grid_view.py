"""A reference table on screen. Its headers stay in place, and only the cells in sight cost time."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from tripoint.gui.widgets.basic import ems
from tripoint.records.tables.kind import Axis, Grid
from tripoint.records.tables.layout import around, shown, widest

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_EMPTY = Grid("", Axis("", ()), Axis("", ()), ())
_Role = Qt.ItemDataRole


class _Model(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.grid = _EMPTY
        self.marked_rows = self.marked_columns = range(0)

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.grid.rows.labels)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.grid.columns.labels)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        labels = (self.grid.columns if orientation == Qt.Orientation.Horizontal else self.grid.rows).labels
        if role == _Role.DisplayRole and section < len(labels):
            return shown(labels[section])
        return _RIGHT if role == _Role.TextAlignmentRole else None

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DisplayRole:
            return shown(self.grid.cells[index.row()][index.column()])
        if role == _Role.TextAlignmentRole:
            return _RIGHT
        if index.row() not in self.marked_rows or index.column() not in self.marked_columns:
            return None
        if role == _Role.FontRole:
            font = QApplication.font()
            font.setBold(True)
            return font
        palette = QApplication.palette()
        return {_Role.BackgroundRole: palette.highlight(), _Role.ForegroundRole: palette.highlightedText()}.get(
            _Role(role)
        )


class GridView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._model = _Model()
        self.setModel(self._model)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(round(1.6 * self.fontMetrics().height()))

    @property
    def marked(self) -> list[tuple[int, int]]:
        return [(row, column) for row in self._model.marked_rows for column in self._model.marked_columns]

    def show_grid(self, grid: Grid | None) -> None:
        self._model.beginResetModel()
        self._model.grid = grid = grid or _EMPTY
        self._model.marked_rows = self._model.marked_columns = range(0)
        self._model.endResetModel()
        header, digit = self.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        header.setDefaultSectionSize(round(1.15 * digit * widest(grid)) + ems(self, 1.5))
        if not len(grid.columns.values):
            for place in range(header.count()):
                header.resizeSection(place, max(header.sectionSizeHint(place), header.defaultSectionSize()))
        # Not at an empty corner, such as the temperatures at which water is frozen.
        self.updateGeometries()
        filled = (place for cells in grid.cells[:1] for place, cell in enumerate(cells) if cell)
        self.horizontalScrollBar().setValue(next(filled, 0))

    def mark(self, row_value: float | None, column_value: float | None) -> None:
        model = self._model
        rows, columns = around(model.grid.rows, row_value), around(model.grid.columns, column_value)
        if row_value is None and column_value is None:
            rows = range(0)
        model.marked_rows, model.marked_columns = rows, columns
        self._centre()
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._centre()

    def _centre(self) -> None:
        if (rows := self._model.marked_rows) and (columns := self._model.marked_columns):
            self.scrollTo(self._model.index(rows[0], columns[0]), QTableView.ScrollHint.PositionAtCenter)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        if not (selection := self.selectionModel().selection()).isEmpty():
            block = selection.first()
            rows = self._model.grid.cells[block.top() : block.bottom() + 1]
            lines = ("\t".join(map(shown, cells[block.left() : block.right() + 1])) for cells in rows)
            QApplication.clipboard().setText("\n".join(lines).replace("\u2212", "-"))
