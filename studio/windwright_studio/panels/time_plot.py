"""Charts over time, one above another, with a shared zoom and a crosshair."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal

from windwright.physics.arrays import Floats
from windwright.records.clock import DAY, Clock, seconds_at
from windwright.results.wording import format_figure
from windwright_studio import theme
from windwright_studio.panels.plot import Key, Plot, title_axis
from windwright_studio.panels.traces import Chart, span_in_words, stride_for, thinned
from windwright_studio.widgets import column, frame, label
from windwright_studio.workspace import Workspace

MOST_POINTS = 800
MOST_CHARTS = 4


class Strip:
    """One chart's axes, whose curves are used again from one redraw to the next."""

    def __init__(self, axes: Any) -> None:
        self.axes = axes
        self.curves: list[Any] = []
        self.values: list[Floats] = []
        self.crosshair = pg.InfiniteLine(pen=theme.PLAIN_COLOUR)
        self.crosshair.setZValue(10)
        self.crosshair.hide()
        axes.addItem(self.crosshair, ignoreBounds=True)
        axes.setMouseEnabled(x=True, y=False)
        axes.disableAutoRange()

    def draw(self, chart: Chart, edges: Floats, values: list[Floats]) -> None:
        self.values = values
        while len(self.curves) > len(values):
            self.axes.removeItem(self.curves.pop())
        while len(self.curves) < len(values):
            self.curves.append(pg.PlotCurveItem())
            self.axes.addItem(self.curves[-1])
        top, low, high = np.zeros(len(edges) - 1), 0.0, 0.0
        for place, (trace, curve) in enumerate(zip(chart.traces, self.curves, strict=True)):
            stacked = trace.style == "stacked"
            top = top + values[place] if stacked else top
            ys = top if stacked else values[place]
            # Each layer fills down to zero, behind those before it, which is quicker than bands.
            curve.setZValue(-1 - place if stacked else 1)
            curve.setPen(None if stacked else trace.colour)
            curve.setBrush(trace.colour if stacked else None)
            curve.setData(
                np.repeat(edges, 2)[1:-1], np.repeat(ys, 2), fillLevel=0.0 if stacked else None
            )
            low, high = min(low, ys.min()), max(high, ys.max())
        self.axes.setYRange(low, max(high, 100) if chart.unit == "%" else high or 1, padding=0.04)
        both = chart.title and chart.unit
        title_axis(self.axes, "left", f"{chart.title} ({chart.unit})" if both else chart.unit)


class TimePlot(Plot):
    resolution_changed = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.charts: Sequence[Chart] = ()
        self.strips: list[Strip] = []
        self.clock: Clock | None = None
        self._first, self._stride = 0, 1
        self.readout = label()
        self._card = frame("inset")
        self._card.setParent(self)
        self._card.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        column(self.readout, on=self._card, margin=6)
        self._card.hide()
        self.graphics.scene().sigMouseMoved.connect(self._point)

    def show_charts(self, charts: Sequence[Chart], clock: Clock) -> None:
        """The zoom is kept for as long as the run covers the same period."""
        self.charts, before, self.clock = charts[:MOST_CHARTS], self.clock, clock
        self._arrange()
        keys = (Key(trace.label, trace.colour) for chart in self.charts for trace in chart.traces)
        self.legend.show_keys(list(dict.fromkeys(keys)))
        start, end = seconds_at(clock.start), seconds_at(clock.end)
        for strip in self.strips:
            strip.axes.setLimits(xMin=start, xMax=end, minXRange=min(4, clock.count) * clock.step)
        if before is None or (before.start, before.end) != (clock.start, clock.end):
            self.show_span(None)
        self._draw()

    def show_span(self, seconds: int | None) -> None:
        """Zoom to a length of time around the middle of the view, or to the whole run."""
        if self.clock:
            start, end = seconds_at(self.clock.start), seconds_at(self.clock.end)
            if seconds:
                start = round((sum(self.span()) - seconds) / 2 / DAY) * DAY
                end = start + seconds
            self.strips[0].axes.setXRange(start, end, padding=0)

    def span(self) -> tuple[int, int]:
        start, end = self.strips[0].axes.viewRange()[0]
        return round(start), round(end)

    def _arrange(self) -> None:
        while len(self.strips) < len(self.charts):
            # Site time is counted as if it were UTC, so the computer's zone plays no part.
            axes = self.add_axes(
                len(self.strips), axisItems={"bottom": pg.DateAxisItem(utcOffset=0)}
            )
            if self.strips:
                axes.setXRange(*self.span(), padding=0)
            axes.sigXRangeChanged.connect(self._share_zoom)
            self.strips.append(Strip(axes))
        while len(self.strips) > len(self.charts):
            self.remove_axes(self.strips.pop().axes)
        for place, strip in enumerate(self.strips):
            strip.axes.showAxis("bottom", strip is self.strips[-1])
            self.graphics.ci.layout.setRowStretchFactor(place, 2 if place else 3)

    def _share_zoom(self, _: Any, span: tuple[float, float]) -> None:
        behind = [s for s in self.strips if not np.allclose(s.axes.viewRange()[0], span, 0, 0.5)]
        if behind:
            behind[0].axes.setXRange(*span, padding=0)  # Which comes back here for the next.
        else:
            self._draw()

    def _draw(self) -> None:
        if not self.clock:
            return
        origin, step = seconds_at(self.clock.start), self.clock.step
        start, end = ((moment - origin) // step for moment in self.span())
        stride = stride_for(max(end - start, 1), step, MOST_POINTS)
        first = max(start, 0) // stride * stride
        last = min((end // stride + 1) * stride, len(self.charts[0].traces[0].parts[0]))
        if last <= first:
            return
        self._first, self._stride = first, stride
        edges = origin + np.append(np.arange(first, last, stride), last) * float(step)
        for chart, strip in zip(self.charts, self.strips, strict=True):
            strip.draw(chart, edges, [thinned(t, first, last, stride) for t in chart.traces])
        words = "means over" if stride > 1 else "steps of"
        ends = (self.clock.time(index) for index in (max(start, 0), max(end - 1, 0)))
        days = " to ".join(dict.fromkeys(f"{day.day} {day:%b %Y}" for day in ends))
        self.resolution_changed.emit(f"{days}, site time, {words} {span_in_words(stride * step)}")

    def _point(self, position: QPointF) -> None:
        if not self.clock or not all(strip.values for strip in self.strips):
            return
        moment = self.strips[0].axes.vb.mapSceneToView(position).x()
        steps = (moment - seconds_at(self.clock.start)) / self.clock.step - self._first
        index, (start, end) = int(steps // self._stride), self.span()
        inside = start <= moment < end and 0 <= index < len(self.strips[0].values[0])
        self._show_crosshair(inside)
        if inside:
            self.readout.setText(self._reading(self.clock, index))
            self._place_card(self.graphics.mapFromScene(position))
            for strip in self.strips:
                strip.crosshair.setPos(moment)

    def _reading(self, clock: Clock, index: int) -> str:
        lines = [clock.label(self._first + index * self._stride)]
        for chart, strip in zip(self.charts, self.strips, strict=True):
            for trace, values in zip(chart.traces, strip.values, strict=True):
                lines.append(f"{trace.label}: {format_figure(values[index])} {chart.unit}")
        return "\n".join(lines)

    def _place_card(self, pointer: QPoint) -> None:
        self._card.adjustSize()
        fits = pointer.x() + self._card.width() + 24 < self.width()
        self._card.move(pointer.x() + (16 if fits else -16 - self._card.width()), self.graphics.y())

    def _show_crosshair(self, shown: bool) -> None:
        self._card.setVisible(shown)
        for strip in self.strips:
            strip.crosshair.setVisible(shown)

    def leaveEvent(self, event: QEvent) -> None:
        self._show_crosshair(False)
