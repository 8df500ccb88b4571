"""A table's cells as the texts that a page shows."""

import math
import unicodedata
from collections.abc import Sequence
from datetime import datetime
from itertools import zip_longest
from typing import NamedTuple

from windwright.report.content import Amount, Cell, Month, Table
from windwright.results.wording import format_figure, format_number, format_share


class SetTable(NamedTuple):
    title: str
    heads: list[str]
    rows: list[list[str]]
    to_the_right: list[bool]
    notes: list[str]
    has_total: bool
    folded: bool


def shared_unit(cells: Sequence[Cell]) -> str | None:
    """The unit of a column, if it has amounts and they all have the same."""
    units = {cell.unit for cell in cells if isinstance(cell, Amount) and cell.value is not None}
    return units.pop() if len(units) == 1 else None


def decimals_for(cells: Sequence[Cell]) -> int:
    """The same for a whole column, so that its figures line up: three digits of the largest."""
    amounts = [cell for cell in cells if isinstance(cell, Amount) and abs(cell.value or 0) > 1e-9]
    values = [abs(each.value or 0) for each in amounts]
    if not values or all(abs(value - round(value)) < 1e-9 for value in values):
        return 0
    if amounts[0].unit == "$" and max(values) >= 100:
        return 0
    return min(9, max(0, amounts[0].digits - 1 - math.floor(math.log10(max(values)))))


def cell_text(cell: Cell, currency: str) -> str:
    """A cell by itself, with its unit."""
    if isinstance(cell, Amount):
        value, unit, digits = cell
        if value is None or unit == "%" or (unit.startswith("$") and digits <= 3):
            return format_figure(value, unit, currency)
        if unit.startswith("$"):
            space = " " if currency[-1:].isalpha() else ""
            return f"{currency}{space}{format_number(value, digits)}{unit[1:]}"
        number = format_number(value, digits)
        plural = "s" if unit == "year" and number != "1" else ""
        return f"{number}{'' if unit == '°' else ' '}{unit}{plural}".rstrip()
    if isinstance(cell, Month):
        return f"{cell.start:%b %Y}"
    if isinstance(cell, datetime):
        return f"{cell.day} {cell:%b %Y %H:%M}" + (f":{cell:%S}" if cell.second else "")
    return str(cell)


def typeset(table: Table, currency: str) -> SetTable:
    rows, notes = table.rows[: table.most_rows], list(table.notes)
    if len(rows) < len(table.rows):
        notes.append(f"The first {len(rows)} of {len(table.rows):,} rows; the workbook has all.")
    has_total = table.has_total and len(rows) == len(table.rows)
    heads, columns, right = [], [], []
    for head, *cells in zip(table.heads, *rows, strict=True):
        unit = None if table.folded else shared_unit(cells)
        heads.append(headed(str(head), "" if unit == "%" else unit, currency))
        decimals = decimals_for(cells)
        columns.append(
            [
                _bare(cell, decimals)
                if isinstance(cell, Amount) and unit is not None
                else cell_text(cell, currency)
                for cell in cells
            ]
        )
        right.append(any(isinstance(cell, Amount) for cell in cells))
    lines = [list(line) for line in zip(*columns, strict=True)]
    if table.folded:
        half, empty = (len(lines) + 1) // 2, [""] * len(heads)
        lines = [a + b for a, b in zip_longest(lines[:half], lines[half:], fillvalue=empty)]
        heads, right = heads * 2, [*right[:-1], True] * 2
    return SetTable(table.title, heads, lines, right, notes, has_total, table.folded)


def reads_from_right(text: str) -> bool:
    """Of a title or a paragraph. By most of its letters: English may begin with an Arabic name."""
    classes = [] if text.isascii() else [unicodedata.bidirectional(letter) for letter in text]
    return classes.count("R") + classes.count("AL") > classes.count("L")


def headed(label: str, unit: str | None, currency: str) -> str:
    unit = "years" if unit == "year" else unit
    return f"{label} ({unit.replace('$', currency)})" if unit else label


def _bare(cell: Amount, decimals: int) -> str:
    value = cell.value
    if value is None:
        return "–"
    if cell.unit == "%":
        return format_share(value)
    if abs(value) < 1e-9:
        return "0"
    if round(value, decimals) == 0:  # Something is never shown as nothing.
        return format_number(value, 1)
    return f"{value:,.{decimals}f}"
