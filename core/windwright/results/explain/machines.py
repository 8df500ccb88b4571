"""Why a generator ran, found by trying the step again without it, and without the reserve."""

from collections.abc import Callable
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from windwright.components.base import Say
from windwright.components.primitives import Demand, Machine
from windwright.engine.network import Gives, Turn
from windwright.results.explain.hindrances import Cause, Diagnosis
from windwright.results.explain.layout import Layout
from windwright.results.explain.phrases import listed
from windwright.results.explain.replay import Cancel, Replay, Values


class Motive(Enum):
    SHORTFALL = "a load would have gone short"
    PRIORITY = "it comes before others that could have served"
    RESERVE = "operating reserve"
    MINIMUM_RUN_TIME = "its minimum run time"
    CYCLE_CHARGING = "a store was under its set point"


class Running(NamedTuple):
    machine: str
    output: float
    motive: Motive
    words: str


class Inquiry:
    """Into the machines of one step."""

    def __init__(
        self, layout: Layout, replay: Replay, step: int, value: Values, say: Say, cancel: Cancel
    ) -> None:
        self._layout, self._catalogue, self._value, self._say = layout, replay.catalogue, value, say
        self._again: Callable[..., Values] = lambda **off: replay.step(step, cancel, **off)

    @cached_property
    def _without_starts(self) -> Values:
        return self._again(starts=False)

    @cached_property
    def _without_reserve(self) -> Values:
        return self._again(reserve=False)

    def running(self) -> list[Running]:
        return [
            self._explain(name, part)
            for name, part in self._layout.circuit.primitives
            if isinstance(part, Machine) and self._value(part.running)
        ]

    def _explain(self, name: str, machine: Machine) -> Running:
        output, spilled = self._value(machine.produced), self._value(machine.spilled)
        why = self._held if self._value(machine.held) else self._started
        motive, reason = why(name, machine)
        words = f"{name} runs at {self._say(output, 'kW')} {reason}."
        if spilled > 1e-9 * machine.rating:
            words += f" Of its minimum load, {self._say(spilled, 'kW')} is spilled."
        return Running(name, output, motive, words)

    def _held(self, name: str, machine: Machine) -> tuple[Motive, str]:
        traffic = self._layout.traffic
        if machine.set_point is not None:
            lanes = (each for each in traffic.out_of(name) if each.route.turn is Turn.CYCLE_CHARGES)
            tests = zip(lanes, traffic.under_set_point(name, machine.set_point), strict=True)
            if low := [lane.consumer for lane, under in tests if self._value(under)]:
                goal = self._say(machine.set_point, "%")
                return Motive.CYCLE_CHARGING, f"to cycle-charge {listed(low)} up to {goal}"
        return Motive.MINIMUM_RUN_TIME, "to complete its minimum run time"

    def _started(self, name: str, machine: Machine) -> tuple[Motive, str]:
        layout = self._layout
        reached = (layout.circuit.takers[use.lane.route.consumer] for use in layout.draws[machine])
        loads = [each for each in dict.fromkeys(reached) if isinstance(each, Demand)]
        if not self._without_reserve(machine.running):
            spare = {layout.names[each]: self._value(each.reserve) for each in loads}
            kept, whom = self._say(sum(spare.values()), "kW"), listed(filter(spare.get, spare))
            wanted = f"{kept} of reserve at hand for {whom}" if whom else "reserve at hand"
            return Motive.RESERVE, f"to keep {wanted}"
        otherwise = self._without_starts
        if short := [load for load in loads if not load.optional and otherwise(load.short)]:
            load = max(short, key=lambda each: otherwise(each.unmet))
            return Motive.SHORTFALL, self._shortfall(name, load)
        spared = listed(
            use.lane.supplier
            for load in loads
            for use in layout.deliveries[load]
            if otherwise(use.flow) > self._value(use.flow)
        )
        return Motive.PRIORITY, f"because its priority puts it before {spared or 'the others'}"

    def _shortfall(self, machine: str, load: Demand) -> str:
        layout, otherwise = self._layout, self._without_starts
        name = layout.names[load]
        if self._value(load.short):  # The reasons are then told with the shortage.
            return f"for {name}, which is short even so"
        gap = self._say(otherwise(load.unmet), layout.carrier(name, load.port).rate)
        others = [lane for lane in layout.lanes_to(load) if layout.role(lane) is not Gives.MACHINE]
        supposed = Diagnosis(layout, self._catalogue, otherwise, self._say, supposed=True)
        found = supposed.of_load(load, others)
        fellows = [lane for lane in layout.lanes_to(load) if lane not in others]
        spent = Diagnosis(layout, self._catalogue, self._value, self._say).of(fellows)
        found += tuple(h for h in spent if h.cause is Cause.AT_LIMIT and h.culprit != machine)
        why = "; ".join(hindrance.words for hindrance in found) or "nothing else can serve it"
        return f"because {name} would be {gap} short with no generator started: {why}"
