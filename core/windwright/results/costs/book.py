"""Life-cycle costs: capital at year 0, running costs at each year's end, replacements, salvage."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from windwright.components.base import Component, Equipment
from windwright.design.economics import Economics
from windwright.physics import finance
from windwright.physics.arrays import Floats

COST_TYPES = {
    "capital": "Capital",
    "replacement": "Replacements",
    "upkeep": "Upkeep",
    "fuel": "Fuel",
    "bills": "Bills",
    "shortage": "Shortage",
    "surplus": "Surplus credit",
    "salvage": "Salvage",
}
_ROW = {name: row for row, name in enumerate(COST_TYPES)}
_NOTHING = dict.fromkeys(COST_TYPES, 0.0)
SHORTEST_LIFE = 1e-6


@dataclass(slots=True)
class Usage:
    """What a year of running shows of one component, at today's prices."""

    equipment: Equipment | None
    """None if there is nothing to buy."""
    yearly: dict[str, float]
    """Spent in the first year, by type of cost."""
    life: float | None = None
    changes: Mapping[str, Floats] | None = None
    """How much more than that is spent in each year from 0."""


def usage_of(
    part: Component, totals: Mapping[str, Any], spent: Mapping[str, float], scale: float
) -> Usage:
    """From a run's totals and expenses, which ``scale`` takes to a year."""
    yearly = {name: amount * scale for name, amount in spent.items()} if spent else {}
    if not isinstance(part, Equipment) or ((size := part.size()) and size[0] <= 0):
        return Usage(None, yearly)
    yearly["upkeep"] = yearly.get("upkeep", 0.0) + part.om_cost
    wear = part.wear(totals)
    return Usage(part, yearly, part.lifetime if wear is None else life_of(part, wear * scale))


def yearly_basis(years: float, season: bool) -> tuple[float, str]:
    """What a run's totals are multiplied by to give a year's, and that in words."""
    if season:
        seasons = max(1, math.ceil(years - 1e-9))
        count = "" if seasons == 1 else f", averaged over {seasons}"
        return 1 / seasons, f"a season that happens once a year{count}"
    if years == 1:
        return 1.0, "one simulated year"
    days = years * 365
    length = f"{years:.4g} years" if years > 1 else f"{days:.4g} days" if days > 1 else ""
    return 1 / years, f"{length or f'{days * 24:.4g} hours'}, scaled to a year"


def life_of(part: Equipment, yearly_wear: float) -> float:
    """The shorter of its years and what its use allows."""
    by_use = max(1 / yearly_wear, SHORTEST_LIFE) if yearly_wear > 1e-12 else math.inf
    return min(by_use, part.lifetime or math.inf)


class Terms(NamedTuple):
    """What follows from the economics alone, and so is shared by the designs of a sweep."""

    economics: Economics
    annuity: float
    discounts: Floats
    schedule: Floats
    """For each type of cost and year, what is paid for a purchase, or a yearly cost, of 1."""
    worth: dict[str, float]
    """The present value of each row of the schedule."""
    monthly_payment: float


def terms_of(economics: Economics) -> Terms:
    return _terms(tuple(vars(economics).items()))


@lru_cache(maxsize=64)
def _terms(values: tuple[tuple[str, Any], ...]) -> Terms:
    economics = Economics(**dict(values))
    rate, years = economics.discount_rate, economics.lifetime
    calendar = np.arange(years + 1.0)
    schedule = np.zeros((len(COST_TYPES), years + 1))
    rises = {
        "upkeep": economics.upkeep_escalation,
        "fuel": economics.fuel_escalation,
        "bills": economics.grid_escalation,
        "shortage": 0.0,
        "surplus": 0.0,
    }
    for name, rise in rises.items():
        schedule[_ROW[name], 1:] = (1 + rise) ** calendar[1:]
    schedule[_ROW["salvage"], -1] = 1.0
    payments, monthly_payment = schedule[_ROW["capital"]], 0.0
    if economics.fixed_charge_rate is not None:
        payments[1:] = economics.fixed_charge_rate
    elif economics.loan_rate is not None:
        term = economics.loan_years or years
        monthly_payment = finance.monthly_payment(1.0, economics.loan_rate, term)
        payments[1:] = 12 * monthly_payment * np.clip(term - calendar[:-1], 0, 1)
    else:
        payments[0] = 1.0
    discounts = (1 + rate) ** -calendar
    worth = dict(zip(COST_TYPES, (schedule @ discounts).tolist(), strict=True))
    annuity = finance.annuity_factor(rate, years)
    return Terms(economics, annuity, discounts, schedule, worth, monthly_payment)


def life_cycle_costs(terms: Terms, usage: Mapping[str, Usage]) -> dict[str, Any]:
    """Present values by component and by type, and the cash flow."""
    book, economics = _Book(terms), terms.economics
    by_component = {name: book.enter(each) for name, each in usage.items()}
    net_present = math.fsum(book.present.values())
    costs = {
        "discount_rate": economics.discount_rate,
        "lifetime": economics.lifetime,
        "capital": book.amounts["capital"],
        "net_present": net_present,
        "annualized": net_present / terms.annuity,
        "by_type": book.present,
        "by_component": by_component,
        "cash_flow": book.cash_flow(),
    }
    if economics.loan_rate is not None:
        costs["monthly_payment"] = terms.monthly_payment * book.amounts["capital"]
    return costs


class _Book:
    """Enters components' costs by year, and gives their present values."""

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self.amounts, self.present = _NOTHING.copy(), _NOTHING.copy()
        """By type: what multiplies the schedule, and the present value."""
        self._changes: list[tuple[int, Floats]] = []
        self._replacements: list[tuple[float, list[tuple[int, int, float]]]] = []

    def enter(self, usage: Usage) -> dict[str, Any]:
        """One component's present values by type, with what they rest on."""
        terms, part, life = self._terms, usage.equipment, usage.life
        entry: dict[str, Any] = _NOTHING.copy()
        purchase, replacements, net_present = part.capital_cost if part else 0.0, 0, 0.0
        amounts = {"capital": purchase, **usage.yearly}
        if part and life is not None and terms.economics.fixed_charge_rate is None:
            replacements, net_present, amounts["salvage"] = self._replace(part, life)
            entry["replacement"] = net_present
        for name, amount in amounts.items():
            if amount:
                self.amounts[name] += amount
                entry[name] = worth = amount * terms.worth[name]
                self.present[name] += worth
                net_present += worth
        if usage.changes:
            net_present += sum(self._change(entry, *each) for each in usage.changes.items())
        entry["net_present"], entry["annualized"] = net_present, net_present / terms.annuity
        entry["purchase"], entry["life"] = purchase, life if life != math.inf else None
        entry["replacements"], entry["yearly"] = replacements, usage.yearly
        return entry

    def cash_flow(self) -> dict[str, list[float]]:
        amounts = np.array([*self.amounts.values()])
        flows = self._terms.schedule * amounts[:, None] + 0.0  # The sum turns -0.0 into 0.0.
        for row, paid in self._changes:
            flows[row] += paid
        sums = np.add.reduce(flows)
        total, discounted = sums.tolist(), (sums * self._terms.discounts).tolist()
        rows = dict(zip(COST_TYPES, flows.tolist(), strict=True))
        replaced = rows["replacement"]
        for price, years in self._replacements:
            for year, count, worth in years:
                replaced[year] += price * count
                total[year] += price * count
                discounted[year] += price * worth
        return {"year": list(range(len(total))), **rows, "total": total, "discounted": discounted}

    def _change(self, entry: dict[str, Any], name: str, change: Floats) -> float:
        paid = change * self._terms.schedule[_ROW[name]]
        worth = float(paid @ self._terms.discounts)
        self._changes.append((_ROW[name], paid))
        entry[name] += worth
        self.present[name] += worth
        return worth

    def _replace(self, part: Equipment, life: float) -> tuple[int, float, float]:
        """How often a part is replaced, the present value of that, and its salvage."""
        economics = self._terms.economics
        price = part.capital_cost if part.replacement_cost is None else part.replacement_cost
        years, count, worth, unused = _renewals(life, economics.lifetime, economics.discount_rate)
        self._replacements.append((price, years))
        self.present["replacement"] += price * worth
        salvage = -unused * (price if count else part.capital_cost) if economics.salvage else 0.0
        return count, price * worth, salvage


@lru_cache(maxsize=256)
def _renewals(
    life: float, lifetime: int, rate: float
) -> tuple[list[tuple[int, int, float]], int, float, float]:
    """Replacements by year, their count, their present value, and the life left at the end."""
    years = finance.replacements_by_year(life, lifetime, rate)
    worth = sum([each[2] for each in years])
    count, unused = finance.replacement_count(life, lifetime), finance.unused_share(life, lifetime)
    return years, count, worth, unused
