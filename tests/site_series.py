"""What a site's series come to, step by step."""

import numpy as np

from windwright import Design, check
from windwright.engine.assembly import assemble
from windwright.records.given import sample


def site_series(name, table, run=None, **site):
    """The values and their times."""
    assembly = assemble(Design(site={name: table, **site}, run=run or {}))
    return sample(assembly.climate.need(name), assembly.clock), assembly.clock.times()


def by_month(values, times):
    months = times.astype("datetime64[M]")
    return [values[months == month] for month in np.unique(months)]


def monthly_means(values, times):
    return np.array([month.mean() for month in by_month(values, times)])


def lagged(values, lag=1):
    return np.corrcoef(values[lag:], values[:-lag])[0, 1]


def complaints(**site):
    return "\n".join(map(str, check(Design(site=site))))
