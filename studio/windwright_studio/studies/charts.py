"""Draws each sort of chart that studies describe."""

import html
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import singledispatch
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt

from windwright.studies import views
from windwright.studies.views import Cell, Column, cell_text
from windwright_studio import display_units, theme
from windwright_studio.panels.plot import Key, plain_ticks, title_axis
from windwright_studio.studies.wording import column_title, in_shown_units, shown_cell, shown_text

CROWD = 40
"""With more points than this, a line has no dots, and a scatter recedes."""
MOST_LABELLED_CELLS = (13, 10)
MOST_BARS = 12
LOW, HIGH = theme.SERIES_COLOURS[0], theme.SERIES_COLOURS[3]


class Spot(NamedTuple):
    """A place in a chart that stands for one of the study's rows."""

    x: float
    y: float
    design: int | None


@dataclass
class Sheet:
    """The axes to draw on, and what a drawing leaves for the legend and the mouse."""

    axes: Any
    currency: str
    keys: list[Key] = field(default_factory=list)
    spots: list[Spot] = field(default_factory=list)

    def title(self, column: Column) -> str:
        return column_title(column, self.currency)

    def text(self, cell: Cell, column: Column) -> str:
        return shown_text(cell, column.unit, self.currency)

    def name_ticks(self, side: str, names: Sequence[str], most: int = 14) -> None:
        names = list(map(in_shown_units, names))
        axis, every = self.axes.getAxis(side), -(-len(names) // most) or 1
        axis.setTicks([list(enumerate(names))[::every]])
        if side == "left":
            metrics = self.axes.getViewWidget().fontMetrics()
            axis.setWidth(min(max(map(metrics.horizontalAdvance, ["", *names])), 220) + 32)

    def write(
        self, text: str, x: float, y: float, anchor: tuple[float, float], ink: str = ""
    ) -> None:
        item = pg.TextItem(in_shown_units(text), ink or theme.current().text, anchor=anchor)
        item.setPos(x, y)
        self.axes.addItem(item, ignoreBounds=True)


def scaled(values: Any, column: Column) -> Any:
    """Shares are drawn as percentages, and what has no value as NaN."""
    numbers = np.array(values, float)
    return numbers * 100 if column.unit == "%" else display_units.shown(numbers, column.unit)[0]


@singledispatch
def draw(chart: object, sheet: Sheet) -> None:
    raise TypeError(f"no drawing for {type(chart).__name__}")


@draw.register
def _lines(chart: views.Plot, sheet: Sheet) -> None:
    cells = [x for line in chart.lines for x in line.x]
    named = any(isinstance(x, str) for x in cells)
    places = {name: place for place, name in enumerate(dict.fromkeys(cells))} if named else {}
    colours = cycle(
        theme.SERIES_COLOURS[:1] + theme.SERIES_COLOURS[3:0:-1] + theme.SERIES_COLOURS[4:]
    )
    joined = any(line.style == "line" for line in chart.lines)
    for line in (each for each in chart.lines if each.x):
        xs = np.array([places[x] for x in line.x]) if named else scaled(line.x, chart.x)
        ys, crowded = scaled(line.y, chart.y), len(line.x) > CROWD
        recedes = joined and crowded and line.style == "points"
        colour = theme.PLAIN_COLOUR if recedes else next(colours)
        lone = joined and len(line.x) == 1 and line.style == "points"
        order = np.argsort(xs, kind="stable")
        sheet.axes.plot(
            xs[order],
            ys[order],
            pen=pg.mkPen(colour, width=2) if line.style == "line" else None,
            connect="finite",
            symbol=None if crowded and line.style == "line" else "star" if lone else "o",
            symbolSize=18 if lone else 5 if recedes else 7,
            symbolBrush=theme.faded(colour, 0.4 if recedes else 1),
            symbolPen=None,
            antialias=len(xs) < 2000,
        )
        sheet.keys.append(Key(in_shown_units(line.label or chart.y.label), colour))
        sheet.spots += map(Spot, xs, ys, line.designs)
    if named:
        sheet.name_ticks("bottom", [str(name) for name in places])
        sheet.axes.setXRange(-0.4, len(places) - 0.6)
    sheet.axes.setMouseEnabled(x=True, y=True)
    title_axis(sheet.axes, "bottom", chart.x.label if named else sheet.title(chart.x))
    title_axis(sheet.axes, "left", sheet.title(chart.y))


@draw.register
def _heat_map(chart: views.HeatMap, sheet: Sheet) -> None:
    values, shades = scaled(chart.values, chart.value), pg.colormap.get("viridis")
    known = values[np.isfinite(values)]
    low, high = (known.min(), known.max()) if known.size else (0.0, 1.0)
    high = max(high, low + 1e-6 * (abs(low) or 1))
    image = pg.ImageItem(values.T if known.size else None, axisOrder="col-major")
    sheet.axes.addItem(image)
    if known.size:
        image.setRect(QRectF(-0.5, -0.5, len(chart.xs), len(chart.ys)))
    bar = pg.ColorBarItem((low, high), 14, shades, interactive=False, colorMapMenu=False)
    bar.setImageItem(image, insert_in=sheet.axes)
    bar.axis.tickStrings = plain_ticks
    bar.axis.enableAutoSIPrefix(False)
    bar.axis.setWidth(78)
    bar.axis.setTextPen(theme.current().muted)
    bar.axis.setLabel(html.escape(sheet.title(chart.value)))
    bar.getAxis("bottom").setHeight(34)
    labelled = len(chart.xs) <= MOST_LABELLED_CELLS[0] and len(chart.ys) <= MOST_LABELLED_CELLS[1]
    for (y, x), value in np.ndenumerate(values):
        sheet.spots.append(Spot(x, y, chart.designs[y][x]))
        if labelled and np.isfinite(value):
            ink = "#000000" if value - low > 0.6 * (high - low) else "#ffffff"
            sheet.write(_brief(value), x, y, (0.5, 0.5), ink)
    for side, column, cells in (("bottom", chart.x, chart.xs), ("left", chart.y, chart.ys)):
        sheet.name_ticks(side, [cell_text(shown_cell(cell, column.unit)) for cell in cells])
        title_axis(sheet.axes, side, sheet.title(column))
    sheet.axes.showGrid(y=False)
    sheet.axes.setRange(QRectF(-0.5, -0.5, len(chart.xs), len(chart.ys)), padding=0)


def _brief(value: float) -> str:
    size, prefix = next(((s, p) for s, p in ((1e6, "M"), (1e3, "k")) if abs(value) >= s), (1, ""))
    return f"{value / size:.3g}{prefix}" if not 99 < value < 100 else f"{value:.2f}"


@draw.register
def _tornado(chart: views.Tornado, sheet: Sheet) -> None:
    bars, base = chart.bars[:MOST_BARS][::-1], float(scaled(chart.base, chart.value))
    for y, bar in enumerate(bars):
        ends = scaled([bar.low, bar.high], chart.value)
        # Ends on the same side of the base would hide each other, so they share the bar's height.
        shared = (ends[0] - base) * (ends[1] - base) > 0
        sides = zip(
            ends, (bar.low_text, bar.high_text), (LOW, HIGH), bar.designs, (1, -1), strict=True
        )
        for end, text, colour, design, shift in sides:
            if np.isfinite(end) and end != base:
                at, height = (y + shift * 0.17, 0.34) if shared else (y, 0.68)
                options = {"height": height, "brush": colour, "pen": pg.mkPen(None)}
                sheet.axes.addItem(
                    pg.BarGraphItem(x0=[min(base, end)], x1=[max(base, end)], y=[at], **options)
                )
                sheet.write(text, end, at, (float(end < base), 0.5), theme.current().muted)
                sheet.spots.append(Spot(end, at, design))
    reach = max((abs(spot.x - base) for spot in sheet.spots), default=1.0)
    sheet.axes.addItem(pg.InfiniteLine(base, pen=theme.current().text))
    sheet.axes.setRange(
        xRange=(base - reach * 1.25, base + reach * 1.25), yRange=(-0.5, len(bars) - 0.5)
    )
    sheet.axes.showGrid(x=True, y=False)
    sheet.name_ticks("left", [bar.label for bar in bars])
    as_designed = Key(f"As designed: {sheet.text(chart.base, chart.value)}", theme.current().text)
    sheet.keys += [Key("Input low", LOW), Key("Input high", HIGH), as_designed]
    title_axis(sheet.axes, "bottom", sheet.title(chart.value))
    some = f" ({len(bars)} of {len(chart.bars)})" * (len(bars) < len(chart.bars))
    title_axis(sheet.axes, "left", f"Input{some}")


@draw.register
def _histogram(chart: views.Histogram, sheet: Sheet) -> None:
    edges, top = scaled(chart.edges, chart.x), max(chart.counts) * 1.15
    bars = pg.BarGraphItem(
        x0=edges[:-1],
        x1=edges[1:],
        height=chart.counts,
        brush=theme.faded(LOW, 0.7),
        pen=theme.current().surface,
    )
    sheet.axes.addItem(bars)
    sheet.keys.append(Key("Draws", LOW))
    for (name, value), colour in zip(chart.marks.items(), cycle(theme.SERIES_COLOURS[2:5])):
        x, pen = (
            float(scaled(value, chart.x)),
            pg.mkPen(colour, width=2, style=Qt.PenStyle.DashLine),
        )
        sheet.axes.addItem(pg.InfiniteLine(x, pen=pen))
        sheet.write(name, x, top, (0, 0))
        words, ends = sheet.text(value, chart.x), chart.intervals.get(name, [None])
        if None not in ends:
            band = pg.LinearRegionItem(
                scaled(ends, chart.x),
                brush=theme.faded(colour, 0.16),
                pen=pg.mkPen(None),
                movable=False,
            )
            sheet.axes.addItem(band)
            words += " (95% sure: {} to {})".format(*(sheet.text(end, chart.x) for end in ends))
        sheet.keys.append(Key(f"{name}: {words}", colour))
    sheet.axes.setYRange(0, top, padding=0)
    title_axis(sheet.axes, "bottom", sheet.title(chart.x))
    title_axis(sheet.axes, "left", "Number of draws")
