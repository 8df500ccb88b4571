"""The flow that goes with a water power, as levels move and friction grows within a step."""

from typing import NamedTuple, Self

import numpy as np

from windwright.components.curves import FixedCurve, refined
from windwright.components.water.waterway import Waterway
from windwright.design.expression import Quantity, apply, lookup, maximum, minimum
from windwright.physics.arrays import Floats
from windwright.physics.hydraulics import FLOWS, LIFT_PER_KWH

LEAST_HEAD = 0.01
TOLERANCE = 1e-3
"""The share of the flow that straight pieces may lose beside the curve that friction bends."""
_MOST_FRICTION = 2000.0
_HEADS = np.geomspace(LEAST_HEAD, 2e4, 300)


class Lift(NamedTuple):
    """The head that a pump works against, or that a turbine works with."""

    opening: Quantity
    final: Quantity
    """Once the reservoirs' levels have moved against it as far as they can."""
    slope: float
    """m of head for each m³/h that flows through one step; negative for a turbine."""
    losses: Floats
    sign: int
    """1 for a pump, -1 for a turbine."""

    @classmethod
    def of(cls, way: Waterway, sign: int) -> Self:
        opening, final = way.fixed + way.moving, way.fixed + way.depth + way.crowding
        heads = maximum(opening * sign, LEAST_HEAD), maximum(final * sign, LEAST_HEAD)
        return cls(*heads, way.slope * sign, way.losses, sign)

    def flow(self, power: Quantity, friction: Quantity) -> Quantity:
        """m³/h that a water power in kW goes with."""
        lifted = power * LIFT_PER_KWH
        opening = self.opening + friction * self.sign
        if self.slope == 0 or power == 0:
            return lifted / opening
        final = maximum(self.final + friction * self.sign, LEAST_HEAD / 2)
        moving = minimum(lifted, (final * final - opening * opening) / (2 * self.slope))
        end = apply("sqrt", maximum(opening * opening + moving * (2 * self.slope), 0.0))
        return moving * 2 / (opening + end) + (lifted - moving) / final

    def friction(self, power: float) -> Quantity:
        """The head lost at the flow that a water power goes with, and that loss with it."""
        if power == 0 or not self.losses.any():
            return 0.0
        losses = self.losses[1:]
        heads = power * LIFT_PER_KWH / FLOWS[1:] - losses * self.sign
        # Past its best flow a turbine needs more head again; it never runs there.
        falling = heads <= np.minimum.accumulate(heads)
        falling[1] = True
        return lookup(self.opening, np.sort(heads[falling]), losses[falling][::-1])

    def best_fall(self) -> tuple[Quantity, Quantity]:
        """The most water power that friction lets a turbine have, and the head then lost."""
        powers = (_HEADS[:, None] - self.losses) * FLOWS / LIFT_PER_KWH
        best = powers.argmax(axis=1)
        most, lost = powers.max(axis=1), self.losses[best]
        return lookup(self.opening, _HEADS, most), lookup(self.opening, _HEADS, lost)

    def pieces(self, curve: FixedCurve, usual_head: float) -> FixedCurve:
        """A machine's curve with enough points to be bent. Between them it errs towards loss."""
        if self.slope and curve[-1][0] < 1e20:
            curve = refined(curve, 4)
        water, other = np.array([(0.0, 0.0), *curve]).T[:: -self.sign]
        powers = self._bends(max(usual_head, LEAST_HEAD), water[-1])
        added = np.array([powers, np.interp(powers, water, other)])[:: -self.sign]
        return sorted([*curve, *zip(*added.tolist(), strict=True)])

    def _bends(self, head: float, top: float) -> Floats:
        """Water powers under ``top``, as close together as the curvature of the flow demands."""
        powers = FLOWS * (head + self.losses * self.sign) / LIFT_PER_KWH
        within = (powers > min(top, 1.0) / 1000) & (powers < top) & (self.losses < _MOST_FRICTION)
        within &= powers >= np.maximum.accumulate(powers)
        if within.sum() < 2 or not self.losses.any():
            return np.empty(0)
        steps = np.maximum(np.diff(np.log(powers[within])), 1e-12)
        exponents = np.diff(np.log(FLOWS[within])) / steps
        # A chord of flow ∝ power ^ m over a ratio r is out by m (1 - m) ln²(r) / 8 at most.
        needed = np.cumsum(np.sqrt(np.abs(exponents * (1 - exponents)) / 8 / TOLERANCE) * steps)
        return np.asarray(powers[within][1:][np.diff(np.floor(needed), prepend=-1) > 0])
