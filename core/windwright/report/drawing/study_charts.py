"""A study's charts, whichever its kind."""

from collections.abc import Callable, Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from windwright.physics.arrays import Floats
from windwright.report.drawing.axes import SIZE, Frame, Key, category_scale, number_scale
from windwright.report.drawing.charts import add_bins
from windwright.report.drawing.colours import INK, PAPER, SERIES_COLOURS, TINT
from windwright.report.drawing.shapes import WIDTH, Drawing, Point, Text, dot, line, text_width
from windwright.results.wording import format_number
from windwright.studies.views import Cell, Chart, Column, HeatMap, Histogram, Plot, Tornado

HEIGHT, MOST_BARS, MOST_DOTTED = 180, 20, 40
_PALE, _DEEP = np.array([226, 240, 250]), np.array([17, 68, 128])


class StudyCharts(NamedTuple):
    """It is told how to convert values of a unit, and how to title an axis with one."""

    shown: Callable[[Floats, str], Floats]
    titled: Callable[[str, str], str]

    def draw(self, chart: Chart) -> Drawing:
        match chart:
            case Plot():
                return self._plot(chart)
            case HeatMap():
                return self._heat_map(chart)
            case Tornado():
                return self._tornado(chart)
            case Histogram():
                return self._histogram(chart)

    def _numbers(self, cells: Sequence[Cell], column: Column) -> Floats:
        return self.shown(np.array(cells, dtype=float), column.unit)

    def _name(self, cell: Cell, column: Column) -> str:
        if isinstance(cell, bool):
            return "yes" if cell else "no"
        if cell is None or isinstance(cell, str):
            return cell or "–"
        return format_number(self._numbers([cell], column)[0], 4)

    def _plot(self, plot: Plot) -> Drawing:
        cells = list(dict.fromkeys(x for each in plot.lines for x in each.x))
        if any(isinstance(cell, str | bool) for cell in cells):
            across = category_scale(plot.x.label, [self._name(cell, plot.x) for cell in cells])
            xs = [np.array([cells.index(x) for x in each.x], dtype=float) for each in plot.lines]
        else:
            across = number_scale(self.titled(*plot.x), self._numbers(cells, plot.x), False)
            xs = [self._numbers(each.x, plot.x) for each in plot.lines]
        ys = [self._numbers(each.y, plot.y) for each in plot.lines]
        up = number_scale(self.titled(*plot.y), (y for each in ys for y in each), False)
        keys = [Key(each.label, c) for each, c in zip(plot.lines, cycle(SERIES_COLOURS))]
        frame = Frame(WIDTH, HEIGHT, across, up, keys if len(keys) > 1 else ())
        for each, key, x, y in zip(plot.lines, keys, xs, ys, strict=True):
            runs = _unbroken(frame, x, y)
            if each.style == "line":
                frame.shapes += [line(run, key.colour, 1.6) for run in runs if len(run) > 1]
            if each.style == "points" or len(x) <= MOST_DOTTED:
                spots = dict.fromkeys((round(a, 0), round(b, 0)) for run in runs for a, b in run)
                frame.shapes += [
                    dot(*spot, 4.5 if len(x) == 1 else 2.4, key.colour) for spot in spots
                ]
        return frame.drawing()

    def _heat_map(self, chart: HeatMap) -> Drawing:
        across, up = (
            category_scale(self.titled(*column), [self._name(cell, column) for cell in cells])
            for column, cells in ((chart.x, chart.xs), (chart.y, chart.ys))
        )
        values = np.array([self._numbers(row, chart.value) for row in chart.values])
        known = values[np.isfinite(values)].tolist() or [0.0]
        low, high = min(known), max(known)
        keys = [
            Key(f"{self.titled(*chart.value)}: {format_number(low)}", _shade(0)),
            Key(format_number((low + high) / 2), _shade(0.5)),
            Key(format_number(high), _shade(1)),
        ]
        frame = Frame(WIDTH, min(max(26 * len(chart.ys), 130), 300), across, up, keys)
        widest = max(text_width(format_number(value), 9) for value in known)
        for (row, column), value in np.ndenumerate(values):
            share = (value - low) / (high - low or 1)
            colour = _shade(share) if np.isfinite(value) else TINT
            box = frame.box(column - 0.5, column + 0.5, row - 0.5, row + 0.5, colour)
            text = format_number(value) if np.isfinite(value) else "–"
            if widest < box.width - 2 and box.height > 11:
                middle = box.x + box.width / 2, box.y + box.height / 2 + 3
                frame.shapes.append(Text(*middle, text, 9, PAPER if share > 0.5 else INK, "middle"))
        return frame.drawing()

    def _tornado(self, chart: Tornado) -> Drawing:
        bars = chart.bars[:MOST_BARS][::-1]
        base = self._numbers([chart.base], chart.value)[0]
        ends = [self._numbers([bar.low, bar.high], chart.value) for bar in bars]
        across = number_scale(self.titled(*chart.value), np.append(ends, base), False)
        settings = {(bar.low_text, bar.high_text) for bar in bars}
        low, high = settings.pop() if len(settings) == 1 else ("low", "high")
        keys = [Key(f"Input {low}", SERIES_COLOURS[0]), Key(f"Input {high}", SERIES_COLOURS[3])]
        up = category_scale("", [bar.label for bar in bars] or [""])
        frame = Frame(WIDTH, 18 * len(up.ticks), across, up, keys)
        for place, pair in enumerate(ends):
            # The shorter goes on top, in case both lie on one side.
            for end, key in sorted(zip(pair, keys, strict=True), key=lambda e: -abs(e[0] - base)):
                if np.isfinite(end):
                    frame.box(base, end, place - 0.33, place + 0.33, key.colour)
        frame.shapes.append(line([(frame.x(base), frame.top), (frame.x(base), frame.bottom)], INK))
        return frame.drawing()

    def _histogram(self, chart: Histogram) -> Drawing:
        edges = self._numbers(chart.edges, chart.x)
        marks = self._numbers(list(chart.marks.values()), chart.x)
        across = number_scale(self.titled(*chart.x), np.append(edges, marks), False)
        up = number_scale("Runs", [1.3 * max(chart.counts, default=1)])
        frame = Frame(WIDTH, 120, across, up)
        add_bins(frame, edges.tolist(), chart.counts, SERIES_COLOURS[0])
        names: dict[int, list[str]] = {}
        for value, name in sorted(zip(marks, chart.marks, strict=True)):
            names.setdefault(round(frame.x(value)), []).append(name)
        for place, (x, together) in enumerate(names.items()):
            name, top = " ".join(together), frame.top + 9 + 12 * (place % 2)
            middle = min(x, WIDTH - text_width(name, SIZE) / 2)
            frame.shapes.append(line([(x, top + 3), (x, frame.bottom)], INK, dashed=True))
            frame.shapes.append(Text(middle, top, name, SIZE, INK, "middle"))
        return frame.drawing()


def _unbroken(frame: Frame, xs: Floats, ys: Floats) -> list[list[Point]]:
    """A design that failed leaves a gap in its line."""
    runs: list[list[Point]] = [[]]
    for x, y in zip(xs, ys, strict=True):
        if np.isfinite(x + y):
            runs[-1].append((frame.x(x), frame.y(y)))
        else:
            runs.append([])
    return runs


def _shade(share: float) -> str:
    return "#" + "".join(f"{round(part):02x}" for part in _PALE + (_DEEP - _PALE) * share)
