"""The scheduled routes with their slots, and all that follows from who can serve whom."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

from windwright.components.primitives import (
    UNLIMITED,
    Backup,
    Byproduct,
    Converter,
    Junction,
    Machine,
    Points,
    Source,
    Store,
)
from windwright.components.signals import Flow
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

    @property
    def tops_up(self) -> bool:
        """Whether it charges a store only up to its backup fill."""
        return self.route.turn in (Turn.BACKUPS_CHARGE, Turn.STORES_CHARGE)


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
        self._entering: dict[Node, list[Flow]] = defaultdict(list)
        self._meters: dict[Flow, Flow] = {}
        """For a stage, the output of the supplier or the converter that it comes from."""
        for lane in self.carrying:
            self._into[lane.consumer].append(lane)
            self._out_of[lane.supplier].append(lane)
            for link, stage in zip(lane.route.links, lane.on_links, strict=True):
                self._on_link[link].append(stage)
                self._entering[self.network.links[link].target].append(stage)
            outputs = [self._output(lane.route.supplier), *(hop.output for hop in lane.hops)]
            self._meters.update(zip(lane.stages, outputs, strict=True))
        self._metered = Counter(self._meters.values())
        self._complete_primitives()

    def into(self, name: str) -> list[Lane]:
        return self._into.get(name, [])

    def out_of(self, name: str) -> list[Lane]:
        return self._out_of.get(name, [])

    def link_flow(self, link: int) -> Quantity:
        return self.summed(self._on_link.get(link, ()))

    def entering(self, node: Node) -> list[Flow]:
        return self._entering.get(node, [])

    def summed(self, stages: Sequence[Flow]) -> Quantity:
        """Stages that make up the whole of an output count as that one: a bus has very many."""
        if len(stages) == 1:
            return stages[0]
        found = Counter(map(self._meters.__getitem__, stages))
        whole = {meter: None for meter, count in found.items() if count == self._metered[meter]}
        rest = (stage for stage in stages if self._meters[stage] not in whole)
        return total([*whole, *rest])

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
        return float(any(lane.tops_up for lane in self.into(name)))

    def starts_renewable(self, name: str) -> bool:
        """A store's first contents count as renewable if a renewable source can charge it."""
        lanes = self.into(name)
        drivers = {self.network.suppliers[lane.route.supplier].driver for lane in lanes} - {""}
        if drivers:  # A by-product is as renewable as what drives its converter.
            passages = self.network.passages
            lanes = [
                lane
                for lane in self.carrying
                if lane.consumer == name
                or any(passages[index].component in drivers for index in lane.route.passages)
            ]
        givers = (self.circuit.givers[lane.route.supplier] for lane in lanes)
        return any(isinstance(giver, Source) and giver.renewable for giver in givers)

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

    def _output(self, supplier: int) -> Flow:
        giver = self.circuit.givers[supplier]
        if isinstance(giver, Source | Backup | Byproduct):
            return giver.given
        if isinstance(giver, Store):
            return self.sluices[giver][1].input if giver in self.sluices else giver.discharged
        least = self.network.suppliers[supplier].role is Gives.MINIMUM
        return giver.minimum_given if least else giver.above_minimum

    def _own(self, part: object) -> tuple[Converter, ...]:
        return self.sluices.get(part, ()) if isinstance(part, Store) else ()

    def _complete_primitives(self) -> None:
        for name, part in self.circuit.primitives:
            if isinstance(part, Junction):
                part.flow.point_at(self.summed(self.entering((name, part.inlet))))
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


def _sluices(store: Store) -> tuple[Converter, Converter]:
    taken, given = minimum(store.charge_limit, UNLIMITED), minimum(store.discharge_limit, UNLIMITED)
    curves: tuple[Points, Points] = store.curves or (
        [(taken, taken * store.charge_efficiency)],
        [(given / store.discharge_efficiency, given)],
    )
    inward, outward = (Converter((store.inlet,), store.outlet, curve) for curve in curves)
    inward.input, outward.output = store.charged, store.discharged
    return inward, outward
