"""Editors of lists, curves and surfaces: a table with a live plot, which takes a paste."""

import calendar
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from windwright.design.schema import Axis, Curve, Numbers, Surface
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import Editor, edits
from windwright_studio.inspector.entry import from_text, to_text
from windwright_studio.inspector.preview import Line, Preview
from windwright_studio.widgets import column, label, link, row

Rows = list[list[Any]]
Index = QModelIndex | QPersistentModelIndex
TOP = QModelIndex()
ROLE = Qt.ItemDataRole


def rows_from_text(text: str) -> Rows:
    """The numbers in cells copied from a spreadsheet. Lines of headings are left out."""
    # Where tabs or semicolons part the cells, a comma inside one is a decimal comma.
    separator = r"[\t;]" if re.search(r"[\t;]", text) else r",\s+|\s+"
    if not re.search(r"[\t; ]", text.strip()) and ("." in text or re.search(r",.*,", text)):
        separator = ","
    rows = [[_cell(cell) for cell in re.split(separator, line)] for line in text.splitlines()]
    return [each for each in rows if any(isinstance(cell, int | float) for cell in each)]


def _cell(text: str) -> Any:
    # "1,200" could be either, so it is kept as it is and the design's checks ask about it.
    decimal_comma = re.fullmatch(r"\s*-?(\d+,(\d{1,2}|\d{4,})|0,\d+)\s*", text)
    return from_text(text.replace(",", ".") if decimal_comma else text)


class _Grid(QAbstractTableModel):
    """The editor's rows, and an empty one in which to add another."""

    def __init__(self, editor: "TableEditor") -> None:
        super().__init__(editor)
        self._editor = editor
        self.rows: Rows = []
        self.headings: list[str] = []

    def show_rows(self, rows: Rows, headings: list[str]) -> None:
        if (rows, headings) == (self.rows, self.headings):
            return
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
        names = {7: list(calendar.day_abbr), 12: list(calendar.month_abbr)[1:]}
        if section == len(self.rows):
            return "+"
        listed = len(self.headings) == 1 and len(self.rows) in names
        return names[len(self.rows)][section] if listed else str(section + 1)

    def data(self, index: Index, role: int = ROLE.DisplayRole) -> Any:
        if role not in (ROLE.DisplayRole, ROLE.EditRole):
            return None
        cells = self.rows[index.row()] if index.row() < len(self.rows) else []
        return to_text(cells[index.column()]) if index.column() < len(cells) else ""

    def setData(self, index: Index, value: Any, role: int = ROLE.EditRole) -> bool:
        if value == self.data(index):
            return True
        rows = [[*cells, *[0] * (len(self.headings) - len(cells))] for cells in self.rows]
        if index.row() == len(rows):
            rows.append([*rows[-1]] if rows else [0] * len(self.headings))
        rows[index.row()][index.column()] = _cell(value) or 0
        self._editor.write_rows(rows)
        return True


class TableEditor(Editor):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.grid, self.table, self.preview = _Grid(self), QTableView(), Preview()
        self.table.setModel(self.grid)
        self.table.setFixedHeight(190)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setDefaultSectionSize(22)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._add_action("Copy all", QKeySequence.StandardKey.Copy, self.copy)
        self._add_action("Paste over all", QKeySequence.StandardKey.Paste, self.paste)
        self._add_action("Delete rows", QKeySequence.StandardKey.Delete, self._delete_rows)
        self._summary = label(role="muted", wrap=True)
        self.opener = link("Edit", "Show or hide the table", self._toggle)
        self.paster = link("Paste", "Replace it with cells copied from a spreadsheet", self.paste)
        self._clearer = link("Clear", "Go back to the default", lambda: binding.write(None))
        buttons = row(self._summary, self.opener, self.paster, self._clearer, gap=0)
        buttons.setStretch(0, 1)
        column(self.preview, buttons, self.table, on=self, gap=2)
        self.table.hide()
        self.setFocusProxy(self.opener)

    @property
    def wide(self) -> bool:
        return bool(self.grid.rows or self.binding.parameter.unset) or not self.table.isHidden()

    def rows(self) -> Rows:
        raise NotImplementedError

    def value(self, rows: Rows) -> Any:
        raise NotImplementedError

    def headings(self) -> list[str]:
        raise NotImplementedError

    def plot(self, resolved: Any) -> tuple[list[Line], str, str]:
        """The lines, the x axis's label and the y axis's unit."""
        raise NotImplementedError

    def refresh(self) -> None:
        rows, resolved = self.rows(), self.binding.resolved
        self.grid.show_rows(rows, self.headings())
        unset = self.binding.parameter.unset or "not set"
        self._summary.setText(f"{len(rows):,} row{'s' * (len(rows) > 1)}" if rows else unset)
        self._clearer.setVisible(self.binding.raw is not None)
        if resolved is not None:
            self.preview.show_lines(*self.plot(resolved))
        elif not rows or not self.preview.lines:  # A mistake in passing leaves the table in place.
            self.preview.show_lines([])

    def write_rows(self, rows: Rows) -> None:
        self.binding.write(self.value(rows) if rows else None)

    def copy(self) -> None:
        lines = ("\t".join(map(to_text, cells)) for cells in self.rows())
        QGuiApplication.clipboard().setText("\n".join(lines))

    def paste(self) -> None:
        if rows := rows_from_text(QGuiApplication.clipboard().text()):
            self.write_rows(self.arranged(rows))
        else:
            self.binding.workspace.tell("The clipboard holds no numbers to paste.", failure=True)

    def arranged(self, pasted: Rows) -> Rows:
        return [[cell for cell in cells if cell is not None] for cells in pasted]

    def titled(self, axis: Axis) -> str:
        unit = self.binding.unit_of(axis.unit)
        return f"{axis.label} ({unit})" if unit else axis.label

    def _add_action(self, text: str, key: QKeySequence.StandardKey, slot: Any) -> None:
        action = QAction(text, self.table)
        action.setShortcut(key)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(slot)
        self.table.addAction(action)

    def _toggle(self) -> None:
        self.table.setVisible(self.table.isHidden())
        self.opener.setText("Edit" if self.table.isHidden() else "Hide")
        self.reshaped.emit()

    def _delete_rows(self) -> None:
        gone = {index.row() for index in self.table.selectedIndexes()}
        self.write_rows([cells for place, cells in enumerate(self.rows()) if place not in gone])


def _listed(raw: Any) -> list[Any]:
    return list(raw) if isinstance(raw, list | tuple) else [] if raw is None else [raw]


@edits(Numbers)
class NumbersEditor(TableEditor):
    def rows(self) -> Rows:
        return [[value] for value in _listed(self.binding.raw)]

    def value(self, rows: Rows) -> Any:
        return [cells[0] for cells in rows]

    def arranged(self, pasted: Rows) -> Rows:
        """One row of values, or the last of several columns."""
        rows = super().arranged(pasted)
        return [[cell] for cell in rows[0]] if len(rows) == 1 else [cells[-1:] for cells in rows]

    def headings(self) -> list[str]:
        return [self.titled(Axis("Value", self.binding.parameter.unit))]

    def plot(self, resolved: Any) -> tuple[list[Line], str, str]:
        values = np.atleast_1d(resolved)
        edges = np.repeat(np.arange(len(values) + 1.0), 2)[1:-1]
        return [(edges, np.repeat(values, 2))], "", self.binding.unit


@edits(Curve)
class CurveEditor(TableEditor):
    def _axes(self) -> tuple[Axis, Axis]:
        assert isinstance(self.binding.parameter, Curve)
        return self.binding.parameter.axes

    def rows(self) -> Rows:
        return [_listed(point) for point in _listed(self.binding.raw)]

    def value(self, rows: Rows) -> Any:
        return rows

    def arranged(self, pasted: Rows) -> Rows:
        """Two columns, or two long rows."""
        rows = super().arranged(pasted)
        across = len(rows) == 2 and len(rows[0]) == len(rows[1]) > 2
        return [list(point) for point in zip(*rows, strict=True)] if across else rows

    def headings(self) -> list[str]:
        return [self.titled(axis) for axis in self._axes()]

    def plot(self, resolved: Any) -> tuple[list[Line], str, str]:
        x, y = self._axes()
        return [(resolved[0], resolved[1])], self.titled(x), self.binding.unit_of(y.unit)


@edits(Surface)
class SurfaceEditor(TableEditor):
    """The first row holds the ys, and the first column the xs."""

    def _axes(self) -> tuple[Axis, Axis, Axis]:
        assert isinstance(self.binding.parameter, Surface)
        return self.binding.parameter.axes

    def rows(self) -> Rows:
        if not isinstance(raw := self.binding.raw, Mapping):
            return []
        body = zip(_listed(raw.get("x")), _listed(raw.get("values")), strict=False)
        return [[None, *_listed(raw.get("y"))], *([x, *_listed(cells)] for x, cells in body)]

    def value(self, rows: Rows) -> Any:
        body = rows[1:]
        return {"x": [r[0] for r in body], "y": rows[0][1:], "values": [r[1:] for r in body]}

    def arranged(self, pasted: Rows) -> Rows:
        first, *body = super().arranged(pasted)
        return [[None, *first[1 - len(body[0]) :]] if body else first, *body]

    def headings(self) -> list[str]:
        x, y, _ = self._axes()
        rows = self.rows()
        return [f"{x.label} ↓", *[y.label] * max(len(rows[0]) - 1 if rows else 0, 2)]

    def plot(self, resolved: Any) -> tuple[list[Line], str, str]:
        x, _, value = self._axes()
        lines = [(resolved.xs, values) for values in resolved.values.T]
        return lines, self.titled(x), self.binding.unit_of(value.unit)
