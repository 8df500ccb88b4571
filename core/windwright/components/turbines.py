"""Wind turbines."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

import numpy as np

from windwright.components.base import OUT, Model, Say
from windwright.components.characteristic import Characteristic, Scale, along, wind_speeds
from windwright.components.context import Context
from windwright.components.outputs import Outputs, Ratio, figure, flow, state
from windwright.components.sources import Harvester
from windwright.components.turbine_catalogue import turbine_models
from windwright.design.carriers import ELECTRIC
from windwright.design.expression import Quantity, apply, clip, lookup, maximum, minimum, where
from windwright.design.schema import Axis, Choice, Flag, Number, Range, WholeNumber
from windwright.physics.arrays import Floats
from windwright.physics.wind import STANDARD_DENSITY, justus_share
from windwright.records.curve_file import PowerCurve
from windwright.records.given import averaged

SPEED = Range(0, 100)
NO_CURVE = ("power_curve", None)
CUSTOM = "custom"
NO_MODEL = ("model", CUSTOM)


class CatalogueModel(Choice):
    """The key of a turbine in the catalogue."""


class WindMachine(Harvester):
    """Anything with a rotor on a tower."""

    resource = "wind"

    hub_height = Number("Above the ground", "m", Range(0.1, 2000), default=30.0)
    count = WholeNumber("How many identical machines", "", Range(0, 1e6), default=1)

    outputs: ClassVar[Outputs] = (
        *Harvester.outputs,
        flow("shed", "Lost by holding to the rating in wind above the rated speed"),
        state("wind_speed", "Wind at hub height", "m/s"),
        figure("capacity_factor", "Produced, as a share of running at full rating", "%"),
    )

    def hub_speed(self, context: Context) -> Quantity:
        speed = context.climate.variable("wind_speed")
        if speed is None:
            context.warn("gives nothing, since the site has no wind; choose its weather")
            return 0.0
        return speed * context.climate.shear(self.hub_height)

    def working_speeds(self) -> tuple[float, float | None]:
        """Its cut-in and cut-out speeds, from its power curve or its parameters of those names."""
        curve = getattr(self, "power_curve", None)
        if curve is None or not len(giving := np.flatnonzero(curve[1])):
            return getattr(self, "cut_in_speed", 0.0), getattr(self, "cut_out_speed", None)
        return float(curve[0][max(giving[0] - 1, 0)]), float(curve[0][giving[-1]])

    def why_idle(self, now: Mapping[str, float], say: Say) -> str | None:
        speed, (cut_in, cut_out) = now["wind_speed"], self.working_speeds()
        if speed <= cut_in:
            return f"wind {say(speed, 'm/s')} is under cut-in"
        if cut_out is not None and speed > cut_out:
            return f"wind {say(speed, 'm/s')} is over cut-out"
        return f"wind {say(speed, 'm/s')}"

    def wind_model(
        self, context: Context, speed: Quantity, power: Quantity, shed: Quantity, rating: float
    ) -> Model:
        """The model of ``count`` machines, from one machine's power, shed power and rating."""
        produced = averaged(power * self.count, context.clock)
        model = self.source_model(context, produced)
        model.values.update(
            shed=averaged(shed * self.count, context.clock),
            wind_speed=speed,
            capacity_factor=Ratio(
                produced * context.series(self.availability) * self.age_factor, rating * self.count
            ),
        )
        return model


def speed_conflicts(cut_in: float, rated: float, cut_out: float) -> Iterator[tuple[str, str]]:
    if rated <= cut_in:
        yield "rated_speed", f"must be above the cut-in speed of {cut_in:g} m/s"
    if cut_out < rated:
        yield "cut_out_speed", f"must be at least the rated speed of {rated:g} m/s"


class WindTurbine(WindMachine):
    """A complete turbine, from the catalogue, a power curve, or its rating and three speeds."""

    kind = "wind_turbine"
    label = "Wind turbine"
    family = "Sources"
    ports = (OUT,)
    starter = {
        "rated_power": 100,
        "hub_height": 37,
        "rated_speed": 12,
        "availability": 0.95,
        "capital_cost": "= 3500 * rated_power * count",
        "om_cost": "= 100 * rated_power * count",
        "lifetime": 20,
    }

    follows = {"rated_power": ("model", "power_curve"), "hub_height": ("model",)}

    model = CatalogueModel(
        "A real turbine, which sets the power curve and the rating", [CUSTOM, *turbine_models()]
    )
    rated_power = Number(
        "Of one turbine. A power curve replaces it with its peak, in cost formulas too",
        "kW",
        default=10.0,
        only_if=NO_MODEL,
    )
    power_curve = PowerCurve(
        "Output of one turbine in standard air: linear between points, zero outside them",
        Axis("Wind speed", "m/s", SPEED),
        Axis("Power", "kW"),
        group="Power curve",
        unset="from the three speeds",
        only_if=NO_MODEL,
    )
    curve_shape = Choice(
        "From cut-in to rated speed: a cubic that starts at zero, the parabola of Justus, "
        "or in proportion to the cube of the speed",
        ["cubic", "justus", "cube_law"],
        group="Power curve",
        only_if=NO_CURVE,
    )
    cut_in_speed = Number(
        "Output starts here", "m/s", SPEED, default=3.0, group="Power curve", only_if=NO_CURVE
    )
    rated_speed = Number(
        "Output reaches the rating here",
        "m/s",
        SPEED,
        default=12.0,
        group="Power curve",
        only_if=NO_CURVE,
    )
    cut_out_speed = Number(
        "It stops above this", "m/s", SPEED, default=25.0, group="Power curve", only_if=NO_CURVE
    )
    density_correction = Flag("Follow the density of the site's air", default=True, group="More")
    control = Choice(
        "How it limits power, which decides how density is corrected (IEC 61400-12)",
        ["pitch", "stall"],
        group="More",
        only_if=("density_correction", True),
    )
    carrier = Choice("What it gives", ELECTRIC, group="More")

    def __init__(self, **values: Any) -> None:
        self.written_rating: float | None = None
        if chosen := turbine_models().get(values.get("model", CUSTOM)):
            usual = {"control": chosen.control, "hub_height": chosen.hub_height}
            values = {name: value for name, value in usual.items() if value} | values
            values |= {"power_curve": chosen.curve, "rated_power": chosen.rated_power}
        elif (curve := values.get("power_curve")) is not None:
            self.written_rating = values.get("rated_power")
            values["rated_power"] = float(curve[1].max())
        super().__init__(**values)

    @classmethod
    def applies(cls, name: str, values: Mapping[str, Any]) -> bool:
        # A model sets the power curve, just as writing one does.
        has_model = values.get("model", CUSTOM) != CUSTOM
        if has_model and cls.parameters[name].only_if == NO_CURVE:
            return False
        return super().applies(name, values)

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.power_curve is None:
            yield from speed_conflicts(self.cut_in_speed, self.rated_speed, self.cut_out_speed)

    @property
    def rating(self) -> float:
        return self.rated_power

    def size(self) -> tuple[float, str]:
        return self.rating * self.count, "kW"

    def build(self, context: Context) -> Model:
        self._warn_of_misfits(context)
        speed = self.hub_speed(context)
        density = context.climate.need("air_density") if self.density_correction else None
        power, shed = self.output(speed, density)
        return self.wind_model(context, speed, power, shed, self.rating)

    def characteristics(self, context: Context) -> list[Characteristic]:
        curve = self.power_curve
        speeds = wind_speeds(self.cut_out_speed if curve is None else float(curve[0][-1]))
        power = Scale("Power", "kW", along(speeds, lambda speed: self.output(speed)[0]))
        return [Characteristic("Power", speeds, power, "One turbine, in standard air.")]

    def _warn_of_misfits(self, context: Context) -> None:
        chosen, written = turbine_models().get(self.model), self.written_rating
        if chosen and self.hub_height <= (radius := chosen.rotor_diameter / 2):
            context.warn(f"is too low for blades of {radius:g} m", "hub_height")
        if written is not None and abs(written - self.rated_power) > 0.01 * written:
            context.warn(
                f"is replaced by the curve's peak of {self.rated_power:g} kW", "rated_power"
            )

    def output(self, speed: Quantity, density: Quantity | None = None) -> tuple[Quantity, Quantity]:
        """One turbine's power, and the power that it sheds above its rated speed."""
        felt, scale = speed, 1.0 if density is None else density / STANDARD_DENSITY
        if density is not None and self.control == "pitch":
            felt, scale = speed * apply("cbrt", scale), 1.0
        if self.power_curve is None:
            power, shed = self._from_speeds(speed, felt)
        else:
            power, shed = _from_table(self.power_curve, speed, felt)
        return power * scale, shed * scale

    def _from_speeds(self, speed: Quantity, felt: Quantity) -> tuple[Quantity, Quantity]:
        start, full = self.cut_in_speed**3, self.rated_speed**3
        share = (felt * felt * felt - start) / max(full - start, 1e-300)
        rating = (speed <= self.cut_out_speed) * self.rated_power
        excess = maximum(share - 1.0, 0.0)
        if self.curve_shape == "justus":
            within = clip(felt, self.cut_in_speed, self.rated_speed)
            share = justus_share(within, self.cut_in_speed, self.rated_speed)
        elif self.curve_shape == "cube_law":
            share = (felt >= self.cut_in_speed) * felt * felt * felt / max(full, 1e-300)
        return clip(share, 0.0, 1.0) * rating, excess * rating


def _from_table(curve: Floats, speed: Quantity, felt: Quantity) -> tuple[Quantity, Quantity]:
    speeds, powers = curve
    peak = float(powers.max())
    if peak == 0:
        return 0.0, 0.0
    cut_out = float(speeds[np.flatnonzero(powers)[-1]])
    rated = max(float(speeds[powers.argmax()]), 0.1)
    if felt is not speed:
        # The turbine cuts out at the true wind speed, whatever the air's density.
        felt = where(speed <= cut_out, minimum(felt, cut_out), speed)
    # A point just outside each end makes the table fall to zero there.
    ends = np.nextafter(speeds[0], -1.0), np.nextafter(speeds[-1], np.inf)
    power = lookup(felt, np.concatenate([ends[:1], speeds, ends[1:]]), [0.0, *powers, 0.0])
    unlimited = felt * felt * felt * (peak / rated**3)
    return power, maximum(unlimited - peak, 0.0) * (speed <= cut_out)
