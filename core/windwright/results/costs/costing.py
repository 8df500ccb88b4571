"""Joins a run to its costs."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

from windwright.components.base import Component, Equipment
from windwright.components.outputs import Output, Sum
from windwright.design.carriers import is_energy
from windwright.engine.assembly import Assembly
from windwright.physics.arrays import Floats
from windwright.records.clock import months_of
from windwright.results.costs import tracing
from windwright.results.costs.book import (
    Usage,
    is_bought,
    life_cycle_costs,
    life_of,
    terms_of,
    yearly_basis,
)
from windwright.results.costs.later_years import LaterYears, Rerun, Summary, changing_parts
from windwright.results.costs.stores import Charging, supplies
from windwright.results.costs.unit_costs import UNITS, WATER_UNITS, Account

_UNITS = [{f"costs.{name}": unit for name, unit in each.items()} for each in (UNITS, WATER_UNITS)]


class Costing:
    """What the costs of an assembly need from a run, beyond its totals. It keeps no results."""

    def __init__(self, assembly: Assembly) -> None:
        self.assembly, traffic = assembly, assembly.traffic
        self.expenses = [
            (name, output.name, output.cost)
            for name, component in assembly.components.items()
            for output in _expenses(type(component))
            if assembly.models[name].values.get(output.name) is not None
        ]
        self.grids = [name for name, _, cost in self.expenses if cost == "bills"]
        self.loads = tracing.loads_of(traffic)
        self.is_mixed = len(set(self.loads.values())) > 1
        self.outflows = tracing.outflows(traffic) if self.is_mixed else []
        paid = {name for name, _, cost in self.expenses if cost in ("bills", "fuel")}
        self.feeds = tracing.feeds(assembly, paid)
        self.supplied = supplies(traffic, self.feeds)
        self.tallies = [
            *(flow.amount for flow in self.outflows),
            *(tally for f in self.feeds for tally in (f.given, f.received, f.paid) if tally),
            *self.supplied.values(),
        ]
        """To be summed in the run."""
        self.units = _UNITS["water" in traffic.circuit.carriers.values()]
        """The paths that also have a value for each month, and their units."""

    def settle(self, summary: Summary, whole: Callable[[Sum], Any], rerun: Rerun) -> "Settlement":
        """``whole`` gives a tally's value, and ``rerun`` the summary of another design's run."""
        return Settlement(self, summary, whole, rerun)


@cache
def _expenses(kind: type[Component]) -> list[Output]:
    return [output for output in kind.outputs if output.cost]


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

        usage = {name: self._usage(name, each) for name, each in assembly.components.items()}
        self.costs: dict[str, Any] = {"currency": economics.currency, "basis": basis}
        self.costs.update(life_cycle_costs(economics, usage))
        self._growth = {"served": 1.0, "water": 1.0}
        if changing_parts(assembly):
            self._add_later_years(usage, rerun)
        self._water = self._split(whole)
        self._add_stores(Charging(costing.feeds, costing.supplied, whole, self._totals))
        self._add_unit_costs()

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
        account = self._account(costs, shares, lambda *keys: totals[".".join(keys)])
        money, amount = account.ratios()[path.removeprefix("costs.")]
        empty = np.full(len(shares), np.nan)
        return np.asarray(np.divide(money, amount, out=empty, where=amount > 1e-12))

    def _usage(self, name: str, part: Component) -> Usage:
        life, scale = None, self._scale
        if isinstance(part, Equipment) and is_bought(part):
            wear = part.wear(self._totals[name])
            life = life_of(part, wear and wear * scale)
        return Usage(part, {cost: v * scale for cost, v in self._spent[name].items()}, life)

    def _add_later_years(self, usage: Mapping[str, Usage], rerun: Rerun) -> None:
        assembly, first = self._costing.assembly, {**self._summary, "costs": dict(self.costs)}
        later = LaterYears(assembly, first, usage, self._scale, rerun)
        self.costs.update(life_cycle_costs(assembly.economics, later.usage()))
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

    def _add_stores(self, charging: Charging) -> None:
        assembly = self._costing.assembly
        self._bought = dict.fromkeys(self._costing.grids, 1.0)
        self._charging: dict[str, float] = {}
        for name, store in assembly.traffic.stores.items():
            self._bought[name] = charging.bought_share(name)
            paid = charging.cost(name, self._spent)
            self._charging[name] = sum(amount * self._level(c) for c, amount in paid.items())
            part = self.costs["by_component"][name]
            part["charging"] = self._charging[name] * self._scale
            unit = (
                "kwh" if is_energy(assembly.traffic.circuit.carriers[name, store.outlet]) else "m3"
            )
            given = self._totals[name]["discharged"] * self._scale
            part[f"per_{unit}"] = _over(part["annualized"] + part["charging"], given)

    def _add_unit_costs(self) -> None:
        def total(owner: str, *keys: str) -> Any:
            value = self._totals[owner] if owner in self._totals else self._summary[owner]
            for key in keys:
                value = value[key]
            return value

        account = self._account(self._run_costs(), 1.0, total)
        ratios, served = account.ratios(), {"kwh": account.served * self._scale}
        if "water" in self._summary["system"]:
            served["m3"] = account.water * self._scale
        else:
            del ratios["per_m3"]
        self.costs["served"] = served
        for path, (money, amount) in ratios.items():
            group, _, name = path.rpartition(".")
            (self.costs.setdefault(group, {}) if group else self.costs)[name] = _over(money, amount)

    def _run_costs(self) -> dict[str, float]:
        parts = self.costs["by_component"]
        return {name: part["annualized"] / self._scale for name, part in parts.items()}

    def _level(self, cost: str) -> float:
        """What turns a running cost at today's prices into its level equivalent."""
        return self._terms.worth[cost] / self._terms.annuity

    def _account(self, costs: Mapping[str, Any], time: Any, total: Callable[..., Any]) -> Account:
        """For periods with these costs by component, shares of the run's time, and totals."""
        account, water, growth = Account(), self._water, self._growth["served"]
        for name, cost in costs.items():
            account.water_cost += cost * water[name]
            account.energy_cost += cost * (1 - water[name])
        for name, charging in self._charging.items():
            account.storage += (costs[name] + charging * time) * (1 - water[name])
        for name, output, cost in self._costing.expenses:
            if cost == "surplus":
                account.credit -= total(name, output) * (1 - water[name])
        for name in self._costing.grids:
            sales = total(name, "sales") * self._level("bills")
            account.credit += sales * (1 - water[name])
            account.purchases += (costs[name] + sales) * (1 - water[name])
            account.sold += total(name, "sold") * (1 - water[name])
        for load, wants_water in self._costing.loads.items():
            for name in () if wants_water else self._totals[load].get("served_by", ()):
                if name in self._bought:
                    served = total(load, "served_by", name) * growth
                    account.bought += served * self._bought[name]
                    account.stored += served * (name in self._charging)
        account.served = total("system", "served") * growth
        if "water" in self._summary["system"]:
            account.water = total("system", "water", "served") * self._growth["water"]
        return account


def _over(money: float, amount: float) -> float | None:
    return money / amount if amount > 1e-12 else None
