"""Draws a Sankey diagram: suppliers on the left, stores between, and the ends on the right."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from windwright.report.drawing.colours import SPILL
from windwright.report.drawing.sankey_layout import LINE, SankeyLayout
from windwright.report.drawing.shapes import Box
from windwright.results.explain import Band, Role, Sankey, Stop
from windwright_studio import display_units, theme
from windwright_studio.report.painting import path_of
from windwright_studio.widgets import tip

MARGIN = 6.0
WIDEST_LABEL = 230
LOSS = "#9c7f63"


def colour_of(stop: Stop, components: Mapping[str, str]) -> str:
    look = theme.current()
    own = {Role.LOSS: LOSS, Role.SPILL: SPILL, Role.SHORTAGE: look.error}
    if stop.role is Role.OTHER:
        return theme.PLAIN_COLOUR
    return own.get(stop.role) or components.get(stop.name, theme.PLAIN_COLOUR)


class SankeyView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sankey = Sankey("", [])
        self.bars: dict[Stop, QRectF] = {}
        self.ribbons: dict[Band, QPainterPath] = {}
        self._colours: Mapping[str, str] = {}
        self._layout = SankeyLayout([])

    def show_sankey(self, sankey: Sankey, colours: Mapping[str, str]) -> None:
        self.sankey, self._colours = sankey, colours
        self._layout = SankeyLayout(sankey.bands)
        self.update()

    def label(self, stop: Stop) -> str:
        return f"{stop.name}  {display_units.figure(self._layout.sizes[stop], self.sankey.unit)}"

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if not self._layout.columns:
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, "Nothing flows.")
                return
            self._arrange()
            for band, ribbon in self.ribbons.items():
                wasted = band.target.role in (Role.LOSS, Role.SPILL)
                colour = colour_of(band.target if wasted else band.source, self._colours)
                painter.fillPath(ribbon, theme.faded(colour, 0.3 if wasted else 0.45))
            for stop, bar in self.bars.items():
                painter.fillRect(bar, QColor(colour_of(stop, self._colours)))
            for column in self._layout.columns:
                for stop in column:
                    self._paint_label(painter, stop, column)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            spot = QPointF(event.pos())
            lines = [
                f"{band.source.name} → {band.target.name}: "
                + display_units.figure(band.amount, self.sankey.unit)
                for band, ribbon in self.ribbons.items()
                if ribbon.contains(spot)
            ]
            QToolTip.showText(event.globalPos(), tip("\n".join(lines)), self)
            return True
        return super().event(event)

    def _paint_label(self, painter: QPainter, stop: Stop, column: list[Stop]) -> None:
        bar, metrics = self.bars[stop], self.fontMetrics()
        text = metrics.elidedText(self.label(stop), Qt.TextElideMode.ElideMiddle, WIDEST_LABEL)
        width, first = metrics.horizontalAdvance(text) + 6, column is self._layout.columns[0]
        left = bar.left() - width - 2 if first else bar.right() + 2
        area = QRectF(left, bar.center().y() - LINE / 2, width, LINE)
        if not first and column is not self._layout.columns[-1]:
            painter.fillRect(area, theme.faded(theme.current().surface, 0.7))
        painter.setPen(QColor(theme.current().text))
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)

    def _arrange(self) -> None:
        layout = self._layout
        left, right = (self._label_width(layout.columns[side]) + 2 * MARGIN + 4 for side in (0, -1))
        layout.arrange(Box(left, MARGIN, self.width() - left - right, self.height() - 2 * MARGIN))
        self.bars = {stop: QRectF(*bar[:4]) for stop, bar in layout.bars.items()}
        self.ribbons = {band: path_of(steps) for band, steps in layout.ribbons.items()}

    def _label_width(self, column: list[Stop]) -> int:
        widths = (self.fontMetrics().horizontalAdvance(self.label(stop)) for stop in column)
        return min(max(widths), WIDEST_LABEL)
