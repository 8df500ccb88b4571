"""An ideal wind generator: its speeds, rotor and yield (Abarikwu and Meroney, 1980)."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from windwright.physics.arrays import Floats
from windwright.physics.distributions import Weibull
from windwright.physics.wind import justus_share, wind_power

CUT_IN_RATIO = 0.4642
"""Of the rated speed. The cube law gives a tenth of the rating there (equation 4.10a)."""
MOST_RATED_SPEEDS = 10
_CUT_OUT_TOLERANCE = 0.21
"""m/s, from the report's program."""


class Speeds(NamedTuple):
    """m/s at the hub."""

    cut_in: float
    rated: float
    cut_out: float


Shape = Callable[[Floats, Speeds], Floats]
"""Output over rating, from the cut-in speed to the rated speed."""

SHAPES: dict[str, Shape] = {
    "cube_law": lambda wind, speeds: (wind / speeds.rated) ** 3,  # Equation 4.6.
    "justus": lambda wind, speeds: justus_share(wind, speeds.cut_in, speeds.rated),  # And 4.7.
}


def usual_rated_speeds(mean: float) -> list[float]:
    """Whole speeds from the mean wind speed to twice that."""
    return list(map(float, range(math.ceil(mean), math.floor(2 * mean) + 1)))[:MOST_RATED_SPEEDS]


def steadiest_wind(cut_in: float, cut_out: float) -> float:
    """The mean of the Rayleigh wind in which a machine stands still least (4.12, with its root)."""
    return math.sqrt(math.pi * (cut_out**2 - cut_in**2) / (8 * math.log(cut_out / cut_in)))


def cut_out_for(mean: float, rated: float) -> float | None:
    """The largest whole speed above the rated one that makes this wind the machine's steadiest."""
    fitting = (
        float(speed)
        for speed in range(100, math.floor(rated), -1)
        if abs(steadiest_wind(CUT_IN_RATIO * rated, speed) - mean) <= _CUT_OUT_TOLERANCE
    )
    return next(fitting, None)


def rotor_diameter(rating: float, rated_speed: float, efficiency: float, density: float) -> float:
    """m, for a rating in kW that is this share of the power in the wind (4.2)."""
    return math.sqrt(rating / (efficiency * wind_power(rated_speed, density, math.pi / 4)))


def exact_integral(speeds: Speeds, shape: Shape, wind: Weibull) -> float:
    """The capacity factor (4.5). Gauss's rule meets the smooth, rising part to rounding error."""
    places, weights = np.polynomial.legendre.leggauss(48)
    half = (speeds.rated - speeds.cut_in) / 2
    rising = speeds.cut_in + half * (places + 1)
    under_rated, under_cut_out = wind.below(np.array([speeds.rated, speeds.cut_out]))
    partial = half * weights @ (shape(rising, speeds) * _density(wind, rising))
    return float(partial + under_cut_out - under_rated)


def coarse_sum(speeds: Speeds, shape: Shape, wind: Weibull) -> float:
    """The capacity factor as the report's program finds it: a sum over whole speeds.

    The cut-out speed counts in full, as if the machine ran in half a m/s more.
    """
    whole = np.arange(math.ceil(speeds.cut_in), math.floor(speeds.cut_out) + 1.0)
    return float(shape(np.minimum(whole, speeds.rated), speeds) @ _density(wind, whole))


def _density(wind: Weibull, speeds: Floats) -> Floats:
    scaled = (speeds / wind.scale) ** wind.shape
    return np.asarray(wind.shape / speeds * scaled * np.exp(-scaled))
