"""The rows of a workbook's series.

openpyxl makes an object of each cell, which for a million values takes ten seconds and hundreds
of megabytes. So it writes only the sheet's headings, and the rows are streamed in after it.
"""

import math
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import IO

from openpyxl.utils import get_column_letter

from windwright.records.clock import DAY, Clock
from windwright.report.content import Report
from windwright.report.formats.grids import Series

FIRST_ROW = 3
"""Under the note and the headings."""
MOST_ROWS = 1_048_576 - FIRST_ROW + 1
MOST_CELLS = 5_000_000
"""A sheet of more takes minutes to open."""
FIRST_DATE = datetime(1900, 3, 1)
"""Spreadsheets have no dates before 1900, and a wrong leap day in it."""
_DAY_ZERO = datetime(1899, 12, 30)


def fitting(report: Report) -> Series:
    """The finest that a sheet holds, at a step that divides a day if one is near."""
    clock = report.result.series_clock
    least = math.ceil(clock.count / min(MOST_ROWS, MOST_CELLS // len(report.series)))
    even = (n for n in range(least, 3 * least) if DAY % (n * clock.step) == 0)
    return Series(report, next(even, least) if least > 1 else 1)


def note_on(series: Series) -> str:
    note = "A value covers the step that starts at its time, in the site's standard time."
    if series.coarsening:
        return f"{series.coarsening} Totals come from every step. {note}"
    return note


def fill(book: IO[bytes], sheet: str, series: Series, time_style: int, file: IO[bytes]) -> None:
    """Copy a workbook, with the series in place of the row at ``FIRST_ROW`` of one sheet."""
    last = f"{get_column_letter(len(series.heads))}{FIRST_ROW + series.clock.count - 1}"
    with (
        zipfile.ZipFile(book) as source,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as target,
    ):
        for name in source.namelist():
            if name != sheet.lstrip("/"):
                target.writestr(name, source.read(name))
                continue
            text = re.sub(r'(?<=<dimension ref=")[^"]*', f"A1:{last}", source.read(name).decode())
            before, after = re.split(rf'<row r="{FIRST_ROW}".*?</row>', text)
            with target.open(name, "w") as part:
                part.write(before.encode())
                part.writelines(rows.encode() for rows in _rows(series, time_style))
                part.write(after.encode())


def _rows(series: Series, time_style: int) -> Iterator[str]:
    letters = map(get_column_letter, range(2, len(series.heads) + 1))
    form = '<row r="#">%s' + "".join(f'<c r="{n}#"><v>%.15g</v></c>' for n in letters) + "</row>"
    first = FIRST_ROW
    for window, block in series.blocks():
        lines = zip(_times(window, time_style), block.tolist(), strict=True)
        text = "".join(
            (form % (time, *values)).replace("#", str(row))
            for row, (time, values) in enumerate(lines, first)
        )
        first += window.count
        yield re.sub("<v>(nan|-?inf)</v>", "", text)


def _times(clock: Clock, style: int) -> Iterator[str]:
    for moment in map(clock.time, range(clock.count)):
        if moment < FIRST_DATE:
            yield f'<c r="A#" t="inlineStr"><is><t>{moment}</t></is></c>'
        else:
            yield f'<c r="A#" s="{style}"><v>{(moment - _DAY_ZERO) / timedelta(1)!r}</v></c>'
