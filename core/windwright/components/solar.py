"""Solar panels."""

from typing import ClassVar

from windwright.components.base import OUT, Model
from windwright.components.context import Context
from windwright.components.outputs import Outputs, Ratio, figure
from windwright.components.sources import Harvester
from windwright.design.carriers import ELECTRIC
from windwright.design.expression import Quantity
from windwright.design.schema import EFFICIENCY, SHARE, Choice, Number, OptionalNumber, Range
from windwright.physics.photovoltaics import MOUNTINGS, Panels, alternating_current, direct_current
from windwright.records.given import Given
from windwright.records.recent import Recent
from windwright.records.sky import Sky, sky_of
from windwright.records.trace import Trace

WITH_INVERTER = ("carrier", "ac")
_YIELDS: Recent[Trace] = Recent(lambda trace: trace.values.nbytes)


class PvArray(Harvester):
    """Fixed solar panels, with their inverter unless they give DC."""

    kind = "pv_array"
    label = "PV array"
    family = "Sources"
    resource = "sun"
    ports = (OUT,)
    starter = {
        "rated_power": 50,
        "losses": 0.14,
        "capital_cost": "= 1800 * rated_power",
        "om_cost": "= 22 * rated_power",
        "lifetime": 25,
    }

    rated_power = Number("Of the panels, DC, at 1000 W/m² and 25 °C", "kW", default=10.0)
    tilt = OptionalNumber("From level", "°", Range(0, 90), unset="the latitude, from 10 to 60")
    azimuth = OptionalNumber(
        "The way it faces: 90 east, 180 south, 270 west", "°", Range(0, 360), unset="the equator"
    )
    losses = Number(
        "To dirt, shade, mismatch and wiring; 0.14 is usual", "", SHARE, default=0.0, group="Panels"
    )
    mounting = Choice("Decides how hot the cells get", list(MOUNTINGS), group="Panels")
    temperature_coefficient = Number(
        "Change of power with each degree of the cells, as a share",
        "1/K",
        Range(-0.02, 0),
        default=-0.0037,
        group="Panels",
    )
    albedo = Number(
        "Light that the ground reflects: 0.2 grass, 0.7 snow",
        "",
        SHARE,
        default=0.2,
        group="Panels",
    )
    dc_ac_ratio = Number(
        "The panels' rating over the inverter's",
        "",
        Range(0.1, 10),
        default=1.2,
        label="DC to AC ratio",
        group="Inverter",
        only_if=WITH_INVERTER,
    )
    inverter_efficiency = Number(
        "At its rating", "", EFFICIENCY, default=0.96, group="Inverter", only_if=WITH_INVERTER
    )
    carrier = Choice("What it gives", ELECTRIC, group="More")

    outputs: ClassVar[Outputs] = (
        *Harvester.outputs,
        figure("capacity_factor", "Produced, as a share of running at the panels' rating", "%"),
    )

    def size(self) -> tuple[float, str]:
        return self.rated_power, "kW"

    def build(self, context: Context) -> Model:
        produced = self._per_kilowatt(context) * self.rated_power
        model = self.source_model(context, produced)
        available = produced * context.series(self.availability) * self.age_factor
        model.values["capacity_factor"] = Ratio(available, self.rated_power)
        return model

    def _per_kilowatt(self, context: Context) -> Quantity:
        sky = sky_of(context.climate, context.warn)
        if sky is None:
            context.warn("gives nothing, since the site has no sun; choose weather that has it")
            return 0.0
        panels = self.panels(sky.place.latitude)
        key = (
            sky.key,
            panels,
            self.losses,
            self.carrier,
            self.dc_ac_ratio,
            self.inverter_efficiency,
        )
        return Given.of(_YIELDS.get(key, lambda: self._yield(sky, panels)))

    def panels(self, latitude: float) -> Panels:
        tilt = min(max(abs(latitude), 10.0), 60.0) if self.tilt is None else self.tilt
        azimuth = (180.0 if latitude >= 0 else 0.0) if self.azimuth is None else self.azimuth
        return Panels(tilt, azimuth, self.albedo, self.mounting, self.temperature_coefficient)

    def _yield(self, sky: Sky, panels: Panels) -> Trace:
        power = direct_current(panels, sky.sun, sky.light, sky.temperature, sky.wind_speed)
        power = power * (1 - self.losses)
        if self.carrier == "ac":
            power = alternating_current(power, 1 / self.dc_ac_ratio, self.inverter_efficiency)
        return Trace(power, sky.clock.step, sky.clock.start)
