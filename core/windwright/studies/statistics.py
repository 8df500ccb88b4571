"""Estimates from independent draws, each with its 95% confidence interval."""

import math
from collections.abc import Sequence
from typing import TypedDict

import numpy as np

CONFIDENCE = 0.95
_UPPER = (1 + CONFIDENCE) / 2


class Estimate(TypedDict):
    """An end is None where there are too few draws to set it."""

    value: float
    low: float | None
    high: float | None


def mean(values: Sequence[float]) -> Estimate:
    """By Student's t."""
    from scipy.special import stdtrit

    count, middle = len(values), float(np.mean(values))
    if count < 2:
        return Estimate(value=middle, low=None, high=None)
    half = float(stdtrit(count - 1, _UPPER) * np.std(values, ddof=1) / math.sqrt(count))
    return Estimate(value=middle, low=middle - half, high=middle + half)


def percentile(values: Sequence[float], share: float) -> Estimate:
    """Between two order statistics, which holds for any distribution (Conover 1999, 3.2)."""
    from scipy.special import bdtr

    rising, count = sorted(values), len(values)
    at_most = bdtr(np.arange(count + 1), count, share)
    low, high = int(np.searchsorted(at_most, 1 - _UPPER)) - 1, int(np.searchsorted(at_most, _UPPER))
    return Estimate(
        value=float(np.quantile(rising, share)),
        low=rising[low] if low >= 0 else None,
        high=rising[high] if high < count else None,
    )


def chance(hits: int, count: int) -> Estimate:
    """By Wilson's score interval (1927), which stays honest when all or none hit."""
    from scipy.special import ndtri

    squared, share = float(ndtri(_UPPER)) ** 2, hits / count
    middle = (hits + squared / 2) / (count + squared)
    half = math.sqrt(squared * (hits * (1 - share) + squared / 4)) / (count + squared)
    return Estimate(value=share, low=max(0.0, middle - half), high=min(1.0, middle + half))
