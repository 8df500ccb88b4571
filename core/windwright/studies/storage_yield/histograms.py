"""The site's wind as it would be known from the histogram or the distribution of each period."""

import numpy as np

from windwright.design.model import Design
from windwright.design.record import Record
from windwright.engine.assembly import assemble
from windwright.errors import BadValueError
from windwright.physics.arrays import Floats, Integers
from windwright.physics.distributions import Weibull
from windwright.records.clock import DAY, Clock, months_of
from windwright.records.given import is_known_ahead, sample
from windwright.records.synthetic.yearly import in_order_of, middle_shares
from windwright.studies.changes import changed


def period_starts(clock: Clock, period: str) -> Integers:
    """The first step of each step, day or month."""
    if period == "month":
        return np.asarray(np.unique(months_of(clock).bounds[:-1].clip(max=clock.count - 1)))
    if period == "day":
        return np.flatnonzero(np.diff(clock.seconds() // DAY, prepend=-(2**40)))
    return np.arange(clock.count)


def with_wind_as(design: Design, form: str, period: str, bin_width: float) -> Design:
    """A copy whose speeds in each period have that form, and still rise and fall together."""
    assembly = assemble(design)
    clock, wind = assembly.clock, assembly.climate.need("wind_speed")
    if not is_known_ahead(wind):
        raise BadValueError("the site's wind depends on the run, so it has no histogram")
    speeds = np.array(sample(wind, clock))
    if form == "histogram":
        speeds = (np.floor(speeds / bin_width) + 0.5) * bin_width
    else:
        parts = np.split(speeds, period_starts(clock, period)[1:])
        speeds = np.concatenate([_fitted(part, form == "weibull") for part in parts])
    height = assembly.climate.anemometer_height
    copy = changed(design, {"site.wind_scale": None, "site.anemometer_height": height})
    record = Record(clock.step, clock.start, {"value": speeds}, {"value": "m/s"})
    copy.set("site.wind_speed", {"record": copy.add_record(form, record)})
    return copy


def _fitted(speeds: Floats, has_own_shape: bool) -> Floats:
    mean, deviation = float(speeds.mean()), float(speeds.std())
    if mean == 0:
        return speeds
    fit = Weibull.of_moments(mean, deviation) if has_own_shape else Weibull.of_mean(mean)
    rising = fit.quantiles(middle_shares(len(speeds)))
    return in_order_of(speeds, rising * (mean / rising.mean()))
