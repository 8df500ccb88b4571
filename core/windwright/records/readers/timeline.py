"""Give each row its place on an even grid in the site's standard time."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from windwright.design.record import COMMON_YEAR, Fact
from windwright.physics.arrays import Floats, Integers
from windwright.records.readers.context import MAX_ROWS, Context, counted
from windwright.records.readers.dates import DAY, NO_YEAR, Dates, from_seconds
from windwright.records.readers.options import step_seconds
from windwright.records.readers.periods import Periods, are_periods, calendar_months, find_periods
from windwright.records.readers.table import Table
from windwright.records.readers.time_columns import Stamps
from windwright.records.readers.zones import HOUR, to_standard_time

YEAR = 365 * DAY
_EPOCH = datetime(1970, 1, 1)
_NEW_YEAR = (datetime(COMMON_YEAR, 1, 1) - _EPOCH).days * DAY
_USUAL_STEPS = np.array([1, 2, 5, 10, 15, 20, 30, 60, 120, 300, 600, 900, 1200, 1800, HOUR, DAY])
_STATED_MARKS = (
    r"(?i)\b(begin\w*|start|middle|end) of (the |each )?(time ?step|interval|averag)",
    r"(?i)averaging method: (begin\w*|middle|end) of period",
    r"(?i)hour[ -](end|begin)",
)
_STEADY_RUN = 6
"""So many equal spacings in a row are a change of step, not a string of gaps."""


@dataclass(frozen=True)
class Timeline:
    step: int
    origin: int
    """The start of the first slot, in seconds since 1970."""
    dated: bool
    rows: Integers
    """The table's rows, oldest first."""
    times: Integers
    """The moment that each of those rows is stamped with, in standard time."""
    slots: Integers
    spans: Integers
    """How many slots each row covers: more than one for a monthly mean, say."""
    utc_offset: float | None = None

    def __len__(self) -> int:
        return int((self.slots + self.spans).max())

    def moment(self, slot: int) -> datetime:
        return _EPOCH + timedelta(seconds=self.origin + slot * self.step)

    def start(self, slot: int) -> datetime | None:
        """The start of a record that begins at this slot."""
        return self.moment(slot) if self.dated or slot or self.origin != _NEW_YEAR else None

    def hours(self) -> Floats:
        """How long each row lasts."""
        return np.asarray(self.spans * (self.step / HOUR))

    def routine(self) -> "Timeline":
        """Without the rows that come between regular ones."""
        phases, counts = np.unique(self.times % self.step, return_counts=True)
        regular = self.times % self.step == phases[counts.argmax()]
        keep = regular | ~np.isin(self.slots, self.slots[regular])
        if regular.sum() < 0.9 * keep.sum() or regular.mean() < 0.55:
            return self
        rows, times, slots, spans = (
            a[keep] for a in (self.rows, self.times, self.slots, self.spans)
        )
        return replace(self, rows=rows, times=times, slots=slots, spans=spans)

    def place(self, values: Floats, add: bool = False) -> Floats:
        """Rates on the grid, NaN where there are none. Rows in one slot are averaged or added."""
        if self.spans.max() == 1 and (np.diff(self.slots) > 0).all():
            grid = np.full(len(self), np.nan)
            grid[self.slots] = values
            return grid
        known = ~np.isnan(values)
        repeated = np.concatenate(([False], np.diff(self.times) == 0))
        if repeated.any():
            moment = np.cumsum(~repeated) - 1
            shares = 1 / np.maximum(np.bincount(moment, known), 1)[moment][known]
        else:
            shares = np.ones(known.sum())
        slots, spans, values = self.slots[known], self.spans[known], values[known]
        if len(spans) and spans.max() > 1:
            within = np.arange(spans.sum()) - np.repeat(np.cumsum(spans) - spans, spans)
            slots = np.repeat(slots, spans) + within
            values, shares = np.repeat(values, spans), np.repeat(shares, spans)
        totals = np.bincount(slots, values * shares, len(self))
        counts = np.bincount(slots, shares, len(self))
        return np.where(counts > 0, totals / (1 if add else np.maximum(counts, 1e-9)), np.nan)


def build_timeline(
    table: Table, stamps: Stamps, facts: Mapping[str, Fact], context: Context
) -> Timeline:
    dates = stamps.dates
    if dates is None:
        return _untimed(len(table), context)
    rows = np.arange(len(table))
    if not dates.month.any():
        return _on_grid(table, rows, _running_clock(dates.clock), stamps, {}, False, context)
    dated = not _is_typical(dates)
    if not dated:
        context.assume("The file is a typical year, and was laid on a year with no 29 February.")
        rows = np.flatnonzero((dates.month != 2) | (dates.day != 29))
        if not len(rows):
            raise context.error("it holds only 29 February of no year. Add the year.")
        dates = replace(dates, year=np.full(len(table), COMMON_YEAR))
    times = dates.seconds()[rows]
    if (np.diff(times) < 0).sum() > (np.diff(times) > 0).sum():
        context.assume("The file lists the newest row first.")
        rows, times = rows[::-1], times[::-1]
    if not dates.has_day and len(np.unique(dates.clock)) > 1:
        rows, times = _every_day(dates, rows, context)
    elif are_periods(times):
        order = np.argsort(times, kind="stable")
        rows, times = rows[order], times[order]
        periods = find_periods(table, stamps, rows, times // DAY, dated, context)
        return _spread(periods, rows, times, dated, context)
    return _on_grid(table, rows, times, stamps, facts, dated, context)


def step_text(seconds: int) -> str:
    size, unit = next(
        u for u in ((DAY, "d"), (HOUR, "h"), (60, "min"), (1, "s")) if not seconds % u[0]
    )
    return f"{seconds // size} {unit}"


def _untimed(count: int, context: Context) -> Timeline:
    rows = np.arange(count)
    given = context.options.step
    if count == 12 and not given:
        firsts = (np.datetime64(f"{COMMON_YEAR}-01") + rows).astype("M8[s]").astype(np.int64)
        return _spread(calendar_months(firsts // DAY), rows, firsts, False, context)
    days = next((days for days in (365, 366) if count % days == 0), 0)
    implied = days * DAY // count if days and DAY % (count // days) == 0 else 0
    if implied not in (DAY, 3 * HOUR, HOUR, 1800, 900, 600, 300, 60, 1):
        implied = 0
    step = step_seconds(given) if given else implied or HOUR
    if count * step > 200 * YEAR:
        raise context.error(f"{count:,} steps of {step_text(step)} last over 200 years.")
    reason = ", which makes one year" if step == implied else ""
    context.assume(
        f"The file has no times: its {counted(count, 'value')} start on 1 January, "
        f"{step_text(step)} apart{reason}."
    )
    if not implied and count > 8000 and min(count % 8760, -count % 8760) <= 24:
        context.assume("That is close to whole years of hours, but not quite: check for lost rows.")
    if step == implied and days == 366:
        context.assume("It is as long as a leap year, so 29 February was left out.")
        rows = rows[rows * step // DAY != 59]
    slots = np.arange(len(rows))
    context.detected["step"] = step_text(step)
    return Timeline(step, _NEW_YEAR, False, rows, _NEW_YEAR + slots * step, slots, slots * 0 + 1)


def _running_clock(clock: Integers) -> Integers:
    """Times of day with no dates: each fall of the clock starts another day."""
    falls = np.diff(clock) < -DAY // 2 if clock.max() <= DAY else np.zeros(len(clock) - 1, bool)
    return np.asarray(_NEW_YEAR + clock + DAY * np.concatenate(([0], np.cumsum(falls))))


def _is_typical(dates: Dates) -> bool:
    """Whether the months run on through one year while the years jump about."""
    if (dates.year == NO_YEAR).any():
        return True
    changes = np.flatnonzero(np.diff(dates.year))
    if not 0 < len(changes) < 24:
        return False
    place = (dates.month * 32 + dates.day) * DAY + dates.clock
    steps = np.diff(place)
    # The last hour of the year may be stamped with the midnight that ends it.
    runs_on = (steps[:-1] > 0).all() and (steps[changes[changes < len(steps) - 1]] < 33 * DAY).all()
    new_month = np.diff(dates.month)[changes] == 1
    return bool(runs_on and new_month.any() and (len(changes) > 1 or steps.max() < 5 * DAY))


def _every_day(dates: Dates, rows: Integers, context: Context) -> tuple[Integers, Integers]:
    """The rows and times of a table with one day for each month, repeated over that month."""
    month = calendar_months(dates.days()[rows])
    lengths = month.ends - month.starts
    rows = np.repeat(rows, lengths)
    days = np.arange(len(rows)) - np.repeat(np.cumsum(lengths) - month.ends + month.starts, lengths)
    times = dates.seconds()[rows] + days * DAY
    context.assume(
        "The file gives one day for each month, which was repeated on all its days. "
        "That hides the peaks and lulls that decide a design."
    )
    order = np.argsort(times, kind="stable")
    return rows[order], times[order]


def _spread(
    periods: Periods, rows: Integers, times: Integers, dated: bool, context: Context
) -> Timeline:
    context.assume(
        f"Each row stands for {periods.described}, and was spread evenly over the days. "
        "That hides the peaks and lulls that decide a design."
    )
    first = int(periods.starts.min())
    slots, spans = periods.starts - first, periods.ends - periods.starts
    return Timeline(DAY, first * DAY, dated, rows, times, slots, spans)


def _on_grid(
    table: Table,
    rows: Integers,
    times: Integers,
    stamps: Stamps,
    facts: Mapping[str, Fact],
    dated: bool,
    context: Context,
) -> Timeline:
    assert stamps.dates is not None
    step = _step(times, context)
    if step > 62 * DAY:
        raise context.error(f"its rows are {step // DAY} days apart. Give at least one a year.")
    marks = _marks(table, stamps, times, step, facts, context)
    utc_offset = None
    if step < DAY and stamps.dates.month.any():
        offsets = None if stamps.dates.offset is None else stamps.dates.offset[rows]
        times, utc_offset = to_standard_time(times, offsets, facts, context)
    order = np.argsort(times, kind="stable")
    rows, times = rows[order], times[order]
    spans = _spans(times, step, marks, context)
    starts = times - spans * step * ("start", "middle", "end").index(marks) // 2
    origin, slots = _slots(starts, step, context)
    if not dated and slots[-1] + spans[-1] == YEAR // step and abs(origin - _NEW_YEAR) < DAY:
        # The hours that a change of zone pushes out of one end of the year enter at the other.
        slots = (slots + (origin - _NEW_YEAR) // step) % (YEAR // step)
        origin = _NEW_YEAR
    _refuse_stray_time(table, rows, times, step, context)
    context.detected["step"] = step_text(step)
    return Timeline(step, origin, dated, rows, times, slots, spans, utc_offset)


def _step(times: Integers, context: Context) -> int:
    if context.options.step:
        return step_seconds(context.options.step)
    spacings = np.diff(np.sort(times))
    sizes, counts = np.unique(spacings[spacings > 0], return_counts=True)
    if not len(sizes):
        raise context.question(
            "all its rows have the same time. How long is one interval?",
            "step",
            ("10 min", "15 min", "30 min", "1 h", "1 d"),
        )
    # The commonest spacing, unless reports between the regular ones make up most of the rows.
    covered = np.where(counts >= counts.max() / 2, counts * sizes, 0)
    step = int(
        sizes[counts.argmax() if (sizes % sizes[counts.argmax()] == 0).all() else covered.argmax()]
    )
    finer = sizes[(np.mod(step, sizes) == 0) & (counts >= max(_STEADY_RUN, counts.sum() / 20))]
    if len(finer) and (sizes % finer[0] == 0).all():
        step = int(finer[0])
    nearest = int(_USUAL_STEPS[np.abs(np.log(_USUAL_STEPS / step)).argmin()])
    return nearest if abs(nearest - step) <= 0.05 * nearest and len(sizes) > 1 else step


def _marks(
    table: Table,
    stamps: Stamps,
    times: Integers,
    step: int,
    facts: Mapping[str, Fact],
    context: Context,
) -> str:
    """Which moment of its interval a time marks."""
    marks = context.options.stamps or stamps.marks or _stated_marks(table)
    if not marks and step < DAY:
        marks = str(facts.get("stamps", "")) or _evident_marks(stamps, times, step)
        context.assume(f"Each time marks the {marks} of its interval.")
    elif not context.options.stamps and step >= DAY:
        marks = "start"
    context.detected["stamps"] = marks
    return marks or "start"


def _stated_marks(table: Table) -> str | None:
    for line in table.prose()[:400]:
        if match := next(filter(None, (re.search(form, line) for form in _STATED_MARKS)), None):
            return {"e": "end", "m": "middle"}.get(match[1][0].lower(), "start")
    return None


def _evident_marks(stamps: Stamps, times: Integers, step: int) -> str:
    clock = stamps.dates.clock if stamps.dates else times
    if clock.max() == DAY and clock.min() > 0:
        return "end"
    if times.min() % DAY == step and times.max() % DAY == 0:
        return "end"
    return "middle" if step >= 120 and (times % step == step // 2).all() else "start"


def _spans(times: Integers, step: int, marks: str, context: Context) -> Integers:
    spans = np.ones(len(times), np.int64)
    spacings = np.diff(times)
    if not (spacings > step).any():
        return spans
    firsts = np.flatnonzero(np.concatenate(([True], np.diff(spacings) != 0)))
    lengths = np.diff(np.append(firsts, len(spacings)))
    steady = np.repeat(lengths >= _STEADY_RUN, lengths)
    coarse = np.flatnonzero(steady & (spacings > step) & (spacings % step == 0) & (spacings <= DAY))
    if len(coarse):
        spans[coarse + (marks == "end")] = spacings[coarse] // step
        if marks == "end" and coarse[0] == 0:
            spans[0] = spans[1]
        if marks != "end" and coarse[-1] == len(spacings) - 1:
            spans[-1] = spans[-2]
        context.assume(
            f"The step changes within the file: {counted(len(coarse), 'row')} last longer than "
            f"{step_text(step)}, and each was held over its whole interval."
        )
    return spans


def _slots(starts: Integers, step: int, context: Context) -> tuple[int, Integers]:
    unit = min(step, DAY) if DAY % step == 0 or step % DAY == 0 else step
    phases, counts = np.unique(starts % unit, return_counts=True)
    phase = int(phases[counts.argmax()])
    slack = 0 if len(phases) == 1 and not phase else unit // 20
    keeps_phase = counts.max() > len(starts) / 2 and phase % 900 == 0 and step < DAY
    if DAY % unit == 0 and not keeps_phase:
        phase = 0
    origin = (int(starts.min()) + slack - phase) // unit * unit + phase
    if moved := int(((starts - origin) % step != 0).sum()):
        context.assume(
            f"{counted(moved, 'row')} off the even steps of {step_text(step)} went to the step "
            "that they fall in."
        )
    return origin, (starts + slack - origin) // step


def _refuse_stray_time(
    table: Table, rows: Integers, times: Integers, step: int, context: Context
) -> None:
    length = (times[-1] - times[0]) // step
    if length <= min(MAX_ROWS, max(100_000, 20 * len(times))):
        return
    at = int(np.diff(times).argmax())
    stray = at if at < len(times) / 2 else at + 1
    dates = from_seconds(times[[stray]])
    raise context.error(
        f"{dates.year[0]}-{dates.month[0]:02}-{dates.day[0]:02} is so far from the other times "
        f"that the record would have {length:,} steps of {step_text(step)}. "
        "Correct the date or set step.",
        table.row_number(rows[stray]),
    )
