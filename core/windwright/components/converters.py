"""What all converters have in common: a rating, and losses that apply to their whole flow."""

from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

import numpy as np

from windwright.components import curves
from windwright.components.base import Equipment, Model, Values
from windwright.components.characteristic import Characteristic, Scale
from windwright.components.context import Context
from windwright.components.outputs import Extreme, Outputs, Ratio, Sum, figure, flow
from windwright.components.primitives import UNLIMITED, Converter
from windwright.design.expression import Quantity
from windwright.design.kinds import Port
from windwright.design.schema import (
    EFFICIENCY,
    SHARE,
    Axis,
    Choice,
    Curve,
    Number,
    OptionalNumber,
    Range,
)
from windwright.errors import BadValueError

LOSSES = "Part-load losses"


def efficiency_of(default: float, help: str = "At its rating") -> Number:
    """The ``efficiency`` parameter, with a kind's own default."""
    return Number(help, "", EFFICIENCY, default=default, only_if=("loss_curve", None))


def ports(takes: str, gives: str) -> tuple[Port, ...]:
    """An input and an output. An empty carrier follows the ``carrier`` parameter."""
    return Port("in", "in", takes), Port("out", "out", gives)


def priced(rating: float, per_kw: float, lifetime: float, **more: object) -> dict[str, object]:
    """Starter values for a converter whose price follows its rating."""
    costs = {"capital_cost": f"= {per_kw:g} * rated_power", "om_cost": "= 0.02 * capital_cost"}
    return {"rated_power": rating, **more, **costs, "lifetime": lifetime}


class Conversion(Equipment):
    """Turns one carrier into another, and draws nothing while it delivers nothing."""

    family = "Conversion"
    headline = "output"
    outputs: ClassVar[Outputs] = (
        flow("input", "What it took", "kW", "kWh"),
        flow("output", "What it gave", "kW", "kWh"),
        flow("losses", "The difference", "kW", "kWh"),
        figure("mean_efficiency", "Output over input, over the run", "%"),
        figure("peak_output", "The most that it gave in any step", "kW"),
        figure("hours", "Time spent working", "h"),
    )

    rated_power = OptionalNumber("The most it gives", "kW", unset="no limit")
    efficiency = efficiency_of(0.95)
    no_load_loss = Number(
        "Input that it needs before it gives anything, as a share of its rating",
        "",
        SHARE,
        default=0.0,
        label="No-load loss",
        group=LOSSES,
        only_if=("loss_curve", None),
    )
    efficiency_curve = Curve(
        "Replaces the efficiency and the no-load loss",
        Axis("Load over rating", "", Range(0, 100)),
        Axis("Efficiency", "", SHARE),
        group=LOSSES,
        unset="not used",
        only_if=("loss_curve", None),
    )
    load_basis = Choice(
        "Whether the efficiency curve's load is the output or the input",
        ["output", "input"],
        group=LOSSES,
        only_if=("loss_curve", None),
    )
    loss_curve = Curve(
        "Replaces all the above. Its last point is the most that it takes",
        Axis("Input", "kW"),
        Axis("Loss", "kW"),
        group=LOSSES,
        unset="not used",
    )

    def conflicts(self) -> Iterator[tuple[str, str]]:
        blamed = "loss_curve" if self.loss_curve is not None else "efficiency_curve"
        if self.loss_curve is None and self.efficiency_curve is None:
            blamed = "no_load_loss"
        try:
            self.curve  # noqa: B018
        except BadValueError as error:
            yield blamed, str(error)

    @cached_property
    def curve(self) -> curves.FixedCurve:
        rating = self.rated_power
        if self.loss_curve is not None:
            return curves.cut(curves.from_losses(self.loss_curve), rating)
        if rating is None and (self.no_load_loss or self.efficiency_curve is not None):
            raise BadValueError("is in shares of the rating, so set rated_power too")
        if rating is not None and self.efficiency_curve is not None:
            of_input = self.load_basis == "input"
            return curves.from_efficiency_curve(self.efficiency_curve, rating, of_input)
        if self.no_load_loss > 1 / self.efficiency - 1 + 1e-9:
            most = 1 / self.efficiency - 1
            raise BadValueError(f"cannot exceed the loss at full load, which is {most:.3g}")
        return curves.from_efficiency(self.efficiency, rating, self.no_load_loss)

    def size(self) -> tuple[float, str] | None:
        return None if self.rated_power is None else (self.rated_power, "kW")

    def characteristics(self, context: Context) -> list[Characteristic]:
        inputs, outputs = np.array([(0.0, 0.0), *self.curve]).T
        if not 0 < inputs[-1] < UNLIMITED:
            return []
        taken = np.linspace(0.0, inputs[-1], 201)[1:]
        efficiency = Scale("Efficiency", "%", np.interp(taken, inputs, outputs) / taken)
        return [Characteristic("Efficiency", Scale("Input", "kW", taken), efficiency)]

    def converter(self, context: Context) -> Converter:
        inlets = tuple(port.name for port in self.ports if port.direction == "in")
        return Converter(inlets, "out", self.curve, curves.best_gain(self.curve))

    def build(self, context: Context) -> Model:
        converter = self.converter(context)
        return Model([converter], conversion_values(converter.input, converter.output))


def conversion_values(taken: Quantity, given: Quantity) -> Values:
    return {
        "input": taken,
        "output": given,
        "losses": taken - given,
        "mean_efficiency": Ratio(given, taken),
        "peak_output": Extreme(given, "highest"),
        "hours": Sum(given > 0),
    }
