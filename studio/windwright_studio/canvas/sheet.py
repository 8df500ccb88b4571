"""The dotted sheet that the drawing lies on, which zooms, pans and fits."""

import math

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QFrame, QGraphicsView

from windwright_studio import theme
from windwright_studio.canvas.drawing import Drawing
from windwright_studio.canvas.node import NEAR

SMALLEST, LARGEST = 0.04, 3.0
DOT_SPACING, MARGIN = 20, 14


class Sheet(QGraphicsView):
    drawing: Drawing

    def __init__(self) -> None:
        super().__init__()
        self.fitted = False
        """Whether it is to fit again when it is resized: so until the user does something."""
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setResizeAnchor(QGraphicsView.ViewportAnchor.AnchorViewCenter)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.BoundingRectViewportUpdate)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheBackground)
        self.setMinimumSize(300, 160)
        theme.events().changed.connect(self._recolour)

    @property
    def magnification(self) -> float:
        return self.transform().m11()

    def middle(self) -> QPointF:
        return self.mapToScene(self.viewport().rect().center())

    def fit(self) -> None:
        area = self.drawing.extent()
        self._frame(area, 1.0)
        self.fitted = not area.isEmpty()

    def reveal(self, area: QRectF) -> None:
        """Show an area: with all the rest if that stays legible, or else by the least change."""
        seen = self.mapToScene(self.viewport().rect()).boundingRect()
        if seen.contains(area):
            return
        if self._scale_for(whole := self.drawing.extent()) >= NEAR:
            self._frame(whole, self.magnification)
        elif area.width() > seen.width() or area.height() > seen.height():
            self._frame(area, self.magnification)
        else:
            self.fitted = False
            self.ensureVisible(area, MARGIN, MARGIN)

    def zoom(self, factor: float, at: QPoint | None = None) -> None:
        at = self.viewport().rect().center() if at is None else at
        held, scale = self.mapToScene(at), self.magnification
        factor = min(max(scale * factor, SMALLEST), LARGEST) / scale
        self.scale(factor, factor)
        self.drawing.suit_scale(self.magnification)
        self.pan(held - self.mapToScene(at))

    def actual_size(self) -> None:
        self.zoom(1 / self.magnification)

    def pan(self, shift: QPointF) -> None:
        self.fitted, pixels = False, (shift * self.magnification).toPoint()
        across, down = self.horizontalScrollBar(), self.verticalScrollBar()
        across.setValue(across.value() + pixels.x())
        down.setValue(down.value() + pixels.y())

    def _scale_for(self, area: QRectF) -> float:
        across = (self.width() - 2 * MARGIN) / max(area.width(), 1)
        return min(across, (self.height() - 2 * MARGIN) / max(area.height(), 1))

    def _frame(self, area: QRectF, largest: float) -> None:
        self.zoom(min(self._scale_for(area), largest) / self.magnification)
        self.centerOn(area.center())

    def _recolour(self) -> None:
        self.resetCachedContent()
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.fitted:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if abs(turn.x()) > abs(turn.y()):
            self.pan(QPointF(-turn.x() / 2 / self.magnification, 0))
        else:
            self.zoom(1.0015 ** turn.y(), event.position().toPoint())

    def drawBackground(self, painter: QPainter, area: QRectF | QRect) -> None:
        painter.fillRect(area, QColor(theme.current().canvas))
        step = DOT_SPACING * 2 ** max(0, math.ceil(-math.log2(self.magnification * 1.2)))
        xs = range(math.floor(area.left() / step) * step, math.ceil(area.right()) + step, step)
        ys = range(math.floor(area.top() / step) * step, math.ceil(area.bottom()) + step, step)
        pen = QPen(QColor(theme.current().border), 1.6)
        pen.setCosmetic(True)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen)
        painter.drawPoints([QPointF(x, y) for x in xs for y in ys])
