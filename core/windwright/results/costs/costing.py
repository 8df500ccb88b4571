"""Joins a run to its costs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, reduce
from operator import getitem
from typing import Any

import numpy as np

from windwright.components.base import Component
from windwright.components.outputs import Sum
from windwright.design.carriers import is_energy
from windwright.design.kinds import find_kind
from windwright.engine.assembly import Assembly
from windwright.physics.arrays import Floats
from windwright.records.clock import months_of
from windwright.results.costs import tracing
from windwright.results.costs.book import (
    Usage,
    life_cycle_costs,
    terms_of,
    usage_of,
    yearly_basis,
)
from windwright.results.costs.decline import decline_warnings
from windwright.results.costs.later_years import LaterYears, Rerun, Summary, changing_parts
from windwright.results.costs.stores import Charging, supplies
from windwright.results.costs.unit_costs import UNITS, WATER_UNITS, Account

_UNITS = [{f"costs.{name}": unit for name, unit in each.items()} for each in (UNITS, WATER_UNITS)]


class Costing:
    """What the costs of an assembly need from a run, beyond its totals. It keeps no results."""

    def __init__(self, assembly: Assembly) -> None:
        self.assembly, traffic = assembly, assembly.traffic
        self.expenses: list[tuple[str, str, str]] = []
        """The component, its output, and the type of cost."""
        for name, component in assembly.components.items():
            for output, cost in _expenses(component.kind):
                if assembly.models[name].values.get(output) is not None:
                    self.expenses.append((name, output, cost))
        billed = (name for name, _, cost in self.expenses if cost == "bills")
        self.grids = [name for name in billed if "sales" in assembly.models[name].values]
        self.loads = tracing.loads_of(traffic)
        self.is_mixed = len(set(self.loads.values())) > 1
        self.outflows = tracing.outflows(traffic) if self.is_mixed else []
        self.tallies = [flow.amount for flow in self.outflows]
        """To be summed in the run."""
        paid = {name for name, _, cost in self.expenses if cost in ("bills", "fuel")}
        self.feeds, self.supplied = tracing.feeds(assembly, paid), {}
        if self.feeds:
            self.supplied = supplies(traffic, self.feeds)
            self.tallies += [t for f in self.feeds for t in (f.given, f.received, f.paid) if t]
            self.tallies += self.supplied.values()
        self.units = _UNITS["water" in traffic.circuit.carriers.values()]
        """The paths that also have a value for each month, and their units."""

    def settle(self, summary: Summary, whole: Callable[[Sum], Any], rerun: Rerun) -> "Settlement":
        """``whole`` gives a tally's value, and ``rerun`` the summary of another design's run."""
        return Settlement(self, summary, whole, rerun)


@cache
def _expenses(kind: str) -> list[tuple[str, str]]:
    found = find_kind(kind)
    assert issubclass(found, Component)
    return [(output.name, output.cost) for output in found.outputs if output.cost]


class Settlement:
    """The costs of one run."""

    def __init__(
        self, costing: Costing, summary: Summary, whole: Callable[[Sum], Any], rerun: Rerun
    ) -> None:
        assembly, economics = costing.assembly, costing.assembly.economics
        self._costing, self._summary, self._totals = costing, summary, summary["components"]
        self._terms = terms_of(economics)
        self._scale, basis = yearly_basis(summary["years"], economics.season)
        self._spent: dict[str, dict[str, float]] = {name: {} for name in assembly.components}
        for name, output, cost in costing.expenses:
            spent = self._spent[name]
            spent[cost] = spent.get(cost, 0.0) + (self._totals[name][output] or 0.0)

        usage = {
            name: usage_of(part, self._totals[name], self._spent[name], self._scale)
            for name, part in assembly.components.items()
        }
        self.costs: dict[str, Any] = {"currency": economics.currency, "basis": basis}
        self.costs.update(life_cycle_costs(self._terms, usage))
        if economics.fixed_charge_rate is not None:
            self.costs["fixed_charge_rate"] = economics.fixed_charge_rate
        self._growth = {"served": 1.0, "water": 1.0}
        if changing_parts(assembly):
            self._add_later_years(usage, rerun)
        self._water = self._split(whole)
        self._add_stores(whole)
        self._add_unit_costs()
        self.warnings = decline_warnings(self.costs)

    def monthly(self, path: str, totals: Mapping[str, Floats]) -> Floats:
        """By month: one of the run's ``totals``, or one of ``Costing.units``."""
        if path not in self._costing.units:
            return totals[path]
        clock = self._costing.assembly.clock
        shares = np.diff(months_of(clock).bounds) / clock.count
        # What does not follow a month's running, such as capital, is spread evenly over time.
        costs = {name: cost * shares for name, cost in self._run_costs().items()}
        for name, output, cost in self._costing.expenses:
            uneven = totals[f"{name}.{output}"] - self._totals[name][output] * shares
            costs[name] = costs[name] + uneven * self._level(cost)
        account = self._account(costs, shares, _Branch(totals, ""))
        found: Any = account.unit_costs(_each_over)
        found["over_run"] = account.energy_cost + account.water_cost + 0 * shares
        return np.asarray(reduce(getitem, path.split(".")[1:], found))

    def _add_later_years(self, usage: Mapping[str, Usage], rerun: Rerun) -> None:
        assembly, first = self._costing.assembly, {**self._summary, "costs": dict(self.costs)}
        later = LaterYears(assembly, first, usage, self._scale, rerun)
        self.costs.update(life_cycle_costs(self._terms, later.usage()))
        self.costs["later_years"] = later.report()
        self._growth["served"] = later.growth("system", "served")
        if "water" in self._summary["system"]:
            self._growth["water"] = later.growth("system", "water", "served")

    def _split(self, whole: Callable[[Sum], Any]) -> dict[str, float]:
        """The share of each component's cost that the water carries."""
        costing, parts = self._costing, self.costs["by_component"]
        if not costing.is_mixed:
            return dict.fromkeys(parts, float(any(costing.loads.values())))
        traced = tracing.water_shares(costing.outflows, costing.loads, whole)
        weights = {name: abs(parts[name]["annualized"]) for name in traced}
        water = sum(weights[name] * share for name, share in traced.items())
        others = water / sum(weights.values()) if any(weights.values()) else 0.5
        shares = {name: traced.get(name, others) for name in parts}
        water = sum(parts[name]["annualized"] * share for name, share in shares.items())
        self.costs["split"] = {
            "method": tracing.SPLIT_METHOD,
            "energy": self.costs["annualized"] - water,
            "water": water,
            "water_share": shares,
        }
        return shares

    def _add_stores(self, whole: Callable[[Sum], Any]) -> None:
        costing, traffic = self._costing, self._costing.assembly.traffic
        self._bought = dict.fromkeys(costing.grids, 1.0)
        """The share of what a supplier gives that was bought from a grid."""
        self._charging = dict.fromkeys(traffic.stores, 0.0)
        if costing.feeds:
            charging = Charging(costing.feeds, costing.supplied, whole, self._totals)
            for name in traffic.stores:
                self._bought[name] = charging.bought_share(name)
                paid = charging.cost(name, self._spent)
                self._charging[name] += sum(amount * self._level(c) for c, amount in paid.items())
        for name, store in traffic.stores.items():
            part = self.costs["by_component"][name]
            part["charging"] = self._charging[name] * self._scale
            key = "per_kwh" if is_energy(traffic.circuit.carriers[name, store.outlet]) else "per_m3"
            given = self._totals[name]["discharged"] * self._scale
            part[key] = _over(part["annualized"] + part["charging"], given)

    def _add_unit_costs(self) -> None:
        costs, totals = self.costs, {**self._totals, "system": self._summary["system"]}
        account = self._account(self._run_costs(), 1.0, totals)
        costs["over_run"] = account.energy_cost + account.water_cost
        costs["served"] = {"kwh": account.served * self._scale}
        costs.update(account.unit_costs(_over))
        if "water" in totals["system"]:
            costs["served"]["m3"] = account.water * self._scale
        else:
            del costs["per_m3"]

    def _run_costs(self) -> dict[str, float]:
        parts = self.costs["by_component"]
        return {name: part["annualized"] / self._scale for name, part in parts.items()}

    def _level(self, cost: str) -> float:
        """What turns a running cost at today's prices into its level equivalent."""
        return self._terms.worth[cost] / self._terms.annuity

    def _account(self, costs: Mapping[str, Any], time: Any, totals: Any) -> Account:
        """For periods with these costs by component, shares of the run's time, and totals."""
        account, water, growth = Account(), self._water, self._growth["served"]
        for name, cost in costs.items():
            account.water_cost += cost * water[name]
            account.energy_cost += cost * (1 - water[name])
        for name, charging in self._charging.items():
            account.storage += (costs[name] + charging * time) * (1 - water[name])
        for name, output, cost in self._costing.expenses:
            if cost == "surplus":
                account.credit -= totals[name][output] * (1 - water[name])
        for name in self._costing.grids:
            sales = totals[name]["sales"] * self._level("bills")
            account.credit += sales * (1 - water[name])
            account.purchases += (costs[name] + sales) * (1 - water[name])
            account.sold += totals[name]["sold"] * (1 - water[name])
        for load, wants_water in self._costing.loads.items():
            for name in () if wants_water else self._totals[load].get("served_by", ()):
                if name in self._bought or name in self._charging:
                    served = totals[load]["served_by"][name] * growth
                    account.bought += served * self._bought.get(name, 0.0)
                    account.stored += served * (name in self._charging)
        account.served = totals["system"]["served"] * growth
        if "water" in self._summary["system"]:
            account.water = totals["system"]["water"]["served"] * self._growth["water"]
        return account


@dataclass
class _Branch:
    """Reads arrays that are named by dotted paths as if they were nested, as totals are."""

    arrays: Mapping[str, Floats]
    prefix: str

    def __getitem__(self, key: str) -> "Floats | _Branch":
        found = self.arrays.get(self.prefix + key)
        return _Branch(self.arrays, f"{self.prefix}{key}.") if found is None else found


def _over(money: float, amount: float) -> float | None:
    return money / amount if amount > 1e-12 else None


def _each_over(money: Floats, amounts: Floats) -> Floats:
    return np.asarray(money / np.where(amounts > 1e-12, amounts, np.nan))
