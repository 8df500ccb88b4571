"""Batteries."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from windwright.components.base import COSTS, Model
from windwright.components.context import Context
from windwright.components.equivalent_circuit import EquivalentCircuit, ladder, matched_power
from windwright.components.outputs import Outputs, state
from windwright.components.primitives import Store
from windwright.components.stores import OPERATION, Storage, leak
from windwright.design.carriers import ELECTRIC
from windwright.design.expression import Quantity, apply, minimum
from windwright.design.schema import (
    EFFICIENCY,
    POSITIVE,
    SHARE,
    Axis,
    Choice,
    Number,
    OptionalNumber,
    Range,
    Surface,
)
from windwright.records.series import OptionalSeries

CIRCUIT = "Equivalent circuit"
NO_CIRCUIT = ("internal_voltage", None)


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
    outputs: ClassVar[Outputs] = (
        *Storage.outputs,
        state("voltage", "At its terminals, with the equivalent circuit", "V"),
        state("current", "Positive when charging, with the equivalent circuit", "A"),
    )

    capacity = Number("What it holds when full", "kWh", default=10.0)
    charge_power = OptionalSeries("The most it takes at its terminals", "kW", unset="no limit")
    discharge_power = OptionalSeries("The most it gives at its terminals", "kW", unset="no limit")
    charge_efficiency = Number(
        "One way, in", "", EFFICIENCY, default=0.95, group=OPERATION, only_if=NO_CIRCUIT
    )
    discharge_efficiency = Number(
        "One way, out", "", EFFICIENCY, default=0.95, group=OPERATION, only_if=NO_CIRCUIT
    )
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
    internal_voltage = OptionalNumber(
        "When full. Set it to work out losses from the circuit, in place of the efficiencies",
        "V",
        Range(0.5, 1e6),
        group=CIRCUIT,
        unset="no circuit",
    )
    capacitance = OptionalNumber(
        "Makes the internal voltage fall as charge is drawn",
        "farad",
        POSITIVE,
        group=CIRCUIT,
        unset="steady voltage",
    )
    resistance = Number(
        "In series", "ohm", default=0.0, group=CIRCUIT, only_if=("resistance_table", None)
    )
    resistance_table = Surface(
        "Replaces the resistance",
        Axis("Current", "A"),
        Axis("Fill", "", SHARE),
        Axis("Resistance", "ohm"),
        group=CIRCUIT,
        unset="not used",
    )
    amp_hour_efficiency = Number(
        "Charge that comes out over charge put in",
        "",
        EFFICIENCY,
        default=1.0,
        label="Amp-hour efficiency",
        group=CIRCUIT,
    )
    carrier = Choice("What it takes and gives", ELECTRIC, group="More")

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.internal_voltage is None:
            for name in ("capacitance", "resistance", "resistance_table", "amp_hour_efficiency"):
                if name in vars(self):
                    yield name, "belongs to the equivalent circuit, so set internal_voltage too"
        elif self.capacitance and self.capacitance <= (
            least := 7.2e6 * self.capacity / self.internal_voltage**2
        ):
            yield "capacitance", f"must be more than {least:.4g} farad to hold the capacity"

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
        model = self.store_model(context, store)
        if self.internal_voltage is not None:
            circuit = self._circuit(store, self.internal_voltage)
            # With no limit set, the curves reach past what it could take or pass on in one step.
            matched = matched_power(self.internal_voltage, circuit.resistance)
            top = max(4 * self.capacity / context.step_hours, 8 * matched)
            top /= self.amp_hour_efficiency
            bottom = max(
                self.capacity / 100, matched / 1e4
            )  # Below this, it loses next to nothing.
            limits = minimum(store.charge_limit, top), minimum(store.discharge_limit, top)
            shares = [ladder(each if isinstance(each, float) else top, bottom) for each in limits]
            store.curves = (
                circuit.charging(limits[0], shares[0]),
                circuit.discharging(limits[1], shares[1]),
            )
            power = store.charged - store.discharged
            model.values.update(
                voltage=circuit.terminal_voltage(power), current=circuit.current(power)
            )
        return model

    def _circuit(self, store: Store, full_voltage: float) -> EquivalentCircuit:
        voltage: Quantity = full_voltage
        if self.capacitance:
            # What has been drawn is ½C times the fall in the square of the voltage.
            drawn = (store.capacity - store.level) * (2 * 3.6e6 / self.capacitance)
            voltage = apply("sqrt", full_voltage**2 - drawn)
        resistance = self.resistance_table or self.resistance
        return EquivalentCircuit(voltage, resistance, store.fill, self.amp_hour_efficiency)
