"""The gesture that draws a wire, from either end."""

from PySide6.QtCore import QLineF, QPointF, Qt

from windwright import Wire
from windwright.design.kinds import Port
from windwright.errors import BadValueError
from windwright_studio import edits
from windwright_studio.canvas.gestures import Gesture
from windwright_studio.canvas.node import Node
from windwright_studio.canvas.prompts import Prompts
from windwright_studio.canvas.routing import Course, curve
from windwright_studio.canvas.scene import Scene
from windwright_studio.canvas.wire import Look, Tag, WireItem
from windwright_studio.edits import End

SNAP = 28
"""A port that fits draws the wire to it from this far."""


class DrawWire(Gesture):
    """Ports that fit light up, and the wire snaps to them. Over a node with none, it says why."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, scene: Scene, prompts: Prompts, node: Node, port: Port) -> None:
        self._scene, self._prompts, self._node, self._port = scene, prompts, node, port
        self._look = Look(scene.colours, port.carrier, conditional=True)
        self.preview, self.refusal = WireItem(), Tag()
        self.preview.show_look(self._look)
        self.refusal.setFlag(Tag.GraphicsItemFlag.ItemIgnoresTransformations)
        self.refusal.setZValue(2)
        scene.addItem(self.preview)
        scene.addItem(self.refusal)
        for other in scene.nodes.values():
            other.light(frozenset(each for each in other.ports if self._fits(other, each)))
        self._lit = [(n, p, n.port_position(p)) for n in scene.nodes.values() for p in n.lit]

    def move(self, position: QPointF) -> None:
        node, port = self._aim(position)
        reason = self._reason(node, port) if node and node is not self._node else ""
        self.refusal.show_text(reason.partition(";")[0], self._look._replace(wrong=True))
        if node and port:
            position = node.port_position(port)
        if node:
            self.refusal.setPos(node.x(), node.area().top() - 16)
        ends = (self._node.port_position(self._port), position)
        path = curve(*(ends if self._port.direction == "out" else ends[::-1]))
        self.preview.show_course(Course(path))

    def finish(self, position: QPointF) -> None:
        node, port = self._aim(position)
        self.cancel()
        if node is None:
            self._prompts.offer_components(self._node.name, self._port, position)
        elif node is self._node and node.port_at(position) in (None, self._port):
            return  # Brought back, to think again.
        elif port is None and node is not self._node:
            ends = self._ends(node, self._pointed(node, position))
            self._prompts.offer_converters(*ends, self._reason(node, None), position)
        else:
            with self._scene.workspace.reporting("Not wired"):
                edits.connect(self._scene.document, *self._ends(node, port))

    def cancel(self) -> None:
        self._scene.removeItem(self.preview)
        self._scene.removeItem(self.refusal)
        for node in self._scene.nodes.values():
            node.light(frozenset())

    def _aim(self, position: QPointF) -> tuple[Node | None, Port | None]:
        """The nearest port that fits; or else the node under the mouse, and its first that does."""
        near = [(QLineF(at, position).length(), node, port) for node, port, at in self._lit]
        nearest = min(near, key=lambda each: each[0], default=None)
        if nearest and nearest[0] <= SNAP:
            return nearest[1:]
        node = self._scene.node_at(position)
        return node, next((port for port in node.ports if port in node.lit), None) if node else None

    def _pointed(self, node: Node, position: QPointF) -> Port | None:
        port = node.port_at(position)
        return port if port and port.direction != self._port.direction else None

    def _ends(self, node: Node, port: Port | None) -> tuple[End, End]:
        near, far = End(self._node.name, self._port), End(node.name, port)
        return (near, far) if self._port.direction == "out" else (far, near)

    def _fits(self, node: Node, port: Port) -> bool:
        if port.direction == self._port.direction:
            return False
        source, target = self._ends(node, port)
        return edits.joint_of(self._scene.design, Wire(str(source), str(target))) is not None

    def _reason(self, node: Node, port: Port | None) -> str:
        try:
            edits.new_joint(self._scene.design, *self._ends(node, port))
        except BadValueError as error:
            return str(error)
        return ""
