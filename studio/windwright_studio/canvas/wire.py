"""A wire on the canvas. It is made of Qt's own items, which paint without calling Python."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPainterPathStroker, QPen
from PySide6.QtWidgets import (
    QGraphicsItem,
    QGraphicsPathItem,
    QGraphicsPolygonItem,
    QGraphicsRectItem,
    QStyleOptionGraphicsItem,
    QWidget,
)

from windwright.design.layout import NODE_HEIGHT
from windwright_studio import theme
from windwright_studio.canvas.node import font_of, width_of
from windwright_studio.canvas.routing import Course

THINNEST, THICKEST, INSET = 1.6, 6.0, 22
TAG_HEIGHT, TAG_PIXELS = 16, 11


class Look(NamedTuple):
    colours: theme.Theme = theme.LIGHT
    carrier: str = ""
    width: float = 2.0
    wrong: bool = False
    conditional: bool = False
    give_priority: str = ""
    take_priority: str = ""
    idle: bool = False
    """An end is turned off, or it carries nothing in the step under the time cursor."""
    flow: str = ""
    """What it carries in that step."""
    help: str = ""

    @property
    def colour(self) -> str:
        return self.colours.error if self.wrong else theme.carrier_colour(self.carrier)


class Tag(QGraphicsRectItem):
    """A word or a figure in a rounded box, centred on its position."""

    def __init__(self, parent: QGraphicsItem | None = None, filled: bool = False) -> None:
        super().__init__(parent)
        self.text, self._look, self._filled = "", Look(), filled
        self.hide()

    def show_text(self, text: str, look: Look) -> None:
        self.text, self._look = text, look
        width = max(width_of(text, font_of(TAG_PIXELS)) + 9, TAG_HEIGHT)
        self.setRect(QRectF(-width / 2, -TAG_HEIGHT / 2, width, TAG_HEIGHT))
        self.setVisible(bool(text))
        self.update()

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        colour, colours = self._look.colour, self._look.colours
        painter.setPen(QPen(QColor(colour), 1))
        painter.setBrush(QColor(colours.muted if self._filled else colours.surface))
        painter.drawRoundedRect(self.rect(), TAG_HEIGHT / 2, TAG_HEIGHT / 2)
        painter.setFont(font_of(TAG_PIXELS))
        painter.setPen(QColor(colours.surface if self._filled else colours.text))
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.text)


class WireItem(QGraphicsRectItem):
    """It only holds its parts. ``path`` is where it lies, unless a drag has carried it off."""

    def __init__(self, index: int = -1) -> None:
        super().__init__()
        self.index, self.look, self.chosen = index, Look(), False
        self.course = Course(QPainterPath())
        self.tags: dict[str, Tag] = {}
        self._halo, self._line = QGraphicsPathItem(self), QGraphicsPathItem(self)
        self._arrow = QGraphicsPolygonItem(self)
        self._arrow.setPen(Qt.PenStyle.NoPen)
        self._halo.hide()
        self._enlargement = 1.0
        self.setFlag(self.GraphicsItemFlag.ItemHasNoContents)
        self.setZValue(-1)

    @property
    def path(self) -> QPainterPath:
        return self.course.path

    def show_course(self, course: Course) -> None:
        self.setPos(0, 0)
        if course != self.course:
            self.course = course
            self._line.setPath(course.path)
            self._halo.setPath(course.path)
            self.setRect(course.path.boundingRect())
            self._arrow.setPos(course.path.pointAtPercent(0.5))
            self._arrow.setRotation(-course.path.angleAtPercent(0.5))
            self._place_tags()

    def show_look(self, look: Look) -> None:
        if look == self.look:
            return
        self.look, colour = look, QColor(look.colour)
        style = Qt.PenStyle.DashLine if look.wrong or look.conditional else Qt.PenStyle.SolidLine
        self._line.setPen(QPen(colour, look.width, style, Qt.PenCapStyle.FlatCap))
        self._halo.setPen(QPen(theme.faded(look.colours.accent, 0.35), look.width + 8))
        size = 4 + look.width * 0.7
        self._arrow.setPolygon(
            [QPointF(size * 1.2, 0), QPointF(-size, size), QPointF(-size, -size)]
        )
        self._arrow.setBrush(colour)
        self._write_tags()
        self._emphasize()

    def choose(self, chosen: bool) -> None:
        if chosen != self.chosen:
            self.chosen = chosen
            self._emphasize()

    def enlarge_marks(self, factor: float) -> None:
        if factor != self._enlargement:
            self._enlargement = factor
            self._arrow.setScale(min(factor, 1.5))
            self._place_tags()

    def is_within(self, reach: float, position: QPointF) -> bool:
        stroker = QPainterPathStroker()
        stroker.setWidth(2 * reach)
        on_tag = any(
            t.text and t.sceneBoundingRect().contains(position) for t in self.tags.values()
        )
        return on_tag or stroker.createStroke(self.path).contains(position)

    def _emphasize(self) -> None:
        self._halo.setVisible(self.chosen)
        self.setOpacity(0.3 if self.look.idle and not self.chosen else 1.0)
        tagged = any(tag.text for tag in self.tags.values())  # No other wire is to cross its text.
        self.setZValue(-1.5 if self.look.idle else -0.5 if tagged else -1)

    def _write_tags(self) -> None:
        look = self.look
        texts = {"give": look.give_priority, "take": look.take_priority, "flow": look.flow}
        for role, text in texts.items():
            if text and role not in self.tags:
                self.tags[role] = Tag(self, filled=role == "give")  # As an output's dot is.
            if role in self.tags:
                self.tags[role].show_text(text, look)
        self._place_tags()

    def _place_tags(self) -> None:
        for role, tag in self.tags.items():
            tag.setScale(self._enlargement)
            tag.setPos(self.path.pointAtPercent(self._spot(role)))
            if role == "flow":
                self._set_aside(tag)

    def _set_aside(self, tag: Tag) -> None:
        """Beside the arrow. Between two nodes it shrinks, lest one of them hide a digit."""
        side, span = self.course.side, self.rect()
        if side.y() and span.height() < 2 * NODE_HEIGHT:
            tag.setScale(min(max((span.width() - 4) / tag.rect().width(), 0.5), tag.scale()))
        room = tag.rect().bottomRight() * tag.scale() + QPointF(9, 9)
        tag.moveBy(side.x() * room.x(), side.y() * room.y())

    def _spot(self, role: str) -> float:
        """Wires bunch at the port that they share, so a priority stands where its wire is alone."""
        if role == "flow" or self.course.shared:
            return {"give": 0.27, "take": 0.73, "flow": 0.5}[role]
        path = self.path
        inset = INSET * self._enlargement + min(path.boundingRect().height() / 14, INSET)
        inset = min(inset, 0.4 * path.length())
        return path.percentAtLength(path.length() - inset if role == "give" else inset)
