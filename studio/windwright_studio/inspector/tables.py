"""Editors of lists, curves and surfaces: a table with a live plot, which takes a paste."""

import calendar
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence

from windwright.design.schema import Axis, Curve, Numbers, Surface
from windwright.physics.arrays import Floats
from windwright.records.series import SERIES_UNIT
from windwright_studio import display_units
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import Editor, edits
from windwright_studio.inspector.entry import as_shown, as_written, to_text
from windwright_studio.inspector.grid import Grid, GridView
from windwright_studio.inspector.pasting import NO_NUMBERS, Rows, rows_from_text, values_from_text
from windwright_studio.inspector.preview import Line, Preview, Sketch
from windwright_studio.inspector.starters import usual_numbers
from windwright_studio.inspector.superseding import write_over
from windwright_studio.widgets import column, label, link, row


def steps(values: Floats, width: float = 1.0) -> Line:
    """Values that each hold for a while, as a line."""
    return np.repeat(np.arange(len(values) + 1.0) * width, 2)[1:-1], np.repeat(values, 2)


class TableEditor(Editor):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.grid, self.preview = Grid(self), Preview()
        self.table = GridView(self.grid)
        self.grid.edited.connect(self.write_rows)
        self._add_action("Copy all", QKeySequence.StandardKey.Copy, self.copy)
        self._add_action("Paste over all", QKeySequence.StandardKey.Paste, self.paste)
        self._add_action("Delete rows", QKeySequence.StandardKey.Delete, self._delete_rows)
        self._summary = label(role="muted", wrap=True)
        self.opener = link("Edit", "Show or hide the table", self._toggle)
        self.paster = link("Paste", "Replace it with cells copied from a spreadsheet", self.paste)
        self.clearer = link("Clear", "Go back to the default", lambda: binding.write(None))
        self.buttons = row(self._summary, self.opener, self.paster, self.clearer, gap=0)
        self.buttons.setStretch(0, 1)
        column(self.preview, self.buttons, self.table, on=self, gap=2)
        self.table.hide()
        self.setFocusProxy(self.opener)

    @property
    def wide(self) -> bool:
        binding = self.binding
        return bool(binding.raw or binding.parameter.unset) or not self.table.isHidden()

    def rows(self) -> Rows:
        raise NotImplementedError

    def value(self, rows: Rows) -> Any:
        raise NotImplementedError

    def columns(self) -> Sequence[Axis]:
        raise NotImplementedError

    def sketch(self, resolved: Any) -> Sketch:
        raise NotImplementedError

    def arranged(self, text: str) -> Rows:
        """The rows in pasted text."""
        return [[cell for cell in cells if cell is not None] for cells in rows_from_text(text)]

    def row_names(self, count: int) -> Sequence[str]:
        return ()

    def named(self, axis: Axis) -> tuple[str, str]:
        return axis.label, self.binding.unit_of(axis.unit)

    def refresh(self) -> None:
        binding, rows = self.binding, self.rows()
        currency, named = binding.workspace.document.currency, [*map(self.named, self.columns())]
        self.grid.conversions = [display_units.conversion(unit) for _, unit in named]
        headings = [display_units.titled(*each, currency) for each in named]
        self.grid.show_rows(rows, headings, self.row_names(len(rows)))
        self.table.fit()
        count = f"{len(rows):,} row{'s' * (len(rows) > 1)}"
        self._summary.setText(count if binding.raw else binding.parameter.unset or "not set")
        self.clearer.setVisible(binding.raw is not None)
        if binding.raw is None:
            self.preview.draw(Sketch())
        elif binding.resolved is not None:  # A mistake in passing leaves the table in place.
            self.preview.draw(self.sketch(binding.resolved), currency)

    def write_rows(self, rows: Rows) -> None:
        write_over(self.binding, self.value(rows) if rows else None)

    def copy(self) -> None:
        lines = ("\t".join(map(to_text, cells)) for cells in self._converted(self.rows(), as_shown))
        QGuiApplication.clipboard().setText("\n".join(lines))

    def paste(self) -> None:
        if rows := self.arranged(QGuiApplication.clipboard().text()):
            self.write_rows(self._converted(rows, as_written))
        else:
            self.binding.workspace.tell(NO_NUMBERS, failure=True)

    def open(self) -> None:
        if self.table.isHidden():
            self._toggle()

    def _converted(self, rows: Rows, convert: Callable[[Any, Any], Any]) -> Rows:
        return [[convert(each, self.grid.conversion(i)) for i, each in enumerate(r)] for r in rows]

    def _add_action(self, text: str, key: QKeySequence.StandardKey, slot: Any) -> None:
        action = QAction(text, self.table)
        action.setShortcut(key)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(slot)
        self.table.addAction(action)

    def _toggle(self) -> None:
        opening = self.table.isHidden()
        self.table.setVisible(opening)
        self.opener.setText("Hide" if opening else "Edit")
        self.reshaped.emit()
        if opening:
            self.table.setCurrentIndex(self.grid.index(0, 0))
            self.table.setFocus()

    def _delete_rows(self) -> None:
        gone = {index.row() for index in self.table.selectedIndexes()}
        self.write_rows([cells for place, cells in enumerate(self.rows()) if place not in gone])


def _listed(raw: Any) -> list[Any]:
    return list(raw) if isinstance(raw, list | tuple) else [] if raw is None else [raw]


@edits(Numbers)
class NumbersEditor(TableEditor):
    def rows(self) -> Rows:
        binding = self.binding
        values = _listed(binding.raw) or usual_numbers(binding.parameter.name, binding.siblings)
        return [[value] for value in values]

    def value(self, rows: Rows) -> Any:
        return [cells[0] for cells in rows]

    def arranged(self, text: str) -> Rows:
        return [[value] for value in values_from_text(text)]

    def columns(self) -> Sequence[Axis]:
        return [Axis("Value", self.binding.parameter.unit)]

    def _along(self, count: int) -> tuple[str, str, float]:
        """The label and unit of what the values follow, and how much of it each covers."""
        name, source = self.binding.parameter.name, self.binding.holder
        if name == "histogram":
            return "Wind speed", "m/s", getattr(source, "bin_width", 1.0)
        return ("Time of day", "h", 24 / max(count, 1)) if name == "daily" else ("", "", 1.0)

    def row_names(self, count: int) -> Sequence[str]:
        if self.binding.parameter.name == "yearly" and count == 12:
            return list(calendar.month_abbr)[1:]
        _, unit, width = self._along(count)
        edges, unit = display_units.shown(np.linspace(0.0, count * width, count + 1), unit)
        return [f"{edges[i]:.3g}–{edges[i + 1]:.3g} {unit}" for i in range(count)] if unit else ()

    def sketch(self, resolved: Any) -> Sketch:
        values = np.atleast_1d(resolved)
        title, unit, width = self._along(len(values))
        names = () if unit else self.row_names(len(values))
        ticks = [(place + 0.5, name[0]) for place, name in enumerate(names)]
        y = self.named(self.columns()[0])
        return Sketch([steps(values, width)], (title, unit), y, x_ticks=ticks)


@edits(Curve)
class CurveEditor(TableEditor):
    def columns(self) -> Sequence[Axis]:
        assert isinstance(self.binding.parameter, Curve)
        return self.binding.parameter.axes

    def named(self, axis: Axis) -> tuple[str, str]:
        title, unit = super().named(axis)
        # A series' random part is added to it, and so is a difference.
        return title, "K" if (axis.unit, unit) == (SERIES_UNIT, "°C") else unit

    def rows(self) -> Rows:
        return [_listed(point) for point in _listed(self.binding.raw)]

    def value(self, rows: Rows) -> Any:
        return rows

    def arranged(self, text: str) -> Rows:
        """Two columns, or two long rows."""
        rows = super().arranged(text)
        across = len(rows) == 2 and len(rows[0]) == len(rows[1]) > 2
        return [list(point) for point in zip(*rows, strict=True)] if across else rows

    def sketch(self, resolved: Any) -> Sketch:
        x, y = map(self.named, self.columns())
        return Sketch([(resolved[0], resolved[1])], x, y)


@edits(Surface)
class SurfaceEditor(TableEditor):
    """The first row holds the ys, and the first column the xs. Its units are never converted."""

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

    def arranged(self, text: str) -> Rows:
        if not (rows := super().arranged(text)):
            return []
        first, *body = rows
        return [[None, *first[1 - len(body[0]) :]] if body else first, *body]

    def columns(self) -> Sequence[Axis]:
        (x, y, _), rows = self._axes(), self.rows()
        return [Axis(f"{x.label} ↓"), *[Axis(y.label)] * max(len(rows[0]) - 1 if rows else 0, 2)]

    def sketch(self, resolved: Any) -> Sketch:
        x, _, value = map(self.named, self._axes())
        return Sketch([(resolved.xs, values) for values in resolved.values.T], x, value)
