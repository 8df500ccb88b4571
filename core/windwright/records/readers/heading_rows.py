"""Join the lines above a table's first row into one name and some details for each column."""

import re
from collections import Counter
from dataclasses import dataclass

from windwright.records.readers.cells import Cells
from windwright.records.readers.lined_up import ways_to_split
from windwright.records.readers.measures import find_unit
from windwright.records.readers.separators import BLANKS, kind_of

_DETAIL = re.compile(
    r"(?i)avg|max|min|smp|std|tot|wvc|ts|rn|mean|%|-|utc|yr|mo|dy|hr|mn|sec|s|m|mm|ft|v|volts"
    r"|\d+(\.\d+)? ?(m|ft)|[ymdh]{2,4}([-/.: ][ymdhs]{2,4})+|[(\[].*[)\]]"
)


@dataclass(frozen=True)
class Headings:
    names: tuple[str, ...]
    details: tuple[tuple[str, ...], ...]
    top: int
    """The first line that belongs to the table."""
    width: int
    """How many cells a row may have."""


def find_headings(
    cells: Cells, first: int, kinds: tuple[str, ...], separator: str, text: bytes
) -> Headings:
    """The headings above line ``first``, for rows whose cells are of these kinds."""
    above = [
        (line, _aligned(cells.row(line), kinds, text if separator == BLANKS else None, line))
        for line in range(first - 1, max(-1, first - 12), -1)
        if re.search(r"[^\W_]|[%°]", "".join(cells.row(line)))
    ]
    above = _without_remarks(above, kinds)
    details: list[list[str]] = []
    names: list[str] = []
    top = first
    for position, (line, row) in enumerate(above):
        if not _spans(row, kinds):
            break
        top = line
        upper = above[position + 1] if position + 1 < len(above) else None
        if upper and _is_details(row) and _spans(upper[1], kinds):
            details.insert(0, row)
            continue
        names = row
        if upper and upper[0] == line - 1 and _continues(upper[1], row, kinds):
            top, names = upper[0], _joined(upper[1], row)
        break
    width = max(len(names), len(kinds))
    padded = [[*row, *[""] * width][:width] for row in (names, *details)]
    extra = tuple(tuple(row[index] for row in padded[1:] if row[index]) for index in range(width))
    return Headings(unique_names(padded[0], extra), extra, top, len(names) or width)


def _aligned(row: list[str], kinds: tuple[str, ...], text: bytes | None, line: int) -> list[str]:
    """A line's cells, placed over the columns that they describe."""
    row = [row[0].lstrip("#/! "), *row[1:]]
    if text is not None:
        whole = text.split(b"\n", line + 1)[line].decode(errors="replace").lstrip("# ").strip()
        whole = whole.replace('"', "")
        ways = ways_to_split(whole)
        for way in ways:
            if len(way) == len(kinds):
                return way
        for way in ways:
            if len(way) == len(kinds) - 1 and kinds[:2] == ("time", "time"):
                return [way[0], "time of day", *way[1:]]
        return [whole]
    unnamed_times = kinds[0] == "time" and not re.search(r"(?i)time|dat|zeit|^$", row[0])
    if len(row) == len(kinds) - 1 > 1 and kinds[-1] and unnamed_times:
        return ["", *row]
    return row


def _without_remarks(
    above: list[tuple[int, list[str]]], kinds: tuple[str, ...]
) -> list[tuple[int, list[str]]]:
    """Pass over a line or two of remarks between the headings and the data."""
    for skip, (_, row) in enumerate(above[:3]):
        if _spans(row, kinds):
            return above[skip:] if not skip or "number" not in map(kind_of, row) else []
    return []


def _spans(row: list[str], kinds: tuple[str, ...]) -> bool:
    """Whether a line is as wide as the table, as headings are and titles are not."""
    used = [index for index, kind in enumerate(kinds) if kind]
    filled = [index for index, cell in enumerate(row) if cell]
    if not filled or filled[-1] > 2 * len(kinds) + 2:
        return False
    if len(used) == 1:
        return used[0] in filled
    reaches = filled[-1] >= used[len(used) // 2]
    return reaches and (len(filled) >= len(used) / 3 or _is_details(row))


def _is_details(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    found = sum(bool(_DETAIL.fullmatch(cell) or find_unit(cell, whole=True)) for cell in filled)
    named_time = re.match(r"(?i)date|time|zeit|hour", row[0])
    return found > len(filled) / 2 or (found == len(filled) / 2 and not named_time)


def _continues(upper: list[str], lower: list[str], kinds: tuple[str, ...]) -> bool:
    """Whether the names run over two lines, as with "Wind" above "Speed"."""
    if len(kinds) < 3 or len(upper) != len(lower) or not any(upper[1:]):
        return False
    if any(kind_of(cell) in ("number", "time") or re.search(":( |$)", cell) for cell in upper):
        return False
    named = [cell for cell, kind in zip(lower, kinds, strict=False) if kind]
    return "" in named or len(set(named)) < len(named) or not upper[0] or all(upper)


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    # A heading merged over several cells is written in the first of them only.
    merged = len(set(filter(None, lower))) < len(list(filter(None, lower)))
    names, group = [], ""
    for over, under in zip(upper, lower, strict=True):
        group = over or (group if merged else "")
        names.append(f"{group} {under}".strip())
    return names


def unique_names(names: list[str], details: tuple[tuple[str, ...], ...]) -> tuple[str, ...]:
    repeats = Counter(names)
    seen: Counter[str] = Counter()
    result = []
    for index, name in enumerate(names):
        if name and repeats[name] > 1:
            name = " ".join((name, *details[index]))
        name = name[:200] or f"column {index + 1}"
        seen[name] += 1
        result.append(name if seen[name] == 1 else f"{name} #{seen[name]}")
    return tuple(result)
