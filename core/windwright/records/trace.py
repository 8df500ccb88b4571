"""Values at a fixed step, and how they map onto the steps of a run."""

import math
from datetime import datetime
from functools import cached_property, lru_cache

import numpy as np

from windwright.design.expression import Recipe
from windwright.design.record import Record
from windwright.physics.arrays import Floats, Integers
from windwright.records.clock import DAY, YEAR, Clock, seconds_at, years_after

_LEAP_YEAR = YEAR + DAY
_LONGEST_KEPT = 100_000


class _Same:
    """Equal only for the very same array, which it keeps from being freed and its place reused."""

    __slots__ = ("array",)

    def __init__(self, array: Floats) -> None:
        self.array = array

    def __hash__(self) -> int:
        return id(self.array)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.array is self.array


class Trace:
    """Values that each hold for ``step`` seconds from ``start``, and repeat beyond their ends.

    They repeat end to end, or, if ``by_calendar``, so that a date takes that date's values from
    another year. A ``typical`` trace is whole years of 365 days, whatever the calendar says.
    """

    def __init__(
        self,
        values: Floats,
        step: int,
        start: datetime,
        *,
        by_calendar: bool = False,
        typical: bool = False,
    ) -> None:
        self.values, self.step, self.start = values, step, start
        self.by_calendar, self.typical = by_calendar, typical
        self.span = len(values) * step
        self._latest: tuple[Clock, Floats] | None = None

    @classmethod
    def of_record(cls, record: Record, values: Floats, run: Clock) -> "Trace":
        """``values``, which are as many as the record's, laid on the record's times."""
        if record.start:
            return cls(values, record.step, record.start, by_calendar=True)
        span = len(values) * record.step
        if span == _LEAP_YEAR:
            return cls(values, record.step, datetime(2024, 1, 1), by_calendar=True)
        return cls(values, record.step, datetime(run.start.year, 1, 1), typical=span % YEAR == 0)

    def recipe(self) -> Recipe:
        return _Same(self.values), self.step, self.start, self.by_calendar, self.typical

    def grain(self, clock: Clock) -> int:
        """The longest step that never straddles one of the clock's steps or one of these values."""
        offset = seconds_at(clock.start) - seconds_at(self.start)
        return math.gcd(clock.step, self.step, offset, DAY if self._follows_days else 0)

    def sample(self, clock: Clock) -> Floats:
        """The mean over each step: held for finer steps, and keeping energy for coarser ones."""
        if (latest := self._latest) is None or latest[0] != clock:
            latest = (clock, self._sample(clock))
            # The runs of a study ask for the same again.
            self._latest = latest if clock.count <= _LONGEST_KEPT else None
        return latest[1]

    def _sample(self, clock: Clock) -> Floats:
        begin = seconds_at(clock.start)
        shifts = self._shifts(begin // DAY, (begin + clock.count * clock.step - 1) // DAY + 1)
        if self.grain(clock) != clock.step:
            return self._averaged(clock, shifts)
        if clock.step == self.step and len(shifts) == 1:
            first = (begin - int(shifts[0])) % self.span // self.step
            if first + clock.count <= len(self.values):
                return self.values[first : first + clock.count]
        held: Floats = self.values[self._positions(clock.seconds(), shifts) // self.step]
        return held

    @property
    def _follows_days(self) -> bool:
        return self.by_calendar or self.typical

    def _shifts(self, first_day: int, end_day: int) -> Integers:
        if not self._follows_days:
            return np.array([seconds_at(self.start)])
        return _day_shifts(self.start, self.span, self.typical, first_day, end_day)

    def _positions(self, times: Integers, shifts: Integers) -> Integers:
        shift = shifts[times // DAY - times[0] // DAY] if len(shifts) > 1 else shifts[0]
        positions: Integers = (times - shift) % self.span
        return positions

    def _averaged(self, clock: Clock, shifts: Integers) -> Floats:
        steps = clock.seconds()
        end = steps[-1] + clock.step
        # The calendar may jump at midnight, so steps are cut there and their pieces summed.
        midnights = np.arange(steps[0] // DAY * DAY + DAY, end, DAY)
        starts = np.union1d(steps, midnights) if len(shifts) > 1 else steps
        positions = self._positions(starts, shifts)
        pieces = self._integral(positions + np.diff(starts, append=end)) - self._integral(positions)
        means = np.add.reduceat(pieces, np.searchsorted(starts, steps)) / clock.step
        bounded: Floats = np.clip(means, *self._extremes)
        return bounded

    def _integral(self, positions: Integers) -> Floats:
        rounds, within = np.divmod(positions, self.span)
        index, part = np.divmod(within, self.step)
        whole = rounds * self._running[-1] + self._running[index]
        integral: Floats = whole * self.step + self.values[index] * part
        return integral

    @cached_property
    def _running(self) -> Floats:
        return np.concatenate([[0.0], np.cumsum(self.values)])

    @cached_property
    def _extremes(self) -> tuple[float, float]:
        return float(self.values.min()), float(self.values.max())


@lru_cache(maxsize=64)
def _day_shifts(
    start: datetime, span: int, typical: bool, first_day: int, end_day: int
) -> Integers:
    """For each day, what to take from a time to get a position in the trace. One if all agree."""
    days = np.arange(first_day, end_day)
    dates = days.astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    year, month = np.divmod(months.astype(np.int64), 12)
    day = (dates - months).astype(np.int64)
    if typical:
        # 1970 had no 29 February, so that date takes the values of the 28th.
        whole_years = (year - (start.year - 1970)) % (span // YEAR)
        shifts = (days - _same_date(np.zeros_like(year), month, day)) * DAY - whole_years * YEAR
    else:
        shifts = (days - _recorded_days(start, span, days, year, month, day)) * DAY
        shifts += seconds_at(start)
    return np.asarray(shifts[:1] if (shifts == shifts[0]).all() else shifts)


def _recorded_days(
    start: datetime, span: int, days: Integers, year: Integers, month: Integers, day: Integers
) -> Integers:
    """For each day of a run, the day of a dated record that stands in for it."""
    begin = seconds_at(start)
    first, last = begin // DAY, (begin + span - 1) // DAY
    cycle = max(1, (span + DAY) // YEAR)
    if cycle > 1 and seconds_at(years_after(start, cycle)) > begin + span + DAY:
        cycle -= 1
    first_year = start.year - 1970
    source_year = first_year + (year - first_year) % cycle
    same = _same_date(source_year, month, day)
    same = np.where(same < first, _same_date(source_year + cycle, month, day), same)
    # A date that the record lacks in every year repeats whole weeks, to keep the weekday.
    whole_first = -(-begin // DAY)
    whole_days = (begin + span) // DAY - whole_first
    period = whole_days // 7 * 7 or whole_days
    repeated = whole_first + (days - whole_first) % period if period > 0 else days
    stand_in = np.where(same <= last, same, last if span >= YEAR else repeated)
    return np.where((first <= days) & (days <= last), days, stand_in)


def _same_date(year: Integers, month: Integers, day: Integers) -> Integers:
    def first_day(months: Integers) -> Integers:
        return months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)

    months = year * 12 + month
    return np.asarray(np.minimum(first_day(months) + day, first_day(months + 1) - 1))
