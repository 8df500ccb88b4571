"""A wire on the canvas."""

from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPainterPathStroker, QPen
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from windwright.design.wiring import Joint
from windwright_studio import theme
from windwright_studio.canvas.layout import NODE_WIDTH
from windwright_studio.canvas.node import Node

THINNEST, THICKEST = 1.6, 6.0
RIGHT, DOWN = QPointF(1, 0), QPointF(0, 1)


class Look(NamedTuple):
    carrier: str = ""
    width: float = 2.0
    wrong: bool = False
    conditional: bool = False
    give_priority: str = ""
    take_priority: str = ""
    idle: bool = False
    """It carries nothing in the step under the time cursor."""


def curve(start: QPointF, end: QPointF, heading: QPointF = RIGHT, bow: float = 0) -> QPainterPath:
    """Leaves and arrives along ``heading``. ``bow`` parts it from others with the same ends."""
    ahead = QPointF.dotProduct(end - start, heading)
    pull = heading * (max(ahead / 2, 20) if ahead > 0 else min(60 - ahead / 4, 160))
    aside = QPointF(heading.y(), heading.x()) * bow
    path = QPainterPath(start)
    path.cubicTo(start + pull + aside, end - pull + aside, end)
    return path


def route(
    source: Node, target: Node, joint: Joint | None, two_way: bool, bow: float
) -> QPainterPath:
    if two_way or joint is None:
        return _between_facing_sides(source, target, bow)
    return curve(source.port_position(joint.outlet), target.port_position(joint.inlet), bow=bow)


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


class WireItem(QGraphicsItem):
    def __init__(self, index: int = -1) -> None:
        super().__init__()
        self.index, self.look, self.chosen = index, Look(), False
        self.path = QPainterPath()
        self.setZValue(-1)

    def show_path(self, path: QPainterPath) -> None:
        if path != self.path:
            self.prepareGeometryChange()
            self.path = path

    def show_look(self, look: Look, chosen: bool) -> None:
        if (look, chosen) != (self.look, self.chosen):
            self.look, self.chosen = look, chosen
            self.setOpacity(0.25 if look.idle and not chosen else 1.0)
            self.update()

    def boundingRect(self) -> QRectF:
        return self.path.boundingRect().adjusted(-14, -14, 14, 14)

    def shape(self) -> QPainterPath:
        stroker = QPainterPathStroker()
        stroker.setWidth(14)
        return stroker.createStroke(self.path)

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        look, colours = self.look, theme.current()
        colour = QColor(colours.error if look.wrong else theme.carrier_colour(look.carrier))
        if self.chosen:
            painter.strokePath(self.path, QPen(theme.faded(colours.accent, 0.35), look.width + 8))
        dashed = look.wrong or look.conditional
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        painter.strokePath(self.path, QPen(colour, look.width, style, Qt.PenCapStyle.FlatCap))
        self._paint_arrow(painter, colour)
        for text, share in ((look.give_priority, 0.25), (look.take_priority, 0.75)):
            if text:
                self._paint_priority(painter, colour, text, self.path.pointAtPercent(share))

    def _paint_arrow(self, painter: QPainter, colour: QColor) -> None:
        middle = self.path.pointAtPercent(0.5)
        line = QLineF.fromPolar(4 + self.look.width * 0.7, self.path.angleAtPercent(0.5))
        along, across = line.p2(), line.normalVector().p2()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawPolygon(
            [middle + along * 1.2, middle - along + across, middle - along - across]
        )

    def _paint_priority(self, painter: QPainter, colour: QColor, text: str, at: QPointF) -> None:
        area, font = QRectF(at.x() - 8, at.y() - 8, 16, 16), QFont()
        font.setPixelSize(10)
        painter.setFont(font)
        painter.setPen(QPen(colour, 1.5))
        painter.setBrush(QColor(theme.current().surface))
        painter.drawEllipse(area)
        painter.setPen(QColor(theme.current().text))
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)
