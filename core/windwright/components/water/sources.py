"""Wells and open water. Heights are measured from the ground at the pump."""

from typing import ClassVar

from windwright.components.base import OUT, Equipment, Model, limit
from windwright.components.context import Context
from windwright.components.outputs import Outputs, expense, flow
from windwright.components.primitives import Backup
from windwright.design.schema import Choice, Range
from windwright.records.series import OptionalSeries, Series

DEPTH = Range(0, 5000)


class WaterSource(Equipment):
    """Gives water as it is drawn, up to its safe yield."""

    family = "Water"
    ports = (OUT,)
    headline = "drawn"
    outputs: ClassVar[Outputs] = (
        flow("drawn", "Taken from it"),
        expense("bill", "Paid for what was drawn", "bills"),
    )

    water_depth = Series("From the ground down to the water at rest", "m", DEPTH, default=0.0)
    safe_yield = OptionalSeries("The most that may be drawn", "m³/h", unset="no limit")
    price = Series("Paid for the right to draw", "$/m³", default=0.0, group="Costs")
    carrier = Choice("What it gives", ["water"], group="More")

    def build(self, context: Context) -> Model:
        price = context.series(self.price)
        merit = (0, price if isinstance(price, float) else 0.0)
        supply = Backup("out", limit(context.series(self.safe_yield)), merit, 1.0)
        bill = supply.given * price if price != 0 else None
        return Model([supply], {"drawn": supply.given, "bill": bill})


class OpenWater(WaterSource):
    """A river, lake or canal, whose level does not fall as it is pumped."""

    kind = "open_water"
    label = "Open water"
    starter = {"water_depth": 3}
