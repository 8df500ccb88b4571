"""Pumps and water turbines."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from windwright.components import curves
from windwright.components.base import Model, Say, Values, limit
from windwright.components.characteristic import Characteristic, Scale
from windwright.components.context import Context
from windwright.components.converters import Conversion, conversion_values, efficiency_of, priced
from windwright.components.outputs import Outputs, flow, state
from windwright.components.primitives import Byproduct, Converter, Intake, Points
from windwright.components.water.lift import LEAST_HEAD, Lift
from windwright.components.water.parts import HEIGHT, Lifter, flow_that_loses
from windwright.components.water.waterway import Waterway, waterway
from windwright.design.carriers import WORK
from windwright.design.expression import Quantity, lookup, minimum
from windwright.design.kinds import Port
from windwright.design.schema import Choice, Number, OptionalNumber
from windwright.errors import BadValueError
from windwright.physics.hydraulics import LIFT_PER_KWH
from windwright.records.given import mean_of

SUCTION = Port("suction", "in", "water", optional=True)
NO_HEAD = "it has no head to work with; set its head, or wire {}"


def own_head() -> Number:
    help = "Besides that of the wells, pipes, tanks and reservoirs that it is wired to"
    return Number(help, "m", HEIGHT, default=0.0)


class WaterMachine(Conversion):
    family = "Water"
    outputs: ClassVar[Outputs] = (
        *Conversion.outputs,
        flow("water", "That passed through it", "m³/h", "m³"),
        state("total_head", "With drawdown and friction, and levels as the step begins", "m"),
    )

    head = own_head()

    def across(self, power: Quantity, taken: bool) -> Quantity:
        """The other end of its curve from a power that it takes or gives."""
        inputs, outputs = ([0.0, *(point[axis] for point in self.curve)] for axis in (0, 1))
        if inputs[-1] == 0:
            return 0.0
        if len(self.curve) == 1:
            return power * (outputs[-1] / inputs[-1] if taken else inputs[-1] / outputs[-1])
        if taken:
            return lookup(power, inputs, outputs)
        return lookup(power, outputs, inputs) * (power > 0)

    def water_values(
        self, taken: Quantity, given: Quantity, water: Quantity, head: Quantity
    ) -> Values:
        return {**conversion_values(taken, given), "water": water, "total_head": head}


class Pump(WaterMachine, Lifter):
    """Lifts water. With its suction unwired it draws on a lake. Its rating is its water power."""

    kind = "pump"
    label = "Pump"
    ports = (Port("in", "in"), SUCTION, Port("out", "out", "water"))
    starter = priced(80, 500, 20, no_load_loss=0.05)
    headline = "water"

    efficiency = efficiency_of(0.8, "Water power over input, at its rating")
    max_head = OptionalNumber(
        "The highest that it can lift, friction included", "m", HEIGHT, unset="no limit"
    )
    max_flow = OptionalNumber("The most that it delivers", "m³/h", unset="no limit")
    carrier = Choice("What drives it", WORK)

    def build(self, context: Context) -> Model:
        way = waterway(context, "suction", "out", "water", self.head)
        usual = way.usual_head(context)
        highest = usual + way.depth / 2
        level = highest <= 0 and isinstance(way.fixed, float) and not way.losses.any()
        if level and context.is_wired("out"):
            raise BadValueError(NO_HEAD.format("a well, a pipe or a higher tank or reservoir"))
        self._explain(context, way)
        gain = curves.best_gain(self.curve) * LIFT_PER_KWH / max(highest, LEAST_HEAD)
        converter = Converter(("in",), "out", self._points(way, usual), gain)
        if context.is_wired("suction"):
            converter.intake = Intake("suction", per_output=1.0)
        taken, water = converter.input, converter.output
        values = self.water_values(taken, self.across(taken, taken=True), water, way.head(water))
        return Model([converter], values)

    def _points(self, way: Waterway, usual_head: float) -> Points:
        lift = Lift.of(way, 1)
        pieces = lift.pieces(self.curve, usual_head)
        points = [(taken, lift.flow(power, lift.friction(power))) for taken, power in pieces]
        if self.max_head is None and self.max_flow is None:
            return points
        most = limit(self.max_flow)
        if self.max_head is not None:
            most = minimum(most, flow_that_loses(self.max_head - lift.opening, way.losses))
        head = minimum(lift.opening + most * (lift.slope / 2), lift.final) + way.lost(most)
        needed = self.across(most * head / LIFT_PER_KWH, taken=False)
        return [(minimum(taken, needed), minimum(water, most)) for taken, water in points]

    def why_idle(self, now: Mapping[str, float], say: Say) -> str | None:
        if self.max_head is None or now["total_head"] < self.max_head:
            return None
        needed, most = say(now["total_head"], "m"), say(self.max_head, "m")
        return f"the water must rise {needed}, and it lifts {most} at most"

    def _explain(self, context: Context, way: Waterway) -> None:
        if self.max_head is None:
            return
        if share := mean_of(way.fixed >= self.max_head, context.clock):
            when = "" if share == 1 else f" for {share * 100:.3g}% of the time"
            head = f"the water must rise {way.usual_head(context):.4g} m" + " on average" * (
                share < 1
            )
            context.warn(
                f"cannot reach its head{when}: {head}, and it lifts {self.max_head:g} m at most"
            )

    def characteristics(self, context: Context) -> list[Characteristic]:
        way = waterway(context, "suction", "out", "water", self.head)
        head = way.usual_head(context)
        points = np.array([(0, 0), *self._points(Waterway(head, losses=way.losses), head)], float)
        powers, flows = points.T
        if self.curve[-1][0] > 1e20 and self.max_flow is None:
            return []
        note = f"Against {head:.4g} m" + ", plus drawdown and friction" * bool(way.losses.any())
        x, y = Scale("Input", "kW", powers), Scale("Flow", "m³/h", flows)
        return [Characteristic("Flow", x, y, f"{note}."), *super().characteristics(context)]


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
        way = waterway(context, "in", "tailwater", "water", -self.head)
        usual = -way.usual_head(context)
        highest = usual + way.depth / 2
        if highest <= 0 and context.is_wired("in"):
            raise BadValueError(NO_HEAD.format("a higher reservoir"))
        gain = curves.best_gain(self.curve) * max(highest, LEAST_HEAD) / LIFT_PER_KWH
        converter = Converter(("in",), "out", self._points(way, usual), gain)
        if context.is_wired("tailwater"):
            converter.byproduct = Byproduct("tailwater", per_input=1.0)
        water, given = converter.input, converter.output
        values = self.water_values(self.across(given, taken=False), given, water, -way.head(water))
        return Model([converter], values)

    def _points(self, way: Waterway, usual_head: float) -> Points:
        lift = Lift.of(way, -1)
        pieces = lift.pieces(self.curve, usual_head)
        if not way.losses.any():
            return [(lift.flow(power, 0.0), given) for power, given in pieces]
        most, most_lost = lift.best_fall()
        most_given = self.across(most, taken=True)
        return [
            (
                lift.flow(minimum(power, most), minimum(lift.friction(power), most_lost)),
                minimum(given, most_given),
            )
            for power, given in pieces
        ]
