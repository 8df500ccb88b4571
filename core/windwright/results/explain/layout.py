"""Who draws on what, and when in a step: the routes, indexed for explanations."""

from collections import defaultdict
from typing import NamedTuple

from windwright.components.primitives import Converter, Demand
from windwright.components.signals import Flow
from windwright.design.carriers import CARRIERS, Carrier
from windwright.engine.assembly import Assembly
from windwright.engine.network import Gives, Link, Node, Passes
from windwright.engine.resolution import SoundWire
from windwright.engine.traffic import Lane


class Use(NamedTuple):
    """A lane's draw on a supplier or a converter."""

    lane: Lane
    flow: Flow


class Layout:
    def __init__(self, assembly: Assembly) -> None:
        self.assembly, self.traffic = assembly, assembly.traffic
        traffic, circuit = self.traffic, self.traffic.circuit
        self.circuit = circuit
        self.names: dict[object, str] = {part: name for name, part in circuit.primitives}
        for store, sluices in traffic.sluices.items():
            self.names |= dict.fromkeys(sluices, self.names[store])
        self.loads: dict[str, list[Demand]] = defaultdict(list)
        """The demands that can go short, by their component."""
        for name, part in circuit.primitives:
            if isinstance(part, Demand) and not part.optional:
                self.loads[name].append(part)

        self.first_turn: dict[Lane, int] = {}
        self.last_turn: dict[Lane, int] = {}
        """A by-product's lanes, and those to second inputs, are walked more than once."""
        for turn, group in enumerate(traffic.schedule.groups):
            for index in (*group.routes, *group.feeds):
                self.first_turn.setdefault(traffic.lanes[index], turn)
                self.last_turn[traffic.lanes[index]] = turn

        self.draws: dict[object, list[Use]] = defaultdict(list)
        self.deliveries: dict[object, list[Use]] = defaultdict(list)
        for lane in traffic.carrying:
            self.draws[circuit.givers[lane.route.supplier]].append(Use(lane, lane.stages[0]))
            self.deliveries[circuit.takers[lane.route.consumer]].append(Use(lane, lane.stages[-1]))
            for hop, stage in zip(lane.hops, lane.stages, strict=False):
                self.draws[hop].append(Use(lane, stage))

    def lanes_to(self, taker: object) -> list[Lane]:
        """In the order of the step. A machine's minimum load takes the same way as the rest."""
        lanes = (use.lane for use in self.deliveries.get(taker, ()))
        distinct = (lane for lane in lanes if self.role(lane) is not Gives.MINIMUM)
        return sorted(distinct, key=lambda lane: self.first_turn.get(lane, 0))

    def forbidden_wires(self, taker: object) -> list[SoundWire]:
        """Those of priority 0, without which another supplier would reach a consumer."""
        network, circuit = self.traffic.network, self.circuit
        ends = zip(circuit.takers, network.consumers, strict=True)
        feeding = self._upstream([entry.node for each, entry in ends if each is taker], False)
        known = {lane.supplier for lane in self.lanes_to(taker)}
        others = {each.node for each in network.suppliers if each.node[0] not in known}
        return [
            wire
            for wire, link in zip(circuit.wires, network.links, strict=True)
            if _is_forbidden(link)
            and link.target in feeding
            and others & self._upstream([link.source], True)
        ]

    def _upstream(self, nodes: list[Node], by_any_wire: bool) -> set[Node]:
        """The ports from which flow can come to some, short of passing through a store."""
        network, found = self.traffic.network, set(nodes)
        ways = [(k.source, k.target) for k in network.links if by_any_wire or not _is_forbidden(k)]
        ways += [
            ((each.component, each.inlet), (each.component, each.outlet))
            for each in network.passages
            if each.role is not Passes.STORE
        ]
        while more := {start for start, end in ways if end in found} - found:
            found |= more
        return found

    def role(self, lane: Lane) -> Gives:
        return self.traffic.network.suppliers[lane.route.supplier].role

    def carrier(self, name: str, port: str) -> Carrier:
        return CARRIERS[self.circuit.carriers[name, port]]

    def output_unit(self, converter: Converter) -> str:
        return self.carrier(self.names[converter], converter.outlet).rate

    def passed(self, lane: Lane) -> list[str]:
        """The converters and stores on a lane."""
        passages = (self.traffic.network.passages[index] for index in lane.route.passages)
        return [each.component for each in passages if each.role is not Passes.JUNCTION]


def _is_forbidden(link: Link) -> bool:
    return 0 in (link.give_priority, link.take_priority)
