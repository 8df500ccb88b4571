"""Which days each row covers, in a table of months, quarters, bills or occasional readings."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from windwright.physics.arrays import Integers
from windwright.records.readers.context import Context
from windwright.records.readers.dates import DAY, read_dates
from windwright.records.readers.headers import REGISTER, words_of
from windwright.records.readers.numbers import read_numbers
from windwright.records.readers.table import Table
from windwright.records.readers.time_columns import END, START, Stamps

_LONGEST = 400
"""Days. A yearly bill may come late."""
_AFTERWARDS = re.compile(r"\b(bill(ed)?|invoice|statement|read(ing)?|rechnung\w*|ables\w*)\b")
_DAYS = re.compile(r"((number|no) of |bill\w* )?(days|tage|jours|dias)( billed| (in|of) \w+)?")


class Periods(NamedTuple):
    """For each row, its first day, counted from 1970, and the day after its last."""

    starts: Integers
    ends: Integers
    described: str


def are_periods(times: Integers) -> bool:
    """Whether rows are too far apart, or too uneven, to be the steps of a record."""
    early = np.abs(np.diff(times[:1000]))
    if ((early > 0) & (early < DAY / 2)).any():
        return False  # Spares sorting a long record.
    spacings = np.diff(np.sort(times))
    spacings = spacings[spacings > 0]
    if not len(spacings) or spacings.min() < DAY / 2:
        return False
    usual = np.median(spacings)
    days = np.maximum(1, (spacings + DAY // 2) // DAY)
    is_uneven = np.count_nonzero(days % days.min()) or np.mean(days == np.median(days)) < 0.5
    return bool(20 * DAY <= usual <= _LONGEST * DAY or (3 * DAY <= usual < 20 * DAY and is_uneven))


def find_periods(
    table: Table, stamps: Stamps, rows: Integers, days: Integers, dated: bool, context: Context
) -> Periods:
    """``days`` holds the date of each of ``rows``, oldest first."""
    has_day = dated and stamps.dates is not None and stamps.dates.has_day
    marks = context.options.stamps or stamps.marks
    if has_day:
        stated = _between_columns(table, stamps, rows, days, context)
        if stated := stated or _counted(table, rows, days, marks, context):
            return stated
        marks = marks or ("end" if _AFTERWARDS.search(words_of(stamps.heading)) else None)
    if periods := _whole_months(days, marks if has_day else None, has_day, context):
        return periods
    if marks not in ("start", "end") and not _are_readings(table, context):
        raise context.question(
            "its rows cover periods of uneven length. Is each date the start or the end of one?",
            "stamps",
            ("end", "start"),
        )
    context.detected["stamps"] = marks = "start" if marks == "start" else "end"
    starts, ends = _one_to_the_next(days, marks)
    if marks == "start":
        text = f"the days from its date to the next (the last, {ends[-1] - starts[-1]})"
    else:
        text = f"the days since the date before it (the first, {ends[0] - starts[0]})"
    return Periods(starts, ends, text)


def calendar_months(days: Integers) -> Periods:
    months = _months(days)
    return Periods(_firsts(months), _firsts(months + 1), "its calendar month")


def _months(days: Integers) -> Integers:
    return days.astype("M8[D]").astype("M8[M]").astype(np.int64)


def _firsts(months: Integers) -> Integers:
    return months.astype("M8[M]").astype("M8[D]").astype(np.int64)


def _are_readings(table: Table, context: Context) -> bool:
    """A running total belongs to its date, and so to the end of a period."""
    if context.options.readings:
        return context.options.readings == "cumulative"
    return any(REGISTER.search(words_of(name)) for name in table.names)


def _one_to_the_next(marked: Integers, marks: str, even: bool = False) -> tuple[Integers, Integers]:
    """Periods that start or end at these days or months."""
    distinct, which = np.unique(marked, return_inverse=True)
    spacings = np.diff(distinct)
    usual = int(spacings.min() if even else np.percentile(spacings, 50, method="lower"))
    if even or np.mean(np.abs(spacings - usual) <= usual / 5) > 2 / 3:
        # Among regular bills, a spacing of two means that one is missing, which is a gap.
        spacings = np.where(spacings > 1.7 * usual, usual, spacings)
    if marks == "start":
        return marked, marked + np.append(spacings, usual)[which]
    return marked - np.append(usual, spacings)[which], marked


def _whole_months(
    days: Integers, marks: str | None, has_day: bool, context: Context
) -> Periods | None:
    months = _months(days)
    spacings = np.diff(np.unique(months))
    if len(spacings) + 1 < len(np.unique(days)) or not len(spacings):
        if not has_day:
            raise context.error("two of its monthly rows fall in one month. Add their years.")
        return None
    if (days == _firsts(months + 1) - 1).all() and marks != "start":
        starts, ends = _one_to_the_next(months + 1, "end")
        side = "up to"
    elif (days == _firsts(months)).all() and marks == "end":
        starts, ends = _one_to_the_next(months, "end")
        return Periods(_firsts(starts), _firsts(ends), "the months since the date before it")
    elif not has_day or (days == _firsts(months)).all():
        starts, ends = _one_to_the_next(months, "start", even=not has_day)
        side = "from"
    elif marks in (None, "middle") and np.median(spacings) == 1 and _are_monthly(days):
        return calendar_months(days)
    else:
        return None
    if (ends - starts == 1).all():
        return calendar_months(days)
    return Periods(_firsts(starts), _firsts(ends), f"the months {side} its date")


def _are_monthly(days: Integers) -> bool:
    """Whether the dates keep to about the same day of the month."""
    return bool(np.ptp(days - _firsts(_months(days))) <= 5)


def _between_columns(
    table: Table, stamps: Stamps, rows: Integers, days: Integers, context: Context
) -> Periods | None:
    """The periods of a table that gives both a first and a last day."""
    names = {column: words_of(table.names[column]) for column in stamps.dated}
    first = min(names, key=lambda column: not START.search(names[column]), default=-1)
    last = next((c for c in names if c != first and END.search(names[c])), None)
    if last is None or any((table.cells(column) == b"").any() for column in (first, last)):
        return None
    order = context.detected.get("date_order")
    settled = replace(context, options=replace(context.options, date_order=order))
    starts, ends = (
        days if column == stamps.dated[0] else read_dates(table, column, settled).days()[rows]
        for column in (first, last)
    )
    # Some bills end on the day that the next begins, and some on the day before.
    if np.median(starts[1:] - ends[:-1]) != 0:
        ends = ends + 1
    ends[:-1] = np.where(np.abs(starts[1:] - ends[:-1]) <= 1, starts[1:], ends[:-1])
    if (wrong := (ends <= starts) | (ends > starts + _LONGEST)).any():
        raise context.error(
            f"'{table.names[last]}' is before '{table.names[first]}', or over a year after it. "
            "Correct the dates.",
            table.row_number(rows[wrong.argmax()]),
        )
    return Periods(starts, ends, f"the days from '{table.names[first]}' to '{table.names[last]}'")


def _counted(
    table: Table, rows: Integers, days: Integers, marks: str | None, context: Context
) -> Periods | None:
    """The periods of a table that counts their days, which also shows what the dates mark."""
    numeric = (index for index, kind in enumerate(table.kinds) if kind == "number")
    column = next((i for i in numeric if _DAYS.fullmatch(words_of(table.names[i]))), None)
    if column is None:
        return None
    counts = read_numbers(table, column, context)[rows]
    if not ((counts >= 1) & (counts <= _LONGEST)).all():
        return None
    lengths = counts.astype(np.int64)
    before, after = (np.sum(some == np.diff(days)) for some in (lengths[1:], lengths[:-1]))
    if before == after or max(before, after) < (len(days) - 1) / 2:
        return None
    text = f"the days in '{table.names[column]}'"
    if marks == "start" or (marks != "end" and after > before):
        return Periods(days, days + lengths, f"{text}, from its date")
    return Periods(days - lengths, days, f"{text}, up to its date")
