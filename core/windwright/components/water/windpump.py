"""The mechanical windpump."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

import numpy as np

from windwright.components.base import OUT, Model, Say
from windwright.components.characteristic import Characteristic, Scale, along, wind_speeds
from windwright.components.context import Context
from windwright.components.drivetrain import BETZ
from windwright.components.outputs import Outputs, Ratio, figure, state
from windwright.components.primitives import UNLIMITED, Converter, Intake, Source
from windwright.components.sources import Harvester
from windwright.components.turbines import SPEED, WindMachine, speed_conflicts
from windwright.components.water.machines import SUCTION, own_head
from windwright.components.water.parts import Lifter, flow_that_loses
from windwright.components.water.waterway import Waterway, waterway
from windwright.design.expression import Quantity, clip, lookup, maximum, minimum
from windwright.design.schema import EFFICIENCY, Choice, Number, Range
from windwright.physics import windpump
from windwright.physics.arrays import Floats
from windwright.physics.hydraulics import LIFT_PER_KWH, SECONDS_PER_HOUR
from windwright.physics.wind import STANDARD_DENSITY
from windwright.records.given import averaged, mean_of

ROTOR = "Rotor and gear"
PUMP = "Pump"
RATIO = Range(0.1, 20)
PISTON = Range(0.005, 5)
SECANT_STEPS = 4
DENSEST_AIR = 1.5
_RUNGS = np.linspace(0.0, 1.0, 17) ** 3
"""Shares of the highest head, close together where added heads usually lie."""


class Windpump(WindMachine, Lifter):
    """A multiblade rotor, a gear and a piston pump, which run where their torques meet."""

    kind = "windpump"
    label = "Windpump"
    family = "Water"
    resource = ""
    ports = (SUCTION, OUT)
    starter = {
        "rotor_diameter": 3.7,
        "hub_height": 10,
        "piston_diameter": 0.075,
        "capital_cost": "= (4000 + 700 * rotor_diameter ^ 2) * count",
        "om_cost": "= 0.02 * capital_cost",
        "lifetime": 30,
    }
    outputs: ClassVar[Outputs] = (
        *Harvester.outputs,
        state("wind_speed", "Wind at hub height", "m/s"),
        state("total_head", "Lift, drawdown and friction", "m"),
        figure("capacity_factor", "Produced, as a share of pumping at the rated speed", "%"),
        figure("stalling_speed", "The wind under which its pump holds the rotor still", "m/s"),
        figure("starting_speed", "The wind that starts it from rest", "m/s"),
    )

    rotor_diameter = Number("Of the swept circle", "m", Range(0, 100), default=3.7)
    hub_height = Number("Above the ground", "m", Range(0.1, 2000), default=10.0)
    piston_diameter = Number("The cylinder's bore", "m", PISTON, default=0.1)
    stroke = Number("The piston's travel", "m", PISTON, default=0.3)
    head = own_head()
    gear_ratio = Number(
        "Turns of the rotor for each stroke", "", Range(0.1, 100), default=3.0, group=ROTOR
    )
    gear_efficiency = Number("1 for a direct drive", "", EFFICIENCY, default=0.9, group=ROTOR)
    max_power_coefficient = Number(
        "The most of the wind's power that the rotor takes",
        "",
        BETZ._replace(low=0.01),
        default=0.3,
        group=ROTOR,
    )
    design_tip_speed_ratio = Number("At which it takes that", "", RATIO, default=1.0, group=ROTOR)
    max_tip_speed_ratio = Number("With no load", "", RATIO, default=2.0, group=ROTOR)
    cut_in_speed = Number("It stands still below this", "m/s", SPEED, default=2.2, group=ROTOR)
    rated_speed = Number(
        "It turns out of the wind above this, and pumps no faster",
        "m/s",
        SPEED,
        default=8.5,
        group=ROTOR,
    )
    cut_out_speed = Number("It furls above this", "m/s", SPEED, default=22.0, group=ROTOR)
    mechanical_efficiency = Number(
        "Water power over the crank's", "", EFFICIENCY, default=0.6, group=PUMP
    )
    volumetric_efficiency = Number(
        "Water delivered over the volume swept", "", EFFICIENCY, default=0.9, group=PUMP
    )
    peak_torque_ratio = Number(
        "Over the mean torque, for the starting speed: 3.14 single-acting, 1.57 if balanced",
        "",
        Range(1, 10),
        default=math.pi,
        group=PUMP,
    )
    carrier = Choice("What it gives", ["water"], group="More")

    def conflicts(self) -> Iterator[tuple[str, str]]:
        yield from speed_conflicts(self.cut_in_speed, self.rated_speed, self.cut_out_speed)
        if self.max_tip_speed_ratio <= self.design_tip_speed_ratio:
            design = self.design_tip_speed_ratio
            yield "max_tip_speed_ratio", f"must be above the design ratio of {design:g}"

    def size(self) -> tuple[float, str]:
        return self.rotor_diameter if self.count else 0.0, "m"

    def build(self, context: Context) -> Model:
        way = waterway(context, "suction", "out", "used", self.head)
        speed, density = self.hub_speed(context), context.climate.need("air_density")
        model = self.source_model(context, self._pumped(context, way, speed, density))
        source = model.primitives[0]
        assert isinstance(source, Source)
        model.values.update(wind_speed=speed, total_head=way.head(source.given))
        if self.count and self.rotor_diameter:
            usual, air = self._usual(context, way)
            stalling = math.sqrt(max(way.usual_head(context), 0.0) / (self._stalling_factor * air))
            starting = max(stalling * math.sqrt(self.peak_torque_ratio), self.cut_in_speed)
            self._explain(context, speed, stalling, starting)
            rated = Ratio(source.available, self.flow(self.rated_speed, air, usual))
            model.values.update(
                capacity_factor=rated, stalling_speed=stalling, starting_speed=starting
            )
        if not context.is_wired("suction"):
            return model
        drawing = Intake("suction", per_output=1.0)
        source.through = Converter((), "out", [(UNLIMITED, UNLIMITED)], intake=drawing)
        return Model([source, source.through], model.values)

    def why_idle(self, now: Mapping[str, float], say: Say) -> str | None:
        speed = now["wind_speed"]
        if self.cut_in_speed < speed <= self.cut_out_speed and self.availability == 1:
            return f"wind {say(speed, 'm/s')} is too weak to lift {say(now['total_head'], 'm')}"
        return super().why_idle(now, say)

    def flow(
        self, speed: Quantity, density: Quantity, way: Waterway, added: Quantity = 0.0
    ) -> Quantity:
        """m³/h of all the machines together, against a way's fixed head and an added one."""
        if not (self.count and self.rotor_diameter):
            return 0.0
        felt = clip(speed, 1e-6, self.rated_speed)
        per_ratio = felt * self._flow_factor
        stalling = felt * felt * density * self._stalling_factor
        ratios, shares = self._head_curve
        static = way.fixed + added
        flow = per_ratio * lookup(static / stalling, shares[::-1], ratios[::-1])
        if way.losses.any():

            def spare_head(trial: Quantity) -> Quantity:
                lifted = stalling * lookup(trial / per_ratio, ratios, shares)
                return lifted - static - way.lost(trial)

            flow = _root(spare_head, minimum(flow, flow_that_loses(stalling - static, way.losses)))
        flow = flow * (speed >= self.cut_in_speed) * (speed <= self.cut_out_speed)
        return flow if way.most_drawn is None else minimum(flow, way.most_drawn)

    def _pumped(
        self, context: Context, way: Waterway, speed: Quantity, density: Quantity
    ) -> Quantity:
        clock = context.clock
        if way.moving == 0 or averaged(speed, clock) is speed or not self.rotor_diameter:
            return averaged(self.flow(speed, density, way, way.moving), clock)
        # The wind must go through the machine at its own step, before the run, when levels and
        # other pumps' flows are unknown. So it does that at several heads, to choose among later.
        heads = (_RUNGS * self._stalling_factor * DENSEST_AIR * self.rated_speed**2).tolist()
        flows = [averaged(self.flow(speed, density, way, added), clock) for added in heads]
        pumped = flows[0]
        for (low, more), (high, less) in pairwise(zip(heads, flows, strict=True)):
            pumped -= (more - less) * clip((way.moving - low) / (high - low), 0.0, 1.0)
        return maximum(pumped, 0.0)

    @cached_property
    def _torque_curve(self) -> tuple[Floats, Floats]:
        return windpump.torque_curve(
            self.max_power_coefficient, self.design_tip_speed_ratio, self.max_tip_speed_ratio
        )

    @property
    def _head_curve(self) -> tuple[Floats, Floats]:
        """Tip-speed ratios, and the share of the stalling head that it lifts at each."""
        ratios, torques = self._torque_curve
        return ratios, torques / torques[0]

    @property
    def _stroke_volume(self) -> float:
        return windpump.stroke_volume(self.piston_diameter, self.stroke, self.volumetric_efficiency)

    @property
    def _flow_factor(self) -> float:
        strokes = windpump.strokes_per_metre(self.rotor_diameter, self.gear_ratio)
        return self.count * self._stroke_volume * strokes * SECONDS_PER_HOUR

    @property
    def _stalling_factor(self) -> float:
        """The head whose mean torque holds the rotor still, over density × speed²."""
        given = windpump.crank_torque_factor(
            self.rotor_diameter, self.gear_ratio, self.gear_efficiency
        )
        needed = windpump.pump_torque_per_head(self._stroke_volume, self.mechanical_efficiency)
        return float(self._torque_curve[1][0] * given / needed)

    def _usual(self, context: Context, way: Waterway) -> tuple[Waterway, float]:
        """The way and the air's density at their means."""
        most = None if way.most_drawn is None else mean_of(way.most_drawn, context.clock)
        air = mean_of(context.climate.need("air_density"), context.clock) or STANDARD_DENSITY
        return Waterway(way.usual_head(context), losses=way.losses, most_drawn=most), air

    def _explain(self, context: Context, speed: Quantity, stalling: float, starting: float) -> None:
        cure = "Choose a smaller piston, a shorter stroke, a higher gear ratio or a larger rotor"
        furls = f"but it turns out of the wind at {self.rated_speed:g} m/s"
        if stalling == 0:
            context.warn("it lifts its water through no height; set its head, or wire a well to it")
            return
        if stalling >= self.rated_speed:
            trouble = f"cannot turn its pump: that takes a wind of {stalling:.3g} m/s, {furls}"
        elif starting > self.rated_speed:
            trouble = (
                f"cannot start its pump from rest: that takes a wind of {starting:.3g} m/s, "
                f"{furls}. The results assume that it is already turning"
            )
        elif speed != 0 and mean_of(speed >= starting, context.clock) == 0:
            trouble = f"cannot start its pump: the wind never reaches the {starting:.3g} m/s needed"
        else:
            return
        context.warn(f"the rotor {trouble}. {cure}")

    def characteristics(self, context: Context) -> list[Characteristic]:
        way, air = self._usual(context, waterway(context, "suction", "out", "used", self.head))
        speeds = wind_speeds(self.cut_out_speed)
        flows = Scale("Flow", "m³/h", along(speeds, lambda speed: self.flow(speed, air, way)))
        water = np.maximum(along(flows, way.head), 0.0) * flows.values / LIFT_PER_KWH
        shaft = water / (self.mechanical_efficiency * self.gear_efficiency)
        losses = ", plus drawdown and friction" * bool(way.losses.any())
        note = f"Against {way.fixed:.4g} m{losses}, in air of {air:.3f} kg/m³."
        return [
            Characteristic("Flow", speeds, flows, note),
            Characteristic("Rotor power", speeds, Scale("Power", "kW", shaft), note),
            Characteristic("Water power", speeds, Scale("Power", "kW", water), note),
        ]


def _root(falling: Callable[[Quantity], Quantity], upper: Quantity) -> Quantity:
    """By the secant method, where the root is known to lie near ``upper`` and not above it."""
    before, latest = upper * 0.5, upper
    at_before = falling(before)
    for _ in range(SECANT_STEPS):
        at_latest = falling(latest)
        change = at_latest - at_before
        # Written so that two equal values, once it has converged, give no step.
        step = at_latest * (latest - before) * change / (change * change + 1e-24)
        before, at_before, latest = latest, at_latest, clip(latest - step, 0.0, upper)
    return latest
