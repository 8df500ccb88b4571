"""One chart of a plot over time."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics

from windwright.physics.arrays import Floats
from windwright_studio import theme
from windwright_studio.panels.plot import round_step, title_axis
from windwright_studio.panels.traces import Chart

PIXELS_PER_TICK = 16


class Strip:
    """Its curves are used again from one redraw to the next."""

    def __init__(self, axes: Any) -> None:
        self.axes = axes
        self.curves: list[Any] = []
        self.values: list[Floats] = []
        self._titles = ("", "")
        self._range = 0.0, 1.0
        self._limits: tuple[float, ...] = ()
        self.crosshair = pg.InfiniteLine(pen=theme.PLAIN_COLOUR)
        self.cursor = pg.InfiniteLine(movable=True)
        self.cursor.setCursor(Qt.CursorShape.SizeHorCursor)
        for height, line in enumerate((self.crosshair, self.cursor), 10):
            line.setZValue(height)
            line.hide()
            axes.addItem(line, ignoreBounds=True)
        axes.setMouseEnabled(x=True, y=False)
        axes.disableAutoRange()
        axes.vb.sigResized.connect(self._fit_axis)

    def limit(self, start: float, end: float, shortest: float) -> None:
        if self._limits != (start, end, shortest):
            self._limits = start, end, shortest
            self.axes.setLimits(xMin=start, xMax=end, minXRange=shortest)

    def draw(self, chart: Chart, unit: str, edges: Floats, values: list[Floats]) -> None:
        self.values = values
        while len(self.curves) > len(values):
            self.axes.removeItem(self.curves.pop())
        while len(self.curves) < len(values):
            self.curves.append(pg.PlotCurveItem())
            self.axes.addItem(self.curves[-1])
        xs, top, low, high = np.repeat(edges, 2)[1:-1], np.zeros(len(edges) - 1), 0.0, 0.0
        for place, (trace, curve) in enumerate(zip(chart.traces, self.curves, strict=True)):
            stacked = trace.style == "stacked"
            top = top + values[place] if stacked else top
            ys = top if stacked else values[place]
            # Each layer fills down to zero, behind those before it, which is quicker than bands.
            curve.setZValue(-1 - place if stacked else 1)
            curve.setPen(None if stacked else trace.colour)
            curve.setBrush(trace.colour if stacked else None)
            curve.setData(xs, np.repeat(ys, 2), fillLevel=0.0 if stacked else None)
            known = np.isfinite(ys)
            low, high = ys.min(initial=low, where=known), ys.max(initial=high, where=known)
        high = max(high, 100) if chart.unit == "%" else high or 1
        self._range = low, high
        self._titles = f"{chart.title} ({unit})" if unit else chart.title, unit
        self._fit_axis()

    def _fit_axis(self) -> None:
        """A low strip has room for few ticks, and perhaps for no more than its unit."""
        axis, height = self.axes.getAxis("left"), self.axes.vb.height()
        fits = QFontMetrics(axis.label.font()).horizontalAdvance(self._titles[0]) <= height + 6
        title_axis(self.axes, "left", self._titles[not fits])
        low, high = self._range
        # The axis leaves out a tick whose number would stand over its end.
        self.axes.setYRange(low, high, padding=9 / max(height - 18, 18))
        step = round_step((high - low) / min(max((height - 18) / PIXELS_PER_TICK, 2), 7))
        axis.setTickSpacing(levels=[(step, 0)])
