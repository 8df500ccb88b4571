"""What each kWh, or m³, out of a store costs: the levelized cost of storage."""

from collections.abc import Callable, Mapping
from typing import Any

from windwright.components.outputs import Sum
from windwright.design.expression import total
from windwright.engine.traffic import Traffic
from windwright.results.costs.tracing import Feed


def supplies(traffic: Traffic, feeds: list[Feed]) -> dict[str, Sum]:
    """All that each supplier of these feeds gives, to stores or not."""
    names = dict.fromkeys(feed.supplier for feed in feeds)
    return {name: Sum(total(lane.on_links[0] for lane in traffic.out_of(name))) for name in names}


class Charging:
    """What was paid for the charge of each store over a run, and how much of it was bought."""

    def __init__(
        self,
        feeds: list[Feed],
        supplied: Mapping[str, Sum],
        amount_of: Callable[[Sum], float],
        totals: Mapping[str, Mapping[str, Any]],
    ) -> None:
        self._feeds, self._supplied = feeds, supplied
        self._amount_of, self._totals = amount_of, totals

    def cost(
        self,
        store: str,
        expenses: Mapping[str, Mapping[str, float]],
        passed: tuple[str, ...] = (),
    ) -> dict[str, float]:
        """By type. Surplus is free, a grid has its price, and others their mean running cost."""
        cost: dict[str, float] = {}
        for feed in self._into(store, passed):
            if feed.paid:
                spent, share = {"bills": self._amount_of(feed.paid)}, 1.0
            else:
                spent = self.cost(feed.supplier, expenses, (*passed, store))
                spent = spent or dict(expenses[feed.supplier])
                share = self._amount_of(feed.given) / self._amount_of(self._supplied[feed.supplier])
            for name, amount in spent.items():
                cost[name] = cost.get(name, 0.0) + amount * share
        return cost

    def bought_share(self, store: str, passed: tuple[str, ...] = ()) -> float:
        """The share of its charge that came from a grid, directly or by way of other stores."""
        bought = sum(
            self._amount_of(feed.received)
            * (1.0 if feed.paid else self.bought_share(feed.supplier, (*passed, store)))
            for feed in self._into(store, passed)
        )
        return float(bought / self._totals[store]["charged"]) if bought else 0.0

    def _into(self, store: str, passed: tuple[str, ...]) -> list[Feed]:
        if len(passed) > 3:  # Stores that all feed each other have a vast count of longer chains.
            return []
        return [
            feed
            for feed in self._feeds
            if feed.store == store
            and feed.supplier not in passed
            and self._amount_of(feed.received) > 1e-12
        ]
