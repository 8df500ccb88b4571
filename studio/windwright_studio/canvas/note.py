"""A remark on the canvas."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QGraphicsRectItem, QStyleOptionGraphicsItem, QWidget

from windwright_studio import theme

WIDTH, MARGIN = 220.0, 10.0
PAPER = "#e0b020"
WRAPPED = Qt.TextFlag.TextWordWrap.value


def _font() -> QFont:
    font = QFont()
    font.setPixelSize(12)
    return font


def area_of(text: str) -> QRectF:
    """What a note with this text covers, from its top left corner."""
    lines = QFontMetricsF(_font()).boundingRect(QRectF(0, 0, WIDTH - 2 * MARGIN, 0), WRAPPED, text)
    return QRectF(0, 0, max(WIDTH, lines.width() + 2 * MARGIN), lines.height() + 2 * MARGIN)


class NoteItem(QGraphicsRectItem):
    def __init__(self, index: int) -> None:
        super().__init__()
        self.index, self.text, self.chosen = index, "", False
        self.setZValue(-3)

    def show_text(self, text: str, chosen: bool) -> None:
        self.text, self.chosen = text, chosen
        self.setRect(area_of(text))
        self.update()

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        colours = theme.current()
        outline = QPen(QColor(colours.accent), 2) if self.chosen else QPen(theme.faded(PAPER, 0.6))
        painter.setPen(outline)
        painter.setBrush(theme.faded(PAPER, 0.18))
        painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 4, 4)
        painter.setFont(_font())
        painter.setPen(QColor(colours.text))
        painter.drawText(self.rect().adjusted(MARGIN, MARGIN, -MARGIN, 0), WRAPPED, self.text)
