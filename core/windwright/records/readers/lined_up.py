"""Columns that are lined up with blanks, which also stand inside dates and headings."""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from windwright.records.readers.headers import words_of
from windwright.records.readers.separators import kind_of
from windwright.records.readers.time_columns import TIME_WORD

_ROWS = 3
_SEARCHED_LINES = 100

Grouping = tuple[int, ...]
"""How many words each cell of a row has."""


def ways_to_split(line: str) -> list[list[str]]:
    """At wide gaps; at any gap but before a bracketed unit; and at any gap."""
    return [re.split(r"\s{2,}|\t", line), re.split(r"\s+(?![(\[\s])", line), line.split()]


def find_grouping(text: bytes) -> Grouping:
    """Empty, unless a line of headings fits the rows below it when both are split at blanks."""
    lines = [line.strip() for line in text[:50_000].decode(errors="replace").split("\n")[:-1]]
    lines = [line for line in lines if re.search(r"[^\W_]", line)][:_SEARCHED_LINES]
    if sum(bool(re.search(r"[\t;|]", line)) for line in lines) > len(lines) / 2:
        return ()
    counts = [len(line.split()) for line in lines]
    for at, heading in enumerate(lines[:-_ROWS]):
        rows, below = lines[at + 1 : at + 1 + _ROWS], counts[at + 1 :]
        is_usual = below[0] > 1 and below.count(below[0]) > len(below) / 2
        if is_usual and "," not in heading and not _are_lone_numbers(rows):
            for grouping in _groupings(heading.lstrip("# "), rows[0]):
                if all(_fits(row.split(), grouping) for row in rows):
                    return grouping
    return ()


def blanks_to_tabs(text: bytes, grouping: Grouping) -> bytes:
    """The text with one tab between each two cells."""
    rows = (line.split() for line in text.split(b"\n"))
    if (words := sum(grouping)) > len(grouping):
        cells = _cells(grouping)
        rows = ([b" ".join(row[c]) for c in cells] if len(row) == words else row for row in rows)
    return b"\n".join(map(b"\t".join, rows))


def _cells(grouping: Grouping) -> list[slice]:
    return [slice(*ends) for ends in pairwise(accumulate(grouping, initial=0))]


def _are_lone_numbers(lines: list[str]) -> bool:
    """As "1 250" is, unless the lines count up."""
    if any(kind_of(line) != "number" for line in lines):
        return False
    return [line.split()[0].lstrip("0") for line in lines] not in (["1", "2", "3"], ["", "1", "2"])


def _groupings(heading: str, row: str) -> Iterator[Grouping]:
    """Those with a cell for each heading: by the row's wide gaps, or by joining its time."""
    wide = tuple(len(cell.split()) for cell in ways_to_split(row)[0])
    for names in ways_to_split(heading):
        if 1 < len(names) <= sum(wide) and {*map(kind_of, names)} <= {"text", ""}:
            if len(names) == len(wide):
                yield wide
            time = next(
                (at for at, name in enumerate(names) if TIME_WORD.search(words_of(name))), 0
            )
            yield tuple(1 + (sum(wide) - len(names)) * (at == time) for at in range(len(names)))


def _fits(words: list[str], grouping: Grouping) -> bool:
    """Whether a row begins with a value, has a number, and has blanks only in its times."""
    cells = [" ".join(words[cell]) for cell in _cells(grouping)]
    kinds = [kind_of(cell) for cell in cells]
    if len(words) != sum(grouping) or kinds[0] == "text" or "number" not in kinds:
        return False
    return all(
        kind == "time" or (" " not in cell and (kind != "text" or cell.isalpha()))
        for cell, kind in zip(cells, kinds, strict=True)
    )
