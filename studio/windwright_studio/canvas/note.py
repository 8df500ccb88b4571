"""A remark on the canvas."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QGraphicsRectItem, QStyleOptionGraphicsItem, QWidget

from windwright_studio import theme
from windwright_studio.canvas.node import font_of

WIDTH, MARGIN, PIXELS = 220.0, 10.0, 12
PAPER = "#e0b020"
WRAPPED = Qt.TextFlag.TextWordWrap.value


def area_of(text: str) -> QRectF:
    """What a note with this text covers, from its top left corner."""
    room = QRectF(0, 0, WIDTH - 2 * MARGIN, 0)
    lines = QFontMetricsF(font_of(PIXELS)).boundingRect(room, WRAPPED, text)
    return QRectF(0, 0, max(WIDTH, lines.width() + 2 * MARGIN), lines.height() + 2 * MARGIN)


class NoteItem(QGraphicsRectItem):
    def __init__(self, index: int) -> None:
        super().__init__()
        self.index, self.text, self.chosen, self._colours = index, "", False, theme.LIGHT
        self.setZValue(-3)

    def show_text(self, text: str, chosen: bool, colours: theme.Theme) -> None:
        self.text, self.chosen, self._colours = text, chosen, colours
        self.setRect(area_of(text))
        self.update()

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        colours = self._colours
        outline = QPen(QColor(colours.accent), 2) if self.chosen else QPen(theme.faded(PAPER, 0.6))
        painter.setPen(outline)
        painter.setBrush(theme.faded(PAPER, 0.18))
        painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 4, 4)
        painter.setFont(font_of(PIXELS))
        painter.setPen(QColor(colours.text))
        painter.drawText(self.rect().adjusted(MARGIN, MARGIN, -MARGIN, 0), WRAPPED, self.text)
