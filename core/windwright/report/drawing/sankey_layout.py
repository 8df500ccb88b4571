"""Where a Sankey diagram's bars and ribbons go: suppliers left, stores between, the ends right."""

from collections import defaultdict
from collections.abc import Sequence

from windwright.report.drawing.shapes import Box, Step
from windwright.results.explain import Band, Stop

BAR, GAP, LINE = 9.0, 5.0, 15.0


class SankeyLayout:
    """``sizes`` and ``columns`` are known at once; ``bars`` and ``ribbons`` after ``arrange``."""

    def __init__(self, bands: Sequence[Band]) -> None:
        self.bands = bands
        entered, left = defaultdict[Stop, float](float), defaultdict[Stop, float](float)
        for source, target, amount in bands:
            left[source] += amount
            entered[target] += amount
        self.sizes = {stop: max(entered[stop], left[stop]) for stop in (*left, *entered)}
        self.columns = columns_of(bands) if bands else []
        for column in self.columns:
            column.sort(key=lambda stop: (stop.role.value, -self.sizes[stop]))
        self.bars: dict[Stop, Box] = {}
        self.ribbons: dict[Band, list[Step]] = {}

    def arrange(self, area: Box) -> None:
        """The first and the last column touch the area's sides, so their names go outside it."""
        columns, height = self.columns, area.height
        pitch = (area.width - BAR) / max(len(columns) - 1, 1)
        scale = min(self._scale(column, height) for column in columns)
        for place, column in enumerate(columns):
            slots = [max(self.sizes[stop] * scale + GAP, LINE) for stop in column]
            squeeze = min(1.0, height / sum(slots))
            # Stores stand low, so that what goes straight to the loads passes over them.
            low = 0.75 if 0 < place < len(columns) - 1 else 0.5
            top = area.y + (height - sum(slots) * squeeze) * low
            for stop, slot in zip(column, slots, strict=True):
                size = max(self.sizes[stop] * scale, 1.0)
                middle, top = top + slot * squeeze / 2, top + slot * squeeze
                self.bars[stop] = Box(area.x + place * pitch, middle - size / 2, BAR, size)
        self._lay_ribbons(scale)

    def _scale(self, column: list[Stop], height: float) -> float:
        """Pixels for a unit, such that each stop of a column still has a line for its name."""
        sizes = sorted(self.sizes[stop] for stop in column)
        fitting = (
            (height - small * LINE - (len(sizes) - small) * GAP) / sum(sizes[small:])
            for small in range(len(sizes))
        )
        return max(min(fitting), 0.2 * height / sum(sizes))

    def _lay_ribbons(self, scale: float) -> None:
        bands, bars = self.bands, self.bars
        middles = {stop: bar.y + bar.height / 2 for stop, bar in bars.items()}
        ends: tuple[dict[Band, float], dict[Band, float]] = ({}, {})
        for side, tops in enumerate(ends):
            used = {stop: bar.y for stop, bar in bars.items()}
            pairs = [(b, (b.source, b.target)[side], (b.target, b.source)[side]) for b in bands]
            for band, near, _ in sorted(pairs, key=lambda each: middles[each[2]]):
                tops[band] = used[near]
                used[near] += band.amount * scale
        for band in bands:
            start, end = bars[band.source].x + BAR, bars[band.target].x
            width = max(band.amount * scale, 0.7)
            self.ribbons[band] = _ribbon(start, ends[0][band], end, ends[1][band], width)


def columns_of(bands: Sequence[Band]) -> list[list[Stop]]:
    """Each stop stands right of all that feed it, except where stores feed each other."""
    feeders: dict[Stop, list[Stop]] = {s: [] for band in bands for s in (band.source, band.target)}
    for band in bands:
        feeders[band.target].append(band.source)
    givers, depths = {band.source for band in bands}, dict[Stop, int]()

    def depth(stop: Stop) -> int:
        if stop not in depths:
            depths[stop] = -1  # So that a ring ends here.
            depths[stop] = 1 + max(map(depth, feeders[stop]), default=-1)
        return depths[stop]

    last = 1 + max(map(depth, (stop for stop in feeders if stop in givers)))
    columns: list[list[Stop]] = [[] for _ in range(last + 1)]
    for stop in feeders:
        columns[depths[stop] if stop in givers else last].append(stop)
    return [column for column in columns if column]


def _ribbon(x: float, y: float, to_x: float, to_y: float, width: float) -> list[Step]:
    pull = abs(to_x - x) / 2
    return [
        (x, y),
        (x + pull, y, to_x - pull, to_y, to_x, to_y),
        (to_x, to_y + width),
        (to_x - pull, to_y + width, x + pull, y + width, x, y + width),
    ]
