"""One table, or series, as CSV in UTF-8. Numbers are in full, with a decimal point."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import IO

import numpy as np

from windwright.report.content import Amount, Cell, Month, Report, Table
from windwright.report.formats.grids import Series, columns_of
from windwright.results.wording import printable


def write_table(table: Table, currency: str, file: IO[bytes]) -> None:
    columns = list(columns_of(table, currency, "share"))
    _begin(file, zip(*([each.head, *each.cells] for each in columns), strict=True))


def write_series(report: Report, file: IO[bytes]) -> None:
    series = Series(report)
    heads = list(series.heads)
    if series.coarsening:
        heads[0] = f"Time. {series.coarsening}"
    _begin(file, [heads])
    line = "%s" + ",%.15g" * len(report.series) + "\r\n"
    for window, block in series.blocks():
        times = np.char.replace(np.datetime_as_string(window.times()), "T", " ").tolist()
        lines = (line % (time, *row) for time, row in zip(times, block.tolist(), strict=True))
        file.write("".join(lines).replace("nan", "").encode())


def _begin(file: IO[bytes], rows: Iterable[Sequence[Cell]]) -> None:
    text = io.StringIO()
    csv.writer(text).writerows([_field(cell) for cell in row] for row in rows)
    file.write(text.getvalue().encode("utf-8-sig"))  # Without the mark, Excel guesses wrongly.


def _field(cell: Cell) -> str:
    match cell:
        case Amount(value):
            return "" if value is None else f"{value:.15g}"
        case Month(start):
            return f"{start:%Y-%m}"
        case datetime() | int():
            return str(cell)
    return as_text(cell)


def as_text(text: str) -> str:
    """With an apostrophe before what a spreadsheet would take for a formula."""
    return "'" * text.lstrip().startswith(("=", "+", "-", "@")) + printable(text)
