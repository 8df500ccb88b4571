"""The design as it is laid out on the canvas, with lettering large enough for a page."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from windwright.design.carriers import CARRIERS
from windwright.design.icon_files import kind_file
from windwright.design.layout import COLUMN, NODE_HEIGHT, NODE_WIDTH, complete
from windwright.design.model import Design
from windwright.engine.resolution import SoundWire, resolve
from windwright.report.drawing.axes import Key, legend
from windwright.report.drawing.colours import MUTED, PAPER, SPILL, carrier_colour, component_colours
from windwright.report.drawing.shapes import (
    WIDTH,
    Box,
    Drawing,
    Icon,
    Outline,
    Placed,
    Shape,
    Text,
    shortened,
    text_width,
)

CARD, TILE = complex(NODE_WIDTH, NODE_HEIGHT) / 2, complex(26, 24)
"""From a node's middle to its corner."""
MARGIN, ARROW, LANE = 8, 11, 13
LARGEST_SCALE, SMALLEST_FOR_CARDS = 0.8, 0.42


class _Curve(NamedTuple):
    """A cubic, with points as complex numbers."""

    start: complex
    first: complex
    second: complex
    end: complex

    def points(self, count: int = 24) -> Iterator[complex]:
        for t in (step / count for step in range(1, count)):
            weights = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3)
            yield sum((weight * point for weight, point in zip(weights, self, strict=True)), 0j)


def draw_diagram(design: Design, say: Callable[[float, str], str], height: float) -> Drawing:
    """As wide as a page and at most ``height`` tall, over a key to its wires. It has a part."""
    resolution, colours = resolve(design), component_colours(design)
    layout = complete(design).layout
    # Blocks of logic are not built, so they are left out unless there is nothing else.
    parts = {n: part for n, part in resolution.components.items() if part.ports}
    parts = parts or resolution.components
    places = {name: complex(*layout[name]) for name in parts}
    spread = [max(each) - min(each) for each in zip(*map(_flat, places.values()), strict=True)]
    scale = min(WIDTH / (spread[0] + NODE_WIDTH), height / (spread[1] + NODE_HEIGHT))
    half = CARD if scale >= SMALLEST_FOR_CARDS else TILE
    shapes: list[Shape] = []
    corners = (CARD, -CARD) if half == CARD else (complex(COLUMN / 2, 56), -CARD)
    reached = [place + corner for place in places.values() for corner in corners]
    for wire, curve in _courses(resolution.wires, places, half):
        shapes += _wire(curve, carrier_colour(wire.joint.outlet.carrier), bool(wire.settings.when))
        reached += curve.points()
    for name, part in parts.items():
        size, icon = part.size(), kind_file(type(part))
        detail = say(*size) if size else part.label
        look = colours[name], icon
        node = _card(name, detail, *look) if half == CARD else _tile(name, *look)
        corner = places[name] - half
        shapes.append(Placed(corner.real, corner.imag, node))

    xs, ys = [each.real for each in reached], [each.imag for each in reached]
    moved = Placed(MARGIN - min(xs), MARGIN - min(ys), shapes)
    whole = Drawing(max(xs) - min(xs) + 2 * MARGIN, max(ys) - min(ys) + 2 * MARGIN, [moved])
    fitted = whole.fitted(WIDTH, height, LARGEST_SCALE)
    carriers = dict.fromkeys(wire.joint.outlet.carrier for wire in resolution.wires)
    keys, below = legend([Key(CARRIERS[c].label, carrier_colour(c)) for c in carriers], 4, WIDTH)
    if any(wire.settings.when for wire in resolution.wires):
        keys.append(Text(4, below + 9, "A dashed wire carries flow only at some times.", 10, MUTED))
        below += 13
    return Drawing(WIDTH, fitted.height + below, [*fitted.shapes, Placed(0, fitted.height, keys)])


def _tile(name: str, colour: str, icon: Path) -> list[Shape]:
    """For a large design: an icon over a name that is large enough to survive the shrinking."""
    size = 26 if text_width(name, 26) <= COLUMN - 20 else 22
    name = shortened(name, COLUMN - 20, size)
    width = 0.9 * text_width(name, size)
    return [
        Box(0, 0, 2 * TILE.real, 2 * TILE.imag, colour, radius=10),
        Icon(8, 6, 36, icon, PAPER),
        Box(TILE.real - width / 2, 51, width, 23, PAPER),
        Text(TILE.real, 70, name, size, anchor="middle"),
    ]


def _card(name: str, detail: str, colour: str, icon: Path) -> list[Shape]:
    room = NODE_WIDTH - 58
    size = next((n for n in (17, 15) if text_width(name, n, bold=True) <= room), 13)
    small = 15 if text_width(detail, 15) <= room else 13
    return [
        Box(0, 0, NODE_WIDTH, NODE_HEIGHT, PAPER, SPILL, 9),
        Box(8, 11, 40, 40, colour, radius=8),
        Icon(14, 17, 28, icon, PAPER),
        Text(55, 28, shortened(name, room, size, bold=True), size, bold=True),
        Text(55, 47, shortened(detail, room, small), small, MUTED),
    ]


def _wire(curve: _Curve, colour: str, dashed: bool) -> list[Shape]:
    along = curve.end - curve.second
    heading = along / abs(along) if along else 1
    neck = curve.end - heading * ARROW
    head = [curve.end, neck + heading * 5.5j, neck - heading * 5.5j]
    steps = [_flat(curve.start), _flat(curve.first, curve.second - heading * ARROW, neck)]
    return [
        Outline(steps, stroke=colour, width=2.6, dashed=dashed),
        Outline([_flat(corner) for corner in head], colour),
    ]


def _flat(*points: complex) -> tuple[float, ...]:
    return tuple(part for point in points for part in (point.real, point.imag))


def _courses(
    wires: list[SoundWire], places: Mapping[str, complex], half: complex
) -> Iterator[tuple[SoundWire, _Curve]]:
    pairs = {(wire.joint.source, wire.joint.target) for wire in wires}
    twins: Counter[tuple[str, str]] = Counter()
    for wire in wires:
        names = wire.joint.source, wire.joint.target
        lane = LANE * (twins[names] + (names[::-1] in pairs))
        twins[names] += 1
        others = [place for name, place in places.items() if name not in names]
        yield wire, _course(places[names[0]], places[names[1]], lane, others, half)


def _course(
    source: complex, target: complex, lane: float, others: list[complex], half: complex
) -> _Curve:
    """Between the sides that face each other, bowed if that takes it clear of other nodes."""
    apart = target - source
    stacked = abs(apart.real) < 2 * (half.real + ARROW)
    if apart.real < 0 and not (stacked or lane) and abs(apart.imag) > 2 * NODE_HEIGHT:
        # Back to the start of a lower row, as a line of print goes.
        start, end = source + half.real, target - half.real
        pull = complex(190 - apart.real / 3, apart.imag * 0.7)
        return _Curve(start, start + pull, end - pull, end)
    heading = (
        math.copysign(1, apart.imag) * 1j if stacked else complex(math.copysign(1, apart.real))
    )
    edge, aside = heading * (half.imag if stacked else half.real), heading * 1j
    start, end = source + edge + aside * lane, target - edge + aside * lane
    pull = heading * max(((end - start) / heading).real / 2 - ARROW / 2, 4)
    near = [each for each in others if abs(each - (source + target) / 2) < abs(apart) + NODE_WIDTH]
    curves = [_Curve(start, start + pull, end - pull, end)]
    for bow in (70, -70, 120, -120, 180, -180):
        curves.append(
            _Curve(start, start + pull / 3 + aside * bow, end - pull / 3 + aside * bow, end)
        )
    return next((each for each in curves if not _crosses(each, near, half)), curves[0])


def _crosses(curve: _Curve, nodes: list[complex], half: complex) -> bool:
    offsets = (point - node for point in curve.points() for node in nodes)
    return any(abs(o.real) < half.real + 3 and abs(o.imag) < half.imag + 3 for o in offsets)
