"""Charts over time, one above another, with a shared zoom, a crosshair and the time cursor."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal

from windwright.records.clock import DAY, Clock, seconds_at
from windwright_studio import display_units, theme
from windwright_studio.panels.plot import Key, Plot, title_axis
from windwright_studio.panels.time_axis import time_axis
from windwright_studio.panels.time_strip import Strip
from windwright_studio.panels.traces import Chart, shown, span_in_words, stride_for
from windwright_studio.widgets import column, frame, label
from windwright_studio.workspace import Workspace

MOST_POINTS = 800
MOST_CHARTS = 4


class TimePlot(Plot):
    resolution_changed = Signal(str)
    picked = Signal(int, int)
    """The first of the values that were clicked or dragged to, and how many they are."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.charts: Sequence[Chart] = ()
        self.strips: list[Strip] = []
        self.clock: Clock | None = None
        self._first, self._stride = 0, 1
        self._cursor: float | None = None
        self.readout = label()
        self._card = frame("inset")
        self._card.setParent(self)
        self._card.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        column(self.readout, on=self._card, margin=6)
        self._card.hide()
        self.graphics.scene().sigMouseMoved.connect(self._point)
        self.graphics.scene().sigMouseClicked.connect(self._click)

    def show_charts(self, charts: Sequence[Chart], clock: Clock) -> None:
        """The zoom is kept for as long as the run covers the same period."""
        charts, before, self.clock = charts[:MOST_CHARTS], self.clock, clock
        self.charts = ()  # Else each change of the axes would draw them.
        self._arrange(len(charts))
        keys = (Key(trace.label, trace.colour) for chart in charts for trace in chart.traces)
        self.legend.show_keys(list(dict.fromkeys(keys)))
        start, end = seconds_at(clock.start), seconds_at(clock.end)
        for strip in self.strips:
            strip.limit(start, end, min(4, clock.count) * clock.step)
        if before is None or (before.start, before.end) != (clock.start, clock.end):
            self.show_span(None)
        self.show_cursor(self._cursor)
        self.charts = charts
        self._draw()

    def show_span(self, seconds: int | None) -> None:
        """Zoom to a length of time around the cursor or the middle, or to the whole run."""
        if self.clock:
            start, end = seconds_at(self.clock.start), seconds_at(self.clock.end)
            if seconds:
                middle = sum(self.span()) / 2 if self._cursor is None else self._cursor
                start = round((middle - seconds / 2) / DAY) * DAY
                end = start + seconds
            self.show_period(start, end)

    def show_cursor(self, moment: float | None) -> None:
        """At a time as by ``seconds_at``. The view follows if that is out of sight."""
        moved, self._cursor = moment != self._cursor, moment
        for strip in self.strips:
            strip.cursor.setVisible(moment is not None)
            strip.cursor.setPen(theme.current().accent, width=2)
            strip.cursor.setHoverPen(theme.current().accent, width=4)
            if moment is not None and not strip.cursor.moving:
                strip.cursor.setPos(moment)
        if moved and moment is not None and self.strips:
            start, end = self.span()
            if not start <= moment <= end:
                self.show_period(moment - (end - start) / 2, moment + (end - start) / 2)

    def show_period(self, start: float, end: float) -> None:
        self.strips[0].axes.setXRange(start, end, padding=0)

    def span(self) -> tuple[int, int]:
        start, end = self.strips[0].axes.viewRange()[0]
        return round(start), round(end)

    def _arrange(self, count: int) -> None:
        if len(self.strips) == count:
            return
        while len(self.strips) < count:
            axes = self.add_axes(len(self.strips), axisItems={"bottom": time_axis()})
            if self.strips:
                axes.setXRange(*self.span(), padding=0)
            axes.sigXRangeChanged.connect(self._share_zoom)
            self.strips.append(Strip(axes))
            self.strips[-1].cursor.sigDragged.connect(lambda line: self._pick(line.value()))
        while len(self.strips) > count:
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
        if not (self.clock and self.charts and self.charts[0].traces):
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
            strip.draw(chart, self._unit(chart), edges, shown(chart, first, last, stride))
        words = "means over" if stride > 1 else "steps of"
        ends = (self.clock.time(index) for index in (max(start, 0), max(end - 1, 0)))
        days = " to ".join(dict.fromkeys(f"{day.day} {day:%b %Y}" for day in ends))
        resolution = f"{words} {span_in_words(stride * step)}"
        title_axis(self.strips[-1].axes, "bottom", f"Site time, {days}, {resolution}")
        self.resolution_changed.emit(f"{days}, site time, {resolution}")

    def _unit(self, chart: Chart) -> str:
        unit = display_units.conversion(chart.unit).unit
        return unit.replace("$", self._workspace.document.currency)

    def _click(self, event: Any) -> None:
        if self.strips and event.button() == Qt.MouseButton.LeftButton:
            moment = self.strips[0].axes.vb.mapSceneToView(event.scenePos()).x()
            if self.span()[0] <= moment < self.span()[1]:
                self._pick(moment)

    def _pick(self, moment: float) -> None:
        if self.clock:
            index = int((moment - seconds_at(self.clock.start)) // self.clock.step)
            index = min(max(index, 0), self.clock.count - 1)
            self.picked.emit(index // self._stride * self._stride, self._stride)

    def _point(self, position: QPointF) -> None:
        if not (self.clock and self.charts) or not all(strip.values for strip in self.strips):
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
        start = clock.label(self._first + index * self._stride)
        span = span_in_words(self._stride * clock.step)
        lines = [f"{start}, mean of {span}" if self._stride > 1 else start]
        for chart, strip in zip(self.charts, self.strips, strict=True):
            for trace, values in zip(chart.traces, strip.values, strict=True):
                # A layer with no height would only make the card too tall for the plot.
                if values[index] or trace.style != "stacked":
                    figure, unit = display_units.figure(values[index]), self._unit(chart)
                    gap = "" if unit == "%" else " "
                    lines.append(f"{trace.label}: {figure}{gap}{unit} {chart.word}".strip())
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
