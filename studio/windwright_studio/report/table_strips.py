"""A table as strips. One that is too wide is set smaller, and then in parts."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from windwright.report.drawing.colours import MUTED, RULE, TINT
from windwright.report.drawing.shapes import WIDTH, Box, Shape, line
from windwright.report.typesetting import SetTable
from windwright_studio.report.painting import measure
from windwright_studio.report.strips import (
    ASIDE,
    BLOCK_GAP,
    CAPTION,
    Strip,
    Style,
    heading,
    held,
    lines,
)

PAD, GUTTER, WIDEST_UNBROKEN, MOST_LINES = 5, 24, 130, 12
SIZES = (11, 10, 9)


class _Need(NamedTuple):
    least: float
    """With its heading and its long texts wrapped."""
    most: float


class _Column(NamedTuple):
    place: int
    x: float
    width: float


def table_strips(table: SetTable, page_height: float) -> list[Strip]:
    """It stays in one piece if a page can hold it."""
    for size in SIZES:
        needs = _needs(table, size)
        if sum(each.least for each in needs) <= WIDTH - GUTTER * table.folded:
            break
    layouts = [_halves(needs)] if table.folded else [_spread(needs, p) for p in _parts(needs)]
    strips: list[Strip] = []
    for count, columns in enumerate(layouts, 1):
        title = table.title + (f" (part {count} of {len(layouts)})" if len(layouts) > 1 else "")
        part = _part(table, title, columns, size)
        if count == len(layouts) and table.notes:
            part[-1] = part[-1]._replace(holds_on=True)
            part += [each for note in table.notes for each in lines(note, ASIDE, 2)]
        fits = sum(each.height + each.gap for each in part) <= page_height
        strips += [*held(part[:-1]), part[-1]] if fits else part
    return strips


def _needs(table: SetTable, size: int) -> list[_Need]:
    needs = []
    for head, *cells in zip(table.heads, *table.rows, strict=True):
        longest = sorted(set(cells), key=len)[-8:]
        widest = max(measure(cell, size, table.has_total) for cell in longest)
        word = max(measure(each, size, True) for each in head.split() or [""])
        least = min(max(widest, word), WIDEST_UNBROKEN)
        most = max(widest, measure(head, size, True))
        needs.append(_Need(least + 2 * PAD + 1, most + 2 * PAD + 1))
    return needs


def _parts(needs: Sequence[_Need]) -> list[list[int]]:
    """The columns of each part. All have the first, which names the rows."""
    parts = [[0]]
    for place in range(1, len(needs)):
        if sum(needs[each].least for each in (*parts[-1], place)) > WIDTH:
            parts.append([0])
        parts[-1].append(place)
    # A last part of one column would be a table for nothing.
    while len(parts) > 1 and len(parts[-2]) > len(parts[-1]) + 1:
        if sum(needs[each].least for each in (*parts[-1], parts[-2][-1])) > WIDTH:
            break
        parts[-1].insert(1, parts[-2].pop())
    return parts


def _spread(
    needs: Sequence[_Need], places: Sequence[int], x: float = 0, room: float = WIDTH
) -> list[_Column]:
    least, most = (sum(needs[place][side] for place in places) for side in (0, 1))
    columns = []
    for place in places:
        need = needs[place]
        if most <= room:
            width = need.most + (room - most) / len(places)
        else:
            width = need.least + (need.most - need.least) * (room - least) / (most - least or 1)
        columns.append(_Column(place, x, width))
        x += width
    return columns


def _halves(needs: Sequence[_Need]) -> list[_Column]:
    half, room = len(needs) // 2, (WIDTH - GUTTER) / 2
    left = _spread(needs, range(half), 0, room)
    return left + _spread(needs, range(half, len(needs)), room + GUTTER, room)


def _part(table: SetTable, title: str, columns: list[_Column], size: int) -> list[Strip]:
    spans = [(0.0, WIDTH)]
    if table.folded:
        spans = [(0, (WIDTH - GUTTER) / 2), ((WIDTH + GUTTER) / 2, WIDTH)]

    def rules(y: float, colour: str = RULE) -> list[Shape]:
        return [line([(left, y), (right, y)], colour, 0.6) for left, right in spans]

    top = Strip(0, rules(0), holds_on=True)
    if any(table.heads):
        heads = _row(table, table.heads, columns, Style(size, bold=True), from_below=True)
        tint = [Box(left, 0, right - left, heads.height, TINT) for left, right in spans]
        top = Strip(heads.height, [*tint, *heads.shapes], holds_on=True)
    recap = [*heading(f"{title}, continued", CAPTION, 0), top]
    strips = [*heading(title, CAPTION, BLOCK_GAP), top]
    for place, cells in enumerate(table.rows):
        after = len(table.rows) - 1 - place
        is_total = table.has_total and not after
        row = _row(table, cells, columns, Style(size, bold=is_total))
        shapes = [*row.shapes, *rules(row.height), *(rules(0, MUTED) if is_total else ())]
        near_an_end = after > 0 and (place < 2 or after < 3)
        strips.append(Strip(row.height, shapes, 0, near_an_end, recap))
    return strips


def _row(
    table: SetTable,
    cells: list[str],
    columns: list[_Column],
    style: Style,
    from_below: bool = False,
) -> Strip:
    wrapped = [_wrapped(cells[each.place], each.width - 2 * PAD, style) for each in columns]
    count = max(map(len, wrapped))

    def texts() -> Iterator[Shape]:
        for (place, x, width), own in zip(columns, wrapped, strict=True):
            for row, text in enumerate(own, count - len(own) if from_below else 0):
                shape = style.at(x + PAD, 1.5 + row * style.leading, text)
                right = table.to_the_right[place]
                yield shape._replace(x=x + width - PAD, anchor="end") if right else shape

    return Strip(count * style.leading + 3, list(texts()))


def _wrapped(text: str, width: float, style: Style) -> list[str]:
    """A unit in brackets is not broken, and no row may be taller than a page."""
    wrapped = style.wrap(text, width)
    if len(wrapped) > 1 and text.endswith(")") and "(" not in wrapped[-1]:
        wrapped = style.wrap("\n(".join(text.rsplit(" (", 1)), width)
    return wrapped if len(wrapped) <= MOST_LINES else [*wrapped[: MOST_LINES - 1], "…"]
