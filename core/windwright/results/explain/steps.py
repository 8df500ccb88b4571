"""What happened in a step, and why."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from windwright.components.base import Say
from windwright.components.primitives import (
    Backup,
    Converter,
    Demand,
    Junction,
    Machine,
    Outlet,
    Primitive,
    Source,
    Store,
)
from windwright.design.carriers import CARRIERS
from windwright.design.model import Design
from windwright.engine.assembly import assemble
from windwright.errors import BadValueError
from windwright.results.explain.hindrances import ROUNDING, Diagnosis, Hindrance
from windwright.results.explain.layout import Layout
from windwright.results.explain.machines import Inquiry, Running
from windwright.results.explain.phrases import listed
from windwright.results.explain.replay import Cancel, Replay, Values
from windwright.results.wording import format_figure


class Shortage(NamedTuple):
    load: str
    unmet: float
    hindrances: tuple[Hindrance, ...]
    """What stopped each route that could have served it, in the order of the step."""
    words: str


class Reading(NamedTuple):
    value: float
    unit: str
    word: str = ""


class Explanation(NamedTuple):
    step: int
    time: str
    shortages: list[Shortage]
    running: list[Running]
    remarks: list[str]
    """Who served the loads, what the stores did, and what was spilled."""
    readings: dict[str, Reading]
    """The main flow or the level of each component."""
    wires: dict[int, Reading]
    """By their index in the design."""

    @property
    def sentences(self) -> list[str]:
        return [*(s.words for s in self.shortages), *(r.words for r in self.running), *self.remarks]


class Explainer:
    """Explains any step of a design's run. Keep it: later steps cost less than the first."""

    def __init__(self, design: Design, say: Say = format_figure) -> None:
        assembly = assemble(design)
        self.clock, self.layout, self._say = assembly.clock, Layout(assembly), say
        self._replay = Replay(assembly)

    def explain(self, step: int, cancel: Cancel = None) -> Explanation:
        """``step`` counts the run's own steps, whether or not its series were kept as means."""
        if not 0 <= step < self.clock.count:
            raise BadValueError(f"the run has steps 0 to {self.clock.count - 1}, and not {step}")
        value, circuit = self._replay.step(step, cancel), self.layout.circuit
        readings: dict[str, Reading] = {}
        for name, part in circuit.primitives:
            if name not in readings or not readings[name].value:
                reading = self._reading(name, part, value)
                readings[name] = reading if reading.value else readings.get(name, reading)
        flow_on = self.layout.traffic.link_flow
        return Explanation(
            step,
            self.clock.label(step),
            list(self._shortages(value)),
            Inquiry(self.layout, self._replay, step, value, self._say, cancel).running(),
            [text for name, part in circuit.primitives for text in self._served(name, part, value)]
            + [text for name, part in circuit.primitives for text in self._rest(name, part, value)],
            readings,
            {
                wire.place: Reading(value(flow_on(link)), CARRIERS[wire.joint.outlet.carrier].rate)
                for link, wire in enumerate(circuit.wires)
            },
        )

    def worst_step(self, first: int, count: int, load: str = "", cancel: Cancel = None) -> int:
        """Of some steps, that in which a load, or all, went shortest; the first if none did."""
        loads = [d for n, each in self.layout.loads.items() if load in ("", n) for d in each]
        worst, most, end = first, 0.0, min(first + count, self.clock.count)
        for chunk in self._replay.chunks(first, end, cancel) if count > 1 and loads else ():
            unmet = np.sum([chunk.series(d.unmet) * chunk.series(d.short) for d in loads], axis=0)
            if unmet.max() > most:
                worst, most = chunk.first + int(unmet.argmax()), unmet.max()
        return worst

    def _shortages(self, value: Values) -> Iterator[Shortage]:
        layout = self.layout
        diagnosis = Diagnosis(layout, self._replay.catalogue, value, self._say)
        for name, demands in layout.loads.items():
            for demand in (each for each in demands if value(each.short)):
                found = diagnosis.of_load(demand, layout.lanes_to(demand))
                unmet = value(demand.unmet)
                why = "; ".join(hindrance.words for hindrance in found) or "nothing can reach it"
                gap = self._say(unmet, layout.carrier(name, demand.port).rate)
                yield Shortage(name, unmet, found, f"{name} is short by {gap}: {why}.")

    def _served(self, name: str, part: Primitive, value: Values) -> Iterator[str]:
        if isinstance(part, Demand) and value(part.served) > 0:
            yield f"{name} gets {self._sources(name, part, part.port, value)}."

    def _rest(self, name: str, part: Primitive, value: Values) -> Iterator[str]:
        match part:
            case Store() if any(value(use.flow) > 0 for use in self.layout.deliveries[part]):
                yield self._charging(name, part, value)
            case Outlet() if value(part.taken) > 0:
                yield f"{name} takes a surplus of {self._sources(name, part, part.port, value)}."
            case Source() if value(part.spilled) > ROUNDING * value(part.available):
                spilled = self._say(value(part.spilled), self.layout.carrier(name, part.port).rate)
                yield f"{name} spills {spilled}, as nothing that it reaches can take more."

    def _charging(self, name: str, store: Store, value: Values) -> str:
        lead = f"{name}, {self._say(value(store.fill), '%')} full,"
        sources = self._sources(name, store, store.inlet, value)
        given = sum(value(use.lane.on_links[0]) for use in self.layout.draws[store])
        if not given:
            return f"{lead} stores {sources}."
        traffic, unit = self.layout.traffic, self.layout.carrier(name, store.outlet).rate
        rise = value(traffic.stored(store)) - value(traffic.drawn(store))
        net = f"{'gains' if rise > 0 else 'loses'} {self._say(abs(rise), unit)}"
        return f"{lead} takes {sources} and gives {self._say(given, unit)}, so it {net}."

    def _sources(self, name: str, taker: Primitive, port: str, value: Values) -> str:
        unit, rates = self.layout.carrier(name, port).rate, dict[str, float]()
        for lane, _ in self.layout.deliveries[taker]:
            rates[lane.supplier] = rates.get(lane.supplier, 0.0) + value(lane.on_links[-1])
        largest = sorted(rates.items(), key=lambda each: -each[1])
        return listed(f"{self._say(rate, unit)} from {who}" for who, rate in largest if rate > 0)

    def _reading(self, name: str, part: Primitive, value: Values) -> Reading:
        match part:
            case Store():
                return Reading(value(part.fill), "%", "full")
            case Demand():
                short = value(part.short)
                flow, word = (part.unmet, "short") if short else (part.served, "served")
                port, rate = part.port, value(flow)
            case Source():
                port, rate, word = part.port, value(part.available), "available"
            case Backup() | Machine():
                given = part.given if isinstance(part, Backup) else part.produced
                port, rate, word = part.port, value(given), "given"
            case Outlet():
                port, rate, word = part.port, value(part.taken), "taken"
            case Converter() | Junction():
                passed = part.output if isinstance(part, Converter) else part.flow
                port, rate, word = part.outlet, value(passed), "out"
        return Reading(rate, self.layout.carrier(name, port).rate, word)
