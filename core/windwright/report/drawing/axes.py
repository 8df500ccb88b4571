"""A chart's frame: its scales, grid, titles and legend."""

import math
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from windwright.records.clock import DAY, HOUR, YEAR, Clock
from windwright.report.drawing.colours import MUTED, RULE
from windwright.report.drawing.shapes import Box, Drawing, Shape, Text, line, shortened, text_width
from windwright.results.wording import format_number

SIZE, LINE = 10, 15
MOST_KEYS = 24


class Scale(NamedTuple):
    title: str
    low: float
    high: float
    ticks: Sequence[tuple[float, str]]


class Key(NamedTuple):
    label: str
    colour: str


def number_scale(
    title: str, values: Iterable[float], from_zero: bool = True, tight: bool = False
) -> Scale:
    """With round ticks. Unless ``tight``, it widens to end on them."""
    known = [value for value in values if math.isfinite(value)] + [0.0] * from_zero or [0.0]
    low, high = min(known), max(known)
    if high - low <= 1e-9 * max(abs(low), abs(high), 1):
        pad = abs(high) * 0.05
        low, high = (low - pad, high + pad) if pad > 1e-9 else (0.0, 1.0)
    power = 10 ** math.floor(math.log10((high - low) / 6))
    step = next(n * power for n in (1, 2, 5, 10) if (high - low) / (n * power) <= 6.001)
    first, last = math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6)
    if not tight:
        low, high = first * step, last * step
    places = (n * step for n in range(first, last + 1) if low - step / 99 <= n * step <= high)
    return Scale(title, low, high, [(place, format_number(place, 11)) for place in places])


def category_scale(title: str, names: Sequence[str]) -> Scale:
    """The names stand at 0, 1, 2 ..."""
    return Scale(title, -0.5, len(names) - 0.5, list(enumerate(names)))


def time_scale(clock: Clock) -> Scale:
    """In seconds from the clock's start."""
    span = clock.count * clock.step
    if span > 100 * DAY:
        unit, form = (
            ("Y", "%Y") if span > 3 * YEAR else ("M", "%b %Y" if span > 370 * DAY else "%b")
        )
        first, last = (np.array(t, f"datetime64[{unit}]") for t in (clock.start, clock.end))
        moments = (first + np.arange((last - first).astype(int) + 1)).astype("M8[s]").tolist()
    else:
        steps = (1, 5, 15, 60, 300, 900, HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 2 * DAY, 7 * DAY)
        step = next((each for each in steps if span / each <= 10), 14 * DAY)
        form = "%d %b" if step >= DAY else "%H:%M" if step >= 60 else "%H:%M:%S"
        midnight = datetime.combine(clock.start, datetime.min.time())
        skipped = int((clock.start - midnight).total_seconds()) // step
        moments = [midnight + timedelta(seconds=(skipped + n) * step) for n in range(13)]
    ticks = [
        ((each - clock.start).total_seconds(), _time_label(each, form))
        for each in moments
        if clock.start <= each < clock.end
    ]
    return Scale("", 0, span, ticks)


def _time_label(moment: datetime, form: str) -> str:
    if form == "%d %b" or ("%H" in form and moment.time() == datetime.min.time()):
        return f"{moment.day} {moment:%b}"
    return moment.strftime(form)


def legend(keys: Sequence[Key], left: float, right: float) -> tuple[list[Shape], float]:
    """Keys in lines from the top of a drawing, and the height that they take."""
    shapes: list[Shape] = []
    x, y = left, 0.0
    for key in keys[:MOST_KEYS]:
        label = shortened(key.label, min(260, right - left - 14), SIZE)
        width = text_width(label, SIZE) + 26
        if x > left and x + width - 13 > right:
            x, y = left, y + LINE
        shapes += [Box(x, y + 3, 9, 9, key.colour, radius=2), Text(x + 13, y + 11, label, SIZE)]
        x += width
    return shapes, y + LINE + 2 if keys else 0.0


class Frame:
    """``height`` is that of the plotting area. Add to ``shapes``, placed by ``x`` and ``y``."""

    def __init__(
        self, width: float, height: float, across: Scale, up: Scale, keys: Sequence[Key] = ()
    ) -> None:
        self._width, self._across, self._up = width, across, up
        names = [shortened(label, width / 3, SIZE) for _, label in up.ticks]
        widest = max((text_width(name, SIZE) for name in names), default=0)
        self.left, self.right = max(widest + 8 + 16 * bool(up.title), 52), width - 14
        self.shapes, keys_height = legend(keys, self.left, width)
        self.top = keys_height + 8
        self.bottom = self.top + height
        stride = math.ceil(len(names) * 12 / height) or 1
        for (value, _), name in list(zip(up.ticks, names, strict=True))[::stride]:
            y = self.y(value)
            self.shapes.append(line([(self.left, y), (self.right, y)], RULE, 0.6))
            self.shapes.append(Text(self.left - 6, y + 3.5, name, SIZE, MUTED, "end"))

    def x(self, value: float) -> float:
        share = (value - self._across.low) / (self._across.high - self._across.low)
        return self.left + share * (self.right - self.left)

    def y(self, value: float) -> float:
        share = (value - self._up.low) / (self._up.high - self._up.low)
        return self.bottom - share * (self.bottom - self.top)

    def box(self, left: float, right: float, low: float, high: float, colour: str) -> Box:
        (x, to_x), (y, to_y) = sorted(map(self.x, (left, right))), sorted(map(self.y, (low, high)))
        box = Box(x, y, to_x - x, to_y - y, colour)
        self.shapes.append(box)
        return box

    def drawing(self) -> Drawing:
        left, right, bottom = self.left, self.right, self.bottom
        shapes = [*self.shapes, line([(left, bottom), (right, bottom)], MUTED, 0.8), *self._ticks()]
        if title := self._across.title:
            title = shortened(title, right - left, SIZE)
            shapes.append(Text((left + right) / 2, bottom + 31, title, SIZE, MUTED, "middle"))
        if title := self._up.title:
            title, middle = shortened(title, bottom - self.top + 16, SIZE), (self.top + bottom) / 2
            shapes.append(Text(10, middle, title, SIZE, MUTED, "middle", upright=True))
        return Drawing(self._width, bottom + (36 if self._across.title else 21), shapes)

    def _ticks(self) -> list[Shape]:
        """As many as have room for their names."""
        ticks = [(self.x(at), shortened(name, 120, SIZE)) for at, name in self._across.ticks]
        widest = max((text_width(name, SIZE) for _, name in ticks), default=0)
        apart = ticks[1][0] - ticks[0][0] if len(ticks) > 1 else math.inf
        stride = max(1, math.ceil((widest + 4) / apart))
        stride = 5 * math.ceil(stride / 5) if stride > 6 else stride
        shapes: list[Shape] = []
        for x, name in ticks[::stride]:
            middle = min(x, self._width - text_width(name, SIZE) / 2)
            shapes.append(line([(x, self.bottom), (x, self.bottom + 3)], MUTED, 0.8))
            shapes.append(Text(middle, self.bottom + 15, name, SIZE, MUTED, "middle"))
        return shapes
