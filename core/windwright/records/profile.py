"""A series made of daily, weekly and yearly shapes."""

import math
import tomllib
from collections.abc import Callable, Iterator
from datetime import datetime, time
from importlib.resources import files
from typing import Any

import numpy as np

from windwright.design.schema import (
    ANY,
    SHARE,
    Axis,
    Choice,
    Curve,
    Flag,
    Number,
    Numbers,
    OptionalNumber,
)
from windwright.errors import BadValueError
from windwright.physics.arrays import Floats
from windwright.physics.distributions import density_quantiles, positive_factors
from windwright.records.clock import DAY, HOUR, Clock, Step, seconds_at
from windwright.records.series import SERIES_UNIT, Form, Request
from windwright.records.trace import Trace

SHAPES: dict[str, dict[str, Any]] = tomllib.loads(
    (files("windwright_resources") / "load-shapes.toml").read_text(encoding="utf-8")
)
MOST_VALUES = 50_000_000
RANDOM = "Random part"


def whole_days(run: Clock, step: int) -> Clock:
    """A clock from the midnight before the run to the midnight after it."""
    start = datetime.combine(run.start, time())
    days = -(-(seconds_at(run.end) - seconds_at(start)) // DAY)
    if days * DAY // step > MOST_VALUES:
        raise BadValueError(f"needs more than {MOST_VALUES:,} values over so long a run")
    return Clock(start, step, days * DAY // step)


def _held(draw: Callable[[int], Floats], seconds: int, clock: Clock) -> Floats:
    """Draws that each hold for ``seconds``, in each of the clock's steps."""
    steps = seconds // clock.step
    return draw(-(-clock.count // steps))[np.arange(clock.count) // steps]


class Profile(Form):
    """daily × weekly × yearly, scaled to ``mean`` if that is given, × noise + a random part."""

    label = "Profile"
    repeatable = True
    keys = ("shape", "daily", "weekly", "yearly", "mean")
    starter = {"mean": 1, "shape": "village"}
    mean = OptionalNumber(
        "The average over a year, before any random part is added",
        SERIES_UNIT,
        ANY,
        unset="the product of the shapes",
    )
    shape = Choice("A ready shape; the lists below replace its parts", ["flat", *SHAPES])
    daily = Numbers("Equal parts of the day from midnight, such as 24 hours", "", ANY)
    weekly = Numbers("Monday to Sunday", "", ANY, lengths=[7])
    yearly = Numbers("Twelve months, or any other count of equal parts of the year", "", ANY)
    smooth = Flag(
        "Take daily and yearly values as points at the start of their parts, joined by lines",
        default=False,
    )
    day_noise = Number(
        "Standard deviation of a random factor on each day, such as 0.1",
        "",
        SHARE,
        default=0.0,
        group=RANDOM,
    )
    step_noise = Number(
        "Standard deviation of a random factor on each noise step, such as 0.2",
        "",
        SHARE,
        default=0.0,
        group=RANDOM,
    )
    random_density = Curve(
        "A value drawn from this density is added in each noise step. Its area may be anything",
        Axis("Value", SERIES_UNIT, ANY),
        Axis("Density"),
        group=RANDOM,
        unset="nothing is added",
    )
    noise_step = Step(
        "How long each random draw holds, whatever the run's step", default=HOUR, group=RANDOM
    )
    minimum = OptionalNumber(
        "Lower values are raised to this", SERIES_UNIT, ANY, group=RANDOM, unset="no floor"
    )

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.daily is not None and DAY % len(self.daily):
            yield "daily", f"{len(self.daily)} values do not divide a day evenly"
        if self.mean is not None and self._natural_mean() <= 0:
            yield "mean", "the shapes average zero or less, so they cannot be scaled to a mean"
        if self.random_density is not None and not self.random_density[1].any():
            yield "random_density", "needs a density above zero somewhere"

    def trace(self, request: Request) -> Trace:
        step = math.gcd(DAY // len(self._part("daily")), HOUR, self.noise_step or HOUR)
        clock = whole_days(request.clock, step)
        values = self.values_on(clock)
        if self.day_noise or self.step_noise:
            values = values * self._noise(clock, request)
        if self.random_density is not None:
            shares = _held(request.random("density").random, self.noise_step or HOUR, clock)
            points, densities = self.random_density
            values = values + density_quantiles(points, densities, shares)
        if self.minimum is not None:
            values = np.maximum(values, self.minimum)
        return Trace(values, clock.step, clock.start)

    def _noise(self, clock: Clock, request: Request) -> Floats:
        """HOMER's factor: one, plus a normal draw for the day, plus another for the step."""
        days = _held(request.random("days").standard_normal, DAY, clock)
        steps = _held(request.random("steps").standard_normal, self.noise_step or HOUR, clock)
        normal = days * self.day_noise + steps * self.step_noise
        return positive_factors(normal, math.hypot(self.day_noise, self.step_noise))

    def values_on(self, clock: Clock) -> Floats:
        """The profile on a clock of whole days."""
        per_day = DAY // clock.step
        days = Clock(clock.start, DAY, clock.count // per_day)
        weekly = self._part("weekly")[(days.seconds() // DAY + 3) % 7]
        daily = self._around(self._part("daily"), (np.arange(per_day) + 0.5) / per_day)
        scale = 1.0 if self.mean is None else self.mean / self._natural_mean()
        return np.outer(weekly * self._yearly(days) * scale, daily).ravel()

    def _part(self, name: str) -> Floats:
        written: Floats | None = getattr(self, name)
        flat = [1.0] * (7 if name == "weekly" else 1)
        ready = SHAPES.get(self.shape, {}).get(name, flat)
        return np.array(ready, float) if written is None else written

    def _around(self, values: Floats, shares: Floats) -> Floats:
        """The values of a cycle at shares of the way round it."""
        if self.smooth:
            return np.interp(shares, np.arange(len(values)) / len(values), values, period=1.0)
        return values.take((shares * len(values)).astype(np.int64))

    def _yearly(self, days: Clock) -> Floats:
        values, dates = self._part("yearly"), days.times().astype("datetime64[D]")
        if len(values) == 12 and not self.smooth:
            return np.asarray(values[dates.astype("datetime64[M]").astype(np.int64) % 12])
        years = dates.astype("datetime64[Y]")
        lengths = ((years + 1).astype("datetime64[D]") - years).astype(float)
        return self._around(values, ((dates - years).astype(float) + 0.5) / lengths)

    def _natural_mean(self) -> float:
        yearly = self._yearly(Clock(datetime(2001, 1, 1), DAY, 365))
        return float(self._part("daily").mean() * self._part("weekly").mean() * yearly.mean())
