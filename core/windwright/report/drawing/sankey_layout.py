"""Where a Sankey diagram's bars and ribbons go: suppliers left, stores between, the ends right."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from windwright.report.drawing.shapes import Box, Point, Step
from windwright.results.explain import Band, Stop

BAR, GAP, LINE = 9.0, 5.0, 15.0
SWEEPS, USUAL_AREA = 4, Box(0, 0, 600, 300)


class _Lane(NamedTuple):
    """Room for a band in a column that it passes, lest it seem to go through a bar there."""

    band: Band
    column: int


_Place = Stop | _Lane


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
        self._places: list[list[_Place]] = [list(column) for column in self.columns]
        self._routes: dict[Band, list[_Place]] = {}
        numbers = {stop: number for number, column in enumerate(self.columns) for stop in column}
        for band in bands:
            lanes = [_Lane(band, n) for n in range(numbers[band.source] + 1, numbers[band.target])]
            self._routes[band] = [band.source, *lanes, band.target]
            for lane in lanes:
                self._places[lane.column].append(lane)
        self._untangle()

    def arrange(self, area: Box) -> None:
        """The first and the last column touch the area's sides, so their names go outside it."""
        scale, boxes = self._stack(area)
        self.bars = {stop: boxes[stop] for column in self.columns for stop in column}
        starts, ends = (self._tops(boxes, scale, *side) for side in ((0, 1), (-1, -2)))
        for band, route in self._routes.items():
            tops = [starts[band], *(boxes[lane].y for lane in route[1:-1]), ends[band]]
            xs = [boxes[band.source].x + BAR, *(boxes[lane].x + BAR / 2 for lane in route[1:-1])]
            edge = list(zip([*xs, boxes[band.target].x], tops, strict=True))
            self.ribbons[band] = _ribbon(edge, max(band.amount * scale, 0.7))

    def _untangle(self) -> None:
        """Sort the inner columns by where their bands come from and go, so that few cross."""
        if not (inner := self._places[1:-1]):
            return
        neighbours = defaultdict[_Place, list[tuple[_Place, float]]](list)
        for band, route in self._routes.items():
            for before, after in pairwise(route):
                neighbours[before].append((after, band.amount))
                neighbours[after].append((before, band.amount))
        boxes = self._stack(USUAL_AREA)[1]
        levels = dict.fromkeys(boxes, USUAL_AREA.height / 2)
        levels |= {stop: _middle(boxes[stop]) for stop in (*self.columns[0], *self.columns[-1])}
        for column in [*inner, *reversed(inner)] * SWEEPS:
            for place in column:
                near = neighbours[place]
                levels[place] = fmean([levels[each] for each, _ in near], [n for _, n in near])
        for column in inner:
            column.sort(key=levels.__getitem__)

    def _stack(self, area: Box) -> tuple[float, dict[_Place, Box]]:
        """Pixels for a unit, and a box for each bar and lane."""
        pitch = (area.width - BAR) / max(len(self._places) - 1, 1)
        scale, boxes = min(self._scale(column, area.height) for column in self._places), {}
        for number, column in enumerate(self._places):
            sizes = [self._size(place) * scale for place in column]
            pairs = zip(column, sizes, strict=True)
            slots = [size if isinstance(p, _Lane) else max(size + GAP, LINE) for p, size in pairs]
            squeeze = min(1.0, area.height / sum(slots))
            top = area.y + (area.height - sum(slots) * squeeze) / 2
            for place, size, slot in zip(column, sizes, slots, strict=True):
                middle, top, height = top + slot * squeeze / 2, top + slot * squeeze, max(size, 1.0)
                boxes[place] = Box(area.x + number * pitch, middle - height / 2, BAR, height)
        return scale, boxes

    def _size(self, place: _Place) -> float:
        return place.band.amount if isinstance(place, _Lane) else self.sizes[place]

    def _scale(self, column: list[_Place], height: float) -> float:
        """Pixels for a unit, such that each stop of a column still has a line for its name."""
        sizes = sorted(self.sizes[place] for place in column if isinstance(place, Stop))
        passing = sum(place.band.amount for place in column if isinstance(place, _Lane))
        fitting = (
            (height - small * LINE - (len(sizes) - small) * GAP) / rest
            for small in range(len(sizes) + 1)
            if (rest := sum(sizes[small:]) + passing)
        )
        return max(min(fitting), 0.2 * height / (sum(sizes) + passing))

    def _tops(
        self, boxes: dict[_Place, Box], scale: float, end: int, far: int
    ) -> dict[Band, float]:
        """Where each band meets the bar at one end of its route, sorted by where it heads."""
        tops, used = {}, {place: box.y for place, box in boxes.items()}
        for band, route in sorted(self._routes.items(), key=lambda r: _middle(boxes[r[1][far]])):
            tops[band] = used[route[end]]
            used[route[end]] += band.amount * scale
        return tops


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


def _middle(box: Box) -> float:
    return box.y + box.height / 2


def _ribbon(top: Sequence[Point], width: float) -> list[Step]:
    bottom = [(x, y + width) for x, y in reversed(top)]
    return [top[0], *_curves(top, 1), bottom[0], *_curves(bottom, -1)]


def _curves(points: Sequence[Point], direction: int) -> Iterator[Step]:
    for (x, y), (to_x, to_y) in pairwise(points):
        pull = direction * abs(to_x - x) / 2
        yield x + pull, y, to_x - pull, to_y, to_x, to_y
