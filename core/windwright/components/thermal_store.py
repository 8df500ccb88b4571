"""Stores of heat and of cold."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from windwright.components.base import Model
from windwright.components.context import Context
from windwright.components.outputs import Outputs, figure, state
from windwright.components.primitives import Store
from windwright.components.signals import Relaxation
from windwright.components.stores import OPERATION, Storage
from windwright.design.expression import lookup
from windwright.design.schema import ANY, Axis, Choice, Curve, Number, OptionalNumber, Range
from windwright.physics.arrays import Floats
from windwright.physics.thermo import ENTHALPY_CURVES, enthalpy_at
from windwright.records.series import OptionalSeries

TEMPERATURE = Range(-273, 3000)
USUAL_RANGES = {
    ("water", "heat"): (40.0, 85.0),
    ("water", "cold"): (12.0, 5.0),
    ("ice", "cold"): (0.0, 0.0),
}
"""°C when empty and when full. Otherwise a store spans its whole curve."""


class ThermalStore(Storage):
    """A mass of water, ice or salt whose temperature follows its enthalpy.

    It does not stray beyond its empty and full temperatures, even by standing.
    """

    kind = "thermal_store"
    label = "Thermal store"
    starter = {
        "capacity": 200,
        "heat_loss": "= 0.5 * capacity ^ (2 / 3)",
        "surroundings": 15,
        "capital_cost": "= 30 * capacity",
        "lifetime": 25,
    }
    outputs: ClassVar[Outputs] = (
        *Storage.outputs,
        state("temperature", "As the step begins", "°C"),
        figure("material_mass", "How much material it holds", "kg"),
    )

    material = Choice(
        "What it is filled with", list(ENTHALPY_CURVES), only_if=("enthalpy_curve", None)
    )
    capacity = Number("Between empty and full", "kWh", default=100.0, only_if=("mass", None))
    empty_temperature = OptionalNumber(
        "When it has no more to give", "°C", TEMPERATURE, unset="usual for the material"
    )
    full_temperature = OptionalNumber(
        "When it takes no more", "°C", TEMPERATURE, unset="usual for the material"
    )
    heat_loss = Number("Through its insulation", "W/K", default=0.0)
    surroundings = OptionalSeries(
        "The temperature around it", "°C", TEMPERATURE, group=OPERATION, unset="the air's"
    )
    charge_power = OptionalSeries("The most it takes", "kW", group=OPERATION, unset="no limit")
    discharge_power = OptionalSeries("The most it gives", "kW", group=OPERATION, unset="no limit")
    mass = OptionalNumber("Sets the capacity", "kg", group="More", unset="from the capacity")
    enthalpy_curve = Curve(
        "Your own material. Two points at one temperature are a change of phase",
        Axis("Enthalpy", "kWh/kg", ANY),
        Axis("Temperature", "°C", TEMPERATURE),
        group="More",
        unset="the material's",
    )
    carrier = Choice("What it holds. Ice holds cold unless you say", ["heat", "cold"], group="More")

    follows = {
        "capacity": (
            *("mass", "material", "enthalpy_curve", "carrier"),
            *("empty_temperature", "full_temperature"),
        )
    }

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        if self.mass is not None:
            self.capacity = self.mass * max(self._span, 0.0)

    @classmethod
    def carrier_for(cls, values: Mapping[str, Any]) -> str:
        icy = values.get("material") == "ice" and "carrier" not in values
        return "cold" if icy else super().carrier_for(values)

    def conflicts(self) -> Iterator[tuple[str, str]]:
        temperatures = self._curve[1]
        if (np.diff(temperatures) < 0).any():
            yield "enthalpy_curve", "its temperature must not fall as its enthalpy rises"
            return
        low, high = temperatures[0], temperatures[-1]
        for name, value in zip(
            ("empty_temperature", "full_temperature"), self.temperatures, strict=True
        ):
            if not low - 1e-6 <= value <= high + 1e-6:
                yield name, f"must lie within the material's table, {low:.4g} to {high:.4g} °C"
                return
        if self._span <= 1e-12:
            side = "above" if self._sign > 0 else "below"
            yield (
                "full_temperature",
                f"must be {side} the empty temperature of {self.temperatures[0]:.4g} °C",
            )

    @property
    def _curve(self) -> Floats:
        return (
            ENTHALPY_CURVES[self.material] if self.enthalpy_curve is None else self.enthalpy_curve
        )

    @property
    def _sign(self) -> int:
        """Whether charging raises or lowers the enthalpy."""
        return 1 if self.own_carrier == "heat" else -1

    @cached_property
    def temperatures(self) -> tuple[float, float]:
        """°C when empty and when full."""
        ends = tuple(self._curve[1][[0, -1]][:: self._sign].tolist())
        if self.enthalpy_curve is None:
            ends = USUAL_RANGES.get((self.material, self.own_carrier), ends)
        empty, full = self.empty_temperature, self.full_temperature
        return ends[0] if empty is None else empty, ends[1] if full is None else full

    @cached_property
    def _empty_enthalpy(self) -> float:
        return enthalpy_at(self._curve, self.temperatures[0], highest=self._sign < 0)

    @cached_property
    def _span(self) -> float:
        """kWh/kg between empty and full."""
        full = enthalpy_at(self._curve, self.temperatures[1], highest=self._sign > 0)
        return (full - self._empty_enthalpy) * self._sign

    def values_for(self, capacity: float) -> dict[str, float]:
        if self.mass is None:
            return super().values_for(capacity)
        return {"mass": capacity / self._span}

    def size(self) -> tuple[float, str]:
        return self.capacity, "kWh"

    def build(self, context: Context) -> Model:
        capacity = self.capacity
        store = self.store(context, capacity, self.charge_power, self.discharge_power)
        fills = ((self._curve[0] - self._empty_enthalpy) * self._sign / self._span)[:: self._sign]
        temperatures = self._curve[1][:: self._sign]
        if self.heat_loss and capacity > 1e-12:
            self._lose_heat(context, store, fills, temperatures * self._sign)
        model = self.store_model(context, store)
        model.values.update(
            temperature=lookup(store.fill, fills, temperatures), material_mass=capacity / self._span
        )
        return model

    def _lose_heat(self, context: Context, store: Store, fills: Floats, potentials: Floats) -> None:
        """Newton's law of cooling, solved exactly on each straight stretch of the curve in turn.

        ``potentials`` are temperatures, with their sign turned for cold, so that they rise with
        the fill. The surroundings may lie above them too, and then the store gains.
        """
        around = context.series(self.surroundings)
        ambient = (context.climate.need("temperature") if around is None else around) * self._sign
        levels = np.unique(np.clip(fills, 0, 1).round(12))
        potentials = np.interp(levels, fills, potentials)
        allowance = self.heat_loss / 1000 * context.step_hours
        after = Relaxation(store.settled, ambient, levels * store.capacity, potentials, allowance)
        store.keep(after, may_gain=True)
