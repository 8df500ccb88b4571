"""Heaters, boilers and heat pumps."""

from typing import ClassVar

from windwright.components.base import Model
from windwright.components.context import Context
from windwright.components.converters import (
    Conversion,
    conversion_values,
    efficiency_of,
    ports,
    priced,
)
from windwright.components.outputs import Outputs, Ratio, figure, flow
from windwright.components.primitives import Byproduct, Converter
from windwright.design.carriers import ELECTRIC, WORK
from windwright.design.kinds import Port
from windwright.design.schema import Choice, Range
from windwright.records.series import Series

FUELS = (Port("fuel", "in", "fuel"), Port("hydrogen", "in", "hydrogen", optional=True))


class ElectricHeater(Conversion):
    """Makes heat with a resistance."""

    kind = "electric_heater"
    label = "Electric heater"
    ports = ports("", "heat")
    starter = priced(50, 60, 20)

    efficiency = efficiency_of(1.0)
    carrier = Choice("What it takes", ELECTRIC, group="More")


class Boiler(Conversion):
    """Makes heat from fuel or hydrogen."""

    kind = "boiler"
    label = "Boiler"
    ports = (*FUELS, Port("out", "out", "heat"))
    starter = priced(50, 120, 20, no_load_loss=0.02)

    efficiency = efficiency_of(0.85)


class Burner(Boiler):
    """Fires straight into a stream of air, as before an air turbine."""

    kind = "burner"
    label = "Burner"
    starter = priced(200, 30, 30)

    efficiency = efficiency_of(0.98)


class HeatPump(Conversion):
    """Gives heat and cold at once. One of them drives it; the other is used if it can be."""

    kind = "heat_pump"
    label = "Heat pump"
    ports = (
        Port("in", "in"),
        Port("heat", "out", "heat", optional=True),
        Port("cold", "out", "cold", optional=True),
    )
    starter = priced(30, 700, 15)
    outputs: ClassVar[Outputs] = (
        *(output for output in Conversion.outputs if output.name != "mean_efficiency"),
        flow("heat", "Heat that was used", "kW", "kWh"),
        flow("cold", "Cold that was used", "kW", "kWh"),
        flow("spilled", "The by-product that nothing took", "kW", "kWh"),
        figure("achieved_cop", "Heat and cold that were used, over the input"),
    )

    cop = Series(
        "Heat given over work done; the cold is one less. May follow the temperature",
        "",
        Range(1, 20, above=True),
        default=3.0,
        label="Heating COP",
    )
    driven_by = Choice(
        "Which side it runs for, and its rating applies to. Automatic is cold if that is wired",
        ["automatic", "heat", "cold"],
    )
    efficiency = efficiency_of(1.0, "Of its drive, if the COP leaves that out")
    carrier = Choice("What it takes", WORK, group="More")

    def build(self, context: Context) -> Model:
        automatic = self.driven_by == "automatic"
        cools = context.is_wired("cold") if automatic else self.driven_by == "cold"
        if automatic and cools and context.is_wired("heat"):
            message = "it runs only when cold is wanted, and gives heat then; choose a side"
            context.warn(message, "driven_by")
        cop = context.series(self.cop)
        gain = cop - 1 if cools else cop
        driver, other = ("cold", "heat") if cools else ("heat", "cold")
        byproduct = Byproduct(other, per_output=(cop if cools else cop - 1) / gain)
        converter = Converter(
            ("in",),
            driver,
            [(taken / gain, given) for taken, given in self.curve],
            gain if isinstance(gain, float) else 1.0,
            byproduct if context.is_wired(other) else None,
        )
        values = conversion_values(converter.input, converter.output)
        values["losses"] = converter.input - converter.output / gain
        used = converter.output + (byproduct.given if converter.byproduct else 0.0)
        values.update({driver: converter.output, "achieved_cop": Ratio(used, converter.input)})
        if converter.byproduct:
            values.update({other: byproduct.given, "spilled": byproduct.spilled})
        return Model([converter], values)
