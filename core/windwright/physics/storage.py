"""Sizing a store from what it could gain in each period, which is negative where it must give.

The record is taken to repeat, so that no store lives on what it starts with.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from windwright.physics.arrays import Floats


def sequent_peak(gains: Floats) -> float:
    """The deepest fall of the mass curve over the record run twice (Assam, 1986, 3.5.2)."""
    mass = np.concatenate([[0.0], np.cumsum(np.tile(gains, 2))])
    return float((np.maximum.accumulate(mass) - mass).max())


def behaviour(gains: Floats, capacity: float) -> tuple[float, Floats]:
    """The level at which the record begins and ends, and each period's shortage (3.5.3)."""
    shortages, walk = np.empty(len(gains)), _compiled_walk()
    # One pass from full, or from empty if the record loses, ends on the level that repeats.
    start = walk(gains, capacity, capacity if gains.sum() >= 0 else 0.0, shortages)
    walk(gains, capacity, start, shortages)
    return start, shortages


def _walk(gains: Floats, capacity: float, level: float, shortages: Floats) -> float:
    for index in range(len(gains)):
        level += gains[index]
        shortages[index] = max(-level, 0.0)
        level = min(max(level, 0.0), capacity)
    return level


@cache
def _compiled_walk() -> Callable[[Floats, float, float, Floats], float]:
    import numba

    compiled: Callable[[Floats, float, float, Floats], float] = numba.njit(nogil=True)(_walk)
    return compiled
