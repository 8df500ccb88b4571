"""Cells that were copied from a spreadsheet, as values."""

import re
from typing import Any

from windwright_studio.inspector.entry import from_text

Rows = list[list[Any]]
NO_NUMBERS = "The clipboard holds no numbers to paste."


def rows_from_text(text: str) -> Rows:
    """Lines of headings are left out."""
    # Where tabs or semicolons part the cells, a comma inside one is a decimal comma.
    separator = r"[\t;]" if re.search(r"[\t;]", text) else r",\s+|\s+"
    if not re.search(r"[\t; ]", text.strip()) and ("." in text or re.search(r",.*,", text)):
        separator = ","
    rows = [[cell_value(cell) for cell in re.split(separator, line)] for line in text.splitlines()]
    return [each for each in rows if any(isinstance(cell, int | float) for cell in each)]


def values_from_text(text: str) -> list[Any]:
    """The last row if the rows are few and long, or else the last column."""
    rows = [[cell for cell in cells if cell is not None] for cells in rows_from_text(text)]
    if len(rows) == 1 or (len(rows) == 2 and len(rows[1]) > 2):
        last = rows[-1]
        return last[isinstance(last[0], str) and not re.search(r"\d", last[0]) :]
    return [cells[-1] for cells in rows]


def cell_value(text: str) -> Any:
    # "1,200" could be either, so it is kept as it is and the design's checks ask about it.
    decimal_comma = re.fullmatch(r"\s*-?(\d+,(\d{1,2}|\d{4,})|0,\d+)\s*", text)
    return from_text(text.replace(",", ".") if decimal_comma else text)
