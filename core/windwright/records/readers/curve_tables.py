"""Power curves in tables, with a row for each speed or for each turbine."""

import re

import numpy as np

from windwright.records.readers.context import Context, quoted
from windwright.records.readers.curve_parts import Curve, number_in, pick, stem
from windwright.records.readers.factors import stated_factor, times
from windwright.records.readers.headers import describe_columns, named_column, words_of
from windwright.records.readers.layout import find_table, split_cells
from windwright.records.readers.measures import find_unit
from windwright.records.readers.numbers import read_numbers, to_number
from windwright.records.readers.reading import Column
from windwright.records.readers.separators import BLANKS
from windwright.records.readers.spellings import looks_like_time
from windwright.records.readers.table import Table

_DOUBTFUL = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_COEFFICIENT = re.compile(r"\b(c ?[pt]|coef\w*|thrust|rpm|pitch|torque|efficiency|bin|count)\b")


def is_row_per_turbine(text: bytes, context: Context) -> bool:
    return _speed_heading(text, context) is not None


def _speed_heading(text: bytes, context: Context) -> list[list[str]] | None:
    """The rows from the one that lists wind speeds across the page, if there is one."""
    if len(text) > 2**23:
        return None
    cells, separator = split_cells(text, context)
    for line in range(min(len(cells), 20)):
        row = cells.row(line)
        speeds = [speed for speed in map(_speed, row[1:]) if speed is not None]
        label = " ".join(cell for cell in row if _speed(cell) is None)
        # Without a unit to say otherwise, they are in m/s or mph.
        lowest, highest = (20, 200) if find_unit(label, among=("speed",)) else (5, 60)
        rising = len(speeds) >= 5 and speeds == sorted(set(speeds)) and speeds[0] <= lowest
        if rising and 8 <= speeds[-1] <= highest and _speed(row[0]) is None:
            rows = [cells.row(below) for below in range(line, min(len(cells), 20_000))]
            if separator == BLANKS:
                rows = [_with_label_joined(each, len(speeds)) for each in rows]
            dated = any(looks_like_time(row[0]) for row in rows[:3])
            dated |= bool(re.fullmatch(r"(?i)date|day|month", row[0]))
            return None if dated else [[""]] * line + rows
    return None


def _speed(cell: str) -> float | None:
    """No wind speed has thousands, so a comma is a decimal mark."""
    number = to_number(cell.replace(",", "."), "point")
    return number if number == number else None


def _with_label_joined(row: list[str], values: int) -> list[str]:
    return [" ".join(row[:-values]), *row[-values:]] if len(row) > values else row


def _decimal_mark(powers: list[str], others: list[str], context: Context) -> str:
    """As any of the table's cells shows it, or as 850 before 1,200 does."""
    first = next((at for at, cell in enumerate(powers) if _DOUBTFUL.fullmatch(cell)), None)
    clear = [cell for cell in (*powers, *others) if not _DOUBTFUL.fullmatch(cell)]
    if any(re.fullmatch(r"-?[\d.]+,\d+", cell) for cell in clear):
        return "comma"
    if context.options.decimal or first is None or any("." in cell for cell in clear):
        return "point"
    if first and re.fullmatch(r"\d{3}", powers[first - 1]):
        return "point" if "," in powers[first] else "comma"
    if "," not in powers[first]:
        return "point"
    question = f"{quoted(powers[first])} may hold thousands. Which is the decimal mark?"
    raise context.question(question, "decimal", ("point", "comma"))


def row_per_turbine(text: bytes, context: Context) -> Curve | None:
    rows = _speed_heading(text, context)
    if rows is None:
        return None
    top = next(line for line, row in enumerate(rows) if any(row))
    numbers = [_speed(cell) for cell in rows[top]]
    places = [at for at, number in enumerate(numbers) if at and number is not None and number >= 0]
    lines = [
        line
        for line, row in enumerate(rows[top + 1 :], top + 1)
        if row[0] and any(row[places[0] :]) and not _COEFFICIENT.search(words_of(row[0]))
    ]
    if not lines:
        raise context.error("no row of powers follows the wind speeds.", top + 1)
    names = [rows[line][0] for line in lines]
    line = lines[pick(names, context)]
    row = rows[line] + [""] * len(numbers)
    written = [row[at] for at in places]
    mark = _decimal_mark(written, [rows[top][at] for at in places], context)
    powers = np.array([number_in(cell, context, line + 1, mark) for cell in written])
    unit = find_unit(
        " ".join(re.findall(r"[(\[].*?[)\]]", row[0] + rows[top][0])), among=("power",)
    )
    speed_unit = find_unit(rows[top][0], among=("speed",))
    speeds = np.array([numbers[at] for at in places])
    symbols = (unit.symbol if unit else None, speed_unit.symbol if speed_unit else None)
    return Curve(row[0], speeds, powers, *symbols, None, tuple(names))


def row_per_speed(text: bytes, context: Context) -> Curve:
    table = find_table(text, context)
    columns = describe_columns(table, {})
    numeric = [column for column in columns if table.kinds[column.index] == "number"]
    if len(numeric) < 2 or "time" in table.kinds or len(table) > 10_000:
        raise context.error("a power curve needs a column of wind speeds and one of powers.")
    speeds = [column for column in numeric if column.quantity == "wind_speed"] or numeric
    speed = next((column for column in speeds if column.unit == "m/s"), speeds[0])
    others = [c for c in numeric if c != speed and c.quantity != "wind_speed"]
    others = [c for c in others if not _COEFFICIENT.search(words_of(c.name))] or others
    powers = [c for c in others if c.quantity in ("load", "generation")] or others
    pairs = {power: _speed_beside(power, speed, numeric) for power in (*others, *powers)}
    parts = _continued(table, {power: pairs[power] for power in powers}, context)
    powers = powers[:1] if parts else powers
    if context.options.column:
        power = named_column(context.options.column, columns, context)
    elif powers:
        power = powers[pick([column.name for column in powers], context)]
    else:
        raise context.error("it has no column of powers. Set column.")
    context.detected["column"] = power.name
    parts = parts if power in parts else {power: pairs.get(power, speed)}
    prose = " ".join(table.prose())
    diameter = re.search(
        r"(?i)diameter\W{0,3}(?:\(m\)\W{0,3})?(\d+(?:[.,]\d+)?)(?![\d.]| ?f)", prose
    )
    return Curve(
        power.name if len(powers) > 1 else stem(context),
        np.concatenate([read_numbers(table, each.index, context) for each in parts.values()]),
        np.concatenate([read_numbers(table, each.index, context) for each in parts]),
        _unit_of(power, "power"),
        _unit_of(speed, "speed"),
        float(diameter[1].replace(",", ".")) if diameter else None,
        tuple(column.name for column in powers) if len(powers) > 1 else (),
        tuple(column.name for column in numeric),
    )


def _heading(column: Column) -> str:
    return re.sub(r" #\d+$", "", column.name)


def _speed_beside(power: Column, first: Column, columns: list[Column]) -> Column:
    """Where the column of speeds is repeated, each serves the powers that follow it."""
    repeats = [each for each in columns if _heading(each) == _heading(first)]
    if first.index > min(each.index for each in columns if _heading(each) == _heading(power)):
        return next((each for each in repeats if each.index > power.index), first)
    return next((each for each in reversed(repeats) if each.index < power.index), first)


def _continued(table: Table, pairs: dict[Column, Column], context: Context) -> dict[Column, Column]:
    """The pairs of power and speed, if they are one curve that goes on in further columns."""
    if len({*map(_heading, pairs)}) > 1 or len({*pairs.values()}) < max(2, len(pairs)):
        return {}
    speeds = np.concatenate([read_numbers(table, each.index, context) for each in pairs.values()])
    if not (np.diff(speeds[np.isfinite(speeds)]) > 0).all():
        return {}
    context.assume(f"The curve goes on over {len(pairs)} pairs of columns.")
    return pairs


def _unit_of(column: Column, measures: str) -> str | None:
    unit = find_unit(column.unit or column.name, among=() if column.unit else (measures,))
    return times(unit, stated_factor(column.name)).symbol if unit else None
