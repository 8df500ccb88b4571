"""Power electronics and lines."""

import math
from typing import ClassVar

from windwright.components import curves
from windwright.components.base import IN, OUT, Equipment, Model
from windwright.components.context import Context
from windwright.components.converters import Conversion, conversion_values, ports, priced
from windwright.components.outputs import Outputs, state
from windwright.components.primitives import UNLIMITED, Converter
from windwright.design.carriers import ELECTRIC
from windwright.design.schema import Choice, Number, OptionalNumber, Range


class Rectifier(Conversion):
    """Makes DC from AC."""

    kind = "rectifier"
    label = "Rectifier"
    ports = ports("ac", "dc")
    starter = priced(100, 150, 15, no_load_loss=0.005)


class Inverter(Conversion):
    """Makes AC from DC."""

    kind = "inverter"
    label = "Inverter"
    ports = ports("dc", "ac")
    starter = priced(100, 300, 15, no_load_loss=0.01)


class Line(Equipment):
    """A cable or an overhead line, which loses current squared times resistance."""

    kind = "line"
    label = "Line"
    family = "Network"
    ports = (IN, OUT)
    starter = {"rated_power": 100, "resistance": 0.05, "capital_cost": 6000, "lifetime": 40}
    headline = "losses"
    outputs: ClassVar[Outputs] = (
        *Conversion.outputs,
        state("current", "In each conductor", "A"),
        state("voltage_drop", "Over its length, as a share of the voltage", "%"),
    )

    voltage = Number("At its sending end, between phases", "V", Range(1, 2e6), default=400.0)
    resistance = Number(
        "Of one conductor for three phases; else out and back", "ohm", Range(0, 1e6), default=0.0
    )
    rated_power = OptionalNumber("The most it delivers", "kW", unset="no limit")
    phases = Choice("Of AC", ["three", "single"], group="More", only_if=("carrier", "ac"))
    power_factor = Number(
        "Of AC", "", Range(0.1, 1), default=1.0, group="More", only_if=("carrier", "ac")
    )
    carrier = Choice("What it carries", ELECTRIC, group="More")

    def size(self) -> tuple[float, str] | None:
        return None if self.rated_power is None else (self.rated_power, "kW")

    def build(self, context: Context) -> Model:
        alternating = self.carrier == "ac"
        factor = self.power_factor if alternating else 1.0
        amperes_per_kw = 1000 / (self.voltage * factor)
        loss_per_kw_squared = amperes_per_kw**2 * self.resistance / 1000
        converter = Converter(("in",), "out", self._curve(loss_per_kw_squared))
        conductors = math.sqrt(3) if alternating and self.phases == "three" else 1.0
        values = conversion_values(converter.input, converter.output)
        values["current"] = converter.input * (amperes_per_kw / conductors)
        values["voltage_drop"] = converter.input * (loss_per_kw_squared * factor**2)
        return Model([converter], values)

    def _curve(self, loss: float) -> curves.FixedCurve:
        rating = UNLIMITED if self.rated_power is None else self.rated_power
        if loss < 1e-20:
            return [(rating, rating)]
        # It delivers the most when it loses half. Each point lies a tenth above the last, which
        # overstates the loss by at most a quarter of a percent.
        most = min(rating, 1 / (4 * loss))
        top = 2 * most / (1 + math.sqrt(max(0.0, 1 - 4 * loss * most)))
        count = math.ceil(math.log(max(loss * top, 1e-4) / 1e-4, 1.1)) + 1
        inputs = [top / 1.1**index for index in reversed(range(count))]
        return [(sent, sent - loss * sent**2) for sent in inputs]
