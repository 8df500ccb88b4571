"""The site's light, warmth and wind at the weather's own step, as a solar collector needs them."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

import numpy as np

from windwright.design.expression import Quantity, in_order
from windwright.errors import BadValueError
from windwright.physics.arrays import Floats
from windwright.physics.photovoltaics import Light, SunPath, sun_path, whole_light
from windwright.physics.sun import Daylight, Place, daylight, diffuse_share, spread
from windwright.records.clock import DAY, HOUR, Clock, seconds_at
from windwright.records.given import Given, is_known_ahead, sample
from windwright.records.profile import whole_days
from windwright.records.recent import Recent, fingerprint
from windwright.records.site import Climate

STILL_AIR = 1.0
"""m/s that cool a collector at a site with no wind data, as in PVWatts."""
_BATCH = 100_000
_PATHS: Recent[SunPath] = Recent(lambda path: sum(part.nbytes for part in path))


@dataclass(frozen=True, eq=False)
class Sky:
    """The weather on a clock of an hour or less, which covers the run."""

    place: Place
    clock: Clock
    radiation: dict[str, Floats]
    """Those of ghi, dni and dhi that are known."""
    temperature: Floats
    wind_speed: Floats
    """At 10 m."""

    @property
    def key(self) -> Hashable:
        """Equal for equal skies."""
        arrays = (*self.radiation.values(), self.temperature, self.wind_speed)
        return self.place, self.clock, tuple(self.radiation), fingerprint(arrays)

    @cached_property
    def sun(self) -> SunPath:
        """At the middle of each interval."""
        return _PATHS.get((self.place, self.clock), self._sun)

    @property
    def light(self) -> Light:
        return whole_light(self.sun, *map(self.radiation.get, Light._fields))

    def _sun(self) -> SunPath:
        middles = self.clock.seconds() + self.clock.step / 2
        # The algorithm holds dozens of terms for each moment, so long runs go in batches.
        batches = np.array_split(middles, math.ceil(len(middles) / _BATCH))
        paths = [sun_path(self.place, batch) for batch in batches]
        return SunPath(*map(np.concatenate, zip(*paths, strict=True)))


def sky_of(climate: Climate, warn: Callable[[str], None]) -> Sky | None:
    """None if the site has no sun."""
    quantities = _radiation(climate)
    if not quantities:
        return None
    place = _place(climate, warn)
    air = {"temperature": climate.need("temperature"), "wind_speed": _wind(climate)}
    for name, quantity in (quantities | air).items():
        if not is_known_ahead(quantity):
            raise BadValueError(f"site.{name} must follow only the clock and the weather")
    clock = _own_clock(quantities.get("ghi", quantities.get("dni", 0.0)), climate.clock)
    radiation = {name: _values(quantity, clock) for name, quantity in quantities.items()}
    if "ghi" in radiation and _holds_all_day(radiation["ghi"], clock):
        clock = whole_days(climate.clock, DAY)
        radiation = {name: _values(quantity, clock) for name, quantity in quantities.items()}
    if clock.step > HOUR:
        clock, radiation = _by_the_hour(place, clock, radiation)
    temperature, wind = (np.nan_to_num(sample(each, clock)) for each in air.values())
    return Sky(place, clock, radiation, temperature, np.maximum(wind, 0.0))


def _radiation(climate: Climate) -> dict[str, Quantity]:
    # Radiation that is written for the site would not agree with the record's other two parts.
    names = Light._fields if climate.site.ghi is None else ("ghi",)
    found = {name: value for name in names if (value := climate.variable(name)) is not None}
    return found if "ghi" in found or len(found) == 2 else {}


def _place(climate: Climate, warn: Callable[[str], None]) -> Place:
    if (place := climate.place) is None:
        raise BadValueError("needs site.latitude, to know where the sun stands")
    apart = abs((place.longitude / 15 - place.utc_offset + 12) % 24 - 12)
    if climate.site.ghi is None and climate.fact("longitude") is None:
        warn("site.longitude is not known, so the sun is taken to be highest at 12:00")
    elif climate.site.ghi is None and climate.fact("utc_offset") is None:
        warn(f"site.utc_offset is not known, so it is taken as {place.utc_offset:+g} h")
    elif place.utc_offset and apart > 4:  # Data may be left in UTC anywhere.
        warn(
            f"site.longitude is {apart:.0f} h from the site's time zone, so the sun stands "
            "wrongly; longitudes west of Greenwich are negative"
        )
    return place


def _wind(climate: Climate) -> Quantity:
    speed = climate.variable("wind_speed")
    return STILL_AIR if speed is None else speed * climate.shear(10.0)


def _values(radiation: Quantity, clock: Clock) -> Floats:
    # A formula's bad value is reported by the run, with its time.
    return np.clip(np.nan_to_num(sample(radiation, clock)), 0.0, 2000.0)


def _own_clock(radiation: Quantity, run: Clock) -> Clock:
    """The intervals of the radiation's own data, of a day at most, around the run."""
    traces = [node.trace for node in in_order([radiation]) if isinstance(node, Given)]
    steps = [trace.step if trace else math.gcd(run.step, HOUR) for trace in traces]
    days = whole_days(run, math.gcd(DAY, *steps))
    phase = next((seconds_at(trace.start) % days.step for trace in traces if trace), 0)
    if not phase:
        return days
    return Clock(days.start + timedelta(seconds=phase - days.step), days.step, days.count + 1)


def _holds_all_day(ghi: Floats, clock: Clock) -> bool:
    """Whether these are really daily or monthly means, repeated at a finer step."""
    per_day = DAY // clock.step
    if per_day == 1 or clock.count % per_day:
        return False
    days = ghi.reshape(-1, per_day)
    return bool((days == days[:, :1]).all())


def _by_the_hour(
    place: Place, coarse: Clock, radiation: dict[str, Floats]
) -> tuple[Clock, dict[str, Floats]]:
    """Means over hours or a day, spread as on an average day with their energy kept."""
    step = math.gcd(coarse.step, HOUR)
    clock = Clock(coarse.start, step, coarse.count * coarse.step // step)
    light = daylight(place, clock.seconds().astype(float), step)
    if "ghi" not in radiation:
        direct = spread(radiation["dni"], np.sqrt(light.extraterrestrial))
        return clock, {"dni": direct, "dhi": spread(radiation["dhi"], light.extraterrestrial)}
    fine, diffuse = {"ghi": spread(radiation["ghi"], light.usual)}, radiation.get("dhi")
    if diffuse is None and coarse.step == DAY:
        diffuse = _daily_diffuse(radiation["ghi"], light)
    if diffuse is not None:  # Diffuse light follows the sun's height (Liu and Jordan, 1960).
        fine["dhi"] = np.minimum(spread(diffuse, light.extraterrestrial), fine["ghi"])
    return clock, fine


def _daily_diffuse(ghi: Floats, light: Daylight) -> Floats:
    """A mean of dull and clear spells holds more direct light than steady haze of that strength."""
    above = light.extraterrestrial.reshape(len(ghi), -1).mean(axis=1)
    sunset = light.sunset.reshape(len(ghi), -1).mean(axis=1)
    is_monthly = len(ghi) > 1 and bool(np.isclose(ghi[1:], ghi[:-1]).mean() >= 0.5)
    return ghi * diffuse_share(ghi / np.maximum(above, 1e-3), sunset, is_monthly)
