"""The paths of wires: plain curves, or detours where those would pass behind a node."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPainterPathStroker

from windwright.design.layout import NODE_WIDTH
from windwright.design.wiring import Joint
from windwright_studio.canvas.node import Node

RIGHT, DOWN = QPointF(1, 0), QPointF(0, 1)
BOW, CLEARANCE, TRACK, TURN = 34, 14, 9, 60
CELL, MOST_LANES = 400, 14
Ends = tuple[str, str]


class Course(NamedTuple):
    path: QPainterPath
    shared: bool = True
    """Whether other wires leave its outlet and others enter its inlet."""
    side: QPointF = -DOWN
    """Which way from its middle its flow is written: never towards a wire that runs back."""


class _Link(NamedTuple):
    ends: Ends
    joint: Joint | None
    """None where it is not drawn from port to port: it is wrong, or another runs back."""
    bow: float
    shares_start: bool
    shares_end: bool


class _Lane(NamedTuple):
    """The level stretch of a detour."""

    y: float
    left: float
    right: float
    ports: frozenset[object]

    def hides(self, other: "_Lane") -> bool:
        """Wires of one port may run together, as they branch from it."""
        overlap = self.left < other.right and other.left < self.right
        return overlap and abs(self.y - other.y) < TRACK and len(self.ports & other.ports) != 1


def curve(start: QPointF, end: QPointF, heading: QPointF = RIGHT, bow: float = 0) -> QPainterPath:
    """Leaves and arrives along ``heading``. ``bow`` parts it from others with the same ends."""
    ahead = QPointF.dotProduct(end - start, heading)
    pull = heading * (max(ahead / 2, 20) if ahead > 0 else min(60 - ahead / 4, 160))
    aside = QPointF(heading.y(), heading.x()) * bow
    path = QPainterPath(start)
    path.cubicTo(start + pull + aside, end - pull + aside, end)
    return path


class Router:
    """Routes the wires of a set of nodes, and knows which of them a change can affect."""

    def __init__(self, nodes: Mapping[str, Node]) -> None:
        self._nodes, self._links = nodes, list[_Link]()
        self._areas: dict[str, QRectF] = {}
        self._cells: dict[tuple[int, int], set[str]] = defaultdict(set)
        self._left: dict[str, QRectF | None] = {}
        self._lanes: dict[int, _Lane] = {}
        self._hindered: set[int] = set()
        """The wires that had a node in their way. They may go anywhere to get round it."""

    def rewire(self, ends: Sequence[Ends], joints: Sequence[Joint | None]) -> set[int]:
        """Gives the wires that are not as they were."""
        pairs, twins = set(ends), Counter[object]()
        leaving = Counter(joint[:2] for joint in joints if joint)
        entering = Counter(joint[2:] for joint in joints if joint)
        before, self._links = dict(enumerate(self._links)), []
        for names, joint in zip(ends, joints, strict=True):
            ports = None if names[::-1] in pairs else joint
            shares = (leaving[ports[:2]] > 1, entering[ports[2:]] > 1) if ports else (True, True)
            self._links.append(_Link(names, ports, twins[names, ports] * BOW, *shares))
            twins[names, ports] += 1
        return {index for index, link in enumerate(self._links) if link != before.get(index)}

    def survey(self, names: Iterable[str]) -> None:
        """Note where some nodes stand now, or that they are gone."""
        for name in names:
            node, old = self._nodes.get(name), self._areas.get(name)
            new = node.area().adjusted(0, -5, 0, 5) if node else None
            if new == old:
                continue
            self._left.setdefault(name, old)
            for cell in _cells_of(self._areas.pop(name)) if old else ():
                self._cells[cell].discard(name)
            for cell in _cells_of(self._areas.setdefault(name, new)) if new else ():
                self._cells[cell].add(name)

    def settle(self) -> tuple[list[QRectF], set[int]]:
        """The areas that nodes have left or entered, and the wires that were going round one."""
        self.survey(self._areas.keys() | self._nodes.keys())
        areas = [a for name, old in self._left.items() for a in (old, self._areas.get(name)) if a]
        hindered, self._hindered, self._lanes, self._left = self._hindered, set(), {}, {}
        return areas, hindered

    def course(self, index: int) -> Course:
        names, joint, bow, shares_start, shares_end = self._links[index]
        source, target = self._nodes[names[0]], self._nodes[names[1]]
        self._lanes.pop(index, None)
        self._hindered.discard(index)
        if joint is None:
            return self._side_by_side(index, source, target, bow)
        start, end = source.port_position(joint.outlet), target.port_position(joint.inlet)
        path, backwards = curve(start, end, bow=bow), end.x() < start.x()
        if backwards or self._crossings(path, names):
            self._hindered.add(index)
            # Level with a shared port, it would hide the other wires there.
            levels = [start.y(), end.y()] if shares_end else [end.y(), start.y()]
            path = self._detour(index, joint, start, end, levels, path)
        return Course(path, shares_start and shares_end)

    def _side_by_side(self, index: int, source: Node, target: Node, bow: float) -> Course:
        """There and back join the facing sides. From port to port they would cross both nodes."""
        apart = target.pos() - source.pos()
        axes = [RIGHT] if abs(apart.x()) >= NODE_WIDTH + 30 else []
        axes += [DOWN] if abs(apart.y()) > source.body.height() + 20 or not axes else []
        tried = []
        for arch in (0, -3 * BOW, 3 * BOW):
            for axis in axes:
                # Both wires of a pair are judged by the line between them, and so choose alike.
                middle = _facing(source, target, axis, 0, arch)
                tried.append((self._crossings(middle, (source.name, target.name)), axis, arch))
            if not min(each[0] for each in tried):
                break
        if tried[0][0]:
            self._hindered.add(index)
        _, axis, arch = min(tried, key=lambda each: each[0])
        path = _facing(source, target, axis, 16 + bow / 3, arch)
        onward = 1 if QPointF.dotProduct(apart, axis) >= 0 else -1
        return Course(path, side=(DOWN if axis is RIGHT else RIGHT) * onward)

    def _near(self, area: QRectF) -> set[str]:
        columns, rows = area.width() / CELL + 1, area.height() / CELL + 1
        if columns * rows > len(self._areas):
            names = set(self._areas)
        else:
            names = set().union(*(self._cells.get(cell, ()) for cell in _cells_of(area)))
        return {name for name in names if self._areas[name].intersects(area)}

    def _crossings(self, path: QPainterPath, ends: Collection[str]) -> int:
        """How many nodes, other than its ends, a path passes behind."""
        near = self._near(path.boundingRect().adjusted(0, -1, 0, 1)).difference(ends)
        line = QPainterPathStroker().createStroke(path) if near else path
        return sum(line.intersects(self._areas[name]) for name in near)

    def _detour(
        self,
        index: int,
        joint: Joint,
        start: QPointF,
        end: QPointF,
        levels: list[float],
        plain: QPainterPath,
    ) -> QPainterPath:
        """Along the nearest lane that is free, or else the one that crosses least."""
        left, right = sorted((start.x(), end.x()))
        ports, ends = frozenset((joint[:2], joint[2:])), (joint.source, joint.target)
        best, fewest = plain, self._crossings(plain, ends) + (end.x() < start.x())
        for _, y in zip(range(MOST_LANES), self._free_levels(left, right, levels), strict=False):
            lane = _Lane(y, left, right, ports)
            if any(lane.hides(other) for each, other in self._lanes.items() if each != index):
                continue
            path = _along(y, start, end)
            if (crossings := self._crossings(path, ends)) < fewest:
                best, fewest, self._lanes[index] = path, crossings, lane
            if not fewest:
                break
        return best

    def _free_levels(self, left: float, right: float, levels: list[float]) -> Iterator[float]:
        middle = sum(levels) / 2
        around = QRectF(left + 1, min(levels) - CELL, right - left - 2, 0)
        around.setBottom(max(levels) + CELL)
        spans = {(a.top(), a.bottom()) for a in map(self._areas.__getitem__, self._near(around))}
        gaps = [CLEARANCE + TRACK * track for track in range(3)]
        edges = {y for top, bottom in spans for gap in gaps for y in (top - gap, bottom + gap)}
        for y in [*levels, *sorted(edges, key=lambda y: (abs(y - middle), -y))]:
            if not any(top - 4 < y < bottom + 4 for top, bottom in spans):
                yield y


def _cells_of(area: QRectF) -> list[tuple[int, int]]:
    columns = range(int(area.left() // CELL), int(area.right() // CELL) + 1)
    rows = range(int(area.top() // CELL), int(area.bottom() // CELL) + 1)
    return [(column, row) for column in columns for row in rows]


def _along(lane: float, start: QPointF, end: QPointF) -> QPainterPath:
    """Turns into a level lane, follows it forwards or backwards, and turns out of it."""
    turn = min(TURN, (end.x() - start.x()) / 2)
    run, pull = (turn, turn / 2) if turn > 0 else (0, TURN * 0.7)
    path, (x, y) = QPainterPath(start), (start.x(), start.y())
    path.cubicTo(x + pull, y, x + pull, lane, x + run, lane)
    path.lineTo(end.x() - run, lane)
    path.cubicTo(end.x() - pull, lane, end.x() - pull, end.y(), end.x(), end.y())
    return path


def _facing(source: Node, target: Node, axis: QPointF, lane: float, arch: float) -> QPainterPath:
    """``lane`` is to one side of the heading; ``arch`` is the same way for both of a pair."""
    sign = 1 if QPointF.dotProduct(target.pos() - source.pos(), axis) >= 0 else -1
    heading = axis * sign
    aside = QPointF(heading.y(), heading.x()) * lane

    def edge(node: Node) -> QPointF:
        return heading * (node.body.right() if axis is RIGHT else node.body.bottom())

    start, end = source.pos() + edge(source) + aside, target.pos() - edge(target) + aside
    if not arch:
        return curve(start, end, heading)
    if axis is RIGHT:
        return _arched(start, end, heading * 40, (start + end) / 2 + DOWN * arch * 0.6)
    return _arched(start, end, heading * 20, (start + end) / 2 + RIGHT * arch * 1.3)


def _arched(start: QPointF, end: QPointF, pull: QPointF, top: QPointF) -> QPainterPath:
    span = (end - start) * 0.48
    path = QPainterPath(start)
    path.cubicTo(start + pull, top - span, top)
    path.cubicTo(top + span, end - pull, end)
    return path
