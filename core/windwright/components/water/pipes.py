"""Pipes."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from windwright.components.base import IN, OUT, Equipment, Model
from windwright.components.characteristic import Characteristic, Scale
from windwright.components.context import Context
from windwright.components.outputs import Extreme, figure, flow, state
from windwright.components.primitives import Junction
from windwright.components.water.parts import Lifter, WaterPart
from windwright.components.water.tanks import WaterStore
from windwright.design.expression import Quantity, lookup
from windwright.design.schema import Choice, Number, OptionalNumber, Range
from windwright.physics import hydraulics
from windwright.physics.arrays import Floats
from windwright.physics.hydraulics import FLOWS

FRICTION = "Friction"
DARCY = ("hazen_williams", None)
FASTEST_PLOTTED = 3.0
"""m/s: few pipes are run faster."""


class Pipe(Equipment, WaterPart):
    """A length of pipe, whose rise and friction add to the head of the pumps that it serves."""

    kind = "pipe"
    label = "Pipe"
    family = "Water"
    ports = (IN, OUT)
    starter = {
        "length": 100,
        "diameter": 0.05,
        "fittings": 4,
        "capital_cost": "= 160 * diameter * length",
        "lifetime": 40,
    }
    passes_through = True
    headline = passing = "flow"
    outputs = (
        flow("flow", "All that passes through it"),
        state("head_loss", "To friction and fittings", "m"),
        figure("peak_velocity", "The fastest that its water ran", "m/s"),
    )

    length = Number("Along the pipe", "m", Range(0, 1e6), default=0.0)
    diameter = Number("Inside", "m", Range(0.003, 30), default=0.05)
    rise = Number(
        "Of its outlet above its inlet; negative downhill", "m", Range(-5000, 5000), default=0.0
    )
    fittings = Number(
        "The sum of their loss coefficients: 0.9 an elbow, 0.2 an open gate valve, "
        "2.5 a check valve, 1 the outlet",
        "",
        Range(0, 1e6),
        default=0.0,
        group=FRICTION,
    )
    hazen_williams = OptionalNumber(
        "Set it to use that formula: 140 for plastic, 100 for used steel, 80 for old iron",
        "",
        Range(20, 200),
        label="Hazen-Williams C",
        group=FRICTION,
        unset="Darcy-Weisbach",
    )
    roughness = Number(
        "When new: 0.007 for plastic, 0.045 for steel, 0.15 for galvanised iron",
        "mm",
        default=0.007,
        group=FRICTION,
        only_if=DARCY,
    )
    roughness_growth = Number(
        "In metal pipes: 0.025 in mild water, 0.76 in aggressive water",
        "mm/year",
        default=0.0,
        group=FRICTION,
        only_if=DARCY,
    )
    age = Number(
        "At which its roughness is taken", "year", default=0.0, group=FRICTION, only_if=DARCY
    )
    carrier = Choice("What it carries", ["water"], group="More")

    @property
    def aged_roughness(self) -> float:
        """m. It grows in a straight line with age (Assam, 1986, equation 2.2)."""
        return (self.roughness + self.roughness_growth * self.age) / 1000

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.hazen_williams is None and self.aged_roughness >= self.diameter / 2:
            yield "roughness", f"reaches {self.aged_roughness * 1000:g} mm, which closes the pipe"

    def gain(self, context: Context, entering: bool) -> Quantity:
        return self.rise

    def losses(self) -> Floats:
        fittings = self.fittings * hydraulics.velocity_head(FLOWS, self.diameter)
        gradient = _gradient(self.diameter, self.hazen_williams, self.aged_roughness)
        return fittings + self.length * gradient

    def build(self, context: Context) -> Model:
        self._warn_of_free_lift(context)
        junction = Junction("in", "out")
        speed = junction.flow * float(hydraulics.velocity(np.ones(1), self.diameter)[0])
        return Model(
            [junction],
            {
                "flow": junction.flow,
                "head_loss": lookup(junction.flow, FLOWS, self.losses()),
                "peak_velocity": Extreme(speed, "highest"),
            },
        )

    def _warn_of_free_lift(self, context: Context) -> None:
        feeding = context.neighbours("in").values()
        if any(
            isinstance(each, Lifter) for each in (*feeding, *context.neighbours("out").values())
        ):
            return
        fall = sum(each.floor for each in feeding if isinstance(each, WaterStore))
        fall -= sum(min(each.rise, 0.0) for each in feeding if isinstance(each, Pipe))
        if feeding and self.rise > fall:
            context.warn("no pump drives water up it, so that lift costs nothing", "rise")

    def characteristics(self, context: Context) -> list[Characteristic]:
        top = np.interp(FASTEST_PLOTTED, hydraulics.velocity(FLOWS, self.diameter), FLOWS)
        flows = np.linspace(0.0, top, 101)
        lost = Scale("Head lost", "m", np.interp(flows, FLOWS, self.losses()))
        return [Characteristic("Friction", Scale("Flow", "m³/h", flows), lost)]


@lru_cache(maxsize=64)
def _gradient(diameter: float, hazen_williams: float | None, roughness: float) -> Floats:
    if hazen_williams is None:
        return hydraulics.darcy_weisbach_gradient(FLOWS, diameter, roughness)
    return hydraulics.hazen_williams_gradient(FLOWS, diameter, hazen_williams)
