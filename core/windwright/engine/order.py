"""Puts routes in the order in which a step walks them, as groups of equals that share.

Only routes that compete, for a supplier, a consumer or a converter, need an order. Each such pair
is decided by take priority, else by give priority, else by the default order. The pairs are then
sorted as a graph; where they go round in a circle, the weakest rule gives way.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from windwright.engine.network import Network, Node, Passes, Route, Takes, Turn
from windwright.engine.routes import find_routes
from windwright.errors import DesignError, Problem

Pairs = NDArray[np.bool_]


class Group(NamedTuple):
    routes: tuple[int, ...]
    """Equals, which share by weight."""
    feeds: tuple[int, ...]
    """The routes to the second inputs of their converters; a feed's own feeds come after it."""


@dataclass(frozen=True, eq=False)
class Schedule:
    routes: tuple[Route, ...]
    groups: tuple[Group, ...]
    in_line: frozenset[str]
    """Stores that pass flow on within a step."""
    two_way: frozenset[str]
    """Stores that may charge and discharge in the same step."""


@lru_cache(maxsize=32)
def schedule(network: Network) -> Schedule:
    routes = find_routes(network)
    ranks = _ranks(network, routes)
    by_intake: dict[Node | None, list[int]] = defaultdict(list)
    for index in sorted(range(len(routes)), key=ranks.__getitem__):
        consumer = network.consumers[routes[index].consumer]
        by_intake[consumer.node if consumer.role is Takes.INTAKE else None].append(index)

    ordered: dict[Node | None, list[list[int]]] = {None: []}
    two_way: set[str] = set()
    for intake, members in by_intake.items():
        rules = _Rules(network, [routes[i] for i in members], [ranks[i] for i in members])
        ordered[intake] = [[members[i] for i in group] for group in rules.groups()]
        two_way |= rules.reordered_components()

    feeds = {node: [i for group in groups for i in group] for node, groups in ordered.items()}
    groups = [Group(tuple(g), _feeds(network, routes, g, feeds)) for g in ordered[None]]
    passed = (network.passages[i] for route in routes for i in route.passages)
    in_line = frozenset(passage.component for passage in passed if passage.role is Passes.STORE)
    walked = _with_byproducts(network, routes, groups)
    return Schedule(tuple(routes), tuple(walked), in_line, in_line | two_way)


class _Rank(NamedTuple):
    """A route's place in the default order."""

    turn: Turn
    waits_for_byproducts: bool
    merit: int
    length: int
    plain: bool
    reach: int
    start_order: int


def _ranks(network: Network, routes: Sequence[Route]) -> list[_Rank]:
    reach: dict[Node, set[Node]] = defaultdict(set)
    for route in routes:
        reach[network.suppliers[route.supplier].node].add(network.consumers[route.consumer].node)

    def rank(route: Route) -> _Rank:
        supplier = network.suppliers[route.supplier]
        passages = [network.passages[index] for index in route.passages]
        plain = not any(passage.has_byproduct for passage in passages)
        return _Rank(
            route.turn,
            plain and route.turn is Turn.BACKUPS_SERVE,
            supplier.merit,
            sum(passage.role is not Passes.JUNCTION for passage in passages),
            plain,
            len(reach[supplier.node]),
            supplier.start_order if route.turn is Turn.MACHINES_START else 0,
        )

    return [rank(route) for route in routes]


def _sharing(holdings: Sequence[Iterable[Hashable]]) -> Pairs:
    """Which pairs hold something in common."""
    holders: dict[Hashable, list[int]] = defaultdict(list)
    for index, held in enumerate(holdings):
        for thing in held:
            holders[thing].append(index)
    pairs = np.zeros((len(holdings), len(holdings)), bool)
    for indices in holders.values():
        pairs[np.ix_(indices, indices)] = True
    return pairs


def _places(keys: Sequence[Any]) -> NDArray[np.int64]:
    """Each key's place among the distinct keys."""
    place = {key: index for index, key in enumerate(sorted(set(keys)))}
    return np.array([place[key] for key in keys])


def _same(values: NDArray[Any]) -> Pairs:
    return np.asarray(np.equal.outer(values, values))


class _Rules:
    """The pairwise rules among routes that are given in default order."""

    def __init__(self, network: Network, routes: list[Route], ranks: list[_Rank]) -> None:
        self._network, self._routes = network, routes
        self._turns = turns = np.array([route.turn for route in routes])
        count = len(routes)
        self._equal, self._weighted = np.zeros((2, count, count), bool)
        take, give = self._by_priority(taking=True), self._by_priority(taking=False)
        # A running machine's minimum is burnt anyway, and cycle charging is meant to spare the
        # stores. So priorities decide when a machine starts, but do not hold these two back.
        committed = (turns == Turn.MINIMUM_SERVES) | (turns == Turn.CYCLE_SERVES)
        take &= ~(np.greater.outer(turns, turns) & committed)
        give &= ~take.T
        self._explicit = take | give

        free = _sharing([self._holdings(route, 0, None) for route in routes])
        free &= ~self._explicit & ~self._explicit.T
        sharing = turns != Turn.MACHINES_START
        peers = _same(_places([rank[:3] for rank in ranks])) | self._equal
        alike = _same(_places([rank[3:] for rank in ranks])) | self._weighted
        self._tied = free & peers & alike & np.outer(sharing, sharing)
        # Where the user made unlike routes equal, the shorter chain goes first.
        later = np.triu(np.ones((count, count), bool), 1)
        tails = _places([rank[3:6] for rank in ranks])
        unlike = self._equal & ~_same(tails) & np.outer(sharing, sharing)
        default = free & ~self._tied & np.where(unlike, np.less.outer(tails, tails), later)
        self._before = (take, give, default)

    def _holdings(self, route: Route, first: int, end: int | None) -> list[Hashable]:
        """What a route competes for, of its supplier, its passages and its consumer in turn."""
        network = self._network
        passages = [network.passages[index] for index in route.passages]
        things = [
            network.suppliers[route.supplier].node,
            *(None if each.role is Passes.JUNCTION else each.component for each in passages),
            network.consumers[route.consumer].node,
        ]
        return [thing for thing in things[first:end] if thing is not None]

    def _by_priority(self, taking: bool) -> Pairs:
        """The pairs that the priorities at one end of the wires put in order."""
        ports: dict[Node, list[tuple[int, int, int]]] = defaultdict(list)
        for index, route in enumerate(self._routes):
            for place, wire in enumerate(route.links):
                link = self._network.links[wire]
                ports[link.target if taking else link.source].append((index, place, wire))
        before = np.zeros_like(self._equal)
        for crossings in ports.values():
            indices, _, wires = zip(*crossings, strict=True)
            links = [self._network.links[wire] for wire in wires]
            written = [link.take_priority if taking else link.give_priority for link in links]
            weighted = np.array([link.weighted for link in links])
            if not any(written) and not weighted.any():
                continue
            priority = np.array([each or np.inf for each in written])
            spans = [(p + 1, None) if taking else (0, p + 1) for _, p, _ in crossings]
            held = [
                self._holdings(self._routes[i], *s) for i, s in zip(indices, spans, strict=True)
            ]
            rivals = _sharing(held) & ~_same(np.array(wires))
            pairs = np.ix_(indices, indices)
            before[pairs] |= rivals & np.less.outer(priority, priority)
            self._equal[pairs] |= rivals & _same(priority) & np.isfinite(priority)
            self._weighted[pairs] |= rivals & np.logical_or.outer(weighted, weighted)
        return before

    def reordered_components(self) -> set[str]:
        """The ends of routes that priorities have moved ahead of their default turn."""
        ahead = np.greater.outer(self._turns, self._turns) & (self._explicit | self._equal)
        moved = [self._routes[index] for index in np.flatnonzero(ahead.any(axis=1))]
        suppliers, consumers = self._network.suppliers, self._network.consumers
        return {
            n for r in moved for n, _ in (suppliers[r.supplier].node, consumers[r.consumer].node)
        }

    def groups(self) -> list[list[int]]:
        left = np.ones(len(self._routes), bool)
        blockers = np.array([before.sum(axis=0) for before in self._before])
        groups = []
        while left.any():
            ready = left & ~blockers.any(axis=0)
            group = self._first_group(ready if ready.any() else self._way_out(left, blockers), left)
            groups.append(np.flatnonzero(group).tolist())
            left &= ~group
            blockers -= np.array([before[group].sum(axis=0) for before in self._before])
        return groups

    def _first_group(self, ready: Pairs, left: Pairs) -> Pairs:
        """The first group of ready equals, if possible one with no equal still waiting."""
        untried, first = ready.copy(), None
        while untried.any():
            group: Pairs = np.arange(len(ready)) == untried.argmax()
            while ((equals := self._tied[group].any(axis=0)) & ready & ~group).any():
                group |= equals & ready
            if not (equals & left & ~group).any():
                return group
            first = group if first is None else first
            untried &= ~group
        assert first is not None
        return first

    def _way_out(self, left: Pairs, blockers: NDArray[np.int64]) -> Pairs:
        """The route on a circle of rules that breaks only the weakest of them by going first."""
        from scipy.sparse.csgraph import connected_components

        waiting = np.flatnonzero(left)
        graph = np.logical_or.reduce(self._before)[np.ix_(waiting, waiting)]
        circles = connected_components(graph, connection="strong")[1]
        held_up = circles[(graph & ~_same(circles)).any(axis=0)]
        candidates = waiting[~np.isin(circles, held_up)]
        chosen = min(candidates, key=lambda i: (blockers[0, i] > 0, blockers[1, i] > 0, i))
        alone: Pairs = np.arange(len(left)) == chosen
        return alone


def _feeds(
    network: Network, routes: Sequence[Route], group: list[int], feeds: dict[Node | None, list[int]]
) -> tuple[int, ...]:
    def intakes(indices: Iterable[int]) -> list[Node]:
        found: list[Node] = []
        for route in (routes[index] for index in indices):
            supplier = network.suppliers[route.supplier]
            passages = (network.passages[index] for index in route.passages)
            found += [(supplier.node[0], supplier.intake)]
            found += [(each.component, each.intake) for each in passages]
        return list(dict.fromkeys(node for node in found if node[1]))

    needs: dict[Node, list[Node]] = {}
    queue = intakes(group)
    for intake in queue:
        if intake not in needs:
            needs[intake] = intakes(feeds.get(intake, ()))
            queue += needs[intake]
    try:
        upstream_first = list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        names = [name for name, _ in error.args[1]]
        message = f"second inputs feed each other in a loop: {' → '.join(names)}"
        raise DesignError([Problem(message, names[0])]) from None
    return tuple(index for intake in upstream_first[::-1] for index in feeds.get(intake, ()))


def _with_byproducts(network: Network, routes: Sequence[Route], groups: list[Group]) -> list[Group]:
    """Walks a by-product's routes again after each later group that makes more of it."""
    walked: list[Group] = []
    passed: dict[str, list[Group]] = defaultdict(list)
    for group in groups:
        for driver in {network.suppliers[routes[i].supplier].driver for i in group.routes} - {""}:
            passed[driver].append(group)
        passages = (network.passages[i] for r in group.routes for i in routes[r].passages)
        drivers = sorted({passage.component for passage in passages if passage.has_byproduct})
        walked += [group, *(again for driver in drivers for again in passed[driver])]
    return walked
