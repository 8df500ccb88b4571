"""Read a column of dates and times, and settle whether the day or the month comes first."""

from dataclasses import dataclass, replace

import numpy as np

from windwright.physics.arrays import Floats, Integers
from windwright.records.readers.cells import Flags, Texts, as_letters
from windwright.records.readers.context import Context, quoted
from windwright.records.readers.spellings import Span, Spelling, spelling_of
from windwright.records.readers.table import Table

DAY = 86400
NO_YEAR = -1
SUMMER_DAYS = "Days of 23 and 25 hours mark summer time, which was moved to standard time."
_MOST_SHAPES = 3000
_SHAPES = bytes.maketrans(b"123456789", b"0" * 9)
_ORDERS = {
    "day-first": ("last", "middle", "first"),
    "month-first": ("last", "first", "middle"),
    "year-first": ("first", "middle", "last"),
}


@dataclass
class Dates:
    """The parts of each row's time, as the file writes them."""

    year: Integers
    """NO_YEAR where none is given."""
    month: Integers
    """0 where there is no date."""
    day: Integers
    clock: Integers
    """Seconds after midnight, up to a whole day."""
    offset: Floats | None = None
    """Seconds from UTC."""
    has_clock: bool = False
    is_range: bool = False
    has_day: bool = True
    """False where only months are given, and ``day`` is 1."""

    def valid(self) -> Flags:
        months = _months(self.year, self.month)
        length = _first_days(months + 1) - _first_days(months)
        year_fits = (self.year == NO_YEAR) | ((self.year >= 1800) & (self.year <= 2200))
        day_fits = (self.day >= 1) & (self.day <= length)
        return np.asarray(year_fits & (self.month >= 1) & (self.month <= 12) & day_fits)

    def seconds(self) -> Integers:
        """Since 1970, on the file's own clock."""
        return np.asarray(self.days() * DAY + self.clock)

    def days(self) -> Integers:
        return np.asarray(_first_days(_months(self.year, self.month)) + self.day - 1)


def from_seconds(seconds: Integers) -> Dates:
    days = (seconds // DAY).astype("M8[D]")
    months = days.astype("M8[M]").astype(np.int64)
    day = seconds // DAY - _first_days(months) + 1
    return Dates(months // 12 + 1970, months % 12 + 1, day, seconds % DAY, has_clock=True)


def full_year(year: Integers) -> Integers:
    short = (year >= 0) & (year < 100)
    return np.where(short, year + np.where(year < 50, 2000, 1900), year)


def read_dates(table: Table, column: int, context: Context, clock: Integers | None = None) -> Dates:
    """A column of dates, times or both. ``clock`` is the time of day from other columns."""
    parts, spellings = _read_parts(table, column, context)
    dates = Dates(full_year(parts["year"]), parts["month"], parts["day"], parts["clock"])
    dates.has_clock = clock is not None or any("hour" in s.spans for s in spellings)
    dates.is_range = any(spelling.is_range for spelling in spellings)
    dates.has_day = any({"day", "first"} & spelling.spans.keys() for spelling in spellings)
    if clock is not None:
        dates.clock = clock
    if any(spelling.offset_sign or spelling.zone is not None for spelling in spellings):
        dates.offset = np.where(parts["has_offset"], parts["offset"], np.nan)
    if "first" in parts:
        dotted = all(spelling.dotted for spelling in spellings)
        dates = _in_order(dates, parts, dotted, table, column, context)
    dates = _with_short_years(dates)
    if any(spelling.has_date for spelling in spellings):
        refuse_unless(dates.valid(), "a date in the calendar", table, column, context)
    return dates


def _with_short_years(dates: Dates) -> Dates:
    """In Dec-24, Jan-25, Feb-25 the number is a year, since it moves on with each January."""
    if dates.has_clock or len(dates.year) < 3 or (dates.year != NO_YEAR).any():
        return dates
    if np.ptp(dates.day) == 0 or set(np.diff(dates.day * 12 + dates.month)) not in ({1}, {-1}):
        return dates
    return replace(dates, year=full_year(dates.day), day=dates.day * 0 + 1, has_day=False)


def refuse_unless(good: Flags, what: str, table: Table, column: int, context: Context) -> None:
    if not good.all():
        row = int(good.argmin())
        raise context.error(
            f"{quoted(table.cells(column)[row])} in column '{table.names[column]}' is not {what}. "
            "Correct it or delete the row.",
            table.row_number(row),
        )


def _months(year: Integers, month: Integers) -> Integers:
    # A date with no year may be 29 February.
    return np.asarray((np.where(year == NO_YEAR, 2024, year) - 1970) * 12 + month - 1)


def _first_days(months: Integers) -> Integers:
    low = int(months.min())
    calendar = np.arange(low, int(months.max()) + 1).astype("M8[M]").astype("M8[D]")
    return calendar.astype(np.int64)[months - low]


def _read_parts(
    table: Table, column: int, context: Context
) -> tuple[dict[str, Integers], list[Spelling]]:
    texts = table.cells(column)
    shapes: Texts = np.frombuffer(texts.tobytes().translate(_SHAPES), texts.dtype)
    parts = {"year": np.full(len(texts), NO_YEAR), "day": np.ones(len(texts), np.int64)}
    parts["month"] = np.zeros(len(texts), np.int64)
    spellings: list[Spelling] = []
    good = np.ones(len(texts), bool)
    rows = np.arange(len(texts))
    while len(rows):
        spelling = spelling_of(bytes(shapes[0]))
        if spelling is None or len(spellings) > _MOST_SHAPES:
            good[rows[0]] = False
            break
        spellings.append(spelling)
        same = shapes == shapes[0]
        these = slice(None) if len(rows) == len(texts) and same.all() else rows[same]
        found, good[these] = _values(texts[these], spelling)
        for name, values in found.items():
            parts.setdefault(name, np.full(len(texts), -1 if name in _ORDERS["day-first"] else 0))
            parts[name][these] = values
        rows, shapes = rows[~same], shapes[~same]
    refuse_unless(good, "a date or a time, such as 2025-01-31 14:00", table, column, context)
    return parts, spellings


def _values(texts: Texts, spelling: Spelling) -> tuple[dict[str, Integers | int], Flags]:
    """The parts of cells of one shape, and whether their time of day exists."""
    letters = as_letters(texts)

    def digits(span: Span) -> Integers:
        total = np.zeros(len(texts), np.int64)
        for place in range(*span):
            total = total * 10 + (letters[:, place] - ord("0"))
        return total

    found: dict[str, Integers | int] = {name: digits(span) for name, span in spelling.spans.items()}
    hour, minute, second = (found.pop(name, 0) for name in ("hour", "minute", "second"))
    if spelling.half:
        hour = np.where(hour > 12, hour, hour % 12 + (12 if spelling.half == "p" else 0))
    found["clock"] = clock = hour * 3600 + minute * 60 + second
    if "quarter" in found:
        found["month"] = 3 * found.pop("quarter") - 2
    if spelling.month:
        found["month"] = spelling.month
    if spelling.offset_sign or spelling.zone is not None:
        size = found.pop("offset_hours", 0) * 3600 + found.pop("offset_minutes", 0) * 60
        found["offset"] = spelling.offset_sign * size + round((spelling.zone or 0) * 3600)
        found["has_offset"] = 1
    good = (
        (clock <= DAY) & (minute < 60) & (second <= 60) & (np.abs(found.get("offset", 0)) <= 50400)
    )
    return found, np.broadcast_to(good, len(texts))


def _in_order(
    dates: Dates,
    parts: dict[str, Integers],
    dotted: bool,
    table: Table,
    column: int,
    context: Context,
) -> Dates:
    open_rows = parts["first"] >= 0
    parts.setdefault("last", np.full(len(open_rows), NO_YEAR))
    ways = {}
    for order, (year, month, day) in _ORDERS.items():
        ways[order] = Dates(
            np.where(open_rows, full_year(parts[year]), dates.year),
            np.where(open_rows, parts[month], dates.month),
            np.where(open_rows, parts[day], dates.day),
            dates.clock,
            dates.offset,
            dates.has_clock,
            dates.is_range,
        )
    order = context.options.date_order or _stated_order(table, column) or ""
    if not context.options.date_order and not (order and ways[order].valid().all()):
        order = _likeliest(ways, dotted, table, column, context)
        context.assume(f"Dates such as {quoted(table.cells(column)[0])} are {order}.")
    context.detected["date_order"] = order
    refuse_unless(ways[order].valid(), f"a {order} date like the others", table, column, context)
    return ways[order]


def _stated_order(table: Table, column: int) -> str | None:
    heading = "".join(filter(str.isalpha, table.heading(column).lower()))
    hints = {"yymmdd": "year-first", "mmddyy": "month-first", "ddmmyy": "day-first"}
    return next((order for hint, order in hints.items() if hint in heading), None)


def _likeliest(
    ways: dict[str, Dates], dotted: bool, table: Table, column: int, context: Context
) -> str:
    fits = {order: int(dates.valid().sum()) for order, dates in ways.items()}
    orders = [order for order in ways if fits[order] == max(fits.values())]
    if len(orders) == 1 or fits[orders[0]] < len(table):
        return orders[0]
    times = {order: ways[order].seconds() for order in orders}
    jumps = {order: _jumps(times[order]) for order in orders}
    orders = [order for order in orders if jumps[order] == min(jumps.values())]
    # Nobody writes the month first with dots, and few write a short year first.
    if dotted and "day-first" in orders:
        return "day-first"
    orders = [order for order in orders if order != "year-first"] or orders
    if all(np.array_equal(times[order], times[orders[0]]) for order in orders):
        return orders[0]
    row = int((times[orders[0]] != times[orders[1]]).argmax())
    raise context.question(
        f"does the day or the month come first in {quoted(table.cells(column)[row])}?",
        "date_order",
        orders,
        table.row_number(row),
    )


def _jumps(times: Integers) -> int:
    """How often the dates fail to run on. The wrong order leaps a month at every midnight."""
    # Sorting is many times quicker than np.unique on a long run of times.
    ordered = np.sort(times)
    days = np.diff(ordered // DAY)
    days = days[days > 0]
    are_bills = np.count_nonzero(np.diff(ordered)) == len(days) and (
        ((days >= 20) & (days <= 200)).all()
    )
    return 0 if are_bills else int((days > 7).sum())
