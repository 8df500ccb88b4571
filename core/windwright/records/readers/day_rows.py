"""Tables with one row for each day, unfolded to one row for each interval."""

import re
from itertools import groupby

import numpy as np

from windwright.physics.arrays import Integers
from windwright.records.readers.cells import Texts
from windwright.records.readers.context import MAX_ROWS, Context
from windwright.records.readers.dates import DAY, SUMMER_DAYS
from windwright.records.readers.headers import named_column
from windwright.records.readers.numbers import read_numbers
from windwright.records.readers.reading import Column
from windwright.records.readers.table import Table

_SLOTS_IN_A_DAY = (24, 48, 96, 144, 288, 1440)


def unfold(table: Table, context: Context) -> tuple[Table, Integers | None]:
    """The table with a row per interval and each row's time of day; or as it is, with None."""
    groups = _slot_groups(table)
    if not groups or _has_times_of_day(table):
        return table, None
    label = next(iter(groups))
    if context.options.column and len(groups) > 1:
        options = [Column(index, name) for index, name in enumerate(groups)]
        label = named_column(context.options.column, options, context).name
    slots = groups[label]
    count = max(count for count in _SLOTS_IN_A_DAY if count <= len(slots))
    if len(table) * len(slots) > MAX_ROWS:
        raise context.error(f"it has more than {MAX_ROWS:,} values. Use a shorter record.")
    _check_first_slot(table.names[slots[0]], DAY // count, context)
    context.assume(f"Each row is a day of {count} values, from column '{table.names[slots[0]]}'.")
    filled = np.column_stack([~np.isnan(read_numbers(table, slot, context)) for slot in slots])
    lengths, shifts = _day_lengths(filled, count, context)
    days, places = np.nonzero(np.arange(len(slots)) < lengths[:, None])
    values = np.column_stack([table.cells(slot) for slot in slots])[days, places]
    others = [
        index
        for index, name in enumerate(table.names)
        if table.kinds[index] in ("time", "text")
        or re.search("(?i)dat|day|month|year|id|mp", name)
        or (name.startswith("column ") and index == slots[0] - 1)
        if not any(index in group for group in groups.values()) and "total" not in name.lower()
    ]

    def cut(column: int, rows: Integers) -> Texts:
        return table.cells(others[column])[days[rows]] if column < len(others) else values[rows]

    unfolded = Table(
        (*(table.names[index] for index in others), label),
        (*(table.details[index] for index in others), table.details[slots[0]]),
        (*(table.kinds[index] for index in others), "number"),
        table.around,
        table.separator,
        np.arange(len(days)),
        cut,
        lambda row: table.row_number(days[row]),
    )
    return unfolded, (places + shifts[days]) * (DAY // count)


def _slot_groups(table: Table) -> dict[str, list[int]]:
    """Runs of headings that differ only in a number or a time, and are as many as a day has."""

    # With no headings, a date such as 20250131 and the numbers before it look like slots too.
    firsts = ("".join(table.sample(index, 1)) for index in range(min(len(table.names), 6)))
    date = max((at for at, cell in enumerate(firsts) if re.fullmatch(r"20\d{6}", cell)), default=-1)

    def label(index: int) -> str:
        if index <= date or table.kinds[index] in ("time", "text"):
            return "?"
        name = re.sub(r"(?i)(?<=\d) ?[ap]m\b|^column|^(hh|he|h|p)(?= ?\d)", "", table.names[index])
        return re.sub(r"[\d:_.#\s-]+", " ", name).strip() if re.search(r"\d", name) else "?"

    groups: dict[str, list[int]] = {}
    for name, run in groupby(range(len(table.names)), label):
        slots = list(run)
        fits = any(len(slots) in (count, count + count // 24) for count in _SLOTS_IN_A_DAY)
        numeric = [table.kinds[slot] for slot in slots].count("number") > len(slots) / 2
        if name != "?" and fits and numeric:
            numbers = [[*map(int, re.findall(r"\d+", table.names[slot]))] for slot in slots]
            if numbers == sorted(numbers, reverse=True):
                slots.reverse()
            groups.setdefault(name or "value", slots)
    return groups


def _has_times_of_day(table: Table) -> bool:
    if {"hour", "hr"} & {name.lower() for name in table.names}:
        return True
    for index, kind in enumerate(table.kinds):
        if kind == "time":
            cells = table.cut(index, table.lines[:30])
            if len({time for cell in cells for time in re.findall(rb"\d+:\d\d", cell)}) > 2:
                return True
    return False


def _check_first_slot(name: str, step: int, context: Context) -> None:
    clock = re.search(r"(\d\d?):(\d\d)", name)
    if clock and int(clock[1]) % 12 * 3600 + int(clock[2]) * 60 > step:
        raise context.error(f"its days begin at {clock[0]}. Begin each row at midnight.")


def _day_lengths(filled: np.ndarray, count: int, context: Context) -> tuple[Integers, Integers]:
    """How many slots each day has, and by how many its clock is off standard time."""
    hour = count // 24
    used = filled.sum(axis=1)
    unbroken = filled.cumprod(axis=1).sum(axis=1) == used
    lengths = np.where(unbroken & (abs(used - count) == hour), used, count)
    # Without room for a long day, a short one is more likely to have lost its last hour.
    if filled.shape[1] == count or (lengths == count).all():
        return np.full(len(filled), count), np.zeros(len(filled), np.int64)
    shifts = np.concatenate(([0], np.cumsum(lengths - count)[:-1]))
    if np.ptp(shifts) > hour:
        raise context.error("its days of 23 and 25 hours do not alternate. Check their rows.")
    context.assume(SUMMER_DAYS)
    return lengths, shifts - shifts.max()
