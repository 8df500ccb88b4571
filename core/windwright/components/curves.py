"""A converter's curve of output against input, from the ways in which makers state it."""

import math
from itertools import pairwise

import numpy as np

from windwright.components.primitives import UNLIMITED
from windwright.errors import BadValueError
from windwright.physics.arrays import Floats

FixedCurve = list[tuple[float, float]]
"""(input, output), after (0, 0)."""

TOLERANCE = 5e-4
"""How far, as a share of the rating, straight pieces may stray from an efficiency curve."""


def from_efficiency(efficiency: float, rating: float | None, no_load_share: float) -> FixedCurve:
    """A straight line from the no-load loss to ``efficiency`` at the rating."""
    if rating is None:
        return [(UNLIMITED, UNLIMITED * efficiency)]
    threshold = [(no_load_share * rating, 0.0)] if no_load_share else []
    return [*threshold, (rating / efficiency, rating)]


def from_efficiency_curve(table: Floats, rating: float, of_input: bool) -> FixedCurve:
    """From efficiency against load, which is input or output as a share of the rating."""
    loads, efficiencies = (row.tolist() for row in table)
    if loads[0] > 0:
        loads, efficiencies = [0.0, *loads], [efficiencies[0], *efficiencies]
    if efficiencies[-1] <= 0:
        raise BadValueError("its last efficiency must be more than 0")
    if loads[-1] < (full := 1 / efficiencies[-1] if of_input else 1.0):
        loads, efficiencies = [*loads, full], [*efficiencies, efficiencies[-1]]
    points: FixedCurve = []
    for (start, low), (end, high) in pairwise(zip(loads, efficiencies, strict=True)):
        pieces = max(1, math.ceil(math.sqrt(abs(high - low) * (end - start) / 4 / TOLERANCE)))
        if low == 0 and not of_input:
            if high == 0 or start > 0:
                raise BadValueError(
                    "an efficiency of 0 can give no output; only no load may have it"
                )
            points.append((end / high * (1 - 1e-9), 0.0))  # So the curve implies a no-load loss.
            pieces = 1
        for share in np.arange(1, pieces + 1) / pieces:
            load, efficiency = start + share * (end - start), low + share * (high - low)
            points.append(
                (load, load * efficiency) if of_input else (load / max(efficiency, 1e-9), load)
            )
    _check_rising(points)
    return cut([(float(x * rating), float(y * rating)) for x, y in points], rating)


def from_losses(table: Floats) -> FixedCurve:
    """From loss against input. Below the first point, the loss is that point's."""
    inputs, losses = (row.tolist() for row in table)
    net = [(0.0, -losses[0]), *((x, x - loss) for x, loss in zip(inputs, losses, strict=True) if x)]
    points: FixedCurve = []
    for (x0, y0), (x1, y1) in pairwise(net):
        if y0 < 0 < y1:
            points.append((x0 - y0 * (x1 - x0) / (y1 - y0), 0.0))
        points.append((x1, max(y1, 0.0)))
    _check_rising(points)
    if points[-1][1] <= 0:
        raise BadValueError("it gives nothing, since the loss is never less than the input")
    return points


def cut(points: FixedCurve, rating: float | None) -> FixedCurve:
    """The curve up to the input at which its output first reaches the rating, or its greatest."""
    most = points[-1][1] if rating is None else min(rating, points[-1][1])
    kept: FixedCurve = []
    for (x0, y0), (x1, y1) in pairwise([(0.0, 0.0), *points]):
        if y1 >= most:
            share = (most - y0) / (y1 - y0) if y1 > y0 else 0.0
            return [*kept, (x0 + share * (x1 - x0), most)]
        kept.append((x1, y1))
    return kept


def refined(points: FixedCurve, pieces: int) -> FixedCurve:
    """The same curve in at least so many pieces, ready to be bent."""
    finer: FixedCurve = []
    for (x0, y0), (x1, y1) in pairwise([(0.0, 0.0), *points]):
        count = max(1, math.ceil(pieces * (y1 - y0) / (points[-1][1] or 1) - 1e-9))
        shares = [index / count for index in range(1, count + 1)]
        finer += [(x0 + share * (x1 - x0), y0 + share * (y1 - y0)) for share in shares]
    return finer


def best_gain(points: FixedCurve) -> float:
    return max((y / x for x, y in points if x > 0), default=0.0)


def _check_rising(points: FixedCurve) -> None:
    for (x0, y0), (x1, y1) in pairwise(points):
        if x1 < x0 or y1 < y0 - 1e-12 * x1:
            raise BadValueError("it must not give less output for more input")
