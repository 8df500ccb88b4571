"""The wind resource of a design's site, worked out without running the design."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from windwright.components.turbines import WindTurbine
from windwright.design.expression import Quantity, in_order
from windwright.design.model import Design, Part
from windwright.design.schema import Range
from windwright.engine.assembly import Assembly, assemble
from windwright.errors import BadValueError, DesignError, Problem
from windwright.physics import wind_statistics as statistics
from windwright.physics.arrays import Floats, Integers
from windwright.physics.distributions import Histogram, Weibull, autocorrelation
from windwright.physics.wind import wind_power
from windwright.records.clock import DAY, HOUR, YEAR, Clock
from windwright.records.given import Given, is_known_ahead, sample
from windwright.records.profile import MOST_VALUES, Profile
from windwright.records.series import Varying
from windwright.records.site import Climate
from windwright.records.synthetic.yearly import YearlyForm

DURATION_SHARES = np.linspace(0, 1, 201)
_LIMITS = {
    "height": Range(0.1, 2000),
    "lull_speed": Range(0, 150),
    "bin_width": Range(0.01, 50),
    "sectors": Range(4, 360),
}


class TurbineYield(NamedTuple):
    hub_speed: float
    """The mean, m/s."""
    yearly_energy: float
    """kWh of all its units, scaled to a year, whether or not anything could use it."""
    capacity_factor: float | None


@dataclass(frozen=True, eq=False)
class WindResource:
    """Speeds are m/s at ``height``. Shares are from 0 to 1."""

    clock: Clock
    height: float
    speeds: Floats
    mean: float
    deviation: float
    power_density: float
    """W/m², in the site's air."""
    autocorrelation: float | None
    """An hour apart, or a step apart where that is longer."""
    histogram: Histogram
    weibull: statistics.Fit | None
    """With the record's mean and deviation. None if the wind never changes."""
    rayleigh: statistics.Fit | None
    monthly_means: Floats
    """January to December, with NaN for a month that the record lacks."""
    hourly_means: Floats | None
    """The average day, from midnight. None if the step is a day or more."""
    daily_means: Floats
    """For each day from the clock's first."""
    duration: Floats
    """The speed that is exceeded for each of ``DURATION_SHARES`` of the time."""
    lulls: statistics.Lulls
    rose: statistics.Rose | None
    shear: statistics.Shear | None
    turbines: dict[str, TurbineYield]
    """The design's own, by name."""


def wind_resource(
    design: Design,
    *,
    height: float | None = None,
    lull_speed: float = 3.0,
    bin_width: float = 1.0,
    sectors: int = 16,
) -> WindResource:
    """The site's wind at its own step, at ``height`` m or else at the anemometer.

    It covers the whole weather record, or else the run, and at least a year of synthetic wind.
    Raises DesignError if the site has no wind or a mistake. Other mistakes do not stop it.
    """
    _check(height=height, lull_speed=lull_speed, bin_width=bin_width, sectors=sectors)
    assembly = _over_the_wind(design)
    climate, clock = assembly.climate, assembly.clock
    height = height or climate.anemometer_height
    speeds = _sampled(climate, "wind_speed") * climate.shear(height)
    mean, deviation = float(speeds.mean()), float(speeds.std())
    histogram, varies = statistics.histogram_of(speeds, bin_width), np.ptp(speeds) > 0
    seconds = clock.seconds()
    months = clock.times().astype("datetime64[M]").astype(np.int64) % 12
    turbines = {name: _yield(assembly, name) for name in assembly.components}
    return WindResource(
        clock=clock,
        height=height,
        speeds=speeds,
        mean=mean,
        deviation=deviation,
        power_density=1000 * float(wind_power(speeds, _sampled(climate, "air_density"), 1).mean()),
        autocorrelation=autocorrelation(speeds, max(1, round(HOUR / clock.step))),
        histogram=histogram,
        weibull=statistics.fit_to(histogram, Weibull.of_moments(mean, deviation))
        if varies
        else None,
        rayleigh=statistics.fit_to(histogram, Weibull.of_mean(mean)) if varies else None,
        monthly_means=_means_by(months, speeds, 12),
        hourly_means=_average_day(speeds, clock),
        daily_means=_means_by(seconds // DAY - seconds[0] // DAY, speeds, 0),
        duration=np.quantile(speeds, 1 - DURATION_SHARES),
        lulls=statistics.lulls_of(speeds, clock.step_hours, lull_speed),
        rose=_rose(climate, speeds, sectors),
        shear=climate.measured_shear,
        turbines={name: found for name, found in turbines.items() if found},
    )


def turbine_yield(design: Design, **values: Any) -> TurbineYield:
    """What a turbine would give at the design's site: ``turbine_yield(design, model="nrel-5")``."""
    trial = design.copy()
    trial.add(name := trial.free_name("turbine"), WindTurbine.kind, **values)
    if found := _yield(_over_the_wind(trial, needed=name), name):
        return found
    raise BadValueError("a turbine has a yield of its own only if it is on and follows the weather")


def _check(**options: float | None) -> None:
    for name, value in options.items():
        if value is not None and not _LIMITS[name].holds(value):
            raise BadValueError(f"{name} {_LIMITS[name].complaint(value)}")


def _over_the_wind(design: Design, needed: str = "") -> Assembly:
    """The design's sound parts, on the clock of its wind."""
    sound = _sound_parts(replace(design, wires=[], economics={}), needed)
    climate, run = sound.climate, sound.clock
    speed, written = climate.variable("wind_speed"), climate.site.wind_speed
    if speed is None:
        raise DesignError([Problem("has no wind; choose weather or a wind speed", "site")])
    period: dict[str, Any] = {"seed": design.run["seed"]} if "seed" in design.run else {}
    if written is not None:
        endless = isinstance(written, Varying) and isinstance(written.source, YearlyForm | Profile)
        seconds, step = run.count * run.step, _own_step(speed, run)
        if seconds // step > MOST_VALUES:
            raise DesignError([Problem("is too long to study its wind; shorten it", "run")])
        duration = "1 year" if endless and seconds < YEAR else f"{max(seconds, step)} s"
        period |= {"start": run.start, "step": f"{step} s", "duration": duration}
    return assemble(replace(sound.design, run=period))


def _sound_parts(design: Design, needed: str) -> Assembly:
    while True:
        try:
            return assemble(design)
        except DesignError as error:
            faulty = {problem.component for problem in error.problems} - {needed}
            kept: dict[str, Part] = {n: p for n, p in design.components.items() if n not in faulty}
            if len(kept) == len(design.components):
                raise
            design = replace(design, components=kept)


def _own_step(speed: Quantity, run: Clock) -> int:
    traces = [node.trace for node in in_order([speed]) if isinstance(node, Given)]
    return math.gcd(*(trace.step if trace else run.step for trace in traces)) or run.step


def _sampled(climate: Climate, name: str) -> Floats:
    quantity = climate.need(name)
    if not is_known_ahead(quantity):
        raise DesignError([Problem("follows the run, so it is not known before it", "site", name)])
    values = sample(quantity, climate.clock)
    if not (fits := Range(0, 1500).holds(values)).all():
        index = int(fits.argmin())
        message = f"is {values[index]:g} at {climate.clock.label(index)}, which is impossible"
        raise DesignError([Problem(message, "site", name)])
    return values


def _means_by(groups: Integers, values: Floats, count: int) -> Floats:
    counts = np.bincount(groups, minlength=count)
    means = np.full(len(counts), np.nan)
    np.divide(np.bincount(groups, values, count), counts, out=means, where=counts > 0)
    return means


def _average_day(speeds: Floats, clock: Clock) -> Floats | None:
    if clock.step >= DAY:
        return None
    parts = math.ceil(clock.step / HOUR)  # A three-hour value counts in each of its hours.
    seconds = clock.seconds()[:, None] + np.arange(parts) * HOUR
    return _means_by(seconds.ravel() % DAY // HOUR, np.repeat(speeds, parts), 24)


def _rose(climate: Climate, speeds: Floats, sectors: int) -> statistics.Rose | None:
    # A record's directions say nothing of speeds that come from elsewhere.
    if climate.site.wind_speed is not None or not climate.gives("wind_direction"):
        return None
    return statistics.rose_of(
        speeds, sample(climate.need("wind_direction"), climate.clock), sectors
    )


def _yield(assembly: Assembly, name: str) -> TurbineYield | None:
    turbine = assembly.components.get(name)
    if not isinstance(turbine, WindTurbine):
        return None
    values: dict[str, Any] = assembly.models[name].values
    if not is_known_ahead(values["produced"]):
        return None
    clock, rating = assembly.clock, turbine.size()[0]
    power = float(sample(values["produced"], clock).mean())
    return TurbineYield(
        float(sample(values["wind_speed"], clock).mean()),
        power * clock.count * clock.step_hours / clock.years,
        power / rating if rating else None,
    )
