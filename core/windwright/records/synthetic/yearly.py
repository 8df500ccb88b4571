"""Series that are drawn one calendar year at a time."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from windwright.errors import BadValueError
from windwright.physics.arrays import Floats
from windwright.records.clock import HOUR, Clock, months_of, seconds_at
from windwright.records.profile import MOST_VALUES
from windwright.records.recent import Recent, fingerprint
from windwright.records.series import Form, Request
from windwright.records.trace import Trace

_DRAWN: Recent[tuple[Trace, list[str]]] = Recent(lambda drawn: drawn[0].values.nbytes)


class YearlyForm(Form):
    """Each year has its own random stream, so a date's values do not depend on the run's span."""

    @property
    def own_step(self) -> int:
        return HOUR

    def year(self, clock: Clock, random: np.random.Generator, request: Request) -> Floats:
        """The values on the clock of one calendar year."""
        raise NotImplementedError

    def trace(self, request: Request) -> Trace:
        run = request.clock
        years = range(run.start.year, (run.end - timedelta(seconds=1)).year + 1)
        written = tuple((name, fingerprint(value)) for name, value in sorted(vars(self).items()))
        key = (type(self), written, request.name, request.unit, request.seed, years)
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
