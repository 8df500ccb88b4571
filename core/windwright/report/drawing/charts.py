"""Charts of a run: bars, series in time, a histogram and a wind rose."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windwright.physics.arrays import Floats, Integers
from windwright.records.clock import Clock
from windwright.report.drawing.axes import (
    SIZE,
    Frame,
    Key,
    category_scale,
    legend,
    number_scale,
    time_scale,
)
from windwright.report.drawing.colours import MUTED, PAPER, RULE
from windwright.report.drawing.shapes import (
    HALF_WIDTH,
    WIDTH,
    Drawing,
    Outline,
    Point,
    Text,
    dot,
    line,
)

MOST_POINTS = 400
ROSE_COLOURS = ("#c6e3f5", "#7fbde6", "#2b7bd0", "#28549c", "#d9822b", "#c62f2f")


class Layer(NamedTuple):
    label: str
    colour: str
    values: Floats


def _keys(layers: Sequence[Layer]) -> list[Key]:
    return [Key(each.label, each.colour) for each in layers if each.label]


def bars(
    names: Sequence[str],
    layers: Sequence[Layer],
    titles: tuple[str, str],
    size: tuple[float, float] = (WIDTH, 170),
) -> Drawing:
    """Stacked, with what is negative hanging below the axis. ``titles`` are across and up."""
    heights = np.nan_to_num([each.values for each in layers])
    ends = [*heights.clip(min=0).sum(axis=0), *heights.clip(max=0).sum(axis=0)]
    scales = category_scale(titles[0], names), number_scale(titles[1], ends)
    frame = Frame(*size, *scales, _keys(layers))
    for place, stack in enumerate(heights.T):
        reached = {True: 0.0, False: 0.0}
        for layer, height in zip(layers, stack.tolist(), strict=True):
            if height:
                base = reached[height > 0]
                frame.box(place - 0.36, place + 0.36, base, base + height, layer.colour)
                reached[height > 0] += height
    return frame.drawing()


def histogram(edges: Floats, bins: Layer, curve: Layer | None, titles: tuple[str, str]) -> Drawing:
    layers = [bins, curve] if curve else [bins]
    up = number_scale(titles[1], np.concatenate([each.values for each in layers]))
    frame = Frame(HALF_WIDTH, 150, number_scale(titles[0], edges, tight=True), up, _keys(layers))
    add_bins(frame, edges.tolist(), bins.values.tolist(), bins.colour)
    if curve:
        points = zip((edges[1:] + edges[:-1]) / 2, curve.values, strict=True)
        frame.shapes.append(line([(frame.x(x), frame.y(y)) for x, y in points], curve.colour, 1.6))
    return frame.drawing()


def add_bins(frame: Frame, edges: Sequence[float], heights: Sequence[float], colour: str) -> None:
    for low, high, height in zip(edges, edges[1:], heights, strict=False):
        gap = (high - low) * 0.05
        frame.box(low + gap, high - gap, 0, height, colour)


def in_time(
    clock: Clock, title: str, areas: Sequence[Layer], lines: Sequence[Layer], height: float = 130
) -> Drawing:
    """Stacked areas, under lines. Where there are too many steps to draw, it draws their means."""
    starts = _block_starts(clock.count)
    lengths = np.diff(starts, append=clock.count)
    stack, drawn = (
        [np.add.reduceat(each.values, starts) / lengths for each in group]
        for group in (areas, lines)
    )
    tops = list(np.cumsum(stack, axis=0)) if stack else []
    up = number_scale(title, np.concatenate([*tops, *drawn]))
    frame = Frame(WIDTH, height, time_scale(clock), up, _keys([*areas, *lines]))
    bounds = np.append(starts, clock.count) * clock.step
    for layer, top in reversed(list(zip(areas, tops, strict=True))):
        floor = [(frame.right, frame.y(0)), (frame.left, frame.y(0))]
        frame.shapes.append(Outline(_stairs(frame, bounds, top) + floor, layer.colour))
    for layer, values in zip(lines, drawn, strict=True):
        frame.shapes.append(line(_stairs(frame, bounds, values), layer.colour, 1.2))
    return frame.drawing()


def range_in_time(clock: Clock, layer: Layer, title: str, top: float) -> Drawing:
    """The mean of each block of steps, over a band from its lowest to its highest."""
    starts = _block_starts(clock.count)
    lengths = np.diff(starts, append=clock.count)
    frame = Frame(WIDTH, 90, time_scale(clock), number_scale(title, [top]))
    middles = (starts + lengths / 2) * clock.step

    def course(values: Floats) -> list[Point]:
        return [(frame.x(x), frame.y(y)) for x, y in zip(middles, values, strict=True)]

    low, high = (course(pick.reduceat(layer.values, starts)) for pick in (np.minimum, np.maximum))
    frame.shapes.append(Outline(high + low[::-1], layer.colour, opacity=0.3))
    means = np.add.reduceat(layer.values, starts) / lengths
    frame.shapes.append(line(course(means), layer.colour, 1.1))
    return frame.drawing()


def block_length(count: int) -> int:
    """How many steps make one point of a chart. In an hourly year that is a day."""
    least = math.ceil(count / MOST_POINTS)
    return next((n for n in (1, 2, 3, 4, 6, 12, 24) if n >= least), 24 * math.ceil(least / 24))


def _block_starts(count: int) -> Integers:
    return np.arange(0, count, block_length(count), dtype=np.int64)


def _stairs(frame: Frame, bounds: Floats, values: Floats) -> list[Point]:
    """A value holds for its whole step."""
    corners = zip(np.repeat(bounds, 2)[1:-1], np.repeat(values, 2), strict=True)
    return [(frame.x(x), frame.y(y)) for x, y in corners]


def rose(shares: Floats, classes: Sequence[str]) -> Drawing:
    """``shares`` of time have a row for each sector from north, and a column for each class."""
    keys = [Key(*each) for each in zip(classes, ROSE_COLOURS, strict=True)]
    shapes, top = legend(keys, 0, HALF_WIDTH)
    radius, reach = 76, np.cumsum(shares, axis=1) * 100
    rings = number_scale("", reach[:, -1])
    x, y = HALF_WIDTH / 2, top + radius + 16

    def at(bearing: float, distance: float) -> Point:
        angle = math.radians(bearing)
        return x + distance * math.sin(angle), y - distance * math.cos(angle)

    shapes += [dot(x, y, radius * value / rings.high, "", RULE) for value, _ in rings.ticks[1:]]
    width = 360 / len(shares)
    for sector, lengths in enumerate(reach * radius / rings.high):
        for colour, length in reversed(list(zip(ROSE_COLOURS, lengths, strict=True))):
            arc = [at((sector + side) * width, length) for side in (-0.45, -0.15, 0.15, 0.45)]
            shapes.append(Outline([(x, y), *arc], colour, PAPER, 0.4))
    for quarter, letter in enumerate("NESW"):
        across, down = at(90 * quarter, radius + 9)
        shapes.append(Text(across, down + 3.5, letter, SIZE, MUTED, "middle", bold=True))
    edge = f"Outer ring: {rings.ticks[-1][1]}%"
    shapes.append(Text(HALF_WIDTH, y + radius + 12, edge, SIZE, MUTED, "end"))
    return Drawing(HALF_WIDTH, y + radius + 18, shapes)
