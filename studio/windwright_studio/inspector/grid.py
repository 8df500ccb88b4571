"""A table of cells that the user types in, whose last row adds another."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from windwright_studio.display_units import Conversion
from windwright_studio.inspector.entry import as_shown, as_written, to_text
from windwright_studio.inspector.pasting import Rows, cell_value

Index = QModelIndex | QPersistentModelIndex
TOP = QModelIndex()
ROLE = Qt.ItemDataRole
ROW_HEIGHT, MOST_ROWS = 22, 9


class Grid(QAbstractTableModel):
    """Its rows are as written in the design, and are shown in the display units."""

    edited = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.rows: Rows = []
        self.headings: list[str] = []
        self.row_names: Sequence[str] = ()
        self.conversions: Sequence[Conversion] = ()
        """For each column. The last serves any further ones."""

    def show_rows(self, rows: Rows, headings: list[str], row_names: Sequence[str]) -> None:
        if (rows, headings, row_names) == (self.rows, self.headings, self.row_names):
            return
        self.row_names = row_names
        if headings != self.headings or len(rows) < len(self.rows):
            self.beginResetModel()
            self.rows, self.headings = rows, headings
            self.endResetModel()
        elif len(rows) > len(self.rows):
            self.beginInsertRows(TOP, len(self.rows) + 1, len(rows))
            self.rows = rows
            self.endInsertRows()
        self.rows = rows
        self.dataChanged.emit(self.index(0, 0), self.index(len(rows), len(headings) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(rows))

    def conversion(self, column: int) -> Conversion:
        return self.conversions[min(column, len(self.conversions) - 1)]

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.rows) + 1

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, side: Qt.Orientation, role: int = ROLE.DisplayRole) -> Any:
        if role != ROLE.DisplayRole:
            return None
        if side == Qt.Orientation.Horizontal:
            return self.headings[section]
        if section == len(self.rows):
            return "+"
        return self.row_names[section] if section < len(self.row_names) else str(section + 1)

    def data(self, index: Index, role: int = ROLE.DisplayRole) -> Any:
        if role not in (ROLE.DisplayRole, ROLE.EditRole):
            return None
        cells = self.rows[index.row()] if index.row() < len(self.rows) else []
        if index.column() >= len(cells):
            return ""
        return to_text(as_shown(cells[index.column()], self.conversion(index.column())))

    def setData(self, index: Index, value: Any, role: int = ROLE.EditRole) -> bool:
        if value == self.data(index):
            return True
        rows = [[*cells, *[0] * (len(self.headings) - len(cells))] for cells in self.rows]
        if index.row() == len(rows):
            rows.append([*rows[-1]] if rows else [0] * len(self.headings))
        typed = cell_value(value) or 0
        rows[index.row()][index.column()] = as_written(typed, self.conversion(index.column()))
        self.edited.emit(rows)
        return True


class GridView(QTableView):
    """Enter goes on to the next cell, so that a table can be typed straight in."""

    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self.setModel(grid)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().setMinimumSectionSize(ROW_HEIGHT)
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setEditTriggers(self.editTriggers() | QTableView.EditTrigger.SelectedClicked)

    def fit(self) -> None:
        rows = min(max(self.model().rowCount(), 3), MOST_ROWS)
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows * ROW_HEIGHT + 2)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            onward = self.moveCursor(
                QTableView.CursorAction.MoveNext, Qt.KeyboardModifier.NoModifier
            )
            self.setCurrentIndex(onward)
