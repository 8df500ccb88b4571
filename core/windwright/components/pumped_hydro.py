"""Pumps, reservoirs and water turbines. Heads are heights above one datum: the lower water."""

from collections.abc import Mapping
from typing import ClassVar, NamedTuple

from windwright.components import curves
from windwright.components.base import Component, Model, Values
from windwright.components.context import Context
from windwright.components.converters import Conversion, conversion_values, efficiency_of, priced
from windwright.components.outputs import Outputs, flow, state
from windwright.components.primitives import Byproduct, Converter, Intake
from windwright.components.stores import OPERATION, Storage, kept_share
from windwright.design.carriers import WORK
from windwright.design.expression import Quantity, apply, lookup, maximum, minimum
from windwright.design.kinds import Port
from windwright.design.schema import ANY, SHARE, Choice, Number, Range
from windwright.errors import BadValueError
from windwright.physics.hydraulics import LIFT_PER_KWH
from windwright.records.series import Series

HEIGHT = Range(0, 5000)
LEAST_HEAD = 0.01


class Reservoir(Storage):
    """Water held at a height, in a basin with upright sides, so that its head follows its level."""

    kind = "reservoir"
    label = "Reservoir"
    starter = {
        "capacity": 5000,
        "elevation": 100,
        "evaporation": 3,
        "leakage": 0.01,
        "capital_cost": "= 25 * capacity",
        "om_cost": "= 0.005 * capital_cost",
        "lifetime": 50,
    }
    outputs: ClassVar[Outputs] = (
        *Storage.outputs,
        state("head", "The height of its surface", "m"),
        state("energy", "The potential energy of its water", "kWh"),
    )

    capacity = Number("What it holds when full", "m³", default=1000.0)
    elevation = Number("Of its floor, above the lower water", "m", HEIGHT, default=0.0)
    depth = Number("Of its water when full", "m", Range(0.01, 1000), default=5.0)
    evaporation = Series("From its surface, less rain", "mm/d", ANY, default=0.0, group=OPERATION)
    leakage = Number("The share lost in 30 days", "", SHARE, default=0.0, group=OPERATION)
    carrier = Choice("What it holds", ["water"], group="More")

    def size(self) -> tuple[float, str]:
        return self.capacity, "m³"

    def build(self, context: Context) -> Model:
        store, hours = self.store(context, self.capacity), context.step_hours
        evaporated = context.series(self.evaporation) * (self.capacity / self.depth / 24000 * hours)
        if self.leakage or evaporated != 0:
            store.keep(store.settled * kept_share(self.leakage, hours) - evaporated, may_gain=True)
        depth = store.fill * self.depth
        model = self.store_model(context, store)
        model.values.update(
            head=depth + self.elevation,
            energy=store.level * (depth / 2 + self.elevation) / LIFT_PER_KWH,
        )
        return model


class Lift(NamedTuple):
    """The head that a machine works against or with, and how its own flow changes that."""

    opening: Quantity
    final: Quantity
    """Once the upper reservoir is full, for a pump, or empty, for a turbine."""
    slope: float
    """m of head for each m³/h that flows through one step; negative for a turbine."""
    nominal: float
    """With the upper reservoir full, for finding loops that make energy."""

    def flow(self, power: float) -> Quantity:
        """m³/h that a hydraulic power in kW goes with, as the level moves through the step."""
        lifted = power * LIFT_PER_KWH
        if self.slope == 0 or power == 0:
            return lifted / self.opening
        moving = minimum(
            lifted, (self.final * self.final - self.opening * self.opening) / (2 * self.slope)
        )
        end = apply("sqrt", maximum(self.opening * self.opening + moving * (2 * self.slope), 0.0))
        return moving * 2 / (self.opening + end) + (lifted - moving) / self.final


class WaterMachine(Conversion):
    family = "Water"
    outputs: ClassVar[Outputs] = (
        *Conversion.outputs,
        flow("water", "That passed through it", "m³/h", "m³"),
        state("total_head", "As the step begins", "m"),
    )

    head = Number(
        "Besides the difference in level of the reservoirs that it is wired to",
        "m",
        HEIGHT,
        default=0.0,
    )

    def lift(self, context: Context, upper_port: str, lower_port: str, rising: bool) -> Lift:
        base: Quantity = self.head
        nominal = self.head
        if lower := _reservoir(context.neighbours(lower_port), highest=not rising):
            base, nominal = base - context.variable(lower[0], "head"), nominal - lower[1].elevation
        opening, final, slope = base, base, 0.0
        if upper := _reservoir(context.neighbours(upper_port), highest=rising):
            name, basin = upper
            nominal += basin.elevation + basin.depth
            opening = base + context.variable(name, "head")
            final = base + basin.elevation + basin.depth * rising
            slope = basin.depth / max(basin.capacity, 1e-9) * context.step_hours
        if nominal <= 0:
            if context.is_wired(upper_port):
                raise BadValueError(
                    "it has no head to work with; set its head, or wire a higher reservoir"
                )
            nominal = LEAST_HEAD
        heads = maximum(opening, LEAST_HEAD), maximum(final, LEAST_HEAD)
        return Lift(*heads, slope if rising else -slope, nominal)

    def pieces(self, lift: Lift) -> curves.FixedCurve:
        # Between points the curve errs on the side of loss, so that no energy is ever made.
        return curves.refined(self.curve, 4) if lift.slope and self.rated_power else self.curve

    def hydraulic_power(self, power: Quantity, taken: bool) -> Quantity:
        """The other end of its curve from a power that it takes or gives."""
        inputs, outputs = ([0.0, *(point[axis] for point in self.curve)] for axis in (0, 1))
        if inputs[-1] == 0:
            return 0.0
        if len(self.curve) == 1:
            return power * (outputs[-1] / inputs[-1] if taken else inputs[-1] / outputs[-1])
        return (
            lookup(power, inputs, outputs)
            if taken
            else lookup(power, outputs, inputs) * (power > 0)
        )

    def water_values(self, taken: Quantity, given: Quantity, water: Quantity, lift: Lift) -> Values:
        return {**conversion_values(taken, given), "water": water, "total_head": lift.opening}


def _reservoir(among: Mapping[str, Component], highest: bool) -> tuple[str, Reservoir] | None:
    """Of several, a machine is held to the least favourable."""
    found = [(name, each) for name, each in among.items() if isinstance(each, Reservoir)]
    return (max if highest else min)(found, key=lambda each: each[1].elevation) if found else None


class Pump(WaterMachine):
    """Lifts water. With its suction unwired it draws on a lake. Its rating is its water power."""

    kind = "pump"
    label = "Pump"
    ports = (
        Port("in", "in"),
        Port("suction", "in", "water", optional=True),
        Port("out", "out", "water"),
    )
    starter = priced(80, 500, 20, no_load_loss=0.05)
    headline = "water"

    efficiency = efficiency_of(0.8, "Water power over input, at its rating")
    carrier = Choice("What drives it", WORK)

    def build(self, context: Context) -> Model:
        lift = self.lift(context, "out", "suction", rising=True)
        points = [(taken, lift.flow(power)) for taken, power in self.pieces(lift)]
        gain = curves.best_gain(self.curve) * LIFT_PER_KWH / lift.nominal
        converter = Converter(("in",), "out", points, gain)
        if context.is_wired("suction"):
            converter.intake = Intake("suction", per_output=1.0)
        given = self.hydraulic_power(converter.input, taken=True)
        return Model([converter], self.water_values(converter.input, given, converter.output, lift))


class WaterTurbine(WaterMachine):
    """Makes power from falling water, which leaves by its tailwater port."""

    kind = "water_turbine"
    label = "Water turbine"
    ports = (
        Port("in", "in", "water"),
        Port("out", "out"),
        Port("tailwater", "out", "water", optional=True),
    )
    starter = priced(80, 1200, 40, no_load_loss=0.05)

    efficiency = efficiency_of(0.85, "Output over water power, at its rating")
    carrier = Choice("What it gives", WORK)

    def build(self, context: Context) -> Model:
        lift = self.lift(context, "in", "tailwater", rising=False)
        points = [(lift.flow(power), given) for power, given in self.pieces(lift)]
        gain = curves.best_gain(self.curve) * lift.nominal / LIFT_PER_KWH
        converter = Converter(("in",), "out", points, gain)
        if context.is_wired("tailwater"):
            converter.byproduct = Byproduct("tailwater", per_input=1.0)
        taken = self.hydraulic_power(converter.output, taken=False)
        return Model([converter], self.water_values(taken, converter.output, converter.input, lift))
