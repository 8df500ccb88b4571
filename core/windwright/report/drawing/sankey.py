"""A Sankey diagram for a page."""

from collections.abc import Callable, Iterator, Mapping

from windwright.report.drawing.colours import ALARM, MUTED, PAPER, PLAIN_COLOUR, SPILL
from windwright.report.drawing.sankey_layout import BAR, SankeyLayout
from windwright.report.drawing.shapes import (
    WIDTH,
    Box,
    Drawing,
    Outline,
    Shape,
    Text,
    shortened,
    text_width,
)
from windwright.results.explain import Role, Sankey, Stop

SIZE, WIDEST_NAME, TAG = 10, 110, 24
_OWN_COLOURS = {Role.LOSS: MUTED, Role.SPILL: SPILL, Role.SHORTAGE: ALARM, Role.OTHER: PLAIN_COLOUR}


def draw_sankey(
    sankey: Sankey, colours: Mapping[str, str], say: Callable[[float, str], str]
) -> Drawing:
    def colour_of(stop: Stop) -> str:
        return _OWN_COLOURS.get(stop.role) or colours.get(stop.name, PLAIN_COLOUR)

    layout = SankeyLayout(sankey.bands)
    columns = layout.columns
    labels = {
        stop: (shortened(stop.name, WIDEST_NAME, SIZE), say(size, sankey.unit))
        for stop, size in layout.sizes.items()
    }
    widths = {stop: text_width(_in_a_line(*label), SIZE) + 6 for stop, label in labels.items()}
    left, right = (max(widths[stop] for stop in columns[side]) for side in (0, -1))
    height = min(40 + 10 * len(sankey.bands) + 30 * max(map(len, columns)), 60 * len(columns) + 120)
    height = min(max(height, 120, 20 * max(map(len, columns))), 700)
    layout.arrange(Box(left, 6, WIDTH - left - right, height - 12))

    shapes: list[Shape] = []
    for band, ribbon in layout.ribbons.items():
        wasted = band.target.role in (Role.LOSS, Role.SPILL)
        colour = colour_of(band.target if wasted else band.source)
        shapes.append(Outline(ribbon, colour, opacity=0.3 if wasted else 0.45))
    shapes += [bar._replace(fill=colour_of(stop)) for stop, bar in layout.bars.items()]
    for stop in (*columns[0], *columns[-1]):
        bar = layout.bars[stop]
        text = Text(bar.x + BAR + 4, bar.y + bar.height / 2 + 3.5, _in_a_line(*labels[stop]), SIZE)
        shapes.append(text._replace(x=bar.x - 4, anchor="end") if stop in columns[0] else text)
    inner = [(layout.bars[stop], labels[stop]) for column in columns[1:-1] for stop in column]
    return Drawing(WIDTH, height, [*shapes, *_tags(inner, WIDTH - right - BAR, height)])


def _in_a_line(name: str, amount: str) -> str:
    """After a name that is read from the right, a mark keeps the number with its unit."""
    return f"{name}: {amount}" if name.isascii() else f"{name}\u200e: {amount}"


def _tags(bars: list[tuple[Box, tuple[str, str]]], right: float, height: float) -> Iterator[Shape]:
    """The names of the bars between the ends, each where it covers no other if that can be."""
    taken = [bar for bar, _ in bars]
    for bar, lines in bars:
        width, middle = max(text_width(each, SIZE) for each in lines) + 4, bar.y + bar.height / 2
        spots = [
            Box(x, min(max(middle - TAG / 2 + shift, 0), height - TAG), width, TAG)
            for shift in (0, -TAG / 2, TAG / 2, -TAG, TAG)
            for x in (bar.x + BAR + 2, bar.x - width - 2)
            if x + width <= right
        ]
        tag = next((s for s in spots if not any(_overlap(s, each) for each in taken)), spots[0])
        taken.append(tag)
        x, y = tag.x, tag.y
        yield Outline(
            [(x, y), (x + width, y), (x + width, y + TAG), (x, y + TAG)], PAPER, opacity=0.7
        )
        yield from (Text(x + 2, y + 10 + 11 * n, each, SIZE) for n, each in enumerate(lines))


def _overlap(a: Box, b: Box) -> bool:
    across = a.x < b.x + b.width and b.x < a.x + a.width
    return across and a.y < b.y + b.height and b.y < a.y + a.height
