"""The way that a machine's water takes, found from the wires, and the head along it."""

from dataclasses import dataclass, field

from windwright.components.base import Component, limit
from windwright.components.context import Context
from windwright.components.water.parts import NO_LOSSES, WaterPart
from windwright.components.water.tanks import Reservoir
from windwright.design.expression import Quantity, lookup, maximum, total
from windwright.physics.arrays import Floats
from windwright.physics.hydraulics import FLOWS
from windwright.records.given import mean_of

Chain = dict[str, Component]


@dataclass
class Waterway:
    """Heads are those that the water must gain, so they are negative where it falls.

    The head at a flow is ``fixed + moving + lost(flow)``.
    """

    fixed: Quantity = 0.0
    """The least that it can be: with reservoirs as favourable as can be, and no other flow."""
    moving: Quantity = 0.0
    """What reservoirs' levels and the last flows of other machines add."""
    crowding: Quantity = 0.0
    """The part of ``moving`` that comes from other machines."""
    depth: float = 0.0
    """The most that reservoirs' levels can add."""
    slope: float = 0.0
    """What those levels add over one step, for each m³/h."""
    losses: Floats = field(default_factory=lambda: NO_LOSSES)
    """Drawdown and friction at each of ``FLOWS``."""
    most_drawn: Quantity | None = None

    def lost(self, flow: Quantity) -> Quantity:
        return lookup(flow, FLOWS, self.losses) if self.losses.any() else 0.0

    def head(self, flow: Quantity) -> Quantity:
        return self.fixed + self.moving + self.lost(flow)

    def usual_head(self, context: Context) -> float:
        """The mean at no flow, with reservoirs half full."""
        return (mean_of(self.fixed, context.clock) or 0.0) + self.depth / 2


def waterway(context: Context, inlet: str, outlet: str, own_flow: str, head: float) -> Waterway:
    """The way through a machine's two ports. ``own_flow`` names its variable of flow.

    Where the wires branch, it is held to the least favourable branch, as if all its flow went so.
    """
    way = Waterway(fixed=head)
    for port, entering in ((inlet, False), (outlet, True)):
        for name, part in _worst(context, port, entering).items():
            if isinstance(part, WaterPart):
                _add(way, context, name, part, entering, own_flow)
    sources = [each for each in context.neighbours(inlet).values() if not each.passes_through]
    limits = [each.most_drawn(context) if isinstance(each, WaterPart) else None for each in sources]
    if limits and all(each is not None for each in limits):
        way.most_drawn = total(map(limit, limits))
    return way


def _worst(context: Context, port: str, entering: bool) -> Chain:
    def burden(chain: Chain) -> tuple[float, float]:
        parts = [part for part in chain.values() if isinstance(part, WaterPart)]
        gain = total(part.gain(context, entering) for part in parts)
        return mean_of(gain, context.clock) or 0.0, sum(part.losses()[-1] for part in parts)

    chains = context.chains(port)
    return max(chains, key=burden) if len(chains) > 1 else next(iter(chains), {})


def _add(
    way: Waterway, context: Context, name: str, part: WaterPart, entering: bool, own_flow: str
) -> None:
    way.fixed += part.gain(context, entering)
    facing = context.of(name).neighbours("in" if entering else "out")
    users = sum(not each.passes_through for each in facing.values())
    if isinstance(part, Reservoir):
        held = context.variable(name, "fill") * part.depth
        way.fixed -= 0.0 if entering else part.depth
        way.moving += held if entering else part.depth - held
        way.depth += part.depth
        # Each machine allows for as much flow again from each other one, so none can make energy.
        way.slope += part.depth / max(part.capacity, 1e-9) * context.step_hours * users
    if (losses := part.losses()).any():
        way.losses = way.losses + losses
        if users > 1:
            whole, own = (
                context.variable(name, part.passing),
                context.variable(context.name, own_flow),
            )
            added = maximum(lookup(whole, FLOWS, losses) - lookup(own, FLOWS, losses), 0.0)
            way.moving, way.crowding = way.moving + added, way.crowding + added
