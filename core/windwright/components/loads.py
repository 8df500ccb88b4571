"""Loads."""

from collections.abc import Sequence
from functools import reduce
from typing import ClassVar

from windwright.components.ageing import Growing
from windwright.components.base import COSTS, IN, Model
from windwright.components.context import Context
from windwright.components.outputs import (
    Extreme,
    Outputs,
    Ratio,
    YearsWithout,
    expense,
    figure,
    flow,
    state,
)
from windwright.components.primitives import Demand
from windwright.design.carriers import CARRIERS, ELECTRIC
from windwright.design.expression import Quantity, maximum, total
from windwright.design.kinds import Port
from windwright.design.schema import ANY, Choice, Number
from windwright.records.series import OptionalSeries, Series

RELIABILITY = (
    figure("reliability.time", "The share of steps with no shortage", "%"),
    figure("reliability.quantity", "The share of demand that was served", "%"),
    figure("reliability.occurrence", "The share of years with no shortage", "%"),
)


class Consumer(Growing):
    """Anything whose wants the system is there to meet."""

    family = "Loads"
    ports: ClassVar[tuple[Port, ...]] = (IN,)
    headline = "reliability.quantity"
    outputs: ClassVar[Outputs] = (
        flow("demand", "What it wanted"),
        flow("served", "What it got"),
        flow("unmet", "What it went without"),
        state("short", "1 in a step with a shortage"),
        figure("peak_demand", "The most that it wanted in any step", "{rate}"),
        *RELIABILITY,
        figure("renewable_share", "Of what it got, traced through stores", "%"),
        flow("value_delivered", "What it got, at its tariff", "$/h", "$"),
        expense("shortage_cost", "What it went without, at the shortage price", "shortage"),
    )

    shortage_price = Series(
        "The harm done by going without, counted as a cost", "$/{amount}", default=0.0, group=COSTS
    )
    tariff = OptionalSeries(
        "What its supply is worth. It is reported, and changes no cost",
        "$/{amount}",
        ANY,
        group=COSTS,
        unset="the price of the grid that serves it",
    )

    def demand_model(self, context: Context, first: Demand, extra: Sequence[Demand] = ()) -> Model:
        """The model of one or more demands. Optional ones count as wanted once served."""
        demands = [first, *extra]
        firm = [each for each in demands if not each.optional]
        wanted = total(each.served if each.optional else each.wanted for each in demands)
        served, unmet = total(each.served for each in demands), total(each.unmet for each in firm)
        shorts: list[Quantity] = [each.short for each in firm]
        short, renewable = reduce(maximum, shorts), total(each.renewable for each in demands)
        shortage_price, tariff = context.series(self.shortage_price), self._tariff(context)
        return Model(
            demands,
            {
                "demand": wanted,
                "served": served,
                "unmet": unmet,
                "short": short,
                "peak_demand": Extreme(wanted, "highest"),
                **reliability(short, served, unmet),
                "renewable_share": Ratio(renewable, served),
                "value_delivered": None if tariff is None else served * tariff,
                "shortage_cost": unmet * shortage_price if shortage_price != 0 else None,
            },
        )

    def _tariff(self, context: Context) -> Quantity | None:
        if self.tariff is not None or CARRIERS[self.own_carrier].amount != "kWh":
            return context.series(self.tariff)
        for port in self.ports:
            for name, supplier in context.neighbours(port.name, across=True).items():
                if any(output.name == "buy_price" for output in supplier.outputs):
                    return context.variable(name, "buy_price")
        return None


def reliability(
    short: Quantity, served: Quantity, unmet: Quantity
) -> dict[str, Ratio | YearsWithout]:
    return {
        "reliability.time": Ratio(1.0 - short),
        "reliability.quantity": Ratio(served, served + unmet, otherwise=1.0),
        "reliability.occurrence": YearsWithout(short),
    }


class Load(Consumer):
    """A consumer whose demand is a series."""

    demand = Series("A number, a profile, a file or a formula", "{rate}", default=0.0)
    scale = Number("Multiplies the demand", default=1.0, group="More")

    def wanted(self, context: Context) -> Quantity:
        return context.series(self.demand) * self.scale

    def build(self, context: Context) -> Model:
        return self.demand_model(context, Demand("in", self.wanted(context) * self.age_factor))


class ElectricLoad(Load):
    """Homes, a farm or a machine: anything that wants electricity."""

    kind = "electric_load"
    label = "Electric load"
    starter = {"demand": {"shape": "village", "mean": 40}}
    outputs = (
        *Load.outputs,
        flow("reserve", "Spare capacity that had to be at hand"),
        flow("reserve_shortfall", "The part of that reserve that was not"),
    )

    reserve = Number(
        "Spare capacity to keep at hand, as a share of the demand; generators start for it",
        default=0.0,
        label="Reserve for load",
        group="Operating reserve",
    )
    wind_reserve = Number(
        "More, as a share of the wind power that can reach it",
        default=0.0,
        label="Reserve for wind",
        group="Operating reserve",
    )
    solar_reserve = Number(
        "More, as a share of the solar power that can reach it",
        default=0.0,
        label="Reserve for sun",
        group="Operating reserve",
    )
    carrier = Choice("What it takes", ELECTRIC, group="More")

    def build(self, context: Context) -> Model:
        wanted = self.wanted(context) * self.age_factor
        reserve = wanted * self.reserve + self._weather_reserve(context)
        demand = Demand("in", wanted, reserve=reserve)
        model = self.demand_model(context, demand)
        if self.reserve or self.wind_reserve or self.solar_reserve:
            model.values.update(reserve=reserve, reserve_shortfall=demand.reserve_shortfall)
        return model

    def _weather_reserve(self, context: Context) -> Quantity:
        shares = {"wind": self.wind_reserve, "sun": self.solar_reserve}
        if not any(shares.values()):
            return 0.0
        return total(
            context.variable(name, "available") * shares[supplier.resource]
            for name, supplier in context.neighbours("in", across=True).items()
            if supplier.resource in shares
        )
