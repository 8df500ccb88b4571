"""The paths of wires: plain curves, or detours where those would pass behind a node."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath

from windwright import Design
from windwright.design.wiring import Joint
from windwright_studio.canvas.layout import NODE_WIDTH
from windwright_studio.canvas.node import Node

RIGHT, DOWN = QPointF(1, 0), QPointF(0, 1)
BOW, CLEARANCE, TURN, BADGE_INSET = 34, 16, 56, 21
SAMPLES = 24


class Course(NamedTuple):
    path: QPainterPath
    give_spot: float = 0.4
    take_spot: float = 0.6
    """The shares of the path at which its priorities are written."""


def curve(start: QPointF, end: QPointF, heading: QPointF = RIGHT, bow: float = 0) -> QPainterPath:
    """Leaves and arrives along ``heading``. ``bow`` parts it from others with the same ends."""
    ahead = QPointF.dotProduct(end - start, heading)
    pull = heading * (max(ahead / 2, 20) if ahead > 0 else min(60 - ahead / 4, 160))
    aside = QPointF(heading.y(), heading.x()) * bow
    path = QPainterPath(start)
    path.cubicTo(start + pull + aside, end - pull + aside, end)
    return path


class Router:
    """For one set of wires. The nodes may move."""

    def __init__(
        self, design: Design, joints: Sequence[Joint | None], nodes: Mapping[str, Node]
    ) -> None:
        self._nodes, self._joints = nodes, joints
        self._ends = [wire.components for wire in design.wires]
        self._pairs = set(self._ends)
        self._leaving = Counter(joint[:2] for joint in joints if joint)
        self._entering = Counter(joint[2:] for joint in joints if joint)
        self._wires_of: dict[str, list[int]] = defaultdict(list)
        self._bows: list[float] = []
        self._bodies: dict[str, tuple[float, float, QRectF]] = {}
        twins: Counter[object] = Counter()
        for index, (source, target) in enumerate(self._ends):
            key = (source, target, None if (target, source) in self._pairs else joints[index])
            self._bows.append(twins[key] * BOW)
            twins[key] += 1
            if source in nodes and target in nodes:
                self._wires_of[source].append(index)
                self._wires_of[target].append(index)

    def courses(self, moved: Iterable[str]) -> dict[int, Course]:
        """Those of the wires of some components, which have been placed anew."""
        indexes = set()
        for name in moved:
            body = self._nodes[name].area()
            self._bodies[name] = (body.left(), body.right(), body)
            indexes.update(self._wires_of[name])
        return {index: self._course(index) for index in indexes}

    def _course(self, index: int) -> Course:
        names, joint, bow = self._ends[index], self._joints[index], self._bows[index]
        source, target = (self._nodes[name] for name in names)
        if joint is None or names[::-1] in self._pairs:
            return Course(_between_facing_sides(source, target, bow), 0.22, 0.78)
        start, end = source.port_position(joint.outlet), target.port_position(joint.inlet)
        shares_start, shares_end = self._leaving[joint[:2]] > 1, self._entering[joint[2:]] > 1
        path = curve(start, end, bow=bow)
        if not 0 <= end.x() - start.x() <= NODE_WIDTH:
            # A lane that is level with a shared port would hide the other wires there.
            levels = [start.y(), end.y()] if shares_end else [end.y(), start.y()]
            path = self._detour(path, start, end, levels, bow) or path
        # Wires bunch at the port that they share, so a priority stands where its wire runs alone.
        inset = min(BADGE_INSET / max(path.length(), 1), 0.4)
        return Course(path, 0.4 if shares_end else 1 - inset, 0.6 if shares_start else inset)

    def _detour(
        self, plain: QPainterPath, start: QPointF, end: QPointF, levels: list[float], bow: float
    ) -> QPainterPath | None:
        left, right = sorted((start.x(), end.x()))
        bodies = [body for low, high, body in self._bodies.values() if low < right and high > left]
        if end.x() > start.x() and not _crosses(plain, bodies):
            return None
        spans = [(body.top() - CLEARANCE, body.bottom() + CLEARANCE) for body in bodies]
        edges = {edge for span in spans for edge in span}
        for lane in [*levels, *sorted(edges, key=lambda y: (abs(y - sum(levels) / 2), -y))]:
            if not any(top < lane < bottom for top, bottom in spans):
                return _along(lane + bow / 3, start, end)
        return None


def _crosses(path: QPainterPath, bodies: list[QRectF]) -> bool:
    bounds = path.boundingRect().adjusted(0, -1, 0, 1)
    near = [body.adjusted(0, -6, 0, 6) for body in bodies if body.intersects(bounds)]
    points = (path.pointAtPercent(step / SAMPLES) for step in range(1, SAMPLES if near else 0))
    return any(body.contains(point) for point in points for body in near)


def _along(lane: float, start: QPointF, end: QPointF) -> QPainterPath:
    """Turns into a level lane, follows it forwards or backwards, and turns out of it."""
    run, pull = (TURN, TURN / 2) if end.x() > start.x() else (0, TURN * 0.7)
    path, (x, y) = QPainterPath(start), (start.x(), start.y())
    path.cubicTo(x + pull, y, x + pull, lane, x + run, lane)
    path.lineTo(end.x() - run, lane)
    path.cubicTo(end.x() - pull, lane, end.x() - pull, end.y(), end.x(), end.y())
    return path


def _between_facing_sides(source: Node, target: Node, bow: float) -> QPainterPath:
    """There and back run side by side, where from port to port they would cross both nodes."""
    apart = target.pos() - source.pos()
    stacked = abs(apart.x()) < NODE_WIDTH + 30
    axis = DOWN if stacked else RIGHT
    heading = axis if QPointF.dotProduct(apart, axis) >= 0 else -axis
    lane = QPointF(heading.y(), heading.x()) * 16

    def edge(node: Node) -> QPointF:
        return heading * (node.body.bottom() if stacked else node.body.right())

    return curve(
        source.pos() + edge(source) + lane, target.pos() - edge(target) + lane, heading, bow
    )
