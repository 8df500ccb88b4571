"""Lays a report out as pages, each of which is a drawing."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from PySide6.QtGui import QPageSize

from windwright.report.content import (
    Block,
    Figure,
    Heading,
    Items,
    Paragraph,
    Report,
    Signatures,
    Table,
    Tiles,
)
from windwright.report.drawing.colours import ACCENT, RULE
from windwright.report.drawing.shapes import (
    HALF_WIDTH,
    WIDTH,
    Box,
    Drawing,
    Photo,
    Placed,
    Shape,
    line,
    shortened,
)
from windwright.report.typesetting import reads_from_right, typeset
from windwright_studio.report import strips
from windwright_studio.report.painting import read_picture
from windwright_studio.report.strips import ASIDE, BODY, HEADING, Strip, Style
from windwright_studio.report.table_strips import table_strips

PIXELS_PER_INCH = 96
TOP, BOTTOM = 56, 70
LOGO = Box(WIDTH - 150, 0, 150, 60)
HEADINGS_ROOM = 130
"""What a table leaves of a page for the headings above it, if it is to stay in one piece."""


def paper_of(report: Report) -> QPageSize:
    letter = report.settings.paper == "letter"
    return QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)


def pages_of(report: Report) -> list[Drawing]:
    size = paper_of(report).sizePixels(PIXELS_PER_INCH)
    flow = _Flow(size.height() - TOP - BOTTOM)
    flow.add([*_masthead(report), *_strips(report.summary, report.currency, flow.height)])
    if report.summary and report.chapters and len(flow.pages) == 1:
        flow.turn()
    headings = [heading for heading, _ in report.chapters]
    numbers: list[Shape] = []
    if len(headings) > 2:  # The numbers are known only at the end, and are then filled in.
        flow.add([*strips.chapter("Contents"), Strip(_contents_height(headings), numbers, 6)])
    starts = []
    for heading, section in report.chapters:
        body = _strips(section.blocks, report.currency, flow.height)
        starts.append(flow.add([*strips.chapter(heading), *body]))
    numbers += _contents(headings, starts)
    left, count = (size.width() - WIDTH) / 2, len(flow.pages)
    return [
        Drawing(
            size.width(),
            size.height(),
            [Placed(left, TOP, page), Placed(left, size.height() - 50, _foot(report, n, count))],
        )
        for n, page in enumerate(flow.pages, 1)
    ]


class _Flow:
    """Fills pages with strips."""

    def __init__(self, height: float) -> None:
        self.height, self._used = height, 0.0
        self.pages: list[list[Shape]] = [[]]

    def turn(self) -> None:
        self.pages.append([])
        self._used = 0

    def add(self, added: Sequence[Strip]) -> int:
        """Gives the number of the page on which they begin."""
        pages, run = [], []
        for strip in added:
            run.append(strip)
            if not strip.holds_on or strip is added[-1]:
                pages.append(self._add_together(run))
                run = []
        return pages[0]

    def _add_together(self, run: list[Strip]) -> int:
        needed = sum(each.gap + each.height for each in run)
        if self._used and self._used + needed > self.height:
            self.turn()
            run = [*run[0].recap, *run]
        first = len(self.pages)
        for strip in run:
            if self._used and self._used + strip.gap + strip.height > self.height:
                self.turn()
            self._used += strip.gap if self._used else 0
            self.pages[-1].append(Placed(0, self._used, strip.shapes))
            self._used += strip.height
        return first


def _strips(blocks: Sequence[Block], currency: str, page_height: float) -> Iterator[Strip]:
    def is_half(block: Block) -> bool:
        return isinstance(block, Figure) and block.drawing.width <= HALF_WIDTH

    # A heading with only a few words under it would be stranded at the foot of a page.
    introductions = {
        id(block)
        for before, block, after in zip([Heading(""), *blocks], blocks, blocks[1:], strict=False)
        if isinstance(before, Heading) and isinstance(block, Paragraph)
        if isinstance(after, Table | Figure | Items)
    }
    for halves, group in groupby(blocks, is_half):
        if halves:
            found = [each for each in group if isinstance(each, Figure)]
            yield from (strips.figures(found[n : n + 2]) for n in range(0, len(found), 2))
        else:
            for block in group:
                own = _block(block, currency, page_height)
                yield from strips.held(own) if id(block) in introductions else own


def _block(block: Block, currency: str, page_height: float) -> Sequence[Strip]:
    match block:
        case Heading(text):
            return strips.heading(text, HEADING, 18, 0)
        case Paragraph():
            return strips.paragraph(block)
        case Items():
            return list(strips.items(block))
        case Tiles():
            return [strips.tiles(block, currency)]
        case Table():
            return table_strips(typeset(block, currency), page_height - HEADINGS_ROOM)
        case Figure():
            return [strips.figures([block])]
        case Signatures():
            return [strips.signatures(block)]


def _masthead(report: Report) -> list[Strip]:
    width = LOGO.x - 16 if report.logo else WIDTH
    style = Style(22 if len(report.title) < 90 else 16, bold=True)
    head = strips.lines(report.title, style, width=width, from_right=reads_from_right(report.title))
    head += strips.lines(report.byline, Style(11, ASIDE.colour), 2, width=width)
    below = 8.0
    if report.logo:
        read_picture(report.logo.content)  # A damaged one is refused here, and not while painting.
        head[0] = head[0]._replace(shapes=[*head[0].shapes, Photo(LOGO, report.logo.content)])
        below += max(0, LOGO.height - sum(each.height + each.gap for each in head))
    return [*head, Strip(below + 2, [line([(0, below), (WIDTH, below)], ACCENT, 2)])]


def _contents_height(headings: Sequence[str]) -> float:
    return (len(headings) + 1) // 2 * BODY.leading


def _contents(headings: Sequence[str], pages: Sequence[int]) -> Iterator[Shape]:
    for place, (heading, page) in enumerate(zip(headings, pages, strict=True)):
        column, row = divmod(place, (len(headings) + 1) // 2)
        x, top = column * (WIDTH - HALF_WIDTH + 10), row * BODY.leading
        yield BODY.at(x, top, heading)
        yield BODY.at(x + HALF_WIDTH - 10, top, str(page))._replace(anchor="end")


def _foot(report: Report, number: int, count: int) -> list[Shape]:
    place = f"{report.imprint}  ·  Page {number} of {count}"
    return [
        line([(0, 0), (WIDTH, 0)], RULE, 0.6),
        ASIDE.at(0, 4, shortened(report.title, WIDTH - 250, ASIDE.size)),
        ASIDE.at(WIDTH, 4, place)._replace(anchor="end"),
    ]
