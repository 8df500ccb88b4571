"""The class that every kind of component extends."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from windwright.components.characteristic import Characteristic
from windwright.components.outputs import Outputs, Tally
from windwright.components.primitives import Primitive
from windwright.design.expression import Quantity
from windwright.design.kinds import Kind, Port
from windwright.design.schema import Number, OptionalNumber, Range

if TYPE_CHECKING:
    from windwright.components.context import Context

FAMILIES = ("Sources", "Backups", "Storage", "Conversion", "Loads", "Network", "Water", "Logic")
IN = Port("in", "in")
OUT = Port("out", "out")
COSTS = "Costs"

Values = dict[str, Quantity | Tally | None]
Say = Callable[[float, str], str]
"""Puts a figure and its unit into words."""


class Model(NamedTuple):
    """A component in the engine's terms."""

    primitives: Sequence[Primitive]
    values: Values
    """By the name of an output. An output that does not apply is left out."""


class Component(Kind):
    """A kind of component: its ports, parameters, results and physics."""

    outputs: ClassVar[Outputs] = ()
    headline: ClassVar[str] = ""
    """The total that its node shows after a run."""
    icon: ClassVar[str] = ""
    """The path of an SVG file. Built-in kinds have theirs in the resources, by their name."""
    resource: ClassVar[str] = ""
    """``wind`` or ``sun``, if its electric or shaft output follows that."""
    passes_through: ClassVar[bool] = False
    """Whether it joins its neighbours without changing the flow, as a bus does."""

    def build(self, context: "Context") -> Model:
        raise NotImplementedError

    def characteristics(self, context: "Context") -> list[Characteristic]:
        """Curves that show how it behaves where it is wired, for the inspector to plot."""
        return []

    def size(self) -> tuple[float, str] | None:
        """Its size and the unit of that. A component of size zero costs nothing."""
        return None

    def why_idle(self, now: Mapping[str, float], say: Say) -> str | None:
        """Its own words for having nothing to give in a step, from its variables in that step."""
        return None

    @property
    def own_carrier(self) -> str:
        return self.carrier_for(vars(self))


class Equipment(Component):
    """A component that is bought, kept up and replaced."""

    capital_cost = Number(
        "To buy and install, all units together. May be a formula such as '= 350 * capacity'",
        "$",
        default=0.0,
        group=COSTS,
    )
    replacement_cost = OptionalNumber(
        "At the end of each life", "$", group=COSTS, unset="the capital cost"
    )
    om_cost = Number(
        "Operation and maintenance", "$/year", default=0.0, group=COSTS, label="Upkeep"
    )
    lifetime = OptionalNumber(
        "Until it is replaced", "year", Range(0.01, 1000), group=COSTS, unset="the project's"
    )

    def wear(self, totals: Mapping[str, Any]) -> float | None:
        """The share of its life that a run with these totals uses up, if use wears it out."""
        return None


def limit(value: Quantity | None) -> Quantity:
    """An optional limit, which is infinite when it is not set."""
    return math.inf if value is None else value
