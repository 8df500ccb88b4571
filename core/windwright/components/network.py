"""Buses and dump loads."""

from windwright.components.base import IN, OUT, Equipment, Model, limit
from windwright.components.context import Context
from windwright.components.outputs import flow
from windwright.components.primitives import Junction, Outlet
from windwright.design.carriers import CARRIERS
from windwright.design.schema import Choice
from windwright.records.series import OptionalSeries


class Bus(Equipment):
    """A junction: whatever is wired to it can serve whatever it is wired to."""

    kind = "bus"
    label = "Bus"
    family = "Network"
    ports = (IN, OUT)
    passes_through = True
    headline = "flow"
    outputs = (flow("flow", "All that passes through it"),)

    carrier = Choice("What it carries", list(CARRIERS))

    def build(self, context: Context) -> Model:
        junction = Junction("in", "out")
        return Model([junction], {"flow": junction.flow})


class DumpLoad(Equipment):
    """Burns off the surplus that nothing else takes."""

    kind = "dump_load"
    label = "Dump load"
    family = "Loads"
    ports = (IN,)
    starter = {"rated_power": 50, "capital_cost": "= 60 * rated_power", "lifetime": 20}
    headline = "dumped"
    outputs = (flow("dumped", "The surplus that it took"),)

    rated_power = OptionalSeries("The most it takes", "{rate}", unset="no limit")
    carrier = Choice("What it takes", list(CARRIERS), group="More")

    def size(self) -> tuple[float, str] | None:
        rating = self.rated_power
        return (rating, CARRIERS[self.carrier].rate) if isinstance(rating, float) else None

    def build(self, context: Context) -> Model:
        outlet = Outlet("in", limit(context.series(self.rated_power)))
        return Model([outlet], {"dumped": outlet.taken})
