"""The editor of twelve monthly or seven daily values: a cell for each, under a live plot."""

import calendar
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from windwright.design.schema import Numbers, Parameter
from windwright_studio import display_units
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import LineEditor, edits
from windwright_studio.inspector.entry import as_shown, as_written, is_number, to_text
from windwright_studio.inspector.pasting import NO_NUMBERS, cell_value, values_from_text
from windwright_studio.inspector.preview import Preview, Sketch
from windwright_studio.inspector.starters import usual_numbers
from windwright_studio.inspector.tables import steps
from windwright_studio.widgets import column, label, link, row

NAMES = {12: list(calendar.month_abbr)[1:], 7: list(calendar.day_abbr)}
CELL_DIGITS = 3


class Cell(QLineEdit):
    pasted = Signal()
    entered = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        pasting = event.matches(QKeySequence.StandardKey.Paste)
        if pasting and len(values_from_text(QGuiApplication.clipboard().text())) > 1:
            self.setModified(False)
            self.pasted.emit()
            return
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.entered.emit()


@edits(Numbers)
class MonthsEditor(LineEditor):
    """Until the cells are asked for, a line takes one value for all, where that is allowed."""

    @classmethod
    def serves(cls, parameter: Parameter[Any]) -> bool:
        return isinstance(parameter, Numbers) and max(parameter.lengths, default=0) in NAMES

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        assert isinstance(binding.parameter, Numbers)
        self.names = NAMES[max(binding.parameter.lengths)]
        self._takes_one, self._asked = 1 in binding.parameter.lengths, False
        self.cells = [Cell(alignment=Qt.AlignmentFlag.AlignCenter) for _ in self.names]
        self.preview, self.summary, self._body = Preview(84), label(role="muted"), QWidget()
        self._unset = label(binding.parameter.unset or "not set", "muted", wrap=True)
        by = "By month" if len(self.names) == 12 else "By day"
        self.opener = link(by, "Give a value for each", self.open)
        self.paster = link("Paste", "A row or a column from a spreadsheet", self.paste)
        self.clearer = link("Clear", "Go back to the default", self._clear)
        self.line.addWidget(self._unset, 1)
        self.line.addWidget(self.opener)
        footer = row(self.summary, None, self.paster, self.clearer, gap=0)
        column(self._grid(), footer, self.preview, on=self._body, gap=2)
        self.lines.addWidget(self._body)

    def _grid(self) -> QGridLayout:
        grid, across = QGridLayout(), 6 if len(self.cells) == 12 else 7
        grid.setSpacing(2)
        for place, (name, cell) in enumerate(zip(self.names, self.cells, strict=True)):
            heading = label(name, "muted")
            heading.setAlignment(Qt.AlignmentFlag.AlignCenter)
            grid.addWidget(heading, 2 * (place // across), place % across)
            grid.addWidget(cell, 2 * (place // across) + 1, place % across)
            cell.setAccessibleName(name)
            cell.setStyleSheet("padding: 3px 0")
            cell.editingFinished.connect(partial(self._commit_cell, place))
            cell.pasted.connect(partial(self.paste, place))
        for cell, following in pairwise(self.cells):
            cell.entered.connect(partial(following.setFocus, Qt.FocusReason.TabFocusReason))
        return grid

    @property
    def _spread(self) -> bool:
        return self._asked or (isinstance(raw := self.binding.raw, list) and len(raw) != 1)

    @property
    def wide(self) -> bool:
        return self._spread or len(self.binding.parameter.unset) > 10

    def open(self) -> None:
        self._asked = True
        self.reshaped.emit()
        self.cells[0].setFocus()
        self.cells[0].selectAll()

    def _values(self) -> list[Any]:
        raw, count = self.binding.raw, len(self.cells)
        if raw is None:
            return usual_numbers(self.binding.parameter.name, self.binding.siblings)
        values = raw if isinstance(raw, list) else [raw]
        return values * count if len(values) == 1 else values[:count]

    def refresh(self) -> None:
        super().refresh()
        if isinstance(self.binding.raw, list):
            self._asked = False  # So that the cells go again with their values.
        binding, spread = self.binding, self._spread
        self.entry.setVisible(self._takes_one and not spread)
        self._unset.setVisible(not (self._takes_one or spread))
        self.opener.setHidden(spread)
        self._body.setVisible(spread)
        self.setFocusProxy(
            self.cells[0] if spread else self.entry if self._takes_one else self.opener
        )
        if spread:
            texts = map(to_text, as_shown(self._values(), binding.conversion, CELL_DIGITS))
            for cell in self.cells:
                if (text := next(texts, "")) != cell.text() and not cell.isModified():
                    cell.setText(text)
                    cell.setCursorPosition(0)
            self._plot()

    def _plot(self) -> None:
        binding, values = self.binding, self._values()
        if binding.resolved is not None:
            values = np.broadcast_to(binding.resolved, len(self.cells)).tolist()
        if not (values and all(map(is_number, values))):
            self.summary.setText(binding.conversion.unit)
            self.preview.setVisible(bool(values and self.preview.lines))
            return  # A mistake in passing leaves the plot in place.
        currency = binding.workspace.document.currency
        mean = display_units.figure(float(np.mean(values)), binding.unit, currency)
        self.summary.setText(f"Mean {mean}")
        ticks = [(place + 0.5, name[0]) for place, name in enumerate(self.names)]
        title = (binding.parameter.label, binding.unit)
        self.preview.draw(
            Sketch([steps(np.array(values, float))], y=title, x_ticks=ticks), currency
        )

    def _commit_cell(self, place: int) -> None:
        cell = self.cells[place]
        if cell.isModified():
            cell.setModified(False)
            typed = values_from_text(cell.text())
            if len(typed) > 1 and all(map(is_number, typed)):
                self._write_from(place, typed)
            elif cell.text().strip():
                self._write_from(place, [cell_value(cell.text())])
            self.refresh()

    def paste(self, place: int = 0) -> None:
        values, count = values_from_text(QGuiApplication.clipboard().text()), len(self.cells)
        if not values:
            self.binding.workspace.tell(NO_NUMBERS, failure=True)
        elif len(values) > count:
            message = f"The clipboard holds {len(values)} values, and there are {count} cells."
            self.binding.workspace.tell(message, failure=True)
        else:
            self._write_from(0 if len(values) == count else place, values)

    def _write_from(self, place: int, typed: list[Any]) -> None:
        """Cells that have no value yet take the first, so that the list is whole at once."""
        typed, count = as_written(typed, self.binding.conversion), len(self.cells)
        values = [*self._values(), *typed[:1] * count][:count]
        values[place : place + len(typed)] = typed
        self.binding.write(values[:count])

    def _clear(self) -> None:
        self._asked = False
        self.binding.write(None)
        self.reshaped.emit()
