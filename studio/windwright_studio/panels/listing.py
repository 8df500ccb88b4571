"""Every variable in every step. Only the cells in sight are ever put into words."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTableView

from windwright import Result
from windwright_studio import display_units
from windwright_studio.panels.base import Panel
from windwright_studio.panels.controls import Shown, footer
from windwright_studio.panels.table import RIGHT, as_text, dress_table
from windwright_studio.panels.traces import span_in_words
from windwright_studio.simulation import Outcome
from windwright_studio.widgets import column, label, tip
from windwright_studio.workspace import Workspace

MOST_COPIED = 1_000_000
"""Cells, which take about a second."""
Role = Qt.ItemDataRole
Index = QModelIndex | QPersistentModelIndex
TOP = QModelIndex()


class Steps(QAbstractTableModel):
    result: Result | None = None
    paths: Sequence[str] = ()

    def show_series(self, result: Result | None, paths: Sequence[str]) -> None:
        """With the same rows and columns, the view keeps its place."""
        clocks = [each and each.series_clock for each in (self.result, result)]
        if (clocks[0], self.paths) == (clocks[1], paths):
            self.result = result
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, max(len(paths) - 1, 0))
            return
        self.beginResetModel()
        self.result, self.paths = result, paths
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return self.result.series_clock.count if self.result and not parent.isValid() else 0

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.paths)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            cell = self._column(index.column(), slice(index.row(), index.row() + 1))
            return display_units.figure(cell.values[0])
        return RIGHT if role == Role.TextAlignmentRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole or not self.result:
            return RIGHT if role == Role.TextAlignmentRole else None
        if orientation is Qt.Orientation.Vertical:
            return self.result.series_clock.label(section)
        return self.title(section).replace(".", "\n", 1)

    def title(self, place: int) -> str:
        assert self.result
        path, currency = self.paths[place], self.result.costs["currency"]
        return display_units.titled(path, self.result.series_units[path], currency)

    def text(self, rows: range, columns: Sequence[int]) -> str:
        """Some cells under their headings, as a spreadsheet takes them."""
        assert self.result
        part, clock = slice(rows.start, rows.stop), self.result.series_clock
        numbers = np.column_stack([self._column(place, part).values for place in columns]).tolist()
        lines = [["Time", *(as_text(self.title(place)) for place in columns)]] + [
            [clock.label(step), *(f"{number:.10g}" for number in line)]
            for step, line in zip(rows, numbers, strict=True)
        ]
        return "\n".join("\t".join(line) for line in lines)

    def _column(self, place: int, part: slice) -> Shown:
        assert self.result
        return Shown.series(self.result, self.paths[place], part)


class ListingPanel(Panel):
    title = "Steps"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.steps, self.table = Steps(self), QTableView()
        self.table.setModel(self.steps)
        dress_table(self.table, "Copy the selection, or else all", self.copy)
        self.table.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        for header in (self.table.horizontalHeader(), self.table.verticalHeader()):
            # A header that shares the selection walks every row of it, each time that it is drawn.
            header.setSelectionModel(QItemSelectionModel(self.steps, header))
        self.filter = QLineEdit(placeholderText="Filter the columns", clearButtonEnabled=True)
        self.filter.setToolTip(tip("Show variables with any of these words: 'battery unmet'"))
        self.filter.setFixedWidth(210)
        self.filter.setStyleSheet("QLineEdit { padding: 1px 5px }")
        self.filter.textChanged.connect(self._fill)
        self.note = label(role="muted")
        column(self.table, footer(self.filter, None, self.note), on=self, gap=3)
        self._result: Result | None = None

    def show_outcome(self, outcome: Outcome) -> None:
        self._result = outcome.result
        self._fill()

    def forget(self) -> None:
        self._result = None
        self.steps.show_series(None, ())

    def copy(self) -> None:
        rows, columns = range(self.steps.rowCount()), range(self.steps.columnCount())
        selection = self.table.selectionModel().selection()
        if not selection.isEmpty() and (area := selection.at(0)).height() * area.width() > 1:
            rows, columns = rows[area.top() : area.bottom() + 1], columns[area.left() :]
            columns = columns[: area.width()]
        if (cells := len(rows) * len(columns)) > MOST_COPIED:
            message = f"Not copied: {cells:,} cells are more than {MOST_COPIED:,}."
            self.workspace.tell(f"{message} Filter the columns, or select some.", failure=True)
        elif cells:
            QGuiApplication.clipboard().setText(self.steps.text(rows, columns))

    def _fill(self) -> None:
        if not (result := self._result):
            return
        words = self.filter.text().lower().split() or [""]
        paths = [path for path in result.series if any(word in path.lower() for word in words)]
        self.steps.show_series(result, [p for p in paths if not p.startswith("wires.")])
        width = self.table.fontMetrics().horizontalAdvance
        for place in range(self.steps.columnCount()):
            widest = max(map(width, self.steps.title(place).split(".", 1)))
            self.table.setColumnWidth(place, max(widest + 18, 70))
        self.table.viewport().update()
        clock = result.series_clock
        each = "steps of" if clock.step == result.clock.step else "means over"
        self.note.setText(
            f"{self.steps.columnCount()} variables, {clock.count:,} {each} "
            f"{span_in_words(clock.step)}, in site time"
        )
