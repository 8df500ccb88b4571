"""Make whole the cells that people shorten or split: dates written once, days or AM set apart."""

import re

import numpy as np

from windwright.records.readers.cells import as_letters
from windwright.records.readers.context import Context
from windwright.records.readers.headers import words_of
from windwright.records.readers.table import Table
from windwright.records.readers.time_columns import PARTS, TIME_WORD, has_dates, part_columns

_HALF = re.compile(r"(?i)[ap]\.? ?m\.?")
_MONTH_AND_YEAR = re.compile(r"(0?[1-9]|1[0-2])\.(19|20)\d\d|(19|20)\d\d\.(0[1-9]|1[0-2])")
_LEADING = 12
"""Dates and times stand among so many first columns."""


def mended(table: Table, context: Context) -> Table:
    table = _with_dates_carried(_with_dotted_months(table), context)
    return _unpacked(_with_halves_joined(_with_days_joined(table)))


def _is_named(table: Table, column: int, *parts: str) -> bool:
    return any(re.fullmatch(PARTS[part], words_of(table.names[column])) for part in parts)


def _leading(table: Table, *kinds: str) -> list[int]:
    return [index for index, kind in enumerate(table.kinds[:_LEADING]) if kind in kinds]


def _with_dotted_months(table: Table) -> Table:
    """01.2025 is a number, unless the whole column is months."""
    for column in _leading(table, "number") if "time" not in table.kinds else ():
        cells = table.sample(column, 24)
        named = TIME_WORD.search(words_of(table.names[column])) or _is_named(
            table, column, "period"
        )
        padded = len(table.names) > 1 and any(cell[0] == "0" for cell in cells)
        if cells and (named or padded) and all(map(_MONTH_AND_YEAR.fullmatch, cells)):
            return table.with_column(column, table.cells(column), "time")
    return table


def _with_dates_carried(table: Table, context: Context) -> Table:
    """A date that stands only on the first of its rows, as merged cells leave it."""

    def is_sparse(column: int) -> bool:
        head = table.cut(column, table.lines[:200])
        return bool(head[0]) and np.mean(head == b"") >= 0.5

    dates = [column for column in _leading(table, "time") if has_dates(table, column)]
    dates += [c for c in _leading(table, "number") if words_of(table.names[c]) in ("date", "datum")]
    parts = [c for c in _leading(table, "number") if _is_named(table, c, "year", "month", "day")]
    for column in filter(is_sparse, [*(dates[:1] if all(map(is_sparse, dates)) else []), *parts]):
        cells = table.cells(column)
        latest = np.maximum.accumulate(np.where(cells != b"", np.arange(len(cells)), 0))
        context.assume(f"An empty cell in '{table.names[column]}' repeats the one above it.")
        table = table.with_column(column, cells[latest], table.kinds[column])
    return table


def _with_days_joined(table: Table) -> Table:
    """A column of days belongs to the month that is named beside it."""
    months = [c for c in _leading(table, "time") if not re.search(r"\d", "".join(table.sample(c)))]
    if not months or (day := part_columns(table).get("day")) is None:
        return table
    if not all(re.fullmatch(r"[0-3]?\d", cell) for cell in table.sample(day)):
        return table
    joined = np.strings.add(np.strings.add(table.cells(months[0]), b" "), table.cells(day))
    table = table.with_column(months[0], joined, "time")
    return table.with_column(day, np.zeros(len(table), "S1"), "")


def _with_halves_joined(table: Table) -> Table:
    """A column of AM and PM belongs to the time beside it."""
    for column in _leading(table, "text"):
        cells = table.sample(column, 50)
        if not cells or not all(map(_HALF.fullmatch, cells)):
            continue
        halves = table.cells(column)
        clocks = [c for c in _leading(table, "time") if ":" in "".join(table.sample(c, 5))]
        hours = [c for c in _leading(table, "number") if _is_named(table, c, "hour")]
        if not clocks and not hours:
            return table.with_column(column, np.strings.add(b"12 ", halves), "time")
        nearest = min(hours or clocks, key=lambda other: (other > column, abs(other - column)))
        joined = np.strings.add(np.strings.add(table.cells(nearest), b" "), halves)
        if hours:
            spellings, which = np.unique(joined, return_inverse=True)
            joined = np.array([_hour_of_24(bytes(spelling)) for spelling in spellings])[which]
        table = table.with_column(nearest, joined, table.kinds[nearest])
        table = table.with_column(column, np.zeros(len(table), "S1"), "")
    return table


def _hour_of_24(cell: bytes) -> bytes:
    match = re.fullmatch(rb"(\d\d?) ([ap]).*", cell.lower())
    return b"%d" % (int(match[1]) % 12 + 12 * (match[2] == b"p")) if match else cell


def _unpacked(table: Table) -> Table:
    """NOAA's integrated surface data pack several fields in a cell, as in "270,1,N,0046,1"."""
    fields = (
        ("WND", r"\d{3},\w,\w,\d{4},\w", "Wind speed (0.1 m/s)", 8, 12),
        ("WND", r"\d{3},\w,\w,\d{4},\w", "Wind direction (deg)", 0, 3),
        ("TMP", r"[-+]\d{4},\w", "Air temperature (0.1 °C)", 0, 5),
    )
    for packed, form, name, start, end in fields:
        if packed in table.names:
            column = table.names.index(packed)
            cells = table.sample(column, 20)
            if cells and all(re.fullmatch(form, cell) for cell in cells):
                letters = np.ascontiguousarray(as_letters(table.cells(column))[:, start:end])
                table = table.with_column(column, table.cells(column), "text")
                table = table.with_column(name, letters.view(f"S{end - start}").ravel(), "number")
    return table
