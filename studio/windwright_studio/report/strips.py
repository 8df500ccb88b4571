"""A report's blocks, cut into strips across the page. A page may end only between two strips."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from windwright.report.content import Figure, Items, Paragraph, Signatures, Tiles
from windwright.report.drawing.colours import ACCENT, INK, MUTED, RULE, TINT
from windwright.report.drawing.shapes import HALF_WIDTH, WIDTH, Box, Placed, Shape, Text, line
from windwright.report.typesetting import cell_text, reads_from_right
from windwright_studio.report.painting import measure, wrap


class Style(NamedTuple):
    size: int
    colour: str = INK
    bold: bool = False

    @property
    def leading(self) -> float:
        return round(self.size * 1.42)

    def at(self, x: float, top: float, text: str) -> Text:
        return Text(x, top + self.size * 1.05, text, self.size, self.colour, bold=self.bold)

    def wrap(self, text: str, width: float) -> list[str]:
        return wrap(text, width, self.size, self.bold)


BODY, ASIDE, CAPTION = Style(12), Style(10, MUTED), Style(12, bold=True)
CHAPTER, HEADING = Style(18, ACCENT, bold=True), Style(14, bold=True)
_ROLES = {"plain": BODY, "lead": Style(14), "aside": ASIDE}
BLOCK_GAP = 14


class Strip(NamedTuple):
    height: float
    shapes: Sequence[Shape]
    gap: float = 0
    """Above it, unless it begins a page."""
    holds_on: bool = False
    """Whether it must be on the same page as the next."""
    recap: Sequence["Strip"] = ()
    """What is repeated above it if it begins a page: a table's title and heads."""


def lines(
    text: str,
    style: Style,
    gap: float = 0,
    left: float = 0,
    width: float = WIDTH,
    from_right: bool = False,
) -> list[Strip]:
    """No page begins or ends with just one of them."""
    wrapped = style.wrap(text, width - left)

    def placed(words: str) -> Text:
        if from_right:  # The marks keep a full stop or a number at a line's end in its place.
            return style.at(width, 0, f"\u202b{words}\u202c")._replace(anchor="end")
        return style.at(left, 0, words)

    return [
        Strip(
            style.leading,
            [placed(each)],
            0 if place else gap,
            holds_on=len(wrapped) > 1 and place in (0, len(wrapped) - 2),
        )
        for place, each in enumerate(wrapped)
    ]


def heading(text: str, style: Style, gap: float, below: float = 3) -> list[Strip]:
    return held([*lines(text, style, gap), Strip(below, [])])


def held(strips: Sequence[Strip]) -> list[Strip]:
    return [each._replace(holds_on=True) for each in strips]


def chapter(text: str) -> list[Strip]:
    rule = Strip(3, [line([(0, 2), (WIDTH, 2)], RULE)], holds_on=True)
    return [*heading(text, CHAPTER, 26, 0), rule]


def paragraph(block: Paragraph) -> list[Strip]:
    return lines(block.text, _ROLES[block.role], 9, from_right=reads_from_right(block.text))


def items(block: Items) -> Iterator[Strip]:
    yield from heading(block.title, CAPTION, BLOCK_GAP, 0)
    for number, item in enumerate(block.items, 1):
        first, *rest = lines(item, BODY, 3, left=24)
        mark = BODY.at(18, 0, f"{number}." if block.numbered else "•")._replace(anchor="end")
        own = [first._replace(shapes=[mark, *first.shapes]), *rest]
        not_alone = number in (1, len(block.items) - 1) and number < len(block.items)
        yield from held(own) if not_alone and len(own) < 6 else own


def tiles(block: Tiles, currency: str) -> Strip:
    texts = [(label, cell_text(amount, currency)) for label, amount in block.figures]
    room = WIDTH - 6 * (len(texts) - 1)
    for size in range(18, 7, -1):
        small = min(10, size - 4)
        needs = [max(measure(a, small), measure(b, size, True)) + 18 for a, b in texts]
        if sum(needs) <= room:
            break
    shapes, x = list[Shape](), 0.0
    for (label, figure), need in zip(texts, needs, strict=True):
        width = need + (room - sum(needs)) / len(texts)
        shapes.append(Box(x, 0, width, 52, TINT, radius=6))
        shapes += [
            Text(x + 9, 18, label, small, MUTED),
            Text(x + 9, 41, figure, size, ACCENT, bold=True),
        ]
        x += width + 6
    return Strip(56, shapes, 12)


def figures(row: Sequence[Figure]) -> Strip:
    """One, or two halves side by side."""
    shapes, height = list[Shape](), 0.0
    for x, (title, drawing) in zip((0, WIDTH - HALF_WIDTH), row, strict=False):
        caption = CAPTION.wrap(title, drawing.width)[:3]
        shapes += [CAPTION.at(x, n * CAPTION.leading, each) for n, each in enumerate(caption)]
        top = len(caption) * CAPTION.leading + 3
        shapes.append(Placed(x, top, drawing.shapes))
        height = max(height, top + drawing.height)
    return Strip(height, shapes, BLOCK_GAP)


def signatures(block: Signatures) -> Strip:
    shapes: list[Shape] = []
    pitch = (WIDTH + 24) / len(block.captions)
    for place, caption in enumerate(block.captions):
        x = place * pitch
        shapes.append(line([(x, 40), (x + pitch - 24, 40)], MUTED, 0.8))
        wrapped = ASIDE.wrap(caption, pitch - 24)[:2]
        shapes += [ASIDE.at(x, 43 + n * ASIDE.leading, each) for n, each in enumerate(wrapped)]
    return Strip(72, shapes, BLOCK_GAP)
