"""Where a run's energy and water came from and went, as the bands of a Sankey diagram.

Bands follow the engine's routes, so they are exact. Buses and plain converters are folded away,
and what those lose is charged to whoever sent it.
"""

from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from windwright.components.primitives import Byproduct, Converter, Demand, Machine, Source, Store
from windwright.components.signals import Slot
from windwright.design.carriers import CARRIERS
from windwright.design.model import Design
from windwright.engine.assembly import assemble
from windwright.engine.plan import Plan
from windwright.engine.run import Runner
from windwright.engine.traffic import Lane
from windwright.results.explain.layout import Layout
from windwright.results.explain.replay import Cancel
from windwright.results.wording import spill_label


class Role(Enum):
    SUPPLIER = auto()
    PASSER = auto()
    """A store, or a converter that does more than lose a part."""
    CONSUMER = auto()
    LOSS = auto()
    SPILL = auto()
    SHORTAGE = auto()
    OTHER = auto()


class Stop(NamedTuple):
    name: str
    role: Role


LOSSES = Stop("Losses", Role.LOSS)
LET_GO = Stop("Unused by-products", Role.SPILL)
UNMET, SURROUNDINGS = Stop("Unmet", Role.SHORTAGE), Stop("Surroundings", Role.OTHER)
RUN_DOWN, LEFT = Stop("Stored before", Role.OTHER), Stop("Left in store", Role.OTHER)


class Band(NamedTuple):
    source: Stop
    target: Stop
    amount: float


class Sankey(NamedTuple):
    unit: str
    bands: list[Band]


def sankeys(design: Design, cancel: Cancel = None) -> list[Sankey]:
    """One for energy and one for water, where there is any. It runs the design."""
    layout = Layout(assemble(design))
    runner = Runner(Plan(layout.assembly, ()))
    for _ in runner.chunks(cancel):
        pass
    return list(_Books(layout, runner).sankeys())


class _Books:
    def __init__(self, layout: Layout, runner: Runner) -> None:
        self._layout, self._plan = layout, runner.plan
        self._sums = runner.sums.sum(axis=0) * layout.assembly.clock.step_hours
        self._bands: dict[str, dict[tuple[Stop, Stop], float]] = defaultdict(dict)
        parts = layout.circuit.primitives
        self._passers = {name for name, part in parts if self._is_shown(name, part)}
        for lane in layout.traffic.carrying:
            self._add_lane(lane)
        for giver, entry in dict(
            zip(layout.circuit.givers, layout.traffic.network.suppliers, strict=True)
        ).items():
            if isinstance(giver, Source | Machine | Byproduct):
                unit, stop = layout.carrier(*entry.node).amount, self._stop(entry.node[0])
                if isinstance(giver, Source) and giver.through:  # That water never left its well.
                    stop = Stop(f"{stop.name}, unused", Role.OTHER)
                spill = Stop(spill_label(unit), Role.SPILL)
                end = LET_GO if isinstance(giver, Byproduct) else spill
                self._add(unit, stop, end, self._total(giver.spilled))
        for name, part in parts:
            self._add_remainder(name, part)
        for unit in self._bands:
            for name in sorted(self._passers):
                self._balance(unit, self._stop(name))

    def sankeys(self) -> Iterator[Sankey]:
        for unit, bands in sorted(self._bands.items()):
            dust = 1e-12 * max(bands.values())
            yield Sankey(unit, [Band(*ends, size) for ends, size in bands.items() if size > dust])

    def _is_shown(self, name: str, part: object) -> bool:
        if not isinstance(part, Converter):
            return isinstance(part, Store)
        if part.intake:
            return True
        units = {self._layout.carrier(name, port).amount for port in (*part.inlets, part.outlet)}
        gains = self._total(part.output) > self._total(part.input) * (1 + 1e-9)
        return bool(part.inlets and (part.byproduct or gains or len(units) > 1))

    def _add_lane(self, lane: Lane) -> None:
        circuit, last = self._layout.circuit, len(lane.on_links) - 1
        source, sent = self._stop(lane.supplier), self._total(lane.on_links[0])
        for place, link in enumerate(lane.route.links):
            joint = circuit.wires[link].joint
            if place == last or joint.target in self._passers:
                unit, target = CARRIERS[joint.inlet.carrier].amount, joint.target
                stop, arrived = self._stop(target, Role.CONSUMER), self._total(lane.on_links[place])
                self._add(unit, source, stop, arrived)
                self._add(unit, source, LOSSES, sent - arrived)
                source, sent = stop, self._total(lane.on_links[min(place + 1, last)])

    def _add_remainder(self, name: str, part: object) -> None:
        if isinstance(part, Demand) and not part.optional:
            unit = self._layout.carrier(name, part.port).amount
            self._add(unit, UNMET, self._stop(name, Role.CONSUMER), self._total(part.unmet))
        elif isinstance(part, Store):
            unit, stop = self._layout.carrier(name, part.outlet).amount, self._stop(name)
            rise = self._plan.tables.values[self._plan.registers.slot(part.level)] - part.initial
            self._add(unit, stop, LEFT, float(rise))
            self._add(unit, RUN_DOWN, stop, -float(rise))

    def _balance(self, unit: str, stop: Stop) -> None:
        """What enters and does not leave was lost. A pump is where one diagram ends."""
        bands = self._bands[unit].items()
        entered = sum(amount for (_, target), amount in bands if target == stop)
        left = sum(amount for (source, _), amount in bands if source == stop)
        if (entered and left) or stop.name in self._layout.traffic.stores:
            self._add(unit, stop, LOSSES, entered - left)
            self._add(unit, SURROUNDINGS, stop, left - entered)

    def _stop(self, name: str, role: Role = Role.SUPPLIER) -> Stop:
        return Stop(name, Role.PASSER if name in self._passers else role)

    def _add(self, unit: str, source: Stop, target: Stop, amount: float) -> None:
        if amount > 0:
            bands = self._bands[unit]
            bands[source, target] = bands.get((source, target), 0.0) + amount

    def _total(self, flow: Slot) -> float:
        return float(self._sums[self._plan.registers.slot(flow)])
