"""Probability distributions of wind speed and of other random inputs."""

import math
from typing import NamedTuple, Self

import numpy as np

from windwright.physics.arrays import Floats, Integers

RAYLEIGH_SHAPE = 2.0
_SHAPES = (0.1, 100.0)


class Weibull(NamedTuple):
    """P(v > x) = exp(-(x / scale) ^ shape). Justus, Winds and Wind System Performance, 1978."""

    shape: float
    scale: float

    @classmethod
    def of_mean(cls, mean: float, shape: float = RAYLEIGH_SHAPE) -> Self:
        return cls(shape, mean / math.gamma(1 + 1 / shape))

    @classmethod
    def of_moments(cls, mean: float, deviation: float) -> Self:
        """The one with this mean and standard deviation."""
        return cls.of_mean(mean, weibull_shape(1 + (deviation / mean) ** 2))

    @property
    def mean(self) -> float:
        return self.scale * math.gamma(1 + 1 / self.shape)

    def below(self, speeds: Floats) -> Floats:
        """The share of time under each speed."""
        return np.asarray(-np.expm1(-((speeds / self.scale) ** self.shape)))

    def quantiles(self, shares: Floats) -> Floats:
        return np.asarray(self.scale * (-np.log1p(-shares)) ** (1 / self.shape))


def weibull_spread(shape: float) -> float:
    """The mean square over the squared mean."""
    return math.gamma(1 + 2 / shape) / math.gamma(1 + 1 / shape) ** 2


def weibull_shape(spread: float) -> float:
    """The inverse of ``weibull_spread``, held between 0.1 and 100."""
    low, high = _SHAPES
    for _ in range(50):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if weibull_spread(middle) > spread else (low, middle)
    return low


class Histogram(NamedTuple):
    """Values spread evenly within each bin. ``weights`` need not sum to anything."""

    edges: Floats
    weights: Floats

    @property
    def mean(self) -> float:
        return float(np.average((self.edges[1:] + self.edges[:-1]) / 2, weights=self.weights))

    def quantiles(self, shares: Floats) -> Floats:
        index, within = _bins(self.weights, shares)
        return np.asarray(self.edges[index] + within * np.diff(self.edges)[index])


def density_quantiles(values: Floats, densities: Floats, shares: Floats) -> Floats:
    """The quantiles of a density that is linear between its points and has any total."""
    densities = densities / densities.max()
    index, within = _bins((densities[1:] + densities[:-1]) * np.diff(values), shares)
    first, last = densities[index], densities[index + 1]
    # The root of the trapezium's quadratic, in the form that holds for a level top too.
    divisor = first + np.sqrt(first**2 + within * (last**2 - first**2))
    along = within * (first + last) / np.maximum(divisor, 1e-300)
    return np.asarray(values[index] + along * np.diff(values)[index])


def _bins(weights: Floats, shares: Floats) -> tuple[Integers, Floats]:
    """The bin in which each share, from 0 to under 1, falls, and how far through it."""
    running = np.concatenate([[0.0], np.cumsum(weights)])
    running /= running[-1]
    index = np.searchsorted(running, shares, side="right") - 1
    return index, (shares - running[index]) / np.diff(running)[index]


def autoregressive(noise: Floats, correlation: float) -> Floats:
    """A first-order series of unit variance, from independent standard normal draws."""
    series = noise * math.sqrt(1 - correlation**2)
    series[0] = noise[0]
    # Doubling the reach in each pass needs a few array operations in place of a loop over steps.
    reach, weight = 1, correlation
    while reach < len(series) and weight > 1e-9:
        series[reach:] += weight * series[:-reach]
        reach, weight = reach * 2, weight * weight
    return series


def autocorrelation(values: Floats, lag: int = 1) -> float | None:
    """The correlation of values that are ``lag`` steps apart. None if they do not vary."""
    if len(values) <= lag or values.min() == values.max():
        return None
    deviations = values - values.mean()
    return float((deviations[lag:] * deviations[:-lag]).sum() / (deviations**2).sum())


def positive_factors(normal: Floats, deviation: float) -> Floats:
    """1 + ``normal``, which has this deviation, cut off at zero and still averaging one."""
    reach = 1 / deviation
    kept = 0.5 * math.erfc(-reach / math.sqrt(2))
    mean = kept + deviation * math.exp(-reach * reach / 2) / math.sqrt(2 * math.pi)
    return np.maximum(1 + normal, 0.0) / mean
