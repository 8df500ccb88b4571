"""A study's table: sortable, of any length, and ready for a spreadsheet."""

import csv
import io
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QTableView

from windwright import StudyResult
from windwright.studies.views import Cell, Table, cell_text
from windwright_studio import theme
from windwright_studio.widgets import tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()
WIDEST_COLUMN = 260


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


class StudyModel(QAbstractTableModel):
    """Its first column makes a line the design, or says that the line failed."""

    def __init__(self) -> None:
        super().__init__()
        self.table, self.result = Table("", [], []), StudyResult({"rows": [], "currency": ""})
        self.order: list[int] = []
        self.in_use: int | None = None

    def load(self, table: Table, result: StudyResult) -> None:
        self.beginResetModel()
        self.table, self.result, self.order = table, result, list(range(len(table.cells)))
        self.endResetModel()

    def design_at(self, line: int) -> int | None:
        designs = self.table.designs
        return designs[self.order[line]] if designs and line >= 0 else None

    def rowCount(self, parent: Index = TOP) -> int:
        return len(self.order)

    def columnCount(self, parent: Index = TOP) -> int:
        return len(self.table.columns) + 1

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return self.table.columns[section - 1].label if section else ""
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in _ROLES:
            return None
        line, place, colours = self.order[index.row()], index.column() - 1, theme.current()
        design = self.design_at(index.row())
        row = {} if design is None else self.result.rows[design]
        if role == Role.ToolTipRole:
            return tip(row.get("error") or ("Make this the design" if place < 0 else ""))
        if role == Role.ForegroundRole:
            plain = colours.muted if row.get("feasible") is False else colours.text
            return QColor(colours.error if row.get("error") else plain if place >= 0 else colours.accent)
        if place < 0:
            return self._offer(design) if role == Role.DisplayRole else None
        cell = self.table.cells[line][place]
        if role == Role.TextAlignmentRole:
            right = cell is None or _is_number(cell)
            side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        return cell_text(cell, self.table.units(line)[place], self.result.currency)

    def _offer(self, design: int | None) -> str:
        if design is None:
            return ""
        if self.result.rows[design].get("error"):
            return "✕ Failed"
        return "✓ In use" if design == self.in_use else "Use"

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Lines with no value come last either way. The first column restores the study's order."""
        self.beginResetModel()
        self.order = list(range(len(self.table.cells)))
        if column > 0:
            cells = [line[column - 1] for line in self.table.cells]
            known = [line for line in self.order if cells[line] is not None]
            known.sort(
                key=lambda line: (isinstance(cells[line], str), cells[line]),
                reverse=order == Qt.SortOrder.DescendingOrder,
            )
            self.order = known + [line for line in self.order if cells[line] is None]
        self.endResetModel()

    def as_text(self) -> str:
        """Bare numbers, with the units in the headings. Shares are fractions."""
        text, currency = io.StringIO(), self.result.currency
        writer = csv.writer(text, "excel-tab", lineterminator="\n")
        units = ("share" if c.unit == "%" else c.unit.replace("$", currency) for c in self.table.columns)
        pairs = zip(self.table.columns, units, strict=True)
        writer.writerow(f"{each.label} ({unit})" if unit else each.label for each, unit in pairs)
        writer.writerows(map(_for_sheet, self.table.cells[line]) for line in self.order)
        return text.getvalue()


_ROLES = (Role.DisplayRole, Role.ToolTipRole, Role.ForegroundRole, Role.TextAlignmentRole)


def _for_sheet(cell: Cell) -> str:
    if isinstance(cell, str):  # A spreadsheet would take these for formulas.
        return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell
    return "" if cell is None else f"{cell:.10g}" if _is_number(cell) else cell_text(cell)


class StudyTable(QTableView):
    used = Signal(int)
    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.lines = StudyModel()
        self.lines.setParent(self)
        self.setModel(self.lines)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setSortingEnabled(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(23)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(30)
        action = self.addAction("Copy the table")
        action.setShortcut(QKeySequence.StandardKey.Copy)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(self.copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.clicked.connect(self._click)
        self.selectionModel().currentRowChanged.connect(self._pick)

    def show_table(self, table: Table, result: StudyResult) -> None:
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.lines.load(table, result)
        self.resizeColumnsToContents()
        for place in range(1, self.lines.columnCount()):
            self.setColumnWidth(place, min(self.columnWidth(place), WIDEST_COLUMN))
        self.setColumnHidden(0, not table.designs)
        if table.designs:
            self.setColumnWidth(0, 68)

    def select_design(self, design: int | None) -> None:
        designs = self.lines.table.designs
        if design is None or design not in designs:
            self.clearSelection()
        elif self.lines.design_at(self.currentIndex().row()) != design or not self.selectedIndexes():
            self.selectRow(self.lines.order.index(designs.index(design)))

    def copy(self) -> None:
        QGuiApplication.clipboard().setText(self.lines.as_text())

    def _pick(self, index: QModelIndex) -> None:
        self.picked.emit(self.lines.design_at(index.row()))

    def _click(self, index: QModelIndex) -> None:
        if index.column() == 0 and index.data() == "Use":
            self.used.emit(self.lines.design_at(index.row()))
