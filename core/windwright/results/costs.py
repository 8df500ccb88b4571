"""Life-cycle costs: capital at year 0, running costs at each year's end, replacements, salvage."""

import math
from collections.abc import Mapping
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
SHORTEST_LIFE = 1e-6


class Usage(NamedTuple):
    """What a run shows of one component."""

    component: Component
    totals: Mapping[str, Any]
    expenses: Mapping[str, float]
    """Money spent over the run, by type of cost."""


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


def life_cycle_costs(
    economics: Economics, usage: Mapping[str, Usage], years: float, served: Mapping[str, float]
) -> dict[str, Any]:
    """The ``costs`` of a result. ``served`` is what loads got in the run, by ``kwh`` or ``m3``."""
    scale, basis = yearly_basis(years, economics.season)
    book = _Book(economics)
    by_component = {name: book.enter(each, scale) for name, each in usage.items()}
    parts = by_component.values()
    capital = math.fsum(part["purchase"] for part in parts)
    annualized = math.fsum(part["annualized"] for part in parts)
    costs = {
        "currency": economics.currency,
        "basis": basis,
        "capital": capital,
        "net_present": math.fsum(part["net_present"] for part in parts),
        "annualized": annualized,
        **{
            f"per_{unit}": annualized / (amount * scale) if amount > 1e-12 else None
            for unit, amount in served.items()
        },
        "by_type": {name: math.fsum(part[name] for part in parts) for name in COST_TYPES},
        "by_component": by_component,
        "cash_flow": book.cash_flow(),
    }
    if economics.loan_rate is not None:
        costs["monthly_payment"] = book.monthly_payment * capital
    return costs


class _Book:
    """Enters components' costs by year, and gives their present values."""

    def __init__(self, economics: Economics) -> None:
        self._economics, self._years = economics, economics.lifetime
        self._rate = economics.discount_rate
        self._annuity = finance.annuity_factor(self._rate, self._years)
        self._calendar = np.arange(self._years + 1.0)
        self._discounts = (1 + self._rate) ** -self._calendar
        self._purchases = self._salvage = 0.0
        self._yearly = dict.fromkeys(COST_TYPES, 0.0)
        self._replacements = np.zeros((2, self._years + 1))
        """As paid, and at present value. They fall between years, so each is discounted apart."""
        self.monthly_payment = 0.0
        self._payments = self._capital_payments()
        self._capital_factor = float(self._payments @ self._discounts)

    def enter(self, usage: Usage, scale: float) -> dict[str, Any]:
        """One component's present values by type, with what they rest on."""
        component, yearly = usage.component, {k: v * scale for k, v in usage.expenses.items()}
        present = dict.fromkeys(COST_TYPES, 0.0)
        purchase, life, replacements = 0.0, None, 0
        size = component.size()
        if isinstance(component, Equipment) and (size is None or size[0] > 0):
            purchase = component.capital_cost
            yearly["upkeep"] = yearly.get("upkeep", 0.0) + component.om_cost
            life = _life(component, usage.totals, scale)
            if life is not None and self._economics.fixed_charge_rate is None:
                price = (
                    purchase if component.replacement_cost is None else component.replacement_cost
                )
                replacements = finance.replacement_count(life, self._years)
                present["replacement"] = self._replace(price, life, replacements)
                present["salvage"] = self._sell(price if replacements else purchase, life)
        self._purchases += purchase
        present["capital"] = purchase * self._capital_factor
        for name, amount in yearly.items():
            self._yearly[name] += amount
            present[name] = amount * self._annuity
        net_present = math.fsum(present.values())
        return {
            **present,
            "net_present": net_present,
            "annualized": net_present / self._annuity,
            "purchase": purchase,
            "life": life if life != math.inf else None,
            "replacements": replacements,
            "yearly": yearly,
        }

    def cash_flow(self) -> dict[str, list[float]]:
        flows = np.zeros((len(COST_TYPES), self._years + 1))
        flows[:, 1:] = np.array(list(self._yearly.values()))[:, None]
        flows[_ROW["capital"]] = self._payments * self._purchases
        flows[_ROW["salvage"], -1] = self._salvage
        discounted = flows.sum(axis=0) * self._discounts + self._replacements[1]
        flows[_ROW["replacement"]] = self._replacements[0]
        return {
            "year": list(range(self._years + 1)),
            **dict(zip(COST_TYPES, flows.tolist(), strict=True)),
            "total": flows.sum(axis=0).tolist(),
            "discounted": discounted.tolist(),
        }

    def _capital_payments(self) -> Floats:
        """What is paid in each year for a purchase of 1."""
        economics, payments = self._economics, np.zeros(self._years + 1)
        if economics.fixed_charge_rate is not None:
            payments[1:] = economics.fixed_charge_rate
        elif economics.loan_rate is not None:
            term = economics.loan_years or self._years
            self.monthly_payment = finance.monthly_payment(1.0, economics.loan_rate, term)
            payments[1:] = 12 * self.monthly_payment * np.clip(term - self._calendar[:-1], 0, 1)
        else:
            payments[0] = 1.0
        return payments

    def _replace(self, price: float, life: float, count: int) -> float:
        if not (count and price):
            return 0.0
        so_far = np.minimum(np.floor(self._calendar / life + 1e-9), count)
        per_life = life * math.log1p(self._rate)
        worth = -np.expm1(-per_life * so_far) / math.expm1(per_life) if per_life else so_far
        self._replacements[0, 1:] += price * (so_far[1:] - so_far[:-1])
        self._replacements[1, 1:] += price * (worth[1:] - worth[:-1])
        return float(price * worth[-1])

    def _sell(self, price: float, life: float) -> float:
        if not self._economics.salvage:
            return 0.0
        salvage = 0.0 - price * finance.unused_share(life, self._years)
        self._salvage += salvage
        return salvage * float(self._discounts[-1])


def _life(component: Equipment, totals: Mapping[str, Any], scale: float) -> float | None:
    """The shorter of its years and what its use allows. None if it just lasts the project."""
    if (wear := component.wear(totals)) is None:
        return component.lifetime
    by_use = max(1 / (wear * scale), SHORTEST_LIFE) if wear * scale > 1e-12 else math.inf
    return min(by_use, component.lifetime or math.inf)
