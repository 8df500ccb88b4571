"""The steps of a run, in the site's standard time on the real calendar."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from windwright.design import units
from windwright.design.formula import is_formula
from windwright.design.record import COMMON_YEAR, Record
from windwright.design.schema import POSITIVE, Date, Numeric, Schema, Scope, WholeNumber
from windwright.errors import BadValueError, DesignError, Problem
from windwright.physics.arrays import Integers

HOUR = 3600
DAY = 24 * HOUR
YEAR = 365 * DAY
MOST_STEPS = 100_000_000
MOST_YEARS = 2000

_EPOCH = datetime(1970, 1, 1)


def seconds_at(moment: datetime) -> int:
    """Seconds since 1970 began, on the same clock."""
    return round((moment - _EPOCH).total_seconds())


def years_after(moment: datetime, years: int) -> datetime:
    try:
        return moment.replace(year=moment.year + years)
    except ValueError:  # 29 February has no anniversary in a common year.
        return moment.replace(year=moment.year + years, month=3, day=1)


@dataclass(frozen=True)
class Clock:
    """``count`` steps of ``step`` seconds. A value covers the step that starts at its time."""

    start: datetime
    step: int
    count: int

    @cached_property
    def step_hours(self) -> float:
        return self.step / HOUR

    @property
    def end(self) -> datetime:
        return self.time(self.count)

    @cached_property
    def years(self) -> float:
        """The length in years: whole for whole calendar years, else in years of 365 days."""
        whole = self.end.year - self.start.year
        if years_after(self.start, whole) == self.end:
            return float(whole)
        return self.count * self.step / YEAR

    def time(self, index: int) -> datetime:
        return self.start + timedelta(seconds=index * self.step)

    def label(self, index: int) -> str:
        """A step's time, as messages give it."""
        return self.time(index).isoformat(" ", "minutes" if self.step % 60 == 0 else "seconds")

    def seconds(self) -> Integers:
        """Each step's start, as by ``seconds_at``."""
        return seconds_at(self.start) + np.arange(self.count, dtype=np.int64) * self.step

    def times(self) -> NDArray[np.datetime64]:
        return self.seconds().astype("datetime64[s]")

    def window(self, first: int, count: int) -> "Clock":
        return Clock(self.time(first), self.step, count)


class Months(NamedTuple):
    names: NDArray[np.datetime64]
    bounds: Integers
    """The first step of each month, and then the count of steps."""


@lru_cache(maxsize=16)
def months_of(clock: Clock) -> Months:
    """The months in which steps begin."""
    first, last = np.datetime64(clock.start, "M"), np.datetime64(clock.time(clock.count - 1), "M")
    names = np.arange(first, last + 1)
    elapsed = names.astype("datetime64[s]").astype(np.int64) - seconds_at(clock.start)
    bounds = np.append(np.maximum(-(-elapsed // clock.step), 0), clock.count)
    used = np.diff(bounds) > 0
    return Months(names[used], np.append(bounds[:-1][used], clock.count))


class Step(Numeric[int | None]):
    """A length of time that resolves to whole seconds."""

    def __init__(self, help: str, **more: Any) -> None:
        super().__init__(help, "h", POSITIVE, **{"default": None, **more})

    def parse(self, raw: Any, scope: Scope) -> int:
        seconds = self._number(raw, scope) * HOUR
        if round(seconds) < 1 or not math.isclose(seconds, round(seconds), rel_tol=1e-3):
            raise BadValueError(f"must be a whole number of seconds, not {seconds:g} s")
        if seconds > YEAR + DAY:
            raise BadValueError("must be at most a year")
        return round(seconds)


class Span(NamedTuple):
    """A length of time. Whole years follow the calendar, so they are kept apart."""

    years: int = 0
    seconds: float = 0.0


class Duration(Numeric[Span | None]):
    def parse(self, raw: Any, scope: Scope) -> Span:
        seconds = self._number(raw, scope) * HOUR
        if isinstance(raw, str) and not is_formula(raw):
            count, unit = units.split(raw)
            if unit in ("y", "yr", "yrs", "a", "year", "years"):
                return Span(int(count)) if count == int(count) else Span(0, count * YEAR)
        return Span(0, seconds)


class Run(Schema):
    """The period that is simulated."""

    start = Date("The first step's time", default=None, unset="the weather's, or 1 January")
    duration = Duration(
        "How long to run, such as '90 d' or '20 years'",
        "h",
        POSITIVE,
        default=None,
        unset="the weather's, or a year",
    )
    step = Step("The length of a step, such as '10 min'", unset="the weather's, or an hour")
    seed = WholeNumber("Change it to draw other random inputs", default=0)

    def clock(self, weather: Record | None) -> Clock:
        """The run's steps. What is not set follows the weather record."""
        start = self.start or (weather and weather.start) or datetime(COMMON_YEAR, 1, 1)
        step = self.step or (weather.step if weather else HOUR)
        span = self.duration or _span_of(weather)
        seconds = span.seconds or span.years * YEAR
        if span.years and span.years <= MOST_YEARS:
            seconds = (years_after(start, span.years) - start).total_seconds()
        count = math.floor(seconds / step + 1e-6)
        if step >= 28 * DAY and math.isclose(seconds / step, count + 1, rel_tol=0.003):
            count += 1  # A mean month or year is a little longer than some real ones.
        if count > MOST_STEPS:
            mistake = (
                f"{count:,} steps are more than the limit of 100 million; "
                "shorten the run or lengthen its step"
            )
        elif seconds > MOST_YEARS * (YEAR + DAY):
            mistake = f"a run may last at most {MOST_YEARS:,} years"
        elif count < 1:
            mistake = f"the run is shorter than its step of {step / HOUR:g} h"
        else:
            return Clock(start, step, count)
        raise DesignError([Problem(mistake, "run", "duration")])


def _span_of(weather: Record | None) -> Span:
    if not weather:
        return Span(1)
    seconds = len(weather) * weather.step
    typical = weather.start is None and seconds % YEAR == 0
    return Span(seconds // YEAR) if typical else Span(0, seconds)
