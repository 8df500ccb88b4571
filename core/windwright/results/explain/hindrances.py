"""What kept a route from carrying more in a step.

The kernel fills each route until something on it runs out. So a route to a load that is still
short has such a thing, which is found from what had been used by the end of the route's turn.
"""

import math
from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

import numpy as np

from windwright.components.base import Say
from windwright.components.primitives import (
    Backup,
    Byproduct,
    Converter,
    Demand,
    Machine,
    Source,
    Store,
)
from windwright.engine.network import Gives
from windwright.engine.resolution import wire_name
from windwright.engine.traffic import Lane
from windwright.physics.arrays import Floats
from windwright.results.catalogue import Catalogue
from windwright.results.explain.layout import Layout, Use
from windwright.results.explain.phrases import condition_of, listed
from windwright.results.explain.replay import Values

ROUNDING = 1e-9


class Cause(Enum):
    CLOSED = "a wire's condition was false"
    FORBIDDEN = "a wire has priority 0"
    NOTHING = "the supplier had nothing"
    ALL_GIVEN = "a source gave all that it had"
    AT_LIMIT = "the supplier was at its limit"
    AT_MINIMUM = "a store was at its minimum, or reached it"
    CHARGING = "a store was being charged"
    AT_RATING = "a converter was at its rating"
    BLOCKED = "a converter could pass nothing, whatever it was offered"
    NO_LOAD_LOSS = "too little came to cover a converter's no-load loss"
    INTAKE_DRY = "a converter's second input ran out"
    STOPPED = "a machine was not running"
    UNKNOWN = "nothing was found"


class Hindrance(NamedTuple):
    cause: Cause
    culprit: str
    """A component's name, or a wire's as a Problem gives it."""
    words: str
    rivals: tuple[str, ...] = ()
    """The other consumers that had some of it first, or as equals."""


class Diagnosis:
    """Finds the hindrances of one step, which is ``supposed`` if it did not really go so."""

    def __init__(
        self, layout: Layout, catalogue: Catalogue, value: Values, say: Say, supposed: bool = False
    ) -> None:
        self._is, self._runs = ("would be", "would run") if supposed else ("is", "runs")
        self._layout, self._catalogue, self._value, self._say = layout, catalogue, value, say

    def of(self, lanes: Iterable[Lane]) -> tuple[Hindrance, ...]:
        found = (self._hindrance(lane, self._layout.last_turn[lane]) for lane in lanes)
        return tuple(dict.fromkeys(found))

    def of_load(self, load: Demand, lanes: Iterable[Lane]) -> tuple[Hindrance, ...]:
        """Those of some lanes to a load, and then the wires that keep other suppliers from it."""
        return (*self.of(lanes), *self._forbidden(load))

    def _forbidden(self, taker: object) -> Iterator[Hindrance]:
        for wire in self._layout.forbidden_wires(taker):
            words = f"the wire from {wire.joint.source} to {wire.joint.target} has priority 0"
            name = wire_name(self._layout.assembly.design, wire.place)
            yield Hindrance(Cause.FORBIDDEN, name, words)

    def _hindrance(self, lane: Lane, turn: float) -> Hindrance:
        unknown = Hindrance(Cause.UNKNOWN, lane.supplier, f"{lane.supplier} gave no more")
        return next(self._suspects(lane, turn), None) or self._idle_hop(lane) or unknown

    def _suspects(self, lane: Lane, turn: float) -> Iterator[Hindrance]:
        """All that hold, the most telling first."""
        giver = self._layout.circuit.givers[lane.route.supplier]
        stopped = isinstance(giver, Machine) and not self._value(giver.running)
        turn = math.inf if stopped else turn
        yield from self._closed_wires(lane)
        # A windpump offers no more than its well yields, so the well is the first suspect.
        if isinstance(giver, Source) and giver.through and (dry := self._dry(giver.through, turn)):
            yield dry
        left, spent = self._supply(lane, turn)
        if spent:
            yield spent
        yield from filter(None, (self._full(hop, lane, turn) for hop in lane.hops))
        yield from self._under_no_load(lane, left)
        yield from filter(None, (self._dry(hop, turn) for hop in lane.hops))
        if stopped:
            yield Hindrance(Cause.STOPPED, lane.supplier, f"{lane.supplier} is not running")

    def _closed_wires(self, lane: Lane) -> Iterator[Hindrance]:
        layout = self._layout
        for wire in (layout.circuit.wires[link] for link in lane.route.links):
            if wire.settings.when and not self._value(layout.traffic.conditions[wire.place]):
                ends = f"{wire.joint.source} to {wire.joint.target}"
                words = f"the wire from {ends} is off, as '{condition_of(wire)}' is false"
                yield Hindrance(Cause.CLOSED, wire_name(layout.assembly.design, wire.place), words)

    def _supply(self, lane: Lane, turn: float) -> tuple[float, Hindrance | None]:
        """What the supplier had left after the lane's turn, and if that is nothing, why."""
        layout, value, name = self._layout, self._value, lane.supplier
        giver = layout.circuit.givers[lane.route.supplier]
        uses = self._by(turn, layout.draws[giver])
        if isinstance(giver, Store):
            return self._stock(giver, lane, turn, uses)
        unit, given = layout.carrier(name, giver.port).rate, self._sum(uses)
        match giver:
            case Source() | Byproduct():
                most = value(giver.available if isinstance(giver, Source) else giver.made)
                cause, words = Cause.ALL_GIVEN, f"gives all its {self._say(most, unit)}"
            case Backup() | Machine():
                most = value(giver.limit if isinstance(giver, Backup) else giver.rating)
                cause, words = Cause.AT_LIMIT, f"is at its {self._say(most, unit)} limit"
        if isinstance(giver, Machine):
            above = (use for use in uses if layout.role(use.lane) is Gives.MACHINE)
            given = self._sum(above) + giver.minimum * value(giver.running)
        if most <= 0:
            return 0.0, Hindrance(Cause.NOTHING, name, self._has_nothing(name, giver))
        if given < most * (1 - ROUNDING):
            return most - given, None
        return 0.0, self._shared(cause, name, words, lane, uses)

    def _stock(
        self, store: Store, lane: Lane, turn: float, uses: list[Use]
    ) -> tuple[float, Hindrance | None]:
        layout, name = self._layout, lane.supplier
        plain, hours = store not in layout.traffic.sluices, layout.assembly.clock.step_hours
        gain = hours * (store.charge_efficiency if plain else 1.0)
        drain = hours / (store.discharge_efficiency if plain else 1.0)
        given, charged = self._sum(uses), self._sum(self._by(turn, layout.deliveries[store]))
        held = self._value(store.level) + charged * gain
        spare = held - given * drain - store.minimum
        if spare <= ROUNDING * held:
            now, later = ("is at", f"{self._runs} down to") if store.minimum else ("is", self._runs)
            words = f"{later if given else now} {'its minimum' if store.minimum else 'empty'}"
            return 0.0, self._shared(Cause.AT_MINIMUM, name, words, lane, uses)
        most = self._value(store.discharge_limit) if plain else math.inf
        if given >= most * (1 - ROUNDING):
            unit = layout.carrier(name, store.outlet).rate
            words = f"{self._is} at its {self._say(most, unit)} limit"
            return 0.0, self._shared(Cause.AT_LIMIT, name, words, lane, uses)
        if charged and name not in layout.traffic.schedule.two_way:
            return 0.0, Hindrance(Cause.CHARGING, name, f"{name} is being charged")
        return min(most - given, spare / drain), None

    def _has_nothing(self, name: str, giver: object) -> str:
        if isinstance(giver, Byproduct):
            return f"{name} gives off no {giver.port.replace('_', ' ')} in this step"
        why = self._why_idle(name)
        return f"{name} has nothing ({why})" if why else f"{name} has nothing to give"

    def _why_idle(self, name: str) -> str | None:
        component, variables = self._layout.assembly.components[name], self._catalogue.variables
        if (size := component.size()) and not size[0]:
            return "its size is 0"
        light = variables.get("site.ghi")
        if component.resource == "sun" and not (light and self._value(light.value)):
            return "there is no sun"
        paths = {output.name: f"{name}.{output.name}" for output in component.outputs}
        now = {n: self._value(variables[p].value) for n, p in paths.items() if p in variables}
        return component.why_idle(now, self._say)

    def _full(self, hop: Converter, lane: Lane, turn: float) -> Hindrance | None:
        layout, (inputs, outputs) = self._layout, self._curve(hop)
        name, uses = layout.names[hop], self._by(turn, layout.draws[hop])
        if outputs[-1] <= 0:
            why = self._why_idle(name)
            words = f"{name} can pass nothing {f'({why})' if why else 'now'}"
            return Hindrance(Cause.BLOCKED, name, words)
        if self._sum(uses) < inputs[-1] * (1 - ROUNDING):
            return None
        own = name in layout.traffic.stores
        most = f"{self._say(outputs[-1], layout.output_unit(hop))} {'limit' if own else 'rating'}"
        words = f"{self._is} at its {most}"
        return self._shared(Cause.AT_LIMIT if own else Cause.AT_RATING, name, words, lane, uses)

    def _under_no_load(self, lane: Lane, offered: float) -> Iterator[Hindrance]:
        for hop in lane.hops:
            taken = self._value(hop.input)
            output = float(np.interp(taken + offered, *self._curve(hop)))
            if output <= 0 and not taken:
                yield self._no_load(hop)
            offered = max(output - self._value(hop.output), 0.0)

    def _idle_hop(self, lane: Lane) -> Hindrance | None:
        """A converter that was shut for idling, as others took its input or its second input."""
        for hop in lane.hops:
            inputs, outputs = self._curve(hop)
            if not self._value(hop.input) and inputs[outputs <= 0].max() > 0:
                return self._no_load(hop)
        feeds = (feed for hop in lane.hops for feed in self._layout.lanes_to(hop.intake))
        return next(filter(None, map(self._idle_hop, feeds)), None)

    def _no_load(self, hop: Converter) -> Hindrance:
        name = self._layout.names[hop]
        words = f"too little reaches {name} to cover its no-load loss"
        return Hindrance(Cause.NO_LOAD_LOSS, name, words)

    def _dry(self, hop: Converter, turn: float) -> Hindrance | None:
        if not hop.intake:
            return None
        feeds = [next(self._suspects(f, turn), None) for f in self._layout.lanes_to(hop.intake)]
        if not all(feeds):
            return None
        name = self._layout.names[hop]
        reasons = (*filter(None, feeds), *self._forbidden(hop.intake))
        why = listed(reason.words for reason in reasons) or "nothing supplies it"
        words = f"{name} lacks {self._layout.circuit.carriers[name, hop.intake.port]}, as {why}"
        return Hindrance(Cause.INTAKE_DRY, name, words)

    def _shared(
        self, cause: Cause, name: str, words: str, lane: Lane, uses: list[Use]
    ) -> Hindrance:
        takers = dict.fromkeys(use.lane.consumer for use in uses if self._value(use.flow) > 0)
        rivals = tuple(taker for taker in takers if taker != lane.consumer)
        if rivals and lane.consumer in takers:
            words += f", shared with {listed(rivals)}"
        elif rivals:
            words += f", taken first by {listed(rivals)}"
        return Hindrance(cause, name, f"{name} {words}", rivals)

    def _curve(self, hop: Converter) -> tuple[Floats, Floats]:
        """As the kernel reads it: a stretch with no width adds nothing, and none falls."""
        points = np.array([(0.0, 0.0), *((self._value(x), self._value(y)) for x, y in hop.curve)])
        steps = np.maximum(np.diff(points, axis=0, prepend=0.0), 0.0)
        return steps[:, 0].cumsum(), (steps[:, 1] * (steps[:, 0] > 0)).cumsum()

    def _by(self, turn: float, uses: list[Use]) -> list[Use]:
        return [use for use in uses if self._layout.first_turn.get(use.lane, 0) <= turn]

    def _sum(self, uses: Iterable[Use]) -> float:
        return sum(self._value(use.flow) for use in uses)
