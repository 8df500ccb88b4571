"""Find the columns that tell the time, and join them into one time for each row."""

import re
from dataclasses import dataclass, replace

import numpy as np

from windwright.physics.arrays import Integers
from windwright.records.readers.context import Context
from windwright.records.readers.dates import (
    DAY,
    NO_YEAR,
    SUMMER_DAYS,
    Dates,
    from_seconds,
    full_year,
    read_dates,
    refuse_unless,
)
from windwright.records.readers.headers import ELECTRIC, named_column, words_of
from windwright.records.readers.measures import find_unit
from windwright.records.readers.numbers import read_numbers
from windwright.records.readers.options import NO_COLUMN
from windwright.records.readers.reading import Column
from windwright.records.readers.spellings import ZONES
from windwright.records.readers.table import Table

PARTS = {
    "year": r"year|yr|yy|yyyy|jahr|annee|ano|anno|jaar",
    "month": r"month|mo|mon|mm|monat|mois|mes|mese|maand",
    "day_of_year": r"doy|day of year|julian day|jday",
    "day": r"day|dy|dd|tag|jour|dia|giorno|dag|day of month",
    "hour": r"(hour|hours|hr|hh|h|he|stunde|heure|hora|ora|uur|hhmm|hr mn)( ending| of \w+)?",
    "minute": r"minute|minutes|min|mn|mi|mm",
    "second": r"second|seconds|sec|ss",
    "period": r"(settlement |trading )?(period|interval)( number| no)?",
}
TIME_WORD = re.compile(
    r"\b(date\w*|\w*time|time\w*|\w*datum|\w*zeit\w*|fecha|data|tijd|horodat\w*|epoch|unix|ts|valid"
    r"|yyyymmdd\w*|aaaammjj\w*|start|end|dt|utc|month|monat|mois|mes|maand)\b"
)
END = re.compile(r"\b(end|ending|to|until|bis|ende|fin|tot|he)\b")
START = re.compile(r"\b(start|starting|begin\w*|from|von|debut|van)\b")
_ELAPSED = {"s": 1, "sec": 1, "seconds": 1, "min": 60, "minutes": 60, "h": 3600, "hours": 3600}


@dataclass(frozen=True)
class Stamps:
    dates: Dates | None
    """None for a table with no times."""
    columns: frozenset[int]
    """All that tell the time or number the rows, and so hold no data."""
    heading: str = ""
    marks: str | None = None
    """"start" or "end", where the headings say."""
    dated: tuple[int, ...] = ()
    """The columns of written dates, beginning with the one that was read."""


def read_stamps(table: Table, context: Context, clock: Integers | None = None) -> Stamps:
    """``clock`` gives each row's time of day, for a table that had a row per day."""
    parts = part_columns(table)
    written = [index for index, kind in enumerate(table.kinds) if kind == "time"]
    coded = [index for index in range(len(table.names)) if _is_coded_time(table, index)]
    used = frozenset((*parts.values(), *written, *coded))
    choice = context.options.time_column
    if choice == NO_COLUMN:
        return Stamps(None, used)
    dated = [index for index in sorted({*written, *coded}) if has_dates(table, index)]
    clocks = _best_first(table, [index for index in written if index not in dated])
    others = [index for index in dated if index in written]
    if choice:
        columns = [Column(index, name) for index, name in enumerate(table.names)]
        dated = [named_column(choice, columns, context).index]
        used |= set(dated)
    elif "year" in parts and ("day" in parts or not dated):
        dated = [index for index in dated if _has_clock(table, index)]
    dated = _best_first(table, dated)
    sources = [*dated[:1], *clocks[:1]]
    marks = None
    if clock is None and not (dated and _has_clock(table, dated[0])):
        clock, marks = _time_of_day(table, clocks, parts, bool(dated), context)
        sources += [parts["hour"]] if "hour" in parts else []
    dates = _dates(table, dated, parts, clock, context)
    if dates and clocks and dates.offset is None and clock is not None:
        dates.offset = read_dates(table, clocks[0], context).offset
    if dated:
        context.detected["time_column"] = table.names[dated[0]]
    heading = " ".join(map(table.heading, sources))
    words = words_of(heading)
    if START.search(words) or (dates and dates.is_range):
        marks = "start"
    marks = marks or ("end" if END.search(words) else None)
    listed = dict.fromkeys((dated[0], *others)) if dated and dated[0] in written else {}
    return Stamps(dates, used, heading, marks, tuple(listed))


def part_columns(table: Table) -> dict[str, int]:
    parts: dict[str, int] = {}
    for index, name in enumerate(table.names):
        words = words_of(re.sub(r"[(\[].*|#\d+$|(?i:[ _](utc|lst|local|gmt))", "", name))
        for part, pattern in PARTS.items():
            # DD is also a wind direction, and MM and "min" also rain and a minimum.
            needs = {"dd": "month", "mm": "year", "min": "hour", "mi": "hour"}.get(words)
            fits = re.fullmatch(pattern, words) and (needs is None or needs in parts)
            if fits and part not in parts and _holds_a_part(table, index):
                parts[part] = index
                break
    if "hour" not in parts and "day_of_year" in parts:
        # The time of day may be headed by its zone alone.
        beside = parts["day_of_year"] + 1
        if "".join(table.names[beside : beside + 1]).lower() in ZONES:
            parts["hour"] = beside
    if "hour" not in parts and len(table.names) > 1:
        for index, name in enumerate(table.names):
            is_time = re.fullmatch(r"(elapsed )?(time|zeit)( \w+)?|t (s|min|h)", words_of(name))
            if is_time and table.kinds[index] == "number" and not _is_coded_time(table, index):
                parts.setdefault("time", index)
    if "year" not in parts and "time" not in table.kinds:
        return _parts_by_value(table) or parts
    return parts


def _holds_a_part(table: Table, index: int) -> bool:
    """Not so "Day (kWh)", which is a tariff, or a "Month" of 202501, which is a date."""
    unit = find_unit(table.heading(index), among=ELECTRIC)
    if words_of(table.names[index]) == "day" and "night" in map(words_of, table.names):
        return False
    return table.kinds[index] == "number" and not unit and not _is_coded_time(table, index)


def _parts_by_value(table: Table) -> dict[str, int]:
    """Neighbouring columns that can only be a year, month, day and hour, whatever their names."""
    forms = {"year": r"(19|20)\d\d", "month": r"0?[1-9]|1[0-2]", "day": r"0?[1-9]|[12]\d|3[01]"}
    forms |= {"hour": r"[01]?\d|2[0-4]", "minute": r"[0-5]?[05]"}
    for first in range(min(len(table.names) - 4, 12)):
        parts = {}
        for index, (part, form) in enumerate(forms.items(), first):
            cells = table.sample(index, 100) if index < len(table.names) - 1 else []
            if not cells or not all(re.fullmatch(form, cell) for cell in cells):
                break
            parts[part] = index
        if "hour" in parts:
            return parts
    return {}


def _is_coded_time(table: Table, index: int) -> bool:
    """Whether numbers are dates: 2025013114, seconds since 1970, or a spreadsheet's days."""
    if table.kinds[index] != "number" or len(table.names) == 1:
        return False
    named = TIME_WORD.search(words_of(table.names[index]))
    if not named and (index > 1 or not table.names[index].startswith("column ")):
        return False
    cells = table.sample(index, 20)
    compact = r"(19|20)\d\d(0[1-9]|1[0-2])([0-3]\d(\d\d){0,3})?"
    pattern = rf"{compact}|\d{{9,10}}(000|\.0+)?" + (r"|[2-6]\d{4}([.,]\d+)?" if named else "")
    matching = sum(bool(re.fullmatch(pattern, cell)) for cell in cells)
    return matching > 0.8 * len(cells) and bool(named or len(set(cells)) > 1)


def has_dates(table: Table, index: int) -> bool:
    clock_only = r"(?i)\d\d?([:h]\d\d?| ?[ap]m|\d\d ?(utc|z))"
    return not any(re.match(clock_only, cell) for cell in table.sample(index, 5))


def _has_clock(table: Table, index: int) -> bool:
    cells = table.sample(index, 12)
    if all(re.search(r"[ T]00:00(:00)?$", cell) for cell in cells):
        # Spreadsheets add midnight to plain dates, beside a column with the real time.
        first = table.cut(index, table.lines[:200])
        return len(np.unique(first)) == len(first)
    clock = r"(?i)\d[:h]\d|[ap]m$|^\d{9}|^\d{5}[.,]|^\d{8}[t_ ]\d|(\d+\D+){3}\d"
    return any(re.search(clock, cell) for cell in cells)


def _best_first(table: Table, columns: list[int]) -> list[int]:
    """Columns that change from row to row go first, and starts before ends."""

    def demerits(index: int) -> tuple[bool, bool, bool]:
        cells = table.sample(index, 50)
        sparse = len(cells) < min(len(table), 50) / 2
        is_end = bool(END.search(words_of(table.names[index])))
        return sparse, len(set(cells)) == 1, is_end

    return sorted(columns, key=demerits)


def _whole(table: Table, column: int, low: int, high: int, what: str, context: Context) -> Integers:
    values = read_numbers(table, column, context)
    good = (values >= low) & (values <= high) & (values == np.floor(values))
    refuse_unless(good, what, table, column, context)
    return values.astype(np.int64)


def _time_of_day(
    table: Table, clocks: list[int], parts: dict[str, int], dated: bool, context: Context
) -> tuple[Integers | None, str | None]:
    """Seconds after midnight, or after the start where there are no dates; and what they mark."""
    dated = dated or bool({"month", "day", "day_of_year"} & parts.keys())
    if clocks:
        times = read_dates(table, clocks[0], context)
        return times.clock, "start" if times.is_range else None
    if "period" in parts and dated and "hour" not in parts:
        periods = _whole(table, parts["period"], 1, 1500, "a period of the day", context)
        count = next(n for n in (24, 48, 96, 144, 288, 1440) if periods.max() <= n + n // 24)
        context.assume(f"Each day has {count} numbered periods, the first starting at midnight.")
        return _numbered_clock(periods, count, context), "start"
    column = parts.get("hour", parts.get("time"))
    if not dated:
        return _elapsed(table, parts, context), "start"
    if column is None:
        return None, None
    hours = read_numbers(table, column, context)
    refuse_unless((hours >= 0) & (hours <= 2400), "an hour", table, column, context)
    if hours.max() == 25 and hours.min() == 1 and np.mean(hours == 25) < 0.02:
        return _numbered_clock(hours.astype(np.int64), 24, context), "start"
    if np.median(hours) > 25:
        hours = hours // 100 + hours % 100 / 60
    refuse_unless(hours <= 24, "an hour from 0 to 24", table, column, context)
    clock = np.round(hours * 3600).astype(np.int64)
    for part, seconds in (("minute", 60), ("second", 1)):
        if part in parts:
            clock += _whole(table, parts[part], 0, 60, f"a {part}", context) * seconds
    if "minute" in parts and clock.max() > DAY and (clock > hours * 3600).all() and hours.min() > 0:
        context.assume("Hours are numbered from 1 to 24, and the minutes count within each.")
        return clock - 3600, "end" if clock.max() == DAY + 3600 else None
    return clock, None


def _numbered_clock(numbers: Integers, count: int, context: Context) -> Integers:
    """The times of intervals numbered from 1 each day, which has 25 hours when summer time ends."""
    if numbers.max() > count and not context.options.time_zone:
        lasts = np.append(np.diff(numbers) < 0, True)
        surplus = numbers[lasts] - count
        surplus[np.abs(surplus) != count // 24] = 0
        shifts = np.cumsum(surplus) - surplus
        if surplus.max() > 0 and np.ptp(shifts) <= count // 24:
            context.assume(SUMMER_DAYS)
            numbers = numbers + (shifts - shifts.max())[np.cumsum(lasts) - lasts]
    return np.asarray((numbers - 1) * (DAY // count))


def _elapsed(table: Table, parts: dict[str, int], context: Context) -> Integers | None:
    """Times from a column that counts hours, minutes or seconds."""
    units = {"hour": 3600, "minute": 60, "second": 1}
    part = next((part for part in (*units, "time") if part in parts), None)
    if part is None or ("minute" in parts and "hour" in parts):
        return None
    column = parts[part]
    unit = units.get(part) or _ELAPSED.get(words_of(table.heading(column)).split()[-1])
    if unit is None:
        return None
    counts = read_numbers(table, column, context)
    refuse_unless((counts >= 0) & (counts * unit < 4e9), "a time", table, column, context)
    from_one = counts.min() == 1 and (counts == np.floor(counts)).all()
    return np.asarray(np.round((counts - from_one) * unit), np.int64)


def _dates(
    table: Table, dated: list[int], parts: dict[str, int], clock: Integers | None, context: Context
) -> Dates | None:
    if dated and table.kinds[dated[0]] == "number":
        dates = _coded_dates(table, dated[0], clock, context)
    elif dated:
        dates = read_dates(table, dated[0], context, clock)
    elif {"month", "day_of_year", "day"} & parts.keys() or _is_yearly(table, parts):
        return _from_parts(table, parts, clock, context)
    elif clock is not None:
        zeros = np.zeros(len(table), np.int64)
        return Dates(zeros + NO_YEAR, zeros, zeros + 1, clock, has_clock=True)
    else:
        return None
    if "year" in parts and (dates.year == NO_YEAR).all():
        dates.year = full_year(_whole(table, parts["year"], 0, 2200, "a year", context))
    return dates


def _is_yearly(table: Table, parts: dict[str, int]) -> bool:
    years = table.sample(parts["year"]) if "year" in parts else []
    return 1 < len(set(years)) == len(table) and all(len(year) == 4 for year in years)


def _coded_dates(table: Table, column: int, clock: Integers | None, context: Context) -> Dates:
    cells = table.sample(column, 50)
    compact = r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d([0-2]\d(\d\d){0,2})?"
    if sum(bool(re.fullmatch(compact, cell)) for cell in cells) > 0.8 * len(cells):
        return read_dates(table, column, context, clock)
    numbers = read_numbers(table, column, context)
    refuse_unless((numbers > 2e4) & (numbers < 7e12), "a time", table, column, context)
    size, offset = np.median(numbers), None
    if size < 1e5:
        context.assume(f"'{table.names[column]}' counts days as spreadsheets do.")
        seconds = (numbers - 25569) * DAY
    elif size < 3e5:
        years, months = np.divmod(numbers.astype(np.int64), 100)
        dates = Dates(years, months, np.ones_like(years), np.zeros_like(years), has_day=False)
        refuse_unless(dates.valid(), "a year and month", table, column, context)
        return dates
    else:
        seconds, offset = numbers / (1000 if size > 1e11 else 1), np.zeros(len(numbers))
    refuse_unless(seconds < 7e9, "a time like the others", table, column, context)
    dates = replace(from_seconds(np.round(seconds).astype(np.int64)), offset=offset)
    return dates if clock is None else replace(dates, clock=clock)


def _from_parts(
    table: Table, parts: dict[str, int], clock: Integers | None, context: Context
) -> Dates:
    ones = np.ones(len(table), np.int64)
    dates = Dates(ones * NO_YEAR, ones, ones, ones * 0 if clock is None else clock)
    dates.has_clock = clock is not None
    dates.has_day = bool({"day", "day_of_year"} & parts.keys())
    if "year" in parts:
        dates.year = full_year(_whole(table, parts["year"], 0, 2200, "a year", context))
        refuse_unless(dates.valid(), "a year", table, parts["year"], context)
    if "month" in parts and ("day" in parts or "day_of_year" not in parts):
        dates.month = _whole(table, parts["month"], 1, 12, "a month", context)
        if "day" in parts:
            dates.day = _whole(table, parts["day"], 1, 31, "a day", context)
            refuse_unless(dates.valid(), "a day of its month", table, parts["day"], context)
        return dates
    if not dates.has_day:
        return dates
    days = _whole(table, parts.get("day_of_year", parts.get("day", 0)), 0, 40000, "a day", context)
    if "year" in parts:
        return replace(dates, day=days)
    return replace(dates, month=ones * 0, clock=dates.clock + (days - min(1, days.min())) * DAY)
