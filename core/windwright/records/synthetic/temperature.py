"""Synthetic air temperature: the seasons, a daily cycle, and warm and cold spells."""

import numpy as np

from windwright.design.schema import Number, Range
from windwright.physics.arrays import Floats
from windwright.physics.distributions import autoregressive
from windwright.records.clock import DAY, HOUR, Clock, months_of
from windwright.records.series import Request
from windwright.records.synthetic.yearly import Monthly, YearlyForm, twelve

_USUAL_RANGE = 10.0
_SPELL_PERSISTENCE = 0.67
"""From one day to the next, as in Richardson's weather generator (1981)."""


class SyntheticTemperature(YearlyForm):
    """A smooth year that keeps each month's mean, with a cosine for each day."""

    label = "Temperature from monthly means"
    keys = ("monthly_temperatures",)
    suits = ("°C",)
    starter = {
        "monthly_temperatures": [1, 2, 6, 11, 16, 20, 22, 21, 17, 12, 6, 2],
        "daily_range": 9,
        "day_deviation": 3,
    }

    monthly_temperatures = Monthly("The mean, January to December", "°C", Range(-80, 50))
    daily_range = Monthly(
        "From a day's lowest to its highest: one value or twelve",
        "K",
        Range(0, 40),
        unset=f"{_USUAL_RANGE:g}",
    )
    peak_hour = Number("The warmest time of day", "h", Range(0, 24), default=15.0)
    day_deviation = Number(
        "Standard deviation of warm and cold spells, which last a few days",
        "K",
        Range(0, 10),
        default=0.0,
    )

    def year(self, clock: Clock, random: np.random.Generator, request: Request) -> Floats:
        assert self.monthly_temperatures is not None
        bounds, middles = months_of(clock).bounds, np.arange(clock.count) + 0.5
        days = autoregressive(random.standard_normal(clock.count // 24), _SPELL_PERSISTENCE)
        spells = np.interp(middles, np.arange(len(days)) * 24 + 12, days * self.day_deviation)
        ranges = twelve(_USUAL_RANGE if self.daily_range is None else self.daily_range)
        cycle = np.cos(2 * np.pi * (middles - self.peak_hour) * HOUR / DAY)
        weather = spells + cycle * np.repeat(ranges, np.diff(bounds)) / 2

        def monthly(values: Floats) -> Floats:
            return np.asarray(np.add.reduceat(values, bounds[:-1], axis=-1) / np.diff(bounds))

        # Lines through the means themselves would flatten the peaks, so their corners are solved.
        centres = (bounds[1:] + bounds[:-1]) / 2
        lines = np.array(
            [np.interp(middles, centres, one, period=clock.count) for one in np.eye(12)]
        )
        corners = np.linalg.solve(monthly(lines).T, self.monthly_temperatures - monthly(weather))
        return np.asarray(np.interp(middles, centres, corners, period=clock.count) + weather)
