"""Finds every way from a supplier to a consumer, and the turn that it has by default."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from windwright.engine.network import Gives, Network, Node, Passes, Route, Supplier, Takes, Turn
from windwright.errors import DesignError, Problem

MOST_ROUTES = 6000
MOST_SEARCHED = 300_000

_SERVING = {
    Gives.SOURCE: Turn.SOURCES_SERVE,
    Gives.MINIMUM: Turn.MINIMUM_SERVES,
    Gives.STORE: Turn.STORES_SERVE,
    Gives.BACKUP: Turn.BACKUPS_SERVE,
    Gives.MACHINE: Turn.BACKUPS_SERVE,
}
_SURPLUS = {
    Takes.OPTIONAL: (Turn.SOURCES_SERVE_EARLY, Turn.MINIMUM_SERVES_EARLY),
    Takes.STORE: (Turn.SOURCES_CHARGE, Turn.MINIMUM_CHARGES),
    Takes.EXPORT: (Turn.EXPORT, Turn.EXPORT),
    Takes.DUMP: (Turn.DUMP, Turn.DUMP),
}


class _Path(NamedTuple):
    end: Node
    links: tuple[int, ...] = ()
    passages: tuple[int, ...] = ()


def find_routes(network: Network) -> list[Route]:
    search = _Search(network)
    routes: list[Route] = []
    for index, supplier in enumerate(network.suppliers):
        for consumer, path in search.paths_from(supplier.node):
            turns = _turns(network, supplier, consumer, path)
            routes += [Route(index, consumer, path.links, path.passages, turn) for turn in turns]
        if len(routes) > MOST_ROUTES:
            raise _too_many()
    return routes


def _too_many() -> DesignError:
    message = (
        f"the wires allow more than {MOST_ROUTES:,} routes from suppliers to consumers; "
        "merge alike components, or take rings out of the buses"
    )
    return DesignError([Problem(message)])


class _Search:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._searched = 0
        self._links: dict[Node, list[int]] = defaultdict(list)
        self._passages: dict[Node, list[int]] = defaultdict(list)
        self._consumers: dict[Node, list[int]] = defaultdict(list)
        for index, link in enumerate(network.links):
            if link.give_priority != 0 and link.take_priority != 0:
                self._links[link.source].append(index)
        for index, passage in enumerate(network.passages):
            self._passages[passage.component, passage.inlet].append(index)
        for index, consumer in enumerate(network.consumers):
            self._consumers[consumer.node].append(index)

    def paths_from(self, start: Node) -> Iterator[tuple[int, _Path]]:
        """Paths pass through a store only to consumers that cannot be reached without."""
        reached: set[Node] = set()
        beginnings = [_Path(start)]
        while beginnings:
            arrivals = list(self._arrivals(start[0], beginnings))
            for path in arrivals:
                if path.end not in reached:
                    yield from ((consumer, path) for consumer in self._consumers[path.end])
            links = self._network.links
            reached |= {p.end for p in arrivals if not any(links[i].conditional for i in p.links)}
            beginnings = [on for path in arrivals for on in self._onward(path, stores=True)]

    def _arrivals(self, origin: str, beginnings: list[_Path]) -> Iterator[_Path]:
        stack = beginnings[::-1]
        while stack:
            path = stack.pop()
            visited = {origin, *(self._network.passages[i].component for i in path.passages)}
            for index in self._links[path.end]:
                self._searched += 1
                if self._searched > MOST_SEARCHED:
                    raise _too_many()
                target = self._network.links[index].target
                if target[0] not in visited:
                    arrival = _Path(target, (*path.links, index), path.passages)
                    yield arrival
                    stack += self._onward(arrival, stores=False)

    def _onward(self, path: _Path, stores: bool) -> Iterator[_Path]:
        for index in self._passages[path.end]:
            passage = self._network.passages[index]
            if (passage.role is Passes.STORE) == stores:
                end = (passage.component, passage.outlet)
                yield _Path(end, path.links, (*path.passages, index))


def _turns(network: Network, supplier: Supplier, consumer: int, path: _Path) -> list[Turn]:
    takes = network.consumers[consumer].role
    if takes is Takes.INTAKE:
        return [_SERVING[supplier.role]]
    if takes is Takes.DEMAND:
        serving = Turn.CYCLE_SERVES if supplier.cycles else _SERVING[supplier.role]
        return [serving, Turn.MACHINES_START] if supplier.role is Gives.MACHINE else [serving]
    if supplier.role in (Gives.SOURCE, Gives.MINIMUM):
        return [_SURPLUS[takes][supplier.role is Gives.MINIMUM]]

    passages = [network.passages[index] for index in path.passages]
    direct = all(passage.electrical for passage in passages)
    if takes is Takes.STORE:
        if supplier.cycles and all(p.electrical or p.role is Passes.JUNCTION for p in passages):
            return [Turn.CYCLE_CHARGES]
        tops_up = network.consumers[consumer].tops_up
        if direct if tops_up is None else tops_up:
            return [Turn.STORES_CHARGE if supplier.role is Gives.STORE else Turn.BACKUPS_CHARGE]
    # A store sells only where the user drew a wire for that, and said when.
    asked = direct and any(network.links[index].conditional for index in path.links)
    if takes is Takes.EXPORT and supplier.role is Gives.STORE and asked:
        return [Turn.STORES_EXPORT]
    return []
