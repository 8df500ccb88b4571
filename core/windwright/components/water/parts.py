"""What a pump or a turbine needs to know of the things that its water passes."""

from typing import ClassVar

import numpy as np

from windwright.components.base import Component
from windwright.components.context import Context
from windwright.design.expression import Quantity, lookup
from windwright.design.schema import Range
from windwright.physics.arrays import Floats
from windwright.physics.hydraulics import FLOWS

HEIGHT = Range(0, 5000)
NO_LOSSES = np.zeros(len(FLOWS))


class WaterPart(Component):
    """A component whose height or losses count in the head of the machines that it is wired to."""

    passing: ClassVar[str] = ""
    """The variable that holds all of its flow, if it has losses."""

    def gain(self, context: Context, entering: bool) -> Quantity:
        """The height that water gains on its way into it, or else on its way out."""
        return 0.0

    def losses(self) -> Floats:
        """The head lost at each of ``FLOWS``."""
        return NO_LOSSES

    def most_drawn(self, context: Context) -> Quantity | None:
        """m³/h, if it limits what can be drawn from it."""
        return None


class Lifter(Component):
    """Any kind of pump."""


def flow_that_loses(head: Quantity, losses: Floats) -> Quantity:
    """The greatest flow that loses no more than a head. It is zero if there is none to lose."""
    # The slight slope makes the table rise where there are no losses.
    return lookup(head, losses + FLOWS * 1e-13, FLOWS)
