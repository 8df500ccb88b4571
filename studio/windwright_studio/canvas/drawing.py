"""The items that stand for a design, in a window or with none."""

from collections.abc import Callable, Collection, Container, Iterable
from typing import TypeVar

from PySide6.QtCore import QObject, QPointF, QRectF
from PySide6.QtWidgets import QGraphicsItem, QGraphicsScene

from windwright import Design
from windwright.design import layout
from windwright.design.readings import Reading, readings
from windwright.design.wiring import Joint
from windwright_studio import edits, theme
from windwright_studio.canvas.faces import Faces, Findings
from windwright_studio.canvas.node import Node
from windwright_studio.canvas.note import NoteItem
from windwright_studio.canvas.reading_line import ReadingLine
from windwright_studio.canvas.routing import Router
from windwright_studio.canvas.wire import WireItem
from windwright_studio.document import Selection

FEW, SLACK = 40, 40
"""With more areas changed, all wires are routed; else those that pass within this of one."""
Key = TypeVar("Key")
Item = TypeVar("Item", bound=QGraphicsItem)


class Drawing(QGraphicsScene):
    """Its items last as long as what they stand for, and are touched only where that changes."""

    cache_mode = QGraphicsItem.CacheMode.NoCache

    def __init__(self, colours: theme.Theme, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.colours, self.design, self.selection = colours, Design(), Selection()
        self.joints: list[Joint | None] = []
        self.nodes: dict[str, Node] = {}
        self.wires: dict[int, WireItem] = {}
        self.notes: dict[int, NoteItem] = {}
        self.lines: dict[Reading, ReadingLine] = {}
        self._ends: list[tuple[str, str]] = []
        self._router = Router(self.nodes)
        self._readings_shown, self._enlargement = True, 1.0
        reach = layout.FARTHEST * 1.1
        self.setSceneRect(QRectF(-reach, -reach, 2 * reach, 2 * reach))
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)

    def show_design(self, design: Design, findings: Findings) -> None:
        before, self.design, changed = self.design, design, set()
        if (design.components, design.wires) != (before.components, before.wires):
            changed = self._rebuild(before, findings)
        self._keep(self.notes, range(len(design.notes)), NoteItem)
        self.place(changed)
        self.choose(self.selection)

    def place(self, disturbed: Iterable[int] = ()) -> None:
        """Put everything where the design has it. ``disturbed`` names wires that were dragged."""
        for name, place in layout.complete(self.design).layout.items():
            if name in self.nodes:
                self.nodes[name].setPos(*layout.within_reach(*place))
        for index, note in enumerate(self.design.notes):
            self.notes[index].setPos(*layout.within_reach(note.x, note.y))
        areas, affected = self._router.settle()
        affected.update(disturbed)
        for index, wire in self.wires.items():
            around = wire.rect().adjusted(-SLACK, -SLACK, SLACK, SLACK)
            if len(areas) > FEW or any(map(around.intersects, areas)):
                affected.add(index)
        self.reroute(sorted(affected & self.wires.keys()), self.lines)

    def dress(self, findings: Findings) -> None:
        faces = Faces(self.design, self.joints, findings, self.colours)
        for name, node in self.nodes.items():
            node.show_face(faces.node(name))
        for index, wire in self.wires.items():
            wire.show_look(faces.wire(index))
            wire.enlarge_marks(self._enlargement)

    def choose(self, selection: Selection) -> None:
        self.selection, owners = selection, selection.owners
        for name, node in self.nodes.items():
            node.choose(name in owners)
        for index, wire in self.wires.items():
            wire.choose(index in owners)
        for index, note in self.notes.items():
            note.show_text(self.design.notes[index].text, index in selection.notes, self.colours)
        for reading, line in self.lines.items():
            stressed = not owners.isdisjoint(reading)
            line.stress(stressed, self.colours)
            line.setVisible(stressed or self._readings_shown)

    def show_readings(self, shown: bool) -> None:
        """Those of the selection are shown in any case."""
        self._readings_shown = shown
        self.choose(self.selection)

    def suit_scale(self, scale: float) -> None:
        """Keep the arrows and figures on wires legible, as far as there is room for them."""
        self._enlargement = min(max(0.8 / scale, 1), 2.2)
        for wire in self.wires.values():
            wire.enlarge_marks(self._enlargement)

    def attached(self, names: Container[str], ends: int) -> tuple[list[int], list[Reading]]:
        """The wires and the dotted lines that have so many of their two ends among some nodes."""

        def count(*owners: str | int) -> float:
            parts = [self._ends[o] if isinstance(o, int) else (o,) for o in owners]
            held = [name in names for part in parts for name in part]
            return 2 if all(held) else any(held)

        wires = [index for index in sorted(self.wires) if count(index) == ends]
        return wires, [reading for reading in self.lines if count(*reading) == ends]

    def reroute(
        self, wires: Iterable[int], lines: Iterable[Reading], moved: Collection[str] = ()
    ) -> None:
        self._router.survey(moved)
        for index in wires:
            self.wires[index].show_course(self._router.course(index))
        for reading in lines:
            self.lines[reading].join(*map(self._area_of, reading))

    def extent(self) -> QRectF:
        """Of all that is drawn."""
        return self.itemsBoundingRect() if self.nodes or self.notes else QRectF()

    def node_at(self, position: QPointF) -> Node | None:
        return next((item for item in self.items(position) if isinstance(item, Node)), None)

    def note_at(self, position: QPointF) -> NoteItem | None:
        return next((item for item in self.items(position) if isinstance(item, NoteItem)), None)

    def wire_at(self, position: QPointF, reach: float = 7) -> WireItem | None:
        """The nearest, of those within reach."""
        near = [
            wire
            for wire in self.wires.values()
            if wire.rect().adjusted(-90, -40, 90, 40).contains(position)
        ]
        steps = (reach / 4, reach / 2, reach)
        return next((w for step in steps for w in near if w.is_within(step, position)), None)

    def _rebuild(self, before: Design, findings: Findings) -> set[int]:
        """Gives the wires that need a new course."""
        design = self.design
        sound = {wire.place: wire.joint for wire in findings.resolution.wires}
        self.joints = [
            sound.get(i) or edits.joint_of(design, w) for i, w in enumerate(design.wires)
        ]
        self._ends = [wire.components for wire in design.wires]
        faces = Faces(design, self.joints, findings, self.colours)
        self._keep(self.nodes, design.components, lambda name: self._node(name, faces))
        whole = [i for i, ends in enumerate(self._ends) if all(end in self.nodes for end in ends)]
        self._keep(self.wires, whole, WireItem)
        read = [r for r in readings(design) if r.reader in self.nodes or r.reader in self.wires]
        self._keep(self.lines, read, lambda _: ReadingLine())
        self.dress(findings)
        altered = {n for n, part in design.components.items() if part != before.components.get(n)}
        touched = {i for i, ends in enumerate(self._ends) if not altered.isdisjoint(ends)}
        return touched | self._router.rewire(self._ends, self.joints)

    def _node(self, name: str, faces: Faces) -> Node:
        node = Node(name, faces.node(name))
        node.setCacheMode(self.cache_mode)
        return node

    def _keep(
        self, items: dict[Key, Item], keys: Iterable[Key], new: Callable[[Key], Item]
    ) -> None:
        """Have an item for each key, and no other."""
        wanted = dict.fromkeys(keys)
        for key in items.keys() - wanted:
            self.removeItem(items.pop(key))
        for key in wanted:
            if key not in items:
                items[key] = new(key)
                self.addItem(items[key])

    def _area_of(self, owner: str | int) -> QRectF:
        if isinstance(owner, str):
            return self.nodes[owner].area()
        middle = self.wires[owner].path.pointAtPercent(0.5)
        return QRectF(middle, middle).adjusted(-6, -6, 6, 6)
