"""A small plot of a curve or a profile, beside its numbers."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from windwright.physics.arrays import Floats
from windwright.results.wording import format_number
from windwright_studio import theme

MOST_POINTS = 600
Line = tuple[Floats, Floats]


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lines: Sequence[Line] = ()
        self._x_label = self._y_unit = ""
        self.setFixedHeight(88)

    def show_lines(self, lines: Sequence[Line], x_label: str = "", y_unit: str = "") -> None:
        self.lines, self._x_label, self._y_unit = lines, x_label, y_unit
        self.setVisible(bool(lines))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.lines:
            return
        xs, ys = (np.concatenate(axis) for axis in zip(*self.lines, strict=True))
        low = min(float(ys.min()), 0.0)
        values = QRectF(xs.min(), low, np.ptp(xs) or 1.0, float(ys.max()) - low or 1.0)
        area = QRectF(self.rect()).adjusted(2, 15, -2, -15)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for line in self.lines:
                self._paint_line(painter, line, values, area)
            self._paint_labels(painter, values, float(ys.max()))

    def _paint_line(self, painter: QPainter, line: Line, values: QRectF, area: QRectF) -> None:
        stride = len(line[0]) // MOST_POINTS + 1
        xs = area.left() + (line[0][::stride] - values.x()) / values.width() * area.width()
        ys = area.bottom() - (line[1][::stride] - values.y()) / values.height() * area.height()
        points = [QPointF(x, y) for x, y in zip(xs, ys, strict=True)]
        accent = theme.current().accent
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.faded(accent, 0.15 / len(self.lines)))
        painter.drawPolygon(
            [QPointF(xs[0], area.bottom()), *points, QPointF(xs[-1], area.bottom())]
        )
        painter.setPen(QPen(QColor(accent), 1.5))
        painter.drawPolyline(points)

    def _paint_labels(self, painter: QPainter, values: QRectF, highest: float) -> None:
        font, align = self.font(), Qt.AlignmentFlag
        font.setPixelSize(10)
        painter.setFont(font)
        painter.setPen(QColor(theme.current().muted))
        for text, place in (
            (f"up to {format_number(highest)} {self._y_unit}", align.AlignTop | align.AlignLeft),
            (format_number(values.left()), align.AlignBottom | align.AlignLeft),
            (self._x_label, align.AlignBottom | align.AlignHCenter),
            (format_number(values.right()), align.AlignBottom | align.AlignRight),
        ):
            painter.drawText(self.rect(), place, text)
