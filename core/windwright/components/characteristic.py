"""A curve that shows how a component behaves, for the inspector to plot."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from windwright.design.expression import Expression, Quantity, evaluate, in_order
from windwright.physics.arrays import Floats


class Scale(NamedTuple):
    """An axis and the values along it. The unit ``%`` marks shares from 0 to 1."""

    label: str
    unit: str
    values: Floats


class Characteristic(NamedTuple):
    title: str
    x: Scale
    y: Scale
    note: str = ""
    """What it assumes, in a sentence."""


def wind_speeds(fastest: float) -> Scale:
    """From calm to a little beyond a speed, in steps of 0.05 m/s."""
    return Scale("Wind speed at the hub", "m/s", np.arange(round(fastest + 2) * 20 + 1) / 20)


def along(x: Scale, function: Callable[[Quantity], Quantity]) -> Floats:
    """A component's own physics, which is written for quantities, worked out along an axis."""
    leaf = Expression()
    result = function(leaf)
    values: dict[Any, Any] = {leaf: x.values}
    evaluate(in_order([result]), values)
    return np.array(np.broadcast_to(values.get(result, result), len(x.values)), float)
