"""Wells and open water. Heights are measured from the ground at the pump."""

from collections.abc import Iterator, Mapping
from typing import ClassVar

import numpy as np

from windwright.components.base import COSTS, OUT, Equipment, Model, Say, limit
from windwright.components.characteristic import Characteristic, Scale
from windwright.components.context import Context
from windwright.components.outputs import Extreme, Outputs, expense, figure, flow, state
from windwright.components.primitives import Backup
from windwright.components.water.parts import HEIGHT, Lifter, WaterPart, flow_that_loses
from windwright.design.expression import Quantity, lookup, minimum
from windwright.design.schema import Axis, Choice, Curve, Number, OptionalNumber
from windwright.physics.arrays import Floats
from windwright.physics.hydraulics import FLOWS, jacob_drawdown, tested_drawdown
from windwright.records.given import mean_of
from windwright.records.series import OptionalSeries, Series

DRAWDOWN = "Drawdown"
NO_TEST = ("pump_test", None)


class WaterSource(Equipment, WaterPart):
    """Gives water as it is drawn, up to its safe yield."""

    family = "Water"
    ports = (OUT,)
    headline = "drawn"
    passing = "drawn"
    outputs: ClassVar[Outputs] = (
        flow("drawn", "Taken from it"),
        expense("bill", "Paid for what was drawn", "bills"),
    )

    water_depth = Series("From the ground down to the water at rest", "m", HEIGHT, default=0.0)
    safe_yield = OptionalSeries("The most that may be drawn", "m³/h", unset="no limit")
    price = Series("Paid for the right to draw", "$/m³", default=0.0, group=COSTS)
    carrier = Choice("What it gives", ["water"], group="More")

    def gain(self, context: Context, entering: bool) -> Quantity:
        return context.series(self.water_depth)

    def most_drawn(self, context: Context) -> Quantity | None:
        return context.series(self.safe_yield)

    def build(self, context: Context) -> Model:
        self._explain(context)
        price = context.series(self.price)
        merit = (0, price if isinstance(price, float) else 0.0)
        supply = Backup("out", limit(self.most_drawn(context)), merit, renewable_share=1.0)
        bill = supply.given * price if price != 0 else None
        return Model([supply], {"drawn": supply.given, "bill": bill})

    def _explain(self, context: Context) -> None:
        if self.safe_yield == 0:
            context.warn("is 0, so it gives no water", "safe_yield")
        for name, taker in context.neighbours("out").items() if self.water_depth != 0 else ():
            if not (taker.passes_through or isinstance(taker, Lifter)):
                context.warn(f"no pump lifts its water to {name}, so that lift costs nothing")


class OpenWater(WaterSource):
    """A river, lake or canal, whose level does not fall as it is pumped."""

    kind = "open_water"
    label = "Open water"
    starter = {"water_depth": 3}


class Well(WaterSource):
    """A well or borehole, whose level falls as it is pumped, by Jacob's law or a pump test."""

    kind = "well"
    label = "Well"
    starter = {
        "water_depth": 20,
        "depth": 40,
        "safe_yield": 5,
        "aquifer_loss": 1500,
        "well_loss": 200_000,
        "capital_cost": "= 120 * depth",
        "lifetime": 40,
    }
    outputs: ClassVar[Outputs] = (
        *WaterSource.outputs,
        state("drawdown", "How far pumping holds the water under its level at rest", "m"),
        figure("peak_drawdown", "The most in any step", "m"),
    )

    depth = OptionalNumber(
        "From the ground to the pump's intake; the water is never drawn under it",
        "m",
        HEIGHT,
        unset="deep enough",
    )
    aquifer_loss = Number(
        "Jacob's B: drawdown for each m³/s", "s/m²", default=0.0, group=DRAWDOWN, only_if=NO_TEST
    )
    well_loss = Number(
        "Jacob's C: drawdown for each (m³/s)²",
        "s²/m^5",
        default=0.0,
        group=DRAWDOWN,
        only_if=NO_TEST,
    )
    pump_test = Curve(
        "Measured steps, which replace Jacob's two losses",
        Axis("Flow", "m³/h"),
        Axis("Drawdown", "m", HEIGHT),
        group=DRAWDOWN,
        unset="not used",
    )

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.pump_test is not None:
            flows, drawdowns = self.pump_test
            if (np.diff(drawdowns) < 0).any():
                yield "pump_test", "must not have less drawdown for more flow"
            if flows[0] == 0 and drawdowns[0] > 0:
                yield "pump_test", "must have no drawdown at no flow; that depth is water_depth"

    def why_idle(self, now: Mapping[str, float], say: Say) -> str | None:
        if self.depth is None or self.safe_yield == 0:
            return None
        steady = isinstance(self.safe_yield, float | None)
        return "it is dry" if steady else "it is dry, or has no yield"

    def losses(self) -> Floats:
        if self.pump_test is None:
            return jacob_drawdown(FLOWS, self.aquifer_loss, self.well_loss)
        return tested_drawdown(FLOWS, *self.pump_test)

    def most_drawn(self, context: Context) -> Quantity | None:
        allowed = super().most_drawn(context)
        if self.depth is None:
            return allowed
        column = self.depth - context.series(self.water_depth)
        return minimum(flow_that_loses(column, self.losses()), limit(allowed))

    def build(self, context: Context) -> Model:
        model = super().build(context)
        drawn = model.values["drawn"]
        assert isinstance(drawn, Quantity)
        drawdown = lookup(drawn, FLOWS, self.losses())
        model.values.update(drawdown=drawdown, peak_drawdown=Extreme(drawdown, "highest"))
        return model

    def _explain(self, context: Context) -> None:
        super()._explain(context)
        if self.depth is None:
            return
        if dry := mean_of(context.series(self.water_depth) >= self.depth, context.clock):
            when = "" if dry == 1 else f" for {dry * 100:.3g}% of the time"
            reason = f"the water stands no higher than its depth of {self.depth:g} m"
            context.warn(f"is dry{when}: {reason}. Make it deeper, or check water_depth")

    def characteristics(self, context: Context) -> list[Characteristic]:
        if not (losses := self.losses()).any():
            return []
        most = self.most_drawn(context)
        top = None if most is None else mean_of(most, context.clock)
        flows = np.linspace(0.0, top or float(np.interp(10.0, losses, FLOWS)), 101)
        drawdown = Scale("Drawdown", "m", np.interp(flows, FLOWS, losses))
        return [Characteristic("Drawdown", Scale("Flow", "m³/h", flows), drawdown)]
