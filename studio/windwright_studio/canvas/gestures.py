"""A gesture starts with a press, follows the mouse, and is finished or cancelled."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPen
from PySide6.QtWidgets import QGraphicsView

from windwright import Wire
from windwright.design.kinds import Port
from windwright_studio import edits, theme
from windwright_studio.canvas.layout import snapped
from windwright_studio.canvas.node import Node
from windwright_studio.canvas.scene import Scene
from windwright_studio.canvas.wire import Look, WireItem, curve
from windwright_studio.document import Selection
from windwright_studio.edits import End

SLACK = 4
"""A press that moves less than this is a click."""


class Gesture:
    """Positions are in the scene's coordinates."""

    cursor = Qt.CursorShape.ArrowCursor

    def move(self, position: QPointF) -> None:
        raise NotImplementedError

    def finish(self, position: QPointF) -> None:
        """Make its change, if it has one."""

    def cancel(self) -> None:
        """Leave everything as it was."""


class Pan(Gesture):
    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, view: QGraphicsView, start: QPointF) -> None:
        self._view, self._held = view, start

    def move(self, position: QPointF) -> None:
        shift = (self._held - position) * self._view.transform().m11()
        across, down = self._view.horizontalScrollBar(), self._view.verticalScrollBar()
        across.setValue(across.value() + round(shift.x()))
        down.setValue(down.value() + round(shift.y()))


class MoveNodes(Gesture):
    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, scene: Scene, pressed: Node, start: QPointF) -> None:
        self._scene, self._pressed, self._start = scene, pressed.name, start
        self._origins = {n: scene.nodes[n].pos() for n in scene.document.selection.components}
        self._places: dict[str, edits.Place] = {}

    def move(self, position: QPointF) -> None:
        shift = position - self._start
        if not self._places and shift.manhattanLength() < SLACK:
            return
        for name, origin in self._origins.items():
            self._places[name] = snapped(origin.x() + shift.x(), origin.y() + shift.y())
            self._scene.nodes[name].setPos(*self._places[name])
        self._scene.reroute(self._places)

    def finish(self, position: QPointF) -> None:
        self.move(position)
        if self._places:
            edits.move(self._scene.document, self._places)
        else:
            self._scene.document.select(Selection.of(self._pressed))

    def cancel(self) -> None:
        self._scene.follow()


class BoxSelect(Gesture):
    def __init__(self, scene: Scene, start: QPointF, adding: bool) -> None:
        self._scene, self._start = scene, start
        self._kept = scene.document.selection.owners if adding else frozenset()
        accent = theme.current().accent
        self._box = scene.addRect(QRectF(), QPen(QColor(accent), 0), theme.faded(accent, 0.1))

    def move(self, position: QPointF) -> None:
        self._box.setRect(QRectF(self._start, position).normalized())

    def finish(self, position: QPointF) -> None:
        area = QRectF(self._start, position).normalized()
        self.cancel()
        inside = [item.name for item in self._scene.items(area) if isinstance(item, Node)]
        self._scene.document.select(Selection.of(*self._kept, *inside))

    def cancel(self) -> None:
        self._scene.removeItem(self._box)


class DrawWire(Gesture):
    """From either end. Ports that fit light up, and the wire snaps to them."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, scene: Scene, node: Node, port: Port) -> None:
        self._scene, self._node, self._port = scene, node, port
        self._preview = WireItem()
        self._preview.show_look(Look(port.carrier, conditional=True), chosen=False)
        scene.addItem(self._preview)
        for other in scene.nodes.values():
            other.light(frozenset(each for each in other.ports if self._fits(other, each)))
        self.move(node.port_position(port))

    def move(self, position: QPointF) -> None:
        node = self._scene.node_at(position)
        if node and (port := self._port_for(node, position)):
            position = node.port_position(port)
        ends = (self._node.port_position(self._port), position)
        self._preview.show_path(curve(*(ends if self._port.direction == "out" else ends[::-1])))

    def finish(self, position: QPointF) -> None:
        node = self._scene.node_at(position)
        port = self._port_for(node, position) if node else None
        self.cancel()
        if node and node is not self._node:
            with self._scene.workspace.reporting("Not wired"):
                edits.connect(self._scene.document, *self._ends(End(node.name, port)))

    def cancel(self) -> None:
        self._scene.removeItem(self._preview)
        for node in self._scene.nodes.values():
            node.light(frozenset())

    def _ends(self, far: End) -> tuple[End, End]:
        near = End(self._node.name, self._port)
        return (near, far) if self._port.direction == "out" else (far, near)

    def _fits(self, node: Node, port: Port) -> bool:
        if port.direction == self._port.direction:
            return False
        source, target = self._ends(End(node.name, port))
        wire = Wire(str(source), str(target))
        return edits.joint_of(self._scene.document.design, wire) is not None

    def _port_for(self, node: Node, position: QPointF) -> Port | None:
        pointed = node.port_at(position)
        fitting = [port for port in node.ports if port in node.lit]
        return pointed if pointed in fitting else next(iter(fitting), None)
