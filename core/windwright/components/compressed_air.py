"""Compressed air: compressor, vessel and turbine. Air is counted by its exergy, in kWh.

Heat from the compressor can go to a thermal store, and come back to the turbine along with a
burner's. Wires carry an amount of heat, not its temperature.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from windwright.components.base import Model
from windwright.components.context import Context
from windwright.components.converters import Conversion, conversion_values, efficiency_of, priced
from windwright.components.outputs import Outputs, figure, flow, state
from windwright.components.primitives import Byproduct, Converter, Intake, Store
from windwright.components.signals import Memory
from windwright.components.stores import OPERATION, Storage, leak
from windwright.design.carriers import WORK
from windwright.design.expression import Quantity, apply, lookup, where
from windwright.design.kinds import Port
from windwright.design.schema import (
    EFFICIENCY,
    POSITIVE,
    SHARE,
    Choice,
    Number,
    OptionalNumber,
    Range,
    WholeNumber,
)
from windwright.physics import thermo
from windwright.physics.arrays import Floats
from windwright.physics.thermo import ATMOSPHERE, HEAT_CAPACITY_RATIO, KAPPA, SURROUNDINGS
from windwright.physics.wind import ZERO_CELSIUS

PRESSURE = Range(1.1, 1000)


class AirVessel(Storage):
    """A vessel or a cavern of fixed volume. It is empty at its lowest working pressure."""

    kind = "air_vessel"
    label = "Air vessel"
    starter = {"capacity": 1000, "capital_cost": "= 120 * capacity", "lifetime": 30}
    outputs: ClassVar[Outputs] = (
        *Storage.outputs,
        state("pressure", "Absolute, at the air's present temperature", "bar"),
        state("settled_pressure", "Absolute, once the air is back at 15 °C", "bar"),
        state("temperature", "Of the air, which filling warms and emptying cools", "°C"),
        figure("vessel_volume", "Its volume", "m³"),
    )

    capacity = Number("Between its two pressures", "kWh", default=100.0, only_if=("volume", None))
    min_pressure = Number(
        "Absolute, when empty", "bar", PRESSURE, default=20.0, label="Lowest pressure"
    )
    max_pressure = Number(
        "Absolute, when full", "bar", PRESSURE, default=70.0, label="Full pressure"
    )
    leakage = Number("The share lost in 30 days", "", SHARE, default=0.0, group=OPERATION)
    cooling_time = Number(
        "The time constant with which its air takes the walls' temperature",
        "h",
        POSITIVE,
        default=2.0,
        group=OPERATION,
    )
    volume = OptionalNumber("Sets the capacity", "m³", group="More", unset="from the capacity")
    carrier = Choice("What it holds", ["air"], group="More")

    follows = {"capacity": ("volume", "min_pressure", "max_pressure")}

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        if self.volume is not None:
            self.capacity = self.volume * max(float(self._states[0][-1]), 0.0)

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.max_pressure < self.min_pressure * 1.001:
            yield "max_pressure", f"must be above the lowest pressure of {self.min_pressure:g} bar"

    @cached_property
    def _states(self) -> tuple[Floats, Floats]:
        """kWh per m³ above empty, and the pressures at which it holds those."""
        pressures = np.geomspace(self.min_pressure, self.max_pressure, 129)
        exergies = thermo.air_exergy(pressures)
        return exergies - exergies[0], pressures

    def values_for(self, capacity: float) -> dict[str, float]:
        if self.volume is None:
            return super().values_for(capacity)
        return {"volume": capacity / float(self._states[0][-1])}

    def size(self) -> tuple[float, str]:
        return self.capacity, "kWh"

    def build(self, context: Context) -> Model:
        store = self.store(context, self.capacity)
        leak(store, self.leakage, context.step_hours)
        pressure = self._pressure(store, store.level)
        kelvin = self._temperature(pressure, self._pressure(store, store.level.next), context)
        model = self.store_model(context, store)
        model.values.update(
            pressure=pressure * kelvin / SURROUNDINGS,
            settled_pressure=pressure,
            temperature=kelvin - ZERO_CELSIUS,
            vessel_volume=store.capacity / float(self._states[0][-1]),
        )
        return model

    def _pressure(self, store: Store, level: Quantity) -> Quantity:
        exergies, pressures = self._states
        return lookup(level * store.per_capacity, exergies / exergies[-1], pressures)

    def _temperature(self, before: Quantity, after: Quantity, context: Context) -> Quantity:
        """Adiabatic filling or emptying, spread over the step while the walls draw it back."""
        kelvin, kept = Memory(SURROUNDINGS), before / after  # Settled pressure stands for mass.
        filled = kelvin * kept + (1 - kept) * (HEAT_CAPACITY_RATIO * SURROUNDINGS)
        emptied = kelvin * kept ** (1 - HEAT_CAPACITY_RATIO)
        change = where(kept < 1, filled, emptied) - kelvin
        spans = context.step_hours / self.cooling_time
        excess = (kelvin - SURROUNDINGS) * math.exp(-spans) + change * (-math.expm1(-spans) / spans)
        kelvin.next = excess + SURROUNDINGS
        return kelvin


class AirMachine(Conversion):
    """Works between the atmosphere and the vessel that it is wired to."""

    stages = WholeNumber("Equal stages", "", Range(1, 20), default=3)
    isentropic_efficiency = Number("Of each stage", "", EFFICIENCY, default=0.85)
    pressure = Number(
        "Absolute, if it is wired to no vessel", "bar", PRESSURE, default=8.0, group="More"
    )
    efficiency = efficiency_of(0.95, "Of its motor, alternator or bearings")

    def ratio(self, context: Context, port: str) -> Quantity:
        for name in _vessels(context, port):
            return context.variable(name, "settled_pressure") / ATMOSPHERE
        return self.pressure / ATMOSPHERE


def _vessels(context: Context, port: str) -> dict[str, AirVessel]:
    near = context.neighbours(port)
    return {name: other for name, other in near.items() if isinstance(other, AirVessel)}


class Compressor(AirMachine):
    """Compresses in stages and cools the air after each. Its rating is its shaft power."""

    kind = "compressor"
    label = "Compressor"
    ports = (
        Port("in", "in"),
        Port("out", "out", "air"),
        Port("heat", "out", "heat", optional=True),
    )
    starter = priced(100, 600, 25, no_load_loss=0.02)
    outputs: ClassVar[Outputs] = (
        *Conversion.outputs,
        flow("heat", "Heat of compression that was stored or used", "kW", "kWh"),
        state("outlet_temperature", "Of the air that leaves each stage", "°C"),
    )

    heat_recovery = Number("The effectiveness of its heat exchangers", "", SHARE, default=0.8)
    carrier = Choice("What drives it", WORK, group="More")

    def build(self, context: Context) -> Model:
        ratio = self.ratio(context, "out")
        work: Quantity = thermo.compression_work(ratio, self.stages, self.isentropic_efficiency)
        gain = apply("log", ratio) * KAPPA / work
        converter = Converter(("in",), "out", [(x, shaft * gain) for x, shaft in self.curve])
        values = conversion_values(converter.input, converter.output)
        values["outlet_temperature"] = self.outlet_temperature(ratio)
        if context.is_wired("heat"):
            # Cooled back to the surroundings, an ideal gas has given up all the work as heat.
            converter.byproduct = Byproduct("heat", per_output=self.heat_recovery / gain)
            values["heat"] = converter.byproduct.given
        return Model([converter], values)

    def outlet_temperature(self, ratio: Any) -> Any:
        """°C after each stage."""
        work = thermo.compression_work(ratio, self.stages, self.isentropic_efficiency)
        return (work / self.stages + 1) * SURROUNDINGS - ZERO_CELSIUS


class AirTurbine(AirMachine):
    """Expands air in stages. With its heat port wired, it runs only while it gets that heat."""

    kind = "air_turbine"
    label = "Air turbine"
    ports = (Port("in", "in", "air"), Port("heat", "in", "heat", optional=True), Port("out", "out"))
    starter = priced(100, 500, 25, no_load_loss=0.02)
    outputs: ClassVar[Outputs] = (
        *Conversion.outputs,
        flow("heat", "Taken to warm the air", "kW", "kWh"),
    )

    inlet_temperature = Number(
        "Before each stage, if its heat port is wired; else 15 °C",
        "°C",
        Range(15, 1500),
        default=150.0,
    )
    carrier = Choice("What it gives", WORK, group="More")

    def build(self, context: Context) -> Model:
        ratio, heated = self.ratio(context, "in"), context.is_wired("heat")
        inlet = self.inlet_temperature + ZERO_CELSIUS if heated else SURROUNDINGS
        work: Quantity = thermo.expansion_work(
            ratio, self.stages, self.isentropic_efficiency, inlet
        )
        air_per_work = apply("log", ratio) * KAPPA / work
        converter = Converter(
            ("in",), "out", [(shaft * air_per_work, y) for shaft, y in self.curve]
        )
        if not heated:
            return Model([converter], conversion_values(converter.input, converter.output))
        self._warn_of_cool_heat(context)
        heat: Quantity = thermo.expansion_heat(work, self.stages, inlet)
        converter.intake = Intake("heat", per_input=heat / work / air_per_work)
        values = conversion_values(converter.input + converter.intake.taken, converter.output)
        return Model(
            [converter], {**values, "input": converter.input, "heat": converter.intake.taken}
        )

    def _warn_of_cool_heat(self, context: Context) -> None:
        """Wires carry no temperature, so nothing else stops heat from flowing to hotter air."""
        full = [vessel.max_pressure for vessel in _vessels(context, "in").values()]
        ratio = max(full, default=self.pressure) / ATMOSPHERE
        for name, other in context.neighbours("heat", across=True).items():
            if not isinstance(other, Compressor):
                continue
            if (hottest := other.outlet_temperature(ratio)) < self.inlet_temperature:
                context.warn(
                    f"heat from {name} reaches only {hottest:.0f} °C, so the output is overstated",
                    "inlet_temperature",
                )
