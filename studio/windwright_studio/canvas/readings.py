"""Which components the formulas of a design read, and the dotted lines that show it."""

from collections.abc import Container, Iterator, Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem

from windwright import Design
from windwright.design import formula
from windwright.errors import BadValueError
from windwright_studio import theme
from windwright_studio.edits import kind_of


class Reading(NamedTuple):
    read: str
    reader: str | int
    """A component, or a wire by its index."""


def readings(design: Design) -> list[Reading]:
    found = []
    for name, part in design.components.items():
        kind = kind_of(design, name)
        named = _named(part.values, kind.parameters if kind else ())
        found += [Reading(read, name) for read in named if read != name]
    for index, wire in enumerate(design.wires):
        found += [Reading(read, index) for read in _named(wire.values, ())]
    return [each for each in dict.fromkeys(found) if each.read in design.components]


def _named(value: Any, own: Container[str]) -> Iterator[str]:
    """The first part of each name. A bare name that is in ``own`` means that parameter."""
    if isinstance(value, Mapping):
        value = [each for key, each in value.items() if key != "note"]
    if isinstance(value, list):
        for each in value:
            if not isinstance(each, int | float):
                yield from _named(each, own)
    elif formula.is_formula(value):
        try:
            names = formula.parse(value).names
        except BadValueError:  # Its field says what is wrong.
            return
        yield from (first for first, *rest in names if rest or first not in own)


class ReadingLine(QGraphicsPathItem):
    """From what is read to its reader. It is faint unless one of them is selected."""

    def __init__(self) -> None:
        super().__init__()
        self.setZValue(-2)

    def join(self, read: QRectF, reader: QRectF) -> None:
        line = QLineF(_edge(read, reader.center()), _edge(reader, read.center()))
        path = QPainterPath(line.p1())
        path.lineTo(line.p2())
        for turn in (155, -155):
            path.moveTo(line.p2())
            path.lineTo(line.p2() + QLineF.fromPolar(9, line.angle() + turn).p2())
        self.setPath(path)

    def stress(self, stressed: bool) -> None:
        colours = theme.current()
        colour = theme.faded(colours.accent, 1) if stressed else theme.faded(colours.muted, 0.55)
        self.setPen(QPen(colour, 1.8 if stressed else 1.2, Qt.PenStyle.DotLine))


def _edge(area: QRectF, towards: QPointF) -> QPointF:
    """Where a line from the middle of an area leaves it."""
    way = towards - area.center()
    sides = (abs(way.x()) / (area.width() / 2 + 3), abs(way.y()) / (area.height() / 2 + 3))
    return area.center() + way / max(*sides, 1)
