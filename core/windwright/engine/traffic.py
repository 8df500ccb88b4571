"""The scheduled routes with their slots, and all that follows from who can serve whom."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import numpy as np

from windwright.components.outputs import Derived
from windwright.components.primitives import (
    UNLIMITED,
    Converter,
    Junction,
    Machine,
    Points,
    Source,
    Store,
)
from windwright.components.signals import Flow
from windwright.design.carriers import WORK, is_energy
from windwright.design.expression import Quantity, apply, minimum, total
from windwright.engine.circuit import Circuit
from windwright.engine.network import Gives, Node, Route, Turn
from windwright.engine.order import schedule

FULL_ENOUGH = 0.005


@dataclass(eq=False)
class Lane:
    """A route with its numbers."""

    route: Route
    supplier: str
    consumer: str
    hops: list[Converter]
    stages: list[Flow]
    """What it carries before its first hop, and after each."""
    on_links: list[Flow]
    """The stage that each of its wires carries."""
    gate: Quantity
    weight: float


class Traffic:
    """Lays the routes of a circuit out as lanes."""

    def __init__(self, circuit: Circuit, conditions: Mapping[int, Quantity]) -> None:
        self.circuit, self.network = circuit, circuit.network
        self.schedule = schedule(circuit.network)
        self.stores = {n: each for n, each in circuit.primitives if isinstance(each, Store)}
        # A store that passes flow on, or has curves, works through two converters of its own.
        self.sluices = {
            store: _sluices(store)
            for name, store in self.stores.items()
            if store.curves or name in self.schedule.in_line
        }
        self.conditions = conditions
        self.lanes = [self._lane(route) for route in self.schedule.routes]
        self.carrying = [lane for lane in self.lanes if lane.route.turn is not Turn.MACHINES_START]
        self._into: dict[str, list[Lane]] = defaultdict(list)
        self._out_of: dict[str, list[Lane]] = defaultdict(list)
        self._on_link: dict[int, list[Flow]] = defaultdict(list)
        for lane in self.carrying:
            self._into[lane.consumer].append(lane)
            self._out_of[lane.supplier].append(lane)
            for link, stage in zip(lane.route.links, lane.on_links, strict=True):
                self._on_link[link].append(stage)
        self._complete_primitives()

    def into(self, name: str) -> list[Lane]:
        return self._into.get(name, [])

    def out_of(self, name: str) -> list[Lane]:
        return self._out_of.get(name, [])

    def link_flow(self, link: int) -> Quantity:
        return total(self._on_link.get(link, ()))

    def entering(self, node: Node) -> list[Flow]:
        links = enumerate(self.network.links)
        return [s for i, link in links if link.target == node for s in self._on_link.get(i, ())]

    def served_by(self, name: str) -> dict[str, Quantity]:
        """What each supplier that can reach a component delivers to it."""
        served: dict[str, Quantity] = defaultdict(float)
        for lane in self.into(name):
            served[lane.supplier] += lane.on_links[-1]
        return served

    def stored(self, store: Store) -> Quantity:
        """The rate at which charging raises a store's level."""
        if store in self.sluices:
            return self.sluices[store][0].output
        return store.charged * store.charge_efficiency

    def drawn(self, store: Store) -> Quantity:
        if store in self.sluices:
            return self.sluices[store][1].input
        return store.discharged * (1 / store.discharge_efficiency)

    def backup_fill(self, name: str) -> float:
        if (written := self.stores[name].backup_fill) is not None:
            return written
        turns = (Turn.BACKUPS_CHARGE, Turn.STORES_CHARGE)
        return float(any(lane.route.turn in turns for lane in self.into(name)))

    def starts_renewable(self, name: str) -> bool:
        """A store's first contents count as renewable if a renewable source can charge it."""
        givers = (self.circuit.givers[lane.route.supplier] for lane in self.into(name))
        return any(isinstance(giver, Source) and giver.renewable for giver in givers)

    def round_trip(self, name: str, step_hours: float) -> Derived:
        store = self.stores[name]
        spent, gained, fuel = self._system_flows(name) or (store.charged, store.discharged, 0.0)
        kept = self.stored(store) - store.standing_loss / step_hours
        return Derived(_round_trip, (spent, kept, self.drawn(store), gained, fuel))

    def _system_flows(self, name: str) -> tuple[Quantity, Quantity, Quantity] | None:
        """Work into and out of the converters that serve a store alone, and their fuel."""
        if not any(lane.route.passages and lane.hops for lane in self.carrying):
            return None
        circuit, links = self.circuit, self.network.links
        places = {lane: self._place_of(name, lane) for lane in self.carrying}
        shared = {hop for lane, place in places.items() if place is None for hop in lane.hops}
        ends: tuple[list[Flow], list[Flow]] = ([], [])
        burners = set()
        for lane, place in places.items():
            if place is None:
                continue
            parts = [circuit.passers[index] for index in lane.route.passages]
            for side, link, onward in ((0, place, -1), (1, place + 1, 1)):
                if not 0 <= link < len(lane.route.links):
                    continue
                while 0 <= (at := link + min(onward, 0)) < len(parts):
                    if parts[at] in shared or isinstance(parts[at], Store):
                        break
                    burners.add(self.network.passages[lane.route.passages[at]].component)
                    link += onward
                if circuit.carriers[links[lane.route.links[link]].source] not in WORK:
                    return None
                ends[side].append(lane.on_links[link])
        feeds = (lane for burner in sorted(burners) for lane in self.into(burner))
        return total(ends[0]), total(ends[1]), total(f.stages[0] for f in feeds if self._is_fuel(f))

    def _place_of(self, name: str, lane: Lane) -> int | None:
        """The index of the link by which a lane enters a store: -1 if it starts there."""
        passed = [self.network.passages[index].component for index in lane.route.passages]
        stops = [lane.supplier, *passed, lane.consumer]
        return stops.index(name) - 1 if name in stops else None

    def _is_fuel(self, feed: Lane) -> bool:
        supplier = self.network.suppliers[feed.route.supplier]
        return supplier.role is Gives.BACKUP and is_energy(self.circuit.carriers[supplier.node])

    def _lane(self, route: Route) -> Lane:
        circuit = self.circuit
        giver, taker = circuit.givers[route.supplier], circuit.takers[route.consumer]
        through = giver.through if isinstance(giver, Source) else None
        legs = [(through,) if through else self._own(giver)[1:]]
        for index in route.passages:
            part = circuit.passers[index]
            legs.append((part,) if isinstance(part, Converter) else self._own(part))
        hops = [hop for leg in (*legs, self._own(taker)[:1]) for hop in leg]
        stages = [Flow() for _ in range(len(hops) + 1)]
        gate: Quantity = 1.0
        weight = 1.0
        for link in route.links:
            wire = circuit.wires[link]
            weight *= wire.settings.weight or 1.0
            if wire.place in self.conditions:
                gate = apply("and", gate, self.conditions[wire.place])
        return Lane(
            route,
            self.network.suppliers[route.supplier].node[0],
            self.network.consumers[route.consumer].node[0],
            hops,
            stages,
            [stages[passed] for passed in accumulate(map(len, legs))],
            gate,
            weight,
        )

    def _own(self, part: object) -> tuple[Converter, ...]:
        return self.sluices.get(part, ()) if isinstance(part, Store) else ()

    def _complete_primitives(self) -> None:
        for name, part in self.circuit.primitives:
            if isinstance(part, Junction):
                part.flow.point_at(total(self.entering((name, part.inlet))))
            elif isinstance(part, Store):
                lost_in, lost_out = (
                    part.charged - self.stored(part),
                    self.drawn(part) - part.discharged,
                )
                part.conversion_loss.point_at(lost_in + lost_out)
            elif isinstance(part, Machine) and part.set_point is not None:
                low = total(self.under_set_point(name, part.set_point))
                part.held = part.held + part.was_running * low

    def under_set_point(self, machine: str, set_point: float) -> list[Quantity]:
        """Whether each store that a machine can charge in this step is under its set point."""
        tests = []
        for lane in self.out_of(machine):
            if lane.route.turn is Turn.CYCLE_CHARGES:
                store = self.stores[lane.consumer]
                # Standing loss keeps a store from ever beginning a step quite full.
                goal = min(set_point, 1 - FULL_ENOUGH) * store.capacity * (1 - 1e-12)
                tests.append((store.level < goal) * (store.charge_limit > 0) * lane.gate)
        return tests


def _round_trip(spent: Any, kept: Any, drawn: Any, gained: Any, fuel: Any) -> Any:
    # What was drawn is charged with its share of what was spent, so a change of level is neutral.
    kept = np.where(spent > 0, np.maximum(kept, 0.0), np.nan)
    return gained / (spent * drawn / kept + fuel)


def _sluices(store: Store) -> tuple[Converter, Converter]:
    taken, given = minimum(store.charge_limit, UNLIMITED), minimum(store.discharge_limit, UNLIMITED)
    curves: tuple[Points, Points] = store.curves or (
        [(taken, taken * store.charge_efficiency)],
        [(given / store.discharge_efficiency, given)],
    )
    inward, outward = (Converter((store.inlet,), store.outlet, curve) for curve in curves)
    inward.input, outward.output = store.charged, store.discharged
    return inward, outward
