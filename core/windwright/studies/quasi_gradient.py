"""The stochastic quasi-gradient method, with adaptive step, scaling and projection.

After Uryasev and Kutliev, IIASA WP-87-7 (1987), section 3. Three things are added so that it needs
no tuning for a design. Sizes move in proportion to themselves, so units do not matter. Each slope
is measured against its recent values, so that cheap parts move as fast as dear ones. And the step
has a floor that falls slowly: by the paper's rule alone, noise shrinks it to nothing too soon.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from windwright.physics.arrays import Floats

GROWTH, SHRINK, MEMORY, SCALING_MEMORY = 2.0, 0.8, 0.2, 0.5
"""The paper's recommended a, U, Λ and α."""
FIRST_STEP, LONGEST_STEP = 0.2, 0.4
"""As shares of each size."""
_FLOOR = 0.5
"""The least step is this over the root of the iteration's number."""
_SLOPE_MEMORY = 0.05
"""Long, so that a rare bad year keeps its weight. It is shorter at first, to forget the start."""
_SMALLEST_SIZE = 0.02
"""As a share of its range, so that a size of zero can move."""


def sizes_of(point: Floats, low: Floats, high: Floats) -> Floats:
    span = high - low
    return np.clip(np.abs(point), _SMALLEST_SIZE * span, span)


def descend(
    gradient: Callable[[Floats, int], Floats], start: Floats, low: Floats, high: Floats, steps: int
) -> Iterator[Floats]:
    """Each point after ``start``. ``gradient`` gives a random estimate, anew for each iteration."""
    count = len(start)
    point, moved, scaling = start, np.zeros(count), np.full(count, 1 / count)
    step, usual_agreement, usual_slope = FIRST_STEP, 0.0, np.zeros(count)
    for iteration in range(steps):
        sizes = sizes_of(point, low, high)
        slope = gradient(point, iteration) * sizes
        slope[((point <= low) & (slope > 0)) | ((point >= high) & (slope < 0))] = 0.0
        usual_slope += (np.abs(slope) - usual_slope) * max(3 / (iteration + 3), _SLOPE_MEMORY)
        slope /= np.where(usual_slope > 0, usual_slope, 1.0) * math.sqrt(count)
        if iteration:
            # Where the slope still falls the way of the last move, that size is sped up.
            onward = slope * moved > 0
            shares = onward / onward.sum() if onward.any() else 1 / count
            scaling = SCALING_MEMORY * scaling + (1 - SCALING_MEMORY) * shares
            agreement = float(slope @ moved)
            usual_agreement += (abs(agreement) - usual_agreement) * MEMORY
            factor = GROWTH ** min(max(agreement / (usual_agreement or 1.0), -1.0), 1.0)
            step *= factor * (1.0 if agreement > 0 else SHRINK)
            step = min(max(step, _FLOOR / math.sqrt(iteration + 1)), LONGEST_STEP)
        move = np.clip(step * count * scaling * slope, -LONGEST_STEP, LONGEST_STEP)
        following = np.clip(point - move * sizes, low, high)
        moved, point = (point - following) / np.where(sizes > 0, sizes, 1.0), following
        yield point
