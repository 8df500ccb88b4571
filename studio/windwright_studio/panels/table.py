"""A table of results, which copies into a spreadsheet."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView, QTableWidget, QTableWidgetItem

from windwright_studio.widgets import tip

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Cell(NamedTuple):
    text: str
    number: float | None = None
    """What is copied in place of the text. A cell with a number is set to the right."""
    help: str = ""
    strong: bool = False


def as_text(text: str) -> str:
    """What a spreadsheet takes as one cell, and never as a formula."""
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@", '"')) else text


def dress_table(table: QTableView, copying: str, copy: Callable[[], None]) -> None:
    """Give a table the look of results, and a command that copies it."""
    table.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
    table.setShowGrid(False)
    table.setWordWrap(False)
    table.setAlternatingRowColors(True)
    table.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    table.verticalHeader().setDefaultSectionSize(23)
    table.horizontalHeader().setHighlightSections(False)
    table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
    action = QAction(copying, table)
    action.setShortcut(QKeySequence.StandardKey.Copy)
    action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    action.triggered.connect(copy)
    table.addAction(action)
    table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)


class ResultTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.headings: Sequence[str] = ()
        self.rows: Sequence[Sequence[Cell]] = ()
        dress_table(self, "Copy the table", self.copy)
        self.verticalHeader().hide()

    def show_rows(self, headings: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
        self.headings, self.rows = headings, rows
        self.setColumnCount(len(headings))
        self.setRowCount(len(rows))
        for place, heading in enumerate(headings):
            numeric = any(cells[place].number is not None for cells in rows)
            self.setHorizontalHeaderItem(place, self._item(Cell(heading), numeric))
            for line, cells in enumerate(rows):
                self.setItem(line, place, self._item(cells[place], numeric))
        for place in range(len(headings) - self.horizontalHeader().stretchLastSection()):
            self.resizeColumnToContents(place)

    def copy(self) -> None:
        lines = [[as_text(heading) for heading in self.headings]] + [
            [as_text(cell.text) if cell.number is None else f"{cell.number:.10g}" for cell in cells]
            for cells in self.rows
        ]
        QGuiApplication.clipboard().setText("\n".join("\t".join(line) for line in lines))

    def _item(self, cell: Cell, numeric: bool) -> QTableWidgetItem:
        item = QTableWidgetItem(cell.text)
        item.setTextAlignment(RIGHT if numeric else LEFT)
        if cell.help:
            item.setToolTip(tip(cell.help))
        if cell.strong:
            font = self.font()
            font.setBold(True)
            item.setFont(font)
        return item
