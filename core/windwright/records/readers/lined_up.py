"""Columns that are lined up with blanks, which also stand inside dates and headings."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from windwright.records.readers.headers import words_of
from windwright.records.readers.separators import kind_of
from windwright.records.readers.time_columns import TIME_WORD

_ROWS = 3
_SEARCHED_LINES = 100


class Grouping(NamedTuple):
    """Rows have so many words, and those from ``first`` to ``end`` are one cell."""

    words: int = 0
    first: int = 0
    end: int = 1

    def fits(self, row: list[str]) -> bool:
        joined = row[self.first : self.end]
        if kind_of(" ".join(joined)) not in (("time",) if joined[1:] else ("time", "number")):
            return False
        rest = (*row[: self.first], *row[self.end :])
        return all(word.isalpha() or kind_of(word) != "text" for word in rest)


def ways_to_split(heading: str) -> list[list[str]]:
    """At wide gaps; at any gap but before a bracketed unit; and at any gap."""
    return [re.split(r"\s{2,}|\t", heading), re.split(r"\s+(?![(\[\s])", heading), heading.split()]


def find_grouping(text: bytes) -> Grouping | None:
    """If a line of headings fits the rows below it when both are split at blanks."""
    lines = [line.strip() for line in text[:50_000].decode(errors="replace").split("\n")[:-1]]
    lines = [line for line in lines if re.search(r"[^\W_]", line)][:_SEARCHED_LINES]
    if sum(bool(re.search(r"[\t;|]", line)) for line in lines) > len(lines) / 2:
        return None
    for at, heading in enumerate(lines[:-_ROWS]):
        if "," in heading or _ends_in_value(heading):
            continue
        below = lines[at + 1 : at + 1 + _ROWS]
        rows = [line.split() for line in below if _ends_in_value(line)]
        if len(rows) == _ROWS and len(set(map(len, rows))) == 1:
            if _are_lone_numbers(below):
                return None
            fitting = (g for g in _groupings(heading, len(rows[0])) if all(map(g.fits, rows)))
            return next(fitting, None)
    return None


def _ends_in_value(line: str) -> bool:
    return kind_of(line.split()[-1]) in ("number", "")


def _are_lone_numbers(lines: list[str]) -> bool:
    """As "1 250" is, unless the lines count up."""
    if any(kind_of(line) != "number" for line in lines):
        return False
    return [line.split()[0].lstrip("0") for line in lines] not in (["1", "2", "3"], ["", "1", "2"])


def _groupings(heading: str, words: int) -> Iterator[Grouping]:
    """Those that leave a cell for each heading, by joining the words under that of the time."""
    for way in ways_to_split(heading.lstrip("# ")):
        if 1 < len(way) <= words:
            first = next((at for at, name in enumerate(way) if TIME_WORD.search(words_of(name))), 0)
            yield Grouping(words, first, first + words - len(way) + 1)


def blanks_to_tabs(text: bytes, grouping: Grouping) -> bytes:
    """The text with one tab between each two cells."""
    rows = (line.split() for line in text.split(b"\n"))
    words, first, end = grouping
    if end - first > 1:
        rows = (
            [*row[:first], b" ".join(row[first:end]), *row[end:]] if len(row) == words else row
            for row in rows
        )
    return b"\n".join(map(b"\t".join, rows))
