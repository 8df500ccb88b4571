"""Series that are drawn one calendar year at a time."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from windwright.design.schema import Numbers, Range, Scope
from windwright.errors import BadValueError
from windwright.physics.arrays import Floats
from windwright.records.clock import HOUR, Clock, months_of, seconds_at
from windwright.records.profile import MOST_VALUES
from windwright.records.recent import Recent, fingerprint
from windwright.records.series import Form, Request
from windwright.records.trace import Trace

YEARS = "From year to year"
_DRAWN: Recent[tuple[Trace, list[str]]] = Recent(lambda drawn: drawn[0].values.nbytes)


class Monthly(Numbers):
    """One number for the whole year, or twelve."""

    def __init__(self, help: str, unit: str, allowed: Range, **more: Any) -> None:
        super().__init__(help, unit, allowed, lengths=[1, 12], **more)

    def parse(self, raw: Any, scope: Scope) -> Floats:
        if isinstance(raw, list | tuple):
            return super().parse(raw, scope)
        return np.array([self._number(raw, scope)])


class YearlyForm(Form):
    """Each year has its own random stream, so a date's values do not depend on the run's span."""

    @property
    def own_step(self) -> int:
        return HOUR

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if HOUR % self.own_step or self.own_step < 60:
            yield "step", "must divide an hour evenly, and be a minute or more"

    def year(self, clock: Clock, random: np.random.Generator, request: Request) -> Floats:
        """The values on the clock of one calendar year."""
        raise NotImplementedError

    def trace(self, request: Request) -> Trace:
        run = request.clock
        years = range(run.start.year, (run.end - timedelta(seconds=1)).year + 1)
        key = (fingerprint(self), request.name, request.unit, request.seed, years)
        trace, warnings = _DRAWN.get(key, lambda: self._draw(request, years))
        for warning in warnings:
            request.warn(warning)
        return trace

    def _draw(self, request: Request, years: range) -> tuple[Trace, list[str]]:
        clocks = [_calendar_year(year, self.own_step) for year in years]
        if sum(clock.count for clock in clocks) > MOST_VALUES:
            raise BadValueError(f"needs more than {MOST_VALUES:,} values over so long a run")
        warnings: list[str] = []
        request = replace(request, warn=warnings.append)
        values = [self.year(c, request.random(str(c.start.year)), request) for c in clocks]
        trace = Trace(np.concatenate(values), self.own_step, clocks[0].start)
        return trace, list(dict.fromkeys(warnings))


def _calendar_year(year: int, step: int) -> Clock:
    start = datetime(year, 1, 1)
    return Clock(start, step, (seconds_at(datetime(year + 1, 1, 1)) - seconds_at(start)) // step)


def month_slices(clock: Clock) -> Iterator[slice]:
    bounds = months_of(clock).bounds.tolist()
    return map(slice, bounds[:-1], bounds[1:])


def twelve(values: Floats | float) -> list[float]:
    """A value for each month, from one or from twelve."""
    monthly: list[float] = np.broadcast_to(values, 12).tolist()
    return monthly


def middle_shares(count: int) -> Floats:
    """The middles of ``count`` equal parts of 0 to 1: where to sample a distribution evenly."""
    return (np.arange(count) + 0.5) / count


def in_order_of(pattern: Floats, rising: Floats) -> Floats:
    """The ``rising`` values, arranged to rise and fall as ``pattern`` does."""
    arranged = np.empty(len(pattern))
    arranged[pattern.argsort()] = rising
    return arranged


def varied_months(random: np.random.Generator, yearly: float, monthly: float) -> Floats:
    """Twelve lognormal factors that average one, from the deviations of a year and a month."""
    variances = np.log1p(np.array([yearly] + [monthly] * 12) ** 2)
    factors = np.exp(random.standard_normal(13) * np.sqrt(variances) - variances / 2)
    return np.asarray(factors[0] * factors[1:])
