"""Synthetic wind: a month's speeds come from its distribution, and their order is random.

The order follows an autoregressive normal series plus a daily cycle, the method that HOMER made
usual. Mapping it onto the distribution by rank gives each month exactly its mean and its shape.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from windwright.design.schema import (
    POSITIVE,
    Number,
    Numbers,
    OptionalNumber,
    Range,
)
from windwright.physics.arrays import Floats
from windwright.physics.distributions import (
    RAYLEIGH_SHAPE,
    Histogram,
    Weibull,
    autocorrelation,
    autoregressive,
    weibull_shape,
    weibull_spread,
)
from windwright.records.clock import DAY, HOUR, Clock, Step, months_of
from windwright.records.series import Request
from windwright.records.synthetic.yearly import (
    YEARS,
    Monthly,
    YearlyForm,
    in_order_of,
    middle_shares,
    month_slices,
    twelve,
    varied_months,
)

MEAN_SPEED = Range(0, 30, above=True)
WEIBULL_SHAPE = Range(1, 10)
PATTERN = "Pattern in time"
_STRONGEST_CYCLE = 1.25
"""In standard deviations. At the square root of two, nothing would be left to chance."""
_MOST_PERSISTENT = 0.9999


class SyntheticWind(YearlyForm):
    """What all forms of synthetic wind share: how their speeds follow each other."""

    suits = ("m/s",)

    autocorrelation = Number(
        "Of speeds an hour apart: 0.8 in rough country, 0.95 on open plains and at sea",
        "",
        Range(0, 0.99),
        default=0.85,
        group=PATTERN,
    )
    daily_strength = Number(
        "How far the windiest hour of the day lies above the mean, as a share of it",
        "",
        Range(0, 0.6),
        default=0.25,
        group=PATTERN,
        label="Daily cycle",
    )
    peak_hour = Number("The windiest time of day", "h", Range(0, 24), default=15.0, group=PATTERN)
    step = Step("How long each speed holds: an hour, or a part of one", default=HOUR, group=PATTERN)
    yearly_variation = Number(
        "Standard deviation of a factor on each whole year; 0.06 is usual",
        "",
        Range(0, 0.3),
        default=0.0,
        group=YEARS,
    )
    monthly_variation = Number(
        "Standard deviation of a further factor on each month; 0.1 is usual",
        "",
        Range(0, 0.5),
        default=0.0,
        group=YEARS,
    )

    def distributions(self, clock: Clock, request: Request) -> Sequence[Weibull | Histogram]:
        """One for each month."""
        raise NotImplementedError

    @property
    def own_step(self) -> int:
        return self.step or HOUR

    def year(self, clock: Clock, random: np.random.Generator, request: Request) -> Floats:
        factors = varied_months(random, self.yearly_variation, self.monthly_variation)
        counts = np.diff(months_of(clock).bounds)
        months = list(map(_rising_speeds, self.distributions(clock, request), counts))
        amplitudes = np.repeat([self._amplitude(speeds, request) for speeds in months], counts)
        hours = (clock.seconds() % DAY + clock.step / 2) / HOUR
        cycle = amplitudes * np.cos(2 * np.pi * (hours - self.peak_hour) / 24)
        chance, noise = np.sqrt(1 - amplitudes**2 / 2), random.standard_normal(clock.count)

        def arranged(persistence: float) -> Floats:
            pattern = cycle + chance * autoregressive(noise, persistence**clock.step_hours)
            parts = (pattern[month] for month in month_slices(clock))
            return np.concatenate(list(map(in_order_of, parts, months)))

        return self._persistent(arranged, request) * np.repeat(factors, counts)

    def _amplitude(self, speeds: Floats, request: Request) -> float:
        """The daily cycle, in standard deviations of the month's speeds."""
        swing, deviation = self.daily_strength * float(speeds.mean()), float(speeds.std())
        if swing <= _STRONGEST_CYCLE * deviation:
            return swing / deviation if swing else 0.0
        request.warn("the speeds vary too little for so strong a daily cycle, so it is weaker")
        return _STRONGEST_CYCLE

    def _persistent(self, arranged: Callable[[float], Floats], request: Request) -> Floats:
        """The arrangement with the wanted autocorrelation, to which cycle and seasons add."""
        wanted = persistence = self.autocorrelation
        for _ in range(12):
            speeds = arranged(persistence)
            found = autocorrelation(speeds, HOUR // self.own_step) or 0.0
            # What the correlation lacks of one is nearly in proportion to what persistence lacks.
            better = 1 - (1 - persistence) * (1 - wanted) / (1 - found)
            better = min(max(better, 0.0), _MOST_PERSISTENT)
            if abs(found - wanted) < 0.002 or better == persistence:
                break
            persistence = better
        if abs(found - wanted) > max(0.05 * wanted, 0.03):
            side = "above" if found > wanted else "below"
            request.warn(f"the daily cycle and seasons keep the autocorrelation {side} {wanted:g}")
        return speeds


def _rising_speeds(distribution: Weibull | Histogram, count: int) -> Floats:
    speeds = distribution.quantiles(middle_shares(count))
    return speeds * (distribution.mean / max(float(speeds.mean()), 1e-300))


class WindFromMeans(SyntheticWind):
    """Wind from its annual mean or twelve monthly ones, with a Weibull or Rayleigh shape."""

    label = "Wind from mean speeds"
    keys = ("weibull_mean", "monthly_means")
    starter = {"weibull_mean": 6.5}

    weibull_mean = OptionalNumber(
        "Over a year. Monthly means, if they are given too, are scaled to it",
        "m/s",
        MEAN_SPEED,
        label="Annual mean",
        unset="that of the months",
    )
    monthly_means = Numbers(
        "January to December", "m/s", MEAN_SPEED, lengths=[12], unset="the same all year"
    )
    weibull_k = Number(
        "Shape of the whole year's distribution: 2 is Rayleigh, 3 steady trade winds",
        "",
        WEIBULL_SHAPE,
        default=RAYLEIGH_SHAPE,
        label="Weibull k",
    )

    def distributions(self, clock: Clock, request: Request) -> list[Weibull]:
        counts = np.diff(months_of(clock).bounds)
        means = np.ones(12) if self.monthly_means is None else self.monthly_means
        annual = float(np.average(means, weights=counts))
        # The seasons supply part of the year's spread, so each month has less than the whole.
        seasons = float(np.average((means / annual) ** 2, weights=counts))
        shape = weibull_shape(weibull_spread(self.weibull_k) / seasons)
        if shape > WEIBULL_SHAPE.high + 1e-6:
            request.warn(f"the months differ too much for a year with k = {self.weibull_k:g}")
            shape = WEIBULL_SHAPE.high
        scale = (self.weibull_mean or annual) / annual
        return [Weibull.of_mean(mean * scale, shape) for mean in twelve(means)]


class WindFromWeibull(SyntheticWind):
    """Wind from the Weibull scale and shape of each month."""

    label = "Wind from Weibull parameters"
    keys = ("weibull_scale",)
    starter = {"weibull_scale": [8.4, 8.2, 8, 7.4, 6.8, 6.2, 5.9, 6, 6.7, 7.4, 8, 8.3]}

    weibull_scale = Monthly("c, for the year or for each month", "m/s", MEAN_SPEED)
    weibull_k = Monthly(
        "Shape within a month: one value or twelve",
        "",
        WEIBULL_SHAPE,
        label="Weibull k",
        unset="2, Rayleigh",
    )

    def distributions(self, clock: Clock, request: Request) -> list[Weibull]:
        assert self.weibull_scale is not None
        shapes = twelve(RAYLEIGH_SHAPE if self.weibull_k is None else self.weibull_k)
        return list(map(Weibull, shapes, twelve(self.weibull_scale)))


class WindFromHistogram(SyntheticWind):
    """Wind from the time that was measured in each range of speed."""

    label = "Wind from a histogram"
    keys = ("histogram",)
    starter = {"histogram": [7, 18, 23, 21, 15, 9, 4, 2, 1], "bin_width": 2}

    histogram = Numbers("Time in each range of speed, from zero up: hours, percent or shares")
    bin_width = Number("Of each range", "m/s", POSITIVE, default=1.0)
    seasons = Numbers(
        "Relative mean of each month. The histogram is stretched to each, keeping the year's mean",
        "",
        POSITIVE,
        lengths=[12],
        group=PATTERN,
        unset="the same all year",
    )

    def conflicts(self) -> Iterator[tuple[str, str]]:
        yield from super().conflicts()
        if self.histogram is not None and not self.histogram.any():
            yield "histogram", "needs some time in at least one range"

    def distributions(self, clock: Clock, request: Request) -> list[Histogram]:
        assert self.histogram is not None
        edges = np.arange(len(self.histogram) + 1) * self.bin_width
        seasons = np.ones(12) if self.seasons is None else self.seasons
        stretches = seasons / np.average(seasons, weights=np.diff(months_of(clock).bounds))
        return [Histogram(edges * stretch, self.histogram) for stretch in stretches]
