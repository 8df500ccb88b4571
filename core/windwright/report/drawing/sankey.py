"""A Sankey diagram for a page."""

from collections.abc import Callable, Mapping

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

SIZE, WIDEST_NAME = 10, 100
_OWN_COLOURS = {Role.LOSS: MUTED, Role.SPILL: SPILL, Role.SHORTAGE: ALARM, Role.OTHER: PLAIN_COLOUR}


def draw_sankey(
    sankey: Sankey, colours: Mapping[str, str], say: Callable[[float, str], str]
) -> Drawing:
    def colour_of(stop: Stop) -> str:
        return _OWN_COLOURS.get(stop.role) or colours.get(stop.name, PLAIN_COLOUR)

    layout = SankeyLayout(sankey.bands)
    columns = layout.columns
    labels = {
        stop: f"{shortened(stop.name, WIDEST_NAME, SIZE)}  {say(size, sankey.unit)}"
        for stop, size in layout.sizes.items()
    }
    widths = {stop: text_width(label, SIZE) + 6 for stop, label in labels.items()}
    left, right = (max(widths[stop] for stop in columns[side]) for side in (0, -1))
    height = min(max(210, 150 + 20 * max(map(len, columns))), 700)
    layout.arrange(Box(left, 6, WIDTH - left - right, height - 12))

    shapes: list[Shape] = []
    for band, ribbon in layout.ribbons.items():
        wasted = band.target.role in (Role.LOSS, Role.SPILL)
        colour = colour_of(band.target if wasted else band.source)
        shapes.append(Outline(ribbon, colour, opacity=0.3 if wasted else 0.45))
    shapes += [bar._replace(fill=colour_of(stop)) for stop, bar in layout.bars.items()]
    for stop, bar in layout.bars.items():
        x, y = bar.x + BAR + 4, bar.y + bar.height / 2
        if stop in columns[0]:
            shapes.append(Text(bar.x - 4, y + 3.5, labels[stop], SIZE, anchor="end"))
            continue
        if stop not in columns[-1]:
            end = x + widths[stop] - 4
            corners = [(x - 2, y - 7), (end, y - 7), (end, y + 7), (x - 2, y + 7)]
            shapes.append(Outline(corners, PAPER, opacity=0.7))
        shapes.append(Text(x, y + 3.5, labels[stop], SIZE))
    return Drawing(WIDTH, height, shapes)
