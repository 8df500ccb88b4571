"""The items that stand for a design. They follow the document and never change it."""

from collections import Counter
from collections.abc import Container

from PySide6.QtCore import QObject, QPointF, QRectF
from PySide6.QtWidgets import QGraphicsScene

from windwright.design.wiring import Joint
from windwright_studio import display_units, edits
from windwright_studio.canvas import layout
from windwright_studio.canvas.faces import Faces
from windwright_studio.canvas.node import Node
from windwright_studio.canvas.wire import WireItem, route
from windwright_studio.widgets import tip
from windwright_studio.workspace import Workspace

BOW = 34


class Scene(QGraphicsScene):
    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self.workspace, self.document = workspace, workspace.document
        self.nodes: dict[str, Node] = {}
        self.wires: dict[int, WireItem] = {}
        self._joints: list[Joint | None] = []
        reach = layout.FARTHEST * 1.1
        self.setSceneRect(QRectF(-reach, -reach, 2 * reach, 2 * reach))
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self._shown = self.document.design
        self.document.changed.connect(self.follow)
        self.document.selected.connect(self._show_selection)
        workspace.simulation.changed.connect(self._show_results)
        workspace.insight.stepped.connect(self._show_results)
        display_units.events().changed.connect(self._show_results)

    def follow(self) -> None:
        design = self._shown = self.document.design
        self._joints = edits.joints(design)
        faces = Faces(self.workspace, self._joints)
        for name in self.nodes.keys() - design.components.keys():
            self.removeItem(self.nodes.pop(name))
        places = layout.complete(design).layout
        for name in design.components:
            if name not in self.nodes:
                self.nodes[name] = Node(name, faces.node(name)[0])
                self.addItem(self.nodes[name])
            self.nodes[name].setPos(*places[name])
        drawable = {
            index
            for index, wire in enumerate(design.wires)
            if all(name in self.nodes for name in wire.components)
        }
        for index in self.wires.keys() - drawable:
            self.removeItem(self.wires.pop(index))
        for index in drawable - self.wires.keys():
            self.wires[index] = WireItem(index)
            self.addItem(self.wires[index])
        self._dress(faces)
        self.reroute(self.nodes)

    def reroute(self, moved: Container[str]) -> None:
        """Redraw the wires of some components."""
        ends = [wire.components for wire in self.document.design.wires]
        pairs = set(ends)
        twins: Counter[object] = Counter()
        for index, (source, target) in enumerate(ends):
            if index in self.wires and (source in moved or target in moved):
                joint, two_way = self._joints[index], (target, source) in pairs
                key = (source, target) if two_way else (source, target, joint)
                path = route(
                    self.nodes[source], self.nodes[target], joint, two_way, twins[key] * BOW
                )
                self.wires[index].show_path(path)
                twins[key] += 1

    def node_at(self, position: QPointF) -> Node | None:
        return next((item for item in self.items(position) if isinstance(item, Node)), None)

    def wire_at(self, position: QPointF) -> WireItem | None:
        return next((item for item in self.items(position) if isinstance(item, WireItem)), None)

    def _show_results(self) -> None:
        if self._shown is self.document.design:  # Otherwise ``follow`` is about to be called.
            self._dress(Faces(self.workspace, self._joints))

    def _dress(self, faces: Faces) -> None:
        for name, node in self.nodes.items():
            face, text = faces.node(name)
            node.show_face(face)
            node.setToolTip(tip(text))
        for index, item in self.wires.items():
            look, text = faces.wire(index)
            item.show_look(look, item.chosen)
            item.setToolTip(tip(text))
        self._show_selection()

    def _show_selection(self) -> None:
        selection = self.document.selection
        for name, node in self.nodes.items():
            node.choose(name in selection.components)
        for index, item in self.wires.items():
            item.show_look(item.look, index in selection.wires)
