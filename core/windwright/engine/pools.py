"""Finds the groups of equals that the kernel can fill as a pool."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from windwright.design.expression import Expression
from windwright.engine.traffic import Lane, Traffic


class Side(NamedTuple):
    route: int
    """One of the routes that start, or end, at it."""
    weight: float


class Pool(NamedTuple):
    routes: list[int]
    """For each consumer in turn, the route from each supplier."""
    suppliers: list[Side]
    consumers: list[Side]


def as_pool(traffic: Traffic, routes: Sequence[int]) -> Pool | None:
    """A pool has one plain route from each of its suppliers to each of its consumers.

    A route's weight must also be the product of one for its supplier and one for its consumer.
    """
    lanes = traffic.lanes
    if len(routes) < 2 or not all(_is_plain(lanes[index]) for index in routes):
        return None
    between = {(lanes[i].route.supplier, lanes[i].route.consumer): i for i in routes}
    givers, takers = (list(dict.fromkeys(ends)) for ends in zip(*between, strict=True))
    if not len(routes) == len(between) == len(givers) * len(takers):
        return None
    if {lanes[i].supplier for i in routes} & {lanes[i].consumer for i in routes}:
        return None
    if len({(lanes[i].route.consumer, lanes[i].tops_up) for i in routes}) > len(takers):
        return None
    corner = lanes[between[givers[0], takers[0]]].weight
    suppliers = [Side(i, lanes[i].weight / corner) for i in (between[g, takers[0]] for g in givers)]
    consumers = [Side(i, lanes[i].weight) for i in (between[givers[0], t] for t in takers)]
    ordered = [between[giver, taker] for taker in takers for giver in givers]
    products = (giver.weight * taker.weight for taker in consumers for giver in suppliers)
    pairs = zip(ordered, products, strict=True)
    if all(math.isclose(lanes[index].weight, product, rel_tol=1e-14) for index, product in pairs):
        return Pool(ordered, suppliers, consumers)
    return None


def _is_plain(lane: Lane) -> bool:
    return not lane.hops and not isinstance(lane.gate, Expression) and lane.gate != 0
