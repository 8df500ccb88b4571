"""Find the table in a text: where its rows begin and end, and which lines are its headings."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from windwright.physics.arrays import Integers
from windwright.records.readers.cells import Cells, as_letters
from windwright.records.readers.context import MAX_COLUMNS, Context, counted, quoted
from windwright.records.readers.heading_rows import Headings, find_headings
from windwright.records.readers.lined_up import blanks_to_tabs, find_grouping
from windwright.records.readers.separators import BLANKS, find_separator, kind_of
from windwright.records.readers.table import Table

_SEARCHED_LINES = 5000
"""How far from either end of the file the table may begin or end."""
_ODD_LINES = 20_000
_TOTAL = re.compile(r"(?i)(grand |sub)?(totals?|sum|summe|gesamt|average|mean|m(ax|in)(imum)?)\b")
_COMMENTS = ("#", "//", "!")


@dataclass(frozen=True)
class _Pattern:
    """What a row of data looks like."""

    kinds: tuple[str, ...]

    @property
    def key(self) -> int:
        """The column that tells best whether a line is data."""
        return self.kinds.index("time" if "time" in self.kinds else "number")

    def fits(self, row: list[str]) -> bool:
        is_comment = row[0].startswith(_COMMENTS) and kind_of(row[0])
        if not any(row) or is_comment or _TOTAL.match(row[0]):
            return False
        kinds = [kind_of(cell) for cell in row]
        if "time" in self.kinds:
            return kinds[self.key : self.key + 1] == ["time"]
        found = [kind for kind, usual in zip(kinds, self.kinds, strict=False) if usual == "number"]
        if len(found) < self.kinds.count("number") / 2:
            return False
        words = found.count("text") + found.count("time")
        return found[0] in ("number", "") and words <= found.count("number")

    def fits_but_for_its_key(self, row: list[str]) -> bool:
        """Whether a line is data with a broken time, which must not pass for a title or footer."""
        if len(row) != len(self.kinds) or not row[self.key]:
            return False
        if "time" not in self.kinds:
            mistyped = re.fullmatch(r"\D{0,8}\d+[.,]\d+\S{0,3}", row[self.key])
            return bool(mistyped) and not _TOTAL.match(row[0])
        found = [kind_of(c) for c, usual in zip(row, self.kinds, strict=True) if usual == "number"]
        return set(found) == {"number"} and not _is_remark(row)


def split_cells(text: bytes, context: Context) -> tuple[Cells, str]:
    """The text cut into cells, and its separator."""
    if re.match(rb"\s*<[?!a-zA-Z]", text[:200]):
        raise context.error("this is XML or HTML of no known kind. Export the table as CSV.")
    if re.search(rb'(?m)^ *"[^"\n]{1,80}": ?[\[{]$', text[:5000]):
        raise context.error("this is JSON with other text before it. Delete that text.")
    grouping = find_grouping(text)
    separator = BLANKS if grouping else find_separator(text, context)
    is_blank = separator == BLANKS
    cells = Cells(blanks_to_tabs(text, grouping), "\t") if is_blank else Cells(text, separator)
    if cells.widths.max() > MAX_COLUMNS:
        raise context.error(f"it has over {MAX_COLUMNS} columns. Put each time on its own row.")
    return cells, separator


def find_table(text: bytes, context: Context) -> Table:
    cells, separator = split_cells(text, context)
    pattern = _usual_row(cells, range(len(cells)), context)
    first, last = _first_row(cells, pattern, context), _last_row(cells, pattern, context)
    # Judged again without the lines around the table, which spreadsheets pad to its width.
    pattern = _usual_row(cells, range(first, last + 1), context)
    if len(pattern.kinds) == 1 and first > 1 and (last - first + 2) % 365 == 0:
        # A year that is one value short has lost its first to the blank line under its heading.
        first -= not any(cells.row(first - 1))
    headings = find_headings(cells, first, pattern.kinds, separator, text)
    lines = _body(cells, pattern, first, last, headings, context)
    lines = _well_formed(cells, lines, headings, separator, context)
    if headings.top == first and pattern.kinds[:2] == ("text", "number") and len(lines) < 12:
        raise context.error("it has a few labelled numbers, but no table of values.")
    footer = footer_of(cells, int(lines[-1]))
    if footer:
        start = quoted(" ".join(footer[0]).strip())
        context.assume(f"The table ends at row {cells.number(int(lines[-1]))}, before {start}.")
    around = [*map(cells.row, range(headings.top)), *footer]
    return Table(
        headings.names,
        headings.details,
        _kinds(cells, lines, pattern, len(headings.names)),
        tuple(tuple(row) for row in around if any(row)),
        separator,
        lines,
        cells.column,
        cells.number,
    )


def footer_of(cells: Cells, last: int) -> list[list[str]]:
    """The lines that are not blank below a table's last row."""
    below = range(last + 1, min(last + 200, len(cells)))
    return [row for row in map(cells.row, below) if any(row)]


def _usual_row(cells: Cells, lines: range, context: Context) -> _Pattern:
    count = min(len(lines), max(30, min(400, 2000 // int(np.median(cells.widths)))))
    rows = [cells.row(int(line)) for line in np.linspace(lines[0], lines[-1], count).round()]
    weights: Counter[int] = Counter()
    valued = []
    for row in rows:
        if weight := sum(len(cell) for cell in row if kind_of(cell) in ("number", "time")):
            weights[len(row)] += weight
            valued.append(row)
    kinds: tuple[str, ...] = ()
    if valued:
        width = weights.most_common(1)[0][0]
        columns = zip(*(row for row in valued if len(row) == width), strict=True)
        kinds = _without_sparse_times(list(columns))
    if "number" not in kinds and "time" not in kinds:
        raise context.error("no table of numbers was found in it.")
    return _Pattern(kinds)


def _without_sparse_times(columns: list[tuple[str, ...]]) -> tuple[str, ...]:
    """The usual kinds. A date that few rows have cannot tell which lines are data."""
    kinds = tuple(map(usual_kind, columns))
    if sum(kind in ("number", "time") for kind in kinds) < 3:
        return kinds
    return tuple(
        "" if kind == "time" and column.count("") >= len(column) / 2 else kind
        for kind, column in zip(kinds, columns, strict=True)
    )


def usual_kind(column: tuple[str, ...]) -> str:
    # Later rows win a tie, since headings come first.
    counts = Counter(kind for kind in map(kind_of, reversed(column)) if kind)
    return counts.most_common(1)[0][0] if counts else ""


def _kinds(cells: Cells, lines: Integers, pattern: _Pattern, width: int) -> tuple[str, ...]:
    """The pattern's kinds, with a closer look at the columns that it found no numbers in."""
    spread = lines[:: len(lines) // 2000 + 1]
    kinds = [*pattern.kinds, *[""] * width][:width]
    for index, kind in enumerate(kinds):
        if kind == "" or (kind == "text" and width < 30):
            found = cells.column(index, spread)
            found = found[found != b""]
            some = found[:: len(found) // 50 + 1]
            kinds[index] = usual_kind(tuple(cell.decode(errors="replace") for cell in some))
    return tuple(kinds)


def _first_row(cells: Cells, pattern: _Pattern, context: Context) -> int:
    for line in range(min(len(cells), _SEARCHED_LINES)):
        if pattern.fits(cells.row(line)) and not _is_metadata(cells, line, pattern):
            broken = line > 1 and pattern.fits_but_for_its_key(cells.row(line - 1))
            headed = broken and set(map(kind_of, cells.row(line - 2))) == {"text"}
            # A day's 24 or more numbered headings look the same.
            return line - int(headed and cells.widths[line - 2] == len(pattern.kinds) < 24)
    raise context.error(f"no table begins in its first {_SEARCHED_LINES} lines.")


def _is_metadata(cells: Cells, line: int, pattern: _Pattern) -> bool:
    """Whether a line that could be data stands above the table's headings."""
    if len(pattern.kinds) == 1:
        return False
    following = (cells.row(below) for below in range(line + 1, min(line + 30, len(cells))))
    rows = [row for row in following if any(row)]
    if not rows or pattern.fits(rows[0]) or not any(map(pattern.fits, rows)):
        return False
    kinds = tuple(map(kind_of, cells.row(line)))
    if "time" in pattern.kinds:
        return kinds.count("number") < pattern.kinds.count("number") / 2
    words = [kind_of(cell) for cell in rows[0]].count("text")
    return kinds != pattern.kinds or words >= max(2, len(pattern.kinds) / 2)


def _last_row(cells: Cells, pattern: _Pattern, context: Context) -> int:
    for line in range(len(cells) - 1, max(-1, len(cells) - 2**20), -1):
        if pattern.fits(cells.row(line)):
            below = cells.row(min(line + 1, len(cells) - 1))
            broken = pattern.fits_but_for_its_key(below) and below[pattern.key][0].isdigit()
            return min(line + broken, len(cells) - 1)
    raise context.error("no table was found near its end. Delete what follows the table.")


def _body(
    cells: Cells, pattern: _Pattern, first: int, last: int, headings: Headings, context: Context
) -> Integers:
    """The lines from first to last, without blank ones, remarks and repeated headings."""
    lines = np.arange(first, last + 1)
    keys = cells.column(pattern.key, lines)
    if len(pattern.kinds) == 1:
        keep = ~np.strings.startswith(keys, b"# ") & (keys != headings.names[0].encode())
        return _without_spacing(lines[keep], keys[keep] == b"")
    initial = as_letters(keys)[:, 0]
    odd = (initial < ord("-")) | (initial > ord("9")) | (cells.widths[lines] != len(pattern.kinds))
    keep = (cells.widths[lines] > 1) | ~odd | (cells.column(0, lines) != b"") if odd.any() else ~odd
    above = {tuple(cells.row(line)) for line in range(first)}
    skipped = []
    for at in np.flatnonzero(odd & keep)[:_ODD_LINES]:
        row = cells.row(int(lines[at]))
        if pattern.fits(row):
            continue
        if tuple(row) not in above and _starts_another_table(row, headings):
            keep[at:] = False
            break
        keep[at] = tuple(row) not in above and not _is_remark(row)
        if not keep[at] and any(row):
            skipped.append(int(lines[at]))
    if skipped:
        context.assume(
            f"Skipped {counted(len(skipped), 'line')} of text inside the table, "
            f"the first at row {cells.number(skipped[0])}."
        )
    return np.asarray(lines[keep])


def _without_spacing(lines: Integers, blank: np.ndarray) -> Integers:
    """In a single column a blank line is a missing value, unless it only spaces the values."""
    values = int((~blank).sum())
    spaced = values > 3 and not (~blank[1:] & ~blank[:-1]).any()
    return lines[~blank] if spaced or values % 8760 == 0 or values % 8784 == 0 else lines


def _starts_another_table(row: list[str], headings: Headings) -> bool:
    kinds = [kind_of(cell) for cell in row]
    return row[0] == headings.names[0] and kinds.count("text") > 1 and "number" not in kinds


def _is_remark(row: list[str]) -> bool:
    valued = any(kind_of(cell) in ("number", "time") for cell in row)
    return not valued or row[0].startswith(_COMMENTS) or bool(_TOTAL.match(row[0]))


def _well_formed(
    cells: Cells, lines: Integers, headings: Headings, separator: str, context: Context
) -> Integers:
    """Refuse rows whose cells may have slipped into the wrong columns."""
    widths = cells.widths[lines]
    if separator == BLANKS:
        usual = int(np.bincount(widths).argmax())
        if len(lines) > 1 and widths[-1] < usual:
            lines, widths = lines[:-1], widths[:-1]
        if len(wrong := lines[widths != usual]):
            raise context.error(
                f"this row has {cells.widths[wrong[0]]} values where the others have {usual}, so "
                "its columns cannot be told apart. Write NA for a missing value.",
                cells.number(int(wrong[0])),
            )
    elif separator == ",":
        long = lines[widths > headings.width]
        if len(wrong := long[np.strings.isdigit(cells.column(headings.width, long))]):
            raise context.error(
                f"{quoted(','.join(cells.row(int(wrong[0]))))} has more cells than the table has "
                "columns. If a number holds a comma, put it in quotes or use a decimal point.",
                cells.number(int(wrong[0])),
            )
    return lines
