"""Draws a Sankey diagram: suppliers on the left, stores between, and the ends on the right."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from windwright.results.explain import Band, Role, Sankey, Stop
from windwright_studio import display_units, theme
from windwright_studio.widgets import tip

BAR, GAP, LINE, MARGIN = 9.0, 5.0, 15.0, 6.0
WIDEST_LABEL = 190


def colour_of(stop: Stop, components: Mapping[str, str]) -> str:
    look = theme.current()
    own = {Role.LOSS: look.muted, Role.SPILL: "#a9b4c2", Role.SHORTAGE: look.error}
    if stop.role is Role.OTHER:
        return theme.PLAIN_COLOUR
    return own.get(stop.role) or components.get(stop.name, theme.PLAIN_COLOUR)


def columns_of(bands: Sequence[Band]) -> list[list[Stop]]:
    """Each stop stands right of all that feed it, except where stores feed each other."""
    feeders: dict[Stop, list[Stop]] = {s: [] for band in bands for s in (band.source, band.target)}
    for band in bands:
        feeders[band.target].append(band.source)
    givers, depths = {band.source for band in bands}, dict[Stop, int]()

    def depth(stop: Stop) -> int:
        if stop not in depths:
            depths[stop] = -1  # So that a ring ends here.
            depths[stop] = 1 + max(map(depth, feeders[stop]), default=-1)
        return depths[stop]

    last = 1 + max(map(depth, (stop for stop in feeders if stop in givers)))
    columns: list[list[Stop]] = [[] for _ in range(last + 1)]
    for stop in feeders:
        columns[depths[stop] if stop in givers else last].append(stop)
    return [column for column in columns if column]


class SankeyView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sankey = Sankey("", [])
        self.bars: dict[Stop, QRectF] = {}
        self.ribbons: dict[Band, QPainterPath] = {}
        self._colours: Mapping[str, str] = {}
        self._columns: list[list[Stop]] = []
        self._sizes: dict[Stop, float] = {}

    def show_sankey(self, sankey: Sankey, colours: Mapping[str, str]) -> None:
        self.sankey, self._colours = sankey, colours
        entered, left = defaultdict[Stop, float](float), defaultdict[Stop, float](float)
        for source, target, amount in sankey.bands:
            left[source] += amount
            entered[target] += amount
        self._sizes = {stop: max(entered[stop], left[stop]) for stop in (*left, *entered)}
        self._columns = columns_of(sankey.bands) if sankey.bands else []
        for column in self._columns:
            column.sort(key=lambda stop: (stop.role.value, -self._sizes[stop]))
        self.update()

    def label(self, stop: Stop) -> str:
        return f"{stop.name}  {display_units.figure(self._sizes[stop], self.sankey.unit)}"

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if not self._columns:
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, "Nothing flows.")
                return
            self._arrange()
            for band, ribbon in self.ribbons.items():
                wasted = band.target.role in (Role.LOSS, Role.SPILL)
                colour = colour_of(band.target if wasted else band.source, self._colours)
                painter.fillPath(ribbon, theme.faded(colour, 0.3 if wasted else 0.45))
            for stop, bar in self.bars.items():
                painter.fillRect(bar, QColor(colour_of(stop, self._colours)))
            for column in self._columns:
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
        width, first = metrics.horizontalAdvance(text) + 6, column is self._columns[0]
        left = bar.left() - width - 2 if first else bar.right() + 2
        area = QRectF(left, bar.center().y() - LINE / 2, width, LINE)
        if not first and column is not self._columns[-1]:
            painter.fillRect(area, theme.faded(theme.current().surface, 0.7))
        painter.setPen(QColor(theme.current().text))
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)

    def _arrange(self) -> None:
        columns, height = self._columns, self.height() - 2 * MARGIN
        left, right = (self._label_width(columns[side]) + 2 * MARGIN + 4 for side in (0, -1))
        pitch = (self.width() - left - right - BAR) / max(len(columns) - 1, 1)
        scale = min(self._scale(column, height) for column in columns)
        self.bars = {}
        for place, column in enumerate(columns):
            slots = [max(self._sizes[stop] * scale + GAP, LINE) for stop in column]
            squeeze = min(1.0, height / sum(slots))
            # Stores stand low, so that what goes straight to the loads passes over them.
            low = 0.75 if 0 < place < len(columns) - 1 else 0.5
            top = MARGIN + (height - sum(slots) * squeeze) * low
            for stop, slot in zip(column, slots, strict=True):
                size = max(self._sizes[stop] * scale, 1.0)
                middle, top = top + slot * squeeze / 2, top + slot * squeeze
                self.bars[stop] = QRectF(left + place * pitch, middle - size / 2, BAR, size)
        self._lay_ribbons(scale)

    def _scale(self, column: list[Stop], height: float) -> float:
        """Pixels for a unit, such that each stop of a column still has a line for its name."""
        sizes = sorted(self._sizes[stop] for stop in column)
        fitting = (
            (height - small * LINE - (len(sizes) - small) * GAP) / sum(sizes[small:])
            for small in range(len(sizes))
        )
        return max(min(fitting), 0.2 * height / sum(sizes))

    def _label_width(self, column: list[Stop]) -> int:
        widths = (self.fontMetrics().horizontalAdvance(self.label(stop)) for stop in column)
        return min(max(widths), WIDEST_LABEL)

    def _lay_ribbons(self, scale: float) -> None:
        bands, bars = self.sankey.bands, self.bars
        ends: tuple[dict[Band, float], dict[Band, float]] = ({}, {})
        for side, tops in enumerate(ends):
            used = {stop: bar.top() for stop, bar in bars.items()}
            pairs = [(b, (b.source, b.target)[side], (b.target, b.source)[side]) for b in bands]
            for band, near, _ in sorted(pairs, key=lambda each: bars[each[2]].center().y()):
                tops[band] = used[near]
                used[near] += band.amount * scale
        self.ribbons = {
            band: _ribbon(
                QPointF(bars[band.source].right(), ends[0][band]),
                QPointF(bars[band.target].left(), ends[1][band]),
                max(band.amount * scale, 0.7),
            )
            for band in bands
        }


def _ribbon(start: QPointF, end: QPointF, width: float) -> QPainterPath:
    pull, down = QPointF(abs(end.x() - start.x()) / 2, 0), QPointF(0, width)
    path = QPainterPath(start)
    path.cubicTo(start + pull, end - pull, end)
    path.lineTo(end + down)
    path.cubicTo(end + down - pull, start + down + pull, start + down)
    path.closeSubpath()
    return path
