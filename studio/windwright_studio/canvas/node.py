"""A component on the canvas."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from windwright.design.kinds import Port
from windwright_studio import icons, theme
from windwright_studio.canvas.layout import NODE_HEIGHT, NODE_WIDTH

PORT_RADIUS, PORT_SPACING, PORT_REACH = 5.0, 20.0, 12.0


class Face(NamedTuple):
    """All that a node shows."""

    icon: Path
    colour: str
    ports: tuple[Port, ...] = ()
    size: str = ""
    result: str = ""
    stale: bool = False
    enabled: bool = True
    severity: str = ""
    """``error`` or ``warning``, if it has a problem."""


class Node(QGraphicsItem):
    """Its position is its centre. It only draws: the view's gestures handle the mouse."""

    def __init__(self, name: str, face: Face) -> None:
        super().__init__()
        self.name, self.face = name, face
        self.chosen = False
        self.lit: frozenset[Port] = frozenset()
        self.body = QRectF()
        self.ports: dict[Port, QPointF] = {}
        self._arrange()

    def show_face(self, face: Face) -> None:
        if face != self.face:
            self.prepareGeometryChange()
            self.face = face
            self._arrange()
            self.update()

    def choose(self, chosen: bool) -> None:
        if chosen != self.chosen:
            self.chosen = chosen
            self.update()

    def light(self, ports: frozenset[Port]) -> None:
        self.lit = ports
        self.update()

    def port_position(self, port: Port) -> QPointF:
        return self.pos() + self.ports[port]

    def port_at(self, position: QPointF) -> Port | None:
        def distance(port: Port) -> float:
            offset = self.port_position(port) - position
            return max(abs(offset.x()), abs(offset.y()))

        nearest = min(self.ports, key=distance, default=None)
        return nearest if nearest and distance(nearest) <= PORT_REACH else None

    def _arrange(self) -> None:
        sides = [[p for p in self.face.ports if p.direction == side] for side in ("in", "out")]
        height = max(NODE_HEIGHT, PORT_SPACING * max(map(len, sides)) + 10)
        self.body = QRectF(-NODE_WIDTH / 2, -height / 2, NODE_WIDTH, height)
        self.ports = {
            port: QPointF(x, (place - (len(ports) - 1) / 2) * PORT_SPACING)
            for ports, x in zip(sides, (self.body.left(), self.body.right()), strict=True)
            for place, port in enumerate(ports)
        }
        self.setOpacity(1.0 if self.face.enabled else 0.45)

    def boundingRect(self) -> QRectF:
        return self.body.adjusted(-PORT_REACH, -10, PORT_REACH, 6)

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        self._paint_card(painter)
        self._paint_text(painter)
        self._paint_ports(painter)
        if self.face.severity:
            self._paint_badge(painter)

    def _paint_card(self, painter: QPainter) -> None:
        colours = theme.current()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.faded("#000000", 0.06))
        painter.drawRoundedRect(self.body.adjusted(-1, 1, 1, 3), 10, 10)
        outline = (colours.accent, 2.0) if self.chosen else (colours.border, 1.0)
        painter.setPen(QPen(QColor(outline[0]), outline[1]))
        painter.setBrush(QColor(colours.surface))
        painter.drawRoundedRect(self.body, 9, 9)
        tile = QRectF(self.body.left() + 11, -19, 38, 38)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(self.face.colour))
        painter.drawRoundedRect(tile, 8, 8)
        icons.paint(painter, self.face.icon, "#ffffff", tile.adjusted(6, 6, -6, -6))

    def _paint_text(self, painter: QPainter) -> None:
        colours, face = theme.current(), self.face
        result_colour = theme.faded(colours.accent, 0.4 if face.stale else 1.0)
        lines = [
            (self.name, 13, QColor(colours.text)),
            (face.size, 11, QColor(colours.muted)),
            (face.result, 11, result_colour),
        ]
        lines = [line for line in lines if line[0]]
        area = QRectF(self.body.left() + 57, -8.0 * len(lines), NODE_WIDTH - 63, 16)
        for place, (text, pixels, colour) in enumerate(lines):
            font = QFont()
            font.setPixelSize(pixels)
            font.setBold(place == 0)
            if QFontMetricsF(font).horizontalAdvance(text) > area.width():
                font.setPixelSize(pixels - 1)
            painter.setFont(font)
            painter.setPen(colour)
            shown = QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideRight, area.width())
            painter.drawText(area.translated(0, 16 * place), Qt.AlignmentFlag.AlignVCenter, shown)

    def _paint_ports(self, painter: QPainter) -> None:
        for port, centre in self.ports.items():
            colour = theme.carrier_colour(port.carrier)
            if port in self.lit:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(theme.faded(colour, 0.35))
                painter.drawEllipse(centre, PORT_REACH - 1, PORT_REACH - 1)
            painter.setPen(QPen(QColor(colour), 2))
            painter.setBrush(QColor(colour if port.direction == "out" else theme.current().surface))
            painter.drawEllipse(centre, PORT_RADIUS, PORT_RADIUS)

    def _paint_badge(self, painter: QPainter) -> None:
        colours, centre = theme.current(), self.body.topRight() + QPointF(-10, 0)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(getattr(colours, self.face.severity)))
        painter.drawEllipse(centre, 8.5, 8.5)
        painter.setPen(QPen(QColor(colours.surface), 2.2, c=Qt.PenCapStyle.RoundCap))
        painter.drawLine(centre + QPointF(0, -4.5), centre + QPointF(0, 0.5))
        painter.drawPoint(centre + QPointF(0, 4.3))
