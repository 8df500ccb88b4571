"""Runs of SIMWEST's cases (NASA CR-135283, 1977), for their tests and the validation page."""

from functools import cache

import numpy as np

import windwright

MPH = 0.44704
WEEKS = 40


@cache
def weeks():
    """The first week of January, under as many seeds."""
    design = windwright.load("example:five-stores")
    results = []
    for seed in range(WEEKS):
        design.set("run.seed", seed)
        results.append(windwright.simulate(design))
    return results


def weekly(path, over=None):
    """A total in each week, as a mean rate or as a share of another total."""
    return np.array([week[path] / (week[over] if over else 168) for week in weeks()])


def alternator_output(example, speeds):
    """kW at each of some wind speeds in mph."""
    design = windwright.load(f"example:{example}")
    design.set("site.wind_speed", {"values": [speed * MPH for speed in speeds], "step": "1 h"})
    design.set("site.wind_scale", 1)
    design.set("run.duration", len(speeds))
    return windwright.simulate(design).series["alternator.output"]


@cache
def plum_brook():
    return windwright.simulate(windwright.load("example:plum-brook"))


def monthly_cost_of_wind():
    """Figure 3.5-2: a month's costs over the wind energy that was delivered or sold in it."""
    result = plum_brook()
    hours = np.diff(np.append(result.months, result.months[-1] + 1).astype("datetime64[h]"))
    standing = result["costs.annualized"] - result["grid.bill"]
    costs = standing * hours.astype(float) / result.clock.count + result.monthly["grid.bill"]
    monthly = result.monthly
    return costs / (monthly["system.served"] - monthly["grid.bought"] + monthly["grid.sold"])
