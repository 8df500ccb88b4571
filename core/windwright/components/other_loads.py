"""Loads of shaft power, heat and cold, and loads that can wait."""

from collections.abc import Iterator
from typing import ClassVar

from windwright.components.base import Model
from windwright.components.context import Context
from windwright.components.loads import Consumer, Load
from windwright.components.outputs import Outputs, state
from windwright.components.primitives import Demand
from windwright.components.signals import Memory
from windwright.design.carriers import CARRIERS
from windwright.design.expression import Quantity, apply, lookup, maximum, minimum, where
from windwright.design.schema import POSITIVE, Axis, Choice, Curve, Number, OptionalNumber, Range
from windwright.records.given import averaged
from windwright.records.series import Series

TEMPERATURE = Range(-100, 200)
WEATHER = "Following the air temperature"


class ShaftLoad(Load):
    """A mill, a mechanical pump or anything else that a shaft turns."""

    kind = "shaft_load"
    label = "Shaft load"
    starter = {"demand": 30}

    carrier = Choice("What it takes", ["shaft"], group="More")


class ThermalLoad(Load):
    """Its demand, times a factor that follows the air, plus what passes through its walls."""

    warms: ClassVar[bool]

    conductance = Number("Of the building: kW for each degree", "kW/K", default=0.0, group=WEATHER)
    indoor_temperature = Series(
        "The outdoor temperature at which it needs nothing",
        "°C",
        TEMPERATURE,
        default=18.0,
        group=WEATHER,
    )
    temperature_curve = Curve(
        "Multiplies the demand",
        Axis("Air temperature", "°C", TEMPERATURE),
        Axis("Factor"),
        group=WEATHER,
        unset="not used",
    )

    def wanted(self, context: Context) -> Quantity:
        demand = context.series(self.demand)
        if self.temperature_curve is None and not self.conductance:
            return demand * self.scale
        air = context.climate.need("temperature")
        if not context.climate.gives("temperature"):
            context.warn("the site has no temperatures, so it follows the standard atmosphere's")
        if self.temperature_curve is not None:
            demand = demand * lookup(air, *self.temperature_curve)
        colder = context.series(self.indoor_temperature) - air
        demand = demand + maximum(colder if self.warms else -colder, 0.0) * self.conductance
        return averaged(demand * self.scale, context.clock)


class HeatLoad(ThermalLoad):
    """Hot water, space heating or a process. It may follow the air temperature."""

    kind = "heat_load"
    label = "Heat load"
    starter = {"demand": 5, "conductance": 1}
    warms = True

    carrier = Choice("What it takes", ["heat"], group="More")


class CoolingLoad(ThermalLoad):
    """Heat that must be taken away. It may follow the air temperature."""

    kind = "cooling_load"
    label = "Cooling load"
    starter = {"demand": 10}
    warms = False

    carrier = Choice("What it takes", ["cold"], group="More")


class DeferrableLoad(Consumer):
    """Needs an amount within each window, but not at any set time.

    It takes the sources' surplus before stores do, and insists only when time is running out.
    Windows follow each other from the run's start.
    """

    kind = "deferrable_load"
    label = "Deferrable load"
    starter = {"amount": 60, "max_power": 10}
    outputs: ClassVar[Outputs] = (
        *Consumer.outputs,
        state("owed", "What it still needs in this window, as the step begins", "{amount}"),
    )

    amount = Number("Needed in each window", "{amount}", default=0.0)
    window = Number("The length of a window", "h", POSITIVE, default=24.0)
    max_power = OptionalNumber("The most it takes", "{rate}", label="Top rate", unset="no limit")
    carrier = Choice("What it takes", list(CARRIERS), group="More")

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.max_power is not None and self.max_power * self.window < self.amount * (1 - 1e-9):
            yield (
                "max_power",
                f"must be at least {self.amount / self.window:.4g} to take its amount in time",
            )

    def size(self) -> tuple[float, str] | None:
        return self.amount, CARRIERS[self.carrier].amount

    def build(self, context: Context) -> Model:
        hours = context.step_hours
        # A window is a whole number of steps; the amount follows, so that the mean rate holds.
        steps = max(1, round(self.window / hours))
        amount = self.amount * self.age_factor * steps * hours / self.window
        if self.max_power is None and steps > 1 and amount:
            message = "with no limit, all that it still needs is wanted in a window's last step"
            context.warn(message, "max_power")
        top = amount / hours if self.max_power is None else self.max_power * self.age_factor
        place = apply("mod", apply("floor", context.builtin("time") / hours + 0.5), float(steps))
        carried = Memory()
        owed = where(place < 1, amount, carried)
        possible = minimum(owed / hours, top)
        must = owed / hours - (steps - 1.0 - place) * top
        firm = Demand("in", where(must > 1e-12 * amount / hours, minimum(must, possible), 0.0))
        early = Demand("in", possible - firm.wanted, optional=True)
        carried.next = maximum(owed - (firm.wanted + early.served) * hours, 0.0)
        model = self.demand_model(context, firm, [early])
        model.values["owed"] = owed
        return model
