"""Fuel and hydrogen: where they come from, and what makes power of them."""

from typing import ClassVar

from windwright.components.base import OUT, Equipment, Model, limit
from windwright.components.context import Context
from windwright.components.converters import (
    Conversion,
    conversion_values,
    efficiency_of,
    ports,
    priced,
)
from windwright.components.heating import FUELS
from windwright.components.outputs import Outputs, expense, figure, flow, state
from windwright.components.primitives import Backup, Byproduct
from windwright.components.stores import OPERATION, Storage, leak
from windwright.design.carriers import ELECTRIC
from windwright.design.kinds import Port
from windwright.design.schema import EFFICIENCY, POSITIVE, SHARE, Choice, Number, Range
from windwright.physics import thermo
from windwright.records.series import OptionalSeries, Series

HEAT_OUT = Port("heat", "out", "heat", optional=True)


class FuelSupply(Equipment):
    """Fuel, hydrogen or heat that is bought as it is needed."""

    kind = "fuel_supply"
    label = "Fuel supply"
    family = "Backups"
    ports = (OUT,)
    starter = {"price": 0.12}
    headline = "supplied"
    outputs = (
        flow("supplied", "The heating value of what was taken"),
        flow("fuel", "Its volume", "L/h", "L"),
        expense("fuel_cost", "Paid for it", "fuel"),
        flow("emissions", "Carbon dioxide from burning it", "kg/h", "kg"),
    )

    price = Series("Per kWh of lower heating value", "$/kWh", default=0.0)
    limit = OptionalSeries("The most it gives", "kW", unset="no limit")
    energy_content = Number(
        "10 for diesel, 8.9 for petrol, 6.6 for propane",
        "kWh/L",
        POSITIVE,
        default=10.0,
        only_if=("carrier", "fuel"),
    )
    emission_factor = OptionalSeries(
        "Carbon dioxide", "kg/kWh", group="More", unset="0.268 for fuel, else 0"
    )
    renewable_share = Number("Of what it gives", "", SHARE, default=0.0, group="More")
    carrier = Choice("What it gives", ["fuel", "hydrogen", "heat"], group="More")

    @property
    def usual_emission_factor(self) -> float:
        return 0.268 if self.carrier == "fuel" else 0.0

    def build(self, context: Context) -> Model:
        price, liquid = context.series(self.price), self.carrier == "fuel"
        merit = (1, price if isinstance(price, float) else 0.0)
        supply = Backup("out", limit(context.series(self.limit)), merit, self.renewable_share)
        factor = context.series(self.emission_factor)
        factor = self.usual_emission_factor if factor is None else factor
        return Model(
            [supply],
            {
                "supplied": supply.given,
                "fuel": supply.given / self.energy_content if liquid else None,
                "fuel_cost": supply.given * price,
                "emissions": supply.given * factor,
            },
        )


class Electrolyser(Conversion):
    """Makes hydrogen, counted by its lower heating value, from electricity."""

    kind = "electrolyser"
    label = "Electrolyser"
    ports = ports("", "hydrogen")
    starter = priced(60, 2000, 15, no_load_loss=0.04)
    outputs: ClassVar[Outputs] = (*Conversion.outputs, flow("mass", "Hydrogen made", "kg/h", "kg"))

    efficiency = efficiency_of(0.65)
    carrier = Choice("What it takes", ELECTRIC, group="More")

    def build(self, context: Context) -> Model:
        converter = self.converter(context)
        values = conversion_values(converter.input, converter.output)
        return Model(
            [converter], {**values, "mass": converter.output / thermo.HYDROGEN_HEATING_VALUE}
        )


class Cogenerator(Conversion):
    """A converter whose losses can be used as heat."""

    outputs: ClassVar[Outputs] = (
        *Conversion.outputs,
        flow("heat", "Recovered heat that was used", "kW", "kWh"),
    )

    heat_recovery = Number(
        "The share of its losses that its heat port offers", "", SHARE, default=0.6, group="More"
    )

    def build(self, context: Context) -> Model:
        converter = self.converter(context)
        values = conversion_values(converter.input, converter.output)
        if context.is_wired("heat"):
            converter.byproduct = Byproduct("heat", self.heat_recovery, -self.heat_recovery)
            values["heat"] = converter.byproduct.given
        return Model([converter], values)


class FuelCell(Cogenerator):
    """Makes electricity from hydrogen."""

    kind = "fuel_cell"
    label = "Fuel cell"
    ports = (*ports("hydrogen", ""), HEAT_OUT)
    starter = priced(50, 2500, 10, no_load_loss=0.04)

    efficiency = efficiency_of(0.5)
    carrier = Choice("What it gives", ELECTRIC, group="More")


class Engine(Cogenerator):
    """Burns hydrogen or fuel, whichever is wired to it, to turn a shaft or make electricity."""

    kind = "engine"
    label = "Engine"
    ports = (*FUELS, OUT, HEAT_OUT)
    starter = priced(60, 400, 12, no_load_loss=0.6)

    efficiency = efficiency_of(0.3)
    no_load_loss = Number(
        "Fuel that it burns when idling, as a share of its rating",
        "",
        Range(0, 10),
        default=0.0,
        label="No-load loss",
        group=Conversion.no_load_loss.group,
        only_if=("loss_curve", None),
    )
    carrier = Choice("What it gives", ["shaft", *ELECTRIC])


class HydrogenTank(Storage):
    """Compressed hydrogen, counted by its lower heating value. Its pressure follows a real gas."""

    kind = "hydrogen_tank"
    label = "Hydrogen tank"
    starter = {
        "capacity": 5000,
        "charge_efficiency": 0.94,
        "min_fill": 0.05,
        "capital_cost": "= 20 * capacity",
        "om_cost": "= 0.01 * capital_cost",
        "lifetime": 25,
    }
    outputs: ClassVar[Outputs] = (
        *Storage.outputs,
        state("mass", "Hydrogen held", "kg"),
        state("pressure", "At 15 °C", "bar"),
        figure("volume", "That the tank needs", "m³"),
    )

    capacity = Number("What it holds when full; a kg is 33.33 kWh", "kWh", default=1000.0)
    max_pressure = Number("When full", "bar", Range(1, 2000), default=200.0, label="Full pressure")
    charge_efficiency = Number(
        "What is left after compressing it", "", EFFICIENCY, default=1.0, group=OPERATION
    )
    leakage = Number("The share lost in 30 days", "", SHARE, default=0.0, group=OPERATION)
    carrier = Choice("What it holds", ["hydrogen"], group="More")

    def size(self) -> tuple[float, str]:
        return self.capacity, "kWh"

    def build(self, context: Context) -> Model:
        store = self.store(context, self.capacity, charge_efficiency=self.charge_efficiency)
        leak(store, self.leakage, context.step_hours)
        full_density = thermo.hydrogen_density(self.max_pressure)
        model = self.store_model(context, store)
        model.values.update(
            mass=store.level / thermo.HYDROGEN_HEATING_VALUE,
            pressure=thermo.hydrogen_pressure(store.fill * full_density),
            volume=self.capacity / thermo.HYDROGEN_HEATING_VALUE / full_density,
        )
        return model
