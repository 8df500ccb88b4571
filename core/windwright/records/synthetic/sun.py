"""Synthetic sun: dull and clear days around each month's mean, and passing cloud within them."""

import calendar
from datetime import datetime

import numpy as np

from windwright.design.record import COMMON_YEAR
from windwright.design.schema import Number, Range
from windwright.errors import BadValueError
from windwright.physics.arrays import Floats
from windwright.physics.distributions import autoregressive
from windwright.physics.sun import Place, daily_clearness, daylight, spread
from windwright.records.clock import DAY, HOUR, Clock
from windwright.records.series import PlacedForm, Request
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

CLEAREST = 0.85
"""The share of the radiation above the atmosphere that no month or day exceeds."""
CLEAREST_HOUR = 0.9
_TWILIGHT = 0.1
"""kWh/m² a day that tables may show near the polar night, beyond what the sun's height allows."""
_DAY_PERSISTENCE = 0.29
_HOUR_PERSISTENCE = 0.54
"""These two, and the deviation of an hour's clearness, are from Graham and Hollands, 1990."""


def usual_sun(latitude: float) -> list[float]:
    """Monthly means in kWh/m² a day for a sky that lets half of the sun through, as many do."""
    year = Clock(datetime(COMMON_YEAR, 1, 1), HOUR, 365 * 24)
    above = daylight(Place(latitude, 0.0, 0.0), year.seconds().astype(float), HOUR).extraterrestrial
    return [round(float(above[month].mean()) * 24 / 1000 / 2, 1) for month in month_slices(year)]


class SyntheticSun(YearlyForm, PlacedForm):
    """Global radiation from its monthly means and the site's latitude."""

    label = "Sun from monthly means"
    keys = ("monthly_sun",)
    suits = ("W/m²",)
    starter = {"monthly_sun": [2.0, 2.8, 3.9, 5.0, 5.8, 6.3, 6.3, 5.6, 4.5, 3.3, 2.2, 1.8]}

    monthly_sun = Monthly(
        "Radiation on level ground in an average day, January to December",
        "kWh/m²/d",
        Range(0, 13),
    )
    monthly_variation = Number(
        "Standard deviation of a random factor on each month; 0.08 is usual",
        "",
        Range(0, 0.5),
        default=0.0,
        group=YEARS,
    )

    def year(self, clock: Clock, random: np.random.Generator, request: Request) -> Floats:
        if self.place is None:
            raise BadValueError("monthly_sun is for site.ghi, and needs site.latitude")
        light = daylight(self.place, clock.seconds().astype(float), clock.step)
        above = light.extraterrestrial.reshape(-1, 24).mean(axis=1)
        days = self._days(above, Clock(clock.start, DAY, len(above)), random)
        clearness = np.repeat(days / np.maximum(above, 1e-9), 24)
        cloud = autoregressive(random.standard_normal(clock.count), _HOUR_PERSISTENCE)
        cloud *= 0.16 * np.sin(np.pi * clearness / CLEAREST_HOUR) * light.extraterrestrial
        usual = spread(days, light.usual)
        hours = np.maximum(usual + cloud, 0.1 * usual)
        return _capped(days, hours, CLEAREST_HOUR * light.extraterrestrial)

    def _days(self, above: Floats, clock: Clock, random: np.random.Generator) -> Floats:
        """Each day's mean in W/m², given that above the atmosphere."""
        assert self.monthly_sun is not None
        factors = varied_months(random, 0.0, self.monthly_variation)
        pattern = autoregressive(random.standard_normal(clock.count), _DAY_PERSISTENCE)
        days = np.zeros(clock.count)
        months = zip(month_slices(clock), twelve(self.monthly_sun), strict=True)
        for index, (month, given) in enumerate(months):
            most = CLEAREST * float(above[month].mean())
            self._check(index, given, most * 24 / 1000)
            if mean := min(given * factors[index] * 1000 / 24, most):
                rising = daily_clearness(CLEAREST * mean / most, middle_shares(len(days[month])))
                drawn = in_order_of(pattern[month], rising) * above[month]
                days[month] = _capped(np.array([mean]), drawn, CLEAREST * above[month])
        return days

    def _check(self, month: int, given: float, most: float) -> None:
        if self.place and given > most + _TWILIGHT:
            raise BadValueError(
                f"{given:g} kWh/m² a day in {calendar.month_name[month + 1]} is more than the "
                f"{most:.1f} of a cloudless sky at latitude {self.place.latitude:g}°; "
                "check the unit and the latitude's sign"
            )


def _capped(means: Floats, weights: Floats, ceilings: Floats) -> Floats:
    """``spread``, with what overshoots a ceiling handed to the parts that have room."""
    values = np.minimum(spread(means, weights), ceilings)
    lacking = np.maximum(means - values.reshape(len(means), -1).mean(axis=1), 0.0)
    return np.minimum(values + spread(lacking, ceilings - values), ceilings)
