"""The few things that the engine knows. Every component reduces to these.

A primitive names the ports that it sits on, takes quantities as its settings, and offers what the
kernel decides as slots. Rates are per hour: kW, or m³/h for water.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from windwright.components.signals import Alias, Flow, Memory, Slot
from windwright.design.expression import Quantity, clip

UNLIMITED = 1e30
"""Stands in for infinity where a curve needs a last point."""

Points = Sequence[tuple[Quantity, Quantity]]
"""(input, output) after (0, 0). Neither may fall, and the last input is the limit."""


@dataclass(eq=False)
class Source:
    """Gives for free, and spills what is not taken."""

    port: str
    available: Quantity
    renewable: bool = True
    through: "Converter | None" = None
    """A converter with no inlets that all its output passes, so that an intake can cap it."""

    def __post_init__(self) -> None:
        self.given, self.spilled = Flow(), Flow()


@dataclass(eq=False)
class Backup:
    """Gives on demand at a cost. The lowest ``merit`` goes first."""

    port: str
    limit: Quantity = math.inf
    merit: tuple[int, float] = (0, 0.0)
    """The tier (0 for a grid, 1 for whatever burns fuel), then the cost per kWh."""
    renewable_share: float = 0.0

    def __post_init__(self) -> None:
        self.given = Flow()


@dataclass(eq=False)
class Machine:
    """A backup that must be started, and then gives at least its minimum."""

    port: str
    rating: float
    minimum: float = 0.0
    cost: float = 0.0
    """Per kWh at its rating."""
    set_point: float | None = None
    """For cycle charging, the fill under which its stores keep it running."""
    renewable_share: float = 0.0

    def __post_init__(self) -> None:
        self.running = Slot()
        self.was_running = Memory(0.0, self.running)
        self.held: Quantity = 0.0
        """True in steps in which it must run, needed or not."""
        self.minimum_given, self.spilled, self.above_minimum = Flow(), Flow(), Flow()

    @property
    def produced(self) -> Quantity:
        return self.running * self.minimum + self.above_minimum


@dataclass(eq=False)
class Store:
    """Holds an amount. Limits apply at its ports; a curve replaces a limit and an efficiency."""

    inlet: str
    outlet: str
    capacity: float
    initial: float
    minimum: float = 0.0
    charge_limit: Quantity = math.inf
    discharge_limit: Quantity = math.inf
    charge_efficiency: float = 1.0
    discharge_efficiency: float = 1.0
    backup_fill: float | None = None
    """None leaves it to the wiring."""

    def __post_init__(self) -> None:
        self.settled = Slot()
        """The level after the step's flows, before standing loss."""
        self.level = Memory(self.initial, self.settled)
        self.charged, self.discharged = Flow(), Flow()
        self.conversion_loss = Alias()
        self.standing_loss: Quantity = 0.0
        self.curves: tuple[Points, Points] | None = None
        """Stored against taken in, and given out against drawn."""

    @property
    def per_capacity(self) -> float:
        return 1 / self.capacity if self.capacity > 1e-12 else 0.0

    @property
    def fill(self) -> Quantity:
        return self.level * self.per_capacity

    def keep(self, level: Quantity, may_gain: bool = False) -> None:
        """Set what standing leaves of ``settled`` at the end of each step."""
        self.level.next = clip(level, 0.0, self.capacity if may_gain else self.settled)
        self.standing_loss = self.settled - self.level.next

    def keep_share(self, share: float) -> None:
        self.level.next, self.standing_loss = self.settled * share, self.settled * (1 - share)


@dataclass(eq=False)
class Byproduct:
    """A second output of a converter, which is spilled if nothing takes it."""

    port: str
    per_input: Quantity = 0.0
    per_output: Quantity = 0.0

    def __post_init__(self) -> None:
        self.made, self.given, self.spilled = Flow(), Flow(), Flow()


@dataclass(eq=False)
class Intake:
    """A second input of a converter, which stops when the intake's suppliers run out."""

    port: str
    per_input: Quantity = 0.0
    per_output: Quantity = 0.0

    def __post_init__(self) -> None:
        self.taken = Flow()


@dataclass(eq=False)
class Converter:
    """Turns its whole input into output along a curve. It draws nothing if it gives nothing."""

    inlets: tuple[str, ...]
    outlet: str
    curve: Points
    best_gain: float = 1.0
    """The most output per input, by which a loop that makes energy is found."""
    byproduct: Byproduct | None = None
    intake: Intake | None = None

    def __post_init__(self) -> None:
        self.input, self.output = Flow(), Flow()


@dataclass(eq=False)
class Junction:
    """Passes on whatever enters it."""

    inlet: str
    outlet: str

    def __post_init__(self) -> None:
        self.flow = Alias()


@dataclass(eq=False)
class Demand:
    """Wants a rate. An optional one takes only what sources have over, and is never short."""

    port: str
    wanted: Quantity
    optional: bool = False
    reserve: Quantity = 0.0
    """How much more must be at hand, although it is not taken."""

    def __post_init__(self) -> None:
        self.served, self.unmet, self.renewable = Flow(), Flow(), Flow()
        self.short, self.reserve_shortfall = Flow(), Flow()


@dataclass(eq=False)
class Outlet:
    """Takes the sources' surplus. Those that export go before those that dump."""

    port: str
    limit: Quantity = math.inf
    exports: bool = False

    def __post_init__(self) -> None:
        self.taken = Flow()


Primitive = Source | Backup | Machine | Store | Converter | Junction | Demand | Outlet
