"""Draws each sort of chart that studies describe."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import singledispatch
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt

from windwright.physics.arrays import Floats
from windwright.results.wording import format_number
from windwright.studies import views
from windwright.studies.views import Cell, Column, cell_text
from windwright_studio import display_units, theme
from windwright_studio.panels.plot import Key, plain_ticks, title_axis
from windwright_studio.studies.wording import column_title, in_shown_units, shown_cell, shown_text

CROWD = 40
"""With more points than this, a line has no dots, and a scatter recedes."""
MOST_LABELLED_CELLS = 300
SHADES = pg.colormap.get("viridis")
MOST_BARS = 12
TICK_ROOM = 540
"""Pixels for the names along the bottom, on a small screen."""
LINE_COLOURS = (theme.SERIES_COLOURS[0], *theme.SERIES_COLOURS[3:0:-1], *theme.SERIES_COLOURS[4:])
"""Reordered so that the first few, which thin lines mostly get, are furthest apart."""
LOW, HIGH = LINE_COLOURS[:2]


class Spot(NamedTuple):
    """A place in a chart that stands for one of the study's rows."""

    x: float
    y: float
    design: int | None
    cells: tuple[Cell, ...]
    """Its value for each of the sheet's ``columns``."""


@dataclass
class Sheet:
    """The axes to draw on, and what a drawing leaves for the legend and the mouse."""

    axes: Any
    currency: str
    keys: list[Key] = field(default_factory=list)
    spots: list[Spot] = field(default_factory=list)
    columns: Sequence[Column] = ()
    is_tiled: bool = False
    """Whether each place belongs to the nearest spot, however far that is."""

    def reading(self, spot: Spot) -> str:
        pairs = zip(self.columns, spot.cells, strict=True)
        lines = (f"{in_shown_units(each.label)}: {self.text(cell, each)}" for each, cell in pairs)
        return "\n".join(lines)

    def title(self, column: Column) -> str:
        return column_title(column, self.currency)

    def text(self, cell: Cell, column: Column) -> str:
        return shown_text(cell, column.unit, self.currency)

    def name_ticks(self, side: str, names: Sequence[str]) -> None:
        names = list(map(in_shown_units, names))
        most = MOST_BARS if side == "left" else max(TICK_ROOM // (self.width_of(names) + 6), 4)
        axis, every = self.axes.getAxis(side), -(-len(names) // most) or 1
        axis.setTicks([list(enumerate(names))[::every]])
        if side == "left":
            axis.setWidth(min(self.width_of(names), 220) + 32)

    def width_of(self, texts: Sequence[str]) -> int:
        return int(
            max(map(self.axes.getViewWidget().fontMetrics().horizontalAdvance, ["", *texts]))
        )

    def write(
        self, text: str, x: float, y: float, anchor: tuple[float, float], ink: str = ""
    ) -> Any:
        item = pg.TextItem(in_shown_units(text), ink or theme.current().text, anchor=anchor)
        item.setPos(x, y)
        self.axes.addItem(item, ignoreBounds=True)
        return item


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
    colours = cycle(LINE_COLOURS)
    joined = any(line.style == "line" for line in chart.lines)
    for line in (each for each in chart.lines if each.x):
        xs = np.array([places[x] for x in line.x]) if named else scaled(line.x, chart.x)
        ys, crowded = scaled(line.y, chart.y), len(line.x) > CROWD
        recedes = joined and len(line.x) > 1 and line.style == "points"
        colour = theme.PLAIN_COLOUR if recedes else next(colours)
        lone = joined and len(line.x) == 1 and line.style == "points"
        order = np.argsort(xs, kind="stable")
        sheet.axes.plot(
            xs[order],
            ys[order],
            pen=pg.mkPen(colour, width=2) if line.style == "line" else None,
            connect="finite",
            symbol=None if crowded and line.style == "line" else "star" if lone else "o",
            symbolSize=18 if lone else 6 if recedes else 7,
            symbolBrush=theme.faded(colour, 0.55 if recedes else 1),
            symbolPen=None,
            antialias=len(xs) < 2000,
        )
        sheet.keys.append(Key(in_shown_units(line.label or chart.y.label), colour))
        spots = map(Spot, xs, ys, line.designs, zip(line.x, line.y, strict=True))
        sheet.spots += (spot for spot in spots if np.isfinite(spot.x + spot.y))
    sheet.columns = chart.x, chart.y
    if named:
        sheet.name_ticks("bottom", [str(name) for name in places])
        sheet.axes.setXRange(-0.4, len(places) - 0.6)
    sheet.axes.setMouseEnabled(x=True, y=True)
    title_axis(sheet.axes, "bottom", chart.x.label if named else sheet.title(chart.x))
    title_axis(sheet.axes, "left", sheet.title(chart.y))


@draw.register
def _heat_map(chart: views.HeatMap, sheet: Sheet) -> None:
    values, whole = (
        scaled(chart.values, chart.value),
        QRectF(-0.5, -0.5, len(chart.xs), len(chart.ys)),
    )
    if (known := values[np.isfinite(values)]).size:
        low = known.min()
        high = max(known.max(), low + 1e-3 * (abs(low) or 1))
        image = pg.ImageItem(values.T, axisOrder="col-major")
        image.setRect(whole)
        sheet.axes.addItem(image)
        _add_colour_bar(image, low, high, sheet)
        if values.size <= MOST_LABELLED_CELLS:
            _label_cells(values, (values - low) / (high - low), sheet)
    sheet.columns, sheet.is_tiled = (chart.x, chart.y, chart.value), True
    sheet.spots += (
        Spot(x, y, chart.designs[y][x], (chart.xs[x], chart.ys[y], chart.values[y][x]))
        for y, x in np.ndindex(values.shape)
    )
    sheet.keys.append(Key(f"Colour: {sheet.title(chart.value)}", SHADES.map(0.5, "qcolor").name()))
    for side, column, cells in (("bottom", chart.x, chart.xs), ("left", chart.y, chart.ys)):
        sheet.name_ticks(side, [cell_text(shown_cell(cell, column.unit)) for cell in cells])
        title_axis(sheet.axes, side, sheet.title(column))
    sheet.axes.showGrid(y=False)
    sheet.axes.setRange(whole, padding=0)


def _add_colour_bar(image: Any, low: float, high: float, sheet: Sheet) -> None:
    bar = pg.ColorBarItem((low, high), 14, SHADES, interactive=False, colorMapMenu=False)
    bar.setImageItem(image, insert_in=sheet.axes)
    bar.axis.tickStrings = plain_ticks
    bar.axis.enableAutoSIPrefix(False)
    bar.axis.setStyle(maxTickLevel=0)
    bar.axis.setWidth(sheet.width_of([format_number(each, 4) for each in (low, high)]) + 14)
    bar.axis.setTextPen(theme.current().muted)
    bar.getAxis("bottom").setHeight(34)


def _label_cells(values: Floats, shades: Floats, sheet: Sheet) -> None:
    """The labels are in sight only while the cells have room for them."""
    cells = [(y, x) for y, x in np.ndindex(values.shape) if np.isfinite(values[y, x])]
    texts = [_brief(float(values[cell])) for cell in cells]
    labels = [
        sheet.write(text, x, y, (0.5, 0.5), "#000000" if shades[y, x] > 0.55 else "#ffffff")
        for (y, x), text in zip(cells, texts, strict=True)
    ]
    width, height = values.shape[1] * (sheet.width_of(texts) + 2), values.shape[0] * 14

    def fit(box: Any) -> None:
        for each in labels:
            each.setVisible(box.width() >= width and box.height() >= height)

    sheet.axes.getViewBox().sigResized.connect(fit)


def _brief(value: float) -> str:
    size, prefix = next(((s, p) for s, p in ((1e6, "M"), (1e3, "k")) if abs(value) >= s), (1, ""))
    return f"{value / size:.3g}{prefix}" if not 99 < value < 100 else f"{value:.2f}"


def _add_bar(bar: views.Bar, y: int, base: float, chart: views.Tornado, sheet: Sheet) -> None:
    values, texts = (bar.low, bar.high), (bar.low_text, bar.high_text)
    ends = scaled(values, chart.value)
    # Ends on the same side of the base would hide each other, so they share the bar's height.
    shared = (ends[0] - base) * (ends[1] - base) > 0
    for side, end in enumerate(ends):
        if np.isfinite(end) and end != base:
            at, height = (y + 0.17 - side * 0.34, 0.34) if shared else (y, 0.68)
            look = {"height": height, "brush": (LOW, HIGH)[side], "pen": pg.mkPen(None)}
            low, high = sorted((base, end))
            sheet.axes.addItem(pg.BarGraphItem(x0=[low], x1=[high], y=[at], **look))
            sheet.write(texts[side], end, at, (float(end < base), 0.5), theme.current().muted)
            cells = f"{bar.label} {texts[side]}", values[side]
            sheet.spots.append(Spot(end, at, bar.designs[side], cells))


@draw.register
def _tornado(chart: views.Tornado, sheet: Sheet) -> None:
    bars, base = chart.bars[:MOST_BARS][::-1], float(scaled(chart.base, chart.value))
    sheet.columns = Column("Input"), chart.value
    for y, bar in enumerate(bars):
        _add_bar(bar, y, base, chart, sheet)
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
    for (name, value), colour in zip(chart.marks.items(), cycle(theme.SERIES_COLOURS[2:5])):
        x, pen = (
            float(scaled(value, chart.x)),
            pg.mkPen(colour, width=2, style=Qt.PenStyle.DashLine),
        )
        sheet.axes.addItem(pg.InfiniteLine(x, pen=pen))
        sheet.write(name, x, top, (0, 0))
        if None not in (ends := chart.intervals.get(name, [None])):
            band = pg.LinearRegionItem(
                scaled(ends, chart.x),
                brush=theme.faded(colour, 0.16),
                pen=pg.mkPen(None),
                movable=False,
            )
            sheet.axes.addItem(band)
        sheet.keys.append(Key(f"{name}: {sheet.text(value, chart.x)}", colour))
    if any(None not in ends for ends in chart.intervals.values()):
        sheet.keys.append(Key("Shaded: 95% interval", theme.current().border))
    sheet.axes.setYRange(0, top, padding=0)
    title_axis(sheet.axes, "bottom", sheet.title(chart.x))
    title_axis(sheet.axes, "left", "Draws")
