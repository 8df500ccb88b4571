"""Milk cooling and hot water in a herringbone parlour (Abarikwu and Meroney, 1980).

A parlour's size is its stalls a side: 6 for a double-6. Energies are heat, not electricity.
"""

import math
from typing import NamedTuple

PARLOURS = (4, 6, 8, 10, 12)
LONGEST_MILKING = 6.0
"""Hours, which leave time for two milkings a day (equation 4.20)."""
USUAL_MILK_YIELD = 6636.5
"""kg a cow and year: 14,631 lb, the United States' average in 1978."""


class Needs(NamedTuple):
    """kWh a year."""

    cooling: float
    heating: float


def milking_hours(cows: float, parlour: float) -> float:
    """For one milker, with a crowd gate and units that detach themselves (4.19 and 4.20)."""
    return cows / (44.4882 * math.log(parlour) - 16.0836)


def parlour_for(cows: float) -> int:
    """The smallest that milks the herd in time, or else the largest."""
    quick_enough = (size for size in PARLOURS if milking_hours(cows, size) <= LONGEST_MILKING)
    return next(quick_enough, PARLOURS[-1])


def milk_heat(cows: float, milk_yield: float) -> float:
    """kWh a year that take the herd's milk from 35 to 2 °C (4.18)."""
    return 239.276 * cows * milk_yield / USUAL_MILK_YIELD


def precooled_share(parlour: float) -> float:
    """Of that heat, what a tube cooler passes to tap water at 10 °C (4.23).

    Milk runs through it faster from a larger parlour, and so cools less.
    """
    return 155.9104 / 239.276 * math.pow(parlour, -0.4033)


def water_heat(cows: float) -> float:
    """kWh a year that bring the washing water to 75 °C (4.26)."""
    return 1211.6278 * math.pow(cows, 0.5852)


def yearly_needs(
    cows: float,
    parlour: float,
    *,
    precooler: bool,
    heat_recovery: bool,
    milk_yield: float = USUAL_MILK_YIELD,
    preheat_share: float = 1.0,
) -> Needs:
    """What is left to supply at a level of conservation (4.28 to 4.31).

    The report lets heat recovery meet all the need for hot water. Here it gives no more than is
    taken from the milk, which comes to the same for the report's herds of 50 cows and more.
    """
    in_milk = milk_heat(cows, milk_yield)
    precooled = in_milk * precooled_share(parlour) if precooler else 0.0
    cooling = in_milk - precooled
    reused = precooled * preheat_share + (cooling if heat_recovery else 0.0)
    return Needs(cooling, max(water_heat(cows) - reused, 0.0))
