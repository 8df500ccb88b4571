"""What a store gave back of what was spent on it, through the converters that serve it alone."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from windwright.components.outputs import Derived
from windwright.components.primitives import Converter, Store
from windwright.components.signals import Flow
from windwright.design.carriers import WORK, is_energy
from windwright.design.expression import Quantity, total
from windwright.engine.network import Gives
from windwright.engine.traffic import Lane, Traffic


class _Work(NamedTuple):
    spent: Quantity
    gained: Quantity
    fuel: Quantity = 0.0
    heat: Quantity = 0.0
    """Second inputs that were not bought."""
    made: Quantity = 0.0
    """By-products that were put to use."""


def round_trips(traffic: Traffic, step_hours: float) -> dict[str, Derived]:
    """By the name of each store."""
    passages, hops = traffic.network.passages, Counter[Converter]()
    visits: dict[str, list[tuple[Lane, int]]] = defaultdict(list)
    for lane in traffic.carrying:
        hops.update(lane.hops)
        stops = [lane.supplier, *(passages[i].component for i in lane.route.passages)]
        for link, name in enumerate([*stops, lane.consumer], -1):
            if name in traffic.stores:
                visits[name].append((lane, link))
    trips = {}
    for name, store in traffic.stores.items():
        converted = any(lane.hops and lane.route.passages for lane, _ in visits[name])
        work = _work(traffic, visits[name], hops) if converted else None
        work = work or _Work(store.charged, store.discharged)
        kept = traffic.stored(store) - store.standing_loss / step_hours
        trips[name] = Derived(_round_trip, (kept, traffic.drawn(store), *work))
    return trips


def _work(
    traffic: Traffic, visits: list[tuple[Lane, int]], hops: Counter[Converter]
) -> _Work | None:
    """``visits`` has the link by which each lane enters the store: -1 if it starts there.

    Gives None unless both ends are electric or shaft power.
    """
    circuit, network = traffic.circuit, traffic.network
    own_hops = Counter(hop for lane, _ in visits for hop in lane.hops)
    ends: tuple[list[Flow], list[Flow]] = ([], [])
    own: dict[str, object] = {}
    for lane, place in visits:
        passages = lane.route.passages
        for side, link, onward in ((0, place, -1), (1, place + 1, 1)):
            if not 0 <= link < len(lane.route.links):
                continue
            while 0 <= (at := link + min(onward, 0)) < len(passages):
                part = circuit.passers[passages[at]]
                shared = isinstance(part, Converter) and hops[part] > own_hops[part]
                if shared or isinstance(part, Store):
                    break
                own[network.passages[passages[at]].component] = part
                link += onward
            if circuit.carriers[network.links[lane.route.links[link]].source] not in WORK:
                return None
            ends[side].append(lane.on_links[link])
    fuel, heat = _second_inputs(traffic, sorted(own))
    converters = (part for _, part in sorted(own.items()) if isinstance(part, Converter))
    made = total(each.byproduct.given for each in converters if each.byproduct)
    return _Work(traffic.summed(ends[0]), traffic.summed(ends[1]), fuel, heat, made)


def _second_inputs(traffic: Traffic, names: Iterable[str]) -> tuple[Quantity, Quantity]:
    """The energy that is fed to some converters by backups, and by anything else."""
    bought: list[Flow] = []
    other: list[Flow] = []
    for feed in (lane for name in names for lane in traffic.into(name)):
        supplier = traffic.network.suppliers[feed.route.supplier]
        if is_energy(traffic.circuit.carriers[supplier.node]):
            (bought if supplier.role is Gives.BACKUP else other).append(feed.stages[0])
    return total(bought), total(other)


def _round_trip(kept: Any, drawn: Any, *sums: Any) -> Any:
    work: Any = _Work(*sums)
    # What was drawn is charged with its share of what was spent, so a change of level is neutral.
    share = drawn / np.where(work.spent > 0, np.maximum(kept, 0.0), np.nan)
    borrowed = np.maximum(work.heat - work.made * share, 0.0)
    return work.gained / (work.spent * share + work.fuel + borrowed)
