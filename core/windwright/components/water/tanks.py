"""Tanks and ponds."""

from windwright.components.base import Model
from windwright.components.context import Context
from windwright.components.stores import OPERATION, Storage, kept_share
from windwright.design.expression import Quantity
from windwright.design.schema import ANY, SHARE, Choice, Number, Range
from windwright.records.series import Series

HEIGHT = Range(0, 5000)


class WaterStore(Storage):
    """Holds water, and loses some to the air and the ground."""

    capacity = Number("What it holds when full", "m³", default=1000.0)
    evaporation = Series("From its surface, less rain", "mm/d", ANY, default=0.0, group=OPERATION)
    leakage = Number("The share lost in 30 days", "", SHARE, default=0.0, group=OPERATION)
    carrier = Choice("What it holds", ["water"], group="More")

    def size(self) -> tuple[float, str]:
        return self.capacity, "m³"

    def water_model(self, context: Context, surface: float) -> Model:
        """The model of the store, with so many m² open to the air."""
        store, hours = self.store(context, self.capacity), context.step_hours
        evaporated: Quantity = context.series(self.evaporation) * (surface / 24000 * hours)
        if self.leakage or evaporated != 0:
            store.keep(store.settled * kept_share(self.leakage, hours) - evaporated, may_gain=True)
        return self.store_model(context, store)


class Tank(WaterStore):
    """A tank or a pond. It is filled from the top, so its level does not change a pump's head."""

    kind = "tank"
    label = "Tank or pond"
    family = "Water"
    starter = {
        "capacity": 50,
        "elevation": 2,
        "capital_cost": "= 120 * capacity",
        "om_cost": "= 0.01 * capital_cost",
        "lifetime": 30,
    }

    capacity = Number("What it holds when full", "m³", default=10.0)
    elevation = Number(
        "Of its inlet, above the end of the pipe, or the ground if there is no pipe",
        "m",
        HEIGHT,
        default=0.0,
    )
    depth = Number(
        "Of its water when full, which gives the surface that evaporates",
        "m",
        Range(0.01, 1000),
        default=2.0,
        group=OPERATION,
    )

    def build(self, context: Context) -> Model:
        return self.water_model(context, self.capacity / self.depth)
