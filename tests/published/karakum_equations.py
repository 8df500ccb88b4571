"""Uryasev and Kutliev's equations (1987) in plain numpy, as a check that shares nothing with the
engine or the example. It draws the wind by rejection, as the paper does."""

from functools import cache

import numpy as np

DAYS = np.arange(1, 366)
MONTHS = (np.datetime64("2000-12-31") + DAYS).astype("datetime64[M]").astype(int) % 12 + 1
SEASONS = MONTHS % 12 // 3
TABLE_1 = np.array(
    [  # c, d, e, mean speed, density, Cv, Cs
        [0.59, 1.868, 0.88, 3.2, 1.294, 0.835, 1.141],
        [0.50, 1.324, 1.10, 3.9, 1.211, 0.784, 1.079],
        [0.38, 0.389, 2.28, 3.8, 1.133, 0.618, 0.602],
        [0.75, 2.303, 0.80, 3.1, 1.221, 0.855, 1.172],
    ]
)
DEMAND = np.polyval([-0.2566e-3, 0.09392, 6.80634], DAYS)


def wind_density(season, speeds):
    """Equation 27, but for its constant factor."""
    c, d, e, mean = TABLE_1[season, :4]
    return (speeds / mean) ** c * np.exp(-d * (speeds / mean) ** e)


def wind_yield(speeds):
    """Wh/m² on each day of the year: equations 26 and 28."""
    density, variation, skew = TABLE_1[SEASONS, 4:].T
    hours = np.select([speeds < 3, speeds <= 7], [0, 5 * speeds - 13], 24)
    return 0.5 * hours * 0.36 * 0.95 * 0.8 * density * speeds**3 * (1 + 3 * variation**2 + skew**3)


def solar_yield(draws, latitude=38):
    """Wh/m² on each day of the year: equations 29 and 30."""
    d = 0.2 * (latitude - 30)
    l1 = np.polyval([-0.41e-2, 0.537e-1, -0.2385, 0.361, -1.5119, 31.04], d)
    l2 = np.polyval([-0.3e-3, 0.42e-3, 0.02, -0.0142, 1.8304, 10.92], d)
    least = np.polyval([0.195e-3, -0.321e-1, 1.24], latitude) * (1 - np.cos(2 * np.pi * DAYS / 365))
    polynomial = [-0.534e-3, 0.8674e-2, -0.04186, 0.09037, -0.1616, 0.454]
    useful = least + draws * (0.85 - least) - np.polyval(polynomial, (DAYS - 29) / 61)
    above_air = (l1 + l2 * np.cos(2 * np.pi * (DAYS - 123) / 365)) * 1e6 / 3600
    return 0.03 * 0.982 * 0.738 * above_air * np.maximum(useful, 0)


@cache
def weather(years):
    """Wind and solar yields, with a row for each year."""
    random, speeds = np.random.default_rng(1987), np.empty((years, 365))
    for season in range(4):
        shape = speeds[:, season == SEASONS].shape
        tried = random.uniform(0, 8.5, 4 * np.prod(shape))
        heights = wind_density(season, tried)
        kept = tried[random.uniform(0, heights.max(), len(tried)) < heights]
        speeds[:, season == SEASONS] = kept[: np.prod(shape)].reshape(shape)
    return wind_yield(speeds), solar_yield(random.random((years, 365)))


def outcome(sizes, wind, sun, head=5):
    """Mean yearly cost, shortage and excess in the paper's units: equations 2 to 7 and 25."""
    rotor, collector, tank = sizes
    level = shortage = excess = 0.0
    for surplus in (0.63 / head * (rotor * wind + collector * sun) - DEMAND).T:
        shortage += np.maximum(-level - surplus, 0)
        excess += np.maximum(level + surplus - tank, 0)
        level = np.clip(level + surplus, 0, tank)
    fixed = 0.165 * (200 * rotor + 250 * collector) + 7.227 * tank**0.785
    return fixed + 20 * np.mean(shortage), np.mean(shortage), np.mean(excess)
