"""Tanks, ponds and reservoirs."""

from typing import ClassVar

from windwright.components.base import Model
from windwright.components.context import Context
from windwright.components.outputs import Outputs, state
from windwright.components.primitives import Store
from windwright.components.stores import OPERATION, Storage, kept_share
from windwright.components.water.parts import HEIGHT, WaterPart
from windwright.design.expression import Quantity
from windwright.design.schema import ANY, SHARE, Choice, Number, Range
from windwright.physics.hydraulics import LIFT_PER_KWH
from windwright.records.series import Series

DEPTH = Range(0.01, 1000)


class WaterStore(Storage, WaterPart):
    """Holds water between upright sides, and loses some to the air and the ground."""

    capacity = Number("What it holds when full", "m³", default=1000.0)
    elevation = Number("Of its floor, above the lower water", "m", HEIGHT, default=0.0)
    depth = Number("Of its water when full", "m", DEPTH, default=5.0)
    evaporation = Series("From its surface, less rain", "mm/d", ANY, default=0.0, group=OPERATION)
    leakage = Number("The share lost in 30 days", "", SHARE, default=0.0, group=OPERATION)
    carrier = Choice("What it holds", ["water"], group="More")

    @property
    def floor(self) -> float:
        return self.elevation

    def gain(self, context: Context, entering: bool) -> Quantity:
        return self.elevation if entering else -self.floor

    def size(self) -> tuple[float, str]:
        return self.capacity, "m³"

    def water_store(self, context: Context) -> Store:
        store, hours = self.store(context, self.capacity), context.step_hours
        evaporated = context.series(self.evaporation) * (self.capacity / self.depth / 24000 * hours)
        if self.leakage or evaporated != 0:
            store.keep(store.settled * kept_share(self.leakage, hours) - evaporated, may_gain=True)
        return store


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
        DEPTH,
        default=2.0,
        group=OPERATION,
    )

    @property
    def floor(self) -> float:
        return max(self.elevation - self.depth, 0.0)

    def build(self, context: Context) -> Model:
        return self.store_model(context, self.water_store(context))


class Reservoir(WaterStore):
    """Water held at a height, in a basin with upright sides, so that its head follows its level."""

    kind = "reservoir"
    label = "Reservoir"
    starter = {
        "capacity": 5000,
        "elevation": 100,
        "evaporation": 3,
        "leakage": 0.01,
        "capital_cost": "= 25 * capacity",
        "om_cost": "= 0.005 * capital_cost",
        "lifetime": 50,
    }
    outputs: ClassVar[Outputs] = (
        *Storage.outputs,
        state("head", "The height of its surface", "m"),
        state("energy", "The potential energy of its water", "kWh"),
    )

    def build(self, context: Context) -> Model:
        store = self.water_store(context)
        depth = store.fill * self.depth
        model = self.store_model(context, store)
        model.values.update(
            head=depth + self.elevation,
            energy=store.level * (depth / 2 + self.elevation) / LIFT_PER_KWH,
        )
        return model
