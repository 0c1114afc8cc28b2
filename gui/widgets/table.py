"""A read-only table of text. Ctrl+C copies the chosen rows for a spreadsheet."""

from collections.abc import Collection, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class _Model(QAbstractTableModel):
    def __init__(self, header: Sequence[str], align: str) -> None:
        super().__init__()
        self.header, self.align = list(header), align.ljust(len(header), "l")
        self.rows: Sequence[Sequence[str]] = ()
        self.struck: Collection[int] = ()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.header)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self._alignment(section)
        return self.header[section] if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.rows[index.row()][index.column()]
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self._alignment(index.column())
        if role == Qt.ItemDataRole.FontRole and index.row() in self.struck:
            font = QFont()
            font.setStrikeOut(True)
            return font
        return None

    def _alignment(self, section: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if self.align[section] == "r" else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter


class TextTable(QTableView):
    """`align` has l or r for each column, and `empty` is shown while there is no row. A double click or Enter sends
    `opened` with the row's index."""

    opened = Signal(int)

    def __init__(self, header: Sequence[str], align: str = "", empty: str = "") -> None:
        super().__init__()
        self._model, self.empty = _Model(header, align), empty
        self.setModel(self._model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(round(1.7 * self.fontMetrics().height()))
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.horizontalHeader().setResizeContentsPrecision(40)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.doubleClicked.connect(lambda index: self.opened.emit(index.row()))
        self._fit()

    @property
    def rows(self) -> Sequence[Sequence[str]]:
        return self._model.rows

    def set_rows(self, rows: Sequence[Sequence[str]], struck: Collection[int] = ()) -> None:
        """`struck` rows are crossed out. Rows added at the end leave the selection and the view where they are."""
        model, had = self._model, len(self._model.rows)
        if rows == model.rows and struck == model.struck:
            return
        if 0 < had < len(rows) and struck == model.struck and rows[:had] == model.rows:
            following = self.rowAt(self.viewport().height() + self.rowHeight(0)) < 0  # the last row is in sight
            model.beginInsertRows(_ROOT, had, len(rows) - 1)
            model.rows = rows
            model.endInsertRows()
            if had < 40:
                self._fit()
            if following and self.isVisible():
                self.scrollToBottom()
        else:
            model.beginResetModel()
            model.rows, model.struck = rows, struck
            model.endResetModel()
            self._fit()

    def chosen(self) -> list[int]:
        return sorted(index.row() for index in self.selectionModel().selectedRows())

    def choose_first(self) -> None:
        """Unless a row is chosen already; the buttons beside a list then always have something to act on."""
        if self.rows and not self.chosen():
            self.selectRow(0)

    def open_chosen(self) -> None:
        for place in self.chosen()[:1]:
            self.opened.emit(place)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            QApplication.clipboard().setText(
                "\n".join("\t".join(map(for_spreadsheet, self.rows[i])) for i in self.chosen())
            )
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.opened.emit(self.currentIndex().row())
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows and self.empty:
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(10, 0, -10, 0), flags, self.empty)

    def _fit(self) -> None:
        header, em = self.horizontalHeader(), self.fontMetrics().horizontalAdvance("M")
        for place in range(header.count()):
            wanted = max(self.sizeHintForColumn(place), header.sectionSizeHint(place))
            header.resizeSection(place, min(wanted + em // 2, 36 * em))


def for_spreadsheet(cell: str) -> str:
    """A cell as a spreadsheet should take it: one cell, a number if it is one, and never a formula."""
    text = " ".join(cell.split())
    plain = text.replace("\u2212", "-")
    if plain.lstrip("+-").replace(",", ".").replace(".", "", 1).isdigit():
        return plain
    return f"'{text}" if text.startswith(("=", "+", "-", "@", '"')) else text
