"""Rotors, and what a turning shaft drives or is driven by."""

import math
from collections.abc import Iterator
from typing import ClassVar

from windwright.components import curves
from windwright.components.base import Model
from windwright.components.characteristic import Characteristic, Scale, along, wind_speeds
from windwright.components.context import Context
from windwright.components.converters import (
    LOSSES,
    Conversion,
    conversion_values,
    efficiency_of,
    ports,
    priced,
)
from windwright.components.outputs import Outputs, state
from windwright.components.primitives import Converter, Points
from windwright.components.turbines import SPEED, WindMachine
from windwright.design.carriers import ELECTRIC
from windwright.design.expression import Quantity, lookup, maximum, minimum, where
from windwright.design.kinds import Port
from windwright.design.schema import (
    POSITIVE,
    Axis,
    Choice,
    Curve,
    Flag,
    Number,
    OptionalNumber,
    Range,
    Surface,
    Table,
)
from windwright.errors import BadValueError
from windwright.physics.wind import STANDARD_DENSITY, wind_power
from windwright.records.series import OptionalSeries

BETZ = Range(0, 0.593)


class Rotor(WindMachine):
    """A bare rotor that turns a shaft: half of density × area × speed³ × power coefficient."""

    kind = "rotor"
    label = "Rotor"
    family = "Sources"
    ports = (Port("out", "out", "shaft"),)
    starter = {
        "rotor_diameter": 21,
        "hub_height": 30,
        "rated_speed": 11,
        "cut_out_speed": 25,
        "capital_cost": "= 550 * rotor_diameter ^ 2 * count",
        "om_cost": "= 0.02 * capital_cost",
        "lifetime": 20,
    }

    rotor_diameter = Number("Of the swept circle", "m", Range(0, 1000), default=10.0)
    power_coefficient = Number(
        "The share of the wind's power that it takes",
        "",
        BETZ,
        default=0.4,
        only_if=("power_coefficient_curve", None),
    )
    cut_in_speed = Number("It stands still below this", "m/s", SPEED, default=3.0)
    rated_speed = OptionalNumber("Its power grows no more above this", "m/s", SPEED, unset="none")
    cut_out_speed = OptionalNumber("It stops above this", "m/s", SPEED, unset="never")
    rated_power = OptionalNumber(
        "The most that one rotor gives", "kW", group="More", unset="no limit"
    )
    power_coefficient_curve = Curve(
        "Against wind speed at the hub; zero outside its points",
        Axis("Wind speed", "m/s", SPEED),
        Axis("Power coefficient", "", BETZ),
        group="More",
        unset="constant",
    )
    cut_in_friction = Flag(
        "Friction takes the power of the cut-in speed at all times, so output starts from zero",
        default=False,
        group="More",
    )

    def conflicts(self) -> Iterator[tuple[str, str]]:
        for name in ("rated_speed", "cut_out_speed"):
            if (speed := getattr(self, name)) is not None and speed <= self.cut_in_speed:
                yield name, f"must be above the cut-in speed of {self.cut_in_speed:g} m/s"

    def size(self) -> tuple[float, str]:
        return self.rotor_diameter if self.count else 0.0, "m"

    def build(self, context: Context) -> Model:
        speed, density = self.hub_speed(context), context.climate.need("air_density")
        power, shed = self._output(speed, density)
        return self.wind_model(context, speed, power, shed, self._rating())

    def characteristics(self, context: Context) -> list[Characteristic]:
        speeds = wind_speeds(self.cut_out_speed or 25.0)
        power = along(speeds, lambda speed: self._output(speed, STANDARD_DENSITY)[0])
        note = "One rotor, in standard air."
        return [Characteristic("Power", speeds, Scale("Power", "kW", power), note)]

    def _output(self, speed: Quantity, density: Quantity) -> tuple[Quantity, Quantity]:
        """One rotor's power, and the power that it sheds."""
        turning = speed >= self.cut_in_speed
        if self.cut_out_speed is not None:
            turning = turning * (speed <= self.cut_out_speed)
        unlimited = self._power(speed, density)
        power = unlimited
        if self.rated_speed is not None:
            power = self._power(minimum(speed, self.rated_speed), density)
        if self.rated_power is not None:
            power = minimum(power, self.rated_power)
        return power * turning, maximum(unlimited - power, 0.0) * turning

    def _power(self, speed: Quantity, density: Quantity) -> Quantity:
        area = math.pi / 4 * self.rotor_diameter**2
        through: Quantity = wind_power(speed, density, area)
        if self.cut_in_friction:
            through = maximum(through - wind_power(self.cut_in_speed, density, area), 0.0)
        if self.power_coefficient_curve is None:
            return through * self.power_coefficient
        speeds, coefficients = self.power_coefficient_curve
        within = (speed >= float(speeds[0])) * (speed <= float(speeds[-1]))
        return through * lookup(speed, speeds, coefficients) * within

    def _rating(self) -> float:
        """Zero, and so no capacity factor, if nothing limits it."""
        at_rated = self.rated_speed and self._power(self.rated_speed, STANDARD_DENSITY)
        limits = [each for each in (self.rated_power, at_rated) if isinstance(each, float)]
        return min(limits, default=0.0)


class Gearbox(Conversion):
    """A fixed transmission between two shafts."""

    kind = "gearbox"
    label = "Gearbox"
    ports = ports("shaft", "shaft")
    starter = priced(100, 150, 20, no_load_loss=0.01)

    efficiency = efficiency_of(0.97)


class VariableTransmission(Conversion):
    """Couples a shaft to a flywheel, with a loss that depends on the flywheel's speed."""

    kind = "variable_transmission"
    label = "Variable transmission"
    ports = ports("shaft", "shaft")
    starter = priced(
        100,
        250,
        20,
        loss_table={
            "x": [0, "= max(1.1 * rated_power, 0.001)"],
            "y": [2000, 7000],
            "values": [
                ["= 0.005 * rated_power", "= 0.015 * rated_power"],
                ["= 0.06 * rated_power", "= 0.04 * rated_power"],
            ],
        },
    )
    outputs: ClassVar[Outputs] = (
        *Conversion.outputs,
        state("speed", "The speed that it follows", "rpm"),
    )

    loss_table = Surface(
        "Replaces the other losses. Its last input is the most that it takes",
        Axis("Input", "kW"),
        Axis("Speed", "rpm"),
        Axis("Loss", "kW"),
        group=LOSSES,
        unset="not used",
    )
    speed = OptionalSeries(
        "The speed for the loss table", "rpm", group=LOSSES, unset="that of its flywheel"
    )

    def build(self, context: Context) -> Model:
        if self.loss_table is None:
            return super().build(context)
        speed = self._speed(context, float(self.loss_table.ys.mean()))
        converter = Converter(("in",), "out", self._points(self.loss_table, speed))
        values = conversion_values(converter.input, converter.output)
        return Model([converter], {**values, "speed": speed})

    def _speed(self, context: Context, otherwise: float) -> Quantity:
        if self.speed is not None:
            return context.series(self.speed)
        for name, other in (context.neighbours("in") | context.neighbours("out")).items():
            if any(output.name == "rpm" for output in other.outputs):
                return context.variable(name, "rpm")
        context.warn(f"is wired to no flywheel, so its speed is taken as {otherwise:g} rpm")
        return otherwise

    def _points(self, table: Table, speed: Quantity) -> Points:
        losses = [lookup(speed, table.ys, row) for row in table.values]
        rating = math.inf if self.rated_power is None else self.rated_power
        points: list[tuple[Quantity, Quantity]] = []
        x0, net0 = 0.0, -losses[0]
        most_lost = float(table.values[0].max())
        for x1, loss, row in zip(table.xs.tolist(), losses, table.values, strict=True):
            if x1 == 0:
                continue
            net1 = maximum(x1 - loss, net0)
            may_idle, most_lost = x0 < most_lost, float(row.max())
            if not may_idle and x1 - row.min() <= rating:
                points.append((x1, net1))
                x0, net0 = x1, net1
                continue
            run_per_rise = (x1 - x0) / maximum(net1 - net0, 1e-12)
            # Each stretch is cut to the part of it that lies between no output and the rating.
            for net in (0.0, rating) if may_idle else (rating,):
                reached = minimum(maximum(net, net0), net1)
                x = where(net1 <= net, x1, x0 + (reached - net0) * run_per_rise)
                if points:
                    x = where(net0 >= rating, points[-1][0], x)
                points.append((x, minimum(maximum(reached, 0.0), rating)))
            x0, net0 = x1, net1
        return points


class Alternator(Conversion):
    """Makes electricity from a shaft. An induction machine also loses its slip."""

    kind = "alternator"
    label = "Alternator"
    ports = ports("shaft", "")
    starter = priced(100, 120, 20, no_load_loss=0.015)
    outputs: ClassVar[Outputs] = (
        *Conversion.outputs,
        state("speed", "Of its shaft, while it works", "rpm"),
    )

    machine = Choice("A synchronous one holds its speed", ["synchronous", "induction"])
    synchronous_speed = Number("Set by its poles", "rpm", POSITIVE, default=1800.0, group="More")
    rated_slip = Number(
        "How much faster than synchronous it turns at its rating. That share is lost as well",
        "",
        Range(0, 0.3),
        default=0.02,
        group=LOSSES,
        only_if=("machine", "induction"),
    )
    carrier = Choice("What it gives", ELECTRIC, group="More")

    def build(self, context: Context) -> Model:
        converter = self.converter(context)
        slip: Quantity = 0.0
        if self.machine == "induction":
            if self.rated_power is None and self.loss_curve is None:
                raise BadValueError("an induction machine's slip follows its load; set rated_power")
            # Slip grows with torque, and the shaft gives 1 + slip times what crosses the air gap.
            points, per_kw = (
                curves.refined(self.curve, 12),
                self.rated_slip / (self.curve[-1][0] or 1),
            )
            converter.curve = bent = [(gap * (1 + gap * per_kw), given) for gap, given in points]
            slips = [0.0, *(gap * per_kw for gap, _ in points)]
            if bent[-1][0] > 0:
                slip = lookup(converter.input, [0.0, *(x for x, _ in bent)], slips)
        speed = (converter.output > 0) * (1 + slip) * self.synchronous_speed
        values = conversion_values(converter.input, converter.output)
        return Model([converter], {**values, "speed": speed})


class Motor(Conversion):
    """Turns a shaft with electricity."""

    kind = "motor"
    label = "Motor"
    ports = ports("", "shaft")
    starter = priced(100, 100, 20, no_load_loss=0.02)

    efficiency = efficiency_of(0.93)
    carrier = Choice("What it takes", ELECTRIC, group="More")
