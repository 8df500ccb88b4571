"""A small plot of a curve or a profile, beside its numbers. Pointing at it reads a value."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from windwright.design.schema import LARGEST
from windwright.physics.arrays import Floats
from windwright.results.wording import format_number
from windwright_studio import display_units, theme

MOST_POINTS = 600
TEXT_HEIGHT = 14
Line = tuple[Floats, Floats]
Align = Qt.AlignmentFlag


class Sketch(NamedTuple):
    """Lines in the design's units, with each axis's label and unit. ``%`` marks shares."""

    lines: Sequence[Line] = ()
    x: tuple[str, str] = ("", "")
    y: tuple[str, str] = ("", "")
    names: Sequence[str] = ()
    """For a legend, one for each line."""
    x_ticks: Sequence[tuple[float, str]] = ()
    """In place of round numbers."""


def round_ticks(low: float, high: float, most: int) -> list[float]:
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(power * n for n in (1, 2, 5, 10, 20) if power * n * most >= high - low)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]


def _shown(values: Floats, unit: str) -> Floats:
    return values * 100 if unit == "%" else display_units.conversion(unit).shown(values)


class Preview(QWidget):
    def __init__(self, height: int = 104) -> None:
        super().__init__()
        self.sketch = Sketch()
        self.lines: Sequence[Line] = ()
        """As they are drawn, in the display units."""
        self.titles = ("", "")
        self._pointer: float | None = None
        self.setFixedHeight(height)
        self.setMouseTracking(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction("Copy as a picture").triggered.connect(self._copy_picture)
        self.addAction("Copy the numbers").triggered.connect(self.copy_numbers)
        self.hide()

    def draw(self, sketch: Sketch, currency: str = "$") -> None:
        if not all((np.abs(line) <= LARGEST).all() for line in sketch.lines):
            sketch = Sketch()
        self.sketch = sketch
        self.lines = [(_shown(x, sketch.x[1]), _shown(y, sketch.y[1])) for x, y in sketch.lines]
        x_title, y_title = (display_units.titled(*axis, currency) for axis in (sketch.x, sketch.y))
        self.titles = x_title, y_title
        self.setVisible(bool(self.lines))
        self.update()

    def copy_numbers(self) -> None:
        rows = ["\t".join(self.titles)]
        rows += [f"{x:.6g}\t{y:.6g}" for line in self.lines for x, y in zip(*line, strict=True)]
        QGuiApplication.clipboard().setText("\n".join(rows))

    def _copy_picture(self) -> None:
        QGuiApplication.clipboard().setPixmap(self.grab())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position().x()
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer = None
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.lines:
            return
        xs, ys = (np.concatenate(axis) for axis in zip(*self.lines, strict=True))
        low = min(float(ys.min()), 0.0)
        left, rise = float(xs.min()), float(ys.max()) - low
        width = max(float(np.ptp(xs)), 1e-9 * (1 + abs(left)))
        values = QRectF(left, low, width, rise if rise > 1e-9 * (1 - low) else max(-low, 1.0))
        with QPainter(self) as painter:
            font = self.font()
            font.setPixelSize(10)
            painter.setFont(font)
            area = self._paint_axes(painter, values)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for place, line in enumerate(self.lines):
                self._paint_line(painter, line, self._colour(place), values, area)
            if self._pointer is not None and area.left() <= self._pointer <= area.right():
                self._paint_reading(painter, self._pointer, values, area)
            else:
                self._paint_legend(painter)

    def _colour(self, place: int) -> str:
        others = theme.SERIES_COLOURS[2:]
        return others[place % len(others)] if place else theme.current().accent

    def _paint_axes(self, painter: QPainter, values: QRectF) -> QRectF:
        """Gives the area that they leave for the lines."""
        colours = theme.current()
        levels = {y: format_number(y) for y in round_ticks(values.top(), values.bottom(), 3)}
        margin = max(map(painter.fontMetrics().horizontalAdvance, ["0", *levels.values()])) + 4
        foot = TEXT_HEIGHT * (2 if self.titles[0] else 1)
        area = QRectF(self.rect()).adjusted(margin, TEXT_HEIGHT + 5, -8, -foot)
        for level, text in levels.items():
            y = area.bottom() - (level - values.y()) / values.height() * area.height()
            painter.setPen(QColor(colours.border))
            painter.drawLine(QPointF(area.left(), y), QPointF(area.right(), y))
            painter.setPen(QColor(colours.muted))
            painter.drawText(QRectF(0, y - 7, margin - 4, 14), Align.AlignRight, text)
        painter.setPen(QColor(colours.muted))
        usual = [(x, format_number(x)) for x in round_ticks(values.left(), values.right(), 6)]
        for value, text in self.sketch.x_ticks or usual:
            x = area.left() + (value - values.x()) / values.width() * area.width()
            painter.drawText(QRectF(x - 30, area.bottom() + 1, 60, 14), Align.AlignHCenter, text)
        painter.drawText(self.rect(), Align.AlignBottom | Align.AlignHCenter, self.titles[0])
        painter.drawText(self.rect(), Align.AlignTop | Align.AlignLeft, self.titles[1])
        return area

    def _paint_line(
        self, painter: QPainter, line: Line, colour: str, values: QRectF, area: QRectF
    ) -> None:
        stride = len(line[0]) // MOST_POINTS + 1
        xs = area.left() + (line[0][::stride] - values.x()) / values.width() * area.width()
        ys = area.bottom() - (line[1][::stride] - values.y()) / values.height() * area.height()
        zero = min(area.bottom() + values.y() / values.height() * area.height(), area.bottom())
        points = [QPointF(x, y) for x, y in zip(xs, ys, strict=True)]
        floor = max(zero, area.top())
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.faded(colour, 0.15 / len(self.lines)))
        painter.drawPolygon([QPointF(xs[0], floor), *points, QPointF(xs[-1], floor)])
        painter.setPen(QPen(QColor(colour), 1.5))
        painter.drawPolyline(points)

    def _paint_legend(self, painter: QPainter) -> None:
        right = self.rect()
        for place, name in reversed(list(enumerate(self.sketch.names))):
            painter.setPen(QColor(self._colour(place)))
            painter.drawText(right, Align.AlignTop | Align.AlignRight, f"— {name}")
            right.setRight(right.right() - painter.fontMetrics().horizontalAdvance(f"— {name}  "))

    def _paint_reading(
        self, painter: QPainter, pointer: float, values: QRectF, area: QRectF
    ) -> None:
        x = values.x() + (pointer - area.left()) / area.width() * values.width()
        text = ", ".join(format_number(float(np.interp(x, *line))) for line in self.lines[:3])
        painter.setPen(QColor(theme.current().text))
        painter.drawLine(QPointF(pointer, area.top()), QPointF(pointer, area.bottom()))
        place = "" if self.sketch.x_ticks else f" at {format_number(x)}"
        painter.drawText(self.rect(), Align.AlignTop | Align.AlignRight, text + place)
