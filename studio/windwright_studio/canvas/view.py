"""The canvas widget: it turns the mouse into gestures, and zooms."""

import math

from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QDragEnterEvent,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPen,
    QWheelEvent,
)
from PySide6.QtWidgets import QFrame, QGraphicsView, QMenu, QToolTip

from windwright.design.carriers import CARRIERS
from windwright_studio import icons, theme
from windwright_studio.canvas import drops, layout
from windwright_studio.canvas.gestures import BoxSelect, DrawWire, Gesture, MoveNodes, Pan
from windwright_studio.canvas.scene import Scene
from windwright_studio.document import Selection
from windwright_studio.edits import Place
from windwright_studio.widgets import tip
from windwright_studio.workspace import Workspace

SMALLEST, LARGEST = 0.1, 3.0
DOT_SPACING = 20
ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
INVITATION = (
    "Drag a turbine, a battery and a load here from the list.\n"
    "Wire them by dragging from dot to dot, then choose the weather under Site.\n"
    "Or start from File ▸ Examples."
)


class Canvas(QGraphicsView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self.drawing = Scene(workspace, self)
        self.context_menu = QMenu(self)
        self._gesture: Gesture | None = None
        self._space_held = False
        self.setScene(self.drawing)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setResizeAnchor(QGraphicsView.ViewportAnchor.AnchorViewCenter)
        self.setMouseTracking(True)
        self.setAcceptDrops(True)
        self.setMinimumSize(300, 160)
        self.setAccessibleName("Canvas")
        self._document.changed.connect(self._follow)
        self._document.opened.connect(self.fit)
        self._document.pointed_at.connect(self._bring_into_view)

    def fit(self) -> None:
        area = self.drawing.itemsBoundingRect().adjusted(-24, -18, 24, 18)
        scale = min(self.width() / area.width(), self.height() / area.height(), 1.0)
        self.zoom(scale / self.transform().m11())
        self.centerOn(area.center())

    def zoom(self, factor: float, at: QPoint | None = None) -> None:
        at = at or self.viewport().rect().center()
        held, scale = self.mapToScene(at), self.transform().m11()
        factor = min(max(scale * factor, SMALLEST), LARGEST) / scale
        self.scale(factor, factor)
        Pan(self, held).move(self.mapToScene(at))

    def add(self, data: QMimeData) -> None:
        """Add what could be dropped, at a free place near the middle."""
        middle = self.mapToScene(self.viewport().rect().center())
        self._drop(data, layout.free_place((middle.x(), middle.y()), self._places()))
        self._bring_into_view()

    def _places(self) -> list[Place]:
        return [(node.x(), node.y()) for node in self.drawing.nodes.values()]

    def _drop(self, data: QMimeData, place: Place) -> None:
        if handler := drops.handler_for(data):
            with self._workspace.reporting():
                handler.drop(self._workspace, data, place)
            self.setFocus()

    def _bring_into_view(self) -> None:
        for name in self._document.selection.components:
            self.ensureVisible(self.drawing.nodes[name], 16, 16)

    def _follow(self) -> None:
        self._cancel()
        self.viewport().update()

    def _cancel(self) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture:
            gesture.cancel()
            self.viewport().unsetCursor()

    def _at(self, event: QMouseEvent | QDropEvent) -> QPointF:
        return self.mapToScene(event.position().toPoint())

    def _owner_at(self, position: QPointF) -> str | int | None:
        if node := self.drawing.node_at(position):
            return node.name
        wire = self.drawing.wire_at(position)
        return wire.index if wire else None

    def _start(self, position: QPointF, adding: bool) -> Gesture | None:
        """The gesture that a press of the left button begins."""
        node, owner = self.drawing.node_at(position), self._owner_at(position)
        chosen = self._document.selection.owners
        if node and (port := node.port_at(position)):
            return DrawWire(self.drawing, node, port)
        if owner is None:
            return BoxSelect(self.drawing, position, adding)
        if adding:
            self._document.select(Selection.of(*chosen ^ {owner}))
            return None
        if owner not in chosen:
            self._document.select(Selection.of(owner))
        return MoveNodes(self.drawing, node, position) if node else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._cancel()
        left = event.button() == Qt.MouseButton.LeftButton
        if event.button() == Qt.MouseButton.MiddleButton or (left and self._space_held):
            self._gesture = Pan(self, self._at(event))
        elif left:
            self._gesture = self._start(self._at(event), bool(event.modifiers() & ADDING))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        position = self._at(event)
        if self._gesture:
            self._gesture.move(position)
            self.viewport().setCursor(self._gesture.cursor)
        elif (node := self.drawing.node_at(position)) and node.port_at(position):
            self.viewport().setCursor(DrawWire.cursor)
        else:
            self.viewport().unsetCursor()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture:
            gesture.finish(self._at(event))
            self.viewport().unsetCursor()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.0015 ** event.angleDelta().y(), event.position().toPoint())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._space_held = True
        elif event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
        elif self._gesture:
            self._cancel()
        else:
            self._document.select(Selection())

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (text := self.port_help(event.pos())):
            QToolTip.showText(event.globalPos(), tip(text), self)
            return True
        return super().viewportEvent(event)

    def port_help(self, at: QPoint) -> str:
        position = self.mapToScene(at)
        if not ((node := self.drawing.node_at(position)) and (port := node.port_at(position))):
            return ""
        verb = "gives" if port.direction == "out" else "takes"
        optional = " It may be left unwired." if port.optional else ""
        return f"{node.name}.{port.name} {verb} {CARRIERS[port.carrier].label}.{optional}"

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False  # Its release will go to another widget.
        super().focusOutEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        owner = self._owner_at(self.mapToScene(event.pos()))
        if owner is not None and owner not in self._document.selection.owners:
            self._document.select(Selection.of(owner))
        self.context_menu.popup(event.globalPos())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self.dragMoveEvent(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.setAccepted(drops.handler_for(event.mimeData()) is not None)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        event.accept()  # The scene never saw the drag enter, and would complain.

    def dropEvent(self, event: QDropEvent) -> None:
        position = self._at(event)
        self._drop(event.mimeData(), layout.snapped(position.x(), position.y()))
        event.accept()

    def drawBackground(self, painter: QPainter, area: QRectF | QRect) -> None:
        painter.fillRect(area, QColor(theme.current().canvas))
        if not self.drawing.nodes:
            self._invite(painter)
            return
        step = DOT_SPACING * 2 ** max(0, math.ceil(-math.log2(self.transform().m11() * 1.2)))
        xs = range(math.floor(area.left() / step) * step, math.ceil(area.right()) + step, step)
        ys = range(math.floor(area.top() / step) * step, math.ceil(area.bottom()) + step, step)
        pen = QPen(QColor(theme.current().border), 1.6)
        pen.setCosmetic(True)
        painter.setPen(pen)
        painter.drawPoints([QPointF(x, y) for x in xs for y in ys])

    def _invite(self, painter: QPainter) -> None:
        painter.save()
        painter.resetTransform()
        middle = QPointF(self.viewport().rect().center())
        logo = QRectF(middle.x() - 26, middle.y() - 90, 52, 52)
        icons.paint(painter, icons.ui_file("windwright"), "", logo)
        painter.setPen(QColor(theme.current().muted))
        for place, line in enumerate(INVITATION.splitlines()):
            area = QRectF(0, middle.y() - 20 + 22 * place, self.viewport().width(), 22)
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, line)
        painter.restore()
