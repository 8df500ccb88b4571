"""Engines that are started when all else falls short."""

from collections.abc import Mapping
from typing import Any, ClassVar

from windwright.components.base import COSTS, OUT, Equipment, Model
from windwright.components.context import Context
from windwright.components.outputs import Outputs, Sum, expense, figure, flow, state
from windwright.components.primitives import Machine
from windwright.components.signals import Memory
from windwright.design.carriers import ELECTRIC
from windwright.design.expression import Quantity, lookup
from windwright.design.kinds import Port
from windwright.design.schema import SHARE, Axis, Choice, Curve, Number, OptionalNumber, Range
from windwright.records.series import Series

NO_CURVE = ("fuel_curve", None)


class Motorised(Equipment):
    """A backup with its own engine and fuel."""

    family = "Backups"
    headline = "produced"
    outputs: ClassVar[Outputs] = (
        flow("produced", "Its output, spilled or not"),
        flow("spilled", "Minimum load that nothing took"),
        state("running", "1 while it runs"),
        figure("hours", "Time spent running", "h"),
        figure("starts", "How often it started"),
        flow("fuel", "Fuel burnt", "L/h", "L"),
        expense("fuel_cost", "Paid for fuel", "fuel"),
        expense("running_cost", "Upkeep by the hour and by the kWh", "upkeep"),
        flow("emissions", "Carbon dioxide from its fuel", "kg/h", "kg"),
    )

    rated_power = Number("The most it gives", "kW", default=10.0)
    min_load = Number(
        "The least it runs at, as a share of its rating",
        "",
        SHARE,
        default=0.0,
        label="Minimum load",
    )
    fuel_price = Series("Delivered to the site", "$/L", default=0.0)
    strategy = Choice(
        "Load following gives only what is short; cycle charging also fills the stores",
        ["load_following", "cycle_charging"],
        group="Control",
    )
    set_point = Number(
        "Once started, it stays on while a store that it charges is under this fill",
        "",
        SHARE,
        default=0.8,
        group="Control",
        only_if=("strategy", "cycle_charging"),
    )
    min_run_time = Number(
        "Once started, it runs at least this long",
        "h",
        default=0.0,
        label="Minimum run time",
        group="Control",
    )
    fuel_intercept = Number(
        "Fuel at no load, per kW of its rating",
        "L/h/kW",
        default=0.08,
        group="Fuel",
        only_if=NO_CURVE,
    )
    fuel_slope = Number(
        "More fuel per kWh given", "L/kWh", default=0.25, group="Fuel", only_if=NO_CURVE
    )
    fuel_curve = Curve(
        "The maker's table, extended in a straight line to no load and to the rating",
        Axis("Output", "kW"),
        Axis("Fuel", "L/h"),
        group="Fuel",
        unset="intercept and slope",
    )
    emission_factor = Number(
        "Carbon dioxide: 2.68 for diesel, 2.31 for petrol", "kg/L", default=2.68, group="Fuel"
    )
    renewable_share = Number("Of its fuel", "", SHARE, default=0.0, group="Fuel")
    om_cost_per_hour = Number(
        "Upkeep while it runs", "$/h", default=0.0, group=COSTS, label="Upkeep per hour"
    )
    om_cost_per_kwh = Number(
        "Upkeep, or hire, by its output", "$/kWh", default=0.0, group=COSTS, label="Upkeep per kWh"
    )
    lifetime_hours = OptionalNumber(
        "Running time until it is replaced", "h", Range(10), group=COSTS, unset="no limit"
    )

    def size(self) -> tuple[float, str]:
        return self.rated_power, "kW"

    def wear(self, totals: Mapping[str, Any]) -> float | None:
        return totals["hours"] / self.lifetime_hours if self.lifetime_hours else None

    def build(self, context: Context) -> Model:
        price = context.series(self.fuel_price)
        machine = Machine(
            "out",
            self.rated_power,
            self.min_load * self.rated_power,
            self._cost_at_rating(price if isinstance(price, float) else 1.0),
            self.set_point if self.strategy == "cycle_charging" else None,
            self.renewable_share,
        )
        running, produced, hours = machine.running, machine.produced, context.step_hours
        if self.min_run_time > hours:
            run_time = Memory()
            run_time.next = (run_time + hours) * running
            machine.held = machine.was_running * (run_time < self.min_run_time - 1e-9)
        fuel = self._fuel(produced, running)
        return Model(
            [machine],
            {
                "produced": produced,
                "spilled": machine.spilled,
                "running": running,
                "hours": Sum(running),
                "starts": Sum((running > machine.was_running) / hours),
                "fuel": fuel,
                "fuel_cost": fuel * price,
                "running_cost": running * self.om_cost_per_hour + produced * self.om_cost_per_kwh,
                "emissions": fuel * self.emission_factor,
            },
        )

    def _fuel(self, output: Quantity, running: Quantity) -> Quantity:
        if self.fuel_curve is None:
            return running * (self.fuel_intercept * self.rated_power) + output * self.fuel_slope
        outputs, rates = (list(row) for row in self.fuel_curve)

        def extended(near: int, far: int, to: float) -> float:
            slope = (rates[far] - rates[near]) / max(outputs[far] - outputs[near], 1e-9, key=abs)
            return float(max(0.0, rates[near] + slope * (to - outputs[near])))

        if outputs[-1] < self.rated_power:
            outputs, rates = (
                [*outputs, self.rated_power],
                [*rates, extended(-1, -2, self.rated_power)],
            )
        if outputs[0] > 0:
            outputs, rates = [0.0, *outputs], [extended(0, 1, 0.0), *rates]
        return running * lookup(output, outputs, rates)

    def _cost_at_rating(self, price: float) -> float:
        fuel = self._fuel(self.rated_power, 1.0)
        assert isinstance(fuel, float)
        per_hour = fuel * price + self.om_cost_per_hour
        return per_hour / max(self.rated_power, 1e-9) + self.om_cost_per_kwh


class Generator(Motorised):
    """A diesel, petrol or gas generator. It starts only when sources and stores fall short."""

    kind = "generator"
    label = "Diesel generator"
    ports = (OUT,)
    starter = {
        "rated_power": 80,
        "min_load": 0.25,
        "fuel_price": 1.2,
        "capital_cost": "= 500 * rated_power",
        "om_cost_per_hour": "= 0.02 * rated_power",
        "lifetime_hours": 15000,
    }

    carrier = Choice("What it gives", ELECTRIC, group="More")


class Tractor(Motorised):
    """A tractor, or any other engine that turns a shaft when all else falls short."""

    kind = "tractor"
    label = "Tractor"
    ports = (Port("out", "out", "shaft"),)
    starter = {"rated_power": 60, "fuel_price": 1.2, "om_cost_per_hour": 6}
