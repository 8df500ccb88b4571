"""Flywheels."""

import math
from collections.abc import Iterator
from typing import Any, ClassVar

from windwright.components.base import Model
from windwright.components.context import Context
from windwright.components.outputs import Outputs, figure, state
from windwright.components.stores import OPERATION, Storage
from windwright.design.carriers import ELECTRIC
from windwright.design.expression import Quantity, apply, maximum
from windwright.design.schema import EFFICIENCY, Choice, Number, OptionalNumber, Range
from windwright.records.series import OptionalSeries


class Flywheel(Storage):
    """Holds ½Iω² between two speeds, against a drag that grows with speed."""

    kind = "flywheel"
    label = "Flywheel"
    starter = {
        "capacity": 100,
        "charge_power": "= capacity",
        "discharge_power": "= capacity",
        "min_speed": 2200,
        "bearing_loss": "= 0.003 * capacity",
        "windage_loss": "= 0.007 * capacity",
        "capital_cost": "= 1500 * capacity",
        "om_cost": "= 0.01 * capital_cost",
        "lifetime": 25,
    }
    outputs: ClassVar[Outputs] = (
        *Storage.outputs,
        state("rpm", "Its speed as the step begins", "rpm"),
        figure("inertia", "Its moment of inertia", "kg·m²"),
    )

    capacity = Number(
        "What it holds at top speed", "kWh", default=10.0, only_if=("moment_of_inertia", None)
    )
    max_speed = Number("When full", "rpm", Range(1, 1e6), default=7000.0, label="Top speed")
    min_speed = Number("It gives nothing below this", "rpm", default=0.0, label="Lowest speed")
    charge_power = OptionalSeries("The most that its clutch takes", "kW", unset="no limit")
    discharge_power = OptionalSeries("The most that its clutch gives", "kW", unset="no limit")
    bearing_loss = Number(
        "At top speed; it falls with the speed", "kW", default=0.0, group=OPERATION
    )
    windage_loss = Number(
        "At top speed; it falls with the cube of the speed", "kW", default=0.0, group=OPERATION
    )
    charge_efficiency = Number("Of its clutch, in", "", EFFICIENCY, default=1.0, group=OPERATION)
    discharge_efficiency = Number(
        "Of its clutch, out", "", EFFICIENCY, default=1.0, group=OPERATION
    )
    moment_of_inertia = OptionalNumber(
        "Sets the capacity", "kg·m²", group="More", unset="from the capacity"
    )
    carrier = Choice("Electric if it has its own motor", ["shaft", *ELECTRIC], group="More")

    follows = {"capacity": ("moment_of_inertia", "max_speed")}

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        if self.moment_of_inertia is not None:
            self.capacity = self.moment_of_inertia * self._kwh_per_inertia

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.min_speed > self.max_speed:
            yield "min_speed", f"must not be above the top speed of {self.max_speed:g} rpm"

    @property
    def _kwh_per_inertia(self) -> float:
        return (self.max_speed * math.pi / 30) ** 2 / 2 / 3.6e6

    @property
    def lowest_fill(self) -> float:
        return max(self.min_fill, (self.min_speed / self.max_speed) ** 2)

    def values_for(self, capacity: float) -> dict[str, float]:
        if self.moment_of_inertia is None:
            return super().values_for(capacity)
        return {"moment_of_inertia": capacity / self._kwh_per_inertia}

    def size(self) -> tuple[float, str]:
        return self.capacity, "kWh"

    def build(self, context: Context) -> Model:
        capacity = self.capacity
        store = self.store(
            context,
            capacity,
            self.charge_power,
            self.discharge_power,
            charge_efficiency=self.charge_efficiency,
            discharge_efficiency=self.discharge_efficiency,
        )
        capacity = store.capacity  # Less than its size, once it has aged.
        if capacity > 1e-12 and (self.bearing_loss or self.windage_loss):
            speed = apply("sqrt", store.settled / capacity)
            slowed = self._coast(speed, context.step_hours / (2 * capacity))
            store.keep(slowed * slowed * capacity)
        model = self.store_model(context, store)
        model.values.update(
            rpm=apply("sqrt", store.fill) * self.max_speed, inertia=capacity / self._kwh_per_inertia
        )
        return model

    def _coast(self, speed: Quantity, time: float) -> Quantity:
        """Solves ds/dt = -(bearing + windage × s²) exactly, s being the share of top speed."""
        mean = math.sqrt(self.bearing_loss * self.windage_loss)
        if mean * time >= math.pi / 2:
            return 0.0
        time = math.tan(mean * time) / mean if mean else time
        return maximum(speed - self.bearing_loss * time, 0.0) / (
            1 + speed * (self.windage_loss * time)
        )
