"""The time value of money. Rates are shares a year, and payments fall at each period's end."""

import math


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
