"""Follows flows along their routes, to find whom a component serves and who feeds a store."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

from windwright.components.outputs import Sum
from windwright.components.primitives import Demand, Outlet
from windwright.design.carriers import is_energy
from windwright.design.expression import Expression
from windwright.engine.assembly import Assembly
from windwright.engine.traffic import Lane, Traffic

SPLIT_METHOD = "each component's cost follows the loads in which its flows end"
_MOST_ROUNDS = 200


def loads_of(traffic: Traffic) -> dict[str, bool]:
    """Each load, and whether it wants water."""
    circuit = traffic.circuit
    return {
        name: not is_energy(circuit.carriers[name, part.port])
        for name, part in circuit.primitives
        if isinstance(part, Demand)
    }


def _stops(traffic: Traffic, lane: Lane) -> list[str]:
    """The component that each of a lane's wires leaves."""
    passages = traffic.network.passages
    return [lane.supplier, *(passages[index].component for index in lane.route.passages)]


class Outflow(NamedTuple):
    component: str
    consumer: str
    amount: Sum


def outflows(traffic: Traffic) -> list[Outflow]:
    """What leaves each component by each route. What is sold or dumped serves no load."""
    return [
        Outflow(component, lane.consumer, Sum(stage))
        for lane in traffic.carrying
        if not isinstance(traffic.circuit.takers[lane.route.consumer], Outlet)
        for component, stage in zip(_stops(traffic, lane), lane.on_links, strict=True)
    ]


def water_shares(
    flows: list[Outflow], loads: Mapping[str, bool], amount_of: Callable[[Sum], float]
) -> dict[str, float]:
    """The share of each component's output that ends in water loads, of all that ends in loads.

    One that stood idle goes by the routes that it could have used. One with none is left out.
    """
    ends = {name: float(wants_water) for name, wants_water in loads.items()}
    used = _spread([(*flow[:2], amount_of(flow.amount)) for flow in flows], ends)
    return _spread([(*flow[:2], 1.0) for flow in flows], used)


def _spread(flows: list[tuple[str, str, float]], known: Mapping[str, float]) -> dict[str, float]:
    """Carry shares upstream. Stores may feed each other, so it repeats until they settle."""
    shares = dict(known)
    for _ in range(_MOST_ROUNDS):
        water: dict[str, float] = defaultdict(float)
        whole: dict[str, float] = defaultdict(float)
        for component, consumer, amount in flows:
            if amount > 1e-12 and consumer in shares and component not in known:
                water[component] += amount * shares[consumer]
                whole[component] += amount
        found = {name: water[name] / whole[name] for name in whole}
        if all(abs(share - shares.get(name, -1.0)) < 1e-12 for name, share in found.items()):
            break
        shares.update(found)
    return shares


class Feed(NamedTuple):
    """A route by which a supplier that is not free charges a store."""

    store: str
    supplier: str
    given: Sum
    received: Sum
    paid: Sum | None
    """Where the supplier has a price in each step."""


def feeds(assembly: Assembly, paid_suppliers: set[str]) -> list[Feed]:
    """The routes from those suppliers, and from other stores, into or through each store."""
    traffic, found = assembly.traffic, []
    for lane in traffic.carrying if paid_suppliers and traffic.stores else ():
        if lane.supplier not in paid_suppliers and lane.supplier not in traffic.stores:
            continue
        price = assembly.models[lane.supplier].values.get("buy_price")
        reached = [*_stops(traffic, lane)[1:], lane.consumer]
        for stop, stage in zip(reached, lane.on_links, strict=True):
            if stop in traffic.stores:
                given = lane.on_links[0]
                paid = Sum(given * price) if isinstance(price, Expression | float) else None
                found.append(Feed(stop, lane.supplier, Sum(given), Sum(stage), paid))
    return found
