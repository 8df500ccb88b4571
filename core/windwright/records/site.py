"""The site: where it is and what its weather does."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from windwright.design.expression import Quantity
from windwright.design.record import WEATHER_UNITS, Record
from windwright.design.schema import Number, OptionalNumber, Range, Schema
from windwright.errors import BadValueError
from windwright.physics import wind
from windwright.physics.sun import Place
from windwright.physics.wind_statistics import Shear, shear_of
from windwright.records.clock import Clock
from windwright.records.given import Given
from windwright.records.series import OptionalSeries, PlacedForm, Varying
from windwright.records.stored import WeatherSource
from windwright.records.trace import Trace

FROM_WEATHER = "from the weather"
_WIND_AT = re.compile(r"wind_speed(?:_(\d+(?:\.\d+)?)m)?")
WEATHER_VARIABLES = {
    "wind_speed": "Wind at the anemometer's height, m/s",
    "wind_direction": "Where the wind comes from, degrees from north",
    "temperature": "Air temperature, °C",
    "pressure": "Air pressure, Pa",
    "air_density": "Density of the air, kg/m³",
    "ghi": "Sun on level ground, W/m²",
    "dni": "Direct sun, facing it, W/m²",
    "dhi": "Diffuse light on level ground, W/m²",
}


class Site(Schema):
    """The place and its weather. A series written here replaces the weather record's."""

    weather = WeatherSource("A sample year, a weather file or imported data", default=None)
    wind_speed = OptionalSeries(
        "Wind at the anemometer's height", "m/s", Range(0, 150), unset=FROM_WEATHER
    )
    anemometer_height = OptionalNumber(
        "Height of the wind speed above the ground",
        "m",
        Range(0.1, 2000),
        unset="the weather's, or 10",
    )
    shear_exponent = OptionalNumber(
        "Power law that carries wind to hub height: 0.1 over water, 0.25 over trees",
        "",
        Range(0, 1),
        unset="measured, or 1/7",
        only_if=("roughness_length", None),
    )
    roughness_length = OptionalNumber(
        "Set it to use the log law instead: 0.0002 over water, 0.03 over grass, 0.5 in forest",
        "m",
        Range(1e-6, 5),
        group="Wind",
        unset="power law",
    )
    wind_scale = Number(
        "Multiplies every wind speed, to try a better or poorer year",
        "",
        Range(0, 10),
        default=1.0,
        group="Wind",
    )
    temperature = OptionalSeries(
        "Air temperature", "°C", Range(-100, 70), group="Air and sun", unset=FROM_WEATHER
    )
    air_density = OptionalSeries(
        "Replaces the density from pressure and temperature",
        "kg/m³",
        Range(0.3, 2),
        group="Air and sun",
        unset=FROM_WEATHER,
    )
    ghi = OptionalSeries(
        "Sun on level ground",
        "W/m²",
        Range(0, 2000),
        label="Global radiation",
        group="Air and sun",
        unset=FROM_WEATHER,
    )
    latitude = OptionalNumber(
        "North is positive", "°", Range(-90, 90), group="Place", unset=FROM_WEATHER
    )
    longitude = OptionalNumber(
        "East is positive", "°", Range(-180, 180), group="Place", unset=FROM_WEATHER
    )
    elevation = OptionalNumber(
        "Above sea level. Gives the air's density where the weather does not",
        "m",
        Range(-500, 9000),
        group="Place",
        unset="the weather's, or 0",
    )
    utc_offset = OptionalNumber(
        "Standard time, in hours ahead of UTC",
        "h",
        Range(-12, 14),
        label="UTC offset",
        group="Place",
        unset=FROM_WEATHER,
    )


class Climate:
    """The site's weather as quantities of a run."""

    def __init__(
        self,
        site: Site,
        record: Record | None,
        clock: Clock,
        series: Callable[[float | Varying], Quantity],
    ) -> None:
        self.site, self.record, self.clock = site, record, clock
        self._series = series
        self._found: dict[str, Quantity | None] = {}

    def fact(self, name: str) -> float | None:
        """The latitude, longitude, elevation, utc_offset or wind_height, if it is known."""
        value = getattr(self.site, name, None)
        if value is None and self.record:
            value = self.record.facts.get(name)
        return float(value) if isinstance(value, float | int) and math.isfinite(value) else None

    @property
    def place(self) -> Place | None:
        """None without a latitude. Longitude and time zone stand in for each other."""
        latitude, longitude, offset = map(self.fact, ("latitude", "longitude", "utc_offset"))
        if latitude is None:
            return None
        if offset is None:
            offset = float(round((longitude or 0.0) / 15))
        return Place(
            latitude, offset * 15 if longitude is None else longitude, offset, self._elevation
        )

    @property
    def anemometer_height(self) -> float:
        measured = self.fact("wind_height") if self.site.wind_speed is None else None
        return self.site.anemometer_height or measured or 10.0

    def variable(self, name: str) -> Quantity | None:
        """One of ``WEATHER_VARIABLES``, or None if the site neither gives nor implies it."""
        if name not in self._found:
            found = self._given(name)
            if found is not None and name == "wind_speed":
                found = found * self.site.wind_scale
            self._found[name] = self._standard(name) if found is None else found
        return self._found[name]

    def need(self, name: str) -> Quantity:
        if (found := self.variable(name)) is None:
            raise BadValueError(f"the site has no {name}; choose weather that has it")
        return found

    def gives(self, name: str) -> bool:
        """Whether a variable is written or recorded, and not just the standard atmosphere's."""
        recorded = self.record is not None and name in self.record.columns
        return recorded or getattr(self.site, name, None) is not None

    @cached_property
    def measured_shear(self) -> Shear | None:
        """Through the mean winds of a record that has two or more heights."""
        columns = self.record.columns if self.record and self.site.wind_speed is None else {}
        matches = [match for name in columns if (match := _WIND_AT.fullmatch(name))]
        means = {
            float(match[1] or self.anemometer_height): float(columns[match[0]].mean())
            for match in (matches if len(matches) > 1 else ())
        }
        points = sorted((h, mean * self.site.wind_scale) for h, mean in means.items())
        usable = [point for point in points if all(point)]
        return shear_of(*np.array(usable).T) if len(usable) > 1 else None

    @property
    def shear_exponent(self) -> float:
        """The site's own, else the measured one, else the usual one over open ground."""
        if self.site.shear_exponent is not None:
            return self.site.shear_exponent
        measured = self.measured_shear
        return min(max(measured.exponent, 0.0), 1.0) if measured else 1 / 7

    def shear(self, height: float) -> float:
        """Wind speed at a height over that at the anemometer."""
        if (roughness := self.site.roughness_length) is None:
            return wind.power_law(height, self.anemometer_height, self.shear_exponent)
        if roughness >= self.anemometer_height:
            raise BadValueError("site.roughness_length must be less than the anemometer's height")
        return wind.log_law(height, self.anemometer_height, roughness)

    def _given(self, name: str) -> Quantity | None:
        if (written := getattr(self.site, name, None)) is not None:
            if isinstance(written, Varying) and isinstance(written.source, PlacedForm):
                written = replace(written, source=written.source.at(self.place))
            return self._series(written)
        if self.record and name in self.record.columns and name in WEATHER_UNITS:
            return Given.of(Trace.of_record(self.record, self.record.columns[name], self.clock))
        return None

    def _standard(self, name: str) -> Quantity | None:
        if name == "air_density":
            density: Quantity = wind.air_density(self.need("pressure"), self.need("temperature"))
            return density
        standard = {"temperature": wind.standard_temperature, "pressure": wind.standard_pressure}
        return standard[name](self._elevation) if name in standard else None

    @cached_property
    def _elevation(self) -> float:
        return min(max(self.fact("elevation") or 0.0, -500.0), 9000.0)
