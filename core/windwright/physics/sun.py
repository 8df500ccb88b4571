"""The sun above the atmosphere, and how its light on the ground varies by day and by hour.

The equations are those of Duffie and Beckman, Solar Engineering of Thermal Processes, chapters 1
and 2. They serve to make and to spread radiation; a PV array takes the sun's place from pvlib.
"""

import math
from typing import NamedTuple

import numpy as np

from windwright.physics.arrays import Floats

SOLAR_CONSTANT = 1367.0
"""W/m²."""
_DAY = 86400.0


class Place(NamedTuple):
    latitude: float
    longitude: float
    utc_offset: float
    elevation: float = 0.0


class Daylight(NamedTuple):
    extraterrestrial: Floats
    """W/m² on a level surface above the atmosphere."""
    usual: Floats
    """In proportion to the global radiation on an average day (Collares-Pereira and Rabl, 1979)."""
    sunset: Floats
    """The day's sunset angle, in radians from noon."""


def daylight(place: Place, starts: Floats, step: float) -> Daylight:
    """Means over intervals of an hour or less. Starts are seconds of standard time from 1970."""
    middles = starts + step / 2
    declination, lead, strength = _orbit(middles / _DAY - place.utc_offset / 24)
    solar_time = middles + lead + (place.longitude / 15 - place.utc_offset) * 3600
    angle, half = 2 * np.pi * (solar_time % _DAY / _DAY - 0.5), np.pi * step / _DAY
    latitude = math.radians(place.latitude)
    level, swing = (
        math.sin(latitude) * np.sin(declination),
        math.cos(latitude) * np.cos(declination),
    )
    sunset = np.arccos(np.clip(-level / swing, -1, 1))
    # Under the midnight sun an interval may reach past the angle of midnight.
    limit = np.where(sunset < np.pi, sunset, np.inf)
    first, last = np.clip(angle - half, -limit, limit), np.clip(angle + half, -limit, limit)
    height = (level * (last - first) + swing * (np.sin(last) - np.sin(first))) / (2 * half)
    above = np.maximum(strength * height, 0.0)
    season = np.sin(sunset - np.pi / 3)
    weight = 0.409 + 0.5016 * season + (0.6609 - 0.4767 * season) * np.cos(angle)
    return Daylight(above, above * np.maximum(weight, 0.05), sunset)


def _orbit(days: Floats) -> tuple[Floats, Floats, Floats]:
    """Declination, the sundial's lead in seconds, and W/m² facing the sun (Spencer, 1971)."""
    # The orbit changes slowly, so it is worked out once a day and interpolated.
    whole = np.arange(math.floor(days[0]), math.ceil(days[-1]) + 1.0)
    turn = 2 * np.pi * whole / 365.2422
    terms = np.array([turn * 0 + 1, *(f(n * turn) for n in (1, 2, 3) for f in (np.cos, np.sin))])
    series = (
        np.array([0.006918, -0.399912, 0.070257, -0.006758, 0.000907, -0.002697, 0.00148]),
        np.array([0.000075, 0.001868, -0.032077, -0.014615, -0.04089, 0, 0]) * 229.2 * 60,
        np.array([1.00011, 0.034221, 0.00128, 0.000719, 0.000077, 0, 0]) * SOLAR_CONSTANT,
    )
    declination, lead, strength = (np.interp(days, whole, each @ terms) for each in series)
    return declination, lead, strength


def spread(means: Floats, weights: Floats) -> Floats:
    """Each mean shared among its equal parts by their weights, evenly where all are zero."""
    parts = weights.reshape(len(means), -1)
    average = parts.mean(axis=1, keepdims=True)
    shares = np.divide(parts, average, out=np.ones_like(parts), where=average > 0)
    return np.asarray((shares * means[:, None]).ravel())


def diffuse_share(clearness: Floats, sunset: Floats, monthly: bool) -> Floats:
    """Of a day's global radiation, or of a month's mean (Erbs, Klein and Duffie, 1982)."""
    if monthly:
        held = np.clip(clearness, 0.15, 0.8)
        winter = np.polyval([-2.137, 4.189, -3.560, 1.391], held)
        summer = np.polyval([-1.821, 3.427, -3.022, 1.311], held)
    else:
        winter = np.polyval([9.3879, -11.9514, 2.4495, -0.2727, 1], np.minimum(clearness, 0.715))
        summer = np.polyval([0.8448, -2.5557, 0.2832, 1], np.minimum(clearness, 0.722))
    return np.minimum(np.where(sunset <= math.radians(81.4), winter, summer), 1.0)


def daily_clearness(mean: float, shares: Floats) -> Floats:
    """Quantiles of the days' clearness in a month (Bendt, Collares-Pereira and Rabl, 1981).

    The density is exponential between a dullest and a clearest day, with the month's mean. The
    clearest is that of Hollands and Huget (1983).
    """
    mean = max(mean, 1e-12)
    low = min(0.05, mean / 2)
    high = max(0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8, mean + min(0.02, mean))
    rates = np.linspace(-60, 60, 1200)  # An even count leaves out zero, where the mean is 0 / 0.
    rate = float(np.interp((mean - low) / (high - low), -1 / np.expm1(-rates) - 1 / rates, rates))
    along = np.log1p(shares * math.expm1(rate)) / rate if rate else shares
    return np.asarray(low + (high - low) * along)
