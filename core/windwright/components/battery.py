"""Batteries."""

from collections.abc import Mapping
from typing import Any

from windwright.components.base import COSTS, Model
from windwright.components.context import Context
from windwright.components.stores import OPERATION, Storage, leak
from windwright.design.carriers import ELECTRIC
from windwright.design.schema import EFFICIENCY, SHARE, Choice, Number, OptionalNumber, Range
from windwright.records.series import OptionalSeries


class Battery(Storage):
    """A battery bank with its own charger and inverter, unless you make it DC."""

    kind = "battery"
    label = "Battery"
    starter = {
        "capacity": 300,
        "charge_power": "= capacity / 2",
        "discharge_power": "= capacity / 2",
        "min_fill": 0.2,
        "self_discharge": 0.02,
        "capital_cost": "= 350 * capacity",
        "om_cost": "= 10 * capacity",
        "lifetime": 15,
        "lifetime_cycles": 3000,
    }

    capacity = Number("What it holds when full", "kWh", default=10.0)
    charge_power = OptionalSeries("The most it takes at its terminals", "kW", unset="no limit")
    discharge_power = OptionalSeries("The most it gives at its terminals", "kW", unset="no limit")
    charge_efficiency = Number("One way, in", "", EFFICIENCY, default=0.95, group=OPERATION)
    discharge_efficiency = Number("One way, out", "", EFFICIENCY, default=0.95, group=OPERATION)
    self_discharge = Number(
        "The share of its charge lost in 30 days", "", SHARE, default=0.0, group=OPERATION
    )
    lifetime_cycles = OptionalNumber(
        "Until it is replaced. A cycle is twice its capacity through its terminals",
        "",
        Range(1),
        group=COSTS,
        unset="no limit",
    )
    carrier = Choice("What it takes and gives", ELECTRIC, group="More")

    def size(self) -> tuple[float, str]:
        return self.capacity, "kWh"

    def wear(self, totals: Mapping[str, Any]) -> float | None:
        return totals["cycles"] / self.lifetime_cycles if self.lifetime_cycles else None

    def build(self, context: Context) -> Model:
        store = self.store(
            context,
            self.capacity,
            self.charge_power,
            self.discharge_power,
            charge_efficiency=self.charge_efficiency,
            discharge_efficiency=self.discharge_efficiency,
        )
        leak(store, self.self_discharge, context.step_hours)
        return self.store_model(context, store)
