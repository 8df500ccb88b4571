"""A component on the canvas."""

from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QGraphicsRectItem, QStyleOptionGraphicsItem, QWidget

from windwright.design.kinds import Port
from windwright.design.layout import NODE_HEIGHT, NODE_WIDTH
from windwright_studio import icons, theme

PORT_RADIUS, PORT_SPACING, PORT_REACH = 5.0, 20.0, 12.0
NEAR, FAR = 0.56, 0.25
"""Under the first scale a screen shows fewer, larger words; under the second it shows none."""


class Face(NamedTuple):
    """All that a node shows."""

    colours: theme.Theme
    icon: Path
    colour: str
    ports: tuple[Port, ...] = ()
    size: str = ""
    results: tuple[str, ...] = ()
    """Wordings of its main result, the fullest first. The first that fits is shown."""
    stale: bool = False
    enabled: bool = True
    severity: str = ""
    """``error`` or ``warning``, if it has a problem."""
    fill: float | None = None
    """A store's, in the step under the time cursor."""
    short: bool = False
    """Whether a load goes short in that step."""
    help: str = ""

    @property
    def result(self) -> str:
        return next(iter(self.results), "")


@cache
def font_of(pixels: int, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(pixels)
    font.setBold(bold)
    return font


def width_of(text: str, font: QFont) -> float:
    return QFontMetricsF(font).horizontalAdvance(text)


class Line(NamedTuple):
    wordings: tuple[str, ...]
    pixels: int
    colour: QColor
    bold: bool = False


def _write(painter: QPainter, lines: list[Line], area: QRectF, height: float) -> None:
    lines = [line for line in lines if any(line.wordings)]
    for place, line in enumerate(lines):
        text, font = _fitted(line.wordings, line.pixels, line.bold, area.width())
        painter.setFont(font)
        painter.setPen(line.colour)
        middle = height * (place - (len(lines) - 1) / 2)
        painter.drawText(QPointF(area.left(), middle + font.pixelSize() * 0.35), text)


@lru_cache(maxsize=8192)
def _fitted(wordings: tuple[str, ...], pixels: int, bold: bool, width: float) -> tuple[str, QFont]:
    """What is too wide is first made a little smaller, then worded shorter, and last cut short."""
    fonts = [font_of(round(pixels * share), bold) for share in (1, 0.9, 0.82)]
    ways = [(text, font) for text in wordings for font in fonts]
    text, font = next((way for way in ways if width_of(*way) <= width), ways[-1])
    return QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideRight, width), font


@cache
def _tinted(paper: str, tint: str) -> QColor:
    pairs = zip(bytes.fromhex(paper[1:]), bytes.fromhex(tint[1:]), strict=True)
    red, green, blue = (round(0.8 * plain + 0.2 * tinted) for plain, tinted in pairs)
    return QColor(red, green, blue)


class Node(QGraphicsRectItem):
    """Its position is its centre. It only draws: the view's gestures handle the mouse.

    Qt knows its bounds and may keep its pixels, so that moving it calls no Python.
    """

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
            self.face = face
            self._arrange()
            self.update()

    def choose(self, chosen: bool) -> None:
        if chosen != self.chosen:
            self.chosen = chosen
            self.update()

    def light(self, ports: frozenset[Port]) -> None:
        if ports != self.lit:
            self.lit = ports
            self.update()

    def area(self) -> QRectF:
        return self.body.translated(self.pos())

    def port_position(self, port: Port) -> QPointF:
        return self.pos() + self.ports[port]

    def port_at(self, position: QPointF) -> Port | None:
        def distance(port: Port) -> float:
            offset = self.port_position(port) - position
            return max(abs(offset.x()), abs(offset.y()))

        nearest = min(self.ports, key=distance, default=None)
        return nearest if nearest and distance(nearest) <= PORT_REACH else None

    def _arrange(self) -> None:
        self.setOpacity(1.0 if self.face.enabled else 0.45)
        self.setToolTip(self.face.help)
        sides = [[p for p in self.face.ports if p.direction == side] for side in ("in", "out")]
        height = max(NODE_HEIGHT, PORT_SPACING * max(map(len, sides)) + 10)
        self.body = QRectF(-NODE_WIDTH / 2, -height / 2, NODE_WIDTH, height)
        self.ports = {
            port: QPointF(x, (place - (len(ports) - 1) / 2) * PORT_SPACING)
            for ports, x in zip(sides, (-NODE_WIDTH / 2, NODE_WIDTH / 2), strict=True)
            for place, port in enumerate(ports)
        }
        self.setRect(self.body.adjusted(-PORT_REACH, -10, PORT_REACH, 6))

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        on_screen = self.cacheMode() != self.CacheMode.NoCache
        scale = painter.worldTransform().m11() if on_screen else 1.0
        if scale < FAR:
            self._paint_from_afar(painter)
            return
        if scale < NEAR:
            self._paint_outline(painter, min(round(10 / scale), 25))
        else:
            self._paint_details(painter)
        self._paint_ports(painter)
        if self.face.fill is not None:
            self._paint_gauge(painter, self.face.fill)
        if self.face.severity:
            self._paint_badge(painter)

    def _paint_from_afar(self, painter: QPainter) -> None:
        face = self.face
        if self.chosen or self.lit:
            painter.fillRect(self.rect(), QColor(face.colours.text))
        painter.fillRect(self.body, QColor(getattr(face.colours, face.severity, face.colour)))

    def _paint_card(self, painter: QPainter, paper: QColor, emphasis: float) -> None:
        colours = self.face.colours
        outline = (colours.accent, emphasis) if self.chosen else (colours.border, 1.0)
        painter.setPen(QPen(QColor(outline[0]), outline[1]))
        painter.setBrush(paper)
        painter.drawRoundedRect(self.body, 9, 9)

    def _paint_details(self, painter: QPainter) -> None:
        face, tile = self.face, QRectF(self.body.left() + 11, -19, 38, 38)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.faded("#000000", 0.06))
        painter.drawRoundedRect(self.body.adjusted(-1, 1, 1, 3), 10, 10)
        self._paint_card(painter, QColor(face.colours.surface), 2)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(face.colour))
        painter.drawRoundedRect(tile, 8, 8)
        icons.paint(painter, face.icon, "#ffffff", tile.adjusted(6, 6, -6, -6))
        lines = [self._title(13), Line((face.size,), 11, QColor(face.colours.muted))]
        _write(painter, [*lines, self._result(11)], self.body.adjusted(57, 0, -8, 0), 16)

    def _paint_outline(self, painter: QPainter, pixels: int) -> None:
        self._paint_card(painter, _tinted(self.face.colours.surface, self.face.colour), 5)
        lines = [self._title(pixels), self._result(pixels - 2)]
        _write(painter, lines, self.body.adjusted(11, 0, -7, 0), pixels + 2)

    def _title(self, pixels: int) -> Line:
        return Line((self.name,), pixels, QColor(self.face.colours.text), bold=True)

    def _result(self, pixels: int) -> Line:
        face = self.face
        ink = face.colours.error if face.short else face.colours.accent
        colour = theme.faded(ink, 0.4 if face.stale else 1.0)
        return Line(face.results if face.enabled else ("turned off",), pixels, colour)

    def _paint_ports(self, painter: QPainter) -> None:
        for port, centre in self.ports.items():
            colour = theme.carrier_colour(port.carrier)
            if port in self.lit:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(theme.faded(colour, 0.35))
                painter.drawEllipse(centre, PORT_REACH - 1, PORT_REACH - 1)
            painter.setPen(QPen(QColor(colour), 2))
            painter.setBrush(
                QColor(colour if port.direction == "out" else self.face.colours.surface)
            )
            painter.drawEllipse(centre, PORT_RADIUS, PORT_RADIUS)

    def _paint_gauge(self, painter: QPainter, fill: float) -> None:
        whole = QRectF(self.body.left() + 11, self.body.bottom() - 7, NODE_WIDTH - 22, 4.5)
        painter.setPen(Qt.PenStyle.NoPen)
        for share, colour in ((1.0, self.face.colours.border), (fill, self.face.colour)):
            painter.setBrush(QColor(colour))
            empty = whole.width() * (1 - min(max(share, 0), 1))
            painter.drawRoundedRect(whole.adjusted(0, 0, -empty, 0), 2, 2)

    def _paint_badge(self, painter: QPainter) -> None:
        colours, centre = self.face.colours, self.body.topRight() + QPointF(-10, 0)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(getattr(colours, self.face.severity)))
        painter.drawEllipse(centre, 8.5, 8.5)
        painter.setPen(QPen(QColor(colours.surface), 2.2, c=Qt.PenCapStyle.RoundCap))
        painter.drawLine(centre + QPointF(0, -4.5), centre + QPointF(0, 0.5))
        painter.drawPoint(centre + QPointF(0, 4.3))
