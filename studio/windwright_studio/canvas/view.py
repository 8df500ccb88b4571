"""The canvas widget: it turns the mouse and the keys into gestures."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QGraphicsItem, QMenu, QToolTip

from windwright.design.carriers import CARRIERS
from windwright.design.layout import GRID
from windwright_studio import edits
from windwright_studio.canvas.draw_wire import DrawWire
from windwright_studio.canvas.gestures import BoxSelect, Gesture, Move, Pan
from windwright_studio.canvas.prompts import Prompts
from windwright_studio.canvas.target import DropTarget
from windwright_studio.document import Selection
from windwright_studio.widgets import tip
from windwright_studio.workspace import Workspace

Key, Button = Qt.Key, Qt.MouseButton
ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
ARROWS: dict[int, tuple[int, int]] = {
    Key.Key_Left: (-GRID, 0),
    Key.Key_Right: (GRID, 0),
    Key.Key_Up: (0, -GRID),
    Key.Key_Down: (0, GRID),
}
SLACK, FASTEST_SCROLL = 4, 16
"""Pixels: a press that moves less is a click; and the most in a tick, past the edge."""


class Canvas(DropTarget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.context_menu, self.prompts = QMenu(self), Prompts(self, workspace)
        self.context_menu.setToolTipsVisible(True)
        self.gesture: Gesture | None = None
        self._pressed: QPoint | None = None
        """Where the gesture began, until the mouse has left that spot."""
        self._mouse: QPoint | None = None
        self._space_held, self._nudging = False, object()
        self._scrolling = QTimer(self, interval=25)
        self._scrolling.timeout.connect(self._scroll)
        self.setMouseTracking(True)
        self.setAccessibleName("Canvas")
        self._document.changed.connect(self._interrupt)
        self._document.opened.connect(self.fit)
        self._document.pointed_at.connect(self.reveal_selection)
        self._document.selected.connect(self._end_nudging)

    def pointer(self) -> QPointF:
        """Where a command acts: under the mouse, or in the middle if that is elsewhere."""
        return self.middle() if self._mouse is None else self.mapToScene(self._mouse)

    def help_at(self, at: QPoint) -> str:
        """For a port or a wire. A node has its own tooltip."""
        position = self.mapToScene(at)
        if not (node := self.drawing.node_at(position)):
            return wire.look.help if (wire := self.drawing.wire_at(position, self._reach)) else ""
        if not (port := node.port_at(position)):
            return ""
        verb = "gives" if port.direction == "out" else "takes"
        optional = " It may be left unwired." if port.optional else ""
        return f"{node.name}.{port.name} {verb} {CARRIERS[port.carrier].label}.{optional}"

    def retype(self) -> None:
        """The name or the text of what is selected, in place."""
        selection = self._document.selection
        self.reveal_selection()
        for name in selection.components:
            self.prompts.rename(name, self.drawing.nodes[name].area().topLeft())
        for index in selection.notes:
            self.prompts.edit_note(index)

    @property
    def _reach(self) -> float:
        return min(7 / self.magnification, 30)

    def _interrupt(self) -> None:
        """What was begun rests on a design that is gone."""
        self._cancel()
        self.prompts.dismiss()

    def _release(self) -> Gesture | None:
        gesture, self.gesture = self.gesture, None
        self._scrolling.stop()
        self.viewport().unsetCursor()
        return gesture

    def _cancel(self) -> None:
        if gesture := self._release():
            gesture.cancel()

    def _end_nudging(self) -> None:
        self._nudging = object()

    def _at(self, event: QMouseEvent) -> QPointF:
        return self.mapToScene(event.position().toPoint())

    def _under(self, position: QPointF) -> tuple[Selection, QGraphicsItem | None]:
        """What is there, and its item if it can be moved."""
        if node := self.drawing.node_at(position):
            return Selection.of(node.name), node
        if wire := self.drawing.wire_at(position, self._reach):
            return Selection.of(wire.index), None
        note = self.drawing.note_at(position)
        return Selection(notes=frozenset([note.index] if note else [])), note

    def _include(self, under: Selection) -> None:
        if self._document.selection.joined(under) != self._document.selection:
            self._document.select(under)

    def _start(self, position: QPointF, adding: bool) -> Gesture | None:
        """The gesture that a press of the left button begins."""
        node, (under, item) = self.drawing.node_at(position), self._under(position)
        if node and (port := node.port_at(position)):
            return DrawWire(self.drawing, self.prompts, node, port)
        if not under.size:
            return BoxSelect(self.drawing, position, adding)
        if adding:
            self._document.select(self._document.selection.toggled(under))
        elif item:
            self._include(under)
            return Move(self.drawing, item, under, position)
        else:
            self._document.select(under, again=True)
        return None

    def _scroll(self) -> None:
        if not (self.gesture and self._mouse):
            return
        x, y = (
            max(min(at - min(max(at, 0), size), FASTEST_SCROLL), -FASTEST_SCROLL)
            for at, size in ((self._mouse.x(), self.width()), (self._mouse.y(), self.height()))
        )
        if x or y:
            self.pan(QPointF(x, y) / self.magnification)
            self.gesture.move(self.pointer())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._cancel()
        self._end_nudging()
        self._pressed, left = event.position().toPoint(), event.button() == Button.LeftButton
        if event.button() == Button.MiddleButton or (left and self._space_held):
            self.gesture = Pan(self, self._at(event))
        elif left:
            self.gesture = self._start(self._at(event), bool(event.modifiers() & ADDING))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != Button.LeftButton or event.modifiers() or self._space_held:
            self.mousePressEvent(event)
            return
        self._cancel()
        position = self._at(event)
        node, (under, item) = self.drawing.node_at(position), self._under(position)
        if node and node.port_at(position):
            self.mousePressEvent(event)
            return
        self._document.select(under)
        if item:
            self.retype()
        elif under.wires:
            self.prompts.offer_insertions(position)
        else:
            self.prompts.search(position)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._mouse, position = event.position().toPoint(), self._at(event)
        if not self.gesture:
            if (node := self.drawing.node_at(position)) and node.port_at(position):
                self.viewport().setCursor(DrawWire.cursor)
            else:
                self.viewport().unsetCursor()
        elif self._pressed is None:
            self.gesture.move(position)
        elif (self._mouse - self._pressed).manhattanLength() >= SLACK:
            self._pressed = None
            self.viewport().setCursor(self.gesture.cursor)
            if self.gesture.scrolls:
                self._scrolling.start()
            self.gesture.move(position)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        at, pressed = event.position().toPoint(), self._pressed
        if not self.viewport().rect().contains(at):
            self._mouse = None
        if not (gesture := self._release()):
            return
        if pressed is not None and (at - pressed).manhattanLength() < SLACK:
            gesture.click()
        else:
            gesture.finish(self._at(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        selection = self._document.selection
        if event.key() == Key.Key_Space:
            self._space_held = True
        elif event.key() == Key.Key_Escape and self.gesture:
            self._cancel()
        elif event.key() == Key.Key_Escape:
            self._document.select(Selection())
        elif event.key() in ARROWS and (selection.components or selection.notes):
            edits.move(self._document, selection, ARROWS[event.key()], self._nudging)
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (text := self.help_at(event.pos())):
            QToolTip.showText(event.globalPos(), tip(text), self)
            return True
        if event.type() == QEvent.Type.Leave and not self.context_menu.isVisible():
            self._mouse = None
        return super().viewportEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False  # Its release will go to another widget.
        super().focusOutEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self._mouse = event.pos()
            self._include(self._under(self.pointer())[0])
        self.context_menu.popup(event.globalPos())
