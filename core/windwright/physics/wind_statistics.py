"""Statistics of a record of wind speeds in m/s at a fixed step."""

import math
from typing import NamedTuple

import numpy as np

from windwright.physics.arrays import Floats
from windwright.physics.distributions import Histogram, Weibull

CALM = 0.5
"""m/s, under which a vane's direction means nothing."""


class Fit(NamedTuple):
    distribution: Weibull
    shares: Floats
    """Of time, in each of the histogram's bins."""
    error: float
    """The root of the summed squares of the cumulative differences (Justus and others, 1978)."""


def histogram_of(speeds: Floats, bin_width: float) -> Histogram:
    """Shares of time in bins from zero up. A bin holds its lower edge and not its upper."""
    counts = np.bincount((speeds / bin_width + 1e-9).astype(np.int64))
    return Histogram(np.arange(len(counts) + 1.0) * bin_width, counts / len(speeds))


def fit_to(histogram: Histogram, distribution: Weibull) -> Fit:
    below = distribution.below(histogram.edges)
    observed = np.cumsum(histogram.weights) / histogram.weights.sum()
    return Fit(distribution, np.diff(below), math.sqrt(((observed - below[1:]) ** 2).sum()))


class Rose(NamedTuple):
    directions: Floats
    """The middle of each sector, in degrees from north."""
    speed_edges: Floats
    """The lower edge of each class of speed. The last has no upper one."""
    shares: Floats
    """Of all time, with a row for each sector and a column for each class."""
    energy: Floats
    """Each sector's share of the wind's energy."""
    calm: float


def rose_of(speeds: Floats, directions: Floats, sectors: int) -> Rose:
    edges, blowing = np.array([CALM, 3, 6, 9, 12, 15]), speeds >= CALM
    sector = np.floor(directions[blowing] * sectors / 360 + 0.5).astype(np.int64) % sectors
    cell = sector * len(edges) + np.searchsorted(edges, speeds[blowing], side="right") - 1
    counts = np.bincount(cell, minlength=sectors * len(edges)).reshape(sectors, -1)
    energy = np.bincount(sector, speeds[blowing] ** 3, sectors)
    middles = np.arange(sectors) * 360 / sectors
    calm = 1 - float(blowing.mean())
    return Rose(middles, edges, counts / len(speeds), energy / (energy.sum() or 1.0), calm)


class Shear(NamedTuple):
    heights: Floats
    means: Floats
    exponent: float
    roughness_length: float | None
    """m. None where the wind does not rise with height."""


def shear_of(heights: Floats, means: Floats) -> Shear:
    """The power law and the log law through mean speeds at two or more heights."""
    exponent = np.polyfit(np.log(heights), np.log(means), 1)[0]
    slope, intercept = np.polyfit(np.log(heights), means, 1)
    roughness = math.exp(-intercept / slope) if slope > 1e-9 else None
    return Shear(heights, means, float(exponent), roughness)


class Lulls(NamedTuple):
    """Unbroken spells of wind under a speed, and the power law of their lengths.

    P(longer than t) = (t / shortest) ^ (1 - exponent): Corotis and others (1978), as in equations
    4.32 to 4.37 of Abarikwu and Meroney (1980).
    """

    speed: float
    hours: Floats
    """Each lull's length, from the shortest to the longest."""
    share_of_time: float
    shortest: float
    """t₀ in hours: half a step, the least that the record can show."""
    exponent: float | None
    """b. None if there is no lull."""

    def observed(self, hours: Floats) -> Floats:
        """The share of lulls that are longer than each of these."""
        longer = len(self.hours) - np.searchsorted(self.hours, hours, side="right")
        return longer / max(len(self.hours), 1)

    def fitted(self, hours: Floats) -> Floats:
        """The same share by the power law."""
        if self.exponent is None:
            return np.zeros(len(hours))
        return np.asarray(np.maximum(hours / self.shortest, 1.0) ** (1 - self.exponent))


def lulls_of(speeds: Floats, step_hours: float, under: float) -> Lulls:
    calm = speeds < under
    changes = np.flatnonzero(np.diff(calm, prepend=False, append=False))
    hours, shortest = np.sort(changes[1::2] - changes[::2]) * step_hours, step_hours / 2
    exponent = 1 + 1 / float(np.log(hours / shortest).mean()) if len(hours) else None
    return Lulls(under, hours, float(calm.mean()), shortest, exponent)
