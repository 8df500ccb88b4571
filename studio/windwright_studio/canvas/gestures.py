"""A gesture starts with a press, follows the mouse, and is finished or cancelled."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPen
from PySide6.QtWidgets import QGraphicsItem

from windwright.design.layout import snapped
from windwright_studio import edits, theme
from windwright_studio.canvas.insertion import Insertion
from windwright_studio.canvas.scene import Scene
from windwright_studio.canvas.sheet import Sheet
from windwright_studio.canvas.sketch import MOST_ROUTED, Sketch
from windwright_studio.document import Selection


class Gesture:
    """Positions are in the scene's coordinates. One that never moved was a click."""

    cursor = Qt.CursorShape.ArrowCursor
    scrolls = True
    """Whether the canvas scrolls when the mouse goes past its edge."""

    def move(self, position: QPointF) -> None:
        raise NotImplementedError

    def finish(self, position: QPointF) -> None:
        """Make its change, if it has one."""

    def click(self) -> None:
        self.cancel()

    def cancel(self) -> None:
        """Leave everything as it was."""


class Pan(Gesture):
    cursor, scrolls = Qt.CursorShape.ClosedHandCursor, False

    def __init__(self, sheet: Sheet, start: QPointF) -> None:
        self._sheet, self._held = sheet, start

    def move(self, position: QPointF) -> None:
        self._sheet.pan(self._held - position)


class Move(Gesture):
    """The selection moves as one, and the item under the mouse snaps to the grid."""

    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, scene: Scene, item: QGraphicsItem, alone: Selection, start: QPointF) -> None:
        self._scene, self._alone, self._start, self._anchor = scene, alone, start, item.pos()
        self._selection, self._shift = scene.document.selection, QPointF()
        names = self._selection.components
        wires, lines = scene.attached(names, ends=2)
        carried = [
            *(scene.nodes[name] for name in names),
            *(scene.notes[index] for index in self._selection.notes),
            *(scene.wires[index] for index in wires),
            *(scene.lines[reading] for reading in lines),
        ]
        self._origins = [(each, each.x(), each.y()) for each in carried]
        self._stretched = scene.attached(names, ends=1)
        self._wires = wires + self._stretched[0]
        self._before = scene.design
        self._sketch: Sketch | None = None
        loose = len(names) == len(carried) == 1 and not self._stretched[0]
        self._insertion = Insertion(scene, scene.design, min(names)) if loose else None

    def move(self, position: QPointF) -> None:
        wanted = self._anchor + position - self._start
        shift = QPointF(*snapped(wanted.x(), wanted.y())) - self._anchor
        if shift == self._shift:
            return
        self._shift, across, down = shift, shift.x(), shift.y()
        for item, x, y in self._origins:
            item.setPos(x + across, y + down)
        (wires, lines), names = self._stretched, self._selection.components
        if len(wires) > MOST_ROUTED:
            self._sketch = self._sketch or Sketch(self._scene, wires, names)
            self._sketch.stretch(shift)
            self._scene.reroute((), lines)
        else:
            self._scene.reroute(wires, lines, moved=names if wires else ())
        if self._insertion:
            self._insertion.aim(self._anchor + shift)

    def finish(self, position: QPointF) -> None:
        self.move(position)
        if not (self._insertion and self._insertion.finish()):
            edits.move(self._scene.document, self._selection, (self._shift.x(), self._shift.y()))
        self.cancel()  # Whatever the design has not taken up goes back.

    def click(self) -> None:
        self._scene.document.select(self._alone, again=True)

    def cancel(self) -> None:
        if self._insertion:
            self._insertion.cancel()
        if self._sketch:
            self._sketch.close()
        self._scene.place(self._wires if self._scene.design is self._before else ())


class BoxSelect(Gesture):
    """What the box touches is marked as it grows, and selected when it is let go."""

    def __init__(self, scene: Scene, start: QPointF, adding: bool) -> None:
        self._scene, self._start = scene, start
        self._kept = scene.document.selection if adding else Selection()
        accent = theme.current().accent
        self._box = scene.addRect(QRectF(), QPen(QColor(accent), 0), theme.faded(accent, 0.1))
        self._box.setZValue(1)

    def move(self, position: QPointF) -> None:
        self._box.setRect(QRectF(self._start, position).normalized())
        if (touched := self._touched()) != self._scene.selection:
            self._scene.choose(touched)

    def finish(self, position: QPointF) -> None:
        self.move(position)
        self._end(self._scene.selection)

    def click(self) -> None:
        self._end(self._kept)

    def cancel(self) -> None:
        self._end(self._scene.document.selection)

    def _touched(self) -> Selection:
        scene, box = self._scene, self._box.rect()
        names = (name for name, node in scene.nodes.items() if node.area().intersects(box))
        notes = (i for i, note in scene.notes.items() if note.sceneBoundingRect().intersects(box))
        return self._kept.joined(Selection(frozenset(names), notes=frozenset(notes)))

    def _end(self, selection: Selection) -> None:
        self._scene.removeItem(self._box)
        self._scene.choose(selection)
        self._scene.document.select(selection)
