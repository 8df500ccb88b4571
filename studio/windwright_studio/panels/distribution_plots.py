"""The plots of a variable's spread. Each reduces a series in the worker, and then draws that."""

from typing import Any, ClassVar, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF

from windwright.physics.arrays import Floats
from windwright.records.clock import DAY, HOUR, Clock, seconds_at
from windwright_studio import display_units, theme
from windwright_studio.panels.controls import Shown
from windwright_studio.panels.plot import Key, Plot, plain_ticks, round_step, title_axis
from windwright_studio.panels.time_axis import time_axis
from windwright_studio.widgets import sentence
from windwright_studio.workspace import Workspace

BINS, CURVE_POINTS, MOST_DOTS, MOST_DAYS = 30, 1001, 9000, 732


class Reduced(NamedTuple):
    variable: Shown
    across: str
    """The titles of the axes; and what is plotted along each."""
    up: str
    xs: Floats
    ys: Floats
    note: str = ""


class SpreadPlot(Plot):
    help: ClassVar[str]
    pairs: ClassVar[bool] = False
    """Whether it shows a second variable."""

    def __init__(self, workspace: Workspace, **options: Any) -> None:
        super().__init__(workspace)
        self.axes = self.add_axes(**options)
        self.axes.setMouseEnabled(x=False, y=False)
        if not options:
            self.axes.getAxis("bottom").tickStrings = plain_ticks
        self.shown: Reduced | None = None

    @staticmethod
    def reduce(variable: Shown, other: Shown, clock: Clock) -> Reduced:
        raise NotImplementedError

    def draw(self, reduced: Reduced, colour: str) -> None:
        raise NotImplementedError

    def show_reduced(self, reduced: Reduced) -> None:
        colour = theme.current().accent
        self.shown = reduced._replace(variable=reduced.variable._replace(values=np.empty(0)))
        self.axes.clear()
        self.axes.enableAutoRange()
        self.draw(reduced, colour)
        self.legend.show_keys([Key(f"{reduced.variable.name}: {reduced.note}", colour)])
        title_axis(self.axes, "bottom", reduced.across)
        title_axis(self.axes, "left", reduced.up)


def _finite(variable: Shown) -> Floats:
    values = variable.values[np.isfinite(variable.values)]
    return values if len(values) else np.zeros(1)


def _summary(variable: Shown) -> str:
    values = _finite(variable)
    mean, low, high = (display_units.figure(float(f(values))) for f in (np.mean, np.min, np.max))
    return f"mean {mean}, from {low} to {high} {variable.unit}".strip()


def _short_title(variable: Shown) -> str:
    """For the upright axis, which is short. The legend has the whole name."""
    return variable._replace(
        name=sentence(variable.name.rpartition(".")[2].replace("_", " "))
    ).title


class Histogram(SpreadPlot):
    help = "How much of the time it spends at each value"

    @staticmethod
    def reduce(variable: Shown, other: Shown, clock: Clock) -> Reduced:
        values = _finite(variable)
        counts, edges = np.histogram(values, _round_edges(values.min(), values.max()))
        shares = counts * 100 / len(values)
        return Reduced(variable, variable.title, "Time (%)", edges, shares, _summary(variable))

    def draw(self, reduced: Reduced, colour: str) -> None:
        edges, pen = reduced.xs, theme.current().surface
        bars = pg.BarGraphItem(
            x0=edges[:-1], x1=edges[1:], height=reduced.ys, brush=colour, pen=pen
        )
        self.axes.addItem(bars)


def _round_edges(low: float, high: float) -> Floats:
    """Bins whose width is 1, 2 or 5 times a power of ten."""
    least = max(high - low, 1e-6 * abs(high)) / BINS if high > low else abs(high) / BINS or 1.0
    width = round_step(least)
    edges: Floats = np.arange(np.floor(low / width), np.floor(high / width) + 2) * width
    edges[0] = min(edges[0], low)
    return edges


class DurationCurve(SpreadPlot):
    help = "For how much of the time each value is reached or passed"

    @staticmethod
    def reduce(variable: Shown, other: Shown, clock: Clock) -> Reduced:
        falling, shares = np.sort(_finite(variable))[::-1], np.linspace(0, 1, CURVE_POINTS)
        values = falling[np.minimum(shares * len(falling), len(falling) - 1).astype(int)]
        across, up = "Time at or above the value (%)", _short_title(variable)
        return Reduced(variable, across, up, shares * 100, values, _summary(variable))

    def draw(self, reduced: Reduced, colour: str) -> None:
        pen, brush = pg.mkPen(colour, width=2), theme.faded(colour, 0.2)
        curve = pg.PlotCurveItem(reduced.xs, reduced.ys, pen=pen, brush=brush, fillLevel=0.0)
        self.axes.addItem(curve)


class CrossPlot(SpreadPlot):
    help = "One variable against another, a dot for each step"
    pairs = True

    @staticmethod
    def reduce(variable: Shown, other: Shown, clock: Clock) -> Reduced:
        steps = np.flatnonzero(np.isfinite(variable.values) & np.isfinite(other.values))
        note = f"{len(steps):,} steps"
        if len(steps) > MOST_DOTS:
            # At random, as every so many steps could always be the same hour of the day.
            steps = np.random.default_rng(0).choice(steps, MOST_DOTS, replace=False)
            note = f"a sample of {MOST_DOTS:,} of {note}"
        xs, ys = other.values[steps], variable.values[steps]
        return Reduced(variable, other.title, _short_title(variable), xs, ys, note)

    def draw(self, reduced: Reduced, colour: str) -> None:
        brush = theme.faded(colour, 0.35 if len(reduced.xs) > 1000 else 0.8)
        self.axes.addItem(pg.ScatterPlotItem(reduced.xs, reduced.ys, size=4, pen=None, brush=brush))


class HeatMap(SpreadPlot):
    help = "Its value by day and by hour of the day"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, axisItems={"bottom": time_axis()})
        self.axes.showGrid(y=False)
        self.axes.getAxis("left").setTicks([[(hour, str(hour)) for hour in range(0, 25, 6)]])
        self.image = pg.ImageItem(axisOrder="col-major")
        self.scale = pg.ColorBarItem(colorMap="viridis", interactive=False, colorMapMenu=False)
        self.scale.setImageItem(self.image, insert_in=self.axes)
        self.scale.axis.enableAutoSIPrefix(False)
        self.scale.axis.tickStrings = plain_ticks
        self.scale.axis.setWidth(62)

    @staticmethod
    def reduce(variable: Shown, other: Shown, clock: Clock) -> Reduced:
        """``xs`` is the time of the left and right edges; ``ys`` has a row for each column."""
        origin = seconds_at(clock.start) // DAY * DAY
        seconds, rows = clock.seconds() - origin, max(DAY // max(clock.step, HOUR), 1)
        days = max(-(-int(seconds[-1] // DAY + 1) // MOST_DAYS), -(-clock.step // DAY))
        cells = seconds // (days * DAY) * rows + seconds % DAY * rows // DAY
        size = (int(cells.max()) // rows + 1) * rows
        with np.errstate(all="ignore"):
            means = np.bincount(cells, variable.values, size) / np.bincount(cells, minlength=size)
        edges = origin + np.array([0.0, size // rows * days * DAY])
        across = "Day, in site time" + (f" (means of {days} days)" if days > 1 else "")
        means = np.where(np.isfinite(means), means, np.nan).reshape(-1, rows)
        return Reduced(variable, across, "Hour of day", edges, means, _summary(variable))

    def draw(self, reduced: Reduced, colour: str) -> None:
        known = _finite(reduced.variable._replace(values=reduced.ys))
        low, high, (start, end) = known.min(), known.max(), reduced.xs
        levels = (low, high if high > low else low + max(abs(low), 1))
        self.axes.addItem(self.image)
        self.image.setImage(reduced.ys, levels=levels)
        self.image.setRect(QRectF(start, 0, end - start, 24))
        self.scale.setLevels(levels)
        self.scale.axis.setTextPen(theme.current().muted)
        title_axis(self.scale, "right", _short_title(reduced.variable))
        self.axes.setRange(xRange=(start, end), yRange=(0, 24), padding=0)


PLOTS: dict[str, type[SpreadPlot]] = {
    "Histogram": Histogram,
    "Duration": DurationCurve,
    "Cross plot": CrossPlot,
    "Heat map": HeatMap,
}
