"""Tables with a column for each month or day, turned into a row for each value."""

import re

import numpy as np

from windwright.records.readers.cells import Texts
from windwright.records.readers.context import MAX_ROWS, Context
from windwright.records.readers.headers import describe, words_of
from windwright.records.readers.spellings import MONTHS, looks_like_date
from windwright.records.readers.table import Table
from windwright.records.readers.time_columns import PARTS

_UNIT = re.compile(r" ?[(\[].*[)\]]$")
_MOST_SERIES = 200


def stacked(table: Table, context: Context) -> Table:
    """The table with its months or days one below another; or as it is."""
    periods = _period_columns(table)
    if not periods:
        return table
    if len(table) * len(periods) > MAX_ROWS:
        raise context.error(f"it has more than {MAX_ROWS:,} values. Use a shorter record.")
    keys, label = _row_labels(table, list(periods), context)
    series, rows = _series(table, list(periods), keys, label, context)
    # Years run down the page and hours or days within each column, which sets the order of time.
    grid = np.indices((len(rows), len(periods)))
    down, across = (axis.ravel("C" if "Year" in keys else "F") for axis in grid)
    is_dated = not next(iter(periods.values())).isdigit()
    times = {name: cells[rows][down] for name, cells in keys.items()}
    times["Date" if is_dated else "Month"] = np.array([*map(str.encode, periods.values())])[across]
    columns = times | {name: values[down, across] for name, values in series.items()}
    kept = np.arange(len(down))
    if "Day" in keys:
        # Short months have cells for days that they lack.
        is_late = np.isin(times["Day"], (b"29", b"30", b"31"))
        valued = [np.strings.isdigit(columns[name].astype("S1")) for name in series]
        kept = kept[~is_late | np.any(valued, axis=0)]
    first = table.names[min(periods)]
    context.assume(f"The {len(periods)} columns from '{first}' were read one after another.")
    cells = list(columns.values())
    return Table(
        tuple(columns),
        ((),) * len(columns),
        tuple("time" if name in ("Date", "Time") else "number" for name in columns),
        table.around,
        table.separator,
        kept,
        lambda column, lines: cells[column][lines],
        lambda line: table.row_number(rows[down[line]]),
    )


def _period_columns(table: Table) -> dict[int, str]:
    """The columns that are headed by a month or a date, with its number or its text."""
    names = {
        index: _UNIT.sub("", name)
        for index, name in enumerate(table.names)
        if table.kinds[index] in ("number", "")
    }
    months = {at: str(MONTHS[w]) for at, name in names.items() if (w := words_of(name)) in MONTHS}
    dates = {index: name for index, name in names.items() if looks_like_date(name)}
    found = months if len(months) >= len(dates) or len(months) >= 12 else dates
    return found if len(found) >= max(3, len(names) / 2) else {}


def _row_labels(
    table: Table, periods: list[int], context: Context
) -> tuple[dict[str, Texts], int | None]:
    """The parts of the time that the other columns give, and the column that names the series."""
    keys, label = {}, None
    for column in sorted(set(range(len(table.names))) - set(periods)):
        cells, name = table.sample(column, 2000), words_of(table.names[column])
        part = next((p for p in ("year", "day", "hour") if re.fullmatch(PARTS[p], name)), None)
        hours = [match[1] for cell in cells if (match := re.fullmatch(r"(\d\d?) ?- ?\d\d?", cell))]
        if len(hours) == len(table) == 24:
            keys["Hour"] = np.array([hour.encode() for hour in hours])
        elif table.kinds[column] == "time" and not any(map(looks_like_date, cells[:3])):
            keys["Time"] = table.cells(column)
        elif table.kinds[column] == "number" and (part := part or _part_by_value(cells)):
            keys[part.title()] = table.cells(column)
        elif table.kinds[column] == "text" and label is None and column < periods[0]:
            label = column
    if not keys and label is None and len(table) > 1:
        raise context.error(
            "its months or days stand side by side, but nothing says what its rows are. "
            "Begin each row with its hour, day or year."
        )
    return keys, label


def _part_by_value(cells: list[str]) -> str | None:
    if all(re.fullmatch(r"(19|20)\d\d", cell) for cell in cells):
        return "year"
    counts = [cell.lstrip("0") or "0" for cell in cells]
    forms = (("hour", range(24)), ("hour", range(1, 25)), ("day", range(1, 32)))
    return next((part for part, numbers in forms if counts == [*map(str, numbers)]), None)


def _series(
    table: Table, periods: list[int], keys: dict[str, Texts], label: int | None, context: Context
) -> tuple[dict[str, Texts], np.ndarray]:
    """Each series as rows by periods, and a row of the table for each of those rows."""
    values = np.column_stack([table.cells(column) for column in periods])
    if label is None:
        return {_title(table, periods[0]): values}, np.arange(len(table))
    moments = np.zeros(len(table), "S1")
    for cells in keys.values():
        moments = np.strings.add(np.strings.add(moments, b"|"), cells)
    _, firsts, which = np.unique(moments, return_index=True, return_inverse=True)
    rows, places = np.sort(firsts), np.argsort(np.argsort(firsts))[which]
    labels = table.cells(label)
    names = dict.fromkeys(labels.tolist())
    if len(names) > _MOST_SERIES:
        raise context.error(f"it has over {_MOST_SERIES} series. Keep the one that is wanted.")
    series = {}
    for name in names:
        own = np.flatnonzero(labels == name)
        text = name.decode(errors="replace") or "value"
        if len(np.unique(places[own])) < len(own):
            raise context.error(f"'{text}' has several rows. Keep one.", table.row_number(own[-1]))
        text += " (values)" * (text in (*keys, "Date", "Month", "Time"))
        series[text] = np.zeros((len(rows), len(periods)), values.dtype)
        series[text][places[own]] = values[own]
    return series, rows


def _title(table: Table, column: int) -> str:
    """What the values are: the title if it says so, and the unit in the headings."""
    lines = (table.names[0], *table.prose()[:3])
    title = next((line for line in lines if len(line) < 90 and describe(0, line).quantity), "value")
    unit = _UNIT.search(table.names[column])
    return " ".join((title, *([unit[0].strip()] if unit else table.details[column])))
