"""The plots of the wind resource page, and of a power curve."""

import calendar
import math
from datetime import datetime, time
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from windwright.physics.arrays import Floats
from windwright.physics.distributions import Histogram
from windwright.records.clock import DAY, seconds_at
from windwright.results.resource import DURATION_SHARES, WindResource
from windwright.results.wording import format_number, format_share
from windwright_studio import display_units
from windwright_studio.panels.plot import Key, Plot, plain_ticks, title_axis
from windwright_studio.widgets import label
from windwright_studio.workspace import Workspace

BLUE, ORANGE, GREEN, PALE = "#2b7bd0", "#d9822b", "#12a083", "#8fc1ea"
Title = tuple[str, str]
"""An axis's label, and the unit in which it is given values."""
SPEED: Title = ("Wind speed", "m/s")


class SimplePlot(Plot):
    """One pair of axes, or a sentence on why there is nothing to draw."""

    def __init__(self, workspace: Workspace, x: Title, y: Title, **options: Any) -> None:
        super().__init__(workspace)
        self.axes, self.notice = self.add_axes(**options), label(role="muted", wrap=True)
        self.axes.setMouseEnabled(x=False, y=False)
        self.axes.getAxis("left").setWidth(50)
        self.axes.getAxis("left").setStyle(maxTickLevel=1)
        self.axes.getAxis("bottom").enableAutoSIPrefix(False)
        self._x, self._y = x, y
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.notice.setMargin(14)
        if lines := self.layout():
            lines.addWidget(self.notice)
        self.setMinimumSize(160, 110)
        self.begin()

    def begin(self, notice: str = "") -> None:
        self.axes.clear()
        title_axis(self.axes, "bottom", display_units.titled(*self._x))
        title_axis(self.axes, "left", display_units.titled(*self._y))
        self._across, self._up = (display_units.conversion(unit) for _, unit in (self._x, self._y))
        self.legend.show_keys([])
        self.notice.setText(notice)
        self.notice.setVisible(bool(notice))
        self.graphics.setHidden(bool(notice))
        self.legend.setHidden(bool(notice))

    def add(self, name: str, colour: str, item: Any) -> None:
        self.axes.addItem(item)
        self.legend.show_keys([*self.legend.keys, Key(name, colour)])

    def line(self, name: str, colour: str, xs: Floats, ys: Floats, width: int = 2) -> None:
        pen, xs, ys = pg.mkPen(colour, width=width), self._across.shown(xs), self._up.shown(ys)
        self.add(name, colour, pg.PlotDataItem(xs, ys, pen=pen, antialias=True, connect="finite"))

    def points(self, name: str, colour: str, xs: Floats, ys: Floats, size: int = 6) -> None:
        look = {"symbol": "o", "symbolSize": size, "symbolBrush": colour, "symbolPen": None}
        self.add(
            name,
            colour,
            pg.PlotDataItem(self._across.shown(xs), self._up.shown(ys), pen=None, **look),
        )

    def bars(self, name: str, colour: str, xs: Floats, ys: Floats, width: float) -> None:
        known, xs, ys = np.isfinite(ys), self._across.shown(xs), self._up.shown(ys)
        look = {"width": width * self._across.scale, "brush": colour, "pen": pg.mkPen(None)}
        self.add(name, colour, pg.BarGraphItem(x=xs[known], height=ys[known], **look))

    def rise_from_zero(self, highest: float) -> None:
        self.axes.setYRange(0, 1.06 * self._up.shown(highest) or 1, padding=0)

    def name_ticks(self, side: str, names: dict[float, str]) -> None:
        self.axes.getAxis(side).setTicks([list(names.items()), []])


class CurvePlot(SimplePlot):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, SPEED, ("Power", "kW"))
        self.axes.getAxis("left").setWidth(60)

    def show_curve(self, speeds: Floats, powers: Floats, wind: Histogram | None = None) -> None:
        """The wind's histogram stands behind the curve, to show which part of it matters."""
        self.begin()
        if wind:
            heights = wind.weights / wind.weights.max() * powers.max() * 0.6
            name = "Time at each speed at the hub (not to scale)"
            self.bars(name, PALE, _middles(wind), heights, 0.9 * wind.edges[1])
        self.line("Power in standard air", GREEN, speeds, powers)
        self.axes.setXRange(0, self._across.shown(speeds[-1] + 1), padding=0)
        self.rise_from_zero(powers.max())


class ResourcePlot(SimplePlot):
    titles: tuple[Title, Title]

    def __init__(self, workspace: Workspace, **options: Any) -> None:
        super().__init__(workspace, *self.titles, **options)

    def draw(self, wind: WindResource) -> None:
        raise NotImplementedError


def _middles(histogram: Histogram) -> Floats:
    return (histogram.edges[1:] + histogram.edges[:-1]) / 2


class HistogramPlot(ResourcePlot):
    titles = (SPEED, ("Time", "%"))

    def draw(self, wind: WindResource) -> None:
        self.begin()
        speeds, histogram = _middles(wind.histogram), wind.histogram
        self.bars("This wind", PALE, speeds, 100 * histogram.weights, 0.9 * histogram.edges[1])
        highest = histogram.weights.max()
        fits = (("Weibull", BLUE, wind.weibull), ("Rayleigh", ORANGE, wind.rayleigh))
        for name, colour, fit in fits:
            if fit:
                self.line(
                    f"{name}, error {format_share(fit.error)}", colour, speeds, 100 * fit.shares
                )
                highest = max(highest, fit.shares.max())
        self.rise_from_zero(100 * highest)


class DurationPlot(ResourcePlot):
    titles = (("Time for which it is exceeded", "%"), SPEED)

    def draw(self, wind: WindResource) -> None:
        self.begin()
        self.line("Duration curve", BLUE, 100 * DURATION_SHARES, wind.duration)
        self.line("Mean", ORANGE, np.array([0.0, 100]), np.full(2, wind.mean), 1)
        self.rise_from_zero(wind.duration.max())


class MonthlyPlot(ResourcePlot):
    titles = (("Month", ""), SPEED)

    def draw(self, wind: WindResource) -> None:
        self.begin()
        self.bars("Monthly mean", PALE, np.arange(1.0, 13), wind.monthly_means, 0.8)
        self.line("Mean", ORANGE, np.array([0.5, 12.5]), np.full(2, wind.mean), 1)
        self.name_ticks("bottom", {n: calendar.month_abbr[n][0] for n in range(1, 13)})
        self.rise_from_zero(np.nanmax(wind.monthly_means))


class AverageDayPlot(ResourcePlot):
    titles = (("Time of day", "h"), SPEED)

    def draw(self, wind: WindResource) -> None:
        if wind.hourly_means is None:
            self.begin("There is no average day: the wind's step is a day or more.")
            return
        self.begin()
        self.bars("Average day", PALE, np.linspace(0.5, 23.5, 24), wind.hourly_means, 0.85)
        self.line("Mean", ORANGE, np.array([0.0, 24]), np.full(2, wind.mean), 1)
        self.name_ticks("bottom", {hour: str(hour) for hour in range(0, 25, 3)})
        self.rise_from_zero(np.nanmax(wind.hourly_means))


class DailyPlot(ResourcePlot):
    titles = (("Date", ""), SPEED)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, axisItems={"bottom": pg.DateAxisItem(utcOffset=0)})

    def draw(self, wind: WindResource) -> None:
        self.begin()
        midnight = seconds_at(datetime.combine(wind.clock.start, time()))
        edges = midnight + np.arange(len(wind.daily_means) + 1.0) * DAY
        self.line("Daily mean", BLUE, np.repeat(edges, 2)[1:-1], np.repeat(wind.daily_means, 2), 1)
        self.rise_from_zero(np.nanmax(wind.daily_means))


class ShearPlot(ResourcePlot):
    titles = (("Mean wind speed", "m/s"), ("Height", "m"))

    def draw(self, wind: WindResource) -> None:
        if not (shear := wind.shear):
            self.begin(
                "There is no second height, so shear cannot be measured.\n"
                "The site's shear exponent or roughness length carries the wind to hub height."
            )
            return
        self.begin()
        heights = np.linspace(0.02, 1.4, 60) * shear.heights[-1]
        # A least-squares line passes through the mean of its points, here in logarithms.
        height, speed = (math.exp(np.log(each).mean()) for each in (shear.heights, shear.means))
        name = f"Power law, exponent {format_number(shear.exponent)}"
        self.line(name, ORANGE, speed * (heights / height) ** shear.exponent, heights)
        self.points("Measured", BLUE, shear.means, shear.heights, 9)
        self.rise_from_zero(heights[-1])


class LullPlot(ResourcePlot):
    titles = (("Length of lull", "h"), ("Longer lulls", "%"))

    def draw(self, wind: WindResource) -> None:
        lulls = wind.lulls
        under = display_units.figure(lulls.speed, "m/s")
        if lulls.exponent is None:
            self.begin(f"There are no lulls: the wind never falls under {under}.")
            return
        self.begin()
        self.axes.setLogMode(x=True, y=True)
        # A lull of n steps is known only to be longer than n less a half.
        hours = np.unique(lulls.hours) - lulls.shortest
        observed, fitted = 100 * lulls.observed(hours), 100 * lulls.fitted(hours)
        self.points(f"{len(lulls.hours):,} lulls under {under}", BLUE, hours, observed)
        self.line(f"Power law, b = {format_number(lulls.exponent)}", ORANGE, hours, fitted)
        self._round_ticks("bottom", (1, 2, 5))
        self._round_ticks("left", (1, 3))

    def _round_ticks(self, side: str, digits: tuple[int, ...]) -> None:
        values = [digit * 10.0**power for power in range(-4, 6) for digit in digits]
        texts = plain_ticks(values, 1, 0)
        self.name_ticks(side, dict(zip(map(math.log10, values), texts, strict=True)))
