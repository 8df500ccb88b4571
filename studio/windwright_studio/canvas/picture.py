"""A design's diagram for a report or a thumbnail. It needs a QApplication, and no window."""

import math

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter

from windwright import Design, Result
from windwright.engine.resolution import resolve
from windwright_studio import theme
from windwright_studio.canvas.drawing import Drawing
from windwright_studio.canvas.faces import Findings

MARGIN = 12


class Picture:
    """With a result of that design, nodes show their totals and wires their flows."""

    def __init__(
        self, design: Design, result: Result | None = None, colours: theme.Theme = theme.LIGHT
    ) -> None:
        self.drawing = Drawing(colours)
        self.drawing.show_design(design, Findings(resolve(design), result=result))
        self._extent = self.drawing.extent().adjusted(-MARGIN, -MARGIN, MARGIN, MARGIN)

    @property
    def size(self) -> QSizeF:
        """In pixels, at the canvas's 100%."""
        return self._extent.size()

    def paint(self, painter: QPainter, area: QRectF, largest_scale: float = math.inf) -> None:
        """As vectors, in the middle of an area and as large as fits, with no background."""
        size = self.size
        scale = min(area.width() / size.width(), area.height() / size.height(), largest_scale)
        target = QRectF(area.topLeft(), size * scale)
        target.moveCenter(area.center())
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.drawing.render(painter, target, self._extent)
        painter.restore()
