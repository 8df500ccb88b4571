"""The dotted line that shows what a formula reads."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem

from windwright_studio import theme

BEND = 28


class ReadingLine(QGraphicsPathItem):
    """From what is read to its reader. It is faint unless one of them is selected."""

    def __init__(self) -> None:
        super().__init__()
        self.setZValue(-2)

    def join(self, read: QRectF, reader: QRectF) -> None:
        """It is bent, so that a wire between the same two does not hide it."""
        chord = QLineF(read.center(), reader.center())
        bend = chord.center() + QLineF.fromPolar(BEND, chord.angle() + 90).p2()
        path, end = QPainterPath(_edge(read, bend)), _edge(reader, bend)
        path.quadTo(bend, end)
        for turn in (155, -155):
            path.moveTo(end)
            path.lineTo(end + QLineF.fromPolar(9, QLineF(bend, end).angle() + turn).p2())
        self.setPos(0, 0)
        self.setPath(path)

    def stress(self, stressed: bool, colours: theme.Theme) -> None:
        colour = theme.faded(colours.accent, 1) if stressed else theme.faded(colours.muted, 0.7)
        pen = QPen(colour, 2.2 if stressed else 1.7, c=Qt.PenCapStyle.FlatCap)
        pen.setDashPattern([1.3, 2.2])
        self.setPen(pen)


def _edge(area: QRectF, towards: QPointF) -> QPointF:
    """Where a line from the middle of an area leaves it."""
    way = towards - area.center()
    sides = (abs(way.x()) / (area.width() / 2 + 3), abs(way.y()) / (area.height() / 2 + 3))
    return area.center() + way / max(*sides, 1)
