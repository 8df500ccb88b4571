"""A study's table: sortable, of any length, and ready for a spreadsheet."""

from itertools import chain, islice
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QGuiApplication
from PySide6.QtWidgets import QTableView

from windwright import StudyResult
from windwright.studies.result import Row
from windwright.studies.views import Cell, Table, cell_text
from windwright_studio import display_units, theme
from windwright_studio.panels.table import as_text, dress_table
from windwright_studio.studies.finished import is_usable
from windwright_studio.studies.wording import (
    column_title,
    in_shown_units,
    is_number,
    shown_cell,
    shown_text,
)
from windwright_studio.widgets import sentence, tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()
WIDEST_COLUMN = 260
MOST_CHOSEN = 50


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
        if orientation != Qt.Orientation.Horizontal or not section:
            return None
        if role == Role.TextAlignmentRole and self.table.cells:
            return _alignment(self.table.cells[0][section - 1])
        label = self.table.columns[section - 1].label
        return in_shown_units(label) if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in _ROLES:
            return None
        line, place, colours = self.order[index.row()], index.column() - 1, theme.current()
        design = self.design_at(index.row())
        row = {} if design is None else self.result.rows[design]
        if role == Role.ToolTipRole:
            return tip(_remark(row) or ("Make this the design" if place < 0 and row else ""))
        if role == Role.ForegroundRole:
            plain = colours.muted if row.get("feasible") is False else colours.text
            return QColor(
                colours.error if row.get("error") else plain if place >= 0 else colours.accent
            )
        if place < 0:
            return self._offer(design) if role == Role.DisplayRole else None
        cell = self.table.cells[line][place]
        if role == Role.TextAlignmentRole:
            return _alignment(cell)
        return shown_text(cell, self.table.units(line)[place], self.result.currency)

    def _offer(self, design: int | None) -> str:
        if design is None:
            return ""
        if self.result.rows[design].get("error"):
            return "✕ Failed"
        if not is_usable(self.result.rows[design]):
            return "No size"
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
        table, currency = self.table, self.result.currency
        titles = [column_title(each, currency) for each in table.columns]
        titles += ["Unit"] * bool(table.line_units)
        lines = [[as_text(title.replace("(%)", "(share)")) for title in titles]]
        for line in self.order:
            cells = list(map(shown_cell, table.cells[line], table.units(line)))
            for unit in table.line_units[line : line + 1]:
                unit = display_units.conversion(unit).unit
                cells.append("share" if unit == "%" else unit.replace("$", currency))
            lines.append(list(map(_for_sheet, cells)))
        return "\n".join(map("\t".join, lines))


_ROLES = (Role.DisplayRole, Role.ToolTipRole, Role.ForegroundRole, Role.TextAlignmentRole)


def _alignment(cell: Cell) -> Qt.AlignmentFlag:
    right = cell is None or is_number(cell)
    side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


def _remark(row: Row) -> str:
    missed = "It misses a requirement" if row.get("feasible") is False else ""
    return sentence(in_shown_units(row.get("error") or row.get("explanation") or missed))


def _for_sheet(cell: Cell) -> str:
    if isinstance(cell, str):
        return as_text(cell)
    return "" if cell is None else f"{cell:.10g}" if is_number(cell) else cell_text(cell)


class StudyTable(QTableView):
    used = Signal(int)
    picked = Signal(object)
    """The user has selected these of the study's rows."""

    def __init__(self) -> None:
        super().__init__()
        self.lines = StudyModel()
        self.lines.setParent(self)
        self.setModel(self.lines)
        dress_table(self, "Copy the table", self.copy)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        self.setSortingEnabled(True)
        self.verticalHeader().hide()
        self.horizontalHeader().setResizeContentsPrecision(30)
        self.clicked.connect(self._click)
        self._chosen: list[int] = []
        self._selecting = False
        self.selectionModel().selectionChanged.connect(self._pick)
        self.lines.modelReset.connect(lambda: self.select_designs(self._chosen, scroll=False))

    def show_table(self, table: Table, result: StudyResult) -> None:
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.lines.load(table, result)
        self.resizeColumnsToContents()
        for place in range(1, self.lines.columnCount()):
            self.setColumnWidth(place, min(self.columnWidth(place), WIDEST_COLUMN))
        self.setColumnHidden(0, not table.designs)
        if table.designs:
            self.setColumnWidth(0, 68)

    def select_designs(self, designs: list[int], scroll: bool = True) -> None:
        self._chosen, self._selecting = designs, True
        listed, flag = self.lines.table.designs, QItemSelectionModel.SelectionFlag
        self.clearSelection()
        for design in (each for each in designs if each in listed):
            index = self.lines.index(self.lines.order.index(listed.index(design)), 0)
            self.selectionModel().select(index, flag.Select | flag.Rows)
            if scroll:
                self.scrollTo(index)
        self._selecting = False

    def copy(self) -> None:
        QGuiApplication.clipboard().setText(self.lines.as_text())

    def _pick(self) -> None:
        if not self._selecting:
            spans = (
                range(each.top(), each.bottom() + 1)
                for each in self.selectionModel().selection().toList()
            )
            designs = map(self.lines.design_at, islice(chain(*spans), MOST_CHOSEN))
            self._chosen = [each for each in designs if each is not None]
            self.picked.emit(self._chosen)

    def _click(self, index: QModelIndex) -> None:
        plain = QGuiApplication.keyboardModifiers() == Qt.KeyboardModifier.NoModifier
        if plain and index.column() == 0 and index.data() == "Use":
            self.used.emit(self.lines.design_at(index.row()))
