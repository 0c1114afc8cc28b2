"""The part of annex 1 round the cells that a job used."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from tripoint.engine.petroleum import annex1
from tripoint.engine.petroleum.annex1 import LookUp
from tripoint.engine.petroleum.methods.sheet import digits
from tripoint.engine.text import tr
from tripoint.gui.widgets.basic import fill, label

_SIZE = 5


class Excerpt(QWidget):
    """It is centred on the last determination. `used` holds the text of the marked cells."""

    def __init__(self) -> None:
        super().__init__()
        self.caption, self.table = label(role="muted"), QTableWidget(_SIZE, _SIZE)
        self.used: list[str] = []
        self._shown: Mapping[int, LookUp] = {}
        height = round(1.6 * self.fontMetrics().height())
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for header in (self.table.horizontalHeader(), self.table.verticalHeader()):
            header.setMinimumSectionSize(1)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setFixedHeight((_SIZE + 1) * height + 8)
        fill(self, label(tr("Annex 1: density at 20 °C, g/cm³"), "heading"), self.table, self.caption, spacing=4)
        self.hide()

    def show_look_ups(self, look_ups: Mapping[int, LookUp]) -> None:
        self.setVisible(bool(look_ups))
        if not look_ups or look_ups == self._shown:
            return
        self._shown, last = look_ups, look_ups[max(look_ups)]
        rows, columns = _round(last.row, annex1.ROWS), _round(last.column, annex1.COLUMNS)
        self.table.setVerticalHeaderLabels([f"{digits(annex1.row_t_c(row))} °C" for row in rows])
        self.table.setHorizontalHeaderLabels([digits(annex1.column_g_cm3(column)) for column in columns])
        places, self.used = {(found.row, found.column) for found in look_ups.values()}, []
        for y, row in enumerate(rows):
            for x, column in enumerate(columns):
                value, repaired = annex1.cell(row, column)
                item = QTableWidgetItem(digits(value) + "*" * repaired if value else "")
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                if (row, column) in places:
                    item.setBackground(self.palette().highlight())
                    item.setForeground(self.palette().highlightedText())
                    self.used.append(item.text())
                self.table.setItem(y, x, item)
        lines = (
            tr(
                "Determination {n}: row {row} °C, column {column}.",
                n=n,
                row=digits(found.row_t_c),
                column=digits(found.column_g_cm3),
            )
            for n, found in look_ups.items()
        )
        starred = any(annex1.cell(row, column)[1] for row in rows for column in columns)
        self.caption.setText("\n".join([*lines, *([f"* {tr('A repaired cell')}"] if starred else [])]))


def _round(place: int, count: int) -> range:
    start = min(max(place - _SIZE // 2, 0), count - _SIZE)
    return range(start, start + _SIZE)
