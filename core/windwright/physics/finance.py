"""The time value of money. Rates are shares a year, and payments fall at each period's end."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np


def annuity_factor(rate: float, periods: float) -> float:
    """The present value of 1 paid at the end of each period."""
    if rate == 0:
        return float(periods)
    # expm1 and log1p keep their digits as the rate goes to zero.
    return -math.expm1(-periods * math.log1p(rate)) / rate


def capital_recovery_factor(rate: float, periods: float) -> float:
    """The level payment per period that is worth 1 today."""
    return 1 / annuity_factor(rate, periods)


def monthly_payment(principal: float, yearly_rate: float, years: float) -> float:
    """The payment on a loan whose interest is a twelfth of the yearly rate each month."""
    return principal * capital_recovery_factor(yearly_rate / 12, 12 * years)


def replacement_count(life: float, project_years: float) -> int:
    """How often a part is replaced: at each multiple of its life before the project ends."""
    return max(0, math.ceil(project_years / life - 1e-9) - 1)


def unused_share(life: float, project_years: float) -> float:
    """The share of the last unit's life that is left when the project ends."""
    return max(0.0, replacement_count(life, project_years) + 1 - project_years / life)


def replacements_by_year(
    life: float, project_years: float, rate: float
) -> list[tuple[int, int, float]]:
    """Each year that has replacements, their count, and their present value at a price of 1.

    They fall between the ends of years, so each is discounted from its own time.
    """
    count = replacement_count(life, project_years)
    if life >= 1:
        times = [life * number for number in range(1, count + 1)]
        return [(math.ceil(time - 1e-9), 1, (1 + rate) ** -time) for time in times]
    # A short life may end millions of times, so each year's are summed as an annuity.
    per_life, years = math.expm1(life * math.log1p(rate)), range(math.ceil(project_years) + 1)
    so_far = [min(count, math.floor(year / life + 1e-9)) for year in years]
    return [
        (year, end - start, annuity_factor(per_life, end - start) * (1 + rate) ** (-start * life))
        for year, (start, end) in enumerate(pairwise(so_far), 1)
        if end > start
    ]


def payback_time(flows: Sequence[float]) -> float | None:
    """Years until the sum of ``flows``, from year 0, stays at or above zero. None if never.

    A year's flow counts as spread evenly over that year.
    """
    sums = list(accumulate(flows))
    noise = 1e-12 * max(map(abs, flows))
    last = max((year for year, owed in enumerate(sums) if owed < -noise), default=None)
    if last is None:
        return 0.0
    return last - sums[last] / flows[last + 1] if last + 1 < len(flows) else None


def internal_rates(flows: Sequence[float]) -> list[float]:
    """Every rate above -100% at which ``flows``, from year 0, are worth nothing. Lowest first.

    The present value is a polynomial in 1 / (1 + rate), so these are its positive roots. A search
    from a guess would find one and hide the others.
    """
    values = np.array(flows, float)
    values[np.abs(values) <= 1e-12 * np.abs(values).max()] = 0.0
    roots = np.roots(values[::-1])
    real = roots[(roots.real > 0) & (np.abs(roots.imag) <= 1e-6 * np.abs(roots))].real
    rates = np.sort(1 / real - 1)
    # Rounding splits a double root in two.
    return [float(rate) for rate in rates[np.diff(rates, prepend=-np.inf) > 1e-6]]
