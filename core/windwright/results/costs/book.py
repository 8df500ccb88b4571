"""Life-cycle costs: capital at year 0, running costs at each year's end, replacements, salvage."""

import math
from collections.abc import Mapping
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
    "bills": "Grid bills",
    "shortage": "Shortage",
    "surplus": "Surplus credit",
    "salvage": "Salvage",
}
_ROW = {name: row for row, name in enumerate(COST_TYPES)}
_NOTHING = dict.fromkeys(COST_TYPES, 0.0)
SHORTEST_LIFE = 1e-6


class Usage(NamedTuple):
    """What a year of running shows of one component, at today's prices."""

    component: Component
    expenses: Mapping[str, float]
    """In the first year, by type of cost."""
    life: float | None
    changes: Mapping[str, Floats] | None = None
    """How much more than that is spent in each year from 0."""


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


def is_bought(component: Component) -> bool:
    return isinstance(component, Equipment) and ((size := component.size()) is None or size[0] > 0)


def life_of(component: Equipment, yearly_wear: float | None) -> float | None:
    """The shorter of its years and what its use allows. None if it just lasts the project."""
    if yearly_wear is None:
        return component.lifetime
    by_use = max(1 / yearly_wear, SHORTEST_LIFE) if yearly_wear > 1e-12 else math.inf
    return min(by_use, component.lifetime or math.inf)


class Terms(NamedTuple):
    """What follows from the economics alone, and so is shared by the designs of a sweep."""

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
    return Terms(finance.annuity_factor(rate, years), discounts, schedule, worth, monthly_payment)


def life_cycle_costs(economics: Economics, usage: Mapping[str, Usage]) -> dict[str, Any]:
    """Present values by component and by type, and the cash flow."""
    book = _Book(economics)
    by_component = {name: book.enter(each) for name, each in usage.items()}
    net_present = math.fsum(book.present.values())
    costs = {
        "discount_rate": economics.discount_rate,
        "lifetime": economics.lifetime,
        "capital": book.amounts["capital"],
        "net_present": net_present,
        "annualized": net_present / book.terms.annuity,
        "by_type": book.present,
        "by_component": by_component,
        "cash_flow": book.cash_flow(),
    }
    if economics.loan_rate is not None:
        costs["monthly_payment"] = book.terms.monthly_payment * book.amounts["capital"]
    return costs


class _Book:
    """Enters components' costs by year, and gives their present values."""

    def __init__(self, economics: Economics) -> None:
        self._economics, self.terms = economics, terms_of(economics)
        self.amounts, self.present = _NOTHING.copy(), _NOTHING.copy()
        """By type: what multiplies the schedule, and the present value."""
        self._changes: list[tuple[int, Floats]] = []
        self._replacements: list[tuple[int, float, float]] = []
        """The year, what is paid in it, and the present value of that."""

    def enter(self, usage: Usage) -> dict[str, Any]:
        """One component's present values by type, with what they rest on."""
        component, expenses, life, changes = usage
        terms, yearly, present = self.terms, dict(expenses), _NOTHING.copy()
        purchase, salvage, replacements = 0.0, 0.0, 0
        if isinstance(component, Equipment) and is_bought(component):
            purchase = component.capital_cost
            yearly["upkeep"] = yearly.get("upkeep", 0.0) + component.om_cost
            if life is not None and self._economics.fixed_charge_rate is None:
                replacements, present["replacement"], salvage = self._replace(component, life)
        for name, amount in (("capital", purchase), ("salvage", salvage), *yearly.items()):
            if amount:
                self.amounts[name] += amount
                present[name] = worth = amount * terms.worth[name]
                self.present[name] += worth
        for name, change in changes.items() if changes else ():
            paid = change * terms.schedule[_ROW[name]]
            self._changes.append((_ROW[name], paid))
            present[name] += (worth := float(paid @ terms.discounts))
            self.present[name] += worth
        net_present = sum(present.values())
        return {
            **present,
            "net_present": net_present,
            "annualized": net_present / terms.annuity,
            "purchase": purchase,
            "life": life if life != math.inf else None,
            "replacements": replacements,
            "yearly": yearly,
        }

    def cash_flow(self) -> dict[str, list[float]]:
        flows = self.terms.schedule * np.array([*self.amounts.values()])[:, None] + 0.0
        for row, paid in self._changes:
            flows[row] += paid
        sums = np.add.reduce(flows)
        total, discounted = sums.tolist(), (sums * self.terms.discounts).tolist()
        rows = dict(zip(COST_TYPES, flows.tolist(), strict=True))
        for year, price, worth in self._replacements:
            rows["replacement"][year] += price
            total[year] += price
            discounted[year] += worth
        return {"year": list(range(len(total))), **rows, "total": total, "discounted": discounted}

    def _replace(self, part: Equipment, life: float) -> tuple[int, float, float]:
        """How often a part is replaced, the present value of that, and its salvage."""
        economics, count, present = self._economics, 0, 0.0
        price = part.capital_cost if part.replacement_cost is None else part.replacement_cost
        years, rate = economics.lifetime, economics.discount_rate
        for year, more, worth in finance.replacements_by_year(life, years, rate):
            self._replacements.append((year, price * more, price * worth))
            count += more
            present += price * worth
        self.present["replacement"] += present
        unused = finance.unused_share(life, years) if economics.salvage else 0.0
        return count, present, -unused * (price if count else part.capital_cost)
